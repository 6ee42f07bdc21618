"""A table of Python values, as JSON records and pandas' object columns are."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.tables.typed import ArrowTable

_COLLECTIONS = (list, set, frozenset, tuple, np.ndarray)


class ObjectTable(ArrowTable):
    """Each column is an Arrow array or a list of any values, which may mix 2 and "2".

    Arrow has no such type, so a list is held as positions in one list of distinct values.
    """

    def __init__(self, name: str, columns: Mapping[str, Any], lines: Sequence[int] = ()) -> None:
        self._ids: dict[tuple[type, Any], int] = {}
        self._coded = {i for i, values in enumerate(columns.values()) if isinstance(values, list)}
        arrays = [self._array(v) if isinstance(v, list) else v for v in columns.values()]
        self._values = hd.Labels([value for _, value in self._ids])
        self._lines = lines
        table = pa.Table.from_arrays(arrays, list(columns))
        super().__init__(name, table.schema, table)

    def labels(self, column: int, values: arrow.Array) -> Any:
        if column not in self._coded or not len(values):
            return super().labels(column, values)
        return self._values.subset(arrow.to_numpy(values))

    def place(self, line: int | None = None) -> str:
        if line and self._lines:
            return f"{self.name}, line {self._lines[line - 1]}"
        return super().place(line)

    def _array(self, values: list[Any]) -> arrow.Array:
        filled = [value for value in values if value is not None]
        try:
            if not filled or not all(isinstance(value, _COLLECTIONS) for value in filled):
                return self._positions(values)
            sizes = np.array([0 if value is None else len(value) for value in values])
            members = self._positions([member for value in filled for member in value])
            return pa.LargeListArray.from_arrays(arrow.from_numpy(arrow.pointers(sizes)), members)
        except TypeError:
            # Only an error if the column is asked for, and then its type is the reason.
            return pa.nulls(len(values), pa.struct([("nested_or_mixed_values", pa.null())]))

    def _positions(self, values: list[Any]) -> arrow.Array:
        ids = np.fromiter(map(self._position, values), np.int64, len(values))
        return arrow.nulled(arrow.from_numpy(ids), ids < 0)

    def _position(self, value: Any) -> int:
        value = value.item() if isinstance(value, np.generic) else value
        if value is None or value == "" or value != value:
            return -1
        if isinstance(value, float | Decimal) and -(2**63) < value < 2**63 and value == int(value):
            value = int(value)
        return self._ids.setdefault((type(value), value), len(self._ids))

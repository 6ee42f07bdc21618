"""A table of Python values, as JSON records and pandas' object columns are."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, starmap
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow, types
from hyperdense_adapters.tables.storage.typed import ArrowTable

_COLLECTIONS = (list, set, frozenset, tuple, np.ndarray, dict)
_MOST_FIELDS = 100
_ADDRESS = re.compile(r"<.* at 0x[0-9a-fA-F]+")


class ObjectTable(ArrowTable):
    """Each column is an Arrow array or a list of any values, which may mix 2 and "2".

    Arrow has no such type, so a list is held as positions in one list of distinct values. In a
    column of `hd.Labels`, a tuple is one value.
    """

    def __init__(self, name: str, columns: Mapping[str, Any], lines: Sequence[int] = ()) -> None:
        self._ids: dict[tuple[type, Any], int] = {}
        self._odd: dict[str, str] = {}
        columns = dict(chain.from_iterable(starmap(_with_fields, columns.items())))
        self._coded = {key for key, v in columns.items() if isinstance(v, list | hd.Labels)}
        arrays = [self._array(key, v) if key in self._coded else v for key, v in columns.items()]
        self._values = hd.Labels([value for _, value in self._ids])
        self._lines = lines
        table = pa.Table.from_arrays(arrays, list(columns))
        super().__init__(name, table.schema, table)

    def labels(self, column: int, values: arrow.Array) -> Any:
        if self.columns[column] not in self._coded or not len(values):
            return super().labels(column, values)
        return self._values.subset(arrow.to_numpy(values))

    def place(self, line: int | None = None) -> str:
        if line and self._lines:
            return f"{self.name}, line {self._lines[line - 1]}"
        return super().place(line)

    def _held(self, column: int) -> str:
        return self._odd.get(self.columns[column]) or super()._held(column)

    def _array(self, name: str, values: Sequence[Any]) -> arrow.Array:
        try:
            is_listed = (isinstance(value, _COLLECTIONS) for value in values)
            if isinstance(values, hd.Labels) or not any(is_listed):
                return self._positions(values)
            lists = [_members(value) for value in values]
            sizes = np.array([len(members) for members in lists])
            members = self._positions([member for members in lists for member in members])
            return pa.LargeListArray.from_arrays(arrow.from_numpy(arrow.pointers(sizes)), members)
        except TypeError as error:
            self._odd[name] = str(error)
            return pa.nulls(len(values), types.OPAQUE)

    def _positions(self, values: Sequence[Any]) -> arrow.Array:
        ids = np.fromiter(map(self._position, values), np.int64, len(values))
        return arrow.nulled(arrow.from_numpy(ids), ids < 0)

    def _position(self, value: Any) -> int:
        if isinstance(value, np.generic):
            value = hd.Labels([value])[0] if value.dtype.kind in "Mm" else value.item()
        try:
            if value is None or value == "" or value != value:
                return -1
            if isinstance(value, float | Decimal) and -(2**63) < value < 2**63:
                value = int(value) if value == int(value) else value
            if (key := (type(value), value)) in self._ids:
                return self._ids[key]
            if isinstance(value, str | int) or not _ADDRESS.search(str(value)):
                return self._ids.setdefault(key, len(self._ids))
        except (TypeError, ValueError, ArithmeticError):
            pass
        raise TypeError(f"values of type {type(value).__name__}")


def _members(cell: Any) -> list[Any]:
    """Among lists, a lone value is a list of one, and {'fig': 2} is a list of its keys."""
    if isinstance(cell, _COLLECTIONS):
        return list(cell)
    return [] if cell is None else [cell]


def _with_fields(name: str, cells: Any) -> Iterator[tuple[str, Any]]:
    """A column, and then each field of its records as a column named 'column.field'."""
    yield name, cells
    if not isinstance(cells, list):
        return
    keys = dict.fromkeys(key for cell in cells for record in _records(cell) for key in record)
    for key in keys if len(keys) <= _MOST_FIELDS else ():
        yield from _with_fields(f"{name}.{key}", [field_of(cell, key) for cell in cells])


def field_of(cell: Any, key: Any) -> Any:
    """One field of a record, or of each record in a list. Lists within a list are joined."""
    if isinstance(cell, dict):
        return cell.get(key)
    if not isinstance(cell, list | tuple | np.ndarray):
        return None
    found = (member.get(key) if isinstance(member, dict) else member for member in cell)
    return [each for value in found for each in (value if isinstance(value, list) else [value])]


def _records(cell: Any) -> list[dict[Any, Any]]:
    members = cell if isinstance(cell, list | tuple | np.ndarray) else [cell]
    return [member for member in members if isinstance(member, dict)]

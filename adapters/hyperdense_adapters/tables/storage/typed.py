"""Tables whose columns have types: Parquet, and Arrow tables in memory."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow, types
from hyperdense_adapters.reading.types import LISTS, uniform, unwrapped
from hyperdense_adapters.tables.storage.table import SAMPLE_ROWS, Batch, InputTable

BATCH_ROWS = 1 << 17


class ArrowTable(InputTable):
    first_row = 1

    def __init__(self, name: str, schema: Any, table: Any = None) -> None:
        super().__init__()
        self.name, self._table = name, table
        self._leaves = [leaf for field in schema for leaf in _leaves((field,))]
        self.schema = pa.schema((".".join(f.name for f in x), kind) for x, kind in self._leaves)
        self.columns = self.schema.names

    def is_list(self, column: int) -> bool:
        return isinstance(self.schema.types[column], LISTS)

    def first_cells(self, column: int) -> list[Any]:
        try:
            batch = next(self._batches([column]), None)
        except hd.InputError:  # It is reported if the column is read.
            return []
        if batch is None:
            return []
        values = batch.columns[0][:SAMPLE_ROWS]
        if not self.is_list(column):
            return self._python(column, values)
        members = iter(self._python(column, uniform(types.flat(values))))
        sizes = arrow.call("list_value_length", values).to_pylist()
        return [tuple(islice(members, size)) if size else None for size in sizes]

    def _python(self, column: int, values: arrow.Array) -> list[Any]:
        filled = arrow.present(values)
        found = iter(hd.Labels(self.labels(column, arrow.take(values, filled))))
        return [next(found) if is_filled else None for is_filled in filled]

    def _record_batches(self, names: list[str]) -> Iterator[Any]:
        yield from self._table.select(names).to_batches(BATCH_ROWS)

    def _batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        names, row = [self.columns[index] for index in columns], self.first_row
        for index, name in zip(columns, names, strict=True):
            self.find(name)
            kind = self.schema.types[index]
            if pa.types.is_nested(kind.value_type if self.is_list(index) else kind):
                if fields := ", ".join([x for x in self.columns if x.startswith(f"{name}.")][:12]):
                    raise self._unusable(index, "records", f"Name a field: {fields}")
                raise self._unusable(index, self._held(index), "Convert it to text")
        stored = dict.fromkeys(self._leaves[index][0][0].name for index in columns)
        for batch in self._record_batches(list(stored)):
            lines = np.arange(row, row + len(batch))
            yield Batch([self._cells(batch, index) for index in columns], lines)
            row += len(batch)

    def _cells(self, batch: Any, column: int) -> arrow.Array:
        route, _ = self._leaves[column]
        try:
            return uniform(_followed(batch.column(route[0].name), route))
        except types.FAULTS as fault:
            raise self._unusable(column, self._held(column), str(fault).capitalize()) from None

    def _held(self, column: int) -> str:
        return f"values of type {types.type_name(self._leaves[column][0][-1])}"

    def _unusable(self, column: int, held: str, way: str) -> hd.InputError:
        name = self.columns[column]
        return self.error(f"The column {name!r} holds {held}, which cannot be labels. {way}.")


def _leaves(route: tuple[Any, ...]) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """A column, and then each field of its records as a column named 'column.field'.

    Each comes as the Arrow fields that lead to it, and the type in which it is read.
    """
    try:
        kind = _followed(pa.nulls(0, route[0].type), route).type
    except types.FAULTS:
        kind = types.OPAQUE
    yield route, kind
    if pa.types.is_struct(inner := kind.value_type if isinstance(kind, LISTS) else kind):
        for field in inner:
            yield from _leaves((*route, field))


def _followed(values: arrow.Array, route: Sequence[Any]) -> arrow.Array:
    values = unwrapped(values, route[0])
    if len(route) == 1:
        return values
    if isinstance(values.type, LISTS):
        return types.relisted(values, _followed(types.flat(values), route))
    return _followed(values.flatten()[values.type.get_field_index(route[1].name)], route[1:])

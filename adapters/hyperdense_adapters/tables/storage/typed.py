"""Tables whose columns have types: Parquet, and Arrow tables in memory."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any
from uuid import UUID

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.tables.storage.table import SAMPLE_ROWS, Batch, InputTable

BATCH_ROWS = 1 << 17
_LISTS = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)


class ArrowTable(InputTable):
    first_row = 1

    def __init__(self, name: str, schema: Any, table: Any = None) -> None:
        super().__init__()
        found = [leaf for field in schema for leaf in _leaves(field.type, (field.name,))]
        self.name, self._table, self._routes = name, table, [route for route, _ in found]
        self.schema = pa.schema((".".join(route), kind) for route, kind in found)
        self.columns = self.schema.names

    def is_list(self, column: int) -> bool:
        return isinstance(self.schema.types[column], _LISTS)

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
        members = iter(self._python(column, uniform(values.flatten())))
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
                fields = [each for each in self.columns if each.startswith(f"{name}.")]
                way = f" Name a field: {', '.join(fields[:12])}." * bool(fields)
                raise self.error(
                    f"The column {name!r} holds {'records' if fields else 'nested values'}, which "
                    f"cannot be labels.{way}"
                )
        routes = [self._routes[index] for index in columns]
        for batch in self._record_batches(list(dict.fromkeys(route[0] for route in routes))):
            lines = np.arange(row, row + len(batch))
            yield Batch([uniform(_field(batch.column(r[0]), r[1:])) for r in routes], lines)
            row += len(batch)


def _leaves(kind: Any, route: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """A column, and then each field of its records as a column named 'column.field'."""
    yield route, kind
    listed = isinstance(kind, _LISTS)
    if pa.types.is_struct(inner := kind.value_type if listed else kind):
        for field in inner:
            yield from _leaves(
                pa.large_list(field.type) if listed else field.type, (*route, field.name)
            )


def _field(values: arrow.Array, route: Sequence[str]) -> arrow.Array:
    if not route:
        return values
    if isinstance(values.type, _LISTS):
        offsets = arrow.from_numpy(arrow.pointers(list_sizes(values)))
        return pa.LargeListArray.from_arrays(offsets, _field(values.flatten(), route))
    return _field(values.flatten()[values.type.get_field_index(route[0])], route[1:])


def list_sizes(lists: arrow.Array) -> hd.Ints:
    """A null counts as an empty list."""
    sizes = np.zeros(len(lists), np.int32)
    sizes[arrow.present(lists)] = arrow.to_numpy(arrow.call("list_value_length", lists).drop_null())
    return sizes


def _typed_out(values: arrow.Array, spell: Callable[[bytes], str]) -> arrow.Array:
    encoded = arrow.call("dictionary_encode", values)
    return uniform(arrow.from_texts([*map(spell, encoded.dictionary.to_pylist())])).take(
        encoded.indices
    )


def _bytes_text(value: bytes) -> str:
    """Some writers store text as bytes. Other bytes are shown in hexadecimal."""
    with suppress(UnicodeError):
        if (text := value.decode()).isprintable() and not text.startswith("0x"):
            return text
    return "0x" + value.hex()


def uniform(values: arrow.Array) -> arrow.Array:
    """One type for all text and one for whole numbers, with '' and NaN as nulls."""
    if pa.types.is_dictionary(values.type):
        return uniform(values.dictionary).take(values.indices)
    kind = values.type
    if isinstance(kind, pa.BaseExtensionType):
        if kind.extension_name == "arrow.uuid":
            return _typed_out(values.storage, lambda value: str(UUID(bytes=value)))
        return uniform(values.storage)
    if kind in (pa.binary(), pa.large_binary()) or pa.types.is_fixed_size_binary(kind):
        return _typed_out(values, _bytes_text)
    if pa.types.is_decimal(kind) and not pa.types.is_decimal256(kind):
        return arrow.cast(values, pa.decimal128(kind.precision, kind.scale))
    if pa.types.is_integer(kind) and kind != pa.uint64():
        return arrow.cast(values, pa.int64())
    if pa.types.is_floating(kind):
        # Through text, a 32-bit 0.1 stays 0.1.
        values = values if kind == pa.float64() else values.cast(pa.string()).cast(pa.float64())
        return arrow.nulled(values, arrow.to_numpy(values.is_null(nan_is_null=True)))
    if kind in (pa.string(), pa.large_string(), pa.string_view()):
        values = arrow.cast(values, pa.large_string())
        return arrow.nulled(values, arrow.equal(values, ""))
    return values

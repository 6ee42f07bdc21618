"""Tables whose columns have types: Parquet, and Arrow tables in memory."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from typing import Any

import numpy as np
import pyarrow as pa

from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables.table import Batch, Table

_BATCH_ROWS = 1 << 17
_LISTS = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)


class ArrowTable(Table):
    first_row = 1

    def __init__(self, name: str, schema: Any, table: Any = None) -> None:
        super().__init__()
        self.name, self.schema, self.columns, self._table = name, schema, schema.names, table

    def is_list(self, column: int) -> bool:
        return isinstance(self.schema.types[column], _LISTS)

    def _record_batches(self, names: list[str]) -> Iterator[Any]:
        yield from self._table.select(names).to_batches(_BATCH_ROWS)

    def _batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        names, row = [self.columns[index] for index in columns], self.first_row
        for index, name in zip(columns, names, strict=True):
            self.find(name)
            kind = self.schema.types[index]
            if pa.types.is_nested(kind.value_type if self.is_list(index) else kind):
                raise self.error(f"The column {name!r} holds {kind}, which cannot be a label.")
        for batch in self._record_batches(list(dict.fromkeys(names))):
            lines = np.arange(row, row + len(batch))
            yield Batch([uniform(batch.column(name)) for name in names], lines)
            row += len(batch)


class ParquetTable(ArrowTable):
    def __init__(self, file: File) -> None:
        self._file, self.paths = file, file.paths
        with self._opened() as parquet:
            super().__init__(file.name, parquet.schema_arrow)
            groups = range(parquet.num_row_groups)
            self._groups = {i: parquet.metadata.row_group(i).num_rows for i in groups}

    @property
    def row_count(self) -> int:
        return sum(self._groups.values())

    def pieces(self, rows: int) -> list["ParquetTable"]:
        """Runs of row groups, each of about `rows` rows."""
        pieces: list[ParquetTable] = []
        first = 1
        for group, count in self._groups.items():
            if not pieces or first - pieces[-1].first_row >= rows:
                pieces.append(copy(self))
                pieces[-1].first_row, pieces[-1]._groups = first, {}
            pieces[-1]._groups[group] = count
            first += count
        return pieces or [self]

    def _record_batches(self, names: list[str]) -> Iterator[Any]:
        with self._opened() as parquet:
            if not self._groups:
                return
            for batch in parquet.iter_batches(
                _BATCH_ROWS, list(self._groups), names, use_threads=False
            ):
                batch.validate(full=True)
                yield batch

    @contextmanager
    def _opened(self) -> Iterator[Any]:
        import pyarrow.parquet as pq

        file = self._file
        if not file.head:
            raise file.error("The input is empty.")
        with file.path.open("rb") as raw:
            packed = raw.read(4) != file.head[:4]
        try:
            source = pa.BufferReader(file.whole()) if packed else file.path
            with pq.ParquetFile(source, buffer_size=1 << 20, pre_buffer=False) as parquet:
                yield parquet
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise file.error(f"Cannot read it as Parquet: {str(error).strip()}") from None


def uniform(values: arrow.Array) -> arrow.Array:
    """One type for all text and one for whole numbers, with '' and NaN as nulls."""
    if pa.types.is_dictionary(values.type):
        return uniform(values.dictionary).take(values.indices)
    kind = values.type
    if isinstance(kind, pa.BaseExtensionType):
        return uniform(values.storage)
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

"""A Parquet file as a table."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from json import JSONDecodeError
from typing import Any

import numpy as np
import pyarrow as pa

from hyperdense_adapters.reading import arrow, indexes
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables.storage.typed import BATCH_ROWS, ArrowTable


class ParquetTable(ArrowTable):
    """Its columns are the file's, its frame's index, and those that its folders' names give."""

    def __init__(self, file: File) -> None:
        self._file, self.paths = file, file.paths
        with self._opened() as parquet:
            stored, self.ranges = indexes.columns_of(parquet, file.partition)
            # Some writers keep a partition's column in the file too.
            keys = [key for key in file.partition if key not in stored.names]
            fields = [(key, self._folder_value(key).type) for key in keys]
            super().__init__(file.name, pa.schema([*stored, *fields]))
            self.folder_columns = [*keys, *self.ranges]
            groups = range(parquet.num_row_groups)
            self._groups = {i: parquet.metadata.row_group(i).num_rows for i in groups}

    @property
    def row_count(self) -> int:
        return sum(self._groups.values())

    @property
    def notes(self) -> list[str]:
        return [*self._file.notes * (self.first_row == 1), *super().notes]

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
            added = [name for name in names if name in self.folder_columns]
            stored, row = [name for name in names if name not in added], self.first_row - 1
            for batch in parquet.iter_batches(
                BATCH_ROWS, list(self._groups), stored, use_threads=False
            ):
                batch.validate(full=True)
                for name in added:
                    batch = batch.append_column(name, self._added(name, row, len(batch)))
                row += len(batch)
                yield batch

    def _added(self, name: str, row: int, count: int) -> arrow.Array:
        if ids := self.ranges.get(name):
            return arrow.from_numpy(ids.start + ids.step * np.arange(row, row + count))
        return arrow.take(self._folder_value(name), np.zeros(count, np.int8))

    def _folder_value(self, key: str) -> arrow.Array:
        whole, value = self._file.partition[key]
        text = arrow.nulled(arrow.from_texts([value or "0"]), np.array([value is None]))
        return arrow.cast(text, pa.int64()) if whole else text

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
        except (pa.ArrowException, OSError, UnicodeError, JSONDecodeError) as error:
            raise file.error(f"Cannot read it as Parquet: {str(error).strip()}") from None

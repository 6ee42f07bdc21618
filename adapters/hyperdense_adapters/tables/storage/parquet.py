"""A Parquet file as a table."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any

import numpy as np
import pyarrow as pa

from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables.storage.typed import BATCH_ROWS, ArrowTable

_UNNAMED_INDEX = re.compile(r"__index_level_\d+__|__null_dask_index__")


class ParquetTable(ArrowTable):
    """Its columns are the file's, and then those that the names of its folders give."""

    def __init__(self, file: File) -> None:
        self._file, self.paths = file, file.paths
        with self._opened() as parquet:
            stored = _without_index(parquet.schema_arrow, file)
            # Some writers keep a partition's column in the file too.
            self.folder_columns = [key for key in file.partition if key not in stored.names]
            fields = [(key, self._folder_value(key).type) for key in self.folder_columns]
            super().__init__(file.name, pa.schema([*stored, *fields]))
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
            stored = [name for name in names if name not in self.folder_columns]
            for batch in parquet.iter_batches(
                BATCH_ROWS, list(self._groups), stored, use_threads=False
            ):
                batch.validate(full=True)
                for name in names:
                    if name not in stored:
                        column = arrow.take(self._folder_value(name), np.zeros(len(batch), np.int8))
                        batch = batch.append_column(name, column)
                yield batch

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
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise file.error(f"Cannot read it as Parquet: {str(error).strip()}") from None


def _without_index(schema: Any, file: File) -> Any:
    """pandas saves a frame's row numbers as a column. Beside one other column, they are its key."""
    named = [field for field in schema if not _UNNAMED_INDEX.fullmatch(field.name)]
    if len(named) + len(file.partition) > 1 or any(pa.types.is_nested(f.type) for f in named):
        return pa.schema(named)
    return schema

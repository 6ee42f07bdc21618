"""Where a table is kept: text, a workbook, Parquet or memory, each as the same `InputTable`."""

from collections.abc import Sequence

from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables.options import TableOptions
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.parquet import ParquetTable
from hyperdense_adapters.tables.storage.table import Batch, InputTable, notes_of

__all__ = ["Batch", "DelimitedTable", "InputTable", "ParquetTable", "notes_of", "open_table"]


def open_table(
    file: File, options: TableOptions, wanted: Sequence[str] = (), tabular: bool = False
) -> InputTable:
    """`tabular` reads text as CSV whatever its ending, so that spaces never separate cells."""
    return ParquetTable(file) if file.is_parquet else DelimitedTable(file, options, wanted, tabular)

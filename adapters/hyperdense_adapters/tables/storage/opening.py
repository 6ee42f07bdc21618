"""Opens a file as the kind of table that it is."""

from collections.abc import Sequence

from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables.options import TableOptions
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.parquet import ParquetTable
from hyperdense_adapters.tables.storage.table import InputTable


def open_table(
    file: File, options: TableOptions, wanted: Sequence[str] = (), tabular: bool = False
) -> InputTable:
    """Delimited text, a workbook or Parquet.

    `wanted` holds column names that the header may have, which finds it below a title. `tabular`
    reads text as CSV whatever its ending, so that spaces never separate cells.
    """
    if file.is_parquet:
        return ParquetTable(file)
    return DelimitedTable(file, options, wanted, tabular)

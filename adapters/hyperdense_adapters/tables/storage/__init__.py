"""Where a table is kept: text, a workbook, Parquet or memory, each as the same `InputTable`."""

"""Tables with named columns, from text, workbooks, Parquet or data frames."""

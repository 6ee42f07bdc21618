"""Files as sources and sinks."""

import hyperdense as hd
from hyperdense_adapters.files.plugin import FileSink, FileSource
from hyperdense_adapters.tables.options import CostOptions, ShapeOptions

_TABLES = {
    "text": "Delimited text of any shape, told from its content.",
    "csv": "CSV of any shape, told from its content.",
    "tsv": "Tab-separated text of any shape, told from its content.",
    "excel": "A sheet of a workbook, of any shape.",
    "parquet": "Parquet with pairs or a list column; also a folder of parts.",
    "lines": "A hyperedge per line, separated by spaces.",
    "baskets": "A hyperedge per CSV row, perhaps with its name first.",
    "pairs": "A table with a (hyperedge, vertex) pair per row.",
    "onehot": "A table with a row per hyperedge and a 0/1 column per vertex.",
}


@hd.hookimpl
def hyperdense_sources() -> list[hd.Source]:
    return [
        *(
            FileSource(name, summary, f"tabular:read_{name}", ShapeOptions)
            for name, summary in _TABLES.items()
        ),
        FileSource("costs", "Rows of a vertex and its cost.", "vertices:read_costs", CostOptions),
        FileSource("names", "A vertex per line.", "vertices:read_names", one_by_one=True),
    ]


@hd.hookimpl
def hyperdense_sinks() -> list[hd.Sink]:
    result = (hd.Result,)
    return [
        FileSink(
            "json", "The answer as --json prints it.", "results:write_json", (".json",), result
        ),
        FileSink("csv", "The chosen vertices.", "results:write_csv", (".csv", ".tsv"), result),
    ]

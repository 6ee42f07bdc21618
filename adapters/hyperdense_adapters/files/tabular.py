"""The sources that read delimited text, workbooks and Parquet."""

import logging
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables.evidence.shape import Shape
from hyperdense_adapters.tables.hypergraphs import read_tables
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage import open_table
from hyperdense_adapters.tables.storage.parquet import ParquetTable
from hyperdense_adapters.tables.storage.table import InputTable

Read = Callable[[Sequence[InputTable], ShapeOptions, int | None, Shape | None], Any]
"""What becomes of the opened tables: a hypergraph, or the shards of one."""

_BRACKETED = re.compile(r"\[[^\[\]]*\]|\{[^{}]*\}|c?\([^()]*,[^()]*\)")

LINES_MARK = b"# hyperdense lines 1\n"
"""Heads a file of lines whose first rows would pass for a header or for another format."""


def read_text(
    files: list[File],
    options: ShapeOptions,
    decimals: int | None,
    shape: Shape | None = None,
    tabular: bool = False,
    read: Read = read_tables,
) -> Any:
    if shape in (None, "baskets") and all(file.head.startswith(LINES_MARK) for file in files):
        shape, options = "baskets", replace(options, delimiter="space", header=False)
    if (
        shape is None
        and options.delimiter is None
        and all(_is_all_lists(file, options) for file in files)
    ):
        options = replace(options, delimiter="none", header=False)
    if "*" in (options.sheet or ""):
        from hyperdense_adapters.reading.workbook import sheets_of

        files = [sheet for file in files for sheet in sheets_of(file, options.sheet or "")]
    tables = [open_table(file, options, options.named_columns, tabular) for file in files]
    return read(tables, options, decimals, shape)


def _is_all_lists(file: File, options: ShapeOptions) -> bool:
    """Whether each line is a list as a program prints it, whose commas separate no columns."""
    if file.is_parquet or file.is_workbook or options.split is False:
        return False
    start = Text(file, options.encoding).start()[:4096]
    lines = [line.strip() for line in start.split("\n", 30)[:-1] or [start] if line.strip()]
    return bool(lines) and all(_BRACKETED.fullmatch(line) for line in lines)


read_csv = partial(read_text, tabular=True)
read_lines = partial(read_text, shape="baskets")
read_baskets = partial(read_text, shape="baskets", tabular=True)
read_pairs = partial(read_text, shape="pairs")
read_onehot = partial(read_text, shape="onehot")
read_edges = partial(read_text, shape="edges")


def read_snap(files: list[File], options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    h: hd.Hypergraph = read_edges(files, replace(options, header=bool(options.header)), decimals)
    origin = replace(h.origin, format="snap")
    if repeats := h.n_edges - h.merged().n_edges:
        origin = origin.noting(
            f"Counted {hd.counted(repeats, 'repeated edge')} again. If each edge is listed in both "
            "directions, say --distinct."
        )
    return h.replace(origin=origin)


def read_tsv(
    files: list[File], options: ShapeOptions, decimals: int | None, read: Read = read_tables
) -> Any:
    return read_csv(
        files, replace(options, delimiter=options.delimiter or "\t"), decimals, read=read
    )


def read_excel(files: list[File], options: ShapeOptions, decimals: int | None) -> Any:
    for file in files:
        if not file.is_workbook:
            raise file.error("This is not a workbook. If it is text, say --format csv.")
    return read_text(files, options, decimals)


def read_parquet(
    files: list[File], options: ShapeOptions, decimals: int | None, read: Read = read_tables
) -> Any:
    for_text = {
        "--delimiter": options.delimiter,
        "--sheet": options.sheet,
        "--skip": options.skip,
        "--no-header": options.header is False,
    }
    for flag in filter(for_text.get, for_text):
        logging.getLogger("hyperdense").warning("%s has no effect on Parquet.", flag)
    return read([ParquetTable(file) for file in files], options, decimals, None)

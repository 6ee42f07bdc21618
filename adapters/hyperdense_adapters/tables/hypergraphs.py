"""From tables of any shape to one hypergraph."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reading.dialect import BLANKS
from hyperdense_adapters.reading.joining import joined
from hyperdense_adapters.tables.evidence.shape import Shape, shape_of
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.shapes import baskets
from hyperdense_adapters.tables.shapes.adjacency import read_adjacency
from hyperdense_adapters.tables.shapes.pairs import read_pairs
from hyperdense_adapters.tables.shapes.wide import read_edge_list, read_onehot
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable

_WIDE = {"onehot": read_onehot, "edges": read_edge_list, "graph": read_adjacency}


def read_tables(
    tables: Sequence[InputTable],
    options: ShapeOptions,
    decimals: int | None,
    shape: Shape | None = None,
) -> hd.Hypergraph:
    """`shape` is the one that the user stated, if any."""
    return read_shaped(
        tables, options, decimals, shape or common_shape(tables, options), bool(shape)
    )


def read_shaped(
    tables: Sequence[InputTable],
    options: ShapeOptions,
    decimals: int | None,
    shape: Shape,
    stated: bool,
) -> hd.Hypergraph:
    if shape == "baskets":
        return _baskets(tables, options, decimals, stated)
    if options.row_names and shape in ("pairs", "edges"):
        raise tables[0].error("--row-names is for rows of vertices. Use --edge-column here.")
    if options.matrix and shape != {"rows": "onehot"}.get(options.matrix, "graph"):
        raise tables[0].error(
            f"The option matrix={options.matrix} does not go with a table of {shape}."
        )
    if shape == "pairs":
        return read_pairs(tables, options, decimals)
    if options.period or options.name_column is not None:
        raise tables[0].error(
            f"A table of {shape} has no column of names or dates. Use --names, or two files."
        )
    if options.vertex_column:
        raise (
            tables[0]
            .error(
                f"--format {shape} finds its own vertices. Leave out --format or --vertex-column."
            )
            .advising({"format": None})
        )
    return joined([_WIDE[shape](table, options, decimals) for table in tables])


def common_shape(tables: Sequence[InputTable], options: ShapeOptions) -> Shape:
    """A short file may not show its shape, and then follows the others."""
    shapes: dict[Shape, str] = {}
    doubts = []
    for table in tables:
        try:
            shapes.setdefault(shape_of(table, options), table.name)
        except hd.InputError as doubt:
            doubts.append(doubt)
    if len(shapes) > 1:
        found = " and ".join(f"{name} holds {shape}" for shape, name in shapes.items())
        raise hd.InputError(f"The files of one input need one format, but {found}. Use --format.")
    if not shapes:
        raise doubts[0]
    return next(iter(shapes))


def _baskets(
    tables: Sequence[InputTable], options: ShapeOptions, decimals: int | None, stated: bool
) -> hd.Hypergraph:
    texts = []
    for table in tables:
        if not isinstance(table, DelimitedTable):
            every = replace(options, vertex_column=options.vertex_column or ("*",), row_names=None)
            named = replace(every, edge_column=(table.columns[0],)) if options.row_names else every
            return read_pairs(tables, named, decimals)
        if options.need_columns:
            raise table.error(
                "A hyperedge per row has no columns to name or to test. Leave out --format."
            ).advising({"format": None})
        texts.append(table)
    guessed: dict[str, Any] = {} if stated else {"format": "baskets"}
    if options.split is None and not (stated and texts[0].dialect.delimiter == BLANKS):
        guessed["split"] = False
    if options.header is None and not stated:
        guessed["header"] = False
    options = baskets.settled(texts[0], options, stated)
    for table in texts[1:]:
        baskets.settled(table, options, stated)
    return baskets.read_baskets(texts, options, guessed)

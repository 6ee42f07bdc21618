"""From tables of any shape to one hypergraph."""

from collections.abc import Sequence
from dataclasses import replace

import hyperdense as hd
from hyperdense_adapters.reading.joining import joined
from hyperdense_adapters.tables.baskets import read_baskets
from hyperdense_adapters.tables.delimited import DelimitedTable
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.pairs import read_pairs
from hyperdense_adapters.tables.shape import Shape, settle_baskets, shape_of
from hyperdense_adapters.tables.table import Table
from hyperdense_adapters.tables.wide import read_edge_list, read_onehot


def read_tables(
    tables: Sequence[Table], options: ShapeOptions, decimals: int | None, shape: Shape | None = None
) -> hd.Hypergraph:
    shape = shape or common_shape(tables, options)
    if shape == "baskets":
        return _baskets(tables, options)
    if options.row_names and shape != "onehot":
        raise tables[0].error("--row-names is for rows of vertices. Use --edge-column here.")
    if shape == "pairs":
        return read_pairs(tables, options, decimals)
    read = read_onehot if shape == "onehot" else read_edge_list
    return joined([read(table, options, decimals) for table in tables])


def common_shape(tables: Sequence[Table], options: ShapeOptions) -> Shape:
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


def _baskets(tables: Sequence[Table], options: ShapeOptions) -> hd.Hypergraph:
    texts = []
    for table in tables:
        if not isinstance(table, DelimitedTable):
            raise table.error("It has typed columns, not lines of text. Leave out --format.")
        if options.named_columns or options.sum_weights:
            raise table.error("A hyperedge per row has no columns to name. Use --format pairs.")
        texts.append(table)
    row_names = settle_baskets(texts[0], options)
    for table in texts[1:]:
        settle_baskets(table, replace(options, row_names=row_names))
    return read_baskets(texts, row_names)

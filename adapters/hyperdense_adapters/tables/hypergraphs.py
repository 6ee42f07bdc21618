"""From tables of any shape to one hypergraph."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reading.joining import joined
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.evidence import marks, profiles, shops
from hyperdense_adapters.tables.evidence.question import question
from hyperdense_adapters.tables.evidence.roles import roles_of
from hyperdense_adapters.tables.evidence.shape import Shape, shape_of
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.shapes import adjacency, baskets, wide
from hyperdense_adapters.tables.shapes.pairs import read_pairs
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable

_WIDE = {"onehot": wide.read_onehot, "edges": wide.read_edge_list, "graph": adjacency.read}


def read_tables(
    tables: Sequence[InputTable],
    options: ShapeOptions,
    decimals: int | None,
    shape: Shape | None = None,
) -> hd.Hypergraph:
    """`shape` is the one that the user stated, if any."""
    found = shape or common_shape(tables, options)
    return read_shaped(tables, options, decimals, found, bool(shape))


def read_shaped(
    tables: Sequence[InputTable],
    options: ShapeOptions,
    decimals: int | None,
    shape: Shape,
    stated: bool,
) -> hd.Hypergraph:
    first = tables[0]
    if shape == "baskets":
        return _baskets(tables, options, decimals, stated)
    if options.row_names and shape in ("pairs", "edges"):
        raise first.error("--row-names is for rows of vertices. Use --edge-column here.")
    if options.matrix and shape != ("graph" if options.matrix == "graph" else "onehot"):
        raise first.error(f"--matrix {options.matrix} does not go with a table of {shape}.")
    if shape == "pairs":
        return _pairs(tables, options, decimals)
    if options.period or options.name_column is not None:
        way = "Use --names, or two files."
        raise first.error(f"A table of {shape} has no column of names or dates. {way}")
    if options.vertex_column and shape != "onehot":
        message = f"--format {shape} finds its own vertices. Leave out --format or --vertex-column."
        raise first.error(message)
    return joined([_WIDE[shape](table, options, decimals) for table in tables])


def _pairs(
    tables: Sequence[InputTable], options: ShapeOptions, decimals: int | None
) -> hd.Hypergraph:
    first, roles = tables[0], roles_of(tables[0], options)
    rest = [c for c in profiles.profiles_of(first) if c.name not in roles.columns]
    try:
        h = read_pairs(tables, options, decimals, roles)
    except hd.InputError as error:
        units = [c.name for c in rest if names.means(names.ORDERED, c.name)]
        is_unit_price = units and not shops.on_weights(first, (*roles.weight, *units))
        if error.advice == (summed := {"sum_weights": True},) and is_unit_price:
            error.advising(summed, summed | {"weight_column": "*".join((*roles.weight, units[0]))})
        raise
    # A cross table that was melted has a row for every combination, with 0 for those it lacks.
    is_grid = h.n_incidences == h.n_edges * h.n_vertices > max(h.n_edges, h.n_vertices, 5)
    if is_grid and roles.edge and not options.where and all(c.is_numeric for c in rest):
        key = profiles.Profile(first, first.find(roles.edge[0]))
        for c in (c for c in rest if c.varies_within(key) and not names.standing(c.name)):
            if zeros := sum(not marks.is_marked(x) for x in c.filled):
                ways = {
                    "no vertex": {"where": f"{c.name}>0"},
                    "a vertex": {"where": f"{c.name}>=0"},
                }
                seen = f"{c.name!r} is 0 in {zeros:,} of the first {len(c.cells):,} rows"
                raise first.error(f"Each hyperedge has every vertex, but {seen}.").asking(ways)
    return h.replace(origin=replace(h.origin, details={"ask": partial(question, first, options)}))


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
    if options.split is None and not (stated and texts[0].is_spaced):
        guessed["split"] = False
    if options.header is None and not stated:
        guessed["header"] = False
    for table in texts:
        options = baskets.settled(table, options, stated)
    return baskets.read_baskets(texts, options, guessed)

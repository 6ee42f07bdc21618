"""pandas and polars frames and Arrow tables, in any shape that a table file may have."""

from dataclasses import asdict
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.interop import crosstabs
from hyperdense_adapters.interop.columns import as_table, collected
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.tables.evidence.shape import Shape
from hyperdense_adapters.tables.frames import pair_batches
from hyperdense_adapters.tables.hypergraphs import read_tables
from hyperdense_adapters.tables.options import LayoutOptions, ShapeOptions


def from_frame(
    frame: Any, options: LayoutOptions, decimals: int | None, shape: Shape | None = None
) -> hd.Hypergraph:
    frame, chosen = collected(frame), ShapeOptions(**asdict(options))
    if not len(frame.columns):
        raise hd.InputError("The frame has no columns.")
    levels = shape in (None, "onehot") and crosstabs.has_levels(frame, chosen)
    if not (levels and (shape or crosstabs.is_pivoted(frame))):
        try:
            return read_tables([as_table(frame)], chosen, decimals, shape)
        except hd.InputError:
            # Levels such as order and item are pairs, even beside columns of 0 and 1.
            if not (levels and crosstabs.is_marks(frame)):
                raise
    return crosstabs.from_crosstab(frame, chosen, decimals)


def to_columns(h: hd.Hypergraph) -> dict[str, list[Any]]:
    """The pair table, with labels of any type."""
    values = {
        "edge": exporting.distinct_edges(list(h.edge_labels)),
        "vertex": list(h.vertex_labels),
        "weight": exporting.numbers(h.weight_amounts),
        "cost": exporting.numbers(h.cost_amounts),
    }

    def positions(count: int) -> arrow.Array:
        return arrow.from_numpy(np.arange(count))

    columns: dict[str, list[Any]] = {}
    vertices, edges = positions(h.n_vertices), positions(h.n_edges)
    for batch in pair_batches(h, vertices, edges, lambda amounts: positions(len(amounts.units))):
        for name, ids in batch.items():
            known = values[name]
            columns.setdefault(name, []).extend(i if i is None else known[i] for i in ids.tolist())
    return columns


def to_pandas_frame(h: hd.Hypergraph) -> Any:
    import pandas as pd

    # Left to itself, pandas makes floats of whole numbers that have a gap or a float beside them.
    kinds: dict[frozenset[type], Any] = {
        frozenset([int, type(None)]): "Int64",
        frozenset([int, float]): object,
    }
    columns = to_columns(h).items()
    return pd.DataFrame(
        {n: pd.Series(v, dtype=kinds.get(frozenset(map(type, v)))) for n, v in columns}
    )


def to_polars_frame(h: hd.Hypergraph) -> Any:
    import polars as pl

    columns = to_columns(h)
    for name in ("edge", "vertex"):
        kinds = set(map(type, columns[name])) - {type(None)}
        if len(kinds) > 1:
            found = " and ".join(sorted(kind.__name__ for kind in kinds))
            raise hd.InputError(f"A polars column has one type, but the {name} labels are {found}.")
        if kinds == {tuple}:
            columns[name] = [None if x is None else hd.printable(x) for x in columns[name]]
    return pl.DataFrame(columns)

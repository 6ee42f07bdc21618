"""pandas and polars frames and Arrow tables, in any shape that a table file may have."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.tables.evidence.shape import Shape
from hyperdense_adapters.tables.frames import pair_batches
from hyperdense_adapters.tables.hypergraphs import read_tables
from hyperdense_adapters.tables.options import LayoutOptions, ShapeOptions
from hyperdense_adapters.tables.storage.objects import ObjectTable
from hyperdense_adapters.tables.storage.table import InputTable
from hyperdense_adapters.tables.storage.typed import ArrowTable

_NAME = "The frame"


def from_frame(
    frame: Any, options: LayoutOptions, decimals: int | None, shape: Shape | None = None
) -> hd.Hypergraph:
    if not len(frame.columns):
        raise hd.InputError("The frame has no columns.")
    return read_tables([as_table(frame)], ShapeOptions(**asdict(options)), decimals, shape)


def as_table(frame: Any) -> InputTable:
    if hasattr(frame, "iloc"):
        return _from_pandas(frame)
    table = frame if isinstance(frame, pa.Table) else frame.to_arrow()
    return ArrowTable(_NAME, table.schema, table)


def _from_pandas(frame: Any) -> InputTable:
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        names = [name or "" for name in frame.index.names]
        if not set(names) & set(frame.columns):
            frame = frame.reset_index(names=names, allow_duplicates=True)
    columns = {str(name): _column(series) for name, series in frame.items()}
    if len(columns) < len(frame.columns):
        raise hd.InputError("Several columns of the frame have the same name. Rename all but one.")
    return ObjectTable(_NAME, columns)


def _column(series: Any) -> Any:
    """Arrow where the type is known. Converting objects could turn 2 into 2.0 or '2'."""
    if hasattr(series, "sparse"):
        series = series.sparse.to_dense()
    if series.dtype != object:
        try:
            return pa.array(series, from_pandas=True)
        except pa.ArrowException:
            pass
    return [None if gone else value for value, gone in zip(series, series.isna(), strict=True)]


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

"""A hypergraph as the rows of a pair table, which CSV, Parquet and data frames all take."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow

_BLOCK = 1 << 20


def pair_batches(
    h: hd.Hypergraph,
    vertices: arrow.Array,
    edges: arrow.Array,
    spell: Callable[[hd.Amounts], arrow.Array],
) -> Iterator[dict[str, arrow.Array]]:
    """Columns edge and vertex, then weight and cost unless all are 1. There is at least one batch.

    `vertices` and `edges` are the labels to write. A vertex in no hyperedge has a row with no edge.
    """
    columns = {"edge": edges, "vertex": vertices}
    for name, amounts in (("weight", h.weight_amounts), ("cost", h.cost_amounts)):
        if not amounts.all_one:
            columns[name] = spell(amounts)

    def batch(edge_ids: arrow.Array, vertex_ids: hd.Ints) -> dict[str, arrow.Array]:
        return {
            name: values.take(
                edge_ids if name in ("edge", "weight") else arrow.from_numpy(vertex_ids)
            )
            for name, values in columns.items()
        }

    used = np.zeros(h.n_vertices, np.bool_)
    for start in range(0, len(h.edge_vertices), _BLOCK):
        members = h.edge_vertices[start : start + _BLOCK]
        used[members] = True
        owners = np.searchsorted(h.edge_ptr, np.arange(start, start + len(members)), "right") - 1
        yield batch(arrow.from_numpy(owners), members)
    if len(lone := np.flatnonzero(~used)) or not h.n_edges:
        yield batch(pa.nulls(len(lone), pa.int64()), lone)

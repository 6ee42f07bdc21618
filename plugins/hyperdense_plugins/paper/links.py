"""The link graphs G_v of Algorithms 3 and 4, with every pruning of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import top
from hyperdense_plugins.paper.graph import ArcGraph, runs
from hyperdense_plugins.paper.triples import triples

_BATCH = 20_000
"""Incidences: enough to make numpy's overhead small, and few enough for an early first answer."""


class Links(NamedTuple):
    """Several links as one graph. That of `centres[i]` has the nodes `starts[i]:starts[i + 1]`.

    The hyperedge {v, u, x} is the edge {u, x} of G_v, and {v, u} is a loop at u. The prunings of
    a link, for rising d̂, are its nodes of depth at least 0, 1, 2 and so on.
    """

    graph: ArcGraph
    starts: hd.Ints
    centres: hd.Ints
    vertex_of: hd.Ints
    depths: hd.Ints

    def prunings(self, link: int) -> Iterator[hd.Ints]:
        """The nodes of each, down to none."""
        nodes, depth = np.arange(self.starts[link], self.starts[link + 1]), 0
        yield nodes
        while len(nodes):
            depth += 1
            nodes = nodes[self.depths[nodes] >= depth]
            yield nodes

    def hypergraph(self, nodes: hd.Ints) -> hd.Hypergraph:
        """The graph that sorted `nodes` of one link induce, numbered in their order."""
        graph = self.graph
        arcs = slice(graph.ptr[nodes[0]], graph.ptr[nodes[-1] + 1])
        ends = np.c_[graph.tails[arcs], graph.heads[arcs]]
        keep = np.isin(ends, nodes).all(axis=1) & (ends[:, 0] <= ends[:, 1])
        members = np.searchsorted(nodes, ends[keep]).ravel()
        return hd.Hypergraph.from_csr(
            np.arange(0, len(members) + 1, 2),
            members,
            range(len(nodes)),
            weights=hd.Amounts(graph.weights[arcs][keep]),
        )


def all_links(h: hd.Hypergraph, context: hd.Context) -> Iterator[Links]:
    """The links of every vertex that is in a hyperedge, from the highest degree down."""
    with hd.off_clock():
        from hyperdense_plugins.paper.kernels.links import core_depths

    n, rows, counts = h.n_vertices, triples(h), np.diff(h.vertex_ptr)
    order = top(h.degrees, int(np.count_nonzero(counts)))
    batches = (np.cumsum(counts[order]) - counts[order]) // _BATCH
    for centres in np.split(order, np.flatnonzero(np.diff(batches)) + 1):
        if context.should_stop():
            return
        edges = h.vertex_edges[runs(h.vertex_ptr[centres], counts[centres])]
        link = np.repeat(np.arange(len(centres)), counts[centres])
        is_centre = rows[edges] == centres[link, None]
        lows = np.where(is_centre, n, rows[edges]).min(axis=1)
        highs = np.where(is_centre, -1, rows[edges]).max(axis=1)
        real = highs >= 0
        keys, ends = np.unique((link * n + [lows, highs])[:, real].ravel(), return_inverse=True)
        ones, others = ends.reshape(2, -1)
        graph = ArcGraph.from_edges(len(keys), ones, others, h.weights[edges[real]])
        starts = np.searchsorted(keys, n * np.arange(len(centres) + 1))
        yield Links(graph, starts, centres, keys % n, core_depths(graph, starts, context.stop_flag))

"""Weighted Smallest p-Edge Subgraph, for Lemma 6.2, which needs only a factor below n^(2/5)."""

import math

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import top
from hyperdense_plugins.paper.graph import ArcGraph


def small_heavy_subgraph(h: hd.Hypergraph, k: int) -> hd.Ints:
    """About k (4n)^(1/3) vertices at most, with half the weight of any k vertices of a graph."""
    return min(by_heaviest_edges(h, k), by_hubs(h, k), key=len)


def by_heaviest_edges(h: hd.Hypergraph, k: int) -> hd.Ints:
    """Fewer than k² vertices with all that weight, since k vertices hold no more edges."""
    return h.union(top(h.weights, k * (k - 1) // 2))


def by_hubs(h: hd.Hypergraph, k: int) -> hd.Ints:
    """At most 2s vertices, for s = ⌈√(nk)⌉, with half that weight W.

    If half of W touches the s hubs, the rest of the k vertices were possible neighbours. If not,
    some other vertex has degree above W/k, so every hub has, and the neighbours keep s/n of that.
    """
    s = math.isqrt(h.n_vertices * k - 1) + 1
    return np.union1d(*ArcGraph.of(h).hubs_and_neighbours(s, s))

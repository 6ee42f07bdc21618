"""Weighted graphs as adjacency arrays, for the subroutines that work on graphs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import marked, top, totals


class ArcGraph(NamedTuple):
    """The arcs from u are `ptr[u]:ptr[u + 1]`. An edge is two arcs, and a loop is one."""

    ptr: hd.Ints
    tails: hd.Ints
    heads: hd.Ints
    weights: hd.Ints

    @staticmethod
    def from_edges(size: int, ones: hd.Ints, others: hd.Ints, weights: hd.Ints) -> ArcGraph:
        back = ones != others
        tails = np.concatenate((ones, others[back]), dtype=np.int64)
        heads = np.concatenate((others, ones[back]), dtype=np.int64)
        order = np.argsort(tails * size + heads)
        both = np.concatenate((weights, weights[back]))
        return _from_sorted_arcs(size, tails[order], heads[order], both[order])

    @staticmethod
    def of(h: hd.Hypergraph) -> ArcGraph:
        """From a hypergraph of rank at most 2."""
        ones, others = h.edge_vertices[h.edge_ptr[:-1]], h.edge_vertices[h.edge_ptr[1:] - 1]
        return ArcGraph.from_edges(h.n_vertices, ones, others, h.weights)

    @property
    def size(self) -> int:
        return len(self.ptr) - 1

    def with_arcs(self, keep: hd.Mask) -> ArcGraph:
        return _from_sorted_arcs(self.size, self.tails[keep], self.heads[keep], self.weights[keep])

    def ends_in(self, vertices: hd.Ints) -> hd.Ints:
        """For each arc, how many of its two ends are among `vertices`."""
        inside = marked(vertices, self.size).astype(np.int8)
        ends: hd.Ints = inside[self.tails] + inside[self.heads]
        return ends

    def hubs_and_neighbours(self, hubs: int, neighbours: int) -> tuple[hd.Ints, hd.Ints]:
        """The vertices of highest degree, and the others with most weight into them."""
        first = top(totals(self.tails, self.weights, self.size), hubs)
        into = totals(self.tails, self.weights * marked(first, self.size)[self.heads], self.size)
        return first, top(into, neighbours, besides=first)


def _from_sorted_arcs(size: int, tails: hd.Ints, heads: hd.Ints, weights: hd.Ints) -> ArcGraph:
    return ArcGraph(np.searchsorted(tails, np.arange(size + 1)), tails, heads, weights)


def runs(starts: hd.Ints, sizes: hd.Ints) -> hd.Ints:
    """The ranges `starts[i]:starts[i] + sizes[i]`, one after another."""
    positions: hd.Ints = np.repeat(starts - np.cumsum(sizes) + sizes, sizes)
    return positions + np.arange(len(positions))

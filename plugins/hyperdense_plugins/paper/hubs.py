"""K1, the vertices of highest degree, and the split of the hyperedges on which Lemma 4.1 rests."""

from functools import cached_property

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import edge_sums, marked, top
from hyperdense_plugins.paper.claims import Subroutine


class Hubs:
    def __init__(self, h: hd.Hypergraph, count: int) -> None:
        self.h = h
        self.vertices = top(h.degrees, count)
        """K1."""
        self.least_degree = int(h.degrees[self.vertices[-1]])
        """Δ."""
        self.mask = marked(self.vertices, h.n_vertices)
        self._inside = edge_sums(h, self.mask)

    @staticmethod
    def for_dksh(problem: hd.DkSH) -> "Hubs":
        return Hubs(problem.hypergraph, (problem.k + 2) // 3)

    @cached_property
    def rest(self) -> hd.Hypergraph:
        """H′: the hyperedges that miss K1, over the same vertex ids. No degree is above Δ."""
        return self.h.select_edges(np.flatnonzero(self._inside == 0))

    @cached_property
    def pairs(self) -> hd.Hypergraph:
        """The graph on the vertices outside K1 whose edges K1 completes, by K1-weight."""
        return self._lacking(2).project(~self.mask).merged()

    def _lacking(self, count: int) -> hd.Hypergraph:
        lacks = self.h.edge_sizes - self._inside
        return self.h.select_edges(np.flatnonzero((self._inside > 0) & (lacks == count)))

    def with_completers(self, count: int) -> hd.Ints:
        """Case 1: K1, and the vertices that each complete the most weight with it."""
        others = top(self._lacking(1).degrees, count, besides=self.vertices)
        return np.union1d(self.vertices, others)

    def with_pair_vertices(self, ids: hd.Ints) -> hd.Ints:
        """K1, and the vertices that have these ids in `pairs`."""
        return np.union1d(self.vertices, np.flatnonzero(~self.mask)[ids])

    def with_dense_pairs(self, count: int, graph_solver: Subroutine) -> hd.Ints:
        """Case 2: K1, and a dense subgraph of `pairs`."""
        if not self.pairs.n_edges:
            return self.vertices
        problem = hd.DkSH(self.pairs, min(count, self.pairs.n_vertices))
        return self.with_pair_vertices(graph_solver.solve(problem).vertices)

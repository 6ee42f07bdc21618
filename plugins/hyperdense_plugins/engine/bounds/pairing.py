"""A part as pairs of vertices, with the sharing of its weight that both strong bounds improve."""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import (
    Graph,
    Index,
    Reals,
    Singles,
    degrees,
    incidence,
    is_pairwise,
)
from hyperdense_plugins.kernels.partners import Carriers, Partners, best_partners, carry
from hyperdense_plugins.kernels.sharing import (
    FIRMNESS,
    HELD,
    SHARES,
    Sharing,
    add_shares,
    match_pairs,
    number_pairs,
    pour,
    rarest_members,
)

MOST_PAIRS = 6_000_000
"""Counted once for each hyperedge that holds them. More would take over a gigabyte."""
_KEPT = (20, 12, 8, 6, 4, 3, 2)
"""Pairs are formed among this many of the rarest vertices of a hyperedge: the most that fit."""


class Memory(NamedTuple):
    """Where a bound stood, for a smaller part to start from. Nothing in it needs to be right."""

    ids: Index
    ends: Index
    shares: Singles
    rates: Reals
    by_pair: Singles
    by_vertex: np.ndarray
    price: Reals

    @property
    def size(self) -> int:
        return sum(array.nbytes for array in self)


class PairLayout:
    """The distinct pairs of a graph's hyperedges, for the sets that cost at most `budget`.

    A pair has the weight `fixed` from hyperedges of two vertices, and would have `even` if all
    were shared evenly. The other hyperedges are `wide`.
    """

    def __init__(self, graph: Graph, budget: int) -> None:
        self.graph, self.budget = graph, budget
        self.costs, self.own = graph.costs.astype(np.float64), graph.own.astype(np.float64)
        rarest = _rarest(graph)
        sizes, weights = np.diff(rarest.edge_ptr), graph.weights.astype(np.float64)
        counts = sizes * (sizes - 1) // 2
        ptr = _pointers(counts)
        entries, ends = np.empty(ptr[-1], np.uint32), np.empty(2 * ptr[-1], np.uint32)
        unseen = np.full(len(self.own), -1)
        self.count = number_pairs(rarest, incidence(rarest), ptr.copy(), entries, ends, unseen)
        self.ends = ends[: 2 * self.count].copy()
        if is_pairwise(rarest):
            self.fixed = self.even = self._by_pair(entries, weights)
            self.wide = ptr[:1].copy(), entries[:0].copy(), weights[:0].copy()
        else:
            wide = sizes > 2
            self.fixed = self._by_pair(entries[ptr[:-1]], weights * ~wide)
            self.even = self._by_pair(entries, np.repeat(weights / counts, counts))
            self.wide = _pointers(counts[wide]), entries[np.repeat(wide, counts)], weights[wide]

        two_each = np.arange(0, 2 * self.count + 1, 2, dtype=np.uint32)
        at = incidence(Graph(two_each, self.ends, np.empty(self.count, np.int64), *graph[3:]))
        others, room = self.ends[at.slots ^ 1], (budget - graph.costs).astype(np.float64)
        self.partners = Partners(at.ptr, at.slots, others, self.costs[others], room)
        self.total = float(weights.sum() + self.own.sum())
        self.work = 20 * len(entries) + 60 * self.count

    def _by_pair(self, pairs: Index, weights: Reals) -> Reals:
        return np.asarray(np.bincount(pairs, weights, self.count), np.float64)

    def places_in(self, memory: Memory) -> tuple[hd.Ints, hd.Ints]:
        """Of each vertex and each pair, or -1 for one that is new."""
        vertices = memory.ids.searchsorted(self.graph.ids).clip(max=len(memory.ids) - 1)
        pairs = match_pairs(self.ends, memory.ends, vertices, np.full(len(memory.ids), -1))
        if (new := memory.ids[vertices] != self.graph.ids).any():
            vertices[new], pairs[new[self.ends[::2]] | new[self.ends[1::2]]] = -1, -1
        return vertices, pairs


class Pairing:
    """Hyperedges share their weight among pairs, and vertices carry it.

    Each step is one pass of coordinate descent on the dual of a proximal problem: what is chosen
    is held near a centre, with some firmness, and weight flows to where the levels are lowest.
    """

    def __init__(self, layout: PairLayout, pair_firmness: float, vertex_firmness: Reals) -> None:
        self.layout, self._turn = layout, 0
        n, m = len(layout.own), len(layout.wide[2])
        held, amounts = np.empty((m, HELD), np.uint32), np.empty((m, HELD), np.float32)
        self._sharing = Sharing(*layout.wide, np.zeros(m, np.uint8), held, amounts)
        self.table = np.zeros((layout.count, 4), np.float32)
        self.table[:, FIRMNESS] = pair_firmness * np.sqrt(layout.even * layout.even.mean())
        self.carriers = Carriers(np.zeros(n), vertex_firmness, np.zeros(n))
        self.step_work = len(layout.wide[1]) + 80 * m + 12 * layout.count + 20 * n

    @property
    def shares(self) -> Singles:
        return self.table[:, SHARES:]

    def recall(self, memory: Memory, vertices: hd.Ints, pairs: hd.Ints) -> Reals:
        """Take over the shares and rates. Returns the load that they put on each vertex."""
        layout, rates = self.layout, memory.rates[vertices] * (vertices >= 0)
        self.carriers.rate[:] = rates
        ends = layout.ends.reshape(-1, 2)
        least = rates[ends] * layout.costs[ends[:, ::-1]]
        self.shares[:] = np.maximum(least, memory.shares[pairs] * (pairs >= 0)[:, None])
        extra = np.bincount(layout.ends, (self.shares - least).ravel(), len(rates))
        return np.asarray(extra + rates * layout.partners.room)

    def share(self, passes: int = 1) -> None:
        for _ in range(passes * bool(len(self._sharing.weights))):
            self._turn += 1
            pour(self._sharing, self.table, self._turn)

    def step(self) -> None:
        self.share()
        carry(self.layout.partners, self.carriers, self.table)

    def totals(self) -> Reals:
        """The weight of each pair. No set covers more than that of its pairs, up to rounding."""
        totals = self.layout.fixed.copy()
        if len(self._sharing.weights):
            add_shares(self._sharing, totals)
        return totals

    def loads(self, shares: Reals) -> Reals:
        """No set within the budget holds more of `shares` than its loads, up to rounding."""
        return self.layout.own + best_partners(self.layout.partners, shares.ravel())


def _rarest(graph: Graph) -> Graph:
    sizes = np.diff(graph.edge_ptr)
    for most in _KEPT:
        kept = np.minimum(sizes, most)
        if (kept * (kept - 1)).sum() <= 2 * MOST_PAIRS:
            break
    if sizes.max() <= most:
        return graph
    ptr = _pointers(kept)
    return graph._replace(edge_ptr=ptr, members=rarest_members(graph, degrees(graph), ptr))


def _pointers(sizes: Index) -> Index:
    ptr = np.zeros(len(sizes) + 1, np.uint32)
    np.cumsum(sizes, out=ptr[1:])
    return ptr

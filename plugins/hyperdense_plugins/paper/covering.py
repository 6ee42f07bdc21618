"""Growing a set of vertices until it covers p: the steps that the MpU algorithms share."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import NOTHING, edge_sums, marked, top

Finder = Callable[[hd.MpU], Iterable[hd.Ints]]
"""From what is left of a problem to candidate sets of vertices."""


def left_after(problem: hd.MpU, chosen: hd.Ints) -> hd.MpU | None:
    """The problem without the hyperedges that `chosen` covers, or None if they are enough.

    As in the paper, only hyperedges go: the chosen vertices stay, and keep their costs.
    """
    h = problem.hypergraph
    covered = h.covered(chosen)
    if (need := problem.p - int(h.weights[covered].sum())) <= 0:
        return None
    return hd.MpU(h.select_edges(np.flatnonzero(~marked(covered, h.n_edges))), need)


def extended(left: hd.MpU, chosen: hd.Ints, piece: hd.Ints) -> hd.Ints:
    """`chosen` plus the hyperedges that `piece` completes, or as many of them as are needed.

    The paper takes an arbitrary part of a piece that is too large. This takes the hyperedges
    among the piece's vertices of highest degree.
    """
    h = left.hypergraph
    h = h.select_edges(h.covered(np.union1d(chosen, piece)))
    if h.total_weight <= left.p:
        return np.union1d(chosen, h.union(np.arange(h.n_edges)))
    order = top(h.degrees, h.n_vertices, besides=chosen)
    within = _shortest(hd.MpU(h, left.p), len(order), lambda i: np.union1d(chosen, order[:i]))
    return np.union1d(chosen, h.union(h.covered(within)))


def with_cheapest_edges(left: hd.MpU, chosen: hd.Ints) -> hd.Ints:
    """`chosen` plus the cheapest hyperedges, until p is covered."""
    h = left.hypergraph
    order = np.lexsort((-h.weights, edge_sums(h, h.costs)))
    enough = int(np.searchsorted(np.cumsum(h.weights[order]), left.p)) + 1
    return _shortest(left, enough, lambda i: np.union1d(chosen, h.union(order[:i])))


def _shortest(problem: hd.MpU, most: int, prefix: Callable[[int], hd.Ints]) -> hd.Ints:
    """The first feasible one of a chain of sets, of which `prefix(most)` is known to be."""
    return prefix(bisect_left(range(most), True, key=lambda i: not problem.violation(prefix(i))))


def cover(problem: hd.MpU, find: Finder, best: hd.Ints, context: hd.Context) -> hd.Ints:
    """The covering loop of Lemma 2.5. Returns `best`, unless the loop ends on something cheaper.

    Each round takes the candidate of most needed weight per added cost. If that is always at
    least (what is needed) / B, the total cost is at most B (1 + ln p).
    """
    h, chosen = problem.hypergraph, NOTHING
    left: hd.MpU | None = problem
    while left and h.cost(chosen) < h.cost(best):
        if context.should_stop():
            chosen = with_cheapest_edges(left, chosen)
            break
        grown = _best_step(left, chosen, find(left))
        if len(grown) == len(chosen) and not context.should_stop():
            return best
        chosen, left = grown, left_after(left, grown)
    if h.cost(chosen) >= h.cost(best):
        return best
    context.report(chosen)
    return chosen


def _best_step(left: hd.MpU, chosen: hd.Ints, pieces: Iterable[hd.Ints]) -> hd.Ints:
    h = left.hypergraph

    def density(grown: hd.Ints) -> Fraction:
        added = h.cost(grown) - h.cost(chosen)
        return Fraction(min(h.covered_weight(grown), left.p), added or 1)

    return max((extended(left, chosen, piece) for piece in pieces), key=density, default=chosen)

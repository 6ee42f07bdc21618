"""The pair bound of `kernels.pairs`, improved step by step."""

from fractions import Fraction

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Part
from hyperdense_plugins.engine.relaxation import Relaxation, through
from hyperdense_plugins.kernels.graph import Graph, Index, degrees, incidence
from hyperdense_plugins.kernels.pairs import (
    KEPT,
    Pairs,
    Prices,
    improve,
    number_pairs,
    rarest_members,
)

MOST_EDGES = 4_000_000
"""Beyond this the pairs would take more than about a gigabyte."""
_EPSILON = 2.0**-52


class PairBound:
    """For the sets of `part` that keep the whole answer within `budget`."""

    def __init__(self, part: Part, budget: int) -> None:
        self._part, self._room = part, budget - part.taken.cost
        graph = part.graph
        self._costs = graph.costs.astype(np.float64)
        self._pairs = _even_pairs(graph)
        n = len(graph.own)
        pair_chosen = np.empty(len(self._pairs.share))
        self._prices = Prices(np.zeros(n), np.zeros(n), np.ones(n), pair_chosen, np.zeros(1))
        self.steps = 0
        self.step_work = len(self._pairs.edge_pairs) + 2 * len(pair_chosen) + 40 * n

    def advance(self, steps: int, stop: hd.Ints) -> None:
        """Take more steps. The first call takes none: it prices the even shares."""
        first, self.steps = self.steps, self.steps + steps
        graph, prices = self._part.graph, self._prices
        improve(graph, self._costs, self._pairs, prices, self._room, first, self.steps, stop)

    def relaxation(self) -> Relaxation:
        """The bound as it stands, with every load raised by more than rounding can have taken.

        A share is a sum of non-negative terms, each through fewer roundings than there are
        entries and steps together. A load loses no more than that again, in proportion.
        """
        graph, prices = self._part.graph, self._prices
        roundings = (len(graph.weights) + 4) * (self.steps + 1) + 4 * len(graph.own) + 16
        margin = 1 + 4 * roundings * _EPSILON
        loads, rate = prices.load * margin, float(prices.rate[0])
        surplus = float(np.maximum(loads - rate * self._costs, 0).sum()) * margin
        slope = Fraction(rate)
        intercept = through(self._part, Fraction(surplus), slope)
        return Relaxation(intercept, slope, loads, prices.chosen.copy())


def _even_pairs(graph: Graph) -> Pairs:
    sizes = np.minimum(np.diff(graph.edge_ptr), KEPT)
    ptr, pair_ptr = _pointers(sizes), _pointers(sizes * (sizes - 1))
    rarest = graph._replace(edge_ptr=ptr, members=rarest_members(graph, degrees(graph), ptr))
    n, entries = len(graph.own), pair_ptr[-1]
    edge_pairs, vertex_ptr = np.empty(entries, np.uint32), np.empty(n + 1, np.uint32)
    pairs = Pairs(pair_ptr, edge_pairs, vertex_ptr, np.empty(entries), np.empty(entries))
    count = number_pairs(rarest, incidence(rarest), pairs, np.full(n, -1))
    return pairs._replace(partner_cost=pairs.partner_cost[:count], share=pairs.share[:count])


def _pointers(sizes: Index) -> Index:
    ptr = np.zeros(len(sizes) + 1, np.uint32)
    np.cumsum(sizes, out=ptr[1:])
    return ptr

"""One problem with its weights rounded up and its costs rounded down, and the way back."""

from abc import ABC, abstractmethod

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Value
from hyperdense.model.problems import BudgetedDkSH, DkSH, MpU, Problem
from hyperdense.solve.grid import affordable, steps

_LARGE = 32
"""An amount is large if this many of it would make up the budget or p."""


class Relaxed(ABC):
    """`problem` has the same vertices as `true`, which is reduced. Some may now cost nothing."""

    problem: Problem
    _rounded_limit: int

    def __init__(self, true: Problem, limit: int, h: Hypergraph, weights: Exact) -> None:
        """`limit` is in numerators, and `h` with `weights` is what matters of the hypergraph."""
        self._true, self._limit, costs = true, limit, h.cost_amounts.numerators
        self._weight, self._cost = weight, cost = steps(weights, costs)
        self._total = exact_arrays.total(weights)
        self.exact = weight.exact and cost.exact
        self._h = h.replace(weights=Amounts(weight.up(weights)), costs=Amounts(cost.down(costs)))

    @abstractmethod
    def bound(self, rounded: Value) -> Value:
        """A bound on `problem` as one on the true problem."""

    @abstractmethod
    def _mended(self, vertices: Ints) -> Ints: ...

    @abstractmethod
    def _sizes(self, vertices: Ints) -> Ints:
        """How much of the limit each vertex accounts for in this answer."""

    def repaired(self, vertices: Ints) -> Ints:
        """An answer to `problem` as a true one: the same, unless it misses the budget or p."""
        return self._mended(vertices) if self._true.violation(vertices) else vertices

    def largest(self, vertices: Ints) -> int | None:
        """The one that takes most of the budget or p, if deciding it would leave much less."""
        sizes = self._sizes(vertices)
        vertex = int(vertices[np.argmax(sizes[vertices])])
        return vertex if _LARGE * int(sizes[vertex]) >= self._rounded_limit else None


class RelaxedBudget(Relaxed):
    def __init__(self, true: Problem, limit: int, kind: type[DkSH | BudgetedDkSH]) -> None:
        h = affordable(true.hypergraph, limit)
        super().__init__(true, limit, h, h.weight_amounts.numerators)
        self._rounded_limit = limit // self._cost.size
        self.problem = kind(self._h, self._rounded_limit)

    def bound(self, rounded: Value) -> Value:
        weights = self._true.hypergraph.weight_amounts
        return weights._in_units(min(int(rounded) * self._weight.size, self._total))

    def _mended(self, vertices: Ints) -> Ints:
        """Without the vertices that lose the least for their share of the excess."""
        h, costs = self._h, self._true.hypergraph.cost_amounts.numerators[vertices]
        losses = h.select_edges(h.covered(vertices)).degrees[vertices]
        dropped = _cheapest_cover(costs, losses, exact_arrays.total(costs) - self._limit)
        return np.delete(vertices, dropped)

    def _sizes(self, vertices: Ints) -> Ints:
        return self._h.costs


class RelaxedTarget(Relaxed):
    def __init__(self, true: Problem, limit: int) -> None:
        weights = true.hypergraph.weight_amounts.numerators
        capped = np.where(weights > limit, np.array(limit, weights.dtype), weights)
        super().__init__(true, limit, true.hypergraph, capped)
        self._rounded_limit = -(-limit // self._weight.size)
        self.problem = MpU(self._h, self._rounded_limit)

    def bound(self, rounded: Value) -> Value:
        return self._true.hypergraph.cost_amounts._in_units(int(rounded) * self._cost.size)

    def _mended(self, vertices: Ints) -> Ints:
        """With the hyperedges that cost the least for their share of the shortfall."""
        h = self._true.hypergraph
        weights, covered = h.weight_amounts.numerators, mask_of(h.covered(vertices), h.n_edges)
        prices = h._edge_sums(self._h.costs * ~mask_of(vertices, h.n_vertices))
        short, others = self._limit - exact_arrays.total(weights[covered]), np.flatnonzero(~covered)
        added = _cheapest_cover(weights[others], prices[others], short)
        return np.union1d(vertices, h.union(others[added]))

    def _sizes(self, vertices: Ints) -> Ints:
        return self._h.select_edges(self._h.covered(vertices)).degrees


def _cheapest_cover(amounts: Exact, prices: Ints, wanted: int) -> Ints:
    """Greedily, the places of amounts that add up to `wanted`. All of them together do."""
    shares = np.minimum(exact_arrays.quotients(amounts, wanted), 1)
    order = np.argsort(-shares / (prices + 1e-3), kind="stable")
    return order[: np.searchsorted(np.cumsum(amounts[order]) >= wanted, True) + 1]

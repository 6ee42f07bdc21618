"""One problem with its weights rounded up and its costs rounded down, and the way back."""

from abc import ABC, abstractmethod
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.answers import Prices
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Value
from hyperdense.model.problems import BudgetedDkSH, DkSH, MpU, Problem, RuledDkSH, RuledMpU
from hyperdense.model.rules.rows import Rows, row_sums
from hyperdense.solve.grid import affordable, steps

_ROW_ROOM, _DEAREST = 1 << 60, 1e150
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
    def _mended(self, vertices: Ints) -> Ints | None: ...

    @abstractmethod
    def _sizes(self, vertices: Ints) -> Ints:
        """How much of the limit each vertex accounts for in this answer."""

    def prices(self, rounded: Prices | None) -> Prices | None:
        return None

    def repaired(self, vertices: Ints) -> Ints | None:
        """An answer to `problem` as a true one, if there is a way. Most are one already."""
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


class RelaxedRows(Relaxed):
    """The amounts of a row are rounded down too. `p` is in numerators, if there is one."""

    def __init__(self, true: RuledDkSH | RuledMpU, p: int | None) -> None:
        h, rows = true.hypergraph, true.rows
        super().__init__(true, p or 0, h, h.weight_amounts.numerators)
        self._rows, amounts = rows, rows.amounts.astype(object)
        sizes = np.maximum(row_sums(rows, np.abs(amounts)), np.abs(rows.limits))
        self._steps = sizes // _ROW_ROOM + 1
        amounts //= np.repeat(self._steps, np.diff(rows.ptr))
        limits = rows.limits // self._steps
        rows = Rows(rows.ptr, rows.vertices, amounts.astype(np.int64), limits.astype(np.int64))
        self.exact &= bool((self._steps == 1).all())
        target: Any = {} if p is None else {"p": -(-p // self._weight.size)}
        self.problem = replace(true, hypergraph=self._h, rows=rows, **target)

    def bound(self, rounded: Value) -> Value:
        h = self._true.hypergraph
        if self._true.maximise:
            return h.weight_amounts._in_units(min(int(rounded) * self._weight.size, self._total))
        return h.cost_amounts._in_units(int(rounded) * self._cost.size)

    def prices(self, rounded: Prices | None) -> Prices | None:
        if rounded is None:
            return None
        units = [float(min(Fraction(self.bound(1)) / x, _DEAREST)) for x in self._steps.tolist()]
        return np.asarray(np.clip(rounded, -_DEAREST, _DEAREST) * units)

    def _mended(self, vertices: Ints) -> None:
        return None

    def _sizes(self, vertices: Ints) -> Ints:
        return self._h.degrees[: self._true._choosable]

    def largest(self, vertices: Ints) -> int | None:
        """One that the first broken row has, or else the one that most weight depends on."""
        rows = self._rows
        for row in rows.broken(self._true._on(vertices)).tolist():
            own = slice(rows.ptr[row], rows.ptr[row + 1])
            return int(rows.vertices[own][np.argmax(np.abs(rows.amounts[own]))])
        return int(np.argmax(self._sizes(vertices)))


def _cheapest_cover(amounts: Exact, prices: Ints, wanted: int) -> Ints:
    """Greedily, the places of amounts that add up to `wanted`. All of them together do."""
    shares = np.minimum(exact_arrays.quotients(amounts, wanted), 1)
    order = np.argsort(-shares / (prices + 1e-3), kind="stable")
    return order[: np.searchsorted(np.cumsum(amounts[order]) >= wanted, True) + 1]

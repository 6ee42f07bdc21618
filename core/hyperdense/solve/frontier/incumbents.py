"""The best set and the best bound for each budget, checked as a solver hands them over."""

from typing import Any

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.errors import PluginError
from hyperdense.model.sweep import Bounds, Sweep
from hyperdense.solve.frontier.prefixes import Prefixes, Stretch, prefix_weights
from hyperdense.solve.reduction import Reduction


class Incumbents:
    """Numbers are numerators of the reduced problem; the sets kept are those of the original.

    It starts from the most popular vertices, so there is always an answer. Each order's curve
    rises, and so does the best of them.
    """

    def __init__(self, sweep: Sweep, reduction: Reduction, solver: str, by_budget: bool) -> None:
        self._h, self._extensible = sweep.hypergraph, sweep.extensible
        self._reduction, self._solver, self._by_budget = reduction, solver, by_budget
        self.budgets = sweep.budgets
        weights, self._costs = self._h.weight_amounts.numerators, self._h.cost_amounts.numerators
        self._total = exact_arrays.total(weights)
        self.weights = np.full(len(self.budgets), -1, weights.dtype)
        self.bounds = np.full(len(self.budgets), self._total, weights.dtype)
        self.bounds[self.budgets == 0] = 0
        self.rounding_only = False
        """Whether the search is complete, and what is still open is due to rounding."""
        self._owners, self._lengths = np.zeros((2, len(self.budgets)), np.int64)
        self._stretches: dict[int, Stretch] = {}
        self.popular = exact_arrays.by_falling_ratio(self._h._vertex_sums(weights), self._costs)
        self.nested: Ints = self.popular
        """The one order whose prefixes do best, each row counting in proportion."""
        self._nested_merit = -1.0
        self._add_order(self.popular)

    @property
    def sets(self) -> Prefixes:
        return Prefixes(self._stretches, self._owners, self._lengths)

    @property
    def is_open(self) -> bool:
        return bool(np.any(self.weights != self.bounds))

    def offer(self, found: object) -> Ints | None:
        """Take in what a solver yielded. Returns it if it is an order, with the rest appended."""
        if isinstance(found, Bounds):
            return self.enter(Bounds(*map(self._integers, found)))
        return self.enter(self._integers(found))

    def enter(self, found: Ints | Bounds) -> Ints | None:
        order = None
        if isinstance(found, Bounds):
            self._add_bounds(np.asarray(found.budgets), np.asarray(found.weights))
        else:
            self._add_order(order := self._completed(found))
        if len(wrong := np.flatnonzero(self.weights > self.bounds)):
            row = wrong[0]
            raise self._fault(
                f"claimed the bound {self.bounds[row]} for the budget {self.budgets[row]}, "
                f"but found an answer of {self.weights[row]}"
            )
        return order

    def _add_order(self, order: Ints) -> None:
        curve = prefix_weights(self._h, order)
        lengths = np.searchsorted(np.cumsum(self._costs[order]), self.budgets, "right")
        weights = curve[lengths]
        sizes = exact_arrays.quotients(weights, 1 + (self._total >> 62))
        if (merit := float(np.log1p(sizes).sum())) > self._nested_merit:
            self.nested, self._nested_merit = order, merit
        if not len(better := np.flatnonzero(weights > self.weights)):
            return
        if self._by_budget:
            # Unlike a k, a budget need not be used up on vertices that complete nothing.
            lengths = np.searchsorted(curve, weights)
        lifted = self._reduction.lift_order(order)
        lengths = lengths[better] + len(lifted) - len(order)
        owner, n = int(self._owners.max()) + 1, self._reduction.original.hypergraph.n_vertices
        self._stretches[owner] = Stretch.of(lifted, int(lengths[0]), int(lengths[-1]), n)
        self.weights[better] = weights[better]
        self._owners[better], self._lengths[better] = owner, lengths
        used = np.flatnonzero(np.bincount(self._owners)).tolist()
        self._stretches = {owner: self._stretches[owner] for owner in used}

    def _add_bounds(self, budgets: Ints, weights: Ints) -> None:
        if len(budgets) != len(weights):
            raise self._fault(f"gave {len(weights)} bounds for {len(budgets)} budgets")
        if self._extensible:
            self._add_rows(budgets[(budgets > 0) & (budgets < self.budgets[-1])])
        # A bound holds for every smaller budget too.
        rows = np.searchsorted(self.budgets, budgets, "right") - 1
        np.minimum.at(self.bounds, rows[rows >= 0], weights[rows >= 0].astype(self.bounds.dtype))
        self.bounds = np.minimum.accumulate(self.bounds[::-1])[::-1].copy()

    def _add_rows(self, budgets: Ints) -> None:
        """A new row starts with the set of the row before it and the bound of the row after."""
        old = self.budgets
        if len(merged := np.union1d(old, budgets.astype(old.dtype))) == len(old):
            return
        before = np.searchsorted(old, merged, "right") - 1
        self.budgets, self.bounds = merged, self.bounds[np.searchsorted(old, merged)]
        self.weights = np.where(before < 0, -1, self.weights[before])
        self._owners, self._lengths = self._owners[before], self._lengths[before]
        self._nested_merit = -1.0
        self._add_order(self.nested)

    def _completed(self, order: Ints) -> Ints:
        n = self._h.n_vertices
        if len(order) and not 0 <= order.min() <= order.max() < n:
            raise self._fault(f"chose a vertex id outside 0 to {n - 1}")
        rest = self.popular[~mask_of(order, n)[self.popular]]
        if len(order) + len(rest) != n:
            raise self._fault("chose a vertex twice")
        return np.concatenate((order, rest))

    def _integers(self, values: Any) -> Ints:
        array = np.asarray(values if isinstance(values, np.ndarray | list | tuple | range) else 0)
        if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
            raise self._fault(f"gave {values!r:.60}, not a list of whole numbers")
        return array.astype(np.int64)

    def _fault(self, what: str) -> PluginError:
        return PluginError(f"The solver {self._solver!r} {what}.")


def gaps(weights: Ints, bounds: Ints) -> np.ndarray:
    return exact_arrays.quotients(bounds - weights, np.maximum(bounds, 1))

"""The linear relaxation of a residue: its bound, its prices, and which vertices it settles."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.relaxation import EPSILON
from hyperdense_plugins.kernels.duals import Duals, ascend, surpluses
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, Reals, States, degrees, total_weight
from hyperdense_plugins.ruled.residues import Residue

_PASSES = (4, 4, 6, 6, 10, 10, 20, 20, 20, 40, 40, 40)


class Lead(NamedTuple):
    """Where a relaxation stands, for the search and for the relaxations of smaller residues."""

    ids: hd.Ints
    chosen: Reals
    prices: Reals
    surplus: Reals
    typical: float
    """About the weight that a vertex near the margin is worth."""

    @property
    def is_vague(self) -> bool:
        """Whether much of what it takes is in small parts, so that rounding would lose it."""
        return bool(self.chosen[self.chosen < 0.5].sum() > 0.1 * self.chosen.sum())

    def on(self, residue: Residue, values: NDArray[Any]) -> NDArray[Any]:
        """From a value for each of its own vertices, those of a smaller residue."""
        return values[self.ids.searchsorted(residue.rest.graph.ids)]


class Linear:
    """No choice of it covers more than `intercept + slope * cost`, with what is taken counted in.

    The sums are in floats, so the intercept is raised by more than their error can be.
    """

    def __init__(self, residue: Residue, goal: Goal, lead: Lead | None) -> None:
        self.residue, graph = residue, residue.rest.graph
        typical = (
            total_weight(graph) / max(len(graph.weights) + int(np.count_nonzero(graph.own)), 1) or 1
        )
        self._typical = typical
        softness = 1.5 / (typical * (1 + degrees(graph) / typical) ** 0.25)
        # A vertex that many rows call for, as gates do, would otherwise hold their prices back.
        calls = np.bincount(residue.limits.vertices[residue.limits.amounts < 0], None, residue.n)
        softness /= np.sqrt(np.maximum(calls, 1))
        chosen, prices = np.zeros(residue.n), np.zeros(len(residue.limits.room))
        if lead:
            chosen, prices = lead.on(residue, lead.chosen), lead.prices.copy()
        self._duals = Duals(np.zeros(len(graph.members)), prices, chosen, softness)
        self._budget = goal.budget
        self.ceiling = goal.ceiling(
            Fraction(residue.rest.taken.weight + total_weight(graph)), Fraction(0)
        )
        self._measure(goal)

    @property
    def lead(self) -> Lead:
        _, prices, chosen, _ = self._duals
        ids = self.residue.rest.graph.ids
        return Lead(ids, chosen.copy(), prices.copy(), self._surplus, self._typical)

    def improve(self, passes: int, goal: Goal, stop: hd.Ints) -> int:
        """Returns the work done."""
        limits = self.residue.within(min(self._budget, goal.budget))
        ascend(self.residue.rest.graph, limits, self._duals, self._surplus, passes, stop)
        self._measure(goal)
        if goal.minimise:
            # Newton's step to the least cost, but not so far at once that the rows could not hold.
            least = self.residue.rest.taken.cost
            halfway = (min(self._budget, goal.budget) + least) // 2
            self._budget = max(-self.ceiling, halfway)
        return (4 * passes + 2) * self.residue.size

    def _measure(self, goal: Goal) -> None:
        residue, prices = self.residue, self._duals.prices
        limits = residue.within(0)
        self._surplus, unshared, size = surpluses(residue.rest.graph, limits, self._duals)
        self._error = (residue.size + 100) * EPSILON * (size + residue.rest.taken.weight)
        gained = float(np.maximum(self._surplus, 0).sum() + (prices * limits.room).sum())
        self.intercept = residue.rest.taken.weight + gained + unshared + self._error
        self.slope = float(prices[0])
        if math.isfinite(self.intercept + self.slope):
            line = Fraction(self.intercept), Fraction(self.slope)
            self.ceiling = min(self.ceiling, goal.ceiling(*line))

    def steps(
        self, goal: Callable[[], Goal], stop: hd.Ints, patience: float, stride: int = 1
    ) -> Iterator[int]:
        """Improve it, and yield the work, until a step closes less than this share of the gap."""
        for passes in _PASSES:
            before, budget = self._reach(goal()), self._budget
            yield self.improve(stride * passes, goal(), stop)
            after, score = self._reach(goal()), goal().score
            is_slow = abs(before - after) < patience * min(after - score, abs(after) + 1)
            if self.ceiling <= score or (is_slow and self._budget >= 0.99 * budget):
                return

    def _reach(self, goal: Goal) -> float:
        """The ceiling of the present line, before it is rounded."""
        if not goal.minimise:
            return self.intercept
        return min((self.intercept - goal.need) / self.slope, 0) if self.slope else 0

    def slack(self, goal: Goal) -> float:
        """The weight that a choice can give away and still meet the goal."""
        return self.intercept + self.slope * goal.budget - goal.need

    def states(self, goal: Goal) -> States:
        """IN or OUT where all choices that meet the goal agree."""
        margin = self._error + 8 * EPSILON * (self.slope * goal.budget + goal.need)
        settled = np.abs(self._surplus) > self.slack(goal) + margin
        return np.where(settled, np.where(self._surplus > 0, IN, OUT), FREE).astype(np.int8)

"""Finding a plan: round, reduce, follow a solver of orders under the clock, and lift."""

from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.errors import PluginError
from hyperdense.model.ordering import Ordering
from hyperdense.model.text import percent
from hyperdense.solve import clock, grid
from hyperdense.solve.context import Run
from hyperdense.solve.dense.yields import checked_ids
from hyperdense.solve.plan.course import Course, Timeline
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import follow, stream, winding_down

_PASSES = 5
"""Tidying an order takes about as long as scoring it so many times."""


class Planned(NamedTuple):
    timeline: Timeline
    bound: int
    """A numerator of the weights times one of the costs."""
    interrupted: bool = False


def find_plan(course: Course, settings: Settings) -> Planned:
    """Numbers that are too long are rounded down, so that a solver's bound holds for the true."""
    started, h = clock.now(), course.problem.hypergraph
    weights, costs = h.weight_amounts.numerators, h.cost_amounts.numerators.copy()
    costs[np.flatnonzero(~course.allowed)] = 0
    weight, cost = grid.steps(weights, costs)
    h = h.replace(weights=Amounts(weight.down(weights)), costs=Amounts(cost.down(costs)))
    reduction = Reduction(Ordering(h, course.problem.gates), course.owned, course.posed.exclude)
    order: Ints = np.zeros(0, np.int64)
    bound, interrupted = 0, False
    if isinstance(problem := reduction.problem, Ordering):
        before, best = clock.now(), BestOrder(problem, settings.solver)
        run = Run(settings, winding_down(settings, started, _PASSES * (clock.now() - before)))

        def take(found: Any) -> None:
            best.offer(found)
            if best.gap <= settings.gap_share:
                run.stop()

        def remark() -> str:
            return f", gap {percent(best.gap)}"

        ending = follow(run, lambda: stream(run, problem), take, started, remark)
        order, bound, interrupted = best.order, best.bound, ending == "interrupted"
    timeline = course.tidied(reduction.lift_order(order))
    return Planned(timeline, bound * weight.size * cost.size, interrupted)


class BestOrder:
    """It starts from the most popular vertices, so there is always an order."""

    def __init__(self, problem: Ordering, solver: str) -> None:
        h, n = problem.hypergraph, problem.gates.first
        self._problem, self._solver, self.bound = problem, solver, 0
        self.order: Ints = np.argsort(-h.degrees[:n] / h.costs[:n], kind="stable")
        self._waiting = problem.objective(self.order)

    @property
    def gap(self) -> float:
        return (self._waiting - self.bound) / self._waiting

    def offer(self, found: Any) -> None:
        if isinstance(found, Integral):
            self.bound = max(self.bound, int(found))
        else:
            given = checked_ids(found, len(self.order), "vertices", self._solver)
            rest = self.order[~mask_of(given, len(self.order))[self.order]]
            order = np.append(np.asarray(found, np.int64), rest)
            if (waiting := self._problem.objective(order)) < self._waiting:
                self.order, self._waiting = order, waiting
        if self.bound > self._waiting:
            raise PluginError(
                f"The solver {self._solver!r} claimed the bound {self.bound}, but an order waits "
                f"only {self._waiting}."
            )

"""A question about the whole input, put to a core of it, with a bound that holds for the whole.

What was peeled comes back as stand-ins: vertices that each cover a hyperedge of their own, worth
the peeling's load for their cost. By the inequality in `peeling`, every set of the whole input is
matched by one of the core with stand-ins, at no more cost and no less weight. So any solver's bound
on that holds for the whole, and an optimum that takes no stand-in is an optimum of the whole.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense.cluster.peeling import Stage
from hyperdense.model import csr
from hyperdense.model.amounts import Amounts
from hyperdense.model.answers import Solution, relative_gap
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import simplest
from hyperdense.model.problems import Problem
from hyperdense.plugin import roles
from hyperdense.solve import clock
from hyperdense.solve.grid import fits
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated
from hyperdense.solve.watchdog import find_solution

_SECOND_RUN = 0.05
"""The least share of the time for replacing an answer's stand-ins."""
_ROUNDING = 1e-4
"""Bounds that were found on rounded numbers count as equal if they are this close."""


class Attempt(NamedTuple):
    solution: Solution
    """Real vertices of the core, and a bound for the whole input."""
    enough: bool
    """Whether the solver had no use for anything outside the core."""
    interrupted: bool


@dataclass(frozen=True)
class CoreProblem:
    problem: Problem
    stage: Stage
    include: Ints
    exclude: Ints

    def holds_its_levels(self, margin: int, settings: Settings) -> bool:
        """Whether the levels that the question reaches have `margin` times the load or more."""
        if treated(self.problem).is_ratio:
            return True  # Only solving it can tell.
        exact = Settings(solver=roles.PROVER, time_limit=math.inf, registry=settings.registry)
        bounds = []
        for problem in self.problem, self._with_stand_ins(margin * self.stage.load, generous=False):
            solution, interrupted = self._solve(problem, exact)
            if interrupted:
                raise KeyboardInterrupt
            assert solution.bound is not None
            bounds.append(solution.bound * problem.measure)
        return relative_gap(*bounds) <= (0 if fits(problem.hypergraph) else _ROUNDING)

    def solve(self, settings: Settings) -> Attempt | None:
        """None if the densest set is proven to be no denser than what was peeled."""
        if treated(self.problem).is_ratio:
            return self._densest(settings)
        deadline = clock.now() + settings.time_limit
        widened = self._with_stand_ins(self.stage.load)
        relaxed, interrupted = self._solve(widened, settings)
        unit = widened.measure / self.problem.measure
        bound = None if relaxed.bound is None else simplest(relaxed.bound * unit)
        if relaxed.vertices.max(initial=-1) < self.problem.hypergraph.n_vertices:
            objective, only = simplest(relaxed.objective * unit), relaxed.rounding_only
            found = Solution(relaxed.vertices, objective, bound, rounding_only=only)
            return Attempt(found, True, interrupted)
        least = min(_SECOND_RUN * settings.time_limit, 1)
        left = least if interrupted else max(deadline - clock.now(), least)
        real, again = self._solve(self.problem, replace(settings, time_limit=left))
        solution = Solution(real.vertices, real.objective, bound)
        return Attempt(solution, solution.optimal, interrupted or again)

    def _densest(self, settings: Settings) -> Attempt | None:
        """A set that is denser than the load only gains by losing its peeled vertices."""
        found, interrupted = self._solve(self.problem, settings)
        if found.objective > self.stage.load:
            return Attempt(found, True, interrupted)
        if found.bound is not None and found.bound <= self.stage.load and not interrupted:
            return None
        bound = None if found.bound is None else max(found.bound, self.stage.load)
        # At the load itself, a set may be densest without being the largest such.
        bound = None if bound == found.objective else bound
        return Attempt(Solution(found.vertices, found.objective, bound), False, interrupted)

    def _solve(self, problem: Problem, settings: Settings) -> tuple[Solution, bool]:
        return find_solution(problem, self.include, self.exclude, settings)

    def _with_stand_ins(self, load: Fraction, *, generous: bool = True) -> Problem:
        h, pairs = self.problem.hypergraph, self._stand_ins(load, generous)
        (costs, weights), n = np.array(pairs, object).reshape(-1, 2).T, h.n_vertices
        relaxed = Hypergraph.from_csr(
            csr.pointers(np.concatenate((h.edge_sizes, np.ones(len(costs), np.int64)))),
            np.concatenate((h.edge_vertices, np.arange(n, n + len(costs), dtype=np.int32))),
            range(n + len(costs)),
            weights=_with_units(h.weight_amounts, weights),
            costs=_with_units(h.cost_amounts, costs),
        )
        return treated(self.problem).restated(relaxed)

    def _stand_ins(self, load: Fraction, generous: bool) -> list[tuple[int, int]]:
        """Costs and weights, some of which match whatever an answer could get from peeled vertices.

        A proof needs them rounded generously. To compare densities, they are rounded the other way.
        """
        problem, step = self.problem, self.stage.cost_step
        most = treated(problem).dearest
        steps = int(min(most, self.stage.peeled_cost) // step) if load else 0
        # Equal costs suit the solvers best, and doubling amounts are few.
        if self.stage.even and steps <= problem.hypergraph.n_vertices:
            return [(step, int(load * step))] * steps
        # The coarser of the two units doubles, so that rounding the other changes little.
        up, down = (math.ceil, math.floor) if generous else (math.floor, math.ceil)
        if load * step >= 1:
            return [(step * n, up(load * step * n)) for n in _doubling(steps)]
        return [(down(n / load), n) for n in _doubling(int(load * step * steps))]


def _with_units(amounts: Amounts, units: Exact) -> Amounts:
    """Followed by more, which are whole numbers of its units."""
    unit = 1 / Fraction(amounts.scale)
    return Amounts.joined([amounts, Amounts.exactly(units * unit.numerator, unit.denominator)])


def _doubling(most: int) -> list[int]:
    """Powers of two, some of which add up to any number from 0 to `most`."""
    return [1 << power for power in range(most.bit_length())]


def can_hold(stage: Stage, problem: Problem) -> bool:
    """Whether the core has any answer at all."""
    treatment = treated(problem)
    is_short = treatment.shortfall(stage.size.vertices, stage.weight)
    return not is_short and (treatment.counts or stage.weight > 0)

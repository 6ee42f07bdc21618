"""A k, a budget, a p or rows, on rounded numbers.

Weights are rounded up and costs down, so every true answer is one of the rounded problem, and
scores no worse there. The solver's bound therefore holds for the true numbers. Its answers may
miss the budget or p by a rounding, and are then repaired.

A large amount can hide the small ones beside it. So first goes whatever is too large to matter.
If the rounded optimum is still no true answer, its largest vertex is tried both in and out, which
leaves less to be rounded each time.
"""

import heapq
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from hyperdense.model.answers import Prices, Solution, relative_gap
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import ConflictError, InputError, UnansweredError
from hyperdense.model.numbers import Value
from hyperdense.model.problems import Problem
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.rounding.caller import Caller
from hyperdense.solve.treatments import treated

_MOST_BRANCHES = 100
_CLOSE_ENOUGH = 1e-7
_SIFTINGS = 4
_FEW = 10
"""Under rows, so few vertices are branched on until nothing is left to rounding."""
_NONE = np.zeros(0, np.intp)


class _Branch(NamedTuple):
    include: Ints
    exclude: Ints
    bound: Value | None


class Sizing:
    def __init__(self, problem: Problem, caller: Caller) -> None:
        self._problem, self._caller = problem, caller
        self._loosest: Any = max if problem.maximise else min
        self._closed: list[Value | None] = []
        self._open: list[tuple[Value, int, _Branch]] = []
        self._serial = count()
        self._complete = True
        self._to_the_end = treated(problem).has_rows and problem._choosable <= _FEW

    def solve(self) -> Solution:
        caller = self._caller
        claims, exact = self._visit(_Branch(_NONE, _NONE, None))
        for visited in count():
            if visited >= _MOST_BRANCHES and caller.incumbent.best and not self._to_the_end:
                break
            if not self._open or not self._is_worth_trying(self._open[0][2].bound):
                break
            if caller.should_stop():
                self._complete = False
                break
            self._visit(heapq.heappop(self._open)[2])
        if caller.incumbent.best is None:
            if self._closed or self._open:
                raise UnansweredError
            raise ConflictError("No choice meets all the rows.")
        return caller.outcome(claims, exact=exact, complete=self._complete)

    def _is_worth_trying(self, bound: Value | None) -> bool:
        if self._caller.incumbent.best is None:
            return True
        best = self._caller.best.objective
        if bound is None or not self._problem.better(bound, best):
            return False
        return self._to_the_end or relative_gap(best, bound) > _CLOSE_ENOUGH

    def _visit(self, branch: _Branch) -> tuple[Solution | None, bool]:
        """Close or split it. Returns the solver's answer if true, and whether it was exact."""
        try:
            reduction, branch = _sifted(self._problem, branch)
        except InputError:  # No answer agrees with these decisions.
            self._report(None, None)
            return None, False
        if reduction.problem is None:
            settled = reduction.settled()
            self._closed.append(settled.objective)
            self._report(settled.vertices, None)
            return None, False
        relaxed = treated(reduction.problem).relaxed()
        start = None if self._caller.start is None else reduction.lower(self._caller.start)

        def take(found: Solution) -> Value | None:
            bound = branch.bound
            if found.bound is not None:
                own = reduction.lift_value(relaxed.bound(found.bound))
                bound = own if bound is None or self._problem.better(bound, own) else bound
            true = relaxed.repaired(found.vertices)
            prices = relaxed.prices(found.prices)
            self._report(None if true is None else reduction.lift(true), [bound], prices)
            return bound

        try:
            found = self._caller.solve(relaxed.problem, take, start)
        except ConflictError:
            self._report(None, None)
            return None, False
        except UnansweredError:
            self._closed.append(branch.bound)
            self._complete = False
            return None, False
        bound, is_true = take(found), not reduction.problem.violation(found.vertices)
        self._complete &= found.optimal
        is_open = found.optimal and (self._to_the_end or not is_true)
        pivot = relaxed.largest(found.vertices) if is_open else None
        if pivot is None or bound is None:
            self._closed.append(bound)
        else:
            self._split(branch._replace(bound=bound), reduction.original_ids(np.array([pivot])))
        return found if is_true else None, relaxed.exact

    def _split(self, branch: _Branch, vertex: Ints) -> None:
        assert branch.bound is not None
        key = -branch.bound if self._problem.maximise else branch.bound
        for child in (
            branch._replace(exclude=np.append(branch.exclude, vertex)),
            branch._replace(include=np.append(branch.include, vertex)),
        ):
            heapq.heappush(self._open, (key, -next(self._serial), child))

    def _report(
        self,
        vertices: Ints | None,
        working: list[Value | None] | None,
        prices: Prices | None = None,
    ) -> None:
        """Every answer lies in a closed branch, an open one, or the one at hand."""
        bounds = [*self._closed, *(branch.bound for *_, branch in self._open), *(working or ())]
        bound = None if None in bounds else self._loosest(bounds, default=None)
        self._caller.report(vertices, bound, prices)


def _sifted(problem: Problem, branch: _Branch) -> tuple[Reduction, _Branch]:
    """What is left of the branch, once the vertices that large amounts settle are decided too."""
    reduction = Reduction(problem, branch.include, branch.exclude)
    for _ in range(_SIFTINGS):
        if reduction.problem is None:
            break
        inside, outside = map(reduction.original_ids, treated(reduction.problem).forced())
        if not len(inside) and not len(outside):
            break
        include, exclude = np.append(branch.include, inside), np.append(branch.exclude, outside)
        branch = branch._replace(include=include, exclude=exclude)
        reduction = Reduction(problem, include, exclude)
    return reduction, branch

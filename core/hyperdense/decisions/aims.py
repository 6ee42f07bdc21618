"""What a question may ask besides: to hold on new data, or to start from today's choice."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from hyperdense.decisions.changes import Current, changes
from hyperdense.decisions.frontier.axis import Axis
from hyperdense.decisions.frontier.result import Frontier
from hyperdense.decisions.frontier.trace import trace
from hyperdense.decisions.result import Result, solve
from hyperdense.decisions.revision.search import revise
from hyperdense.decisions.smoothing.answers import smooth_answer
from hyperdense.decisions.smoothing.bonus import candidates
from hyperdense.decisions.smoothing.curves import smooth_frontier
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.errors import InputError, Interrupted
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import Amount, whole
from hyperdense.model.parameters import pose_dksh
from hyperdense.model.problems import Posed, Problem
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution


@dataclass(frozen=True)
class Aims:
    smooth: Amount | None = None
    current: Iterable[Label] | None = None
    max_changes: int | None = None

    def __post_init__(self) -> None:
        if self.smooth is not None:
            candidates(self.smooth)
        if self.max_changes is None:
            return
        whole(self.max_changes, "The most changes (--max-changes)", least=0)
        if self.current is None:
            raise InputError("--max-changes counts from today's choice. Give that with --current.")
        if self.smooth is not None:
            raise InputError(
                "--smooth cannot be used with --max-changes: today's choice may have been made on "
                "the data that is held out, which would flatter the estimates. Leave one out."
            )

    @property
    def flag(self) -> str | None:
        """One that is set, and so needs the whole input."""
        if self.smooth is not None:
            return "--smooth"
        return None if self.current is None else "--current"

    def pose_dksh(self, h: Hypergraph, k: int | None, budget: Amount | None) -> Posed:
        """With neither a k nor a budget, the answer may take as much as today's choice does."""
        if self.current is None or k is not None or budget is not None:
            return pose_dksh(h, k, budget)
        (ids, unknown), costs = Current.of(h, self.current), h.cost_amounts
        if not len(ids):
            raise InputError(
                "There are no current vertices to take a size from. Give -k or --budget."
            )
        if not costs.all_one:
            return pose_dksh(h, None, Fraction(costs.total(ids), costs.scale))
        freed = len(unknown) if self.max_changes is None else min(len(unknown), self.max_changes)
        return pose_dksh(h, min(len(ids) + freed, h.n_vertices), None)

    def answer(self, posed: Posed, settings: Settings) -> Result:
        if self.current is None:
            return self._solved(posed, None, settings)
        current = Current.of(posed[0].hypergraph, self.current)
        try:
            result = self._solved(posed, current.ids, settings)
        except Interrupted as stop:
            raise Interrupted(replace(stop.result, changes=changes(stop.result, current))) from None
        return replace(result, changes=changes(result, current))

    def frontier(self, axis: Axis, h: Hypergraph, settings: Settings) -> Frontier:
        if self.smooth is None:
            return trace(h, axis, settings)
        return smooth_frontier(h, axis, self.smooth, settings)

    def _solved(self, posed: Posed, current: Ints | None, settings: Settings) -> Result:
        problem, parameters = posed
        if self.smooth is not None:
            return smooth_answer(posed, self.smooth, settings)
        if current is None:
            return solve(problem, parameters, settings)
        if (most := self.max_changes) is None:
            return solve(problem, parameters, settings, partial(_no_worse_than, current))
        labels = tuple(problem.hypergraph.vertex_labels.take(current))
        limited = parameters | {"current": labels, "max_changes": most}
        return solve(problem, limited, settings, partial(revise, current, most))


def _no_worse_than(
    current: Ints, problem: Problem, include: Ids, exclude: Ids, settings: Settings
) -> tuple[Solution, bool]:
    """As `find_solution`. Changes that gain nothing are not worth making."""
    found, interrupted = find_solution(problem, include, exclude, settings)
    is_decided = set(include) <= set(current) and set(exclude).isdisjoint(current)
    if is_decided and not problem.violation(current):
        objective = problem.objective(current)
        if not problem.better(found.objective, objective):
            found = replace(found, vertices=current, objective=objective)
    return found, interrupted

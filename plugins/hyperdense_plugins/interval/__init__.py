"""The exact solver for hyperedges that are runs in some order of the vertices."""

from dataclasses import dataclass, field

import hyperdense as hd
from hyperdense_plugins.interval.line import Line
from hyperdense_plugins.interval.order import runs_of

Limited = hd.DkSH | hd.BudgetedDkSH | hd.MpU


@dataclass(frozen=True)
class IntervalSolverOptions:
    max_steps: int | None = field(
        default=None,
        metadata={"help": "End the dynamic program after this many steps, with a bound."},
    )


class Interval:
    """A sweep along the line that keeps every (cost, weight) pair that could still be optimal.

    The paper's table is indexed by hyperedge count and costs O(m³). The sweep takes any weights
    and costs, and a Lagrangian bound discards nearly all of its states.

    >>> hd.mpu([[5, 6, 7], [5, 6], [8], [1, 2, 3, 4, 5]], p=3, solver="interval").vertices
    (5, 6, 7, 8)
    """

    name = "interval"
    summary = "Exact, where the hyperedges are runs in some order of the vertices."
    guarantee = "exact"
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU, hd.MinExp)
    options = IntervalSolverOptions

    def decline(self, problem: hd.Problem) -> str | None:
        if runs_of(problem.hypergraph) is None:
            return "no order of the vertices makes every hyperedge a run"
        return None

    def solve(self, problem: Limited | hd.MinExp, context: hd.Context) -> hd.Answer:
        with hd.off_clock():
            from hyperdense_plugins.interval import search
        if isinstance(problem, hd.MinExp):
            return search.densest(Line.of(problem), context)
        return search.CellSearch(problem, Line.of(problem), context).run()


def worst_case_steps(problem: Limited) -> int:
    """A limit on the steps of one sweep if nothing were pruned, at about 10⁸ steps a second.

    Pruning usually leaves a tiny share of them. The option `max_steps` caps the real number.
    """
    line = Line.of(problem)
    cost = line.cost_before[-1] if isinstance(problem, hd.MpU) else line.most_cost
    weight = problem.p if isinstance(problem, hd.MpU) else line.weights.sum()
    return int(min(cost, weight) + 1) * int(line.size + (line.last - line.first + 1).sum())


@hd.hookimpl
def hyperdense_solvers() -> list[hd.Solver]:
    return [Interval()]

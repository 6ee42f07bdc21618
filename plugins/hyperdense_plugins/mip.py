"""`mip`: the plain integer program, on HiGHS."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins import highs

_Problem = hd.DkSH | hd.BudgetedDkSH | hd.MpU

# HiGHS takes a value within 1e-6 of a whole number as whole, and compares sums to 1e-9 of their
# size. Within these limits, neither can hide a whole unit.
_LARGEST_AMOUNT = 100_000
_LARGEST_TOTAL = 100_000_000


@dataclass(frozen=True)
class MipOptions:
    nodes: int | None = field(
        default=None, metadata={"help": "Stop after this many branch-and-bound nodes."}
    )

    def __post_init__(self) -> None:
        if self.nodes is not None and not 0 < self.nodes < 1 << 31:
            raise ValueError(f"nodes must be from 1 to {(1 << 31) - 1:,}, not {self.nodes}.")


class Mip:
    """Binary x_v and y_e with y_e ≤ x_v for v in e, and one row for k, the budget or p.

    Every answer is scored again in integers. HiGHS's bound is passed on only while the weights
    and costs are small enough for its tolerances to tell one unit from none.
    """

    name = "mip"
    summary = "The plain integer program, on HiGHS."
    guarantee = "exact, given time"
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU)
    options = MipOptions

    def solve(self, problem: _Problem, context: hd.Context) -> hd.Answer:
        h = problem.hypergraph
        best = _first_answer(problem, context)
        context.report(best)
        context.progress("integer program")
        model, unit, trusted = _formulate(problem)

        def take(update: highs.Update) -> None:
            nonlocal best
            if update.values is not None:
                found = np.flatnonzero(update.values[: h.n_vertices] > 0.5)
                if _improves(problem, found, best):
                    best = found
                    context.report(best)
            if update.bound is not None and trusted:
                # Half a unit is given away, for the noise in a bound that should be whole.
                bound = math.ceil(update.bound - 0.5) * unit
                context.report(bound=-bound if problem.maximise else bound)

        start = np.zeros(h.n_vertices + h.n_edges)
        start[best] = start[h.n_vertices + h.covered(best)] = 1
        options: dict[str, int | float] = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
        if context.options.nodes:
            options["mip_max_nodes"] = context.options.nodes
        highs.run(model, context, take, start=start, options=options)
        return hd.Answer(best)


def _improves(problem: _Problem, found: hd.Ints, best: hd.Ints) -> bool:
    return not problem.violation(found) and problem.better(
        problem.objective(found), problem.objective(best)
    )


def _first_answer(problem: _Problem, context: hd.Context) -> hd.Ints:
    """The caller's start, unless it is infeasible or no better than the baseline."""
    baseline = context.solve(problem, "popular").vertices
    if context.start is None:
        return baseline
    start = np.unique(context.start)
    if isinstance(problem, hd.DkSH):
        start = problem.filled(start)
    return start if _improves(problem, start, baseline) else baseline


class _Scaled(NamedTuple):
    """Amounts as HiGHS gets them: each is `values * unit * shrink`."""

    values: highs.Floats
    unit: int
    shrink: float
    trusted: bool


def _scaled(amounts: hd.Ints) -> _Scaled:
    unit = int(np.gcd.reduce(amounts)) or 1
    whole = amounts // unit
    shrink = max(1.0, int(whole.max()) / _LARGEST_AMOUNT)
    return _Scaled(whole / shrink, unit, shrink, shrink == 1 and whole.sum() <= _LARGEST_TOTAL)


def _formulate(problem: _Problem) -> tuple[highs.Model, int, bool]:
    """The model, the size of one unit of its objective, and whether its bounds can be trusted."""
    h = problem.hypergraph
    no_vertices, no_edges = np.zeros(h.n_vertices), np.zeros(h.n_edges)
    allowed = np.ones(h.n_vertices, np.bool_)
    if isinstance(problem, hd.MpU):
        goal, row = _scaled(h.costs), _scaled(np.minimum(h.weights, problem.p))
        objective, entries = np.append(goal.values, no_edges), np.append(no_vertices, row.values)
        limits = -(-problem.p // row.unit) / row.shrink, math.inf
    else:
        budget = problem.k if isinstance(problem, hd.DkSH) else problem.budget
        allowed = h.costs <= budget
        goal, row = _scaled(h.weights), _scaled(h.costs * allowed)
        objective, entries = np.append(no_vertices, -goal.values), np.append(row.values, no_edges)
        most = budget // row.unit / row.shrink
        limits = most if isinstance(problem, hd.DkSH) else -math.inf, most
    model = highs.incidence_model(h, objective, entries, limits, integral=True)
    model.upper[: h.n_vertices] = allowed
    return model, goal.unit, goal.trusted and row.trusted

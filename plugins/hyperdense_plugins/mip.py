"""`mip`: the plain integer program, on HiGHS."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple, get_args

import numpy as np

import hyperdense as hd
from hyperdense_plugins import highs

_Ruled = hd.RuledDkSH | hd.RuledMpU
_Problem = hd.DkSH | hd.BudgetedDkSH | hd.MpU | _Ruled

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
    """Binary x_v and y_e with y_e ≤ x_v for v in e, one row for k, the budget or p, and any rules.

    Every answer is scored again in integers. HiGHS's bound, and its word that there is no answer,
    are passed on only while the amounts are small enough for its tolerances to tell one unit from
    none.
    """

    name = "mip"
    summary = "The plain integer program, on HiGHS."
    guarantee = "exact, given time"
    problems = (*get_args(_Problem), hd.GatedDkSH, hd.GatedMpU)
    options = MipOptions

    def solve(self, problem: _Problem, context: hd.Context) -> hd.Answer:
        if isinstance(problem, hd.GatedDkSH | hd.GatedMpU):
            return self._as_rows(problem, context)
        h = problem.hypergraph
        best = _first_answer(problem, context)
        context.report(best)
        context.progress("integer program")
        model, unit, trusted = _formulate(hd.Program.of(problem))

        def take(update: highs.Update) -> None:
            nonlocal best
            if update.values is not None:
                found = np.flatnonzero(update.values[: h.n_vertices] > 0.5)
                if _improves(problem, found, best):
                    best = found
                    context.report(best)
            if update.infeasible and trusted and best is None:
                raise hd.ConflictError("HiGHS proves that no choice meets all the rows.")
            if update.bound is not None and trusted:
                # Half a unit is given away, for the noise in a bound that should be whole.
                bound = math.ceil(update.bound - 0.5) * unit
                context.report(bound=-bound if problem.maximise else bound)

        start = None
        if best is not None:
            start = np.zeros(h.n_vertices + h.n_edges)
            start[best] = start[h.n_vertices + h.covered(best)] = 1
        options: dict[str, int | float] = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
        if context.options.nodes:
            options["mip_max_nodes"] = context.options.nodes
        highs.run(model, context, take, start=start, options=options)
        return hd.Answer(best)

    def _as_rows(self, problem: hd.GatedDkSH | hd.GatedMpU, context: hd.Context) -> hd.Answer:
        def take(found: hd.Solution) -> None:
            context.report(found.vertices[found.vertices < problem.gates.first], found.bound)

        start = None if context.start is None else problem.gates.on(context.start)
        rows, options = problem.as_rows(), vars(context.options)
        take(context.solve(rows, self.name, start=start, options=options, on_report=take))
        return hd.Answer(None)


def _improves(problem: _Problem, found: hd.Ints, best: hd.Ints | None) -> bool:
    if problem.violation(found):
        return False
    return best is None or problem.better(problem.objective(found), problem.objective(best))


def _first_answer(problem: _Problem, context: hd.Context) -> hd.Ints | None:
    """The caller's start, unless it is infeasible or no better than a baseline."""
    baseline = None if isinstance(problem, _Ruled) else context.solve(problem, "popular").vertices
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
    shrink = max(1.0, int(np.abs(whole).max(initial=0)) / _LARGEST_AMOUNT)
    is_small = shrink == 1 and np.abs(whole).sum() <= _LARGEST_TOTAL
    return _Scaled(whole / shrink, unit, shrink, bool(is_small))


def _formulate(program: hd.Program) -> tuple[highs.Model, int, bool]:
    """The model, the size of one unit of its objective, and whether its bounds can be trusted."""
    h, rows = program.hypergraph, program.rows
    goal = _scaled(program.coefficients.units)
    objective = -goal.values if program.maximise else goal.values
    model = highs.link_model(h, objective, integral=True)
    parts, upper = [], []
    for (start, stop), limit in zip(pairwise(rows.ptr.tolist()), rows.limits, strict=True):
        amounts = rows.amounts[start:stop]
        # An amount that passes the limit by itself need not be large, which might cost the proof.
        if amounts.min(initial=0) >= 0:
            model.upper[rows.vertices[start:stop][amounts > limit]] = 0
            amounts = amounts * (amounts <= limit)
        elif amounts.max() <= 0:
            amounts = np.maximum(amounts, min(limit, 0))
        parts.append(part := _scaled(amounts.astype(np.int64)))
        upper.append(limit // part.unit / part.shrink)
    values = np.concatenate([objective[:0], *(part.values for part in parts)])
    model = highs.with_rows(model, rows.ptr, rows.vertices, values, np.array(upper))
    return model, goal.unit, all(part.trusted for part in (goal, *parts))

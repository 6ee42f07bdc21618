"""`auto`: the default. It picks the exact method that fits, or else runs the engine."""

from fractions import Fraction
from typing import get_args

import hyperdense as hd
from hyperdense_plugins.flow import Flow

_Taken = hd.DkSH | hd.BudgetedDkSH | hd.MpU | hd.MinExp | hd.RuledDkSH | hd.RuledMpU


class Auto:
    name = "auto"
    summary = "Bound, search and prove: the best answer in the time, and how good it is."
    problems = (*get_args(_Taken), hd.GatedDkSH, hd.GatedMpU)
    guarantee = "a proven bound with every answer; optimal, given the time"

    def solve(self, problem: _Taken, context: hd.Context) -> hd.Answer:
        context.report(bound=_first_bound(problem))
        if isinstance(problem, hd.RuledDkSH | hd.RuledMpU):
            with hd.off_clock():
                from hyperdense_plugins.ruled import portfolio
            return portfolio.solve(problem, context)
        if isinstance(problem, hd.MinExp):
            # A flow would list every point of every interval.
            if not isinstance(problem.hypergraph, hd.Intervals):
                return Flow().solve(problem, context)
        elif context.declines("interval", problem):
            with hd.off_clock():
                from hyperdense_plugins.engine.portfolio import solve
            return solve(problem, context)
        exact = context.solve(problem, "interval")
        return hd.Answer(exact.vertices, exact.bound, guarantee=exact.guarantee, ratio=exact.ratio)


def _first_bound(problem: hd.Problem) -> int | Fraction:
    """Weak, but there before the first answer, however soon the run is cut off."""
    h = problem.hypergraph
    if isinstance(problem, hd.MinExp):
        return Fraction(h.total_weight, int(h.costs.min()))
    if isinstance(problem, hd.RuledMpU):
        return 0
    return h.total_weight if problem.maximise else int(h.costs.min())

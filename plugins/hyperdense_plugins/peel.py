"""`peel`: the classic greedy, kept as a baseline."""

import hyperdense as hd


class Peel:
    """Drop the vertex of least degree per cost, again and again, and keep the best set met.

    For Min-Exp, each vertex of a densest set has at least that density as degree per cost when the
    first of them is dropped, so the set held then is within a factor of the rank.
    """

    name = "peel"
    summary = "Drop the least useful vertex, again and again: a baseline."
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU, hd.MinExp)
    guarantee = "for min-exp, within the rank"

    def solve(
        self, problem: hd.DkSH | hd.BudgetedDkSH | hd.MpU | hd.MinExp, context: hd.Context
    ) -> hd.Answer:
        with hd.off_clock():
            from hyperdense_plugins.engine import densest, portfolio
        if isinstance(problem, hd.MinExp):
            return densest.densest_peeled(problem.hypergraph, context)
        return portfolio.peel(problem, context)

"""`popular`: what people do without a solver, kept as the baseline."""

from bisect import bisect_left

import numpy as np

import hyperdense as hd


class Popular:
    """Take vertices by falling weighted degree per cost. No ratio: it can cover nothing."""

    name = "popular"
    summary = "The vertices that are in the most hyperedges: a baseline."
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU)

    def solve(self, problem: hd.DkSH | hd.BudgetedDkSH | hd.MpU, context: hd.Context) -> hd.Answer:
        h = problem.hypergraph
        order = np.argsort(-(h.degrees / h.costs), kind="stable")
        if isinstance(problem, hd.DkSH):
            return hd.Answer(order[: problem.k])
        if isinstance(problem, hd.BudgetedDkSH):
            chosen, left = [], problem.budget
            for vertex, cost in zip(order.tolist(), h.costs[order].tolist(), strict=True):
                if cost <= left:
                    chosen.append(vertex)
                    left -= cost
            return hd.Answer(chosen)
        sizes = range(h.n_vertices + 1)
        size = bisect_left(sizes, problem.p, key=lambda size: h.covered_weight(order[:size]))
        return hd.Answer(order[:size])

"""`lp`: Appendix B, Min-Exp by linear programming."""

import math
from fractions import Fraction

import numpy as np

import hyperdense as hd
from hyperdense_plugins import highs
from hyperdense_plugins.paper.choices import prefix_costs, totals


class Lp:
    """Minimise Σ c_v x_v subject to Σ w_e y_e = 1 and x_v ≥ y_e; keep the best level set of y.

    HiGHS works in floating point, so its word is not taken: the bound is rebuilt from its dual
    solution in integers, and the answer is optimal only if it meets that bound.
    """

    name = "lp"
    summary = "The paper's linear program with threshold rounding, on HiGHS."
    guarantee = "exact"
    problems = (hd.MinExp,)

    def solve(self, problem: hd.MinExp, context: hd.Context) -> hd.Answer:
        h = problem.hypergraph
        lowest_level = np.flatnonzero(h.degrees)
        context.report(lowest_level)
        context.progress("linear program")
        cost_unit, weights = _middle(h.costs), h.weights / _middle(h.weights)
        model = highs.incidence_model(
            h,
            np.append(h.costs / cost_unit, np.zeros(h.n_edges)),
            np.append(np.zeros(h.n_vertices), weights),
            # The scale is free. With 1 here, y would be of the size of HiGHS's tolerances.
            (weights.sum(), weights.sum()),
            integral=False,
        )
        updates: list[highs.Update] = []
        # Faster than simplex here, and its crossover still ends on a basic solution.
        highs.run(model, context, updates.append, options={"solver": "ipm"})
        if not updates or updates[-1].values is None:
            return hd.Answer(lowest_level)
        vertices = best_level(h, updates[-1].values[h.n_vertices :])
        if updates[-1].duals is None:
            return hd.Answer(vertices)
        density = problem.objective(vertices)
        bound = dual_bound(h, updates[-1].duals[:-1] * cost_unit, density)
        if bound > density:
            return hd.Answer(vertices, bound)
        return hd.Answer(vertices, bound, guarantee=self.guarantee, ratio=1.0)


def _middle(amounts: hd.Ints) -> float:
    return math.sqrt(int(amounts.min()) * int(amounts.max()))


def best_level(h: hd.Hypergraph, y: highs.Floats) -> hd.Ints:
    """The union of {e : y_e ≥ r} for the threshold r of highest density."""
    order = np.argsort(-y, kind="stable")
    weights, costs = np.cumsum(h.weights[order]), prefix_costs(h, order)
    roughly = weights / costs
    close = np.flatnonzero(roughly >= roughly.max() * (1 - 1e-12)).tolist()
    last = max(close, key=lambda i: (Fraction(int(weights[i]), int(costs[i])), i))
    return h.union(order[: last + 1])


def dual_bound(h: hd.Hypergraph, duals: highs.Floats, density: Fraction) -> Fraction:
    """A bound on every set's density, which holds whatever `duals` (by incidence) are.

    If each hyperedge shares out its weight among its vertices, no set is denser than the highest
    load per cost. For the optimum a/b, a basic dual solution times a is such a sharing in whole
    units of 1/b, so rounding removes the noise.
    """
    a, b = density.numerator, density.denominator
    owed = b * h.weights
    most = np.repeat(owed, h.edge_sizes)
    rounded = np.clip(np.rint(np.nan_to_num(duals * a)), 0, most).astype(np.int64)
    shares = np.minimum(rounded, most)
    # A sum that wraps round only makes the shortfall look larger, and that is capped.
    firsts = h.edge_ptr[:-1]
    short = owed - np.clip(np.add.reduceat(shares, firsts), 0, owed)
    shares[firsts] = np.minimum(shares[firsts] + short, owed)
    loads = totals(h.edge_vertices, shares, h.n_vertices)
    over = np.flatnonzero(loads > a * h.costs).tolist()
    return max((Fraction(int(loads[v]), b * int(h.costs[v])) for v in over), default=density)

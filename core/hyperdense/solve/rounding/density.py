"""The densest set, on rounded numbers.

A ratio has no scale: the densest set may be made of the dearest vertices or of the cheapest, and
no one grid serves both. So the solver is called band by band, from the top. Weights are rounded
down and costs up, and the most that this can take from a set's density is added to the bound. That
is little for a set with a vertex in the band. The other sets are left to the bands below.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.problems import MinExp, Problem
from hyperdense.solve.grid import steps
from hyperdense.solve.rounding.caller import Caller

_SMALL_ERROR, _LEEWAY = 1e-8, 100
"""A band reaches down as far as its error stays small, or within this factor of the least."""
_FLOAT_MARGIN, _TINY = 1 + 1e-6, 1e-200


class _Part(NamedTuple):
    """Densities here are in numerators of weight per numerator of cost."""

    h: Hypergraph
    ids: Ints

    def only(self, vertices: Ints) -> "_Part":
        return _Part(self.h.induced(vertices), self.ids[vertices])

    @property
    def totals(self) -> tuple[int, int]:
        weights, costs = self.h.weight_amounts.numerators, self.h.cost_amounts.numerators
        return exact_arrays.total(weights), exact_arrays.total(costs)

    def is_below(self, share: Fraction, of: "_Part") -> bool:
        return any(now < share * then for now, then in zip(self.totals, of.totals, strict=True))

    def core(self, density: Fraction) -> "_Part":
        """It holds any densest set of at least this density, as its vertices have such degrees."""
        part = self
        while True:
            h, before = part.h, part
            degrees = h._vertex_sums(h.weight_amounts.numerators).astype(object)
            owed = h.cost_amounts.numerators.astype(object) * density.numerator
            part = part.only(np.flatnonzero(degrees * density.denominator >= owed))
            if not part.is_below(Fraction(9, 10), before):
                return part

    @property
    def ceiling(self) -> Fraction:
        """No set is denser: it holds at least one hyperedge, and at most all the weight."""
        if not self.h.n_edges:
            return Fraction(0)
        return Fraction(
            self.totals[0], int(self.h._edge_sums(self.h.cost_amounts.numerators).min())
        )


class _Band:
    def __init__(self, part: _Part) -> None:
        h = part.h
        weights, costs = h.weight_amounts.numerators, h.cost_amounts.numerators
        weight, cost = steps(weights, costs)
        self.exact, self._unit = weight.exact and cost.exact, Fraction(weight.size, cost.size)
        rounded = h.replace(weights=Amounts(weight.down(weights)), costs=Amounts(cost.up(costs)))
        self.problem = MinExp(rounded)
        self._order = order = np.argsort(costs, kind="stable")
        self._costs = exact_arrays.quotients(costs[order], cost.size).clip(_TINY)
        self._added = exact_arrays.quotients(-costs[order] % cost.size, cost.size)
        lost = h._vertex_sums((weights % weight.size).astype(object))
        self._lost = exact_arrays.quotients(lost[order], weight.size)

    def bound(self, rounded: Fraction) -> tuple[Fraction, Ints]:
        """A bound on every set with a vertex in the band, and the vertices below the band.

        If no set is denser than d on the grid, a set's true weight is at most d times its true
        cost plus, for each vertex, d times the cost added and the weight lost at it.
        """
        if self.exact:
            return rounded * self._unit, self._order[:0]
        slack = float(rounded) * self._added + self._lost + _TINY
        within = np.maximum.accumulate((slack / self._costs)[::-1])[::-1]
        errors = within + np.append(0, np.cumsum(slack[:-1])) / self._costs
        allowed = max(_LEEWAY * errors.min(), _SMALL_ERROR * float(rounded))
        first = int(np.argmax(errors <= allowed))
        bound = (rounded + Fraction(errors[first] * _FLOAT_MARGIN)) * self._unit
        return bound, np.sort(self._order[:first])


def densest(problem: Problem, caller: Caller) -> Solution:
    h = problem.hypergraph
    weights, costs = h.weight_amounts, h.cost_amounts
    unit = Fraction(weights._in_units(1)) / costs._in_units(1)
    part = _Part(h, np.arange(h.n_vertices))
    edges = exact_arrays.by_falling_ratio(weights.numerators, h._edge_sums(costs.numerators))
    caller.report(h.edge(int(edges[0])), part.ceiling * unit)
    above, complete, exact, claims = Fraction(0), True, True, None

    def core(of: _Part) -> _Part:
        return of.core(caller.best.objective / unit)

    def take(found: Solution) -> None:
        caller.report(part.ids[found.vertices], None)

    part = core(part)
    while part.h.n_edges:
        band = _Band(part)
        take(found := caller.solve(band.problem, take, None))
        complete, exact, claims = complete and found.optimal, exact and band.exact, found
        bound, below = band.bound(Fraction(found.bound or found.objective))
        bound = part.ceiling if found.bound is None else min(bound, part.ceiling)
        rest = core(part.only(below))
        caller.report(None, max(caller.best.objective, max(above, bound, rest.ceiling) * unit))
        # A smaller core is rounded less, so the same band is worth another call.
        if not band.exact and (smaller := core(part)).is_below(Fraction(1, 2), part):
            part = smaller
        else:
            above, part = max(above, bound), rest
        if caller.should_stop():
            return caller.outcome(None, exact=exact, complete=complete and not part.h.n_edges)
    return caller.outcome(claims, exact=exact, complete=complete)

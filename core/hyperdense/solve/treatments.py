"""The one table of what each class of problem does: how it shrinks, rounds and is restated.

No other module of the solving path asks which class a problem has. Everything here is in the
problem's own units, but for what says that it is in numerators.
"""

from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids, Ints, Mask
from hyperdense.model.errors import ConflictError, InputError
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.gates import gates
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.layering import Decomposition, Grouping
from hyperdense.model.numbers import Value
from hyperdense.model.ordering import Ordering
from hyperdense.model.problems import (
    BudgetedDkSH,
    DkSH,
    MinExp,
    MpU,
    Problem,
    RuledDkSH,
    RuledMpU,
    reaching,
    within,
)
from hyperdense.model.rules.rows import projected, row_sums
from hyperdense.model.sweep import Sweep
from hyperdense.model.text import counted
from hyperdense.plugin import roles
from hyperdense.solve import grid
from hyperdense.solve.relaxed import Relaxed, RelaxedBudget, RelaxedRows, RelaxedTarget

_NONE = np.zeros(0, np.intp)
_NARROW_RANGE = 1 << 10
_NO_CHOICE = "No choice meets all the rows."


class Treatment:
    """A row of the table, for one problem. Those whose solver is a generator need no more."""

    counts = False
    """Whether an answer has exactly `limit` vertices, whatever they cost."""
    is_ratio = False
    """Whether the objective is a ratio, and so no whole number of units."""
    prover = roles.PROVER
    """The solver that bounds it without search."""
    has_rows = False
    """If so, a vertex that costs nothing is not simply taken, and there may be no answer."""

    def __init__(self, problem: Any) -> None:
        self.problem, self.h = problem, problem.hypergraph

    @property
    def question(self) -> str:
        """The kind of question that poses it."""
        return str(self.problem.name)

    @property
    def limit(self) -> Any:
        """The k, the budget or p."""
        return None

    @property
    def priced(self) -> Hypergraph:
        """Its hypergraph at the costs that it counts."""
        h: Hypergraph = self.h
        return h.replace(costs=Amounts.ones(h.n_vertices)) if self.counts else h

    @property
    def fits(self) -> bool:
        """Whether a solver can be given its numbers as they are."""
        return grid.fits(self.h)

    def given(self, keep: Mask, taken: Ids) -> "Treatment":
        """For `remaining`, where only the vertices in `keep` are left to decide."""
        return self

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        """The problem on `h`, after vertices of this weight and cost are taken; None if solved."""
        raise InputError(f"The solver of {self.problem.name} is a generator, with no one answer.")

    def lifted(self, value: Value, weight: Value, cost: Value) -> Value:
        """An objective or a bound of `remaining` as one of this problem."""
        return value + weight

    def restated(self, h: Hypergraph) -> Problem:
        """The same question about another hypergraph, whose units may differ."""
        raise NotImplementedError

    def shortfall(self, vertices: int, weight: Value) -> str | None:
        """Why so many vertices, which cover this weight, hold no answer."""
        return None

    @property
    def dearest(self) -> Value:
        """No optimum costs more."""
        return self.priced.total_cost

    def relaxed(self) -> Relaxed:
        """On numbers that fit a solver. A ratio has no one grid, and so no such problem."""
        raise NotImplementedError

    def forced(self) -> tuple[Ints, Ints]:
        """Vertices that every optimum holds, and that none does, as large amounts show."""
        return _NONE, _NONE

    def reached(self, costs: Exact, weights: Exact) -> Value:
        """The best objective of choices with these costs and weights, in rising numerators."""
        raise NotImplementedError


class _Within(Treatment):
    question = DkSH.name

    @property
    def limit(self) -> Any:
        return self.problem.budget

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        if self.limit < cost:
            raise InputError(
                f"The included vertices alone cost {h.cost_amounts.value(cost):,}, which is over "
                "the budget. Raise it or include fewer."
            )
        left: Any = min(self.limit - cost, h.cost_amounts.total())
        return BudgetedDkSH(h, left) if left and h.n_edges else None

    def restated(self, h: Hypergraph) -> Problem:
        return within(h, Fraction(self.limit, self.h.cost_amounts.scale))

    @property
    def dearest(self) -> Any:
        return self.limit

    def relaxed(self) -> Relaxed:
        return RelaxedBudget(self.problem, self._numerators, BudgetedDkSH)

    def forced(self) -> tuple[Ints, Ints]:
        return _NONE, np.flatnonzero(self.priced.cost_amounts.numerators > self._numerators)

    def reached(self, costs: Exact, weights: Exact) -> Value:
        best = weights[bisect_left(costs, self._numerators + 1, key=int) - 1]
        return self.priced.weight_amounts._in_units(best)

    @property
    def _numerators(self) -> int:
        return int(self.priced.cost_amounts._in_numerators(self.limit))


class _Exactly(_Within):
    counts = True

    @property
    def limit(self) -> Any:
        return self.problem.k

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        k = self.limit
        if k < cost:
            raise InputError(
                f"k is {k:,}, but {counted(cost, 'included vertex')} count towards it. "
                "Raise k or include fewer."
            )
        if reason := self.shortfall(cost + h.n_vertices, weight):
            raise InputError(reason)
        return DkSH(h, k - cost) if k > cost and h.n_edges else None

    def restated(self, h: Hypergraph) -> Problem:
        return DkSH(h, self.limit)

    def shortfall(self, vertices: int, weight: Value) -> str | None:
        if self.limit <= vertices:
            return None
        return (
            f"k is {self.limit:,}, but only {counted(vertices, 'vertex')} can be chosen. "
            f"Give a k from 1 to {vertices:,}."
        )

    def relaxed(self) -> Relaxed:
        return RelaxedBudget(self.problem, self._numerators, DkSH)


class _Reaching(Treatment):
    @property
    def limit(self) -> Any:
        return self.problem.p

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        if reason := self.shortfall(h.n_vertices, weight + h.weight_amounts.total()):
            raise InputError(reason)
        return MpU(h, self.limit - weight) if self.limit > weight else None

    def lifted(self, value: Value, weight: Value, cost: Value) -> Value:
        return value + cost

    def restated(self, h: Hypergraph) -> Problem:
        return reaching(h, Fraction(self.limit, self.h.weight_amounts.scale))

    def shortfall(self, vertices: int, weight: Value) -> str | None:
        if self.limit <= weight:
            return None
        p, most = map(self.h.weight_amounts.value, (self.limit, weight))
        return f"p is {p:,}, but only weight {most:,} can be covered. Give a p of at most {most:,}."

    def relaxed(self) -> Relaxed:
        return RelaxedTarget(self.problem, self._numerators)

    def forced(self) -> tuple[Ints, Ints]:
        weights, costs = self.h.weight_amounts.numerators, self.h.cost_amounts.numerators
        spare = exact_arrays.total(weights) - self._numerators
        needed = self.h.union(np.flatnonzero(weights > spare))
        if int(costs.max()) <= _NARROW_RANGE * int(costs.min()):
            return needed, _NONE
        order, violation = np.argsort(costs), self.problem.violation
        size = bisect_left(range(len(order)), True, key=lambda i: not violation(order[:i]))
        return needed, np.flatnonzero(costs > exact_arrays.total(costs[order[:size]]))

    def reached(self, costs: Exact, weights: Exact) -> Value:
        amounts, enough = self.priced.cost_amounts, np.flatnonzero(weights >= self._numerators)
        return amounts._in_units(costs[enough[0]]) if len(enough) else amounts.total()

    @property
    def _numerators(self) -> int:
        return int(self.h.weight_amounts._in_numerators(self.limit))


class _Densest(Treatment):
    is_ratio = True
    prover = roles.DENSEST

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        if weight and not cost:
            raise InputError(
                "Some hyperedges cost nothing to cover, so the density has no limit. "
                "Give their vertices a cost, or exclude them."
            )
        if not h.n_edges and not cost:
            raise InputError("No hyperedge with a weight above 0 can be covered.")
        return self.restated(_with_hub(h, weight, cost) if cost else h) if h.n_edges else None

    def lifted(self, value: Value, weight: Value, cost: Value) -> Value:
        return value

    def restated(self, h: Hypergraph) -> Problem:
        problem: Problem = self.problem
        return replace(problem, hypergraph=h)

    def reached(self, costs: Exact, weights: Exact) -> Value:
        paid, h = np.flatnonzero(costs), self.h
        best = paid[exact_arrays.by_falling_ratio(weights[paid], costs[paid])[0]]
        weight = h.weight_amounts._in_units(weights[best])
        return Fraction(weight, h.cost_amounts._in_units(costs[best]))


class _Rowed(Treatment):
    question, has_rows = DkSH.name, True

    @property
    def priced(self) -> Hypergraph:
        h: Hypergraph = self.h
        return h.replace(costs=Amounts.ones(h.n_vertices))

    @property
    def fits(self) -> bool:
        return grid.fits(self.h) and self.problem.rows.amounts.dtype != object

    def given(self, keep: Mask, taken: Ids) -> Treatment:
        problem = replace(self.problem, rows=projected(self.problem.rows, keep, taken))
        if hasattr(problem, "gates"):
            problem = replace(problem, gates=gates.projected(problem.gates, keep, taken))
        return type(self)(problem)

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        return self._unless_settled(replace(self.problem, hypergraph=h), not h.n_edges)

    def relaxed(self) -> Relaxed:
        return RelaxedRows(self.problem, None)

    def _unless_settled(self, problem: Problem, is_done: bool) -> Problem | None:
        """`is_done` says that no further vertex can make the objective better."""
        rows = self.problem.rows
        if (row_sums(rows, np.minimum(rows.amounts, 0)) > rows.limits).any():
            raise ConflictError(_NO_CHOICE)
        return None if is_done and not problem.violation(_NONE) else problem


class _RowedReaching(_Rowed):
    question = MpU.name

    @property
    def limit(self) -> Any:
        return self.problem.p

    @property
    def priced(self) -> Hypergraph:
        return self.h  # type: ignore[no-any-return]

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        if (p := max(self.limit - weight, 0)) > h.weight_amounts.total():
            raise ConflictError(_NO_CHOICE)
        return self._unless_settled(replace(self.problem, hypergraph=h, p=p), not p)

    def lifted(self, value: Value, weight: Value, cost: Value) -> Value:
        return value + cost

    def relaxed(self) -> Relaxed:
        return RelaxedRows(self.problem, int(self.h.weight_amounts._in_numerators(self.limit)))


class _Ordered(Treatment):
    def given(self, keep: Mask, taken: Ids) -> Treatment:
        left = gates.projected(self.problem.gates, keep, taken)
        return _Ordered(replace(self.problem, gates=left))

    def remaining(self, h: Hypergraph, weight: Any, cost: Any) -> Problem | None:
        return Ordering(h, self.problem.gates) if h.n_edges else None


_TABLE: dict[type[Problem], type[Treatment]] = {
    DkSH: _Exactly,
    BudgetedDkSH: _Within,
    MpU: _Reaching,
    MinExp: _Densest,
    RuledDkSH: _Rowed,
    RuledMpU: _RowedReaching,
    Ordering: _Ordered,
    Sweep: Treatment,
    Decomposition: Treatment,
    Grouping: Treatment,
}


def treated(problem: Problem) -> Treatment:
    """A subclass has the row of the class that it extends."""
    for kind in type(problem).__mro__:
        if kind in _TABLE:
            return _TABLE[kind](problem)
    known = [kind.__name__ for kind in _TABLE]
    raise InputError.unknown("class of problem", type(problem).__name__, known)


def _with_hub(h: Hypergraph, weight: Value, cost: Value) -> Hypergraph:
    """Density is a ratio, so what is included cannot be set aside and added back.

    It stays as one last vertex that every hyperedge needs, with its own weight as a singleton.
    """
    hub, extra = h.n_vertices, [weight] * bool(weight)
    members = np.insert(h.edge_vertices, h.edge_ptr[1:], hub)
    return Hypergraph.from_csr(
        csr.pointers(np.concatenate((h.edge_sizes + 1, np.ones(len(extra), np.int64)))),
        np.append(members, np.full(len(extra), hub)),
        range(hub + 1),
        weights=_extended(h.weight_amounts, extra),
        costs=_extended(h.cost_amounts, [cost]),
    )


def _extended(amounts: Amounts, units: list[Value]) -> Amounts:
    more = np.array([int(amounts._in_numerators(each)) for each in units], amounts.numerators.dtype)
    return amounts._like(np.append(amounts.numerators, more))

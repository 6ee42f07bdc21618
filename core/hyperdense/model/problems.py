"""The problems as solvers see them: vertex ids, and weights and costs in integer units."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import ClassVar, cast

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids, Ints, mask_of
from hyperdense.model.gates.gates import Gates
from hyperdense.model.gates.linear import rows_of
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.numbers import Value
from hyperdense.model.rules.rows import Rows, stacked


@dataclass(frozen=True)
class Problem(ABC):
    """A question about one hypergraph, as a solver sees it: in vertex ids and integer units.

    The problem that a solver receives has at least one hyperedge, no repeated hyperedge, and only
    positive weights and costs. It always has a feasible answer. Its amounts are not `wide`, and its
    total weight times its total cost is below 2⁶². A problem with `Rows` promises less, as
    `RuledDkSH` says. In a problem whose amounts are wide, which no solver sees, a budget, a p and
    an objective are exact fractions of a unit.
    """

    hypergraph: Hypergraph
    name: ClassVar[str]
    maximise: ClassVar[bool] = True
    _by_name: ClassVar[bool] = False
    """Whether a solver gets it only by listing this very class."""

    @abstractmethod
    def objective(self, vertices: Ids) -> Value:
        """Score distinct vertex ids in integer units, whether or not they are feasible."""

    @abstractmethod
    def violation(self, vertices: Ids) -> str | None:
        """Why these distinct vertex ids are no feasible answer, or None if they are one."""

    def better(self, value: Value, than: Value) -> bool:
        """Whether one objective is strictly better than another, in this problem's direction."""
        return value > than if self.maximise else value < than

    @property
    def measure(self) -> Fraction:
        """One unit of the objective, in the user's own numbers."""
        return 1 / Fraction(self.hypergraph.weight_amounts.scale)

    def _on(self, vertices: Ids) -> Ids:
        """With the gates that they turn on."""
        return vertices

    @property
    def _choosable(self) -> int:
        """How many of the vertices are no gates."""
        return self.hypergraph.n_vertices

    # These are typed as solvers see them.
    def _weight(self, vertices: Ids) -> int:
        h = self.hypergraph
        return cast(int, h.weight_amounts.total(h.covered(self._on(vertices))))

    def _cost(self, vertices: Ids) -> int:
        return cast(int, self.hypergraph.cost_amounts.total(vertices))

    def in_vertices(self) -> Problem:
        """The same question with the `widths` of `Intervals` as costs, so that k is a budget."""
        h = self.hypergraph
        if not isinstance(h, Intervals) or h.widths is None:
            return self
        return self._without_widths(h.without_widths(), h.widths)

    def _without_widths(self, h: Hypergraph, widths: Ints) -> Problem:
        return replace(self, hypergraph=h)


@dataclass(frozen=True)
class DkSH(Problem):
    """Choose exactly k vertices that cover the most weight. A solver sees every cost as 1.

    >>> problem = hd.DkSH(hd.Hypergraph.from_edges([["jam", "tea"], ["tea"]]), k=1)
    >>> problem.objective([1]), problem.violation([0, 1])
    (1, '2 vertices, but k is 1')
    """

    k: int
    name: ClassVar[str] = "dksh"

    def objective(self, vertices: Ids) -> int:
        return self._weight(vertices)

    def violation(self, vertices: Ids) -> str | None:
        if (asked := self.in_vertices()) is not self:
            return asked.violation(vertices)
        return None if len(vertices) == self.k else f"{len(vertices)} vertices, but k is {self.k}"

    def _without_widths(self, h: Hypergraph, widths: Ints) -> Problem:
        return BudgetedDkSH(h.replace(costs=Amounts(widths)), self.k)

    def filled(self, vertices: Ids | set[int] | frozenset[int]) -> Ints:
        """Make at most k vertex ids up to exactly k with those of highest degree, sorted."""
        ids = list(vertices) if isinstance(vertices, set | frozenset) else vertices
        chosen = mask_of(ids, self.hypergraph.n_vertices)
        if (missing := self.k - np.count_nonzero(chosen)) > 0:
            others = np.flatnonzero(~chosen)
            order = np.argsort(-self.hypergraph.degrees[others], kind="stable")
            chosen[others[order[:missing]]] = True
        return np.flatnonzero(chosen)


@dataclass(frozen=True)
class BudgetedDkSH(Problem):
    """Choose vertices within a budget that cover the most weight: set-union knapsack."""

    budget: int
    name: ClassVar[str] = "dksh-budget"

    def objective(self, vertices: Ids) -> int:
        return self._weight(vertices)

    def violation(self, vertices: Ids) -> str | None:
        cost = self._cost(vertices)
        return None if cost <= self.budget else f"cost {cost}, but the budget is {self.budget}"


@dataclass(frozen=True)
class MpU(Problem):
    """Choose the cheapest vertices that cover a weight of at least p. The objective is the cost."""

    p: int
    name: ClassVar[str] = "mpu"
    maximise: ClassVar[bool] = False

    @property
    def measure(self) -> Fraction:
        return 1 / Fraction(self.hypergraph.cost_amounts.scale)

    def objective(self, vertices: Ids) -> int:
        return self._cost(vertices)

    def violation(self, vertices: Ids) -> str | None:
        weight = self._weight(vertices)
        return None if weight >= self.p else f"covered weight {weight}, but p is {self.p}"


@dataclass(frozen=True)
class MinExp(Problem):
    """Choose vertices that cover the most weight for their cost. The objective is a Fraction."""

    name: ClassVar[str] = "min-exp"

    @property
    def measure(self) -> Fraction:
        return Fraction(self.hypergraph.cost_amounts.scale, self.hypergraph.weight_amounts.scale)

    def objective(self, vertices: Ids) -> Fraction:
        return Fraction(self._weight(vertices), self._cost(vertices))

    def violation(self, vertices: Ids) -> str | None:
        if not len(vertices):
            return "no vertex"
        return (
            None if self._cost(vertices) else "the vertices cost nothing, so they have no density"
        )


@dataclass(frozen=True)
class _Ruled(Problem):
    rows: Rows
    _by_name: ClassVar[bool] = True

    def violation(self, vertices: Ids) -> str | None:
        if len(vertices) and np.max(vertices) >= self._choosable:
            return "a gate is chosen"
        if not len(broken := self.rows.broken(on := self._on(vertices))):
            return None
        row = int(broken[0])
        used, limit = self.rows.used(on)[row], self.rows.limits[row]
        return f"row {row} adds up to {used}, but its limit is {limit}"


@dataclass(frozen=True)
class RuledDkSH(_Ruled):
    """Choose vertices that meet all the `rows` and cover the most weight. Every cost is 1.

    k and the budget are among the rows. A solver gets this only if its `problems` list this very
    class. There may be no hyperedge, the empty set may break a row, and a vertex that covers
    nothing may be needed. If no choice meets the rows, the solver raises `ConflictError`. If it
    stops with neither an answer nor that proof, it returns ``Answer(None)``.

    >>> h = hd.Hypergraph.from_edges([["jam", "tea"], ["tea"]])
    >>> problem = hd.RuledDkSH(h, hd.Rows.of([({0: 1, 1: 1}, 1)]))
    >>> problem.objective([1]), problem.violation([0, 1])
    (1, 'row 0 adds up to 2, but its limit is 1')
    """

    name: ClassVar[str] = "dksh-rules"

    def objective(self, vertices: Ids) -> int:
        return self._weight(vertices)


@dataclass(frozen=True)
class RuledMpU(_Ruled):
    """Choose the cheapest vertices that meet all the `rows` and cover a weight of at least p.

    A cost may be 0, and so may p. Otherwise all that is said of `RuledDkSH` holds.
    """

    p: int
    name: ClassVar[str] = "mpu-rules"
    maximise: ClassVar[bool] = False

    @property
    def measure(self) -> Fraction:
        return 1 / Fraction(self.hypergraph.cost_amounts.scale)

    def objective(self, vertices: Ids) -> int:
        return self._cost(vertices)

    def violation(self, vertices: Ids) -> str | None:
        plain = MpU(self.hypergraph, self.p)
        return super().violation(vertices) or plain.violation(self._on(vertices))


class _Gated:
    hypergraph: Hypergraph
    rows: Rows
    gates: Gates

    def _on(self, vertices: Ids) -> Ids:
        return self.gates.on(vertices)

    @property
    def _choosable(self) -> int:
        return self.gates.first

    @property
    def _all_rows(self) -> Rows:
        return stacked([self.rows, rows_of(self.gates, self.hypergraph.degrees)])


@dataclass(frozen=True)
class GatedDkSH(_Gated, RuledDkSH):
    """A `RuledDkSH` whose hypergraph ends with `gates`, which are on or off and are never chosen.

    A solver gets this only if its `problems` list this very class. A row that holds a gate asks for
    all that it holds to be on.

    >>> h = hd.Hypergraph.from_edges([["gin", "sour"]], vertices=["gin", "lime", "lemon", "sour"])
    >>> problem = hd.GatedDkSH(h, hd.Rows.of([]), hd.Gates.of(3, [([1, 2], 1)]))
    >>> problem.objective([0, 2]), problem.as_rows().objective([0, 2, 3])
    (1, 1)
    """

    gates: Gates
    name: ClassVar[str] = "dksh-gates"

    def as_rows(self) -> RuledDkSH:
        """The same question with gates that are chosen, as far as further rows allow that."""
        return RuledDkSH(self.hypergraph, self._all_rows)


@dataclass(frozen=True)
class GatedMpU(_Gated, RuledMpU):
    """A `RuledMpU` with `gates`, which cost nothing. All that is said of `GatedDkSH` holds."""

    gates: Gates
    name: ClassVar[str] = "mpu-gates"

    def as_rows(self) -> RuledMpU:
        """The same question with gates that are chosen, as far as further rows allow that."""
        return RuledMpU(self.hypergraph, self._all_rows, self.p)


def ruled(h: Hypergraph, rows: Rows, p: int | None, gates: Gates | None) -> RuledDkSH | RuledMpU:
    if gates is None:
        return RuledDkSH(h, rows) if p is None else RuledMpU(h, rows, p)
    return GatedDkSH(h, rows, gates) if p is None else GatedMpU(h, rows, p, gates)


def within(h: Hypergraph, budget: Fraction) -> BudgetedDkSH:
    costs = h.cost_amounts
    return BudgetedDkSH(h, cast(int, costs._in_units(math.floor(budget * costs.denominator))))


def reaching(h: Hypergraph, p: Fraction) -> MpU:
    weights = h.weight_amounts
    return MpU(h, cast(int, weights._in_units(math.ceil(p * weights.denominator))))

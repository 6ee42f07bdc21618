"""A question small enough for brute force, and how to make a failing one smaller."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np

from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.layering import Decomposition, Grouping
from hyperdense.model.numbers import Value
from hyperdense.model.problems import BudgetedDkSH, DkSH, MinExp, MpU, Problem, RuledDkSH, RuledMpU
from hyperdense.model.rules.rows import Rows
from hyperdense.model.sweep import Sweep

_Fault = TypeVar("_Fault")
_MOST_SHRINKING_RUNS = 400
_CALLS: dict[type[Problem], str] = {
    DkSH: "hd.dksh(h, k={}",
    BudgetedDkSH: "hd.dksh(h, budget={}",
    MpU: "hd.mpu(h, p={}",
    MinExp: "hd.min_exp(h",
    RuledDkSH: "hd.dksh(h, k={}",
    RuledMpU: "hd.mpu(h, p={}",
    Sweep: "hd.frontier(h, budgets={}",
    Decomposition: "hd.levels(h",
    Grouping: "hd.groups(h, 1, min_edges=1, rank_by='density'",
}
KINDS = tuple(_CALLS)
RULED, REACHING = (RuledDkSH, RuledMpU), (MpU, RuledMpU)
Row = tuple[tuple[int, ...], int]
"""An amount for each vertex, and the limit."""
_DENSEST = (MinExp, Decomposition, Grouping)
"""The first level and the first group by density are judged as answers to Min-Exp."""


@dataclass(frozen=True)
class Case:
    """Vertices are 0..len(costs)-1. `limit` is k, the budget or p, and 1 for Min-Exp.

    A sweep is judged at its last budget, which is `limit`. With `rows`, a `RuledDkSH` has one
    before them that holds the number of vertices to `limit`.
    """

    kind: type[Problem]
    edges: tuple[tuple[int, ...], ...]
    weights: tuple[int, ...]
    costs: tuple[int, ...]
    limit: int = 1
    seed: int = 0
    rows: tuple[Row, ...] = ()

    @property
    def size(self) -> tuple[int, int]:
        return len(self.costs), len(self.edges)

    @property
    def largest_limit(self) -> int:
        limits = dict.fromkeys(REACHING, sum(self.weights)) | dict.fromkeys(_DENSEST, 1)
        return limits.get(self.kind, sum(self.costs))

    def problem(self) -> Problem:
        costs = dict(enumerate(self.costs))
        h = Hypergraph.from_edges(self.edges, weights=self.weights, costs=costs, vertices=costs)
        return posed(self.kind, h, self.limit, self.rows)

    @cached_property
    def optimum(self) -> tuple[Value, list[int]] | None:
        """The best objective and a set that has it, from all subsets and none of the product."""
        sets, n = np.arange(1 << len(self.costs)), len(self.costs)
        masks = np.array([sum(1 << v for v in edge) for edge in self.edges])
        members = (sets[:, None] >> np.arange(n)) & 1
        weight = ((sets[:, None] & masks) == masks) @ np.array(self.weights)
        cost = members @ np.array(self.costs)
        allowed = np.ones(len(sets), np.bool_)
        for amounts, limit in self.rows:
            allowed &= members @ np.array(amounts) <= limit
        value: Value
        if self.kind in _DENSEST:
            densities = list(map(Fraction, weight[1:].tolist(), cost[1:].tolist()))
            value = max(densities)
            best = 1 + densities.index(value)
        elif self.kind in REACHING:
            allowed &= weight >= self.limit
            best = int(np.where(allowed, cost, cost[-1] + 1).argmin())
            value = int(cost[best])
        else:
            allowed &= cost == self.limit if self.kind is DkSH else cost <= self.limit
            best = int(np.where(allowed, weight, -1).argmax())
            value = int(weight[best])
        return (value, np.flatnonzero(members[best]).tolist()) if allowed[best] else None

    def code(self) -> str:
        """Python that builds the hypergraph as `h`."""
        parts = [str([list(edge) for edge in self.edges]), f"vertices=range({len(self.costs)})"]
        if set(self.weights) != {1}:
            parts.append(f"weights={list(self.weights)}")
        if set(self.costs) != {1}:
            parts.append(f"costs={dict(enumerate(self.costs))}")
        return f"h = hd.Hypergraph.from_edges({', '.join(parts)})"

    def smaller(self) -> Iterator[Case]:
        """Each simpler question that is one step away, the longest steps first."""
        for case in self._steps():
            if case.edges and case.limit:
                yield replace(case, limit=min(case.limit, case.largest_limit))

    def _steps(self) -> Iterator[Case]:
        for at in range(len(self.rows)):
            yield replace(self, rows=self.rows[:at] + self.rows[at + 1 :])
        for vertex in reversed(range(len(self.costs))):
            yield self._without(vertex)
            if self.limit > 1:
                yield replace(self._without(vertex), limit=self.limit - 1)
        for e in range(len(self.edges)):
            yield self._with_edge(e, ())
        if set(self.weights) != {1}:
            yield replace(self, weights=(1,) * len(self.edges))
        if set(self.costs) != {1}:
            yield replace(self, costs=(1,) * len(self.costs))
        for e, edge in enumerate(self.edges):
            for vertex in edge if len(edge) > 1 else ():
                yield self._with_edge(e, tuple(v for v in edge if v != vertex))
        yield from (replace(self, limit=limit) for limit in _below(self.limit))
        yield from (replace(self, weights=weights) for weights in _lowered(self.weights))
        yield from (replace(self, costs=costs) for costs in _lowered(self.costs))

    def _without(self, vertex: int) -> Case:
        edges = [tuple(v - (v > vertex) for v in edge if v != vertex) for edge in self.edges]
        costs = self.costs[:vertex] + self.costs[vertex + 1 :]
        rows = tuple((own[:vertex] + own[vertex + 1 :], limit) for own, limit in self.rows)
        return replace(self._with_edges(edges), costs=costs, rows=rows)

    def _with_edge(self, e: int, edge: tuple[int, ...]) -> Case:
        return self._with_edges([*self.edges[:e], edge, *self.edges[e + 1 :]])

    def _with_edges(self, edges: list[tuple[int, ...]]) -> Case:
        weights = tuple(w for edge, w in zip(edges, self.weights, strict=True) if edge)
        return replace(self, edges=tuple(filter(None, edges)), weights=weights)


def posed(kind: type[Problem], h: Hypergraph, limit: int, rows: Sequence[Row] = ()) -> Problem:
    if kind in RULED:
        rows = [((1,) * h.n_vertices, limit), *rows] if kind is RuledDkSH else rows
        made = Rows.of(({v: x for v, x in enumerate(own) if x}, most) for own, most in rows)
        return RuledDkSH(h, made) if kind is RuledDkSH else RuledMpU(h, made, limit)
    if kind is Sweep:
        return Sweep(h, np.array(_budgets(limit)), extensible=False)
    if kind is Grouping:
        return Grouping(h, np.ones(h.n_edges, np.int64))
    make: Callable[..., Problem] = kind
    return make(h) if kind in _DENSEST else make(h, limit)


def call_code(kind: type[Problem], limit: int, settings: str, rows: Sequence[Row] = ()) -> str:
    """Python that asks the question of `h`."""
    if kind in RULED:
        rules = [f"sum(a{at}) <= {most}" for at, (_, most) in enumerate(rows)] or ["count >= 0"]
        columns = ", ".join(f"'a{at}': {list(own)}" for at, (own, _) in enumerate(rows))
        catalog = f"catalog={{'vertex': list(h.vertex_labels), {columns}}}, " * bool(rows)
        settings = f"{catalog}rule={rules}, {settings}"
    return f"{_CALLS[kind].format(_budgets(limit) if kind is Sweep else limit)}, {settings})"


def _budgets(limit: int) -> list[int]:
    return sorted({limit // 2 or 1, limit})


def shrunk(
    case: Case, fault: _Fault, fault_of: Callable[[Case], _Fault | None]
) -> tuple[Case, _Fault]:
    """Step to a simpler case that still fails, until there is none."""
    steps = case.smaller()
    for _ in range(_MOST_SHRINKING_RUNS):
        if (step := next(steps, None)) is None:
            break
        if found := fault_of(step):
            case, fault, steps = step, found, step.smaller()
    return case, fault


def _below(number: int) -> list[int]:
    return sorted({1, number // 2, number - 1} - {0, number})


def _lowered(amounts: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    for i, amount in enumerate(amounts):
        for lower in _below(amount):
            yield (*amounts[:i], lower, *amounts[i + 1 :])

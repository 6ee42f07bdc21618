"""A question small enough for brute force, and how to make a failing one smaller."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from hyperdense.model.gates.gates import Gates
from hyperdense.model.gates.gating import gating_of
from hyperdense.model.gates.tables import Tables
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.layering import Decomposition, Grouping
from hyperdense.model.numbers import Value
from hyperdense.model.ordering import Ordering
from hyperdense.model.problems import (
    BudgetedDkSH,
    DkSH,
    GatedDkSH,
    GatedMpU,
    MinExp,
    MpU,
    Problem,
    RuledDkSH,
    RuledMpU,
    ruled,
)
from hyperdense.model.question import Question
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
    GatedDkSH: "hd.dksh(h, k={}",
    GatedMpU: "hd.mpu(h, p={}",
    Sweep: "hd.frontier(h, budgets={}",
    Ordering: "hd.plan(h",
    Decomposition: "hd.levels(h",
    Grouping: "hd.groups(h, 1, min_edges=1, rank_by='density'",
}
KINDS = tuple(_CALLS)
RULED, GATED = (RuledDkSH, RuledMpU, GatedDkSH, GatedMpU), (GatedDkSH, GatedMpU, Ordering)
COUNTING, REACHING = (DkSH, RuledDkSH, GatedDkSH), (MpU, RuledMpU, GatedMpU)
Row = tuple[tuple[int, ...], int]
"""An amount for each vertex, and the limit."""
_DENSEST = (MinExp, Decomposition, Grouping)
"""The first level and the first group by density are judged as answers to Min-Exp."""


class Leeway(NamedTuple):
    """The other ways to cover a hyperedge, as the keywords of a question have them."""

    substitutes: tuple[tuple[int, int], ...] = ()
    allow_missing: int = 0

    def covers(self, edge: Sequence[int], members: np.ndarray) -> np.ndarray:
        """For each set, which is a row of 0 and 1."""
        ways = [[v, *(other for own, other in self.substitutes if own == v)] for v in edge]
        met = sum(members[:, each].any(axis=1) for each in ways)
        return np.asarray(met >= max(len(edge) - self.allow_missing, 1))


_NONE = Leeway()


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
    leeway: Leeway = _NONE

    @property
    def size(self) -> tuple[int, int]:
        return len(self.costs), len(self.edges)

    @property
    def largest_limit(self) -> int:
        limits = dict.fromkeys(REACHING, sum(self.weights)) | dict.fromkeys(
            (*_DENSEST, Ordering), 1
        )
        return limits.get(self.kind, sum(self.costs))

    def problem(self) -> Problem:
        costs = dict(enumerate(self.costs))
        h = Hypergraph.from_edges(self.edges, weights=self.weights, costs=costs, vertices=costs)
        return posed(self.kind, h, self.limit, self.rows, self.leeway)

    @cached_property
    def optimum(self) -> tuple[Value, list[int]] | None:
        """The best objective and a set that has it, from all subsets and none of the product."""
        sets, n = np.arange(1 << len(self.costs)), len(self.costs)
        members = (sets[:, None] >> np.arange(n)) & 1
        weight = np.array(self.weights) @ [self.leeway.covers(edge, members) for edge in self.edges]
        if self.kind is Ordering:
            return _best_order((weight[-1] - weight).tolist(), self.costs)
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
        if any(self.leeway):
            yield replace(self, leeway=_NONE)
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
        pairs = (pair for pair in self.leeway.substitutes if vertex not in pair)
        moved = tuple((u - (u > vertex), v - (v > vertex)) for u, v in pairs)
        leeway = self.leeway._replace(substitutes=moved)
        return replace(self._with_edges(edges), costs=costs, rows=rows, leeway=leeway)

    def _with_edge(self, e: int, edge: tuple[int, ...]) -> Case:
        return self._with_edges([*self.edges[:e], edge, *self.edges[e + 1 :]])

    def _with_edges(self, edges: list[tuple[int, ...]]) -> Case:
        weights = tuple(w for edge, w in zip(edges, self.weights, strict=True) if edge)
        return replace(self, edges=tuple(filter(None, edges)), weights=weights)


def _best_order(uncovered: list[int], costs: Sequence[int]) -> tuple[int, list[int]]:
    best: list[tuple[int, list[int]]] = [(0, [])]
    for some in range(1, len(uncovered)):
        steps = ((v, some ^ 1 << v) for v in range(len(costs)) if some >> v & 1)
        waiting, before, last = min((best[x][0] + costs[v] * uncovered[x], x, v) for v, x in steps)
        best.append((waiting, [*best[before][1], last]))
    return best[-1]


def posed(
    kind: type[Problem], h: Hypergraph, limit: int, rows: Sequence[Row] = (), leeway: Leeway = _NONE
) -> Problem:
    n, gates = h.n_vertices, Gates.of(h.n_vertices, [])
    if any(leeway):
        question = Question("dksh", substitutes=leeway.substitutes)
        gating = gating_of(Tables(question, h), leeway.allow_missing)
        h, gates = gating.hypergraph, gating.gates
    if kind in RULED:
        rows = [((1,) * n, limit), *rows] if kind in COUNTING else rows
        made = Rows.of(({v: x for v, x in enumerate(own) if x}, most) for own, most in rows)
        return ruled(h, made, None if kind in COUNTING else limit, gates if kind in GATED else None)
    if kind is Ordering:
        return Ordering(h, gates)
    if kind is Sweep:
        return Sweep(h, np.array(_budgets(limit)), extensible=False)
    if kind is Grouping:
        return Grouping(h, np.ones(h.n_edges, np.int64))
    make: Callable[..., Problem] = kind
    return make(h) if kind in _DENSEST else make(h, limit)


def call_code(
    kind: type[Problem], limit: int, settings: str, rows: Sequence[Row] = (), leeway: Leeway = _NONE
) -> str:
    """Python that asks the question of `h`."""
    settings = "".join(f"{name}={x}, " for name, x in leeway._asdict().items() if x) + settings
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

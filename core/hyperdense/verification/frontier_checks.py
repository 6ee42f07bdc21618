"""The claims of a frontier, row by row."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import Any

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints, distinct
from hyperdense.model.errors import InputError
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import ids_by_label
from hyperdense.model.numbers import exceeds
from hyperdense.model.posed import Posed
from hyperdense.model.question import Question
from hyperdense.model.text import counted, number
from hyperdense.plugin import roles
from hyperdense.results.frontier.points import columns_of
from hyperdense.solve.frontier.axis import floor_of, priced
from hyperdense.solve.frontier.prefixes import prefix_weights
from hyperdense.solve.frontier.trace import trace
from hyperdense.solve.frontier.traced import shares, user_amounts
from hyperdense.verification.claims import (
    NUMBER,
    Claims,
    Judgement,
    TimeLeft,
    judged,
    status_faults,
    untried,
)
from hyperdense.verification.witnesses import Witnesses


def check_frontier(posed: Posed, claims: Claims, time: TimeLeft) -> Iterator[Judgement]:
    rows = [Claims(row, f"Point {i}") for i, row in enumerate(claims.get("points", list), 1)]
    if not rows:
        raise InputError("The frontier has no points. Save one with -o FILE.json.")
    axis = "budget" if claims.get("axis", str) == "budget" else "k"
    sizes = tuple(row.get(axis, NUMBER if axis == "budget" else int) for row in rows)
    replay = _Replay(posed, rows, axis)
    detail = f"{counted(len(rows), 'row')}: vertices, sizes and objectives recomputed"
    checks = [judged("rows", replay.faults(), detail)]
    if checks[0].verdict == "confirmed":
        checks += [
            judged("order", replay.order_faults(claims), "covers what `nested` says in every row"),
            judged("status", _status_faults(rows, claims), "agrees with the bounds and gaps"),
            *_bounds(posed, axis, sizes, [row.get("bound", NUMBER) for row in rows], replay, time),
            Judgement(
                "comparisons", "unchecked", "the popular and holdout columns, and order_loss"
            ),
        ]
        if claims.fields.get("smoothing"):
            checks.append(Judgement("smoothing", "unchecked", "its estimates concern new data"))
    yield from checks


class _ChangingChoice:
    """A choice that changes. A change takes as long as its own vertices have hyperedges."""

    def __init__(self, h: Hypergraph) -> None:
        self._h, self.chosen = h, np.zeros(h.n_vertices, np.bool_)
        self._lacking, self._last = h.edge_sizes.astype(np.int64), np.zeros(h.n_edges, np.int64)
        self._weights, self._costs = h.weight_amounts.numerators, h.cost_amounts.numerators
        self._count = self._weight = self._cost = 0

    def drop(self, vertices: Ints) -> None:
        gone = distinct(vertices[self.chosen[vertices]])
        edges = csr.take_rows(self._h.vertex_ptr, self._h.vertex_edges, gone)[1]
        self._weight -= exact_arrays.total(
            self._weights[distinct(edges[self._lacking[edges] == 0])]
        )
        self._cost -= exact_arrays.total(self._costs[gone])
        self._count -= len(gone)
        np.add.at(self._lacking, edges, 1)
        self.chosen[gone] = False

    def add(self, order: Ints, ends: Ints) -> tuple[Ints, Exact, Exact]:
        """The count, the weight and the cost after each prefix, of which the last is all."""
        ptr, edges = csr.take_rows(self._h.vertex_ptr, self._h.vertex_edges, order)
        np.subtract.at(self._lacking, edges, 1)
        done = self._lacking[edges] == 0
        edges, places = edges[done], np.repeat(np.arange(len(order)), np.diff(ptr))[done]
        self._last[edges] = 0
        np.maximum.at(self._last, edges, places)
        gains, is_last = np.zeros(len(order), self._weights.dtype), self._last[edges] == places
        np.add.at(gains, places[is_last], self._weights[edges[is_last]])
        found = (
            ends + self._count,
            csr.pointers(gains)[ends] + self._weight,
            csr.pointers(self._costs[order])[ends] + self._cost,
        )
        self._count, self._weight, self._cost = (int(each[-1]) for each in found)
        self.chosen[order] = True
        return found


class _Replay:
    """Rows that drop nothing are prefixes of one order, so one step scores a whole run of them."""

    def __init__(self, posed: Posed, rows: list[Claims], axis: str) -> None:
        self._h = h = priced(posed.hypergraph, axis == "budget")[0]
        self._rows, self._axis = rows, axis
        self._include, self._exclude = posed.include, posed.exclude
        scale = h.cost_amounts.denominator
        sizes = (row.fields[axis] for row in rows)
        self._budgets = [x * scale if type(x) is int else floor_of(x, scale) for x in sizes]

    def faults(self) -> Iterator[str]:
        if self._budgets != sorted(set(self._budgets)):
            yield "the rows do not rise"
        if (self._include < 0).any() or (self._exclude < 0).any():
            yield "a vertex to include or exclude is not in the data"
        lists = [row.get(name, list) for row in self._rows for name in ("drop", "add")]
        labels = list(chain.from_iterable(lists))
        ids = ids_by_label(self._h.vertex_labels, labels)
        if len(unknown := np.flatnonzero(ids < 0)):
            yield f"the data has no vertex {labels[unknown[0]]!r:.60}"
        if np.isin(self._exclude, ids).any():
            yield "a vertex to exclude is chosen"
        changes = np.split(ids, np.cumsum([len(names) for names in lists]))
        drops, adds = changes[:-1:2], changes[1::2]
        starts = [i for i, drop in enumerate(drops) if len(drop) or not i]
        choice, runs = _ChangingChoice(self._h), []
        for start, end in pairwise([*starts, len(drops)]):
            choice.drop(drops[start])
            added = np.concatenate(adds[start:end])
            if choice.chosen[added].any() or len(distinct(added)) < len(added):
                yield "a vertex is added twice"
            if not np.isin(self._include[~choice.chosen[self._include]], adds[start]).all():
                yield "a vertex to include is not chosen"
            runs.append(choice.add(added, np.cumsum([*map(len, adds[start:end])])))
        yield from self._row_faults(*map(np.concatenate, zip(*runs, strict=True)))

    def _row_faults(self, lengths: Ints, weights: Exact, costs: Exact) -> Iterator[str]:
        h = self._h
        objectives = user_amounts(h.weight_amounts, weights).tolist()
        spent, parts = user_amounts(h.cost_amounts, costs).tolist(), shares(weights, h).tolist()
        for i, (row, length) in enumerate(zip(self._rows, lengths.tolist(), strict=True)):
            true = {"k": length, "objective": objectives[i]}
            if self._axis == "budget":
                true["cost"] = spent[i]
            for name, value in true.items():
                if _differ(row.get(name, NUMBER), value):
                    yield f"{self._at(i)}, the {name} is {value:,}, not {row.fields[name]:,}"
            if abs(share := row.get("share", NUMBER)) > 1 or not math.isclose(share, parts[i]):
                yield f"{self._at(i)}, the share is not {row.fields['share']}"
            if int(costs[i]) > self._budgets[i]:
                yield f"{self._at(i)}, the vertices cost too much"

    def order_faults(self, claims: Claims) -> Iterator[str]:
        h, order = self._h, ids_by_label(self._h.vertex_labels, claims.get("order", list))
        if (order < 0).any() or np.bincount(order).max(initial=0) > 1:
            yield "it repeats a vertex, or names one that is not in the data"
        costs, budgets = h.cost_amounts.numerators[order], exact_arrays.array(self._budgets)
        weights = prefix_weights(h, order)[np.searchsorted(np.cumsum(costs), budgets, "right")]
        for i, value in enumerate(user_amounts(h.weight_amounts, weights).tolist()):
            if _differ(value, claimed := self._rows[i].get("nested", NUMBER)):
                yield f"{self._at(i)}, it covers {value:,}, not {claimed:,}"

    def quick_objectives(self) -> np.ndarray:
        """For each row, what one hyperedge or a greedy choice covers."""
        witnesses = Witnesses.of(self._h, self._include, self._exclude)
        weights = witnesses.within(exact_arrays.array(self._budgets))
        return user_amounts(self._h.weight_amounts, weights)

    def _at(self, i: int) -> str:
        return f"at {self._axis} = {number(self._rows[i].fields[self._axis])}"


def _differ(one: float, other: float) -> bool:
    return exceeds(one, other) or exceeds(other, one)


def _above(found: np.ndarray, claimed: Sequence[float]) -> list[int]:
    pairs = zip(found.tolist(), claimed, strict=True)
    return [row for row, pair in enumerate(pairs) if exceeds(*pair)]


def _status_faults(rows: list[Claims], claims: Claims) -> Iterator[str]:
    for i, row in enumerate(rows, 1):
        yield from (f"in point {i}, {fault}" for fault in status_faults(row, maximise=True))
    mean = math.fsum(row.get("gap", NUMBER) for row in rows) / len(rows)
    if not math.isclose(mean, claims.get("mean_gap", NUMBER), abs_tol=1e-12):
        yield f"the mean gap is {mean:.6g}, not {claims.fields['mean_gap']}"


def _bounds(
    posed: Posed,
    axis: str,
    sizes: Sequence[Any],
    claimed: list[float],
    replay: _Replay,
    time: TimeLeft,
) -> list[Judgement]:
    def traced(rows: Sequence[Any], **how: Any) -> dict[str, np.ndarray]:
        listed: Any = {"budgets" if axis == "budget" else "sizes": rows}
        again = replace(posed, question=Question("frontier", **listed))
        if (found := trace(again, time.settings(solver=roles.FRONTIER, **how))).interrupted:
            raise KeyboardInterrupt
        return columns_of(found)

    def refutation(rows: Sequence[int], found: np.ndarray) -> list[Judgement]:
        for at in _above(found, [claimed[row] for row in rows]):
            size, answer = number(sizes[rows[at]]), number(found.item(at))
            return [
                Judgement("bounds", "refuted", f"at {size}, an answer of {answer} beats the bound")
            ]
        return []

    if refuted := refutation(range(len(claimed)), replay.quick_objectives()):
        return refuted
    outline = traced(sizes, options={"search": False})
    if len(outline["k"]) != len(claimed):
        return [Judgement("bounds", "refuted", "there are rows past the cost of all the vertices")]
    beyond = _above(outline["bound"], claimed)
    detail = f"the decomposition proves {len(claimed) - len(beyond):,} of {len(claimed):,}"
    checks = [Judgement("bounds", "confirmed", detail)]
    if not len(beyond):
        return checks
    if time.is_over:
        return [*checks, untried("bounds")]
    again = traced([sizes[row] for row in beyond])
    found = np.maximum(again["objective"], outline["objective"][beyond])
    if refuted := refutation(beyond, found):
        return refuted
    detail = f"the other {len(beyond):,} rest on the solver's search; a fresh one refuted none"
    return [*checks, Judgement("bounds", "search", detail)]

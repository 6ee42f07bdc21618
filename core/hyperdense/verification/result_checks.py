"""The claims of one answer."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import DeclinedError
from hyperdense.model.fields import density_text
from hyperdense.model.labels import hashable, ids_by_label
from hyperdense.model.numbers import exceeds, plain
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, number, printable
from hyperdense.results.answer.result import Result
from hyperdense.solve.path import Found, solve
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated
from hyperdense.verification.claims import (
    NUMBER,
    Claims,
    Judgement,
    judged,
    status_faults,
)
from hyperdense.verification.witnesses import quick_objective

_NOT_RECOMPUTED = {
    "guarantee": "it rests on the solver's analysis",
    "explanation": "run the command again with --explain to recompute it",
    "holdout": "it concerns other data",
    "smoothing": "its estimates concern new data",
    "changes": "run the command again with --current to recompute them",
    "uncovered": "run the command again with --uncovered to recompute it",
}


def check_result(
    posed: Posed, claims: Claims, settings: Settings, rearranged: bool
) -> Iterator[Judgement]:
    feasible, *others = check_answer(posed, claims, rearranged)
    yield from (feasible, *others)
    if feasible.verdict == "refuted":
        return
    if (bound := claims.get("bound", NUMBER, optional=True)) is not None:
        if posed.question.max_changes is None:
            yield _bound(posed, bound, settings)
        else:
            ids = ids_by_label(posed.hypergraph.vertex_labels, claims.get("vertices", list))
            yield _limited_bound(bound, _again(posed, settings, np.sort(ids)))
    for name, reason in _NOT_RECOMPUTED.items():
        if claims.fields.get(name):
            yield Judgement(name, "unchecked", reason)


def check_answer(posed: Posed, claims: Claims, rearranged: bool) -> Iterator[Judgement]:
    """What needs no solver."""
    problem, labels = posed.problem, claims.get("vertices", list)
    ids = ids_by_label(posed.hypergraph.vertex_labels, labels)
    detail = f"{counted(len(ids), 'vertex')} of the data, meeting the question"
    feasible = judged("feasible", _infeasible(posed, labels, ids), detail)
    yield feasible
    if feasible.verdict == "refuted":
        return
    ids = np.sort(ids)
    true = Result._from(Found(posed, Solution(ids, problem.objective(ids))), "verify")
    yield judged("objective", _miscounted(true, claims), f"{number(true.objective)}, recomputed")
    yield _edges(true, claims.get("edges", list), rearranged)
    yield judged("status", status_faults(claims, problem.maximise), "agrees with the bound and gap")


def _infeasible(posed: Posed, labels: list[Any], ids: Ints) -> Iterator[str]:
    if len(unknown := np.flatnonzero(ids < 0)):
        yield f"the data has no vertex {labels[unknown[0]]!r:.60}"
    if len(np.unique(ids)) < len(ids):
        yield "a vertex is listed twice"
    if violation := posed.violation(ids):
        yield violation


def _again(posed: Posed, settings: Settings, start: Ints | None = None) -> Result:
    if (found := solve(posed, settings, start)).interrupted:
        raise KeyboardInterrupt
    return Result._from(found, settings.solver)


def _beaten(claimed: float, objective: float) -> Judgement:
    detail = f"{number(claimed)} is false: an answer of {number(objective)} exists"
    return Judgement("bound", "refuted", detail)


def _limited_bound(claimed: float, again: Result) -> Judgement:
    if exceeds(again.objective, claimed):
        return _beaten(claimed, again.objective)
    is_open = again.bound is None or exceeds(again.bound, claimed)
    fresh = "found nothing beyond it" if is_open else "proved it again"
    detail = f"{number(claimed)} rests on a search within the changes, and a fresh one {fresh}"
    return Judgement("bound", "search", detail)


def _miscounted(true: Result, claims: Claims) -> Iterator[str]:
    for name in ("objective", "covered_weight", "cost"):
        if (claimed := claims.get(name, NUMBER)) != (value := getattr(true, name)):
            yield f"the {name.replace('_', ' ')} is {value:,}, not {claimed:,}"
    text = density_text(true.density)
    if (claimed := claims.get("density", str, optional=True)) != text:
        yield f"the density is {text}, not {claimed!r:.60}"
    if "runs" in claims.fields and _texts(claims.get("runs", list)) != _texts(true.runs or ()):
        yield "the runs are not those of the vertices"


def _edges(true: Result, claimed: list[Any], rearranged: bool) -> Judgement:
    ours, theirs = _texts(true.edges), _texts(claimed)
    if ours == theirs:
        return Judgement("edges", "confirmed", f"exactly the {len(claimed):,} that are covered")
    if rearranged:
        return Judgement(
            "edges", "unchecked", "this source numbers or names its hyperedges otherwise"
        )
    if extra := theirs - ours:
        return Judgement(
            "edges", "refuted", f"{next(iter(extra))!r:.60} is listed, but not covered"
        )
    return Judgement(
        "edges", "refuted", f"{next(iter(ours - theirs))!r:.60} is covered, but left out"
    )


def _texts(labels: Any) -> Counter[str]:
    return Counter(printable(hashable(label)) for label in labels)


def _bound(posed: Posed, claimed: float, settings: Settings) -> Judgement:
    problem = posed.problem
    quick = plain(quick_objective(problem, posed.include, posed.exclude) * problem.measure)

    def tighter(bound: float | None) -> bool:
        if bound is None:
            return True
        return exceeds(bound, claimed) if problem.maximise else exceeds(claimed, bound)

    if tighter(quick):
        return _beaten(claimed, quick)
    again: Result | None = None
    proven = "the decomposition does not take this input"
    with suppress(DeclinedError):
        again = _again(
            posed, replace(settings, solver=treated(problem).prover, time_limit=math.inf)
        )
        proven = f"the decomposition gives {number(again.bound or 0)}"
        if not tighter(again.bound):
            return Judgement("bound", "confirmed", f"{number(claimed)} holds: {proven}")
    if again is None or not tighter(again.objective):
        again = _again(posed, settings)
    if tighter(again.objective):
        return _beaten(claimed, again.objective)
    fresh = "found nothing beyond it" if tighter(again.bound) else "proved it again"
    detail = f"{number(claimed)} rests on the solver's search: {proven}, and a fresh search {fresh}"
    return Judgement("bound", "search", detail)

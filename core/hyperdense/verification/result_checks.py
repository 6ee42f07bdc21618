"""The claims of one answer."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from hyperdense.analysis.meeting import Met
from hyperdense.analysis.usage import Usage
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import DeclinedError
from hyperdense.model.fields import density_text
from hyperdense.model.fingerprint import VERSION, of_question
from hyperdense.model.labels import hashable, ids_by_label
from hyperdense.model.numbers import Value, exceeds, plain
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
    TimeLeft,
    judged,
    status_faults,
    untried,
)
from hyperdense.verification.witnesses import quick_objective

_ASKED = {
    "rules": "the rules, the prerequisites or the catalog's columns",
    "gates": "the substitutes, the parts, their costs or the near misses",
}
"""By their keys in a fingerprint."""
_NOT_RECOMPUTED = {
    "guarantee": "it rests on the solver's analysis",
    "explanation": "run the command again with --explain to recompute it",
    "proof": "VeriPB checks its files",
    "holdout": "it concerns other data",
    "smoothing": "its estimates concern new data",
    "changes": "run the command again with --current to recompute them",
    "breakdown": "run the command again with --breakdown to recompute it",
    "uncovered": "run the command again with --uncovered to recompute it",
}


def check_result(
    posed: Posed, claims: Claims, time: TimeLeft, rearranged: bool
) -> Iterator[Judgement]:
    feasible, *others = check_answer(posed, claims, rearranged)
    yield from (feasible, *others)
    if feasible.verdict == "refuted":
        return
    if (bound := claims.get("bound", NUMBER, optional=True)) is not None:
        ids = ids_by_label(posed.hypergraph.vertex_labels, claims.get("vertices", list))
        yield _bound(posed, bound, time, np.sort(ids))
    if any(isinstance(x, Mapping) and x.get("price") for x in claims.fields.get("rules") or ()):
        yield Judgement("prices", "unchecked", "they are estimates")
    for name, reason in _NOT_RECOMPUTED.items():
        if claims.fields.get(name):
            yield Judgement(name, "unchecked", reason)


def check_answer(posed: Posed, claims: Claims, rearranged: bool) -> Iterator[Judgement]:
    """What needs no solver."""
    problem, labels = posed.problem, claims.get("vertices", list)
    if fault := other_rules(posed, claims):
        yield Judgement("rules", "refuted", fault)
        return
    ids = ids_by_label(posed.hypergraph.vertex_labels, labels)
    detail = f"{counted(len(ids), 'vertex')} of the data, meeting the question"
    feasible = judged("feasible", _infeasible(posed, labels, ids), detail)
    yield feasible
    if feasible.verdict == "refuted":
        return
    ids = np.sort(ids)
    true = Result._from(Found(posed, Solution(ids, problem.objective(ids))), "verify")
    yield judged("objective", _miscounted(true, claims), f"{number(true.objective)}, recomputed")
    if true.rules is not None:
        detail = "the same rules on the same columns, used as much as is said"
        yield judged("rules", _misused(true, claims), detail)
    yield _edges(true, claims.get("edges", list), rearranged)
    if true.met is not None or claims.fields.keys() & {"met", "wholly_covered"}:
        yield judged("met", _mismet(true, claims, rearranged), "each in the way that is said")
    yield judged("status", status_faults(claims, problem.maximise), "agrees with the bound and gap")


def other_rules(posed: Posed, claims: Claims) -> str | None:
    saved = claims.get("fingerprint", dict, optional=True) or {}
    if saved.get("version") != VERSION or not (posed.ruling or saved.keys() & _ASKED.keys()):
        return None
    own = of_question(posed)
    others = (what for key, what in _ASKED.items() if saved.get(key) != own.get(key))
    return next((f"{what} are not those that were solved" for what in others), None)


def _misused(true: Result, claims: Claims) -> Iterator[str]:
    def listed(rows: Iterable[Any]) -> dict[tuple[str, str], tuple[Any, Any]]:
        return {(str(rule), str(group)): (used, limit) for rule, group, used, limit in rows}

    saved = (Claims(row, "A rule of the result").fields for row in claims.get("rules", list))
    ours = listed(row[:4] for row in true.rules or ())
    theirs = listed(map(row.get, Usage._fields[:4]) for row in saved)
    for key in (key for key in ours | theirs if ours.get(key) != theirs.get(key)):
        yield f"{key[0]!r} has the use and limit {ours.get(key)}, not {theirs.get(key)}"


def _mismet(true: Result, claims: Claims, rearranged: bool) -> Iterator[str]:
    """In another layout the hyperedges may have other names."""

    def listed(rows: Iterable[Any]) -> Counter[str]:
        texts = (
            ([text(edge)] * (not rearranged), *(sorted(map(text, x)) for x in ways))
            for edge, *ways in rows
        )
        return Counter(map(str, texts))

    def text(label: Any) -> str:
        return str(list(map(text, label))) if isinstance(label, list | tuple) else printable(label)

    if claims.get("met", list) != [each._as_json() for each in true.met or ()]:
        saved = [Claims(row, "A row of the result's met") for row in claims.get("met", list)]
        theirs = listed(
            (x.fields.get("edge"), *(x.get(n, list) for n in Met._fields[1:])) for x in saved
        )
        for row in (theirs - (ours := listed(true.met or ()))) + (ours - theirs):
            yield f"the result and the data differ in {row:.200}"
    wholly = true.wholly_covered and true.wholly_covered._asdict()
    if claims.fields.get("wholly_covered") != wholly:
        yield f"what is wholly covered is {wholly or 'no part of this question'}"


def unknown_or_twice(labels: list[Any], ids: Ints) -> Iterator[str]:
    if len(unknown := np.flatnonzero(ids < 0)):
        yield f"the data has no vertex {labels[unknown[0]]!r:.60}"
    if len(np.unique(ids)) < len(ids):
        yield "a vertex is listed twice"


def _infeasible(posed: Posed, labels: list[Any], ids: Ints) -> Iterator[str]:
    yield from unknown_or_twice(labels, ids)
    if violation := posed.violation(ids):
        yield violation


def _again(posed: Posed, settings: Settings, start: Ints | None = None) -> Result:
    if (found := solve(posed, settings, start)).interrupted:
        raise KeyboardInterrupt
    return Result._from(found, settings.solver)


def _beaten(claimed: float, objective: float) -> Judgement:
    detail = f"{number(claimed)} is false: an answer of {number(objective)} exists"
    return Judgement("bound", "refuted", detail)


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
    if list(true.edges) == claimed or (ours := _texts(true.edges)) == (theirs := _texts(claimed)):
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


def _bound(posed: Posed, claimed: float, time: TimeLeft, chosen: Ints) -> Judgement:
    """Under rows, a choice that is made without a look at them is no witness."""
    problem, start = posed.problem, chosen if posed.ruling else None
    if posed.ruling:
        reached: Value = problem.objective(chosen)
    else:
        reached = quick_objective(problem, posed.include, posed.exclude)
    quick = plain(reached * problem.measure)
    method = "the linear relaxation" if posed.ruling else "the decomposition"

    def tighter(bound: float | None) -> bool:
        if bound is None:
            return True
        return exceeds(bound, claimed) if problem.maximise else exceeds(claimed, bound)

    if tighter(quick):
        return _beaten(claimed, quick)
    again: Result | None = None
    proven = f"{method} does not take this input"
    with suppress(DeclinedError):
        again = _again(posed, time.settings(solver=treated(problem).prover), start)
        proven = f"{method} gives {number(again.bound or 0)}"
        if not tighter(again.bound):
            return Judgement("bound", "confirmed", f"{number(claimed)} holds: {proven}")
    if again is None or not tighter(again.objective):
        if time.is_over:
            return untried("bound")
        again = _again(posed, time.settings(), start)
    if tighter(again.objective):
        return _beaten(claimed, again.objective)
    fresh = "found nothing beyond it" if tighter(again.bound) else "proved it again"
    detail = f"{number(claimed)} rests on the solver's search: {proven}, and a fresh search {fresh}"
    return Judgement("bound", "search", detail)

"""The claims of one answer."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import Any

import numpy as np

from hyperdense.decisions.fields import density_text
from hyperdense.decisions.result import Result, solve
from hyperdense.decisions.revision.search import revise
from hyperdense.decisions.verification.claims import (
    NUMBER,
    Check,
    Claims,
    exceeds,
    judged,
    status_faults,
)
from hyperdense.decisions.verification.witnesses import quick_objective
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import DeclinedError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import hashable, ids_by_label
from hyperdense.model.numbers import exact, plain
from hyperdense.model.parameters import asked, pose_dksh, pose_mpu
from hyperdense.model.problems import MinExp, MpU, Problem, reaching
from hyperdense.model.text import counted, number, printable
from hyperdense.solve.settings import Settings

_NOT_RECOMPUTED = {
    "guarantee": "it rests on the solver's analysis",
    "explanation": "run the command again with --explain to recompute it",
    "holdout": "it concerns other data",
    "smoothing": "its estimates concern new data",
    "changes": "run the command again with --current to recompute them",
    "uncovered": "run the command again with --uncovered to recompute it",
}


def check_result(
    h: Hypergraph, claims: Claims, settings: Settings, rearranged: bool
) -> Iterator[Check]:
    problem, labels = _posed(h, claims), claims.get("vertices", list)
    ids = ids_by_label(h.vertex_labels, labels)
    include, exclude = (
        ids_by_label(h.vertex_labels, list(v)) for v in (settings.include, settings.exclude)
    )
    detail = f"{counted(len(ids), 'vertex')} of the data, meeting the question"
    limit = _limit(h, claims.part("parameters"))
    faults = chain(_infeasible(problem, labels, ids, include, exclude), _too_changed(ids, limit))
    feasible = judged("feasible", faults, detail)
    yield feasible
    if feasible.verdict == "refuted":
        return
    ids = np.sort(ids)
    true = Result.of(problem, Solution(ids, problem.objective(ids)), {}, "verify", 0)
    yield judged("objective", _miscounted(true, claims), f"{number(true.objective)}, recomputed")
    yield _edges(true, claims.get("edges", list), rearranged)
    yield judged("status", status_faults(claims, problem.maximise), "agrees with the bound and gap")
    bound = claims.get("bound", NUMBER, optional=True)
    if bound is not None and limit and not isinstance(problem, MinExp | MpU):
        again, interrupted = revise(*limit, problem, include, exclude, settings, ids)
        if interrupted:
            raise KeyboardInterrupt
        yield _limited_bound(bound, Result.of(problem, again, {}, "verify", 0))
    elif bound is not None:
        include_labels, exclude_labels = map(h.vertex_labels.take, (include, exclude))
        quick = plain(quick_objective(problem, include, exclude) * problem.measure)
        settings = replace(settings, include=include_labels, exclude=exclude_labels)
        yield _bound(problem, bound, quick, settings)
    for name, reason in _NOT_RECOMPUTED.items():
        if claims.fields.get(name):
            yield Check(name, "unchecked", reason)


def _posed(h: Hypergraph, claims: Claims) -> Problem:
    given, name = claims.part("parameters"), claims.fields["problem"]
    if name == "min-exp":
        return MinExp(h)
    if name == "mpu":
        # Both the weight and the share are claims, so the answer must meet the harder.
        share = exact(given.get("share", NUMBER, optional=True) or 0, "share")
        weights = h.weight_amounts
        by_share = reaching(h, share * weights.total() / weights.scale)
        if share and not exceeds(given.get("p", NUMBER), weights.value(by_share.p)):
            return by_share
        return pose_mpu(h, _amount(given, "p"))[0]
    if "budget" in given.fields:
        return pose_dksh(h, None, _amount(given, "budget"))[0]
    return pose_dksh(h, given.get("k", int), None)[0]


def _amount(parameters: Claims, name: str) -> Fraction:
    """Its exact form counts only if it is the number that is shown."""
    shown, amount = parameters.get(name, NUMBER), asked(parameters.fields, name)
    return amount if plain(amount) == shown else exact(shown, name)


def _infeasible(
    problem: Problem, labels: list[Any], ids: Ints, include: Ints, exclude: Ints
) -> Iterator[str]:
    if len(unknown := np.flatnonzero(ids < 0)):
        yield f"the data has no vertex {labels[unknown[0]]!r:.60}"
    if len(np.unique(ids)) < len(ids):
        yield "a vertex is listed twice"
    if not np.isin(include, ids).all():
        yield "a vertex to include is not chosen"
    if (exclude < 0).any() or np.isin(exclude, ids).any():
        yield "a vertex to exclude is chosen, or is not in the data"
    if violation := problem.violation(ids):
        yield violation


def _limit(h: Hypergraph, parameters: Claims) -> tuple[Ints, int] | None:
    """The current vertices, and the most changes to them."""
    if (most := parameters.get("max_changes", int, optional=True)) is None:
        return None
    ids = ids_by_label(h.vertex_labels, parameters.get("current", list))
    return np.unique(ids[ids >= 0]), most


def _too_changed(ids: Ints, limit: tuple[Ints, int] | None) -> Iterator[str]:
    if limit and (changes := len(np.setxor1d(ids, limit[0]))) > limit[1]:
        yield f"{counted(changes, 'change')}, but the limit is {limit[1]:,}"


def _beaten(claimed: float, objective: float) -> Check:
    detail = f"{number(claimed)} is false: an answer of {number(objective)} exists"
    return Check("bound", "refuted", detail)


def _limited_bound(claimed: float, again: Result) -> Check:
    if exceeds(again.objective, claimed):
        return _beaten(claimed, again.objective)
    is_open = again.bound is None or exceeds(again.bound, claimed)
    fresh = "found nothing beyond it" if is_open else "proved it again"
    detail = f"{number(claimed)} rests on a search within the changes, and a fresh one {fresh}"
    return Check("bound", "search", detail)


def _miscounted(true: Result, claims: Claims) -> Iterator[str]:
    for name in ("objective", "covered_weight", "cost"):
        if (claimed := claims.get(name, NUMBER)) != (value := getattr(true, name)):
            yield f"the {name.replace('_', ' ')} is {value:,}, not {claimed:,}"
    text = density_text(true.density)
    if (claimed := claims.get("density", str, optional=True)) != text:
        yield f"the density is {text}, not {claimed!r:.60}"
    if "runs" in claims.fields and _texts(claims.get("runs", list)) != _texts(true.runs or ()):
        yield "the runs are not those of the vertices"


def _edges(true: Result, claimed: list[Any], rearranged: bool) -> Check:
    ours, theirs = _texts(true.edges), _texts(claimed)
    if ours == theirs:
        return Check("edges", "confirmed", f"exactly the {len(claimed):,} that are covered")
    if rearranged:
        return Check("edges", "unchecked", "this source numbers or names its hyperedges otherwise")
    if extra := theirs - ours:
        return Check("edges", "refuted", f"{next(iter(extra))!r:.60} is listed, but not covered")
    return Check("edges", "refuted", f"{next(iter(ours - theirs))!r:.60} is covered, but left out")


def _texts(labels: Any) -> Counter[str]:
    return Counter(printable(hashable(label)) for label in labels)


def _bound(problem: Problem, claimed: float, quick: float, settings: Settings) -> Check:
    def tighter(bound: float | None) -> bool:
        if bound is None:
            return True
        return exceeds(bound, claimed) if problem.maximise else exceeds(claimed, bound)

    if tighter(quick):
        return _beaten(claimed, quick)
    exact_solver = "flow" if isinstance(problem, MinExp) else "bound"
    again: Result | None = None
    proven = "the decomposition does not take this input"
    with suppress(DeclinedError):
        again = solve(problem, {}, replace(settings, solver=exact_solver, time_limit=math.inf))
        proven = f"the decomposition gives {number(again.bound or 0)}"
        if not tighter(again.bound):
            return Check("bound", "confirmed", f"{number(claimed)} holds: {proven}")
    if again is None or not tighter(again.objective):
        again = solve(problem, {}, settings)
    if tighter(again.objective):
        return _beaten(claimed, again.objective)
    fresh = "found nothing beyond it" if tighter(again.bound) else "proved it again"
    detail = f"{number(claimed)} rests on the solver's search: {proven}, and a fresh search {fresh}"
    return Check("bound", "search", detail)

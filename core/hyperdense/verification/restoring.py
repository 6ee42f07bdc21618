"""A saved answer as a `Result` again, once the data bears it out. Nothing is solved."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any, get_args

import numpy as np

from hyperdense.analysis.baseline import Baseline
from hyperdense.analysis.changes import changes
from hyperdense.analysis.estimates import Estimate, Smoothing
from hyperdense.analysis.holdout import Holdout, Today, Verdict
from hyperdense.analysis.rankings import Measure, Ranking
from hyperdense.model import durations
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import hashable, ids_by_label
from hyperdense.model.posed import Posed, recalled
from hyperdense.model.text import printable
from hyperdense.results.answer.result import Result
from hyperdense.solve.path import Found
from hyperdense.verification.claims import NUMBER, Claims
from hyperdense.verification.result_checks import check_answer

_TEXTS = ("winner", "ranking", "baseline_ranking", "half_life", "period")


def restored(h: Hypergraph, claims: Claims, rearranged: bool) -> Result:
    """The bound, the holdout and all estimates are taken on trust. The rest is worked out anew."""
    posed = recalled(claims.question(), _named(h, claims))
    h = posed.hypergraph
    for check in check_answer(posed, claims, rearranged):
        if check.verdict == "refuted":
            raise InputError(f"The data does not bear the result out: {check.detail}.")
    ids = np.sort(ids_by_label(h.vertex_labels, claims.get("vertices", list)))
    found = Found(posed, Solution(ids, posed.problem.objective(ids)), claims.get("seconds", NUMBER))
    result = replace(
        Result._from(found, claims.get("solver", str)),
        status=claims.get("status", str),
        bound=claims.get("bound", NUMBER, optional=True),
        gap=claims.get("gap", NUMBER, optional=True),
        guarantee=claims.get("guarantee", str, optional=True),
        rounding_only=claims.fields.get("rounding_only") is True,
        **_for_new_data(claims, Ranking.of_popular(h, posed.question.k is None).name),
    )
    if claims.fields.get("changes"):
        posed = _with_current(posed, result, _part(claims, "changes"))
        _require_same_start(posed, ids)
        result = replace(result, _posed=posed, changes=changes(posed, ids))
    if result.rules:
        saved = [Claims(row, "A rule of the result") for row in claims.get("rules", list)]
        prices = {(str(x.fields["rule"]), str(x.fields["group"])): x for x in saved}
        rows = ((x, prices[x.rule, str(x.group)]) for x in result.rules)
        rules = (x._replace(price=own.get("price", NUMBER, optional=True)) for x, own in rows)
        result = replace(result, rules=tuple(rules))
    if claims.fields.get("breakdown"):
        result = result.with_breakdown(_part(claims, "breakdown").get("column", str))
    result = result.with_explanation() if "explanation" in claims.fields else result
    return result.with_uncovered() if "uncovered" in claims.fields else result


def _named(h: Hypergraph, claims: Claims) -> Hypergraph:
    """A result does not remember where names came from, but holds those that it shows."""
    if h.origin.names or not (saved := claims.get("names", Mapping, optional=True)):
        return h
    names = {x: str(saved[text]) for x in h.vertex_labels if (text := printable(x)) in saved}
    spare = {text: str(name) for text, name in saved.items()}
    return h.replace(origin=replace(h.origin, names=names, _spare_names=spare))


def _with_current(posed: Posed, result: Result, saved: Claims) -> Posed:
    labels = posed.hypergraph.vertex_labels
    add, drop = (ids_by_label(labels, saved.get(name, list)) for name in ("add", "drop"))
    current = np.union1d(np.setdiff1d(result.vertex_ids, add), drop[drop >= 0])
    return replace(posed, current=current, unknown=tuple(map(hashable, saved.get("unknown", list))))


def _require_same_start(posed: Posed, chosen: Ints) -> None:
    """Where the input marks today's vertices. It may have this very answer already."""
    h = posed.hypergraph
    if (marked := h.origin.details.get("current")) is not None:
        today = {*ids_by_label(h.vertex_labels, list(marked)).tolist()} - {-1}
        if not any(today == {*np.asarray(each).tolist()} for each in (posed.current, chosen)):
            raise InputError(
                "Nothing was published, since today's vertices are no longer those that the answer "
                "started from. Solve again."
            )


def _for_new_data(claims: Claims, by_degree: str) -> dict[str, Any]:
    """Before there was a baseline, the ranking by degree stood in its place."""
    found: dict[str, Any] = {}
    if claims.fields.get("holdout"):
        found["holdout"] = held = _made(Holdout, saved := _part(claims, "holdout"))
    if found and "winner" in saved.fields:
        today = _made(Today, _part(saved, "current")) if saved.fields.get("current") else None
        verdict = _made(Verdict, saved, current=today)
        winner = verdict.winner.replace("popular", "baseline")
        rival = Baseline(
            by_degree, held.popular_weight, held.popular_share, verdict.lead, verdict.margin, winner
        )
        if "baseline" in saved.fields:
            listed = (own := _part(saved, "baseline")).get("vertices", list)
            rival = _made(Baseline, own, vertices=tuple(map(hashable, listed)))
        found |= {"verdict": verdict, "baseline": rival}
    if claims.fields.get("smoothing"):
        saved = _part(claims, "smoothing")
        older = {"baseline": saved.fields.get("popular"), "baseline_ranking": by_degree}
        saved = Claims(older | dict(saved.fields), "The result's smoothing")
        shares = ("expected", "popular", "plain", "baseline")
        parts = {name: _made(Estimate, _part(saved, name)) for name in shares}
        reachable = saved.fields.get("reachable") is not False
        found["smoothing"] = _made(Smoothing, saved, **parts, reachable=reachable)
    return found


def _part(claims: Claims, name: str) -> Claims:
    return Claims(claims.get(name, Mapping), f"The result's {name}")


def _made(kind: Any, saved: Claims, **known: Any) -> Any:
    names = getattr(kind, "_fields", None) or [each.name for each in fields(kind)]
    for name in (name for name in names if name not in known):
        is_optional = kind is Smoothing and name in ("ranking", "half_life", "period")
        known[name] = x = saved.get(name, str if name in _TEXTS else NUMBER, optional=is_optional)
        if x and name in ("half_life", "period"):
            durations.seconds_in(x)
        elif x and name.endswith("ranking") and Ranking.named(x).measure not in get_args(Measure):
            raise InputError(f"The result has the ranking {x!r:.60}. Upgrade hyperdense.")
    return kind(**known)

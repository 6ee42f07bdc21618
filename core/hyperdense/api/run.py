"""The one path from a call to its result: read, pose, solve, and work out what else was asked."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from hyperdense.analysis.breakdown import groups_by
from hyperdense.analysis.changes import changes
from hyperdense.analysis.holdout import matched
from hyperdense.analysis.smoothing.answers import smooth_answer
from hyperdense.analysis.smoothing.curves import smooth_frontier
from hyperdense.analysis.usage import priced
from hyperdense.api.call import Call
from hyperdense.api.earlier import earlier_cases
from hyperdense.api.placement import connecting, opened, whole
from hyperdense.api.proving import Proving
from hyperdense.io.holdouts import explaining_dates, periods, read_like, warn_of_straddling
from hyperdense.model.errors import InputError, Interrupted
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed, pose
from hyperdense.model.question import CHOICES, NO_TARGET, Question
from hyperdense.options.assignments import unused
from hyperdense.options.catalogue import part_for
from hyperdense.options.solving import Deciding
from hyperdense.results.answer.result import Result
from hyperdense.results.dense.groups import Groups
from hyperdense.results.dense.levels import Levels
from hyperdense.results.frontier.frontier import Frontier
from hyperdense.results.plan.itinerary import Itinerary
from hyperdense.results.plan.plan import Plan
from hyperdense.solve import clock
from hyperdense.solve.dense.groups import find_groups
from hyperdense.solve.dense.levels import find_levels
from hyperdense.solve.frontier.trace import trace
from hyperdense.solve.path import solve
from hyperdense.solve.plan.course import Course
from hyperdense.solve.plan.search import find_plan
from hyperdense.solve.settings import Settings

if TYPE_CHECKING:
    from hyperdense.cluster.shards import Sharded

_NOTICEABLE = 0.1

Answered = tuple[Any, bool]
"""A result, and whether Ctrl-C cut the search short."""


def run(call: Call) -> Any:
    """All that can be refused is refused first, so that a fault costs no solve."""
    question, settings = Question(call.command, **call.asked()), call.settings()
    if question.kind == "mpu" and question.p is None and question.share is None:
        raise InputError(NO_TARGET)
    if question.by_budget is False and call.scan.options.get("costs") is not None:
        unused("--costs", "on a frontier by k. Use --budgets or --max-budget")
    if (question.has_rules or question.has_gates) and settings.scheduler is not None:
        what = "rules" if question.has_rules else "substitutes, parts or near misses"
        raise InputError(f"A cluster cannot honour {what}. Leave out --scheduler.")
    also, other = Deciding(**part_for(Deciding, call.given)), None
    scan, holdout, later = periods(call.scan, also.holdout)
    if holdout is not None and question.kind not in (*CHOICES, "frontier"):
        raise InputError(f"A holdout scores one choice, so it is not for {question.kind}.")
    also = replace(also, holdout=holdout)
    proving = None if also.proof is None else Proving(also.proof, question, settings, call)
    with connecting(settings) as settings:
        with explaining_dates(later):
            reason = _needing_whole(question, also)
            data = whole(scan, settings, reason) if reason else opened(scan, settings)
        if holdout is not None and isinstance(data, Hypergraph):
            other = read_like(data, holdout, later | {"registry": call.registry}, scan.options)
            matched(data, other)
            if "where" in later:
                warn_of_straddling(data, other)
        if also.breakdown is not None and isinstance(data, Hypergraph):
            groups_by(data, also.breakdown)
        cases = None
        if also.since is not None and isinstance(data, Hypergraph):
            cases = earlier_cases(also.since, data)
        result: Any
        if proving and isinstance(data, Hypergraph):
            result, interrupted = proving.answer(data, partial(answered, question, data), settings)
        else:
            result, interrupted = answered(question, data, settings)
    if cases is not None:
        result = replace(result, _cases=cases)
    if also.breakdown is not None:
        result = result.with_breakdown(also.breakdown)
    if also.explain:
        result = result.with_explanation()
    if also.uncovered:
        result = result.with_uncovered()
    if other is not None:
        result = result._held_out(other)
    if interrupted:
        raise Interrupted(result)
    return result


def answered(question: Question, data: "Hypergraph | Sharded", settings: Settings) -> Answered:
    if isinstance(data, Hypergraph):
        started, posed = clock.now(), pose(question, data)
        # On a large input, turning rules or gates into ids takes a part of the time.
        if (spent := clock.now() - started) > _NOTICEABLE:
            left = max(settings.time_limit - spent, settings.time_limit / 2)
            settings = replace(settings, time_limit=left)
        return _ANSWERS[question.kind](posed, settings)
    from hyperdense.cluster.answers import answer

    found = answer(data, question, settings)
    return Result._from(found, settings.solver), found.interrupted


def _needing_whole(question: Question, also: Deciding) -> str | None:
    """What keeps a cluster from answering with only a core of the input."""
    if question.kind not in CHOICES:
        return f"The command {question.kind}"
    if question.for_new_data:
        return question.for_new_data
    asked = {"--current": question.current, "--max-changes": question.max_changes}
    asked |= {"--holdout": also.holdout, "--breakdown": also.breakdown, "--proof": also.proof}
    asked |= {"--explain": also.explain or None, "--uncovered": also.uncovered or None}
    return next((flag for flag, value in asked.items() if value is not None), None)


def _choice(posed: Posed, settings: Settings) -> Answered:
    if not posed.question.for_new_data:
        found, smoothing = solve(posed, settings), None
    else:
        found, smoothing = smooth_answer(posed, settings)
    changed = changes(posed, found.solution.vertices)
    found = priced(found, settings)
    result = Result._from(found, settings.solver, smoothing=smoothing, changes=changed)
    return result, found.interrupted


def _frontier(posed: Posed, settings: Settings) -> Answered:
    started = clock.now()
    if not posed.question.for_new_data:
        traced, outlook = trace(posed, settings), None
    else:
        traced, outlook = smooth_frontier(posed, settings)
    shared = _shared(posed, settings, started)
    return Frontier(**shared, _traced=traced, _outlook=outlook), traced.interrupted


def _plan(posed: Posed, settings: Settings) -> Answered:
    started, course = clock.now(), Course(posed)
    found = find_plan(course, settings)
    shared = _shared(posed, settings, started)
    return Plan(
        **shared, _itinerary=Itinerary(course, found.timeline), _bound=found.bound
    ), found.interrupted


def _levels(posed: Posed, settings: Settings) -> Answered:
    started, found = clock.now(), find_levels(posed, settings)
    return _dense(Levels, found, _shared(posed, settings, started) | {"_layers": found})


def _groups(posed: Posed, settings: Settings) -> Answered:
    started, found = clock.now(), find_groups(posed, settings)
    return _dense(Groups, found, _shared(posed, settings, started) | {"_ranked": found})


def _dense(kind: type[Levels | Groups], found: Any, fields: dict[str, Any]) -> Answered:
    fields["hypergraph"] = fields["_posed"].problem.in_vertices().hypergraph
    result = kind(**fields, complete=found.ending == "finished", exact=found.exact)
    return result, found.ending == "interrupted"


def _shared(posed: Posed, settings: Settings, started: float) -> dict[str, Any]:
    asked = {
        "_posed": posed,
        "hypergraph": posed.hypergraph,
        "parameters": posed.question.parameters,
    }
    return asked | {"solver": settings.solver, "seconds": clock.now() - started}


_ANSWERS: dict[str, Callable[[Posed, Settings], Answered]] = {
    **dict.fromkeys(CHOICES, _choice),
    "frontier": _frontier,
    "plan": _plan,
    "levels": _levels,
    "groups": _groups,
}

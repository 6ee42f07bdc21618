"""The claims of a plan."""

from collections.abc import Iterator
from typing import Any

from hyperdense.model.labels import ids_by_label
from hyperdense.model.numbers import exceeds
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, number, printable
from hyperdense.plugin import roles
from hyperdense.results.plan.itinerary import Itinerary
from hyperdense.results.plan.plan import Plan
from hyperdense.solve.plan.course import Course
from hyperdense.solve.plan.search import Planned, find_plan
from hyperdense.verification.claims import (
    NUMBER,
    Claims,
    Judgement,
    TimeLeft,
    judged,
    status_faults,
    untried,
)
from hyperdense.verification.result_checks import other_rules, unknown_or_twice


def check_plan(
    posed: Posed, claims: Claims, time: TimeLeft, rearranged: bool
) -> Iterator[Judgement]:
    if fault := other_rules(posed, claims):
        yield Judgement("rules", "refuted", fault)
        return
    if (posed.exclude < 0).any():
        yield Judgement("order", "refuted", "a vertex to exclude is not in the data")
        return
    course, labels = Course(posed), claims.get("order", list)
    ids = ids_by_label(posed.hypergraph.vertex_labels, labels)
    fault = next(unknown_or_twice(labels, ids), None) or course.violation(ids)
    detail = f"{counted(len(ids), 'vertex')} of the data, each after what it requires"
    yield judged("order", filter(None, [fault]), detail)
    if fault:
        return

    def plan(planned: Planned) -> Plan:
        asked: Any = {"hypergraph": posed.hypergraph, "parameters": {}, "solver": "", "seconds": 0}
        return Plan(
            **asked,
            _posed=posed,
            _itinerary=Itinerary(course, planned.timeline),
            _bound=planned.bound,
        )

    true, waiting = plan(Planned(course.timeline(ids), 0)), claims.get("waiting", NUMBER)
    faults = [f"it is {true.waiting:,}, not {waiting:,}"] * (waiting != true.waiting)
    yield judged("waiting", faults, f"{number(waiting)}, recomputed")
    steps = judged("steps", _misstated(true, claims, False), "each unlocks what is said")
    if steps.verdict == "refuted" and rearranged and not any(_misstated(true, claims, True)):
        detail = "each unlocks as many as is said, but this layout may call them otherwise"
        steps = Judgement("steps", "unchecked", detail)
    yield steps
    row = Claims({**claims.fields, "objective": waiting})
    yield judged("status", status_faults(row, False), "agrees with the bound and gap")
    if time.is_over:
        yield untried("bound")
        return
    again = find_plan(course, time.settings(solver=roles.PLAN))
    if again.interrupted:
        raise KeyboardInterrupt
    yield _bound(claims.get("bound", NUMBER), plan(again))


def _misstated(true: Plan, claims: Claims, rearranged: bool) -> Iterator[str]:
    def told(value: Any, key: Any = None) -> Any:
        """In another layout the hyperedges may have other names, and come in another order."""
        if isinstance(value, dict):
            return [(name, told(each, name)) for name, each in sorted(value.items())]
        if not isinstance(value, list):
            return None if key == "edge" and rearranged else printable(value)
        if key in ("unlocks", "uncovered") and rearranged:
            return len(value)
        each = [str(told(x)) for x in value]
        return each if key in ("add", "steps", "waves", None) else sorted(each)

    own = true.to_dict()
    for name in ("start", "steps", "waves", "uncovered", "met"):
        ours, theirs = own.get(name), claims.fields.get(name)
        if ours != theirs and told(ours, name) != told(theirs, name):
            yield f"the result's {name!r} is not that of its order"


def _bound(claimed: float, again: Plan) -> Judgement:
    text = number(claimed)
    if exceeds(claimed, again.waiting):
        detail = f"{text} is false: an order waits only {number(again.waiting)}"
        return Judgement("bound", "refuted", detail)
    fresh = "found nothing beyond it" if exceeds(claimed, again.bound) else "proved it again"
    detail = f"{text} rests on the solver's search, and a fresh search {fresh}"
    return Judgement("bound", "search", detail)

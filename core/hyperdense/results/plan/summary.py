"""The summary of a plan: its headline, its facts, and its first steps."""

from collections.abc import Iterator, Sequence

from hyperdense.analysis.meeting import Met
from hyperdense.model.numbers import plain
from hyperdense.model.text import counted, number, percent
from hyperdense.present.facts import Excerpt, Fact, Presentation
from hyperdense.present.wording import Wording, names
from hyperdense.results.answer import facts, gates
from hyperdense.results.plan.itinerary import Itinerary, Step

_MOST_ROWS, _MOST_ADDED, _MOST_UNLOCKED = 15, 12, 4


def presentation(
    plan: Itinerary, bound: float, gap: float, met: Sequence[Met], closing: list[Fact]
) -> Presentation:
    words, count = Wording(plan.posed.hypergraph), len(plan.step_ends)
    title = f"The first {_MOST_ROWS} steps (-o FILE or --json lists all)"
    first = plan.cut(plan.step_ends[:_MOST_ROWS])
    excerpts = [
        _excerpt(plan, "wave", "The waves", plan.cut(plan.wave_ends), words),
        _excerpt(plan, "step", title if count > _MOST_ROWS else "The steps", first, words),
        gates.excerpt(plan.posed, met, words),
    ]
    filled = [each for each in excerpts if each.columns[0].values]
    title = f"Which {words.vertex.plural} to get next"
    return Presentation(
        title, _headline(plan, words), [*_facts(plan, bound, gap, words), *closing], filled
    )


def _headline(plan: Itinerary, words: Wording) -> str:
    size, more = len(plan.order), len(plan.unlocked) - len(plan.start.unlocks)
    if not size:
        return f"There is nothing to get: no {words.vertex.singular} would {words.verb} more."
    who = words.vertex.counted(size)
    if not plan.h.cost_amounts.all_one:
        who += f" costing {words.cost_text(plan.totals(size)[1])}"
    what = words.edge.counted(more)
    what = what.replace(" ", " more ", 1) if plan.start.unlocks else what
    return (
        f"{who} {words.verb}{'s' * (size == 1)} {what}, in {counted(len(plan.step_ends), 'step')}."
    )


def _facts(plan: Itinerary, bound: float, gap: float, words: Wording) -> Iterator[Fact]:
    posed, h = plan.posed, plan.h
    if len(owned := plan.course.owned) or plan.start.unlocks:
        covered = f"{len(plan.start.unlocks):,} of {words.edge.counted(h.n_edges)}"
        text = f"{words.vertex.counted(len(owned))}, enough for {covered}"
        if unknown := posed.unknown:
            text += f"; not in the input: {names(unknown[:5], len(unknown))}"
        yield Fact("owned", text)
    if plan.order:
        waiting = plain(plan.in_units(plan.timeline.waiting))
        yield Fact("waiting", f"{number(waiting)}: {_mean(plan, words)}")
        text = f"within {percent(gap)} of optimal: no order waits less than {number(bound)}"
        yield Fact("quality", text if gap else "optimal, proven", tone="warning" if gap else "good")
    if count := len(plan.uncovered):
        some = names(h.edge_labels.take(plan.uncovered[:5]), count)
        weights = h.weight_amounts.numerators[plan.uncovered]
        reasons = {"need what is excluded": weights.any(), "have no weight": not weights.all()}
        why = " or ".join(reason for reason, holds in reasons.items() if holds)
        text = f"{count:,} of {words.edge.counted(h.n_edges)}, those that {why}: {some}"
        yield Fact("never", text, "caveat", "warning", title=f"Never {words.verb}ed")
    yield from gates.counting(posed, words)
    yield from facts.of_uncosted(posed, plan.order if h.origin._uncosted else (), words)


def _mean(plan: Itinerary, words: Wording) -> str:
    timeline, h = plan.timeline, plan.h
    gained = int(timeline.covered[-1] - timeline.covered[0]) * h.cost_amounts.denominator
    mean = number(float(f"{min(timeline.waiting, gained * 10**300) / gained:.3g}"))
    added = f"1 {words.vertex.singular} is" if mean == "1" else f"{mean} {words.vertex.plural} are"
    until = f"{added} added" if h.cost_amounts.all_one else f"{mean} is spent"
    by = "" if h.weight_amounts.all_one else f" by {words.weight}"
    return f"on average{by}, {until} until each further {words.edge.singular} is {words.verb}ed"


def _excerpt(
    plan: Itinerary, key: str, title: str, steps: Sequence[Step], words: Wording
) -> Excerpt:
    rows = [
        (
            str(at),
            words.listed(step.add[:_MOST_ADDED], len(step.add)) or "nothing",
            names(step.unlocks[:_MOST_UNLOCKED], len(step.unlocks)),
            words.cost_text(step.spent),
            words.weight_text(step.covered_weight),
        )
        for at, step in enumerate(steps, 1)
    ]
    titles = {key: key, "add": "add", "unlocks": "unlocks"}
    titles["spent"] = "added" if plan.h.cost_amounts.all_one else "spent"
    titles["covered_weight"] = f"{words.verb}ed"
    return Excerpt.of(f"{key}s", title, titles, rows, ("label", "labels", "text"))._replace(
        repeats=True
    )

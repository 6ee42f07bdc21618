"""What is said of an answer's changes, its explanation and what it misses."""

from collections.abc import Callable, Sequence

import numpy as np

from hyperdense.analysis.baseline import Baseline
from hyperdense.analysis.changes import Changes
from hyperdense.analysis.explanation import Explanation
from hyperdense.analysis.uncovered import Uncovered
from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.posed import Posed
from hyperdense.model.reliance import in_use
from hyperdense.present.facts import Excerpt, Fact, Numeral
from hyperdense.present.tables import Column, amount_kind
from hyperdense.present.wording import Wording, names
from hyperdense.results import outlook

MOST_NAMED = 12
_MOST_WORTHS, _LAST_WORTHS = 12, 3
_MOST_ADDITIONS = 5
_MOST_UNCOVERED = 10


def of_changes(h: Hypergraph, changes: Changes, words: Wording) -> list[Fact]:
    def some(labels: Sequence[Label]) -> str:
        return words.listed(labels[:MOST_NAMED], len(labels)) or "nothing"

    facts = [
        Fact(key, some(labels), "listed", is_cut=len(labels) > MOST_NAMED)
        for key, labels in (("add", changes.add), ("drop", changes.drop))
    ]
    if unknown := changes.unknown:
        facts.append(Fact("unused", f"not in the input, and so not counted there: {some(unknown)}"))
    text = _lead(h, changes.gain, changes.current_weight, f"current {words.vertex.plural}", words)
    if not h.cost_amounts.all_one:
        text += f" and cost {words.cost_text(changes.current_cost)}"
    return [*facts, Fact("effect", text)]


def of_gain(h: Hypergraph, rival: Baseline, words: Wording) -> Fact:
    they = outlook.ranked(rival.ranking, words)
    return Fact("gain", _lead(h, rival.lead, rival.covered_weight, they, words))


def of_spare(posed: Posed, chosen: Ints, words: Wording) -> list[Fact]:
    """Exactly k vertices are chosen, whether or not all of them are of use."""
    h, used = posed.hypergraph, np.union1d(in_use(posed, chosen), posed.include)
    if posed.question.kind != "dksh" or not len(spare := np.setdiff1d(chosen, used)):
        return []
    named = words.listed(h.vertex_labels.take(spare[:3]), len(spare))
    if posed.question.has_rules:
        why = "for a rule" + ", or as they are current" * (posed.current is not None)
        return [Fact("spare", f"chosen only {why}, and {words.verb}ing nothing: {named}", "caveat")]
    text = (
        f"{words.vertex.counted(len(used))} would {words.verb} as much of {outlook.past(h, words)}"
    )
    return [Fact("spare", f"{text}, without {named}", "caveat")]


def of_uncosted(posed: Posed, chosen: Sequence[Label], words: Wording) -> list[Fact]:
    question, unknown = posed.question, set(posed.hypergraph.origin._uncosted)
    if (question.kind == "dksh" and question.budget is None) or not unknown:
        return []
    if not (labels := [label for label in chosen if label in unknown]):
        return []
    text = f"no cost is given for {words.listed(labels[:3], len(labels))}, so each counts as 1"
    return [Fact("uncosted", f"{text}; add their costs, or exclude them", "caveat", "warning")]


def of_singletons(h: Hypergraph, edges: Ints, words: Wording) -> list[Fact]:
    sizes = h.edge_sizes
    if not (len(edges) and sizes[edges].max() == 1 and sizes.max() > 1):
        return []
    text = f"Every {words.verb}ed {words.edge.singular} is a single {words.vertex.singular}."
    return [Fact("note", f"{text} --min-edge-size 2 leaves those out.")]


def _lead(h: Hypergraph, gain: float, other: float, whose: str, words: Wording) -> str:
    where = f"on {outlook.past(h, words)}"
    if not gain:
        return f"{where}, none: the {whose} {words.verb} as much"
    more = "more" if gain > 0 else "less"
    if words.measure == words.weight != "weight":
        more += f" {words.weight}"
    theirs = f"the {whose}, which {words.verb} {words.weight_text(other)}"
    return f"{where}, {outlook.difference(gain, other, words)} {more} than {theirs}"


def worth(h: Hypergraph, explanation: Explanation, words: Wording) -> Excerpt:
    first, every = _MOST_WORTHS - _LAST_WORTHS, explanation.worth
    rows = every[:first] + every[first:][-_LAST_WORTHS:]
    cells = [
        [words.listed([row.vertex]) for row in rows],
        [words.weight_text(row.weight) for row in rows],
        [words.cost_text(row.cost) for row in rows],
    ]
    if hidden := len(every) - len(rows):
        for column, gap in zip(cells, (f"({hidden:,} more)", "", ""), strict=True):
            column.insert(first, gap)
    columns = [
        Column("vertex", words.vertex.singular, "labels", cells[0], ""),
        Column("covered_weight", "lost without it", "number", cells[1], ""),
        Column("cost", "cost", "number", cells[2], ""),
    ]
    return Excerpt("worth", "What each is worth", columns[: 3 - h.cost_amounts.all_one], True)


def additions(
    h: Hypergraph, explanation: Explanation, changes: Changes | None, words: Wording
) -> Excerpt:
    rows, dropped = explanation.additions[:_MOST_ADDITIONS], {*(changes.drop if changes else ())}
    title = "Best next additions"
    if any(dropped.intersection(row.vertices) for row in rows):
        title += ": with more room, what is dropped could return"

    def marked(labels: Sequence[Label]) -> str:
        return ", ".join(words.listed([x]) + " [dropped]" * (x in dropped) for x in labels)

    def figures(field: str, text: Callable[[float], str]) -> list[Numeral]:
        return [Numeral.of(value := getattr(row, field), text(value)) for row in rows]

    columns = [
        Column(
            "vertices",
            "add",
            "labels",
            [marked(row.vertices) for row in rows],
            f"{words.vertex.plural.capitalize()} to add together. Each row is an alternative.",
        ),
        Column(
            "edges",
            "completes",
            "text",
            [names(row.edges[:3], len(row.edges)) for row in rows],
            f"The {words.edge.plural} that would then be {words.verb}ed as well.",
        ),
        Column(
            "weight",
            "gain",
            amount_kind(words.weight_is_money),
            figures("weight", lambda weight: f"+{words.weight_text(weight)}"),
            f"The {words.measure} that this would add.",
        ),
        Column(
            "cost",
            "cost",
            amount_kind(words.cost_is_money),
            figures("cost", words.cost_text),
            "What the addition costs.",
        ),
    ]
    return Excerpt("additions", title, columns[: 4 - h.cost_amounts.all_one])


def missed(h: Hypergraph, uncovered: Sequence[Uncovered], words: Wording) -> Excerpt:
    rows, title = uncovered[:_MOST_UNCOVERED], f"Un{words.verb}ed {words.edge.plural}"
    if len(rows) < len(uncovered):
        title += f": the nearest {len(rows)} of {len(uncovered):,}"
    lacks = [words.listed(row.lacks[:5], len(row.lacks)) for row in rows]
    columns = [
        Column("edge", words.edge.singular, "text", [names([row.edge]) for row in rows], ""),
        Column("lacks", "lacks", "labels", lacks, ""),
        Column("weight", words.weight, "number", [words.weight_text(x.weight) for x in rows], ""),
    ]
    return Excerpt("uncovered", title, columns[: 3 - h.weight_amounts.all_one], True)

"""One answer for a person: what was chosen, what it covers, and how good that is."""

from fractions import Fraction

from hyperdense.decisions import outlook
from hyperdense.decisions.changes import Changes
from hyperdense.decisions.estimates import Smoothing
from hyperdense.decisions.explanation import Explanation
from hyperdense.decisions.findings import Findings
from hyperdense.decisions.uncovered import Uncovered
from hyperdense.model.choice import Choice
from hyperdense.model.description import Description, Listing, names
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted, number, percent
from hyperdense.model.wording import Wording

_MOST_NAMES = 30
_MOST_NAMED = 12
_MOST_WORTHS = 12
_MOST_ADDITIONS = 5
_MOST_UNCOVERED = 10
_LONGEST_FRACTION = 60


def describe(result: Findings) -> Description:
    explanation, smoothing, changes = result.explanation, result.smoothing, result.changes
    words = Wording(result.hypergraph)
    facts = [("Chosen", _chosen(result, words))]
    if result.problem == "min-exp":
        facts.append(("Density", number(result.objective) + _exactly(result.density)))
    if changes:
        facts += _changes(result, changes, words)
    facts.append(("Quality", _quality(result, smoothing, words)))
    facts += rounding_facts(result.hypergraph)
    if result.guarantee:
        facts.append(("Guarantee", result.guarantee))
    if explanation:
        lead = _lead(explanation.gain, explanation.popular_weight, words)
        facts.append(("Gain", f"on {outlook.past(result, words)}, {lead}"))
    if smoothing:
        facts += outlook.expectation(result, smoothing, words)
    elif "max_changes" not in result.parameters:
        facts += outlook.caution(result, words)
    facts += outlook.verdict(result, words)
    if explanation or smoothing or result.verdict:
        facts += outlook.baseline(result.hypergraph, "k" not in result.parameters, words)
    facts.append(("Solver", f"{result.solver}, {result.seconds:.2f} s"))
    if _only_singletons(result):
        advice = f"Every {words.verb}ed {words.edge.singular} is a single {words.vertex.singular}."
        facts.append(("Note", f"{advice} --min-edge-size 2 leaves those out."))
    listings = _explained(result, explanation, changes, words) if explanation else []
    if result.uncovered:
        listings.append(_missed(result, result.uncovered, words))
    return Description(_headline(result, words), facts, [each for each in listings if each.rows])


def rounding_facts(h: Hypergraph) -> list[tuple[str, str]]:
    if (decimals := h.origin.decimals) is None:
        return []
    places = counted(decimals, "decimal place") if decimals else "whole numbers"
    text = f"weights and costs were rounded to {places}; every figure is about the rounded ones"
    return [("Rounding", text)]


def _headline(result: Choice, words: Wording) -> str:
    h, size, text = result.hypergraph, len(result.vertex_ids), words.weight_text
    who = words.vertex.counted(size)
    if not h.cost_amounts.all_one:
        who += f" costing {words.cost_text(result.cost)}"
    whole, weights = result.whole or h, h.weight_amounts
    what = f"{len(result.edge_ids):,} of {words.edge.counted(whole.n_edges)}"
    units = result.whole.total_weight if result.whole else weights.total()
    total = weights.value(units)
    if not h.weight_amounts.all_one or total != whole.n_edges:
        what += f", {words.weight} {text(result.covered_weight)} of {text(total)}"
    share = f" ({percent(float(weights.total(result.edge_ids) / units))})" if units else ""
    return f"{who} {words.verb}{'s' * (size == 1)} {what}{share}."


def _exactly(density: Fraction | None) -> str:
    return f" (exactly {density})" if len(str(density)) <= _LONGEST_FRACTION else ""


def _quality(result: Choice, smoothing: Smoothing | None, words: Wording) -> str:
    most = result.parameters.get("max_changes")
    scope = "" if most is None else f"for at most {counted(most, 'change')}, "
    if result.status == "optimal":
        return f"{scope}optimal, proven"
    if result.bound is None or result.gap is None:
        return "feasible; this run proved no bound"
    limit = {
        "mpu": f"costs less than {words.cost_text(result.bound, bound=True)}",
        "min-exp": f"is denser than {number(result.bound)}",
    }.get(result.problem, f"{words.verb}s more than {words.weight_text(result.bound, bound=True)}")
    if smoothing and smoothing.plain_objective != result.objective:
        scope = "chosen for new data; on the input, "
    cause = ", which is all that rounding to 64 bits leaves open" * result.rounding_only
    return f"{scope}within {percent(result.gap)} of optimal{cause}: no choice {limit}"


def _chosen(result: Choice, words: Wording) -> str:
    h, ids = result.hypergraph, result.vertex_ids
    if result.runs is not None:
        return names(result.runs[:_MOST_NAMES], len(result.runs)) or "nothing"
    shown = ids[: _MOST_NAMED if h.origin.names else _MOST_NAMES]
    return words.listed(h.vertex_labels.take(shown), len(ids)) or "nothing"


def _changes(result: Choice, changes: Changes, words: Wording) -> list[tuple[str, str]]:
    facts = [
        (name, words.listed(labels[:_MOST_NAMED], len(labels)) or "nothing")
        for name, labels in (("Add", changes.add), ("Drop", changes.drop))
    ]
    if unknown := changes.unknown:
        shown = words.listed(unknown[:_MOST_NAMED], len(unknown))
        facts.append(("Unused", f"not in the input, and so not counted there: {shown}"))
    text = _lead(changes.gain, changes.current_weight, words, f"current {words.vertex.plural}")
    if not result.hypergraph.cost_amounts.all_one:
        text += f" and cost {words.cost_text(changes.current_cost)}"
    return [*facts, ("Effect", f"on {outlook.past(result, words)}, {text}")]


def _lead(gain: float, other: float, words: Wording, whose: str = "") -> str:
    whose, text = whose or words.popular, words.weight_text
    if not gain:
        return f"none: the {whose} {words.verb} as much"
    lead = outlook.difference(gain, other, words)
    more = "more" if gain > 0 else "less"
    if words.measure == words.weight != "weight":
        more += f" {words.weight}"
    return f"{lead} {more} than the {whose}, which {words.verb} {text(other)}"


def _explained(
    result: Choice, explanation: Explanation, changes: Changes | None, words: Wording
) -> list[Listing]:
    columns = 2 if result.hypergraph.cost_amounts.all_one else 3
    weight, cost = words.weight_text, words.cost_text
    worth = [
        (words.listed([row.vertex]), weight(row.weight), cost(row.cost))[:columns]
        for row in explanation.worth[: _MOST_WORTHS - 3]
        + explanation.worth[_MOST_WORTHS - 3 :][-3:]
    ]
    if hidden := len(explanation.worth) - len(worth):
        worth.insert(-3, (f"({hidden:,} more)", "", "")[:columns])
    shown, dropped = explanation.additions[:_MOST_ADDITIONS], {*(changes.drop if changes else ())}
    title = "Best next additions"
    if any(dropped.intersection(row.vertices) for row in shown):
        title += ": with more room, what is dropped could return"
    additions = [
        (
            ", ".join(words.listed([x]) + " [dropped]" * (x in dropped) for x in row.vertices),
            names(row.edges[:3], len(row.edges)),
            *(f"+{weight(row.weight)}", cost(row.cost))[: columns - 1],
        )
        for row in shown
    ]
    header = (words.vertex.singular, "lost without it", "cost")[:columns]
    return [
        Listing("What each is worth", header, worth),
        Listing(title, ("add", "completes", "gain", "cost")[: columns + 1], additions, 2),
    ]


def _missed(result: Choice, uncovered: tuple[Uncovered, ...], words: Wording) -> Listing:
    width = 2 if result.hypergraph.weight_amounts.all_one else 3
    rows = [
        (names([x.edge]), words.listed(x.lacks[:5], len(x.lacks)), words.weight_text(x.weight))
        for x in uncovered[:_MOST_UNCOVERED]
    ]
    title = f"Un{words.verb}ed {words.edge.plural}"
    if len(rows) < len(uncovered):
        title += f": the nearest {len(rows)} of {len(uncovered):,}"
    header = (words.edge.singular, "lacks", words.weight)
    return Listing(title, header[:width], [row[:width] for row in rows], 2)


def _only_singletons(result: Choice) -> bool:
    sizes = result.hypergraph.edge_sizes
    return bool(len(result.edge_ids) and sizes[result.edge_ids].max() == 1 and sizes.max() > 1)

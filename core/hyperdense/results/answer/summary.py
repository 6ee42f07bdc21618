"""The summary of an answer: its headline, and which facts and excerpts follow in which order."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from hyperdense.model.text import counted, number, percent
from hyperdense.present.facts import Fact, Presentation
from hyperdense.present.wording import Wording, names
from hyperdense.results import outlook
from hyperdense.results.answer import facts, gates, proof, rules
from hyperdense.solve.treatments import treated

if TYPE_CHECKING:
    from hyperdense.results.answer.result import Result

_MOST_NAMES = 30
_LONGEST_FRACTION = 60


def presentation(result: "Result") -> Presentation:
    h, words, excerpts = result.hypergraph, Wording(result.hypergraph), []
    said = [*_facts(result, words)]
    said += outlook.unless_warned(said, result._posed, words)
    if result.rules:
        excerpts.append(rules.excerpt(result._posed, result.rules))
    if result.breakdown:
        excerpts.append(rules.first_portions(result._posed, result.breakdown, words))
    if result.met:
        excerpts.append(gates.excerpt(result._posed, result.met, words))
    if result.explanation:
        excerpts.append(facts.worth(h, result.explanation, words))
        excerpts.append(facts.additions(h, result.explanation, result.changes, words))
    if result.uncovered:
        excerpts.append(facts.missed(h, result.uncovered, words))
    title = f"Which {words.vertex.plural} to {'stock' if words.verb == 'fill' else 'choose'}"
    if treated(result._posed.problem).is_ratio:
        title = f"The densest set of {words.vertex.plural}"
    filled = [each for each in excerpts if each.columns[0].values]
    return Presentation(title, _headline(result, words), said, filled, _brief(result, words))


def _headline(result: "Result", words: Wording) -> str:
    h, size, text = result.hypergraph, len(result.vertex_ids), words.weight_text
    who = words.vertex.counted(size)
    if not h.cost_amounts.all_one:
        who += f" costing {words.cost_text(result.cost)}"
    whole, weights = result.whole or h, h.weight_amounts
    what = f"{len(result.edge_ids):,} of {words.edge.counted(whole.n_edges)}"
    units = result.whole.total_weight if result.whole else weights.total()
    total = weights.value(units)
    if not weights.all_one or total != whole.n_edges:
        what += f", {words.weight} {text(result.covered_weight)} of {text(total)}"
    share = f" ({percent(float(weights.total(result.edge_ids) / units))})" if units else ""
    return f"{who} {words.verb}{'s' * (size == 1)} {what}{share}."


def _brief(result: "Result", words: Wording) -> str:
    """Where sums make the headline long, or where new data is what matters."""
    weights, size = result.hypergraph.weight_amounts, len(result.vertex_ids)
    units = result.whole.total_weight if result.whole else weights.total()
    if not units or (weights.all_one and not (result.holdout or result.smoothing)):
        return ""
    share = percent(float(weights.total(result.edge_ids) / units))
    sums = " of ".join(map(words._roughly, (result.covered_weight, weights.value(units))))
    who = f"{words.vertex.counted(size)} {words.verb}{'s' * (size == 1)}"
    if result.holdout:
        new = f"{percent(result.holdout.share)} in the holdout"
    elif result.smoothing:
        new = f"an expected {percent(result.smoothing.expected.share)} from now on"
    else:
        return f"{who} {share} of the {words.weight}: {sums}."
    return f"{who} {share} of the past {words.measure}, and {new}."


def _facts(result: "Result", words: Wording) -> Iterator[Fact]:
    posed, h = result._posed, result.hypergraph
    yield _chosen(result, words)
    if treated(posed.problem).is_ratio:
        is_short = len(str(result.density)) <= _LONGEST_FRACTION
        yield Fact("density", number(result.objective) + f" (exactly {result.density})" * is_short)
    if result.changes:
        yield from facts.of_changes(h, result.changes, words)
    tone: Any = "good" if result.status == "optimal" else "warning"
    yield Fact("quality", _quality(result, words), tone=tone)
    if result.proof:
        yield from proof.facts(result.proof, result.bound, words)
    if result.rules is not None and posed.ruling:
        yield from rules.facts(posed, result.rules, words)
    yield from gates.counting(posed, words)
    if result.met is not None:
        yield from gates.facts(posed, result.met, result.wholly_covered, words)
    yield from facts.of_uncosted(posed, result.vertices if h.origin._uncosted else (), words)
    yield from result._rounding()
    if result.guarantee:
        yield Fact("guarantee", result.guarantee)
    if result._rival:
        yield facts.of_gain(h, result._rival, words)
    if result.smoothing:
        yield from outlook.expectation(posed, result.smoothing, words)
    elif result.runs is None:
        yield from outlook.caution(posed, result.edge_ids, words)
    if result.runs is None and not result.whole:
        yield from outlook.one_offs(posed, result.edge_ids, words)
        yield from facts.of_spare(posed, result.vertex_ids, words)
    if result.holdout and result.verdict and result.baseline:
        tested = result.holdout, result.verdict, result.baseline
        yield from outlook.verdict(posed, *tested, result.smoothing, words)
    if result.explanation or result.smoothing or result.verdict:
        yield outlook.baseline(words)
    yield result._solver()
    yield from facts.of_singletons(h, result.edge_ids, words)


def _chosen(result: "Result", words: Wording) -> Fact:
    h, ids = result.hypergraph, result.vertex_ids
    if result.runs is not None:  # No table has them.
        text = names(result.runs[:_MOST_NAMES], len(result.runs))
        return Fact("chosen", text or "nothing", is_cut=len(result.runs) > _MOST_NAMES)
    shown = ids[: facts.MOST_NAMED if h.origin.names else _MOST_NAMES]
    text = words.listed(h.vertex_labels.take(shown), len(ids))
    return Fact("chosen", text or "nothing", "listed", is_cut=len(shown) < len(ids))


def _quality(result: "Result", words: Wording) -> str:
    problem, most = result._posed.problem, result._posed.question.max_changes
    scope = "" if most is None else f"for at most {counted(most, 'change')}, "
    scope = f"under the rules{' and ' if scope else ', '}" * (result.rules is not None) + scope
    if result.status == "optimal":
        return f"{scope}optimal, proven"
    if result.bound is None or result.gap is None:
        return "feasible; this run proved no bound"
    if treated(problem).is_ratio:
        limit = f"is denser than {number(result.bound)}"
    elif problem.maximise:
        limit = f"{words.verb}s more than {words.weight_text(result.bound, bound=True)}"
    else:
        limit = f"costs less than {words.cost_text(result.bound, bound=True)}"
    if result.smoothing and result.smoothing.plain_objective != result.objective:
        scope = "chosen for new data; on the input, "
    cause = ", which is all that rounding to 64 bits leaves open" * result.rounding_only
    return f"{scope}within {percent(result.gap)} of optimal{cause}: no choice {limit}"

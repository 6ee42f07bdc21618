"""What to expect of an answer on new data, in words."""

from fractions import Fraction

from hyperdense.decisions.chance import FEW, thinly_supported
from hyperdense.decisions.estimates import Smoothing, fold_count
from hyperdense.decisions.findings import Findings
from hyperdense.decisions.holdout import Today
from hyperdense.model.choice import Choice
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import plain
from hyperdense.model.text import number, percent
from hyperdense.model.wording import Wording

Facts = list[tuple[str, str]]


def caution(result: Choice, words: Wording) -> Facts:
    if not (thin := thinly_supported(result)):
        return []
    text = (
        f"rests on chance: {words.vertex.counted(thin)} {words.verb}{'s' * (thin == 1)} only 1 or "
        f"{words.edge.counted(FEW)}{' each' * (thin > 1)}; for new data, add --smooth auto"
    )
    return [("Caution", text)]


def expectation(result: Choice, smoothing: Smoothing, words: Wording) -> Facts:
    share, low, high = map(percent, smoothing.expected)
    plainly = f"the plain optimum {percent(smoothing.plain.share)}"
    if result.problem == "mpu":
        plainly += f" at a cost of {words.cost_text(smoothing.plain_objective)}"
    others = f"the {words.popular} {percent(smoothing.popular.share)}, {plainly}"
    facts = [("Expected", f"{share} of {of_new(words)} (likely {low} to {high}); {others}")]
    if not smoothing.reachable:
        text = f"no choice is expected to {words.verb} as large a share of new data as was asked"
        facts.append(("Caution", f"{text}, so this one reaches it on the input only"))
    text = (
        f"bonus {number(smoothing.bonus)}, which is how much popularity counted (the plain optimum "
        f"has none, and is chosen for {past(result, words)} alone); "
        f"{folds(smoothing.folds, result.hypergraph)}"
    )
    return [*facts, ("Smoothing", text)]


def past(result: Choice, words: Wording) -> str:
    count = result.hypergraph.n_edges
    if words.verb != "fill" or count == 1:
        return "the input"
    return f"the {count:,} past {words.edge.plural}"


def of_new(words: Wording) -> str:
    new = f"new {words.edge.plural}"
    return f"the {words.weight} of {new}" if words.measure == words.weight else new


def folds(done: int, h: Hypergraph) -> str:
    parts = fold_count(h)
    text = f"estimated by holding out {done} of {parts} parts of the input in turn"
    return text + "; a longer --time-limit may allow all" * (done < parts)


def can_smooth(h: Hypergraph, problem: str) -> bool:
    """Whether the same command would accept --smooth, so that it may be advised."""
    return problem != "min-exp" and fold_count(h) > 1


def baseline(h: Hypergraph, by_cost: bool, words: Wording) -> Facts:
    """Where costs count, the most popular are not what their name suggests."""
    if not by_cost or h.cost_amounts.all_one:
        return []
    edges = words.edge.plural
    most = f"that are in the most {edges}"
    if not h.weight_amounts.all_one:
        most = f"whose {edges} have the most {words.weight}"
    return [("Popular", f"the {words.popular} are those {most} per unit of cost")]


def verdict(result: Findings, words: Wording) -> Facts:
    held, tested = result.holdout, result.verdict
    if not held or not tested:
        return []
    text, verb, count = words.weight_text, words.verb, tested.total_edges
    where = f"on {count:,} other {words.edge.singular if count == 1 else words.edge.plural}"
    ours = f"{text(held.covered_weight)} of {text(held.total_weight)}"
    if words.measure == words.weight != "weight":
        ours += f" in {words.weight}"
    theirs = f"{text(held.popular_weight)} ({percent(held.popular_share)})"
    scores = f"{verb}s {ours} ({percent(held.share)}); the {words.popular} {verb} {theirs}"
    lead = difference(tested.lead, min(held.covered_weight, held.popular_weight), words)
    advice = []
    if tested.winner == "answer":
        said = f"the choice holds: it beats the {words.popular} by {lead}, which is beyond chance"
    elif tested.winner == "popular":
        said = f"the {words.popular} win by {lead}, which is beyond chance"
        advice.append("choose them instead")
    elif tested.lead:
        ahead = "the choice leads" if tested.lead > 0 else f"the {words.popular} lead"
        said = f"no clear winner: {ahead} by {lead}, which may be chance"
    else:
        said = f"a tie with the {words.popular}"
    if tested.lead < 0 and "max_changes" in result.parameters:
        advice = ["they are not held to the limit on changes"]
    elif tested.lead < 0 and not result.smoothing and can_smooth(result.hypergraph, result.problem):
        advice.append("try --smooth auto")
    said += f"; {', or '.join(advice)}" * bool(advice)
    facts = [("Holdout", f"{where}, the choice {scores}"), ("Verdict", said)]
    if tested.current:
        facts.append(("Current", f"{where}, {_today(tested.current, words)}"))
    return facts


def _today(today: Today, words: Wording) -> str:
    score = f"{words.weight_text(today.covered_weight)} ({percent(today.share)})"
    text = f"the current {words.vertex.plural} {words.verb} {score}"
    if not today.lead:
        return f"{text}, as much as the choice"
    lead = difference(today.lead, today.covered_weight, words)
    sure = "is beyond" if abs(today.lead) > today.margin else "may be"
    return f"{text}; changing {'gains' if today.lead > 0 else 'loses'} {lead}, which {sure} chance"


def difference(lead: float, base: float, words: Wording) -> str:
    share = f" ({percent(plain(Fraction(abs(lead)) / Fraction(base)))})" if base else ""
    return words.weight_text(abs(lead)) + share

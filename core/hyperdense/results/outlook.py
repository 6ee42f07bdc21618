"""What to expect of an answer on new data, in words."""

from fractions import Fraction

from hyperdense.analysis.chance import FEW, thinly_supported
from hyperdense.analysis.estimates import Smoothing, fold_count
from hyperdense.analysis.holdout import Holdout, Today, Verdict
from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import plain
from hyperdense.model.posed import Posed
from hyperdense.model.text import number, percent
from hyperdense.present.facts import Fact
from hyperdense.present.wording import Wording

Facts = list[Fact]


def caution(posed: Posed, edges: Ints, words: Wording) -> Facts:
    if not posed.question.can_smooth or not (thin := thinly_supported(posed, edges)):
        return []
    text = (
        f"rests on chance: {words.vertex.counted(thin)} {words.verb}{'s' * (thin == 1)} only 1 or "
        f"{words.edge.counted(FEW)}{' each' * (thin > 1)}; for new data, add --smooth auto"
    )
    return [Fact("caution", text, "caveat", "warning")]


def unless_warned(facts: Facts, posed: Posed, words: Wording) -> Facts:
    """The usual caveat, for a document in which no fact is one."""
    if any(fact.role == "caveat" for fact in facts):
        return []
    text = (
        f"these figures are for the {words.edge.plural} on which the choice was made; on new "
        f"ones it usually {words.verb}s less, which --holdout tests"
    ) + " and --smooth auto estimates" * posed.question.can_smooth
    return [Fact("caveat", "", "caveat", aside=text)]


def expectation(posed: Posed, smoothing: Smoothing, words: Wording) -> Facts:
    share, low, high = map(percent, smoothing.expected)
    plainly = f"the plain optimum {percent(smoothing.plain.share)}"
    if not posed.problem.maximise:
        plainly += f" at a cost of {words.cost_text(smoothing.plain_objective)}"
    others = f"the {words.popular} {percent(smoothing.popular.share)}, {plainly}"
    facts = [
        Fact("expected", f"{share} of {of_new(words)} (likely {low} to {high}); {others}", "caveat")
    ]
    if not smoothing.reachable:
        text = f"no choice is expected to {words.verb} as large a share of new data as was asked"
        text += ", so this one reaches it on the input only"
        facts.append(Fact("caution", text, "caveat", "warning"))
    text = (
        f"bonus {number(smoothing.bonus)}, which is how much popularity counted (the plain optimum "
        f"has none, and is chosen for {past(posed.hypergraph, words)} alone); "
        f"{folds(smoothing.folds, posed.hypergraph)}"
    )
    return [*facts, Fact("smoothing", text)]


def past(h: Hypergraph, words: Wording) -> str:
    count = h.n_edges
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


def can_smooth(posed: Posed) -> bool:
    """Whether the same command would accept --smooth, so that it may be advised."""
    return posed.question.can_smooth and fold_count(posed.hypergraph) > 1


def baseline(h: Hypergraph, by_cost: bool, words: Wording) -> Facts:
    """Where costs count, the most popular are not what their name suggests."""
    if not by_cost or h.cost_amounts.all_one:
        return []
    edges = words.edge.plural
    most = f"that are in the most {edges}"
    if not h.weight_amounts.all_one:
        most = f"whose {edges} have the most {words.weight}"
    return [Fact("popular", f"the {words.popular} are those {most} per unit of cost")]


def verdict(posed: Posed, held: Holdout, tested: Verdict, smoothed: bool, words: Wording) -> Facts:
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
    if tested.lead < 0 and posed.question.max_changes is not None:
        advice = ["they are not held to the limit on changes"]
    elif tested.lead < 0 and not smoothed and can_smooth(posed):
        advice.append("try --smooth auto")
    said += f"; {', or '.join(advice)}" * bool(advice)
    unseen = f"; those {words.edge.plural} played no part in the choice"
    facts = [Fact("holdout", f"{where}, the choice {scores}", "caveat", aside=unseen)]
    facts.append(Fact("verdict", said, "caveat"))
    if tested.current:
        facts.append(Fact("current", f"{where}, {_today(tested.current, words)}", "caveat"))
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

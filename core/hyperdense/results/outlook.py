"""What to expect of an answer on new data, in words."""

from fractions import Fraction

import numpy as np

from hyperdense.analysis.baseline import Baseline
from hyperdense.analysis.chance import FEW, resting_on_few, thinly_supported
from hyperdense.analysis.estimates import Estimate, Smoothing, fold_count
from hyperdense.analysis.holdout import Holdout, Today, Verdict
from hyperdense.analysis.rankings import Ranking
from hyperdense.analysis.smoothing.folds import PERIODS
from hyperdense.model import durations
from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import plain
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, number, percent, printable
from hyperdense.present.facts import Fact
from hyperdense.present.wording import Wording

Facts = list[Fact]


def caution(posed: Posed, edges: Ints, words: Wording) -> Facts:
    """For an answer that was chosen for the input alone."""
    if not posed.question.can_smooth or not (thin := thinly_supported(posed, edges)):
        return []
    text = (
        f"rests on chance: {words.vertex.counted(thin)} {words.verb}{'s' * (thin == 1)} only 1 or "
        f"{words.edge.counted(FEW)}{' each' * (thin > 1)}; for new data, add --smooth auto"
    )
    return [Fact("caution", text, "caveat", "warning")]


def one_offs(posed: Posed, edges: Ints, words: Wording) -> Facts:
    if not len(few := resting_on_few(posed, edges)):
        return []
    named = words.listed(posed.hypergraph.vertex_labels.take(few[:3]), len(few))
    text = f"the worth of {named} rests on 1 or {FEW} large {words.edge.plural}"
    h = posed.hypergraph
    own = np.intersect1d(edges, h.edges_at(int(few[0])))
    largest = h.edge_labels[int(own[h.weights[own].argmax()])]
    text += f", such as {printable(largest)}; check that those will recur"
    if not h.origin._keywords.get("net_returns"):
        text += ", and were not cancelled, as --net-returns can"
    return [Fact("one_offs", text, "caveat", "warning", title="One-offs")]


def ranked(ranking: str, words: Wording) -> str:
    """Such as "best sellers by their own revenue in the last 30 days"."""
    measure, per_cost, window = Ranking.named(ranking)
    by = {
        "own amount": f"their own {words.weight}",
        "count": f"number of {words.edge.plural}",
        "equal shares": f"equal shares of each {words.edge.singular}",
        "degree": f"the {words.weight} of the {words.edge.plural} that hold them",
    }[measure]
    latest = f" in the last {durations.in_words(window)}" if window else ""
    return f"{words.popular} by {by}{latest}{f', per {words._per}' * per_cost}"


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
    assert smoothing.baseline and smoothing.baseline_ranking
    others = f"the {ranked(smoothing.baseline_ranking, words)} {percent(smoothing.baseline.share)}"
    what = of_new(words, smoothing.period)
    text = f"{share} of {what} (likely {low} to {high}); {others}, {plainly}"
    is_picked = posed.question.smooth == "auto" and not posed.question.fixed_half_life
    if is_picked and posed.problem.maximise and smoothing.expected.share < smoothing.plain.share:
        text += " (only the first figure is lowered for the luck of having been picked)"
    facts = [Fact("expected", text, "caveat")]
    if not smoothing.reachable:
        text = f"no choice is expected to {words.verb} as large a share of new data as was asked"
        text += ", so this one reaches it on the input only"
        facts.append(Fact("caution", text, "caveat", "warning"))
    how = folds(smoothing.folds, smoothing.period, posed.hypergraph)
    return [*facts, Fact("smoothing", f"{_recipe(posed, smoothing, words)}; {how}")]


def _recipe(posed: Posed, smoothing: Smoothing, words: Wording) -> str:
    bonus = f"bonus {number(smoothing.bonus)}, which is how much popularity counted"
    alone = f"is chosen for {past(posed.hypergraph, words)} alone"
    if smoothing.ranking:
        return f"the choice is the {ranked(smoothing.ranking, words)}, as no solved one did better"
    if smoothing.half_life:
        time = durations.in_words(durations.seconds_in(smoothing.half_life))
        aged = f"half-life {smoothing.half_life}, so what is {time} older counted half"
        return f"{aged}, and {bonus}" if smoothing.bonus else aged
    if smoothing.period:
        return f"the choice is the plain optimum, which {alone}, as nothing else did better"
    return f"{bonus} (the plain optimum has none, and {alone})"


def past(h: Hypergraph, words: Wording) -> str:
    count = h.n_edges
    if words.verb != "fill" or count == 1:
        return "the input"
    return f"the {count:,} past {words.edge.plural}"


def of_new(words: Wording, period: str | None) -> str:
    new = f"new {words.edge.plural}"
    new += f" in the next {_lasting(period)}" if period else ""
    return f"the {words.weight} of {new}" if words.measure == words.weight else new


def folds(done: int, period: str | None, h: Hypergraph) -> str:
    if period:
        return (
            f"tested forward in time on the latest {counted(done, 'period')} of about "
            f"{_lasting(period)}, choosing only on what came before{' each' * (done > 1)}"
        ) + "; a longer --time-limit may test more, which steadies the choice" * (done < PERIODS)
    parts = fold_count(h)
    text = f"estimated by holding out {done} of {parts} parts of the input in turn"
    return text + "; a longer --time-limit may allow all" * (done < parts)


def _lasting(period: str) -> str:
    return durations.in_words(durations.seconds_in(period))


def can_smooth(posed: Posed) -> bool:
    """Whether the same command would accept --smooth, so that it may be advised."""
    return posed.question.can_smooth and fold_count(posed.hypergraph) > 1


def baseline(words: Wording) -> Fact:
    text = f"the {words.popular} are ranked in whichever simple way does best on the data compared"
    return Fact("baseline", text)


def verdict(
    posed: Posed,
    held: Holdout,
    tested: Verdict,
    rival: Baseline,
    smoothing: Smoothing | None,
    words: Wording,
) -> Facts:
    text, verb, count = words.weight_text, words.verb, tested.total_edges
    where = f"on {count:,} other {words.edge.singular if count == 1 else words.edge.plural}"
    ours = f"{text(held.covered_weight)} of {text(held.total_weight)}"
    if words.measure == words.weight != "weight":
        ours += f" in {words.weight}"
    they, theirs = f"the {ranked(rival.ranking, words)}", text(rival.covered_weight)
    scores = f"{verb}s {ours} ({percent(held.share)}); {they} {verb} {theirs}"
    scores += f" ({percent(rival.share)})"
    lead = difference(
        rival.lead,
        held.covered_weight if rival.winner == "baseline" else rival.covered_weight,
        words,
    )
    advice = []
    if rival.winner == "answer":
        said = f"the choice beats {they} by {lead}, which is beyond chance"
    elif rival.winner == "baseline":
        said = f"{they} win by {lead}, which is beyond chance"
        advice.append("choose them instead (--json lists them)")
    elif rival.lead:
        side = "ahead of" if rival.lead > 0 else "behind"
        said = f"no clear winner: the choice is {lead} {side} {they}, which may be chance"
    else:
        said = f"a tie with {they}"
    if rival.lead < 0 and posed.question.max_changes is not None:
        advice = ["they are not held to the limit on changes"]
    elif rival.lead < 0 and not smoothing and can_smooth(posed):
        advice.append("try --smooth auto")
    said += f"; {', or '.join(advice)}" * bool(advice)
    unseen = f"; those {words.edge.plural} played no part in the choice"
    facts = [Fact("holdout", f"{where}, the choice {scores}", "caveat", aside=unseen)]
    facts += _surprise(held.share, smoothing.expected, words) if smoothing else []
    facts.append(Fact("verdict", said, "caveat"))
    if tested.current:
        facts.append(Fact("current", f"{where}, {_today(tested.current, words)}", "caveat"))
    return facts


def _surprise(share: float, expected: Estimate, words: Wording) -> Facts:
    if expected.low <= share <= expected.high:
        return []
    text = (
        f"the holdout's {percent(share)} is {'below' if share < expected.low else 'above'} the "
        f"forecast of {percent(expected.low)} to {percent(expected.high)}: its {words.edge.plural} "
        "differ from the past ones, or are few, so do not rely on that forecast"
    )
    return [Fact("forecast", text, "caveat", "warning")]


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

"""What is shown of an answer's rules and of its breakdown."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from hyperdense.analysis.breakdown import Breakdown
from hyperdense.analysis.usage import Usage
from hyperdense.model.posed import Posed
from hyperdense.model.rules.clauses import group_text
from hyperdense.model.text import counted, number, percent
from hyperdense.present.facts import Excerpt, Fact
from hyperdense.present.tables import Column, Kind, Table, amount_kind
from hyperdense.present.wording import Wording

_MOST_GROUPS, _MOST_PORTIONS = 5, 12


def facts(posed: Posed, rules: Sequence[Usage], words: Wording) -> Iterator[Fact]:
    assert posed.ruling
    question = posed.question
    counts = len(tuple(question.rule)), len(question.requires or ()), len(tuple(question.cover))
    kept = [counted(counts[0], "rule"), counted(counts[1], "prerequisite")]
    kept.append(f"{words.edge.counted(counts[2])} to {words.verb}")
    if met := [text for text, count in zip(kept, counts, strict=True) if count]:
        yield Fact("rules", f"all are met: {', '.join(met)}")
    today = None if posed.current is None else posed.problem._on(posed.current)
    if today is not None and (fault := posed.ruling.only("rule").violation(today)):
        text = f"keeping the current {words.vertex.plural} is no option: {fault}"
        yield Fact("today", text, "caveat", "warning")
    if any(row.price is not None for row in rules):
        yield Fact("prices", f"estimates, and not proven: {_meaning(posed, words)}", "listed")


def _meaning(posed: Posed, words: Wording) -> str:
    gain = f"how much more {words.weight} would be {words.verb}ed"
    if words.measure != words.weight:
        gain = f"how many more {words.measure} would be {words.verb}ed"
    gain = gain if posed.problem.maximise else "how much less the answer would cost"
    return f"{gain} with that limit 1 looser, or an equality 1 higher"


def _groups(posed: Posed, rules: Sequence[Usage]) -> list[str]:
    assert posed.ruling
    grouped = {x.rule.text for x in posed.ruling.clauses if x.rule and x.groups}
    return [group_text(row.group) if row.rule in grouped else "" for row in rules]


def table(posed: Posed, rules: Sequence[Usage], words: Wording, most: int | None) -> Table:
    rows = rules[:most]
    price = f"An estimate of {_meaning(posed, words)}."
    columns = [
        Column("rule", "rule", "text", [x.rule for x in rows], "The rule, as it was given."),
        Column(
            "group", "group", "text", _groups(posed, rows), "The value of the column after per."
        ),
        Column("used", "used", "number", [x.used for x in rows], "The answer's count or sum."),
        Column(
            "limit", "limit", "number", [x.limit for x in rows], "What the rule allows or needs."
        ),
        Column("price", "price (estimate)", "number", [x.price for x in rows], price),
    ]
    return Table("Rules", columns, len(rules))


def excerpt(posed: Posed, rules: Sequence[Usage]) -> Excerpt:
    """Of a rule with many groups, the dearest, and then those nearest to the limit."""
    lines = []
    for rule, each in groupby(
        zip(rules, _groups(posed, rules), strict=True), lambda pair: pair[0].rule
    ):
        rows = sorted(each, key=lambda x: (-abs(x[0].price or 0), abs(x[0].limit - x[0].used)))
        shown = rows[: _MOST_GROUPS + (len(rows) == _MOST_GROUPS + 1)]
        for at, (row, group) in enumerate(shown):
            price = "" if row.price is None else number(row.price)
            lines.append((rule * (not at), group, number(row.used), number(row.limit), price))
        if len(rows) > len(shown):
            lines.append(("", f"({len(rows) - len(shown):,} more)", "", "", ""))
    titles = {key: key for key in Usage._fields}
    found = Excerpt.of("rules", "Rules", titles, lines, ("text", "text"))
    return found._replace(columns=[x for x in found.columns if any(x.values)], repeats=True)


def portions(posed: Posed, breakdown: Breakdown, words: Wording, most: int | None) -> Table:
    rows, noun, covered = breakdown.groups[:most], words.vertex.plural, f"{words.verb}ed"

    def figures(key: str, title: str, kind: Kind, meaning: str) -> Column:
        return Column(key, title, kind, [getattr(row, key) for row in rows], meaning)

    split = f"each {covered} {words.edge.singular} being split evenly among its {noun}"
    lost = f"What needs any of its {noun}. Groups overlap in that, so this column does not add up."
    columns = [
        Column(
            "group", breakdown.column, "text", [group_text(x.group) for x in rows], "Its value."
        ),
        figures("chosen", "chosen", "number", f"How many of its {noun} are chosen."),
        figures("available", "of", "number", f"How many {noun} it has."),
        figures("cost", "cost", amount_kind(words.cost_is_money), "What the chosen ones cost."),
        figures("share", "share", "share", f"Its share of all that is {covered}, {split}."),
        figures("covered_weight", "lost without them", amount_kind(words.weight_is_money), lost),
    ]
    columns = [x for x in columns if x.key != "cost" or not posed.hypergraph.cost_amounts.all_one]
    return Table(f"By {breakdown.column}", columns, len(breakdown.groups))


def first_portions(posed: Posed, breakdown: Breakdown, words: Wording) -> Excerpt:
    title, columns, total = portions(posed, breakdown, words, _MOST_PORTIONS)
    texts: dict[str, Callable[..., str]] = {"group": str, "cost": words.cost_text, "share": percent}
    texts["covered_weight"] = words.weight_text
    shown = [x._replace(values=[*map(texts.get(x.key, number), x.values)]) for x in columns]
    title += f": the first {_MOST_PORTIONS} of {total:,}" * (total > _MOST_PORTIONS)
    return Excerpt("breakdown", title, shown, True)

"""What is shown of substitutes, things that are made, and near misses."""

from collections import Counter
from collections.abc import Iterator, Sequence

from hyperdense.analysis.meeting import Met, Wholly, meetings
from hyperdense.model.arrays import Ints
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, percent
from hyperdense.present.facts import Excerpt, Fact
from hyperdense.present.tables import Column
from hyperdense.present.wording import Wording, names

_MOST_ROWS, _MOST_NAMED = 10, 4


def counting(posed: Posed, words: Wording) -> Iterator[Fact]:
    """What the question takes "covered" to mean, and what of it did not apply."""
    question, ways = posed.question, []
    if question.substitutes:
        ways.append("substitutes")
    if question.made_from:
        ways.append("what can be made from parts")
    if (most := question.allow_missing) == "100%":
        ways.append(f"{words.edge.plural} that have any one of their {words.vertex.plural}")
    elif most is not None:
        ways.append(f"{words.edge.plural} that lack up to {most} of their {words.vertex.plural}")
    if ways:
        yield Fact("counting", "; ".join(ways), title="Counts")
    for note in posed.notes:
        yield Fact("gaps", note, "caveat", "warning", title="Check")


def facts(posed: Posed, met: Sequence[Met], whole: Wholly | None, words: Wording) -> Iterator[Fact]:
    if swaps := Counter(pair for row in met for pair in row.substitutes):
        count = sum(bool(row.substitutes) for row in met)
        first = [_swap(pair, words) for pair, _ in swaps.most_common(_MOST_NAMED)]
        yield Fact("substitutes", f"in {words.edge.counted(count)}: {names(first, len(swaps))}")
    if made := Counter(label for row in met for label in row.made):
        count = sum(bool(row.made) for row in met)
        labels = [x for x, _ in made.most_common(_MOST_NAMED)]
        yield Fact("made", f"for {words.edge.counted(count)}: {words.listed(labels, len(made))}")
    if whole is not None:
        text = f"{words.edge.counted(whole.edges)} with nothing missing ({percent(whole.share)}"
        text += f" of the {words.weight}" * (not posed.hypergraph.weight_amounts.all_one)
        lines = counted(posed.hypergraph.n_incidences, "line")
        text += f"); {percent(whole.line_share)} of all {lines} are met"
        yield Fact("wholly", text, "caveat")


def columns(posed: Posed, chosen: Ints, edges: Ints, words: Wording) -> list[Column]:
    """Beside some covered hyperedges."""
    return columns_of(posed, meetings(posed.gating, chosen, edges), words) if posed.gating else []


def excerpt(posed: Posed, met: Sequence[Met], words: Wording) -> Excerpt:
    rows = met[: _MOST_ROWS * (posed.question.allow_missing != "100%")]
    title = f"How {words.edge.plural} are {words.verb}ed without all of their {words.vertex.plural}"
    title += f": the first {len(rows)} of {len(met):,}" * (len(rows) < len(met))
    shown = [Column("edge", words.edge.singular, "text", [names([x.edge]) for x in rows], "")]
    for column in columns_of(posed, rows, words):
        if column.kind == "labels":
            texts = [words.listed(labels[:_MOST_NAMED], len(labels)) for labels in column.values]
            column = column._replace(values=texts)
        shown += [column] * any(column.values)
    return Excerpt("met", title, shown, True)


def columns_of(posed: Posed, rows: Sequence[Met], words: Wording) -> list[Column]:
    question, noun = posed.question, words.vertex.plural
    swaps = [", ".join(_swap(pair, words) for pair in row.substitutes) for row in rows]
    made, missing = [row.made for row in rows], [row.missing for row in rows]
    every = (
        Column("substitutes", "substitutes", "text", swaps, f"What stands in for its {noun}."),
        Column("made", "made", "labels", made, "What is made from parts for it."),
        Column("missing", "missing", "labels", missing, f"Its {noun} that it does without."),
    )
    asked = question.substitutes, question.made_from, question.allow_missing
    return [column for column, is_asked in zip(every, asked, strict=True) if is_asked]


def _swap(pair: Sequence[object], words: Wording) -> str:
    return f"{words.named(pair[1])} for {words.named(pair[0])}"

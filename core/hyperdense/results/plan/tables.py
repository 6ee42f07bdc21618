"""The whole tables of a plan, with what each column means, and its chart."""

from collections.abc import Sequence

import numpy as np

from hyperdense.model.arrays import Ints
from hyperdense.model.labels import Label
from hyperdense.present.charts import Chart, Mark, Series
from hyperdense.present.tables import Column, Table, amount_kind, spread_rows, vertex_columns
from hyperdense.present.wording import Wording, names
from hyperdense.results.answer import gates
from hyperdense.results.plan.itinerary import Itinerary
from hyperdense.solve.frontier.traced import shares, user_amounts

_MOST_NAMED, _MOST_POINTS, _MOST_MARKS = 10, 20_000, 6


def order(plan: Itinerary, most: int | None) -> Table:
    table = export(plan, most)
    return table._replace(columns=[_as_text(x) if x.key == "unlocks" else x for x in table.columns])


def export(plan: Itinerary, most: int | None) -> Table:
    words, labels = Wording(plan.posed.hypergraph), plan.order[:most]
    lengths = np.arange(1, len(labels) + 1)
    columns = [
        *_when(plan, lengths),
        *vertex_columns(labels, plan.h.origin.names, words),
        _unlocks([plan.unlocked_by(x, x) for x in lengths.tolist()], words),
        *_totals(plan, lengths, words),
    ]
    return Table("Get them in this order", columns, len(plan.order))


def waves(plan: Itinerary, most: int | None) -> Table:
    words, rows = Wording(plan.posed.hypergraph), plan.cut(plan.wave_ends[:most])
    columns = [
        Column("wave", "wave", "number", range(1, len(rows) + 1), "Its number."),
        Column("add", "add", "labels", [x.add for x in rows], "What to get in it."),
        _as_text(_unlocks([x.unlocks for x in rows], words)),
        *_totals(plan, np.array(plan.wave_ends[:most], np.int64), words),
    ]
    return Table("The waves", columns, len(plan.wave_ends))


def unlocked(plan: Itinerary, most: int | None) -> Table:
    words, edges = Wording(plan.posed.hypergraph), plan.unlocked
    lengths = plan.timeline.lengths[edges[:most]]
    columns = [*_when(plan, lengths), *_edges(plan, edges[:most], words)]
    columns += [_totals(plan, lengths, words)[0]]
    columns += gates.columns_of(plan.posed, plan.meetings[:most], words)
    return Table(f"When each {words.edge.singular} is {words.verb}ed", columns, len(edges))


def uncovered(plan: Itinerary, most: int | None) -> Table:
    words, edges = Wording(plan.posed.hypergraph), plan.uncovered
    return Table(f"Never {words.verb}ed", _edges(plan, edges[:most], words), len(edges))


def chart(plan: Itinerary) -> Chart:
    words, h, count = Wording(plan.posed.hypergraph), plan.h, len(plan.order) + 1
    ends = np.array(plan.wave_ends[:_MOST_MARKS], np.int64)
    spent, _, share = (column.values for column in _totals(plan, ends, words))
    return Chart(
        title=f"What is {words.verb}ed on the way",
        note="The sooner the line rises, the less waiting there is.",
        table=Table("Steps", _totals(plan, spread_rows(count, _MOST_POINTS), words), count),
        axis="spent",
        axis_title=f"{words.vertex.plural} added" if h.cost_amounts.all_one else "spent",
        share_title=f"share of {words.measure} {words.verb}ed",
        total=h.weight_amounts.value(h.weight_amounts.total()) or 1,
        series=[Series("the plan", "share", "best")],
        marks=[Mark(*at, f"wave {i}") for i, at in enumerate(zip(spent, share, strict=True), 1)],
    )


def _when(plan: Itinerary, lengths: Ints) -> list[Column]:
    steps = np.searchsorted([0, *plan.step_ends], lengths).tolist()
    meaning = "A step ends where something is unlocked. Step 0 is what you own."
    columns = [Column("step", "step", "number", steps, meaning)]
    if ends := plan.wave_ends:
        numbers = [
            x if x <= len(ends) else None for x in np.searchsorted([0, *ends], lengths).tolist()
        ]
        columns += [Column("wave", "wave", "number", numbers, "Empty after the last wave.")]
    return columns


def _unlocks(edges: Sequence[tuple[Label, ...]], words: Wording) -> Column:
    meaning = f"The {words.edge.plural} that this completes."
    return Column("unlocks", "unlocks", "labels", edges, meaning)


def _as_text(column: Column) -> Column:
    """A report would give each label the name of a vertex."""
    texts = [names(edges[:_MOST_NAMED], len(edges)) for edges in column.values]
    return column._replace(kind="text", values=texts)


def _edges(plan: Itinerary, edges: Ints, words: Wording) -> list[Column]:
    h, noun = plan.h, words.edge.singular
    labels, weights = h.edge_labels.take(edges), h.weight_amounts.subset(edges).values()
    columns = [Column("edge", noun, "label", labels, f"The {noun}, as the input calls it.")]
    if not h.weight_amounts.all_one:
        kind = amount_kind(words.weight_is_money)
        columns += [Column("weight", words.weight, kind, weights, f"Its {words.weight}.")]
    return columns


def _totals(plan: Itinerary, lengths: Ints, words: Wording) -> list[Column]:
    h, timeline = plan.h, plan.timeline
    spent = user_amounts(h.cost_amounts, timeline.spent[lengths]).tolist()
    covered = user_amounts(h.weight_amounts, timeline.covered[lengths]).tolist()
    paid = (
        "spent",
        amount_kind(words.cost_is_money),
        spent,
        "The cost of all that is added by then.",
    )
    if h.cost_amounts.all_one:
        paid = ("added", "number", spent, f"How many {words.vertex.plural} are added by then.")
    meaning = f"The {words.measure} {words.verb}ed by then, with what you own."
    share = shares(timeline.covered[lengths], h).tolist()
    return [
        Column("spent", *paid),
        Column(
            "covered_weight",
            f"{words.verb}ed",
            amount_kind(words.weight_is_money),
            covered,
            meaning,
        ),
        Column("share", "share", "share", share, "That as a share of all."),
    ]

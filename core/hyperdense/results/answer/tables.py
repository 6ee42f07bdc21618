"""The whole tables of an answer, with what each column means."""

from collections.abc import Sequence

import numpy as np

from hyperdense.analysis.breakdown import Breakdown
from hyperdense.analysis.changes import Changes
from hyperdense.analysis.uncovered import members, uncovered
from hyperdense.model.arrays import Ints
from hyperdense.model.labels import Label, ids_by_label
from hyperdense.model.posed import Posed
from hyperdense.model.reliance import relied_on
from hyperdense.model.rules.clauses import group_text
from hyperdense.present.tables import Column, Table, amount_kind, vertex_columns
from hyperdense.present.wording import Wording
from hyperdense.results.answer import gates


class AnswerTables:
    """Each holds only its first `most` rows. With `by`, a vertex is shown with its group."""

    def __init__(
        self, posed: Posed, chosen: Ints, edges: Ints, is_core: bool, by: Breakdown | None
    ) -> None:
        self._by = by
        self._posed, self._h, self._is_core = posed, posed.hypergraph, is_core
        self._chosen, self._edge_ids = chosen, edges
        self._words = words = Wording(self._h)
        self._weight = amount_kind(words.weight_is_money)
        self._covered = f"{words.verb}ed"
        self._of = "" if self._h.weight_amounts.all_one else f"{words.weight} of the "

    def chosen(self, most: int | None) -> Table:
        h, words, chosen = self._h, self._words, self._chosen
        relied = relied_on(self._posed, chosen)
        worth = relied.degree_amounts
        ids = chosen[np.argsort(-worth.numerators[chosen], kind="stable")[:most]]
        where = " in the core" * self._is_core
        columns = [
            *self._vertices(ids),
            Column(
                "covered_weight",
                "lost without it",
                self._weight,
                worth.subset(ids).values(),
                f"The {self._of}{self._covered} {words.edge.plural} that need it. Several "
                f"{words.vertex.plural} may count the same one, so this column does not add up.",
            ),
            Column(
                "degree",
                f"popularity{where}",
                self._weight,
                h.degree_amounts.subset(ids).values(),
                f"The {self._of}{words.edge.plural}{where} that hold it, {self._covered} or not.",
            ),
            *self._costs(ids),
        ]
        if not h.weight_amounts.all_one:
            covered = relied.replace(weights=np.ones(relied.n_edges, np.int64))
            meaning = (
                f"How many {self._covered} {words.edge.plural} need it. One or two may be luck."
            )
            counts = covered.degrees[ids].tolist()
            columns.append(Column("covered_edges", words.edge.plural, "number", counts, meaning))
        return Table(f"Chosen {words.vertex.plural}", columns, len(chosen))

    def covered(self, most: int | None) -> Table:
        h, words, ids = self._h, self._words, self._edge_ids
        order = np.argsort(-h.weight_amounts.numerators[ids], kind="stable")
        some, gating = h.select_edges(ids[order[:most]]), self._posed.gating
        held = f"The {words.vertex.plural} that it holds." + " All are chosen." * (not gating)
        columns = [
            self._edges(list(some.edge_labels)),
            Column("vertices", words.vertex.plural, "labels", members(some), held),
            *gates.columns(self._posed, self._chosen, ids[order[:most]], words),
            *self._weights(some.weight_amounts.values()),
        ]
        return Table(f"{self._covered.capitalize()} {words.edge.plural}", columns, len(ids))

    def uncovered(self, most: int | None) -> Table:
        h, words, rows = self._h, self._words, uncovered(self._posed, self._chosen, most)
        lacks, noun = [row.lacks for row in rows], words.vertex.plural
        meaning = f"Its {noun} that are not chosen."
        if self._posed.gating:
            meaning = f"The {noun} that would {words.verb} it. There may be other ways."
        columns = [
            self._edges([row.edge for row in rows]),
            Column("lacks", "lacks", "labels", lacks, meaning),
            Column("missing", "missing", "number", [*map(len, lacks)], "How many those are."),
            *self._weights([row.weight for row in rows]),
        ]
        if not h.cost_amounts.all_one:
            kind, costs = amount_kind(words.cost_is_money), [row.cost for row in rows]
            columns.append(Column("cost", "cost to add", kind, costs, "What those cost together."))
        title = f"Un{self._covered} {words.edge.plural}"
        return Table(title, columns, h.n_edges - len(self._edge_ids))

    def changes(self, changes: Changes, most: int | None) -> Table:
        h, words, chosen = self._h, self._words, self._chosen
        add, drop = (ids_by_label(h.vertex_labels, list(x)) for x in (changes.add, changes.drop))
        current = np.union1d(np.setdiff1d(chosen, add), drop)
        worth = [
            value
            for ids, among in ((add, chosen), (drop, current))
            for value in relied_on(self._posed, among).degree_amounts.subset(ids).values()
        ]
        actions = ["add"] * len(add) + ["drop"] * len(drop)
        ids = np.concatenate((add, drop))[:most]
        meaning = (
            f"The {self._of}{words.edge.plural} that it helps to {words.verb}: after the changes "
            f"if it is added, and today if it is dropped. Several {words.vertex.plural} may count "
            "the same one, so this column does not add up."
        )
        columns = [
            Column("change", "change", "text", actions[:most], "What to do with it."),
            *self._vertices(ids),
            Column("covered_weight", "worth", self._weight, worth[:most], meaning),
            *self._costs(ids),
        ]
        return Table("What to change", columns, len(actions))

    def export(self, most: int | None) -> Table:
        """In the input's order, and with every digit."""
        h, ids, words = self._h, self._chosen[:most], self._words
        label, *name = vertex_columns(h.vertex_labels.take(ids), h.origin.names, words)
        worth = relied_on(self._posed, self._chosen).degree_amounts
        amounts = {"cost": h.cost_amounts, "covered_weight": worth}
        exact = [
            Column(key, key, "number", x.subset(ids).texts(), "") for key, x in amounts.items()
        ]
        return Table(f"Chosen {words.vertex.plural}", [label, *exact, *name], len(self._chosen))

    def _vertices(self, ids: Ints) -> list[Column]:
        h = self._h
        columns = vertex_columns(h.vertex_labels.take(ids), h.origin.names, self._words)
        if self._by is None:
            return columns
        values = [group_text(self._by.of_vertices[v]) for v in ids.tolist()]
        return [*columns, Column("group", self._by.column, "text", values, "Its group.")]

    def _edges(self, labels: Sequence[Label]) -> Column:
        noun = self._words.edge.singular
        return Column("edge", noun, "label", labels, f"The {noun}, as the input calls it.")

    def _weights(self, values: Sequence[float]) -> list[Column]:
        word = self._words.weight
        column = Column("weight", word, self._weight, values, f"Its whole {word}.")
        return [] if self._h.weight_amounts.all_one else [column]

    def _costs(self, ids: Ints) -> list[Column]:
        costs, kind = self._h.cost_amounts, amount_kind(self._words.cost_is_money)
        column = Column("cost", "cost", kind, costs.subset(ids).values(), "What choosing it costs.")
        return [] if costs.all_one else [column]

"""Joining a catalog to an input: its vertices, its costs and its names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hyperdense.io.names import with_names
from hyperdense.model.errors import InputError
from hyperdense.model.extending import with_vertices
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.labels import Label, Labels, ids_by_label
from hyperdense.model.origin import Origin
from hyperdense.model.rules.catalog import CatalogTable, Shelved
from hyperdense.model.text import counted

FOR_CATALOG = ("cost_column", "name_column")
"""Each goes to the catalog if that has such a column, and otherwise to the source."""


class GivenCatalog:
    """`read` is the origin that the source of catalogs gave, and `given` the input's keywords."""

    def __init__(self, read: Origin, given: Mapping[str, Any]) -> None:
        self._table: CatalogTable = read.details["table"]
        self._notes, self._given = read.notes, {x: given[x] for x in FOR_CATALOG if x in given}
        self.taken = {
            name: str(column)
            for name, column in self._given.items()
            if column is False or self._table.has(str(column))
        }

    def joined(self, h: Hypergraph, *, priced: bool) -> tuple[Hypergraph, Hypergraph | None]:
        """With its costs as lone vertices, unless the input is `priced` or has costs of its own."""
        table, notes = _keyed(self._table, h)
        origin = replace(h.origin, _catalog=Shelved(table)).noting(*self._notes, *notes)
        h = _with_listed(h.replace(origin=origin), list(dict.fromkeys(table.labels)))
        if self._gives("name_column", not h.origin.names) and (
            titles := table.titles(self.taken.get("name_column"))
        ):
            h = h.replace(origin=with_names(h.origin, h.vertex_labels, Origin(names=titles)))
        if priced or not self._gives("cost_column", h.cost_amounts.all_one):
            return h, None
        return h, table.costs(self.taken.get("cost_column"), h.origin.decimals)

    def _gives(self, name: str, unasked: bool) -> bool:
        if name not in self._given:
            return unasked
        return name in self.taken and self._given[name] is not False


def _keyed(first: CatalogTable, h: Hypergraph) -> tuple[CatalogTable, list[str]]:
    """The labels come first, but row numbers before them would match numbered vertices too."""

    def matching(table: CatalogTable) -> int:
        return len({*ids_by_label(h.vertex_labels, list(table.labels)).tolist()} - {-1})

    least = matching(first)
    others = first.others(h.origin.vertex_kinds if least else None)
    rivals = [x for x in others if matching(x) >= (least or (h.n_vertices + 1) // 2)]
    if len(rivals) == 1:
        note = f"The catalog's labels are its column {rivals[0].key!r}, and not the first."
        return rivals[0], [note, *rivals[0].notes]
    _require_zeros(h.vertex_labels, list(first.labels))
    if not least:
        raise InputError(
            f"The catalog has no vertex of the input. Its first column has {first.labels[:3]}, and "
            f"the input has {h.vertex_labels[:3]}. Put the column with the labels first."
        )
    return first, list(first.notes)


def _require_zeros(own: Labels, listed: list[Label]) -> None:
    """A spreadsheet makes 7 of 007, and the two would then be different vertices."""

    def unmatched(labels: list[Label], among: Labels) -> dict[str, Label]:
        texts = [
            (str(labels[at]), labels[at]) for at in np.flatnonzero(ids_by_label(among, labels) < 0)
        ]
        return {text.lstrip("0"): label for text, label in texts if text.isdecimal()}

    theirs = unmatched(listed, own)
    ours = unmatched(list(own), Labels(listed)) if theirs else {}
    for number in sorted(ours.keys() & theirs.keys()):
        raise InputError(
            f"The catalog has {theirs[number]!r} where the input has {ours[number]!r}. One of them "
            "has lost its leading zeros. Keep the labels as text, in pandas with dtype=str."
        )


def _with_listed(h: Hypergraph, listed: list[Label]) -> Hypergraph:
    new = [listed[at] for at in np.flatnonzero(ids_by_label(h.vertex_labels, listed) < 0)]
    origin, some = h.origin, f"{counted(len(new), 'vertex')} of the catalog"
    if lacking := h.n_vertices - len(listed) + len(new):
        origin = origin.noting(f"The catalog has no row for {counted(lacking, 'vertex')}.")
    if not new or isinstance(h, Intervals):
        return h.replace(origin=origin.noting(*[f"Ignored {some} off the line."] * bool(new)))
    # The catalog's own costs are still to come.
    origin = origin.noting(f"Added {some} that no hyperedge holds.")
    return with_vertices(h, new).replace(origin=origin)

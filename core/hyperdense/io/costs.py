"""Costs from a table of their own."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import mask_of
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted, printable


def with_costs(h: Hypergraph, table: Hypergraph) -> Hypergraph:
    """`table` is a hypergraph of lone vertices, which is how a costs file is read."""
    found = h.vertex_labels.find(table.vertex_labels)
    if None in found:
        # A frame's 7 is a file's '7'.
        texts = h.vertex_labels.find(map(str, table.vertex_labels))
        found = [text if own is None else own for own, text in zip(found, texts, strict=True)]
    rows = [row for row, vertex in enumerate(found) if vertex is not None]
    if not rows:
        raise InputError(
            f"None of the costs is for a vertex of the input. The costs name "
            f"{table.vertex_labels[:3]} and the input has {h.vertex_labels[:3]}. "
            "If the costs file names them in another column, say which with --cost-key."
        )
    old, new = (
        [Fraction(each, amounts.denominator) for each in amounts.numerators.tolist()]
        for amounts in (h.cost_amounts, table.cost_amounts)
    )
    for vertex, cost in zip(found, new, strict=True):
        if vertex is not None:
            old[vertex] = cost
    origin = replace(h.origin, paths=(*h.origin.paths, *table.origin.paths))
    origin = replace(origin, cost_kind=table.origin.cost_kind).noting(*table.origin.notes)
    if table.origin.decimals is not None:
        origin = replace(origin, decimals=table.origin.decimals)
    if unused := len(found) - len(rows):
        pairs = zip(table.vertex_labels, new, found, strict=True)
        spare = {printable(label): cost for label, cost, vertex in pairs if vertex is None}
        origin = replace(origin, _spare_costs={**origin._spare_costs, **spare})
        origin = origin.noting(f"Ignored {counted(unused, 'cost')} for vertices not in the input.")
    if missing := h.n_vertices - len(rows):
        kept = "cost 1" if h.cost_amounts.all_one else "the input's own cost"
        if h.cost_amounts.all_one:
            others = np.flatnonzero(~mask_of([v for v in found if v is not None], h.n_vertices))
            origin = replace(origin, _uncosted=h.vertex_labels.subset(others))
        origin = origin.noting(f"No cost is given for {counted(missing, 'vertex')}: using {kept}.")
    return h.replace(costs=Amounts.of(old, "cost"), origin=origin)

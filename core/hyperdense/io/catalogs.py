"""The vertices that a catalog adds to an input."""

from dataclasses import replace

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.labels import Labels, ids_by_label
from hyperdense.model.parts import sized
from hyperdense.model.text import counted


def with_listed(h: Hypergraph, catalog: Hypergraph) -> Hypergraph:
    """`catalog` is a hypergraph of lone vertices, whose origin has the "table"."""
    listed = list(dict.fromkeys(catalog.origin.details["table"].labels))
    new = [listed[at] for at in np.flatnonzero(ids_by_label(h.vertex_labels, listed) < 0)]
    if len(new) == len(listed):
        raise InputError(
            f"The catalog has no vertex of the input. Its first column has {listed[:3]}, and the "
            f"input has {h.vertex_labels[:3]}. Put the column with the labels first."
        )
    origin = h.origin.noting(*catalog.origin.notes)
    if lacking := h.n_vertices - len(listed) + len(new):
        origin = origin.noting(f"The catalog has no row for {counted(lacking, 'vertex')}.")
    some = f"{counted(len(new), 'vertex')} of the catalog"
    if not new or isinstance(h, Intervals):
        return h.replace(origin=origin.noting(*[f"Ignored {some} off the line."] * bool(new)))
    parts = h._parts(h.edge_ptr, h.edge_vertices, np.arange(h.n_edges))
    costs = Amounts.joined([h.cost_amounts, Amounts.ones(len(new))])
    return Hypergraph(
        parts._replace(
            vertex_labels=Labels([*h.vertex_labels, *new]),
            cost_amounts=sized(costs, h.n_vertices + len(new), "costs"),
            origin=origin.noting(f"Added {some} that no hyperedge holds."),
        )
    )


def costs_in(catalog: Hypergraph, h: Hypergraph) -> Hypergraph | None:
    """A column that is only named like costs gives way to those that the input has."""
    column, is_named = catalog.origin.cost_kind, "cost_column" in catalog.origin.details["took"]
    if not column or not (is_named or h.cost_amounts.all_one):
        return None
    note = f"Took costs from the catalog's {column!r}. See --cost-column and --no-cost-column."
    return catalog.replace(origin=replace(catalog.origin, notes=(note,) * (not is_named), paths=()))

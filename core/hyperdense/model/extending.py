"""A hypergraph with further vertices, which no hyperedge holds."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, Labels
from hyperdense.model.parts import sized
from hyperdense.model.text import printable


def with_vertices(h: Hypergraph, labels: list[Label]) -> Hypergraph:
    """Each has the cost and the name that were read for it, if any were."""
    origin, texts = h.origin, list(map(printable, labels))
    costs = Amounts.of([origin._spare_costs.get(text, Fraction(1)) for text in texts], "cost")
    names = {x: origin._spare_names.get(text) for x, text in zip(labels, texts, strict=True)}
    origin = replace(origin, names={**origin.names, **{x: y for x, y in names.items() if y}})
    if not h.cost_amounts.all_one:
        uncosted = [x for x in labels if printable(x) not in origin._spare_costs]
        origin = replace(origin, _uncosted=[*origin._uncosted, *uncosted])
    parts = h._parts(h.edge_ptr, h.edge_vertices, np.arange(h.n_edges))
    costs = sized(Amounts.joined([h.cost_amounts, costs]), h.n_vertices + len(labels), "costs")
    every = Labels([*h.vertex_labels, *labels])
    return Hypergraph(parts._replace(vertex_labels=every, cost_amounts=costs, origin=origin))

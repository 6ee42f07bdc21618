"""xgi's hypergraphs and simplicial complexes."""

from typing import Any

import hyperdense as hd
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.exchange.attributes import Attributed
from hyperdense_adapters.exchange.options import AttributeOptions


def from_xgi(source: Any, options: AttributeOptions, decimals: int | None) -> hd.Hypergraph:
    members = source.edges.members(dtype=dict)
    origin = hd.Origin("xgi-object", "an xgi hypergraph")
    if hasattr(source.edges, "dimembers"):
        origin = origin.noting(f"Ignored the direction of {hd.counted(len(members), 'hyperedge')}.")
    vertices = {node: source.nodes[node] for node in source.nodes}
    attributes = [source.edges[edge] for edge in members]
    found = Attributed(vertices, list(members.values()), attributes, list(members))
    return found.hypergraph(origin, options, decimals)


def to_xgi_hypergraph(h: hd.Hypergraph) -> Any:
    import xgi

    target = xgi.Hypergraph()
    for label, cost in zip(
        h.vertex_labels, exporting.attributes("cost", h.cost_amounts), strict=True
    ):
        target.add_node(label, **cost)
    labels = exporting.distinct_edges(list(h.edge_labels))
    weights = exporting.attributes("weight", h.weight_amounts)
    for members, label, weight in zip(h.labelled_edges(), labels, weights, strict=True):
        target.add_edge(members, idx=label, **weight)
    return target

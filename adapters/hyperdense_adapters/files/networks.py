"""What the readers of graphs with attributes share, from the parsed file to the hypergraph."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import networkx as nx

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import WEIGHTS
from hyperdense_adapters.exchange.options import GraphOptions
from hyperdense_adapters.files.documents import located
from hyperdense_adapters.files.naming import distinct_names
from hyperdense_adapters.interop.graphs import from_graph
from hyperdense_adapters.reading.text import Text


def from_network(
    text: Text, graph: Any, format: str, options: GraphOptions, decimals: int | None, *notes: str
) -> hd.Hypergraph:
    """The nodes are ids. Each is shown by its 'label' or 'name', if it has one."""
    names = {id: _name(attributes) or id for id, attributes in graph.nodes.items()}
    labels, remarks = distinct_names(names)
    graph.graph.clear()
    with located(text):
        h = from_graph(relabelled(graph, labels), options, decimals, (*WEIGHTS, "value"))
    return h.replace(origin=replace(h.origin, format=format).noting(*notes, *remarks))


def relabelled(graph: Any, labels: Sequence[Any]) -> Any:
    if labels == list(graph):
        return graph
    return nx.relabel_nodes(graph, dict(zip(graph, labels, strict=True)))


def _name(attributes: dict[str, Any]) -> str:
    given = (attributes.get(key) for key in ("label", "name"))
    return next((name.strip() for name in given if isinstance(name, str) and name.strip()), "")

"""igraph's graphs, whose vertices are numbers with their names in an attribute."""

from collections import Counter
from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import Attributed, on_directions
from hyperdense_adapters.exchange.options import GraphOptions

_NAMES = ("name", "_nx_name", "label")


def from_igraph(graph: Any, options: GraphOptions, decimals: int | None) -> hd.Hypergraph:
    labels, notes = _labels(graph)
    vertices = dict(zip(labels, map(_given, graph.vs), strict=True))
    ends = [(labels[one], labels[other]) for one, other in graph.get_edgelist()]
    sides = [attributes.get("type") for attributes in vertices.values()]
    if options.bipartite is None and set(map(str, sides)) == {"False", "True"}:
        raise hd.InputError(
            "The vertices have the 'type' of a bipartite graph. If those of type True stand for "
            "hyperedges, say bipartite=True; for a plain graph, bipartite=False."
        ).advising({"bipartite": True}, {"bipartite": False})
    if options.bipartite:
        h = _incidences(vertices, ends, options, decimals)
        return h.replace(origin=replace(h.origin, format="igraph").noting(*notes))
    origin = hd.Origin(
        "igraph", "a graph", (*notes, *on_directions(len(ends) * graph.is_directed()))
    )
    found = Attributed(vertices, ends, [*map(_given, graph.es)], ends)
    return found.hypergraph(origin, options, decimals)


def _given(item: Any) -> dict[str, Any]:
    """igraph fills in None or NaN where an attribute was not set."""
    own = item.attributes().items()
    return {name: x for name, x in own if x is not None and not (isinstance(x, float) and x != x)}


def _labels(graph: Any) -> tuple[list[Any], list[str]]:
    """A vertex with no name has its number, and those that share one stay apart."""
    named = next((name for name in _NAMES if name in graph.vs.attributes()), None)
    names = graph.vs[named] if named else [None] * graph.vcount()
    labels = [at if x in (None, "") or x != x else x for at, x in enumerate(names)]
    try:
        uses = Counter(labels)
    except TypeError as error:
        raise hd.InputError(f"The attribute {named!r} cannot name vertices: {error}.") from None
    shared = sum(count > 1 for count in uses.values())
    while len(uses) < len(labels):
        labels = [f"{x} ({at})" if uses[x] > 1 else x for at, x in enumerate(labels)]
        uses = Counter(labels)
    return labels, [f"Added the id to {hd.counted(shared, 'shared name')}."] * bool(shared)


def _incidences(
    vertices: dict[Any, dict[str, Any]],
    ends: list[Any],
    options: GraphOptions,
    decimals: int | None,
) -> hd.Hypergraph:
    import networkx as nx

    from hyperdense_adapters.interop.graphs import from_graph

    graph = nx.Graph()
    graph.add_nodes_from((x, {"bipartite": own.get("type"), **own}) for x, own in vertices.items())
    graph.add_edges_from(ends)
    return from_graph(graph, options, decimals)

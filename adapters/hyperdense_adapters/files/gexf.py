"""GEXF, as Gephi writes it, in any version.

networkx's reader is not used: it refuses graphs that mix edges and arcs and most of the namespaces
in use, counts a mutual edge twice, and merges parallel edges that share an id.
"""

from typing import Any

import networkx as nx

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import on_directions, on_undeclared
from hyperdense_adapters.files.markup import GraphWalk
from hyperdense_adapters.files.networks import from_network
from hyperdense_adapters.files.options import GraphFile
from hyperdense_adapters.reading.text import Text


def read(text: Text, options: GraphFile, decimals: int | None) -> hd.Hypergraph:
    found = _Gexf(text)
    found.walk(text.whole().lstrip())
    graph = nx.MultiGraph()
    graph.add_nodes_from((id, found.defaults["node"] | own) for id, own in found.nodes.items())
    graph.add_edges_from((*ends, found.defaults["edge"] | own) for ends, own in found.edges)
    notes = on_directions(found.arcs) + on_undeclared(len(graph) - len(found.nodes))
    if found.dynamic:
        notes.append("Ignored the times: every edge counts, whenever it holds.")
    return from_network(text, graph, "gexf", options, decimals, *notes)


class _Gexf(GraphWalk):
    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.nodes: dict[str, dict[str, Any]] = {}
        self.edges: list[tuple[tuple[str, str], dict[str, Any]]] = []
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.arcs, self.dynamic = 0, False
        self._titles: dict[tuple[str, str], str] = {}
        self._kind, self._title, self._direction = "node", "", "undirected"
        self._owners: dict[int, tuple[str, dict[str, Any], set[str]]] = {}
        """By depth, as nodes may nest: its kind, its values, and which came from <attvalue>."""

    def element(self, name: str, attributes: dict[str, str]) -> None:
        get, depth = attributes.get, len(self.open)
        if name == "graph":
            self._direction = get("defaultedgetype", "undirected")
        elif name == "attributes":
            self._kind = "edge" if get("class") == "edge" else "node"
        elif name == "attribute":
            self._title = self._titles[self._kind, get("id", "")] = get("title") or get("id", "")
        elif name in ("node", "edge"):
            own: dict[str, Any] = {
                key: attributes[key] for key in ("label", "weight") if key in attributes
            }
            self._owners[depth] = name, own, set()
            if name == "edge":
                self.edges.append(((attributes["source"], attributes["target"]), own))
                self.arcs += get("type", self._direction) == "directed"
            elif self.nodes.setdefault(attributes["id"], own) is not own:
                self.refuse(f"Two nodes have the id {attributes['id']!r}.")
        elif name == "attvalue" and depth - 2 in self._owners:
            self._set(get("for") or get("id", ""), get("value"), *self._owners[depth - 2])
        if name != "graph" and not attributes.keys().isdisjoint(("start", "end", "timestamp")):
            self.dynamic = True

    def _set(
        self, id: str, value: str | None, kind: str, own: dict[str, Any], seen: set[str]
    ) -> None:
        """Values that change with time become a list, which is refused as a weight."""
        title = "weight" if id == "weight" else self._titles.get((kind, id), id)
        if title not in seen:
            own[title] = value
        elif isinstance(own[title], list):
            own[title].append(value)
        elif own[title] != value:
            own[title] = [own[title], value]
        seen.add(title)

    def characters(self, data: str) -> None:
        if self.open[-2:] == ["attribute", "default"] and data.strip():
            defaults = self.defaults[self._kind]
            defaults[self._title] = defaults.get(self._title, "") + data.strip()

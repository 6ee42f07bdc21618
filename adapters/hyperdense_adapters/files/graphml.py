"""GraphML. A hypergraph is written as its bipartite incidence graph.

networkx's reader is not used: it merges parallel edges that share an id or a 'key', refuses graphs
that mix edges and arcs, and leaves out defaults and the nodes of yEd's closed groups.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import Any

import networkx as nx

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.exchange.attributes import WEIGHTS, on_directions, on_undeclared
from hyperdense_adapters.files.documents import located
from hyperdense_adapters.files.markup import GraphWalk
from hyperdense_adapters.files.naming import Naming, node_labels
from hyperdense_adapters.files.networks import relabelled
from hyperdense_adapters.files.options import GraphFile
from hyperdense_adapters.interop.graphs import from_graph, incidence_graph
from hyperdense_adapters.reading.text import Text

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|^$")
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_TYPES: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "integer", "long"), int),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda text: _TRUTHS[text.strip().lower()],
}
_DRAWN_LABELS = ("NodeLabel", "EdgeLabel", "Label", "Label.Text")
"""Where yEd and yEd Live keep the text that they show."""
_Values = dict[str, Any]


def read(text: Text, options: GraphFile, decimals: int | None) -> hd.Hypergraph:
    found = _GraphML(text)
    found.walk(text.whole().lstrip())
    graph = nx.MultiDiGraph() if found.directed else nx.MultiGraph()
    graph.graph.update(found.values)
    graph.add_nodes_from((id, found.defaults["node"] | own) for id, own in found.nodes.items())
    graph.add_edges_from((*ends, found.defaults["edge"] | own) for ends, own in found.edges)
    # An incidence graph of our own has the ids v1 and e1, and its labels are read with its sides.
    ours = "hyperdense_incidence_graph" in graph.graph
    labels, notes, names = Naming(list(graph), [], {}) if ours else node_labels(graph.nodes)
    notes += on_directions(0 if found.directed else found.arcs)
    notes += on_undeclared(len(graph) - len(found.nodes))
    if found.groups:
        notes.append(f"Opened {hd.counted(found.groups, 'group')}: each is a vertex of its own.")
    with located(text):
        h = from_graph(relabelled(graph, labels), options, decimals, WEIGHTS)
    names = {label: names[label] for label in h.vertex_labels if label in names} if names else {}
    return h.replace(origin=replace(h.origin, format="graphml", names=names).noting(*notes))


class _GraphML(GraphWalk):
    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.values: _Values = {}
        self.nodes: dict[str, _Values] = {}
        self.edges: list[tuple[tuple[str, str], _Values]] = []
        self.defaults: dict[str, _Values] = {"node": {}, "edge": {}}
        self.directed, self.arcs, self.groups = False, 0, 0
        self._keys: dict[tuple[str, str], dict[str, str]] = {}
        """By what they are for and their id, and under '' by their id alone."""
        self._key: dict[str, str] = {}
        self._owners: list[_Values] = []
        """The values of each open graph, node and edge."""
        self._runs: list[str] = []
        """The text since the last tag."""
        self._drawing = False

    def element(self, name: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if "data" in self.open:
            self._drawing = True
            self._label(self.open[-1], "".join(self._runs))
            self._label(name, get("Text", ""))
        elif name == "data":
            id, self._drawing = get("key", ""), False
            own = self._keys.get((self.open[-1] if self.open else "", id))
            self._key = own or self._keys.get(("", id), {"id": id})
        elif name == "key":
            self._key = self._keys["", get("id", "")] = attributes
            self._keys[get("for", ""), get("id", "")] = attributes
        elif name == "node":
            self._owners.append(self.nodes.setdefault(attributes["id"], {}))
        elif name == "edge":
            self._owners.append({})
            self.edges.append(((attributes["source"], attributes["target"]), self._owners[-1]))
            self.arcs += get("directed") == "true"
        elif name == "graph" and self._owners:
            self._owners.append({})
            self.groups += 1
        elif name == "graph":
            self._owners.append(self.values)
            self.directed = get("edgedefault") == "directed"
        elif name == "hyperedge":
            self.refuse("<hyperedge> is not read. Use a bipartite graph, or HIF.")
        elif name == "locator":
            self.refuse("A part of the graph is in another file. Save it all in one.")
        self._runs.clear()

    def characters(self, data: str) -> None:
        self._runs.append(data)

    def end(self, name: str) -> None:
        if "data" in self.open:
            self._label(name, "".join(self._runs))
        elif name in ("graph", "node", "edge"):
            self._owners.pop()
        elif name == "data" and not self._drawing and self.open[-1:] != ["port"] and self._owners:
            self._owners[-1].update(self._value())
        elif name == "default":
            for kind, defaults in self.defaults.items():
                if self._key.get("for", "all") in (kind, "all"):
                    defaults.update(self._value())
        self._runs.clear()

    def _label(self, element: str, text: str) -> None:
        if element.partition(":")[2] in _DRAWN_LABELS and self._owners and text.strip():
            self._owners[-1].setdefault("label", " ".join(text.split()))

    def _value(self) -> _Values:
        """What does not fit its type stays text, and is refused only if it is used."""
        text, name = "".join(self._runs), self._key.get("attr.name") or self._key.get("id", "")
        try:
            return {name: _TYPES.get(self._key.get("attr.type", ""), str)(text)} if text else {}
        except (ValueError, KeyError):
            return {name: text} if text.strip() else {}


def write(h: hd.Hypergraph, target: Any) -> None:
    vertices, edges = exporting.portable_labels(h, "GraphML", {str, int})
    for label in (*vertices, *edges):
        if _NOT_IN_XML.search(str(label)):
            raise hd.InputError(f"XML cannot hold the label {label!r}. Write HIF instead.")
    nodes = [f"v{i + 1}" for i in range(h.n_vertices)] + [f"e{i + 1}" for i in range(h.n_edges)]
    graph = incidence_graph(h, nodes, [*vertices, *edges])
    for attributes in graph.nodes.values():
        attributes.update({k: str(v) for k, v in attributes.items() if isinstance(v, Decimal)})
    with writing.replacing(target) as file:
        nx.write_graphml_xml(graph, file)

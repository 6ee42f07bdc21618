"""GraphML, through networkx. A hypergraph is written as its bipartite incidence graph."""

import re
import warnings
from dataclasses import replace
from decimal import Decimal
from typing import Any
from xml.parsers import expat

import networkx as nx

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.files.documents import located
from hyperdense_adapters.files.options import GraphFile
from hyperdense_adapters.interop.graphs import from_graph, incidence_graph
from hyperdense_adapters.reading import limits
from hyperdense_adapters.reading.text import Text

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|^$")


def read(text: Text, options: GraphFile, decimals: int | None) -> hd.Hypergraph:
    content = text.whole().lstrip()
    _Screen(text).check(content)
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = nx.parse_graphml(content, force_multigraph=True, edge_key_type=str)
    except (nx.NetworkXError, ValueError, LookupError, TypeError, AttributeError, SyntaxError) as e:
        raise text.error(f"Cannot read it as GraphML: {e}.") from None
    for kind, owners in (("node", graph.nodes), ("edge", graph.edges)):
        for attributes in owners.values():
            attributes.update(graph.graph.get(f"{kind}_default", {}) | attributes)
    with located(text):
        h = from_graph(graph, options, decimals)
    return h.replace(origin=replace(h.origin, format="graphml"))


class _Screen:
    """Refuses, with the line, what networkx would expand without bound or leave out silently."""

    def __init__(self, text: Text) -> None:
        self._text, self._depth, self._graphs = text, 0, 0
        self._parser = expat.ParserCreate()

    def check(self, content: str) -> None:
        parser = self._parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = lambda *_: self._refuse("XML entities are not read.")
        try:
            parser.Parse(content, True)
        except expat.ExpatError as error:
            fault = expat.ErrorString(error.code)
            raise self._text.error(f"This is not valid XML: {fault}.", error.lineno) from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._graphs += name == "graph"
        if self._depth > limits.NESTING:
            self._refuse(f"The nesting is deeper than the limit of {limits.NESTING}.")
        if self._graphs > 1:
            self._refuse("There is more than one graph. Save each in its own file.")
        if name == "hyperedge":
            self._refuse("<hyperedge> is not read. Use a bipartite graph, or HIF.")
        for needed in {"node": ["id"], "edge": ["source", "target"]}.get(name, ()):
            if needed not in attributes:
                self._refuse(f"The {name} has no {needed}.")

    def _end(self, name: str) -> None:
        self._depth -= 1

    def _refuse(self, message: str) -> None:
        raise self._text.error(message, self._parser.CurrentLineNumber)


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

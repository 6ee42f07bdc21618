"""Graphs in JSON as a list of nodes and a list of links, as d3, networkx and others write them."""

import operator
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.exchange import attributes
from hyperdense_adapters.exchange.options import AttributeOptions
from hyperdense_adapters.files.documents import shown
from hyperdense_adapters.files.naming import node_labels

_Record = dict[str, Any]
_ENDS = (("source", "target"), ("from", "to"))
_IDS = ("id", "key", "name", "label")
_WRAPPERS = ("elements", "graph")
"""Around the two lists, in Cytoscape's JSON and the JSON Graph Format."""
_READ = {"nodes", "directed", "multigraph", *_WRAPPERS}


class NodeLink(NamedTuple):
    nodes: dict[hd.Label, _Record]
    links: list[_Record]
    """With the labels of their nodes under the two fields of `ends`."""
    ends: tuple[str, str]
    origin: hd.Origin

    def hypergraph(self, options: AttributeOptions, decimals: int | None) -> hd.Hypergraph:
        links, edges = self.links, list(map(operator.itemgetter(*self.ends), self.links))
        found = attributes.Attributed(
            self.nodes, edges, links, None, weight_names=attributes.WEIGHTS
        )
        return found.hypergraph(self.origin, options, decimals)


def node_link(document: _Record) -> NodeLink | None:
    """The graph, if the document has nodes and links that refer to them."""
    inner = (document.get(key) for key in _WRAPPERS)
    graph = next((x for x in (document, *inner) if isinstance(x, dict) and "nodes" in x), {})
    lists = [key for key in ("links", "edges", "hyperedges") if graph.get(key)]
    if len(lists) != 1 or not isinstance(listed := graph[lists[0]], list):
        return None
    nodes, links = _nodes(graph["nodes"]), list(map(_flat, listed))
    ends = next((pair for pair in _ENDS if links[0].keys() >= set(pair)), None)
    if not nodes or not ends:
        return None
    for number, link in enumerate(links, 1):
        if link.get(ends[0]) is None or link.get(ends[1]) is None:
            raise hd.InputError(f"Link {number}, {shown(listed[number - 1])}, lacks an end.")
    named = [_id(link[end]) for link in links for end in ends]
    if not (found := _references(graph, nodes, named)):
        return None
    how, ids, named = found
    known = dict(zip(ids, nodes, strict=True))
    notes = attributes.on_directions(len(links) * (graph.get("directed") is True))
    if repeated := len(nodes) - len(known):
        notes.append(f"Joined {hd.counted(repeated, 'node')} to another of the same id.")
    declared = len(known)
    known |= {id: {} for id in named if id not in known}
    notes += attributes.on_undeclared(len(known) - declared)
    labels, remarks, names = node_labels(known, how == "position" and ids == [*range(len(ids))])
    label = dict(zip(known, labels, strict=True))
    for link, one, other in zip(links, named[::2], named[1::2], strict=True):
        link[ends[0]], link[ends[1]] = label[one], label[other]
    if others := [key for key in document | graph if key not in _READ and key != lists[0]]:
        notes.append(f"Ignored the top-level fields {', '.join(others[:12])}.")
    reading = f"a graph whose {lists[0]!r} give their nodes by {how}"
    origin = hd.Origin("json", reading, (*remarks, *notes), names=names)
    # In the order of the links, as when a file has no list of nodes.
    return NodeLink({label[id]: known[id] for id in (*named, *known)}, links, ends, origin)


def _references(
    graph: _Record, nodes: list[_Record], named: list[Any]
) -> tuple[str, list[Any], list[Any]] | None:
    """How links refer to nodes, in words, then the id of each node and of each end."""
    fields = dict(_fields(nodes))
    used = set(named)
    key = next((key for key, ids in fields.items() if used <= set(ids)), None)
    placed = all(type(end) is int and 0 <= end < len(nodes) for end in named)
    if key and not (placed and (key not in _IDS[:2] or _are_places(graph, fields[key], named))):
        return repr(key), fields[key], named
    own = next((key for key in _IDS[:2] if key in fields), None)
    texts = {str(id): id for id in fields[own]} if own else {}
    if own and "multigraph" not in graph and all(str(end) in texts for end in used):
        return repr(own), fields[own], [texts[str(end)] for end in named]
    if placed:
        ids = fields[own] if own and len(texts) == len(nodes) else list(range(len(nodes)))
        return "position", ids, [ids[end] for end in named]
    key = next((key for key in _IDS if not used.isdisjoint(fields.get(key, ()))), None)
    return (repr(key), fields[key], named) if key else None


def _are_places(graph: _Record, ids: list[Any], named: list[int]) -> bool:
    """networkx 1 wrote positions where later ones write ids. Both follow the order of the nodes."""

    def in_order(places: list[int]) -> bool:
        sources, targets = places[::2], places[1::2]
        forward = graph.get("directed") or all(map(operator.le, sources, targets))
        return bool(forward) and sources == sorted(sources)

    if "multigraph" not in graph or not in_order(named):
        return False
    place = {id: index for index, id in enumerate(ids)}
    return isinstance(graph.get("graph"), list) or not in_order([place[id] for id in named])


def _fields(nodes: list[_Record]) -> Iterator[tuple[str, list[Any]]]:
    """Each field that could identify the nodes, with its values."""
    for key in dict.fromkeys((*_IDS, *nodes[0])):
        values = [node.get(key) for node in nodes]
        kinds = (str, int, Decimal, *[list] * (key == "id")) if key in _IDS else (str,)
        if all(type(value) in kinds for value in values):
            yield key, list(map(_id, values))


def _id(value: Any) -> Any:
    """networkx writes a tuple as a list, and d3 puts the node itself in place of its id."""
    if type(value) in (str, int):
        return value
    if isinstance(value, list):
        return tuple(map(_id, value))
    if isinstance(value, dict) and (keys := [key for key in (*_IDS, "index") if key in value]):
        return _id(value[keys[0]])
    if not isinstance(value, Decimal):
        raise hd.InputError(f"{shown(value)} is not the id of a node. Use text or numbers.")
    return float(value)


def _nodes(listed: Any) -> list[_Record]:
    if isinstance(listed, dict):
        return [_flat(node) | {"id": id} for id, node in listed.items()]
    if not isinstance(listed, list):
        return []
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in listed]


def _flat(record: Any) -> _Record:
    """Cytoscape keeps the fields under 'data', and Gephi under 'attributes'."""
    if not isinstance(record, dict):
        return {}
    inner = record.get("data", record.get("attributes"))
    return inner | record if isinstance(inner, dict) else record

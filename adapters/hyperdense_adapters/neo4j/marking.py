"""`--write-property`: an answer as a property, which never takes the place of the user's data.

A user's own `true` looks like a mark, so a node records where the marks are and how many.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher, layout
from hyperdense_adapters.neo4j.connection import Transaction, rows, value
from hyperdense_adapters.neo4j.layout import MARK
from hyperdense_adapters.neo4j.projection import Elements, Projection


class Place(NamedTuple):
    elements: Elements
    property: str


class _Holder(NamedTuple):
    is_node: bool
    property: str
    id: str


def places(projection: Projection, name: str) -> list[Place]:
    """Where the vertices are marked, and then where the hyperedges are, if anywhere."""
    vertices, edges = projection.vertices, projection.edges
    found = [Place(vertices, name)]
    if edges:
        # One node can be both, as a paper that cites and is cited.
        shared = edges.are_nodes and set(edges.names) & set(vertices.names)
        found.append(Place(edges, f"{name}_covered" if shared else name))
    needed = {*vertices.properties, *(edges.properties if edges else ())}
    if projection.graph:
        needed = layout.GRAPH_PROPERTIES
    for place in found:
        if place.property in needed:
            raise hd.InputError(
                f"The hypergraph is read from the property {place.property!r}, so that cannot "
                "hold the answer. Choose another --write-property."
            )
    return found


def to_clear(tx: Transaction, new: list[Place], overwrite: bool) -> set[_Holder]:
    """The earlier marks, and with `overwrite` whatever else lies in the way. Raises without it."""
    name = new[0].property
    record = value(tx, f"MATCH (m:{MARK} {{property: $name}}) RETURN properties(m)", name=name)
    marks: set[_Holder] = set()
    if record:
        layout.require_known(record, f"The mark {name!r}")
        old = [
            Place(Elements(tuple(place["names"]), are_nodes=place["nodes"]), place["property"])
            for place in json.loads(record["places"])
        ]
        marks = {holder for holder, is_true in _holders(tx, old).items() if is_true}
        if len(marks) > record["marked"]:
            marks = set()  # Some are the user's, and there is no telling which.
    held = _holders(tx, new).keys()
    if held - marks and not overwrite:
        where = " or ".join(dict.fromkeys(str(place.elements) for place in new))
        raise hd.InputError(
            f"The property {name!r} of {where} holds data that hyperdense did not write. Choose "
            "another --write-property, or add --overwrite to erase that data."
        )
    return marks | held


def mark(tx: Transaction, new: list[Place], ids: list[list[str]], overwrite: bool) -> None:
    """Replace the earlier marks by marks on `ids`, which has a list for each of `new`."""
    name = new[0].property
    # Writing to the record locks it, so that two answers cannot mix.
    lock = f"""MERGE (m:{MARK} {{property: $name}})
        ON CREATE SET m.layout = $layout, m.places = '[]', m.marked = 0 SET m.saved = datetime()"""
    rows(tx, lock, name=name, layout=layout.VERSION)
    stale = to_clear(tx, new, overwrite)
    marks = {
        _Holder(place.elements.are_nodes, place.property, element)
        for place, elements in zip(new, ids, strict=False)
        for element in elements
    }
    _assign(tx, stale - marks, None)
    _assign(tx, marks, True)
    described = [
        {"nodes": elements.are_nodes, "names": elements.names, "property": written}
        for elements, written in new
    ]
    query = f"MATCH (m:{MARK} {{property: $name}}) SET m.places = $places, m.marked = $marked"
    rows(tx, query, name=name, places=json.dumps(described), marked=len(marks))


def browser_query(projection: Projection, marked: list[Place]) -> str:
    vertices, name = marked[0].elements, cypher.name(marked[0].property)
    start = f"{vertices.match('v')} WHERE v.{name}"
    if len(marked) == 1:
        return f"{start} RETURN v"
    edges = marked[1].elements
    path = f"(e{edges}){projection.link or '--'}(v)" if edges.are_nodes else f"(v)-[e{edges}]->()"
    covered = f"e.{cypher.name(marked[1].property)}"
    return f"{start} OPTIONAL MATCH p = {path} WHERE {covered} RETURN v, p"


def _holders(tx: Transaction, where: list[Place]) -> dict[_Holder, bool]:
    """Whatever has the property, and whether its value is that of a mark."""
    found = {}
    for elements, name in where:
        held = f"x.{cypher.name(name)}"
        query = f"{elements.match('x')} WHERE {held} IS NOT NULL RETURN elementId(x), {held} = true"
        for element, is_true in rows(tx, query):
            found[_Holder(elements.are_nodes, name, element)] = is_true
    return found


def _assign(tx: Transaction, holders: Iterable[_Holder], to: bool | None) -> None:
    groups = defaultdict(list)
    for is_node, name, element in sorted(holders):
        groups["(x)" if is_node else "()-[x]->()", name].append(element)
    for (pattern, name), ids in groups.items():
        query = f"MATCH {pattern} WHERE elementId(x) IN $ids SET x.{cypher.name(name)} = $to"
        rows(tx, query, ids=ids, to=to)

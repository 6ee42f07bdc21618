"""`--write-property`: an answer as a property, which never takes the place of the user's data.

A user's own `true` looks like a mark, so a node records where the marks are: how many there are in
each place, and on which keys.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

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
        marks = marks.union(*(_marks(tx, entry) for entry in json.loads(record["places"])))
    held = {holder for place in new for holder in _holders(tx, place)}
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
        ON CREATE SET m.layout = $layout, m.places = '[]' SET m.saved = datetime()"""
    rows(tx, lock, name=name, layout=layout.VERSION)
    stale = to_clear(tx, new, overwrite)
    marks = {
        _Holder(place.elements.are_nodes, place.property, element)
        for place, elements in zip(new, ids, strict=False)
        for element in elements
    }
    _assign(tx, stale - marks, None)
    _assign(tx, marks, True)
    entries = json.dumps([_entry(tx, place) for place in new], ensure_ascii=False)
    query = f"MATCH (m:{MARK} {{property: $name}}) SET m.places = $entries"
    rows(tx, query, name=name, entries=entries)


def browser_query(projection: Projection, marked: list[Place]) -> str:
    vertices, name = marked[0].elements, cypher.name(marked[0].property)
    start = f"{vertices.match('v')} WHERE v.{name}"
    if len(marked) == 1:
        return f"{start} RETURN v"
    edges = marked[1].elements
    path = f"(e{edges}){projection.link or '--'}(v)" if edges.are_nodes else f"(v)-[e{edges}]->()"
    covered = f"e.{cypher.name(marked[1].property)}"
    return f"{start} OPTIONAL MATCH p = {path} WHERE {covered} RETURN v, p"


def _entry(tx: Transaction, place: Place) -> dict[str, Any]:
    """What the record says of a place that has just been marked."""
    elements, keys = place.elements, _holders(tx, place).values()
    return {
        "nodes": elements.are_nodes,
        "names": elements.names,
        "keys": elements.keys,
        "property": place.property,
        "marked": Counter(keys),
    }


def _marks(tx: Transaction, entry: dict[str, Any]) -> set[_Holder]:
    """The marks that an entry accounts for.

    Elements without a key all have the same one, so they are known only by their number. If that
    has grown, some are the user's, and there is no telling which.
    """
    elements = Elements(tuple(entry["names"]), tuple(entry["keys"]), are_nodes=entry["nodes"])
    found = _holders(tx, Place(elements, entry["property"]), "= true")
    surplus = Counter(found.values()) - Counter(entry["marked"])
    return {holder for holder, key in found.items() if key not in surplus}


def _holders(tx: Transaction, place: Place, test: str = "IS NOT NULL") -> dict[_Holder, str]:
    """Whatever has the property with a value that passes `test`, and its key as JSON."""
    elements, name = place
    query = f"""{elements.match("x")} WHERE x.{cypher.name(name)} {test}
        RETURN elementId(x), {elements.key("x")}"""
    return {
        _Holder(elements.are_nodes, name, element): json.dumps(key, ensure_ascii=False, default=str)
        for element, key in rows(tx, query)
    }


def _assign(tx: Transaction, holders: Iterable[_Holder], to: bool | None) -> None:
    groups = defaultdict(list)
    for is_node, name, element in sorted(holders):
        groups["(x)" if is_node else "()-[x]->()", name].append(element)
    for (pattern, name), ids in groups.items():
        query = f"MATCH {pattern} WHERE elementId(x) IN $ids SET x.{cypher.name(name)} = $to"
        rows(tx, query, ids=ids, to=to)

"""`--write-property`: an answer as a property, which never takes the place of the user's data.

A mark is `true`, or for groups and levels a rank with a density, and a group's id too. A user's own
value can look the same, so a node records where the marks are: how many there are in each place, on
which keys, and with which values.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher, layout
from hyperdense_adapters.neo4j.connection import Transaction, rows, value
from hyperdense_adapters.neo4j.layout import MARK
from hyperdense_adapters.neo4j.projection import Elements, Projection

_ENDINGS = ("", "_density", "_group_id")
"""Many graphs have a property such as `ring_id` of their own."""
_CHUNK = 20_000
"""Marks in one query, whose parameters the server must hold beside the transaction."""


class Place(NamedTuple):
    elements: Elements
    property: str
    valued: bool = False
    """Whether a mark is a number or text instead of `true`."""


class _Holder(NamedTuple):
    is_node: bool
    property: str
    id: str


def places(tx: Transaction, projection: Projection, name: str, width: int) -> list[Place]:
    """Where the vertices are marked, and then where the hyperedges are, if anywhere.

    Each has `width` places: for a mark or a rank, then for a density, and then for an id.
    """
    vertices, edges, ranked = projection.vertices, projection.edges, width > 1
    found = [Place(vertices, name, ranked)]
    if edges:
        # One node can be both, as a paper that cites and is cited.
        shared = edges.are_nodes and (
            set(edges.names) & set(vertices.names)
            or value(tx, f"{vertices.match('x')} WHERE x{edges} RETURN true LIMIT 1")
        )
        found.append(Place(edges, f"{name}_covered" if shared else name, ranked))
    found = [p._replace(property=p.property + end) for p in found for end in _ENDINGS[:width]]
    needed = {*vertices.properties, *(edges.properties if edges else ())}
    if pattern := projection.filter.pattern:
        needed |= {each.tested.name for each in projection.filter.conditions}
        named = (projection.options.weight_column, projection.options.date_column)
        texts = (text for each in named if each for text in str(each).split("*"))
        needed |= {pattern.property_named(text).name for text in texts}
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
    held: set[_Holder] = set()
    for place in new:
        held.update(holders := _holders(tx, place))
        if holders.keys() - marks and not overwrite:
            raise hd.InputError(
                f"The property {place.property!r} of {place.elements} holds data that hyperdense "
                "did not write. Choose another --write-property, or add --overwrite to erase that "
                "data."
            )
    return marks | held


def mark(
    tx: Transaction,
    new: list[Place],
    values: list[Mapping[str, Any]],
    overwrite: bool,
    groups: str | None,
) -> dict[str, Any]:
    """Replace the earlier marks. For each of `new`, `values` has the marks by element id.

    `groups` is JSON for a later run to start from.

    Returns the key of each vertex that had one, by its element id.
    """
    name = new[0].property
    # Writing to the record locks it, so that two answers cannot mix.
    lock = f"""MERGE (m:{MARK} {{property: $name}})
        ON CREATE SET m.layout = $layout, m.places = '[]' SET m.saved = datetime()"""
    rows(tx, lock, name=name, layout=layout.VERSION)
    changes: dict[tuple[bool, str], dict[str, Any]] = defaultdict(dict)
    vertices, held = new[0].elements, f"x.{cypher.name(name)} <> false"
    before = dict(
        rows(tx, f"{vertices.match('x')} WHERE {held} RETURN elementId(x), {vertices.key('x')}")
    )
    for holder in to_clear(tx, new, overwrite):
        changes[holder.is_node, holder.property][holder.id] = None
    for place, marks in zip(new, values, strict=True):
        changes[place.elements.are_nodes, place.property].update(marks)
    for (are_nodes, property), marks in sorted(changes.items()):
        _assign(tx, are_nodes, property, marks)
    entries = json.dumps(list(map(partial(_entry, tx), new, values)), ensure_ascii=False)
    version = layout.RANKS_VERSION if new[0].valued else layout.VERSION
    record = {
        "places": entries,
        "groups": groups,
        "layout": layout.IDS_VERSION if groups else version,
    }
    rows(tx, f"MATCH (m:{MARK} {{property: $name}}) SET m += $record", name=name, record=record)
    return before


def browser_query(projection: Projection, marked: list[Place]) -> str:
    """Cypher that shows the answer, or what has rank 1. `marked` has the places of the ranks."""
    first, *rest = marked

    def chosen(variable: str, place: Place) -> str:
        return f"{variable}.{cypher.name(place.property)}{' = 1' * place.valued}"

    start = f"{first.elements.match('v')} WHERE {chosen('v', first)}"
    if not rest:
        return f"{start} RETURN v"
    edges, covered = rest[0].elements, chosen("e", rest[0])
    if edges.are_nodes and not projection.link:
        # After a query, the way from a hyperedge to its vertices is not known.
        return f"{start} RETURN v UNION {edges.match('e')} WHERE {covered} RETURN e AS v"
    if first.valued and projection.link:
        # From the hyperedges, so that the vertices which a group borrows show too.
        return f"MATCH p = (e{edges}){projection.link}({first.elements}) WHERE {covered} RETURN p"
    outwards = f"(v)-[e{edges}]{'-' if first.valued else '->'}()"
    path = f"(e{edges}){projection.link}(v)" if edges.are_nodes else outwards
    return f"{start} OPTIONAL MATCH p = {path} WHERE {covered} RETURN v, p"


def _entry(tx: Transaction, place: Place, marks: Mapping[str, Any]) -> dict[str, Any]:
    """What the record says of a place that has just been marked."""
    elements = place.elements
    if elements.keys:
        marked = Counter(_holders(tx, place).values())
    else:
        counts = Counter(marks.values()).items()
        marked = Counter({json.dumps([None, to] if place.valued else None): n for to, n in counts})
    return {
        "nodes": elements.are_nodes,
        "names": elements.names,
        "keys": elements.keys,
        "property": place.property,
        "marked": marked,
        **({"valued": True} if place.valued else {}),
    }


def _marks(tx: Transaction, entry: dict[str, Any]) -> set[_Holder]:
    """The marks that an entry accounts for.

    Elements without a key all have the same one, so they are known only by their number. If that
    has grown, some are the user's, and there is no telling which.
    """
    elements = Elements(tuple(entry["names"]), tuple(entry["keys"]), are_nodes=entry["nodes"])
    place = Place(elements, entry["property"], entry.get("valued", False))
    found = _holders(tx, place, "IS NOT NULL" if place.valued else "= true")
    surplus = Counter(found.values()) - Counter(entry["marked"])
    return {holder for holder, key in found.items() if key not in surplus}


def _holders(tx: Transaction, place: Place, test: str = "IS NOT NULL") -> dict[_Holder, str]:
    """Whatever has the property with a value that passes `test`, and how the record names it."""
    elements, name, valued = place
    held, key = f"x.{cypher.name(name)}", elements.key("x")
    query = f"""{elements.match("x")} WHERE {held} {test}
        RETURN elementId(x), {f"[{key}, {held}]" if valued else key}"""
    as_json = json.JSONEncoder(ensure_ascii=False, default=str).encode
    return {_Holder(elements.are_nodes, name, id): as_json(key) for id, key in rows(tx, query)}


def _assign(tx: Transaction, are_nodes: bool, name: str, marks: Mapping[str, Any]) -> None:
    """In the order of the ids, so that two writes lock in the same order."""
    query = f"""UNWIND range(0, size($ids) - 1) AS i WITH $ids[i] AS id, $to[i] AS value
        MATCH {"(x)" if are_nodes else "()-[x]->()"} WHERE elementId(x) = id
        SET x.{cypher.name(name)} = value"""
    ids = sorted(marks)
    for start in range(0, len(ids), _CHUNK):
        chunk = ids[start : start + _CHUNK]
        rows(tx, query, ids=chunk, to=[marks[id] for id in chunk])

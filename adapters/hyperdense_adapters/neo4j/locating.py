"""Finding an answer's vertices and hyperedges in the database again, in linear time.

An element id holds only within a transaction, so everything is found by the user's keys, in the
transaction that writes.
"""

from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, keys, projecting
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.projection import Elements, Projection

_CHANGED = "The database differs from what was solved, so nothing was written."

_IGNORED = -1

Located = dict[str, int]
"""For each element id, the id of that vertex or hyperedge in the hypergraph."""


def vertices(
    tx: Transaction,
    projection: Projection,
    h: hd.Hypergraph,
    ids: hd.Ints,
    *,
    ignored: bool,
    spare: Sequence[hd.Label] = (),
) -> Located:
    """With the nodes that were merged into them; and, if asked, those that were ignored.

    A `spare` one need not be a node.
    """
    owner = dict(zip(h.vertex_labels.take(ids), ids.tolist(), strict=True))
    merged = {old: new for old, new in h.origin.relabelled.items() if new in owner}
    skipped = [old for old, new in h.origin.relabelled.items() if new is None and ignored]
    # What others were merged into need not be a node itself.
    optional = {*merged.values(), *skipped, *spare}
    owner |= {old: owner[new] for old, new in merged.items()} | dict.fromkeys(skipped, _IGNORED)
    found = _by_key(tx, projection.vertices, list(owner), projection.graph, optional)
    return {element: v for element, v in zip(found, owner.values(), strict=True) if element}


def hyperedges(
    tx: Transaction, projection: Projection, h: hd.Hypergraph, ids: hd.Ints, members: Located
) -> Located:
    """`members` has at least all the vertices of these hyperedges, and the ignored ones."""
    edges = projection.edges
    assert edges
    named = _by_key(tx, edges, h.edge_labels.take(ids), None) if edges.keys else []
    located = dict(zip(named, ids.tolist(), strict=False))
    if edges.are_nodes and projection.link is None:
        return located
    found = {
        edge: frozenset(map(members.__getitem__, held)) - {_IGNORED}
        for edge, held in _within(tx, projection, list(members))
    }
    solved = {e: frozenset(h.edge(e).tolist()) for e in ids.tolist()}
    if edges.keys:
        changed = sum(found.get(edge) != solved[e] for edge, e in located.items())
    else:
        # Without a key a hyperedge is known by its vertices, which leaves out filtered sizes.
        known = {held: e for e, held in solved.items()}
        located = {edge: known[held] for edge, held in found.items() if held in known}
        changed = (Counter(solved.values()) - Counter(found.values())).total()
    if changed:
        count = hd.counted(changed, "covered hyperedge")
        raise hd.InputError(f"Cannot find the same vertices in {count} of {edges}. {_CHANGED}")
    return located


def _within(tx: Transaction, projection: Projection, vertices: list[str]) -> list[Any]:
    """The hyperedges that have no vertices but these, with the element ids of theirs."""
    nodes, edges, link = projection.vertices, projection.edges, projection.link
    assert edges
    start = "MATCH (v) WHERE elementId(v) IN $ids"
    if projection.options.choose_rows:
        # Which rows count can depend on all the others, so only reading them again tells.
        nodes, edges = replace(nodes, by_id=True, amount=None), replace(edges, by_id=True)
        h = projecting.read(tx, replace(projection, vertices=nodes, edges=edges))
        ids = [at for at in h.vertex_labels.find(vertices) if at is not None]
        h = h.select_edges(h.covered(ids))
        return list(zip(h.edge_labels, h.labelled_edges(), strict=True))
    if link:
        query = f"""{start} MATCH (e{edges}){link}(v) WITH e, collect(elementId(v)) AS held
            WHERE size(held) = COUNT {{ (e){link}({nodes}) }} RETURN elementId(e), held"""
    else:
        query = f"""{start} MATCH (v)-[e{edges}]->(w)
            WITH e, [elementId(v), elementId(w)] AS held WHERE held[1] IN $ids
            RETURN elementId(e), held"""
    return rows(tx, query, ids=vertices)


def _by_key(
    tx: Transaction,
    elements: Elements,
    labels: Sequence[hd.Label],
    graph: str | None,
    optional: Container[hd.Label] = (),
) -> list[str]:
    """The element id of each label, or '' for an optional one that is absent."""
    encoded = [keys.encoded(label)[0] for label in labels]
    wanted = encoded if graph else list(labels)
    qualified = not graph and _are_qualified(labels, elements)
    values: list[Any] = [label[1] for label in wanted] if qualified else wanted  # type: ignore[index]
    value, key = elements.key("x"), replace(elements, qualified=qualified).key("x")
    test = f"{value} IN $values"
    if any(isinstance(each, tuple) for each in values):
        # The server compares a list with each of many lists in turn. So all come here instead.
        test, values = f"{value} IS NOT NULL", []
    mine = "AND x.graph = $graph AND x.index >= 0" if graph else ""
    query = f"{elements.match('x')} WHERE {test} {mine} RETURN {key}, elementId(x)"
    asked = set(wanted)
    found = [
        (label, element)
        for each, element in rows(tx, query, values=values, graph=graph)
        if (label := each if graph else columns.key_of(each)) in asked
    ]
    if not graph and (unfound := asked - {label for label, _ in found}):
        found += _by_text(tx, replace(elements, qualified=qualified), unfound)
    what = f"The key {' or '.join(elements.keys)} of {elements}"
    columns.require_distinct([label for label, _ in found], what, "Nothing was written.")
    element = dict(found)
    if absent := [
        key
        for key, x in zip(wanted, labels, strict=True)
        if key not in element and x not in optional
    ]:
        raise hd.InputError(
            f"{what} matches nothing for {len(absent):,} of the answer's {len(wanted):,}, such as "
            f"{absent[0]!r}. {_CHANGED}"
        )
    return [element.get(label, "") for label in wanted]


def _by_text(tx: Transaction, elements: Elements, wanted: set[hd.Label]) -> list[Any]:
    """Keys that are no text, for labels that are: as we read a date, or as toString() gives it."""
    value, key = replace(elements, qualified=False).key("x"), elements.key("x")
    query = f"""{elements.match("x")} WHERE NOT {value} IS :: STRING
        RETURN {key}, toStringOrNull({value}), elementId(x)"""
    return [
        (label, element)
        for each, text, element in rows(tx, query)
        for label in {columns.key_of(each), (each[0], text) if elements.qualified else text}
        if label in wanted
    ]


def _are_qualified(labels: Sequence[hd.Label], elements: Elements) -> bool:
    return len(elements.names) > 1 and all(
        isinstance(label, tuple) and len(label) == 2 and label[0] in elements.names
        for label in labels
    )

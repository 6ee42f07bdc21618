"""Finding an answer's vertices and hyperedges in the database again.

An element id holds only within a transaction, so everything is found by the user's keys, in the
transaction that writes.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, keys
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.projection import Elements, Projection

_CHANGED = "The database differs from what was solved, so nothing was written."


def chosen(tx: Transaction, projection: Projection, result: hd.Result) -> list[str]:
    """The element id of each of `result.vertices`."""
    return _by_key(tx, projection.vertices, result.vertices, projection.graph)


def covered(
    tx: Transaction, projection: Projection, result: hd.Result, vertices: list[str]
) -> list[str]:
    """The element ids of the covered hyperedges. `vertices` is what `chosen` returned."""
    edges = projection.edges
    if edges is None:
        return []
    named = _by_key(tx, edges, result.edges, None) if edges.keys else None
    if edges.are_nodes and projection.link is None:
        return named or []
    found = _within(tx, projection, vertices)
    element = dict(zip(result.vertex_ids.tolist(), vertices, strict=True))
    h = result.hypergraph
    solved = [frozenset(map(element.get, h.edge(e).tolist())) for e in result.edge_ids.tolist()]
    if named is not None:
        changed = sum(found.get(edge) != held for edge, held in zip(named, solved, strict=True))
    else:
        # Without a key a hyperedge is known by its vertices, which leaves out filtered sizes.
        wanted = Counter(solved)
        named = [edge for edge, held in found.items() if held in wanted]
        changed = (wanted - Counter(found.values())).total()
    if changed:
        count = hd.counted(changed, "covered hyperedge")
        raise hd.InputError(f"Cannot find the same vertices in {count} of {edges}. {_CHANGED}")
    return named


def _within(
    tx: Transaction, projection: Projection, vertices: list[str]
) -> dict[str, frozenset[Any]]:
    """The hyperedges that have no vertices but these, with the element ids of theirs."""
    nodes, edges, link = projection.vertices, projection.edges, projection.link
    start = "MATCH (v) WHERE elementId(v) IN $ids"
    if link:
        query = f"""{start} MATCH (e{edges}){link}(v) WITH e, collect(elementId(v)) AS held
            WHERE size(held) = COUNT {{ (e){link}({nodes}) }} RETURN elementId(e), held"""
    else:
        query = f"""{start} MATCH (v)-[e{edges}]->(w)
            WITH e, [elementId(v), elementId(w)] AS held WHERE held[1] IN $ids
            RETURN elementId(e), held"""
    return {edge: frozenset(held) for edge, held in rows(tx, query, ids=vertices)}


def _by_key(
    tx: Transaction, elements: Elements, labels: Sequence[hd.Label], graph: str | None
) -> list[str]:
    encoded = [keys.encoded(label)[0] for label in labels]
    wanted = encoded if graph else list(labels)
    key = replace(elements, qualified=_are_qualified(labels, elements)).key("x")
    mine = "AND x.graph = $graph AND x.index >= 0" if graph else ""
    query = f"{elements.match('x')} WHERE {key} IN $keys {mine} RETURN {key}, elementId(x)"
    found, ids = columns.transposed(rows(tx, query, keys=wanted, graph=graph), 2)
    what = f"The key {' or '.join(elements.keys)} of {elements}"
    names = found if graph else columns.labels(found, what)
    columns.require_distinct(names, what, "Nothing was written.")
    element = dict(zip(names, ids, strict=True))
    if absent := [label for label in wanted if label not in element]:
        raise hd.InputError(
            f"{what} matches nothing for {len(absent):,} of the answer's {len(wanted):,}, such as "
            f"{absent[0]!r} (text and numbers differ). {_CHANGED}"
        )
    return [element[label] for label in wanted]


def _are_qualified(labels: Sequence[hd.Label], elements: Elements) -> bool:
    return len(elements.names) > 1 and all(
        isinstance(label, tuple) and len(label) == 2 and label[0] in elements.names
        for label in labels
    )

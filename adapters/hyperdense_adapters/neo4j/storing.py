"""Storing and dropping graphs.

A graph's nodes are tied to one header by a random id. The header is an import while batches arrive,
becomes the graph of its name in one small transaction, and is discarded before its nodes are
deleted. So whenever the process dies, readers see either the old graph or the new one.
"""

import logging
import uuid
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import neo4j
import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import keys, layout, stored
from hyperdense_adapters.neo4j.connection import Connection, TooLargeError, Transaction, rows, value
from hyperdense_adapters.neo4j.layout import (
    CONTAINS,
    DISCARDED,
    EDGE,
    GRAPH,
    IMPORT,
    RESULT,
    VERTEX,
)

_BATCH = 50_000
"""Nodes and relationships in one transaction, all of which the server holds in memory."""

_ADD_VERTICES = f"""
    UNWIND range(0, size($keys) - 1) AS i
    CREATE (:{VERTEX} {{graph: $id, index: $first + i, key: $keys[i], key_is_json: $json[i],
                        cost_units: $units[i]}})"""
# Each vertex is looked up once in a batch, however many of its hyperedges hold it.
_ADD_EDGES = f"""
    UNWIND $vertices AS index MATCH (v:{VERTEX} {{graph: $id, index: index}})
    WITH v ORDER BY v.index WITH collect(v) AS vertices
    UNWIND range(0, size($keys) - 1) AS i
    CREATE (e:{EDGE} {{graph: $id, index: $first + i, key: $keys[i], key_is_json: $json[i],
                       weight_units: $units[i]}})
    FOREACH (v IN [at IN $members[i] | vertices[at]] | CREATE (e)-[:{CONTAINS}]->(v))"""


def require_free(tx: Transaction, name: str, overwrite: bool) -> None:
    if stored.find(tx, name) and not overwrite:
        raise hd.InputError(f"A graph named {name!r} is stored already. --overwrite replaces it.")


def store(server: Connection, h: hd.Hypergraph, name: str, overwrite: bool) -> None:
    vertex_keys = [keys.encoded(label) for label in h.vertex_labels]
    edge_keys = [keys.encoded(label) for label in h.edge_labels]
    wide = h.weight_amounts.wide or h.cost_amounts.wide
    spell: Callable[[int], int | str] = str if wide else int
    graph = {
        "id": uuid.uuid4().hex,
        "name": name,
        "layout": layout.WIDE_VERSION if wide else layout.VERSION,
        "vertices": h.n_vertices,
        "edges": h.n_edges,
        "incidences": h.n_incidences,
        "weight_scale": spell(h.weight_amounts.denominator),
        "cost_scale": spell(h.cost_amounts.denominator),
    }
    _require_own(server)
    layout.constrain(server, GRAPH, VERTEX, EDGE)
    vertices = partial(_batch, vertex_keys, h.cost_amounts, spell)
    edges = partial(_batch, edge_keys, h.weight_amounts, spell)

    def with_members(first: int, end: int) -> dict[str, Any]:
        ptr = h.edge_ptr[first : end + 1]
        held, at = np.unique(h.edge_vertices[ptr[0] : ptr[-1]], return_inverse=True)
        flat = at.tolist()
        members = [flat[start:stop] for start, stop in pairwise((ptr - ptr[0]).tolist())]
        return edges(first, end) | {"vertices": held.tolist(), "members": members}

    server.write(_begin, graph)
    try:
        _in_batches(server, graph, _ADD_VERTICES, vertices, np.arange(h.n_vertices + 1))
        _in_batches(server, graph, _ADD_EDGES, with_members, h.edge_ptr + np.arange(h.n_edges + 1))
        server.write(_publish, graph, overwrite)
    except (hd.HyperdenseError, neo4j.exceptions.Neo4jError, KeyboardInterrupt):
        query = f"MATCH (g:{IMPORT} {{id: $id}}) REMOVE g:{IMPORT} SET g:{DISCARDED}"
        try:
            server.write(rows, query, id=graph["id"])
            _sweep(server)
        except (hd.HyperdenseError, neo4j.exceptions.GqlError):
            note = "A part of the import is left. `graphs --drop` or storing %r again clears it."
            logging.getLogger("hyperdense").warning(note, name)
        raise
    _sweep(server)


def _require_own(server: Connection) -> None:
    if server.is_borrowed:
        raise hd.InputError("This takes many transactions, so give a session, a driver or a URI.")


def _in_batches(
    server: Connection,
    graph: dict[str, Any],
    query: str,
    batch: Callable[[int, int], dict[str, Any]],
    work: hd.Ints,
) -> None:
    """`work[i]` counts the nodes and relationships before item i. A refused batch is halved."""
    first, size = 0, _BATCH
    while first < len(work) - 1:
        end = max(int(np.searchsorted(work, work[first] + size, "right")) - 1, first + 1)
        try:
            server.write(_add, graph, query, batch(first, end))
            first = end
        except TooLargeError:
            if end == first + 1:
                raise
            size = int(work[end] - work[first]) // 2


def drop(server: Connection, name: str) -> None:
    def discard(tx: Transaction) -> None:
        unfinished = _discard(tx, IMPORT, name) + _discard(tx, DISCARDED, name)
        if not unfinished or stored.find(tx, name):
            stored.header(tx, name)
            _discard(tx, GRAPH, name)

    _require_own(server)
    server.write(discard)
    _sweep(server)


def _batch(
    encoded: list[tuple[Any, bool]],
    amounts: hd.Amounts,
    spell: Callable[[int], int | str],
    first: int,
    end: int,
) -> dict[str, Any]:
    return {
        "first": first,
        "keys": [key for key, _ in encoded[first:end]],
        "json": [is_json or None for _, is_json in encoded[first:end]],
        "units": list(map(spell, amounts.numerators[first:end].tolist())),
    }


def _begin(tx: Transaction, graph: dict[str, Any]) -> None:
    """An earlier import of the name was cut short, or is running and loses to this one."""
    _discard(tx, IMPORT, graph["name"])
    rows(tx, f"CREATE (i:{IMPORT}) SET i = $graph", graph=graph)


def _hold(tx: Transaction, graph: dict[str, Any]) -> None:
    """Lock the import, so that nobody discards it while this transaction adds to it."""
    query = f"MATCH (i:{IMPORT} {{id: $id}}) SET i.saved = datetime() WITH i RETURN labels(i)"
    if IMPORT not in (value(tx, query, id=graph["id"]) or ()):
        raise hd.HyperdenseError(
            f"Another command stored or dropped {graph['name']!r} during this import, "
            "which has stopped."
        )


def _add(tx: Transaction, graph: dict[str, Any], query: str, batch: dict[str, Any]) -> None:
    _hold(tx, graph)
    rows(tx, query, id=graph["id"], **batch)


def _publish(tx: Transaction, graph: dict[str, Any], overwrite: bool) -> None:
    _hold(tx, graph)
    require_free(tx, graph["name"], overwrite)
    _discard(tx, GRAPH, graph["name"])
    rows(tx, f"MATCH (g:{IMPORT} {{id: $id}}) REMOVE g:{IMPORT} SET g:{GRAPH}", id=graph["id"])


def _discard(tx: Transaction, label: str, name: str) -> int:
    query = f"MATCH (g:{label} {{name: $name}}) REMOVE g:{label} SET g:{DISCARDED} RETURN count(g)"
    return int(value(tx, query, name=name))


def _sweep(server: Connection) -> None:
    """Delete what was discarded, now or by a command that died. The header goes last."""
    query = f"MATCH (g:{DISCARDED}) WHERE g.layout IN $known RETURN g.id, g.edges, g.incidences"
    for graph, edges, incidences in server.read(rows, query, known=layout.KNOWN_VERSIONS):
        edges_at_once = 1 + _BATCH * edges // (edges + incidences + 1)
        for label, most in (EDGE, edges_at_once), (VERTEX, _BATCH):
            delete = f"{stored.members(label)} WITH n LIMIT $most DETACH DELETE n RETURN count(*)"
            while True:
                try:
                    if server.write(value, delete, id=graph, most=most) < most:
                        break
                except TooLargeError:
                    if not (most := most // 2):
                        raise
        for match in f"(n:{RESULT} {{graph: $id}})", f"(n:{DISCARDED} {{id: $id}})":
            server.write(rows, f"MATCH {match} DETACH DELETE n", id=graph)

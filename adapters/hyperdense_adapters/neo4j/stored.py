"""Finding and reading stored graphs."""

import logging
from fractions import Fraction
from typing import Any

import neo4j
import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, keys, layout
from hyperdense_adapters.neo4j.connection import Connection, Transaction, rows, value
from hyperdense_adapters.neo4j.layout import CONTAINS, EDGE, GRAPH, IMPORT, VERTEX


def members(label: str) -> str:
    """Matches as `n` the vertices or hyperedges of `$id`. Its index needs both properties."""
    return f"MATCH (n:{label} {{graph: $id}}) WHERE n.index >= 0"


def find(tx: Transaction, name: str) -> dict[str, Any] | None:
    found = value(tx, f"MATCH (g:{GRAPH} {{name: $name}}) RETURN properties(g)", name=name)
    if found is None:
        return None
    layout.require_known(found, f"The graph {name!r}")
    return dict(found)


def header(tx: Transaction, name: str) -> dict[str, Any]:
    if found := find(tx, name):
        return found
    raise hd.InputError.unknown("stored graph", name, [entry["name"] for entry in listing(tx)])


def listing(tx: Transaction) -> list[dict[str, Any]]:
    for (name,) in rows(tx, f"MATCH (i:{IMPORT}) RETURN DISTINCT i.name"):
        logging.getLogger("hyperdense").info(
            "An import of %r is running or was cut short. Storing or dropping that name clears it.",
            name,
        )
    query = f"""MATCH (g:{GRAPH}) RETURN g.name AS name, g.vertices AS vertices, g.edges AS edges,
        g.incidences AS incidences, toString(datetime.truncate('second', g.saved)) AS saved,
        g.layout AS layout ORDER BY name"""
    return tx.run(query).data()


def read(server: Connection, name: str, decimals: int | None) -> hd.Hypergraph:
    """Neo4j has no snapshots, so a graph can be replaced under its reader, who then starts over."""
    graph = server.read(header, name)
    while True:
        try:
            h = server.read(_read, graph, decimals)
        except neo4j.exceptions.ClientError as error:
            if not str(error.code).endswith("EntityNotFound"):
                raise
            h = None
        if h is not None:
            return h
        tried, graph = graph, server.read(header, name)
        if graph["id"] == tried["id"]:
            raise hd.InputError(
                f"The stored graph {name!r} is damaged: its nodes or relationships were changed "
                "after it was saved. Store it again with --overwrite."
            )


def _read(tx: Transaction, graph: dict[str, Any], decimals: int | None) -> hd.Hypergraph | None:
    """None unless exactly what the header promises is there."""
    own = "n.index, n.key, n.key_is_json"
    vertex_rows = rows(tx, f"{members(VERTEX)} RETURN {own}, n.cost_units", id=graph["id"])
    held = f"[(n)-[:{CONTAINS}]->(v) | v.index]"
    edge_rows = rows(tx, f"{members(EDGE)} RETURN {own}, n.weight_units, {held}", id=graph["id"])
    for found, size in (vertex_rows, "vertices"), (edge_rows, "edges"):
        found.sort(key=lambda row: row[0] or 0)
        whole = [row[0] for row in found if row[1] is not None and _is_amount(row[3], graph)]
        if len(found) != graph[size] or whole != list(range(graph[size])):
            return None
    ptr, flat = columns.flattened([row[4] for row in edge_rows])
    if len(flat) != graph["incidences"] or None in flat:
        return None
    return hd.Hypergraph.from_csr(
        ptr,
        np.array(flat, np.int32),
        [keys.decoded(row[1], row[2]) for row in vertex_rows],
        edge_labels=[keys.decoded(row[1], row[2]) for row in edge_rows],
        weights=_amounts(edge_rows, graph["weight_scale"], "weight", decimals),
        costs=_amounts(vertex_rows, graph["cost_scale"], "cost", decimals),
        origin=hd.Origin(reading=f"the stored graph {graph['name']!r}"),
    )


def _is_amount(units: Any, graph: dict[str, Any]) -> bool:
    if graph["layout"] == layout.WIDE_VERSION:
        return isinstance(units, str) and units.isdecimal()
    return type(units) is int


def _amounts(found: list[Any], scale: int | str, what: str, decimals: int | None) -> hd.Amounts:
    units = [int(row[3]) for row in found]
    if decimals is not None:
        return hd.Amounts.of((Fraction(each, int(scale)) for each in units), what, decimals)
    if isinstance(scale, str):
        return hd.Amounts.exactly(np.array(units, object), int(scale))
    return hd.Amounts(np.array(units, np.int64), scale)

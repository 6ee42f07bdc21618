"""One reading: the hypergraph that the options select, and today's vertices."""

from functools import partial
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import (
    catalogs,
    columns,
    cypher,
    earlier,
    keys,
    projecting,
    querying,
    records,
    schema,
    stored,
)
from hyperdense_adapters.neo4j.address import are_records
from hyperdense_adapters.neo4j.connection import (
    Connection,
    TooLargeError,
    Transaction,
    connect,
    rows,
)
from hyperdense_adapters.neo4j.options import ReadOptions
from hyperdense_adapters.neo4j.projection import resolve


def read(
    target: Any, options: ReadOptions, decimals: int | None
) -> tuple[hd.Hypergraph, dict[str, Any]]:
    """With the details of its origin that are for core."""
    if are_records(target):
        options.require_honoured("records")
        if options.kind or options.current_property:
            raise hd.InputError(
                f"Records are read as they are. For {options.kind or 'current_property'}, give a "
                "driver, a session or a transaction."
            )
        return records.given(target, options, decimals), {}
    options.require_honoured(options.kind)
    if options.kind is None:
        raise hd.InputError(
            "Say what to read from Neo4j: --pattern, --relationship, --query or --graph. "
            "`info` with only the URI lists what the database holds."
        )
    with connect(target, options, warnings=options.kind == "query") as server:
        marked = server.read(_marked, options) if options.current_property else None
        h = _hypergraph(server, options, decimals)
    details: dict[str, Any] = {"groups": earlier.Fetcher(target, options)}
    if options.graph is None:
        details["catalog"] = partial(catalogs.fetch, target, options)
    if marked is None:
        return h, details
    known = set(h.vertex_labels)
    current = [text if x not in known and text in known else x for x, text in marked]
    return h, details | {"current": current}


def _hypergraph(server: Connection, options: ReadOptions, decimals: int | None) -> hd.Hypergraph:
    if options.graph is not None:
        return stored.read(server, options.graph, decimals)
    if options.query is not None:
        return server.read(
            querying.read, options.query, options.parameters or {}, options, decimals
        )

    def projected(tx: Transaction, frugal: bool) -> hd.Hypergraph:
        projection = resolve(tx, options, options).told_apart(tx)
        return projecting.read(tx, projection, options.name_property, decimals, frugal)

    try:
        return server.read(projected, frugal=False)
    except TooLargeError:
        if server.is_borrowed:
            raise
    return server.read(projected, frugal=True)


def _marked(tx: Transaction, options: ReadOptions) -> list[tuple[hd.Label, str | None]]:
    """The key of each marked vertex, and the text that toString() in a query makes of it."""
    projection, name = resolve(tx, options).told_apart(tx), str(options.current_property)
    vertices, held = projection.vertices, f"x.{cypher.name(name)}"
    try:
        schema.require_properties(tx, vertices.match("x"), [name], str(vertices))
    except hd.InputError as error:
        raise hd.InputError(f"{error} For a first answer, leave out --current-property.") from None
    mine = "AND x.graph = $graph" if projection.graph else ""
    query = f"""{vertices.match("x")} WHERE {held} <> false {mine}
        RETURN {vertices.key("x")} AS key, x.key_is_json AS json,
        toStringOrNull({vertices.key("x")}) AS text, {held} AS mark"""
    found = rows(tx, query, graph=projection.graph)
    if others := [mark for *_, mark in found if mark is not True]:
        raise hd.InputError(
            f"The property {name!r} of {vertices} holds {others[0]!r:.40}, and "
            "--current-property needs true or false."
        )
    if projection.graph:
        return [(keys.decoded(key, is_json), None) for key, is_json, *_ in found]
    return [(columns.key_of(key), text) for key, _, text, _ in found]

"""The source. The driver is imported only once a database is used."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j.address import Address, is_database
from hyperdense_adapters.neo4j.options import Login, ReadOptions


class Neo4jSource:
    name = "neo4j"
    summary = "A Neo4j database: by pattern, relationship type or query, or a stored graph."
    title = "Neo4j"
    options = ReadOptions
    priority = 20

    def recognise(self, request: hd.Request) -> bool:
        return any(map(is_database, request.inputs))

    def read(self, request: hd.Request, options: ReadOptions) -> hd.Hypergraph:
        from hyperdense_adapters.neo4j import projecting, querying, stored
        from hyperdense_adapters.neo4j.connection import connect

        database, decimals = Address.of(request.input, options).database, request.decimals
        if options.kind is None:
            raise hd.InputError(
                "Say what to read from Neo4j: --pattern, --relationship, --query or --graph. "
                "`info` with only the URI lists what the database holds."
            )
        with connect(request.input, options, warnings=options.kind == "query") as session:
            if options.graph is not None:
                h = stored.read(session, options.graph, decimals)
            elif options.query is not None:
                parameters = options.parameters or {}
                h = session.execute_read(querying.read, options.query, parameters, decimals)
            else:
                h = session.execute_read(projecting.read, options, decimals)
        # For write-back, which does not run the query: that and its values may be private.
        known = {k: v for k, v in options.given().items() if k not in ("query", "parameters")}
        details = {"neo4j": {**known, "database": database}, "neo4j_columns": options.columns()}
        return h.replace(origin=replace(h.origin, details=details))

    def catalogue(self, request: hd.Request, options: ReadOptions) -> list[dict[str, Any]] | None:
        from hyperdense_adapters.neo4j import survey
        from hyperdense_adapters.neo4j.connection import connect

        if options.given() or options.columns():
            return None
        with connect(request.input, options) as session:
            return session.execute_read(survey.catalogue)

    def stored(self, request: hd.Request, options: Login) -> list[dict[str, Any]]:
        from hyperdense_adapters.neo4j import stored
        from hyperdense_adapters.neo4j.connection import connect

        with connect(request.input, options) as session:
            return session.execute_read(stored.listing)

    def drop(self, request: hd.Request, options: Login, name: str) -> None:
        from hyperdense_adapters.neo4j import storing
        from hyperdense_adapters.neo4j.connection import connect

        if_lost = "The graph is either whole or no longer listed. Drop it again to finish."
        with connect(request.input, options, if_lost=if_lost) as session:
            storing.drop(session, name)

"""The source. The driver is imported only once a database is used."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j.address import Address, are_records, is_database
from hyperdense_adapters.neo4j.options import Login, ReadOptions


class Neo4jSource:
    name = "neo4j"
    summary = "A Neo4j database: by pattern, relationship type or query, or a stored graph."
    title = "Neo4j"
    options = ReadOptions
    priority = 20

    def recognise(self, request: hd.Request) -> bool:
        return any(is_database(each) or are_records(each) for each in request.inputs)

    def read(self, request: hd.Request, options: ReadOptions) -> hd.Hypergraph:
        from hyperdense_adapters.neo4j import reading

        h, more = reading.read(request.input, options, request.decimals)
        database = (
            None if are_records(request.input) else Address.of(request.input, options).database
        )
        known = options.without_query()  # For write-back, which does not run it.
        details = {"neo4j": {**known, "database": database}, "neo4j_lines": options.of_lines()}
        return h.replace(origin=replace(h.origin, details=details | more))

    def catalogue(self, request: hd.Request, options: ReadOptions) -> list[dict[str, Any]] | None:
        from hyperdense_adapters.neo4j.connection import connect
        from hyperdense_adapters.neo4j.survey import questions

        if options.given() or options.of_lines() or options.current_property:
            return None
        with connect(request.input, options) as server:
            return server.read(questions.entries)

    def stored(self, request: hd.Request, options: Login) -> list[dict[str, Any]]:
        from hyperdense_adapters.neo4j import stored
        from hyperdense_adapters.neo4j.connection import connect

        with connect(request.input, options) as server:
            return server.read(stored.listing)

    def drop(self, request: hd.Request, options: Login, name: str) -> None:
        from hyperdense_adapters.neo4j import storing
        from hyperdense_adapters.neo4j.connection import connect

        if_lost = "The graph is either whole or no longer listed. Drop it again to finish."
        with connect(request.input, options, if_lost=if_lost) as server:
            storing.drop(server, name)

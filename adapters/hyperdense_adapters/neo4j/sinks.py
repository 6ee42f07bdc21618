"""The sinks. The driver is imported only once a database is used."""

from __future__ import annotations

from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher
from hyperdense_adapters.neo4j.address import is_database
from hyperdense_adapters.neo4j.options import MarkOptions, ResultOptions, StoreOptions


class _DatabaseSink:
    title = "Neo4j"
    priority = 20

    def recognise(self, target: Any) -> bool:
        return is_database(target)


class ResultSink(_DatabaseSink):
    name = "neo4j-result"
    summary = "An answer in Neo4j, as a property on its nodes or as a node linked to them."
    options: type[MarkOptions] = ResultOptions
    writes_back = True

    @property
    def writes(self) -> tuple[type, ...]:
        return (hd.Result,)

    def check(self, target: Any, options: MarkOptions) -> None:
        from hyperdense_adapters.neo4j import writeback

        writeback.check(target, options)

    def write(self, value: Any, target: Any, options: MarkOptions) -> None:
        from hyperdense_adapters.neo4j import writeback

        writeback.write(value, target, options)


class GroupsSink(ResultSink):
    name = "neo4j-groups"
    summary = "Groups or levels in Neo4j, as a rank, a density and a group's id on each member."
    options = MarkOptions

    @property
    def writes(self) -> tuple[type, ...]:
        return (hd.Groups, hd.Levels)


class StoreSink(_DatabaseSink):
    name = "neo4j"
    summary = "A hypergraph stored in Neo4j under a name."
    options = StoreOptions

    @property
    def writes(self) -> tuple[type, ...]:
        return (hd.Hypergraph,)

    def check(self, target: Any, options: StoreOptions) -> None:
        from hyperdense_adapters.neo4j import storing
        from hyperdense_adapters.neo4j.connection import connect

        name = _graph_name(options)
        with connect(target, options) as server:
            server.read(storing.require_free, name, options.overwrite)

    def write(self, value: hd.Hypergraph, target: Any, options: StoreOptions) -> None:
        from hyperdense_adapters.neo4j import storing
        from hyperdense_adapters.neo4j.connection import connect

        if_lost = "No graph is left partly visible. Run the command again."
        with connect(target, options, if_lost=if_lost) as server:
            storing.store(server, value, _graph_name(options), options.overwrite)


def _graph_name(options: StoreOptions) -> str:
    if options.graph is None:
        raise hd.InputError("Name the graph to store in Neo4j: --graph NAME.")
    return cypher.checked(options.graph)

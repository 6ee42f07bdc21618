"""Reading the rows of a user's own Cypher."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import neo4j

import hyperdense as hd
from hyperdense_adapters.neo4j import nulls, schema
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.records import records_read, require_shape
from hyperdense_adapters.sales.options import LineOptions

_UNKNOWN_NAME = {"01N50": "label", "01N51": "relationship type", "01N52": "property"}
# Servers before 5.23 have no such codes, and tell the kind in words.
_UNKNOWN_IN_WORDS = re.compile(
    r"\(the missing (label|relationship type|property)(?: name)? is: (.*)\)$", re.DOTALL
)


def read(
    tx: Transaction,
    query: str,
    parameters: Mapping[str, Any],
    options: LineOptions,
    decimals: int | None,
) -> hd.Hypergraph:
    names = _planned_columns(tx, query, parameters)
    try:
        records = rows(tx, nulls.guarded(query), **{**parameters, **nulls.PARAMETERS})
    except neo4j.exceptions.Neo4jError as error:
        if not nulls.raised(error):
            raise
        raise hd.InputError(
            "A collect() in the query met a null, so a hyperedge would lose a vertex. Fill it in "
            "with coalesce(), or leave it out on purpose with WHERE ... IS NOT NULL."
        ) from None
    return records_read(names, records, options, decimals)


def _planned_columns(tx: Transaction, query: str, parameters: Mapping[str, Any]) -> Sequence[str]:
    """The names of the columns. Refuses what can be told without running the query."""
    try:
        plan = tx.run(f"EXPLAIN {query}", dict(parameters))
    except (OverflowError, TypeError, ValueError) as error:
        raise hd.InputError(f"Neo4j cannot take this query or a parameter: {error}.") from error
    names, summary = plan.keys(), plan.consume()
    if summary.query_type != "r":
        raise hd.InputError(
            "The query does more than read the graph, so it was not run. --query only reads; "
            "--write-property writes an answer back."
        )
    _check_warnings(tx, summary)
    require_shape(names)
    return names


def _check_warnings(tx: Transaction, summary: neo4j.ResultSummary) -> None:
    for status in summary.gql_status_objects:
        if kind := _UNKNOWN_NAME.get(status.gql_status):
            named = re.search(r"`(.*?)` does not exist", status.status_description, re.DOTALL)
            if not named:
                raise hd.InputError(f"The query has an unknown {kind}: {status.status_description}")
            raise schema.unknown(tx, kind, named[1].replace("``", "`"))
        if told := _UNKNOWN_IN_WORDS.search(status.status_description):
            raise schema.unknown(tx, told[1], told[2])

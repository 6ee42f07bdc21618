"""The labels and constraints of what hyperdense stores. See docs/reference/neo4j-storage.md."""

from collections.abc import Mapping
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j.connection import Connection, rows

VERSION = 1
WIDE_VERSION = 2
"""Of a graph whose amounts do not fit 64-bit integers, and are stored as their digits."""
RANKS_VERSION = 3
"""Of a record of marks that are ranks and densities instead of `true`."""
IDS_VERSION = 4
"""Of a record of groups, whose marks have ids too, and which lists their members."""
KNOWN_VERSIONS = [VERSION, WIDE_VERSION, RANKS_VERSION, IDS_VERSION]

GRAPH = "HyperdenseGraph"
IMPORT = "HyperdenseImport"
DISCARDED = "HyperdenseDiscarded"
VERTEX = "HyperdenseVertex"
EDGE = "HyperdenseEdge"
CONTAINS = "HYPERDENSE_CONTAINS"
MARK = "HyperdenseMark"
RESULT = "HyperdenseResult"
CHOSE = "HYPERDENSE_CHOSE"

OWN_NAMES = {GRAPH, IMPORT, DISCARDED, VERTEX, EDGE, CONTAINS, MARK, RESULT, CHOSE}
GRAPH_PROPERTIES = {"graph", "index", "key", "key_is_json", "cost_units", "weight_units"}

_UNIQUE = {
    GRAPH: "n.name",
    VERTEX: "(n.graph, n.index)",
    EDGE: "(n.graph, n.index)",
    MARK: "n.property",
    RESULT: "n.name",
}


def constrain(server: Connection, *labels: str) -> None:
    """Not within a caller's transaction, which cannot change both the schema and the data."""
    for label in () if server.is_borrowed else labels:
        unique = f"FOR (n:{label}) REQUIRE {_UNIQUE[label]} IS UNIQUE"
        server.write(rows, f"CREATE CONSTRAINT {label}_unique IF NOT EXISTS {unique}")


def require_known(properties: Mapping[str, Any], what: str) -> None:
    if (version := properties.get("layout")) not in KNOWN_VERSIONS:
        raise hd.InputError(
            f"{what} is stored in layout {version}, and this hyperdense knows layouts up to "
            f"{KNOWN_VERSIONS[-1]}. Upgrade hyperdense."
        )

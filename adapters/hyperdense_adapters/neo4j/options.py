"""The options of the source and the sinks."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import hyperdense as hd
from hyperdense_adapters.sales.options import LineOptions


def option(help: str, default: Any = None, metavar: str = "NAME", **more: Any) -> Any:
    metadata = {"help": help, "metavar": metavar, "stored": True, **more}
    return field(default=default, metadata=metadata)


_PROJECTIONS = ("pattern", "relationship", "query")


@dataclass(frozen=True, kw_only=True)
class Login:
    applies_to = "logging in to Neo4j"

    user: str | None = option(
        "The user; else NEO4J_USERNAME, else neo4j. The password is NEO4J_PASSWORD, or asked for.",
        stored=False,
    )
    # Any, because a value of the wrong type would be repeated in the complaint about it.
    password: Any = field(
        default=None, metadata={"help": "The password; else NEO4J_PASSWORD."}, repr=False
    )
    ask_password: Any = field(
        default=None,
        metadata={"help": "A function from a prompt to a password.", "prompt": True},
        repr=False,
    )
    database: str | None = option("The database; else NEO4J_DATABASE, else the home one.")
    env_file: Path | None = field(default=None, metadata={"help": "A file of NEO4J_* variables."})


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which part of the database is the hypergraph."""

    applies_to = "reading from Neo4j"

    pattern: str | None = option(
        "From hyperedge to vertex: '(:Order)-[:CONTAINS]->(:Product)'.", metavar="TEXT"
    )
    relationship: tuple[str, ...] = option("Each such relationship is a hyperedge.", (), "TYPE")
    query: str | None = option(
        "Returns edge and vertex, or vertices.", metavar="CYPHER", stored=False
    )
    graph: str | None = option("The name of a stored graph.", excludes=_PROJECTIONS)
    parameters: Mapping[str, Any] | None = option(
        "A parameter of the query: JSON or text.", metavar="NAME=VALUE", flag="param", stored=False
    )
    vertex_label: tuple[str, ...] = option("The vertices' label, where no pattern gives it.", ())
    edge_label: tuple[str, ...] = option("The hyperedges' label, to write back after a query.", ())
    vertex_key: tuple[str, ...] = option("The property that names a vertex.", ())
    edge_key: tuple[str, ...] = option("The property that names a hyperedge.", ())
    weight_property: str | None = option("The property with a hyperedge's weight.")
    cost_property: str | None = option("The property with a vertex's cost.", of_input=True)
    name_property: str | None = option("The property with a name to show for a vertex.", shown=True)

    def given(self) -> dict[str, Any]:
        values = {each.name: getattr(self, each.name) for each in fields(Selection)}
        return {name: value for name, value in values.items() if value not in (None, ())}

    def without_query(self) -> dict[str, Any]:
        """What may be kept with an answer: a query and its values may be private."""
        return {name: x for name, x in self.given().items() if name not in ("query", "parameters")}

    @property
    def kind(self) -> str | None:
        """The option that picks the projection. Raises if another one would be ignored."""
        given = self.given()
        kind = next((name for name in _GOES_WITH if name in given), None)
        if kind and (strays := given.keys() - {kind, *_GOES_WITH[kind]}):
            stray = min(strays).replace("_", "-").replace("parameters", "param")
            raise hd.InputError(f"--{stray} does not go with --{kind}. Leave one of them out.")
        return kind


_PROPERTIES = ("vertex_key", "edge_key", "weight_property", "cost_property", "name_property")
_GOES_WITH = {
    "pattern": _PROPERTIES,
    "relationship": ("vertex_label", *_PROPERTIES),
    "query": ("parameters", "vertex_label", "edge_label", "vertex_key", "edge_key"),
    "graph": (),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions(LineOptions, Selection, Login):
    """No sink takes the options of lines. A write learns them from the hypergraph."""

    applies_to = "reading from Neo4j"

    current_property: str | None = option(
        "Today's vertices are the nodes on which it is true.", shown=True
    )

    def of_lines(self) -> dict[str, Any]:
        values = {each.name: getattr(self, each.name) for each in fields(LineOptions)}
        return {name: value for name, value in values.items() if value}

    def require_honoured(self, kind: str | None) -> None:
        allowed = _OF_ROWS if kind in ("query", "records", None) else set()
        if kind != "pattern" and (strays := self.of_lines().keys() - allowed):
            flag = "holdout with a share" if (name := min(strays)) in _PERIODS else name
            instead = f", and does not go with {'--' * (kind != 'records')}{kind}" if kind else ""
            raise hd.InputError(
                f"In Neo4j, --{flag.replace('_', '-')} needs a --pattern with variables, such as "
                f"'(o:Order)-[l:CONTAINS]->(p:Product)'{instead}."
            )


_PERIODS = {"latest", "without_latest"}
_OF_ROWS = {*_PERIODS, "sum_weights", "net_returns"}
"""What the rows of a query take. It names its own columns, and has its own filters."""


@dataclass(frozen=True, kw_only=True)
class MarkOptions(Selection, Login):
    applies_to = "writing to Neo4j"

    write_property: str | None = option(
        "Mark the answer's vertices and hyperedges: with true, or with a rank and a density."
    )
    vertices_only: bool = option("Mark no hyperedges, which takes less memory.", False)
    overwrite: bool = option("Replace data that is in the way of a write.", False)


@dataclass(frozen=True, kw_only=True)
class ResultOptions(MarkOptions):
    applies_to = "writing to Neo4j"

    write_result: str | None = option("Store the answer as a node linked to its vertices.")


@dataclass(frozen=True, kw_only=True)
class StoreOptions(Login):
    graph: str | None = option("The name to store the hypergraph under.")
    overwrite: bool = option("Replace a stored graph of that name.", False)

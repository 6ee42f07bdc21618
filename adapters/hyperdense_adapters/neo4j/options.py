"""The options of the source and the sinks."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import hyperdense as hd


@dataclass(frozen=True, kw_only=True)
class Login:
    user: str | None = field(
        default=None, metadata={"help": "The user; else NEO4J_USERNAME, else neo4j."}
    )
    # Any, because a value of the wrong type would be repeated in the complaint about it.
    password: Any = field(
        default=None, metadata={"help": "The password; else NEO4J_PASSWORD."}, repr=False
    )
    ask_password: Any = field(
        default=None, metadata={"help": "A function from a prompt to a password."}, repr=False
    )
    database: str | None = field(
        default=None, metadata={"help": "The database; else NEO4J_DATABASE, else the home one."}
    )
    env_file: Path | None = field(default=None, metadata={"help": "A file of NEO4J_* variables."})


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which part of the database is the hypergraph."""

    pattern: str | None = field(
        default=None, metadata={"help": "(:Hyperedge)-[:TYPE]->(:Vertex), in either direction."}
    )
    relationship: tuple[str, ...] = field(
        default=(), metadata={"help": "Relationships of this type are the hyperedges."}
    )
    query: str | None = field(
        default=None, metadata={"help": "Cypher that returns edge and vertex, or vertices."}
    )
    graph: str | None = field(default=None, metadata={"help": "The name of a stored graph."})
    parameters: Mapping[str, Any] | None = field(
        default=None, metadata={"help": "The parameters of the query."}
    )
    vertex_label: tuple[str, ...] = field(
        default=(), metadata={"help": "The label of the vertices' nodes."}
    )
    edge_label: tuple[str, ...] = field(
        default=(), metadata={"help": "The label of the hyperedges' nodes."}
    )
    vertex_key: tuple[str, ...] = field(
        default=(), metadata={"help": "The property that names a vertex."}
    )
    edge_key: tuple[str, ...] = field(
        default=(), metadata={"help": "The property that names a hyperedge."}
    )
    weight_property: str | None = field(
        default=None, metadata={"help": "The property with a hyperedge's weight."}
    )
    cost_property: str | None = field(
        default=None, metadata={"help": "The property with a vertex's cost."}
    )

    def given(self) -> dict[str, Any]:
        values = {option.name: getattr(self, option.name) for option in fields(Selection)}
        return {name: value for name, value in values.items() if value not in (None, ())}

    @property
    def kind(self) -> str | None:
        """The option that picks the projection. Raises if another one would be ignored."""
        given = self.given()
        kind = next((name for name in _GOES_WITH if name in given), None)
        if kind and (strays := given.keys() - {kind, *_GOES_WITH[kind]}):
            stray = min(strays).replace("_", "-").replace("parameters", "param")
            raise hd.InputError(f"--{stray} does not go with --{kind}. Leave one of them out.")
        return kind


_PROPERTIES = ("vertex_key", "edge_key", "weight_property", "cost_property")
_GOES_WITH = {
    "pattern": _PROPERTIES,
    "relationship": ("vertex_label", *_PROPERTIES),
    "query": ("parameters", "vertex_label", "edge_label", "vertex_key", "edge_key"),
    "graph": (),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Selection, Login):
    pass


@dataclass(frozen=True, kw_only=True)
class ResultOptions(Selection, Login):
    write_property: str | None = field(
        default=None, metadata={"help": "Mark the answer with this property."}
    )
    write_result: str | None = field(
        default=None, metadata={"help": "Store the answer as a node of this name."}
    )
    overwrite: bool = field(
        default=False, metadata={"help": "Use the property even if it holds other data."}
    )


@dataclass(frozen=True, kw_only=True)
class StoreOptions(Login):
    graph: str | None = field(
        default=None, metadata={"help": "The name to store the hypergraph under."}
    )
    overwrite: bool = field(
        default=False, metadata={"help": "Replace a stored graph of that name."}
    )

"""The vertices' properties as a catalog. They are read only once a rule asks for them."""

from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import columns
from hyperdense_adapters.neo4j.connection import Transaction, connect, rows
from hyperdense_adapters.neo4j.options import ReadOptions
from hyperdense_adapters.neo4j.projection import resolve

_PROPERTIES = """[name IN keys(v) | [name, CASE
    WHEN v[name] IS :: LIST<ANY> THEN []
    WHEN v[name] IS :: BOOLEAN | STRING | INTEGER | FLOAT THEN v[name]
    ELSE toStringOrNull(v[name]) END]]"""
"""No rule can use a list, which may be a long embedding, so only the fact of one is sent."""
_NODES = 5_000
"""In a record."""


def fetch(target: Any, options: ReadOptions) -> dict[hd.Label, dict[str, Any]]:
    if options.query is not None and not (options.vertex_label and options.vertex_key):
        raise hd.InputError(
            "To use the vertices' properties after a --query, say which nodes they are, with "
            "--vertex-label and --vertex-key. Or give --catalog."
        )
    with connect(target, options) as server:
        return server.read(_read, options)


def _read(tx: Transaction, options: ReadOptions) -> dict[hd.Label, dict[str, Any]]:
    projection = resolve(tx, options).told_apart(tx)
    vertices, pattern = projection.vertices, projection.filter.pattern
    variable = pattern and pattern.parts[-1].variable
    prefix = f"{variable}." if variable else ""
    query = f"""{vertices.match("v")} WITH collect(v) AS every
        UNWIND range(0, size(every), $size) AS first
        RETURN [v IN every[first..first + $size] | [{vertices.key("v")}, {_PROPERTIES}]]"""
    return {
        label: {prefix + name: _cell(value) for name, value in properties}
        for (chunk,) in rows(tx, query, size=_NODES)
        for key, properties in chunk
        if (label := columns.key_of(key)) is not None
    }


def _cell(value: Any) -> Any:
    return value if isinstance(value, list | bool) else columns.cell_of(value)

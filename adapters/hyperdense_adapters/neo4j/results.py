"""`--write-result`: an answer as a node that is linked to its vertices."""

import json
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import layout
from hyperdense_adapters.neo4j.connection import Transaction, rows, value
from hyperdense_adapters.neo4j.layout import CHOSE, RESULT
from hyperdense_adapters.neo4j.locating import Located
from hyperdense_adapters.neo4j.options import Selection

_FIELDS = (
    *("problem", "solver", "status", "objective", "bound", "gap"),
    *("covered_weight", "cost", "density", "guarantee", "seconds", "decimals"),
)
_METHOD = ("bonus", "half_life", "ranking")


def store(
    tx: Transaction,
    name: str,
    result: hd.Result,
    selection: Selection,
    graph: str | None,
    vertices: Located,
) -> bool:
    """Returns whether it replaced a result of that name."""
    node, h, fields = f"(r:{RESULT} {{name: $name}})", result.hypergraph, result.to_dict()
    if earlier := value(tx, f"MATCH {node} RETURN properties(r)", name=name):
        layout.require_known(earlier, f"The result {name!r}")
    method = {key: x for key in _METHOD if (x := fields.get("smoothing", {}).get(key))}
    reading = fields.get("reading", {})
    documents = {
        "parameters": fields["parameters"],
        "question": {"problem": result.problem, **fields["parameters"], **method},
        "projection": selection.without_query()
        | reading.get("keywords", {})
        | dict.fromkeys(reading.get("withheld", ())),
        "fingerprint": fields["fingerprint"],
    }
    total = result.whole.total_weight if result.whole else h.weight_amounts.total()
    properties = {
        **{field: _storable(fields.get(field)) for field in _FIELDS},
        **{key: json.dumps(each, ensure_ascii=False) for key, each in documents.items()},
        "total_weight": _storable(h.weight_amounts.value(total)),
        "name": name,
        "layout": layout.VERSION,
        "graph": graph,
    }
    worth = {x.vertex: x.weight for x in result.explanation.worth} if result.explanation else {}
    labels = h.vertex_labels.take(list(vertices.values()))
    links = [[x, _storable(worth.get(label))] for x, label in zip(vertices, labels, strict=True)]
    rows(tx, f"MERGE {node} SET r = $all, r.saved = datetime()", name=name, all=properties)
    rows(tx, f"MATCH {node}-[old:{CHOSE}]->() DELETE old", name=name)
    link = f"""MATCH {node} UNWIND $links AS link MATCH (v) WHERE elementId(v) = link[0]
        CREATE (r)-[:{CHOSE} {{worth: link[1]}}]->(v)"""
    rows(tx, link, name=name, links=links)
    return bool(earlier)


def _storable(value: Any) -> Any:
    """An integer beyond 64 bits is stored as its digits."""
    return str(value) if isinstance(value, int) and value >= 1 << 63 else value

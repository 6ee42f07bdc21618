"""The names that a database uses, to catch a misspelt one and to offer the right one."""

from collections.abc import Iterable, Sequence

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher, layout
from hyperdense_adapters.neo4j.connection import Transaction, rows, value

_SAMPLE = 1000
_PROCEDURES = {
    "label": "db.labels",
    "relationship type": "db.relationshipTypes",
    "property": "db.propertyKeys",
}


def names(tx: Transaction, kind: str) -> list[str]:
    return sorted(name for (name,) in rows(tx, f"CALL {_PROCEDURES[kind]}()"))


def unknown(tx: Transaction, kind: str, name: str) -> hd.InputError:
    return hd.InputError.unknown(
        kind, name, [known for known in names(tx, kind) if known not in layout.OWN_NAMES]
    )


def require(tx: Transaction, kind: str, wanted: Iterable[str]) -> None:
    """To the server a misspelt name is one that matches nothing."""
    known = names(tx, kind)
    for name in wanted:
        if cypher.checked(name) not in known:
            raise unknown(tx, kind, name)


def require_properties(tx: Transaction, match: str, wanted: Iterable[str], owner: str) -> None:
    """Some `x` of the clause `match` must have each wanted property."""
    for name in wanted:
        if not value(tx, f"{match} WHERE x.{cypher.name(name)} IS NOT NULL RETURN true LIMIT 1"):
            held = f"{match} WITH x LIMIT {_SAMPLE} UNWIND keys(x) AS key RETURN DISTINCT key"
            choices = sorted(key for (key,) in rows(tx, held))
            raise hd.InputError.unknown(f"property of {owner}:", name, choices)


def likely_keys(tx: Transaction, label: str) -> list[str]:
    """The properties that tell apart a sample of the label's nodes, the likeliest first."""
    query = f"""
        MATCH (x:{cypher.name(label)}) WITH x LIMIT {_SAMPLE} WITH collect(x) AS sample
        UNWIND sample AS x UNWIND keys(x) AS key WITH size(sample) AS size, key, x[key] AS value
        WHERE value IS :: STRING OR value IS :: INTEGER
        WITH size, key, count(DISTINCT value) AS different WHERE different = size RETURN key"""
    endings = ("id", "key", "sku", "code", "number", "name")

    def rank(key: str) -> tuple[bool, int, str]:
        return not key.lower().endswith(endings), len(key), key

    return sorted((key for (key,) in rows(tx, query)), key=rank)


def ends(
    tx: Transaction, types: Sequence[str], limit: int | None = None
) -> list[tuple[list[str], list[str], int]]:
    """The labels at the start and at the end of relationships, and how many there are of each."""
    some = f"WITH a, b LIMIT {limit}" if limit else ""
    match = f"MATCH (a)-[{cypher.any_of(types)}]->(b)"
    return rows(tx, f"{match} {some} RETURN labels(a), labels(b), count(*)")

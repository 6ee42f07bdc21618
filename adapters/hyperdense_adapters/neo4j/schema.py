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
        WHERE value IS :: STRING | INTEGER | DATE | LOCAL DATETIME | ZONED DATETIME | LOCAL TIME
            OR value IS :: ZONED TIME | DURATION
        WITH size, key, count(DISTINCT value) AS different WHERE different = size RETURN key"""
    endings = ("id", "key", "sku", "code", "number")

    def rank(key: str) -> tuple[bool, bool, int, str]:
        return not key.lower().endswith(endings), not key.lower().endswith("name"), len(key), key

    return sorted((key for (key,) in rows(tx, query) if "\\" not in key), key=rank)


def node_count(tx: Transaction, label: str) -> int:
    return int(value(tx, f"MATCH (x:{cypher.name(label)}) RETURN count(x)"))


def relationship_count(tx: Transaction, kind: str, start: str = "", end: str = "") -> int:
    """With at most one of the two labels, the server knows it without looking."""
    a, b = (f":{cypher.name(label)}" if label else "" for label in (start, end))
    return int(value(tx, f"MATCH ({a})-[x:{cypher.name(kind)}]->({b}) RETURN count(x)"))


def ends(tx: Transaction, types: Sequence[str]) -> list[tuple[list[str], list[str]]]:
    """The labels at the start and at the end of relationships."""
    return rows(tx, f"MATCH (a)-[{cypher.any_of(types)}]->(b) RETURN DISTINCT labels(a), labels(b)")

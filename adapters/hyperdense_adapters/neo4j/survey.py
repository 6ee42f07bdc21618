"""The hypergraphs that a database holds, each with the options that read it."""

import logging
from collections import Counter
from functools import cache
from itertools import product
from typing import Any

from hyperdense_adapters.neo4j import layout, schema, stored
from hyperdense_adapters.neo4j.connection import Transaction
from hyperdense_adapters.neo4j.pattern import Pattern

_MOST_SCANNED = 2_000_000


def catalogue(tx: Transaction) -> list[dict[str, Any]]:
    @cache
    def key(label: str) -> dict[str, str]:
        likely = schema.likely_keys(tx, label)
        return {"vertex_key": likely[0]} if likely else {}

    entries: list[dict[str, Any]] = []
    for (start, kind, end), count in _relationships(tx).most_common():
        forward = Pattern((start,), (kind,), (end,))
        backward = Pattern((end,), (kind,), (start,), "<-", "-")
        if start == end:
            options = {"relationship": kind, "vertex_label": end, **key(end)}
            entries.append({"options": options, "incidences": 2 * count})
        for pattern, vertex in (forward, end), (backward, start):
            options = {"pattern": str(pattern), **key(vertex)}
            entries.append({"options": options, "incidences": count})
    for graph in stored.listing(tx):
        entries.append({"options": {"graph": graph["name"]}, "incidences": graph["incidences"]})
    return entries


def _relationships(tx: Transaction) -> Counter[tuple[str, str, str]]:
    counts: Counter[tuple[str, str, str]] = Counter()
    for kind in schema.names(tx, "relationship type"):
        if kind in layout.OWN_NAMES or "\\" in kind:
            continue
        found = schema.ends(tx, [kind], _MOST_SCANNED)
        for starts, ends, count in found:
            for start, end in product(starts, ends):
                if "\\" not in start + end:
                    counts[start, kind, end] += count
        if sum(count for _, _, count in found) == _MOST_SCANNED:
            logging.getLogger("hyperdense").warning(
                "Only the first %s relationships of type %r were looked at.",
                f"{_MOST_SCANNED:,}",
                kind,
            )
    return counts

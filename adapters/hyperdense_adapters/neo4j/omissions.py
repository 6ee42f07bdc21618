"""The relationships of a pattern's types that the pattern does not match."""

import shlex
from collections.abc import Iterator

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher, schema
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.pattern import Pattern, Segment

_MOST_NOTES = 4


def notes(tx: Transaction, pattern: Pattern) -> Iterator[str]:
    for at in range(1, len(pattern.parts), 2):
        for kind in pattern.parts[at].names:
            # A type that is in the path twice has relationships that only its other place matches.
            is_shared = sum(kind in link.names for link in pattern.parts[1::2]) > 1
            yield from _left_out(tx, pattern, at, kind, is_shared)
    first, link, *rest = pattern.parts
    if len(rest) == 1 and set(first.names) == set(rest[0].names):
        flags = shlex.join(word for kind in link.names for word in ("--relationship", kind))
        yield (
            f"Each {cypher.any_of(first.names)} is a hyperedge of those that it is linked to, "
            f"without itself. To make each relationship a hyperedge of its two ends, say {flags} "
            "in place of --pattern."
        )


def _left_out(
    tx: Transaction, pattern: Pattern, at: int, kind: str, is_shared: bool
) -> Iterator[str]:
    near, link, far = pattern.parts[at - 1 : at + 2]
    forward, backward = link.left != "<-", link.right != "->"
    ways = [(near, far)] * forward + [(far, near)] * backward
    if any(_all_match(tx, kind, *way) for way in ways):
        return
    matched = " OR ".join(f"({_is('a', start)} AND {_is('b', end)})" for start, end in ways)
    query = f"""MATCH (a)-[:{cypher.name(kind)}]->(b) WHERE NOT ({matched})
        RETURN labels(a), labels(b), count(*) AS n ORDER BY n DESC"""
    found = []
    for start, end, count in rows(tx, query):
        way, shrinks = _way_in(pattern, at, start, end)
        if shrinks or not is_shared:
            some = hd.counted(count, f":{cypher.name(kind)} relationship")
            note = f"Left out {some} from {_shown(start)} to {_shown(end)}"
            note += ", without which hyperedges seem smaller than they are" * shrinks
            way_in = f"say --pattern {shlex.quote(str(way))}" if way else "use --query"
            found.append((not shrinks, -count, f"{note}. To take them in, {way_in}."))
    found.sort()
    yield from (note for *_, note in found[:_MOST_NOTES])
    if rest := -sum(count for _, count, _ in found[_MOST_NOTES:]):
        yield f"Left out {rest:,} more of :{cypher.name(kind)}, between other labels."


def _all_match(tx: Transaction, kind: str, start: Segment, end: Segment) -> bool:
    """Whether the server's counts show it, which spares a look at each relationship."""
    total = schema.relationship_count(tx, kind)
    return all(
        not part.names
        or any(schema.relationship_count(tx, kind, **{side: x}) == total for x in part.names)
        for side, part in (("start", start), ("end", end))
    )


def _way_in(
    pattern: Pattern, at: int, start: list[str], end: list[str]
) -> tuple[Pattern | None, bool]:
    """A wider pattern, and whether such a relationship starts where the pattern has got to."""
    near, link, far = pattern.parts[at - 1 : at + 2]
    ours, theirs = (end, start) if link.left == "<-" else (start, end)
    if _has(near, theirs) and _has(far, ours):
        return pattern.with_part(at, link._replace(left="-", right="-")), True
    if link.left == link.right == "-" and (_has(near, theirs) or _has(far, ours)):
        ours, theirs = theirs, ours
    for place, part, labels in (at - 1, near, ours), (at + 1, far, theirs):
        if not _has(part, labels):
            if not labels or "\\" in labels[0]:
                return None, _has(near, ours)
            pattern = pattern.with_part(place, part._replace(names=(*part.names, labels[0])))
    return pattern, _has(near, ours)


def _has(part: Segment, labels: list[str]) -> bool:
    return not part.names or not set(part.names).isdisjoint(labels)


def _is(variable: str, part: Segment) -> str:
    return variable + cypher.any_of(part.names) if part.names else "true"


def _shown(labels: list[str]) -> str:
    return "".join(f":{label}" for label in labels) or "nodes with no label"

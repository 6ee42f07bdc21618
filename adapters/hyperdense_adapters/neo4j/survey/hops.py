"""The kinds of relationship in a database, by the labels at their ends."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from hyperdense_adapters.neo4j import cypher, layout, schema
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.pattern import Segment

SAMPLE = 10_000
_MANY = 1.05


class Hop(NamedTuple):
    """Relationships of one type, followed from the nodes of one label to whatever they reach."""

    start: str
    link: Segment
    ends: tuple[str, ...]
    total: int
    size: float
    """How many of them a start has, on average, if it has any."""
    degree: float
    """The same for an end."""

    @property
    def shape(self) -> str:
        """One to many is O, many to one is R, many to many is M, and one to one is 1."""
        return "1ROM"[2 * (self.size > _MANY) + (self.degree > _MANY)]


class _Seen(NamedTuple):
    labels: tuple[list[str], list[str]]
    total: float
    averages: tuple[float, float]
    """The relationships of each node in the sample, at the start and at the end."""


def hops(tx: Transaction) -> list[Hop]:
    """A count is exact for a type with no more relationships than the sample."""
    size = cache(partial(schema.node_count, tx))
    ((_, links),) = rows(tx, "CALL db.schema.visualization()")
    labels: dict[str, set[tuple[int, str]]] = defaultdict(set)
    for link in links:
        labels[link.type] |= {(side, x) for side in (0, 1) for x in link.nodes[side].labels}
    return [
        hop
        for kind in sorted(labels)
        if kind not in layout.OWN_NAMES and "\\" not in kind
        for hop in _of_type(kind, [*_sampled(tx, kind, labels[kind])], size)
    ]


def _sampled(tx: Transaction, kind: str, labels: set[tuple[int, str]]) -> Iterator[_Seen]:
    """The first relationships may all be alike, so a label that they lack gets its own sample."""
    total, known = schema.relationship_count(tx, kind), set[str]()
    for side, label in [(0, ""), *sorted(labels)]:
        if label and (total <= SAMPLE or (side, label) not in labels or "\\" in label):
            continue
        ends = (label, "") if side == 0 else ("", label)
        a, b = (f":{cypher.name(each)}" if each else "" for each in ends)
        query = f"""MATCH (a{a})-[:{cypher.name(kind)}]->(b{b}) WITH a, b LIMIT {SAMPLE}
            RETURN labels(a), labels(b), count(*), count(DISTINCT a), count(DISTINCT b)"""
        scale = max(schema.relationship_count(tx, kind, *ends) / SAMPLE, 1)
        for starts, stops, count, *distinct in rows(tx, query):
            labels = labels - {(0, x) for x in starts} - {(1, x) for x in stops}
            if (name := repr((starts, stops))) not in known:
                known.add(name)
                both = [[x for x in each if "\\" not in x] for each in (starts, stops)]
                averages = count / distinct[0], count / distinct[1]
                yield from [_Seen((both[0], both[1]), count * scale, averages)] * all(both)


def _of_type(kind: str, seen: list[_Seen], size: Callable[[str], int]) -> Iterator[Hop]:
    def label(each: _Seen, side: int) -> str:
        """One for each node, however many it has: the rarest of those that all at its side have."""
        own = each.labels[side]
        shared = [x for x in own if all(x in other.labels[side] for other in seen)]
        return min(shared or own, key=lambda x: (size(x), x))

    for side, arrow in enumerate((("-", "->"), ("<-", "-"))):
        for start in dict.fromkeys(label(each, side) for each in seen):
            own, ends = [each for each in seen if start in each.labels[side]], Counter[str]()
            for each in own:
                ends[label(each, 1 - side)] += round(each.total)
            total, reached = ends.total(), tuple(x for x, _ in ends.most_common())
            # Neither the sample's average nor that over all nodes can be too high.
            out = max(total / size(start), *(each.averages[side] for each in own))
            back = max(total / sum(map(size, reached)), *(x.averages[1 - side] for x in own))
            yield Hop(start, Segment((kind,), *arrow), reached, total, out, back)

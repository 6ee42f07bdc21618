"""The Cypher that reads a projection in one pass, and its records as numbered columns.

The driver takes far longer over a record than over a value, so each record holds many hyperedges.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, schema
from hyperdense_adapters.neo4j.columns import Cells, Numbering
from hyperdense_adapters.neo4j.conditions import Predicate
from hyperdense_adapters.neo4j.connection import Transaction
from hyperdense_adapters.neo4j.filtering import Tally
from hyperdense_adapters.neo4j.pattern import EDGE, VERTEX, Property
from hyperdense_adapters.neo4j.projection import Projection

_ROWS = 20_000
"""In a record, on average."""
_CHUNKS = "UNWIND range(0, size(every), $size) AS first"


class Streamed(NamedTuple):
    """The hyperedges that pass their own tests, and those of their rows that pass the others."""

    keys: list[Any]
    sizes: hd.Ints
    vertices: Cells
    values: dict[tuple[str, str], Cells]
    """By owner and name, each with an entry for every row."""
    edge_tally: Tally
    row_tally: Tally
    emptied: int
    """How many hyperedges had rows, and have none left."""


def stream(
    tx: Transaction, projection: Projection, wanted: Sequence[Property], frugal: bool
) -> Streamed:
    """Unless it is `frugal`, the server holds a reference to every hyperedge that it keeps."""
    own = [each for each in wanted if each.owner == EDGE]
    lined = [each for each in wanted if each.owner != EDGE]
    only, keys, emptied = projection.filter, list[Any](), 0
    sizes, vertices = [np.zeros(0, np.int32)], Numbering(columns.key_of)
    coders = [Numbering(columns.cell_of) for _ in (*own, *lined)]
    edge_tally, row_tally = Tally(), Tally()
    query = _query(projection, own, lined, frugal)
    size = _hyperedges_at_once(tx, projection)
    for record in tx.run(query, only.parameters, size=size):
        verdicts, count, names, members, odd, lost, *values = record
        edge_tally[tuple(verdicts)] += count
        keys += names
        sizes.append(np.fromiter(map(len, members), np.int32, len(members)))
        vertices.add([*chain.from_iterable(members)])
        for at, (coder, column) in enumerate(zip(coders, values, strict=True)):
            coder.add(column if at < len(own) else [*chain.from_iterable(column)])
        row_tally.update({tuple(others): times for others, times in odd})
        emptied += lost
    every, found = np.concatenate(sizes), [coder.column() for coder in coders]
    found[: len(own)] = [x._replace(ids=np.repeat(x.ids, every)) for x in found[: len(own)]]
    named = {(x.owner, x.name): column for x, column in zip((*own, *lined), found, strict=True)}
    return Streamed(keys, every, vertices.column(), named, edge_tally, row_tally, emptied)


def vertex_table(
    tx: Transaction, projection: Projection, cells: Sequence[str], frugal: bool
) -> list[list[Any]]:
    """Some expressions of `v`, for each vertex that passes its own tests."""
    only, found = projection.filter, [list[Any]() for _ in cells]
    tests = " AND ".join(each.keeps for each in only.of_rows if each.tested.owner == VERTEX)
    chunks = "[v]" if frugal else f"collect(v) AS every {_CHUNKS} WITH every[first..first + $size]"
    lists = ", ".join(f"[v IN chunk | {cell}] AS c{at}" for at, cell in enumerate(cells))
    query = f"""{projection.vertices.match("v")} WHERE {tests or "true"}
        WITH {chunks} AS chunk RETURN {lists}"""
    for record in tx.run(query, only.parameters, size=_ROWS):
        for column, values in zip(found, record, strict=True):
            column += values
    return found


def _query(
    projection: Projection, own: Sequence[Property], lined: Sequence[Property], frugal: bool
) -> str:
    """`stream` names the fields of its records."""
    edges, only = projection.edges, projection.filter
    assert edges
    start = edges.match("e")
    if not edges.are_nodes:
        start = f"MATCH ({projection.vertices})-[e{edges}]->({projection.vertices})"
    item, node, key = "e", "x", edges.key("x")
    if only.conditions and not (edges.keys or edges.by_id):
        # Numbered before the tests, so that a number means one hyperedge in input and holdout.
        start += " WITH collect(e) AS every UNWIND range(1, size(every)) AS at"
        start, item, node, key = f"{start} WITH at, every[at - 1] AS e", "[e, at]", "x[0]", "x[1]"
    start += f" WITH {item} AS x, [{', '.join(each.verdict for each in only.of_edges)}] AS verdicts"
    kept = _passes(only.of_edges, "verdicts")
    if frugal:
        start += f" WITH verdicts, 1 AS n, CASE WHEN {kept} THEN [x] ELSE [] END AS chunk"
    else:
        start += f""" WITH verdicts, count(*) AS n, collect(CASE WHEN {kept} THEN x END) AS every
            {_CHUNKS} WITH verdicts, CASE first WHEN 0 THEN n ELSE 0 END AS n,
            every[first..first + $size] AS chunk"""
    values = [f"[e IN [x IN chunk | {node}] | {_value(each)}]" for each in own]
    values += [f"c{at + 1}" for at in range(len(lined))]
    return f"""{start}
        CALL {{ WITH chunk UNWIND chunk AS x WITH {node} AS e {_rows(projection, lined)} }}
        RETURN verdicts, n, [x IN chunk | {key}], c0,
        COLLECT {{ UNWIND odd AS some UNWIND some AS r WITH r, count(*) AS m RETURN [r, m] }},
        lost {"".join(f", {each} AS v{at}" for at, each in enumerate(values))}"""


def _rows(projection: Projection, lined: Sequence[Property]) -> str:
    """For all `e` together: `c0` has their vertices and the next their values, `odd` the verdicts
    that are not the usual ones, and `lost` counts those that the tests leave empty."""
    pattern, _, tests = projection.filter
    source = pattern.path if pattern else "v IN [startNode(e), endNode(e)]"
    cells, count = [projection.vertices.key("v"), *map(_value, lined)], len(tests)
    # Unlike collect(), a comprehension keeps nulls, so no hyperedge can shrink unseen.
    if not tests and not lined:
        return f"""WITH [{source} | {cells[0]}] AS rows
            RETURN collect(rows) AS c0, collect(null) AS odd, count(null) AS lost"""
    usual = " AND ".join(f"r[{at}] = {each.kept[0]}" for at, each in enumerate(tests)) or "true"
    lists = (f"collect([r IN rows | r[{count + at}]]) AS c{at}" for at in range(len(cells)))
    return f"""WITH [{source} | [{", ".join([*(each.verdict for each in tests), *cells])}]] AS seen
        WITH seen, [r IN seen WHERE {_passes(tests, "r")}] AS rows
        RETURN {", ".join(lists)},
        collect([r IN seen WHERE NOT ({usual}) | r[..{count}]]) AS odd,
        count(CASE WHEN size(rows) = 0 AND size(seen) > 0 THEN 1 END) AS lost"""


def _passes(tests: Sequence[Predicate], verdicts: str) -> str:
    each = (f"{verdicts}[{at}] IN {list(test.kept)}" for at, test in enumerate(tests))
    return " AND ".join(each) or "true"


def _value(x: Property) -> str:
    """The driver is slow to make a date, and quick to make its text."""
    if x.node and x.name:
        return f"[({x.owner})--(other:{cypher.name(x.name)}) | elementId(other)][0]"
    if x.node:
        return f"elementId({x.owner})"
    is_date = f"{x} IS :: DATE | LOCAL DATETIME | ZONED DATETIME"
    return f"CASE WHEN {is_date} THEN toString({x}) ELSE {x} END"


def _hyperedges_at_once(tx: Transaction, projection: Projection) -> int:
    if not (pattern := projection.filter.pattern):
        return _ROWS // 2
    edges = sum(schema.node_count(tx, label) for label in pattern.parts[0].names)
    kinds = (link.names for link in pattern.parts[1::2])
    rows = max(sum(schema.relationship_count(tx, kind) for kind in each) for each in kinds)
    return min(1 + _ROWS * edges // max(rows, 1), _ROWS)

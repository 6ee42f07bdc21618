"""Reading by pattern or by relationship type: the vertices, then one row for each hyperedge."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, schema
from hyperdense_adapters.neo4j.conditions import on_the_clock
from hyperdense_adapters.neo4j.connection import Transaction, rows, value
from hyperdense_adapters.neo4j.filtering import Filter
from hyperdense_adapters.neo4j.options import ReadOptions
from hyperdense_adapters.neo4j.pattern import EDGE, LINK, VERTEX
from hyperdense_adapters.neo4j.projection import Elements, resolve


def read(tx: Transaction, options: ReadOptions, decimals: int | None) -> hd.Hypergraph:
    only = Filter.parse(str(options.pattern), options) if options.columns() else None
    projection = resolve(tx, options)
    vertices, edges = projection.vertices, projection.edges
    assert edges
    notes, parameters = (only.notes(tx), only.parameters) if only else ([], {})
    vertices, edges = _told_apart(tx, vertices), _told_apart(tx, edges)
    match = vertices.match("v")
    if only and only.conditions:
        # A vertex that only the holdout has must leave no trace. To keep those that nothing has
        # would give it away, so they go too.
        match += f" WHERE EXISTS {{ {only.pattern.path} WHERE {only.keeps()} }}"
    listing = f"{match} RETURN {vertices.key('v')}, {vertices.measure('v')}, "
    listing += _name(tx, vertices, options.name_property)
    vertex_keys, costs, names = columns.transposed(rows(tx, listing, **parameters), 3)
    vertex_labels = _keys(vertex_keys, vertices, "--vertex-key")
    if notes and (unused := value(tx, f"{vertices.match('v')} RETURN count(v)") - len(names)):
        notes.append(f"Left out {hd.counted(unused, 'vertex')} that no remaining hyperedge has.")

    query = _filtered(vertices, edges, only) if only else _whole(vertices, edges, projection.link)
    records = rows(tx, query, **parameters)
    members, edge_keys, weights = columns.transposed(records, 3)
    edge_labels = _keys(edge_keys, edges, "--edge-key") if edges.keys or only else None
    ptr, flat = columns.flattened(members)
    shape = f"({edges}){projection.link}({vertices})"
    if not edges.are_nodes:
        shape = f"({vertices})-[{edges}]-({vertices})"
    if not flat:
        raise hd.InputError(
            f"Nothing matches {shape}. Check the labels and the direction of the arrow: `info` "
            "with only the URI lists the patterns that the database holds."
        )
    try:
        ids = columns.ids(columns.labels(flat, "A vertex key"), columns.numbered(vertex_labels))
    except KeyError as error:
        raise hd.HyperdenseError(
            f"The vertex {error.args[0]!r} was added while the graph was read. Try again."
        ) from None

    reading = f"{shape}, with each {edges} a hyperedge and vertices named by "
    reading += "their label and " if vertices.qualified else ""
    named = zip(vertex_labels, names, strict=True)
    h = hd.Hypergraph.from_csr(
        ptr,
        ids,
        vertex_labels,
        edge_labels=edge_labels,
        weights=_amounts(weights, edges, edge_labels, "weight", decimals, members),
        costs=_amounts(costs, vertices, vertex_labels, "cost", decimals),
        origin=hd.Origin(
            reading=reading + " or ".join(vertices.keys),
            notes=tuple(notes),
            edge_kinds=edges.names if edges.are_nodes else (),
            kinds_are_nouns=True,
            vertex_kinds=vertices.names,
            weight_kind=edges.amount or "",
            cost_kind=vertices.amount or "",
            names={label: str(text) for label, text in named if text is not None},
        ),
    )
    if not options.date_column:
        return h
    seconds = [record[3] for record in records if record[0]]
    if undated := seconds.count(None):
        raise hd.InputError(
            f"{options.date_column!r} is missing or no date on {hd.counted(undated, 'node')} of "
            f"{edges}. It takes a DATE, a DATETIME, a LOCAL DATETIME or text like 2026-03-31."
        )
    return h.with_history(dates=np.array(seconds, "datetime64[s]"))


def _name(tx: Transaction, vertices: Elements, name: str | None) -> str:
    wanted = [] if name is None else [name]
    schema.require_properties(tx, vertices.match("x"), wanted, str(vertices))
    return f"{cypher.first_of('v', wanted)} AS name"


def _told_apart(tx: Transaction, elements: Elements) -> Elements:
    """User 7 and Movie 7 are two things, so where labels share a key, the label joins the key."""
    if len(elements.names) == 1 or not elements.keys:
        return elements
    key = elements.key("x")
    counts = f"{elements.match('x')} RETURN count(*), count({key}), count(DISTINCT {key})"
    ((total, with_key, distinct),) = rows(tx, counts)
    return replace(elements, qualified=total == with_key > distinct)


def _whole(vertices: Elements, edges: Elements, link: str | None) -> str:
    own = f"{edges.key('e')} AS key, {edges.measure('e')} AS weight"
    if edges.are_nodes:
        # Unlike collect(), a comprehension keeps nulls, so no hyperedge can shrink unseen.
        members = f"[(e){link}(v{vertices}) | {vertices.key('v')}]"
        return f"{edges.match('e')} RETURN {members}, {own}"
    ends = f"[{vertices.key('a')}, {vertices.key('b')}]"
    return f"MATCH (a{vertices})-[e{edges}]->(b{vertices}) RETURN {ends}, {own}"


def _filtered(vertices: Elements, edges: Elements, only: Filter) -> str:
    """As `_whole`, and with a date in seconds."""
    start, key, path, date = edges.match("e"), edges.key("e"), only.pattern.path, "null"
    if not edges.keys:
        # Numbered before the tests, so that a number means one hyperedge in input and holdout.
        start += " WITH collect(e) AS every UNWIND range(1, size(every)) AS at"
        start, key = f"{start} WITH at, every[at - 1] AS e", "at"
    if only.date:
        date = f"duration.inSeconds(localdatetime('1970-01-01'), {on_the_clock(only.date)}).seconds"
    # A hyperedge that the tests emptied is in their notes. One that was empty gets its own.
    return f"""{start} WHERE {only.keeps(EDGE)}
        WITH *, [{path} WHERE {only.keeps(LINK, VERTEX)} | {vertices.key("v")}] AS members
        WHERE size(members) > 0 OR NOT EXISTS {{ {path} }}
        RETURN members, {key} AS key, {edges.measure("e")} AS weight, {date} AS date"""


def _keys(values: list[Any], elements: Elements, flag: str) -> Sequence[hd.Label]:
    what = f"The key {' or '.join(map(cypher.name, elements.keys))} of {elements}"
    advice = f"Correct the data, choose another {flag}, or filter with --query."
    if lacking := values.count(None):
        count = hd.counted(lacking, "node" if elements.are_nodes else "relationship")
        raise hd.InputError(f"{what} is missing on {count}. {advice}")
    keys = columns.labels(values, what)
    columns.require_distinct(keys, what, advice)
    return keys


def _amounts(
    values: list[Any],
    elements: Elements,
    keys: Sequence[hd.Label] | None,
    what: str,
    decimals: int | None,
    members: Sequence[list[Any]] = (),
) -> hd.Amounts | None:
    if not elements.amount:
        return None
    if members:
        # An empty hyperedge is dropped, so it need not have a weight.
        values = [value if held else 0 for value, held in zip(values, members, strict=True)]

    def owner(at: int) -> str:
        return (
            f"{elements} {keys[at]!r}" if keys else f"the {elements} that holds {members[at][:5]}"
        )

    return columns.amounts(values, what, owner, decimals)

"""Reading by pattern or by relationship type: the vertices, then one row for each hyperedge."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, schema
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.options import Selection
from hyperdense_adapters.neo4j.projection import Elements, resolve


def read(tx: Transaction, selection: Selection, decimals: int | None) -> hd.Hypergraph:
    projection = resolve(tx, selection)
    vertices, edges = projection.vertices, projection.edges
    assert edges
    vertices, edges = _told_apart(tx, vertices), _told_apart(tx, edges)
    listing = f"{vertices.match('v')} RETURN {vertices.key('v')}, {vertices.measure('v')}"
    vertex_keys, costs = columns.transposed(rows(tx, listing), 2)
    vertex_labels = _keys(vertex_keys, vertices, "--vertex-key")

    hyperedges = _hyperedges(vertices, edges, projection.link)
    members, edge_keys, weights = columns.transposed(rows(tx, hyperedges), 3)
    edge_labels = _keys(edge_keys, edges, "--edge-key") if edges.keys else None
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
    return hd.Hypergraph.from_csr(
        ptr,
        ids,
        vertex_labels,
        edge_labels=edge_labels,
        weights=_amounts(weights, edges, edge_labels, "weight", decimals, members),
        costs=_amounts(costs, vertices, vertex_labels, "cost", decimals),
        origin=hd.Origin(
            reading=reading + " or ".join(vertices.keys),
            edge_kinds=edges.names if edges.are_nodes else (),
            kinds_are_nouns=True,
            vertex_kinds=vertices.names,
            weight_kind=edges.amount or "",
            cost_kind=vertices.amount or "",
            names=_names(tx, vertices, selection.name_property),
        ),
    )


def _names(tx: Transaction, vertices: Elements, name: str | None) -> dict[hd.Label, str]:
    if name is None:
        return {}
    schema.require_properties(tx, vertices.match("x"), (name,), str(vertices))
    listing = f"{vertices.match('v')} RETURN {vertices.key('v')}, {cypher.first_of('v', [name])}"
    keys, texts = columns.transposed(rows(tx, listing), 2)
    named = zip(columns.labels(keys, "A vertex key"), texts, strict=True)
    return {label: str(text) for label, text in named if text is not None}


def _told_apart(tx: Transaction, elements: Elements) -> Elements:
    """User 7 and Movie 7 are two things, so where labels share a key, the label joins the key."""
    if len(elements.names) == 1 or not elements.keys:
        return elements
    key = elements.key("x")
    counts = f"{elements.match('x')} RETURN count(*), count({key}), count(DISTINCT {key})"
    ((total, with_key, distinct),) = rows(tx, counts)
    return replace(elements, qualified=total == with_key > distinct)


def _hyperedges(vertices: Elements, edges: Elements, link: str | None) -> str:
    own = f"{edges.key('e')} AS key, {edges.measure('e')} AS weight"
    if edges.are_nodes:
        # Unlike collect(), a comprehension keeps nulls, so no hyperedge can shrink unseen.
        members = f"[(e){link}(v{vertices}) | {vertices.key('v')}]"
        return f"{edges.match('e')} RETURN {members}, {own}"
    ends = f"[{vertices.key('a')}, {vertices.key('b')}]"
    return f"MATCH (a{vertices})-[e{edges}]->(b{vertices}) RETURN {ends}, {own}"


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

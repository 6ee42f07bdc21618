"""Reading by pattern or by relationship type: the vertices, and then the hyperedges."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, lines, omissions, roles, schema
from hyperdense_adapters.neo4j.columns import Cells
from hyperdense_adapters.neo4j.connection import Transaction
from hyperdense_adapters.neo4j.pattern import EDGE, Property
from hyperdense_adapters.neo4j.projection import Elements, Projection
from hyperdense_adapters.neo4j.streaming import Streamed, stream, vertex_table


def read(
    tx: Transaction,
    projection: Projection,
    name: str | None = None,
    decimals: int | None = None,
    frugal: bool = False,
) -> hd.Hypergraph:
    """`name` is the property with the vertices' names."""
    vertices, edges, options = projection.vertices, projection.edges, projection.options
    assert edges
    held = roles.Properties((Property(EDGE, x, x),) if (x := edges.amount) else ())
    if pattern := projection.filter.pattern:
        held = roles.properties_of(tx, pattern, options, held.weight)
    schema.require_properties(
        tx, vertices.match("x"), shown := [name] if name else [], str(vertices)
    )
    cells = vertices.key("v"), vertices.measure("v"), cypher.first_of("v", shown)
    vertex_keys, costs, names = vertex_table(tx, projection, cells, frugal)
    found = stream(tx, projection, held.all, frugal)
    notes = [*_notes(tx, projection, found, held)]
    shape = f"({edges}){projection.link}({vertices})"
    if not edges.are_nodes:
        shape = f"({vertices})-[{edges}]-({vertices})"
    if not found.sizes.any():
        lead = f"Nothing of {shape} is left."
        if not options.tests:
            lead = f"Nothing matches {shape}. Check the labels and the direction of the arrow: "
            lead += "`info` with only the URI lists what the database holds."
        raise hd.InputError(" ".join([lead, *notes]))
    labels, edge_labels = _keys(vertex_keys, vertices, "--vertex-key"), _edge_labels(found, edges)
    try:
        ids = columns.ids(found.vertices.values, columns.numbered(labels))[found.vertices.ids]
    except KeyError as error:
        raise hd.HyperdenseError(
            f"The vertex {error.args[0]!r} was added while the graph was read. Try again."
        ) from None

    def of(*wanted: Property | None) -> dict[str, Cells]:
        return {x.shown: found.values[x.owner, x.name] for x in wanted if x}

    def costs_of(some: hd.Ints) -> hd.Amounts | None:
        given, owners = [costs[i] for i in some.tolist()], hd.Labels(labels).subset(some)
        return columns.costs(given, str(vertices), owners, decimals) if vertices.amount else None

    members = np.repeat(np.arange(len(found.sizes), dtype=np.int32), found.sizes)
    more = of(*held.weight), of(held.date), of(*held.signed), of(held.customer), held.doubt
    reading = f"{shape}, with each {edges} a hyperedge and vertices named by "
    reading += "their label and " * vertices.qualified + " or ".join(vertices.keys)
    if held.weight and not edges.amount:
        factors = " times ".join(each.shown for each in held.weight)
        reading += f", weights {'summed ' * options.sum_weights}from {factors}"
    origin = hd.Origin(
        reading=reading,
        notes=tuple(notes),
        edge_kinds=edges.names if edges.are_nodes else (),
        kinds_are_nouns=True,
        vertex_kinds=vertices.names,
        cost_kind=vertices.amount or "",
        names={x: str(text) for x, text in zip(labels, names, strict=True) if text is not None},
    )
    read = lines.Incidences(members, ids, edge_labels, labels, str(edges), *more)
    return lines.hypergraph(read, options, decimals, origin, costs_of)


def _notes(
    tx: Transaction, projection: Projection, found: Streamed, held: roles.Properties
) -> Iterator[str]:
    if not (pattern := projection.filter.pattern):
        return
    yield from omissions.notes(tx, pattern)
    yield from projection.filter.notes(tx, found.edge_tally, found.row_tally)
    if empty := int(np.count_nonzero(found.sizes == 0)) - found.emptied:
        yield f"Dropped {hd.counted(empty, 'empty hyperedge')}."
    if projection.options.sum_weights and roles.is_repeated(tx, pattern, held.weight):
        yield (
            f"Added {'*'.join(each.shown for each in held.weight)} once for each {pattern.row} "
            "that has it, and some share one, so those count several times."
        )


def _edge_labels(found: Streamed, edges: Elements) -> Sequence[hd.Label]:
    if edges.keys or found.keys[0] is not None:
        return _keys(found.keys, edges, "--edge-key")
    return range(1, len(found.keys) + 1)


def _keys(values: list[Any], elements: Elements, flag: str) -> Sequence[hd.Label]:
    what = f"The key {' or '.join(map(cypher.name, elements.keys))} of {elements}"
    advice = f"Correct the data, choose another {flag}, or filter with --where."
    if lacking := values.count(None):
        count = hd.counted(lacking, "node" if elements.are_nodes else "relationship")
        raise hd.InputError(f"{what} is missing on {count}. {advice}")
    keys = columns.labels(values, what)
    columns.require_distinct(keys, what, advice)
    return keys

"""Divides some hyperedges into pieces, within which they are tied by sharing two vertices."""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Amounts, Graph, row
from hyperdense_plugins.kernels.jit import inner, leaf, stopped


class IncidenceLists(NamedTuple):
    """The incidences, from 1, in a list for each vertex. So a hub's others are never scanned."""

    vertex: Amounts
    place: Amounts
    """Of the hyperedge, among those given."""
    before: Amounts
    """The vertex's previous incidence, or 0."""
    last: Amounts
    """By vertex."""


@inner
def tied_pieces(
    graph: Graph, edges: Amounts, scratch: Amounts, stop: hd.Ints
) -> tuple[Amounts, int]:
    """Each hyperedge's piece, and the number of cycles in which shared vertices link the pieces.

    The hyperedges are connected. `scratch` has two rows of zeros by vertex, which are used up.
    """
    size = 1
    for e in edges:
        size += len(row(graph.edge_ptr, e))
    rows, link = np.full((3, size), -1, np.int64), 0
    links = IncidenceLists(rows[0], rows[1], rows[2], scratch[0])
    for i in range(len(edges)):
        for slot in row(graph.edge_ptr, edges[i]):
            v, link = graph.members[slot], link + 1
            links.vertex[link], links.place[link], links.before[link] = v, i, links.last[v]
            links.last[v] = link
    piece = np.arange(len(edges))
    _join(graph, edges, links, scratch[1], piece, stop)
    for i in range(len(edges)):
        piece[i] = _root(piece, i)
    return piece, _cycles(links, piece, np.zeros(len(edges), np.int64))


@leaf
def _join(
    graph: Graph,
    edges: Amounts,
    links: IncidenceLists,
    met: Amounts,
    parent: Amounts,
    stop: hd.Ints,
) -> None:
    for head in range(1, len(links.vertex)):
        v = links.vertex[head]
        link = head if links.last[v] == head and links.before[head] and not stopped(stop) else 0
        while link:
            # `met[u]` is an incidence of v only if an earlier hyperedge of v holds u too.
            for slot in row(graph.edge_ptr, edges[links.place[link]]):
                u = np.int64(graph.members[slot])
                if u != v and links.vertex[met[u]] == v:
                    parent[_root(parent, links.place[link])] = _root(parent, links.place[met[u]])
                met[u] = link
            link = links.before[link]


@leaf
def _root(parent: Amounts, i: int) -> int:
    while parent[i] != i:
        parent[i] = parent[parent[i]]
        i = parent[i]
    return i


@leaf
def _cycles(links: IncidenceLists, piece: Amounts, seen_at: Amounts) -> int:
    """Edges less nodes plus one, in the graph that joins each vertex to the pieces that hold it."""
    cycles = 1
    for i in range(len(piece)):
        cycles -= piece[i] == i
    for head in range(1, len(links.vertex)):
        link = head if links.last[links.vertex[head]] == head else 0
        cycles -= link > 0
        while link:
            holder = piece[links.place[link]]
            cycles += seen_at[holder] != head
            seen_at[holder], link = head, links.before[link]
    return cycles

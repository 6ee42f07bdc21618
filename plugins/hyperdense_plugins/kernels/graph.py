"""The hypergraph as kernels see it, and the operations that shrink it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_plugins.kernels.jit import kernel, leaf

Index = NDArray[np.uint32]
"""Unsigned, which spares every array access the test for a negative index."""
Amounts = NDArray[np.int64]
States = NDArray[np.int8]
Reals = NDArray[np.float64]
Singles = NDArray[np.float32]

OUT, FREE, IN = 0, 1, 2
UNLIMITED = 1 << 62
_LARGE = 6


class Graph(NamedTuple):
    """Every hyperedge has at least two vertices: singletons are folded into `own`."""

    edge_ptr: Index
    members: Index
    weights: Amounts
    own: Amounts
    costs: Amounts
    ids: Index
    """Each vertex's id in the hypergraph that this one was cut from."""


class Incidence(NamedTuple):
    """Vertex v is in `edges[ptr[v]:ptr[v + 1]]`, at the places `slots[...]` of `members`."""

    ptr: Index
    edges: Index
    slots: Index


@leaf
def row(ptr: Index, i: int) -> range:
    """Row i's places, as signed numbers: numba makes a float of signed and unsigned together."""
    return range(np.int64(ptr[i]), np.int64(ptr[i + 1]))


def from_hypergraph(h: hd.Hypergraph, budget: int = UNLIMITED) -> Graph:
    """`h` without the vertices and hyperedges that `budget` cannot pay for."""
    return restrict(unfolded(h), free_where(h.costs <= budget), budget)[0]


def unfolded(h: hd.Hypergraph) -> Graph:
    """`h` with its singletons still as hyperedges: only for sums, and to restrict."""
    if h.n_incidences >= 1 << 32:
        raise hd.InputError("One machine takes at most 4,294,967,295 incidences. Use --scheduler.")
    n = h.n_vertices
    return Graph(
        h.edge_ptr.astype(np.uint32),
        h.edge_vertices.astype(np.uint32),
        h.weights.astype(np.int64),
        np.zeros(n, np.int64),
        h.costs.astype(np.int64),
        np.arange(n, dtype=np.uint32),
    )


def free_where(keep: NDArray[Any]) -> States:
    return keep.astype(np.int8)


def total_weight(graph: Graph) -> int:
    return int(graph.weights.sum() + graph.own.sum())


def is_pairwise(graph: Graph) -> bool:
    return len(graph.members) == 2 * len(graph.weights)


def has_large_hyperedges(graph: Graph) -> bool:
    """Whether most weight is in hyperedges that a vertex or a pair says little about."""
    sizes = np.diff(graph.edge_ptr).astype(np.float64)
    return bool(
        len(sizes) and (sizes * graph.weights).sum() >= _LARGE * graph.weights.sum(dtype=float)
    )


def renumbered(graph: Graph) -> Graph:
    """`graph` as the origin of the ids of whatever is cut from it."""
    return graph._replace(ids=np.arange(len(graph.ids), dtype=np.uint32))


@kernel
def restrict(graph: Graph, states: States, budget: int) -> tuple[Graph, int]:
    """The FREE vertices, given the IN ones; and the weight that the IN ones cover alone.

    A hyperedge goes if it has an OUT vertex, or if its FREE ones cost more than `budget`.
    """
    place = np.empty(len(states), np.uint32)
    n = 0
    for v in range(len(states)):
        place[v] = n
        n += states[v] == FREE
    # Pages that are never written are never resident, so the generous sizes cost nothing.
    part = Graph(
        np.empty(len(graph.edge_ptr), np.uint32),
        np.empty(len(graph.members) + 1, np.uint32),
        np.empty(len(graph.weights), np.int64),
        np.empty(n, np.int64),
        np.empty(n, np.int64),
        np.empty(n, np.uint32),
    )
    m, taken = _copy_restricted(graph, states, budget, place, part)
    ptr, members, weights = part.edge_ptr[: m + 1], part.members, part.weights[:m]
    return Graph(ptr, members[: ptr[m]], weights, part.own, part.costs, part.ids), taken


@leaf
def _copy_restricted(
    graph: Graph, states: States, budget: int, place: Index, part: Graph
) -> tuple[int, int]:
    taken = m = end = 0
    for v in range(len(states)):
        if states[v] == FREE:
            at = place[v]
            part.own[at], part.costs[at], part.ids[at] = graph.own[v], graph.costs[v], graph.ids[v]
        elif states[v] == IN:
            taken += graph.own[v]
    part.edge_ptr[0] = 0
    for e in range(len(graph.weights)):
        size = cost = 0
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            if states[v] == OUT:
                cost = budget + 1
                break
            free = states[v] & FREE
            part.members[end + size] = place[v]
            size += free
            cost += free * graph.costs[v]
        if cost > budget:
            continue
        if size == 0:
            taken += graph.weights[e]
        elif size == 1:
            part.own[part.members[end]] += graph.weights[e]
        else:
            end += size
            part.weights[m] = graph.weights[e]
            m += 1
            part.edge_ptr[m] = end
    return m, taken


@kernel
def degrees(graph: Graph) -> Amounts:
    sums = np.empty(len(graph.own), np.int64)
    for v in range(len(sums)):
        sums[v] = graph.own[v]
    for e in range(len(graph.weights)):
        weight = graph.weights[e]
        for slot in row(graph.edge_ptr, e):
            sums[graph.members[slot]] += weight
    return sums


@kernel
def incidence(graph: Graph) -> Incidence:
    n, size = len(graph.own), len(graph.members)
    ptr, edges, slots = (
        np.empty(n + 2, np.uint32),
        np.empty(size, np.uint32),
        np.empty(size, np.uint32),
    )
    for v in range(n + 2):
        ptr[v] = 0
    for slot in range(size):
        ptr[graph.members[slot] + 2] += 1
    for v in range(n):
        ptr[v + 2] += ptr[v + 1]
    for e in range(len(graph.weights)):
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            at = ptr[v + 1]
            ptr[v + 1] = at + 1
            edges[at], slots[at] = e, slot
    return Incidence(ptr[: n + 1], edges, slots)


@kernel
def marginal_weights(graph: Graph, order: hd.Ints) -> Amounts:
    """The weight that each vertex of `order`, a permutation, completes when added in its turn."""
    place, gains = np.empty(len(order), np.uint32), np.empty(len(order), np.int64)
    for at in range(len(order)):
        place[order[at]] = at
        gains[at] = graph.own[order[at]]
    for e in range(len(graph.weights)):
        last = place[graph.members[graph.edge_ptr[e]]]
        for slot in row(graph.edge_ptr, e):
            last = max(last, place[graph.members[slot]])
        gains[last] += graph.weights[e]
    return gains


def core(graph: Graph, weight: int, cost: int) -> Graph:
    """A part of `graph` that holds every level of density at least `weight / cost`.

    A vertex of such a level has at least that degree per cost among the levels down to its own,
    so one with less can go, and then others may. Pruning ends when a pass gains little.
    """
    while True:
        keep = degrees(graph) * cost >= graph.costs * weight
        if keep.all():
            return graph
        before = len(graph.members)
        graph = restrict(graph, free_where(keep), UNLIMITED)[0]
        if len(graph.members) >= 0.9 * before:
            return graph

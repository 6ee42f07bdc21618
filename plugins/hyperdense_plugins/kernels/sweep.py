"""A new start for the cut on long thin inputs: one sweep from the far end fills each vertex.

Load must travel far along such an input, and push-relabel then needs a search for each vertex that
it fills. The sweep is a maximum flow on a tree, and near one on a chain, however it is numbered.
"""

from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Amounts, Graph, Incidence, Index, States, row
from hyperdense_plugins.kernels.jit import inner, leaf, stopped

_FAR = 32
"""A vertex this many steps from room shows a long thin input. In most, none is over 10."""
_FEW = 4
"""So few vertices with room are filled sooner than a sweep is made."""


class Route(NamedTuple):
    """Vertices and hyperedges in the order in which a breadth-first search meets them."""

    vertices: Index
    edges: Index
    holder: Index
    """By hyperedge: the slot of the vertex from which it was met."""
    met: States
    """By vertex: how many searches have met it."""
    edge_met: States


@leaf
def long_haul(label: Index, excess: Amounts, reached: Index) -> int:
    """The load that is left to move, if to many vertices and perhaps far. `reached` is by label."""
    left = 0
    if len(reached) > _FEW and label[reached[_FEW]] == 0 and label[reached[-1]] >= _FAR:
        for v in reached:
            left += max(excess[v], 0)
    return left


@inner
def sweep_if_better(
    graph: Graph,
    at: Incidence,
    weight: int,
    cost: int,
    share: Amounts,
    excess: Amounts,
    left: int,
    stop: hd.Ints,
) -> None:
    """Replace the shares if a sweep places most of what is `left`. Labels must be made anew."""
    new_share, new_excess = swept(graph, at, weight, cost, stop)
    gain = 0
    for v in range(len(excess)):
        gain += max(excess[v], 0) - max(new_excess[v], 0)
    if gain > left // 2 and not stopped(stop):
        for v in range(len(excess)):
            excess[v] = new_excess[v]
        for slot in range(len(share)):
            share[slot] = new_share[slot]


@inner
def swept(
    graph: Graph, at: Incidence, weight: int, cost: int, stop: hd.Ints
) -> tuple[Amounts, Amounts]:
    """Shares by slot and excesses by vertex, meaningless if stopped. This reorders `at`'s rows."""
    n, m = len(graph.own), len(graph.weights)
    rows, edge_rows = np.empty((2, n), np.uint32), np.empty((2, m), np.uint32)
    met, edge_met = np.zeros(n, np.int8), np.zeros(m, np.int8)
    route = Route(rows[0], edge_rows[0], edge_rows[1], met, edge_met)
    share, excess = np.empty(len(graph.members), np.int64), np.empty(n, np.int64)
    # A plain constant would make numba compile `_search` again, for that one value.
    placed: Any = np.int64(0)
    listed = placed
    for v in range(n):
        excess[v] = graph.own[v] * cost - graph.costs[v] * weight
        if not met[v] and not stopped(stop):
            # A first search ends at one end of the component.
            end = _search(graph, at, route, v, placed, listed)[0]
            far: Any = np.int64(route.vertices[end - 1])
            placed, listed = _search(graph, at, route, far, placed, listed)
    if not stopped(stop):
        _hold(graph, at, route, cost, share, excess, rows[1])
        _fill(graph, at, route, share, excess)
    return share, excess


@leaf
def _search(
    graph: Graph, at: Incidence, route: Route, root: int, placed: int, listed: int
) -> tuple[int, int]:
    """Put the root's component after so many vertices and hyperedges. Returns the new counts."""
    visit = route.met[root] + 1
    route.vertices[placed], route.met[root] = root, visit
    done, placed = placed, placed + 1
    while done < placed:
        for arc in row(at.ptr, route.vertices[done]):
            e = at.edges[arc]
            if route.edge_met[e] == visit:
                continue
            route.edges[listed], route.edge_met[e], route.holder[e] = e, visit, at.slots[arc]
            listed += 1
            for slot in row(graph.edge_ptr, e):
                u = graph.members[slot]
                if route.met[u] != visit:
                    route.vertices[placed], route.met[u] = u, visit
                    placed += 1
        done += 1
    return placed, listed


@leaf
def _hold(
    graph: Graph,
    at: Incidence,
    route: Route,
    cost: int,
    share: Amounts,
    excess: Amounts,
    arcs: Index,
) -> None:
    """Put each hyperedge on its holder, and list those of a vertex from the last that was met."""
    for v in range(len(graph.own)):
        arcs[v] = at.ptr[v]
    for place in range(len(graph.weights) - 1, -1, -1):
        e = route.edges[place]
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            at.edges[arcs[v]], at.slots[arcs[v]], share[slot] = e, slot, 0
            arcs[v] += 1
        share[route.holder[e]] = graph.weights[e] * cost
        excess[graph.members[route.holder[e]]] += graph.weights[e] * cost


@leaf
def _fill(graph: Graph, at: Incidence, route: Route, share: Amounts, excess: Amounts) -> None:
    """Go backwards, so a hyperedge's holder comes after its other vertices.

    A vertex with room takes first from the holders that come soonest, as no one else can.
    """
    for place in range(len(graph.own) - 1, -1, -1):
        v = route.vertices[place]
        for arc in row(at.ptr, v):
            held = route.holder[at.edges[arc]]
            if excess[v] < 0 and held != at.slots[arc]:
                moved = min(-excess[v], share[held])
                share[held] -= moved
                share[at.slots[arc]] += moved
                excess[graph.members[held]] -= moved
                excess[v] += moved

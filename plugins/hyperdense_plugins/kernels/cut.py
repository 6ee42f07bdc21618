"""The minimum cut that finds the largest set S maximising w(S) - density * c(S).

Each hyperedge shares its weight among its vertices, and a vertex has room for density * cost.
Push-relabel moves load from overfull vertices to those with room; S is what can reach no room.
Everything is multiplied by the density's denominator, so it is exact. Hyperedges hold no excess
and are not queued: load passes through one in a single push.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import (
    FREE,
    OUT,
    Amounts,
    Graph,
    Incidence,
    Index,
    States,
    incidence,
    row,
)
from hyperdense_plugins.kernels.jit import inner, leaf, stopped
from hyperdense_plugins.kernels.sweep import long_haul, sweep_if_better


class Preflow(NamedTuple):
    """Invariant: if v holds load of e, then label[v] <= 1 + the least label in e.

    So a label never overstates the distance to room. Label n means that there is no way to any.
    """

    share: Amounts
    """By slot: how much of the hyperedge that vertex holds."""
    excess: Amounts
    """By vertex: load less room."""
    label: Index
    vertex_arc: Index
    edge_label: Index
    """At most the least label in the hyperedge."""
    edge_arc: Index
    """The slots before this one have labels above `edge_label`."""


class Buckets(NamedTuple):
    """By label, a stack of the overfull vertices and a doubly linked list of all. n ends a list."""

    first_active: Index
    next_active: Index
    first: Index
    next: Index
    previous: Index


@inner
def densest_side(graph: Graph, weight: int, cost: int, stop: hd.Ints) -> States:
    """FREE for the vertices of S at density `weight / cost`, else OUT. Meaningless if stopped."""
    return side_and_shares(graph, weight, cost, stop)[0]


@inner
def side_and_shares(graph: Graph, weight: int, cost: int, stop: hd.Ints) -> tuple[States, Amounts]:
    """Also, by slot, how much of each hyperedge a vertex holds in the end."""
    n, m = len(graph.own), len(graph.weights)
    at = incidence(graph)
    rows, edge_rows = np.empty((8, n + 1), np.uint32), np.empty((2, m), np.uint32)
    share, excess = np.empty(len(graph.members), np.int64), np.empty(n, np.int64)
    flow = Preflow(share, excess, rows[0], rows[1], edge_rows[0], edge_rows[1])
    buckets = Buckets(rows[2], rows[3], rows[4], rows[5], rows[6])
    _share_out(graph, flow, weight, cost, np.empty(n, np.int64))
    is_swept = False
    while not stopped(stop):
        reached = rows[7][: _relabel_all(graph, at, flow, rows[7])]
        left = 0 if is_swept else long_haul(flow.label, excess, reached)
        if left:
            is_swept = True
            sweep_if_better(graph, at, weight, cost, share, excess, left, stop)
        elif not _push_until_stale(graph, at, flow, buckets, reached, stop):
            break
    side = np.empty(n, np.int8)
    for v in range(n):
        side[v] = FREE if flow.label[v] == n else OUT
    return side, share


@leaf
def _share_out(graph: Graph, flow: Preflow, weight: int, cost: int, expected: Amounts) -> None:
    """Start with each hyperedge on the vertex that looks like having most room in the end."""
    for v in range(len(graph.own)):
        flow.excess[v] = expected[v] = graph.own[v] * cost - graph.costs[v] * weight
    for e in range(len(graph.weights)):
        slots = row(graph.edge_ptr, e)
        even = int(graph.weights[e] * cost / (slots.stop - slots.start))
        for slot in slots:
            expected[graph.members[slot]] += even
    for e in range(len(graph.weights)):
        slots = row(graph.edge_ptr, e)
        load = graph.weights[e] * cost
        even = int(load / (slots.stop - slots.start))
        best, least = slots.start, expected[graph.members[slots.start]]
        for slot in slots:
            v = graph.members[slot]
            best = slot if expected[v] < least else best
            least = min(least, expected[v])
            expected[v] -= even
            flow.share[slot] = 0
        flow.share[best] = load
        flow.excess[graph.members[best]] += load
        expected[graph.members[best]] += load


@leaf
def _relabel_all(graph: Graph, at: Incidence, flow: Preflow, queue: Index) -> int:
    """Exact labels, by a search backwards from the vertices with room. Returns how many it met."""
    n, reached = len(graph.own), 0
    for v in range(n):
        flow.vertex_arc[v] = at.ptr[v]
        flow.label[v] = 0 if flow.excess[v] < 0 else n
        queue[reached] = v
        reached += flow.excess[v] < 0
    for e in range(len(graph.weights)):
        flow.edge_label[e], flow.edge_arc[e] = n, graph.edge_ptr[e]
    done = 0
    while done < reached < n:
        u = queue[done]
        done += 1
        for arc in row(at.ptr, u):
            e = at.edges[arc]
            if flow.edge_label[e] == n:
                flow.edge_label[e] = flow.label[u]
                for slot in row(graph.edge_ptr, e):
                    v = graph.members[slot]
                    if (flow.share[slot] > 0) & (flow.label[v] == n):
                        flow.label[v] = flow.label[u] + 1
                        queue[reached] = v
                        reached += 1
    if done < reached:
        # Every vertex was met early. The hyperedges not yet seen are at least this far away.
        for e in range(len(graph.weights)):
            flow.edge_label[e] = min(flow.edge_label[e], flow.label[queue[done]])
    return reached


@leaf
def _push_until_stale(
    graph: Graph, at: Incidence, flow: Preflow, buckets: Buckets, reached: Index, stop: hd.Ints
) -> bool:
    """Discharge, highest label first, until a new search would pay. False if nothing could move.

    Taking the highest first gathers excess as it goes, which keeps a long chain linear.
    """
    n, top, highest = len(graph.own), -1, len(reached)
    for label in range(n + 1):
        buckets.first[label] = buckets.first_active[label] = n
    for v in reached:
        highest = flow.label[v]
        _link(buckets, v, highest)
        if flow.excess[v] > 0:
            top = highest
            _activate(buckets, v, top)
    if top < 0:
        return False
    work = len(graph.members) // 2 + 8 * n
    while top >= 0 and work > 0 and not stopped(stop):
        v = buckets.first_active[top]
        if v == n:
            top -= 1
            continue
        buckets.first_active[top] = buckets.next_active[v]
        _discharge(graph, at, flow, buckets, v)
        if flow.excess[v] > 0:
            work -= 8 + at.ptr[v + 1] - at.ptr[v]
            _unlink(buckets, v, flow.label[v])
            if buckets.first[top] == n:
                _abandon(flow, buckets, v, highest)
                highest = top - 1
            elif _relabel(at, flow, v) < n:
                top = flow.label[v]
                highest = max(highest, top)
                _link(buckets, v, top)
                _activate(buckets, v, top)
    return True


@leaf
def _discharge(graph: Graph, at: Incidence, flow: Preflow, buckets: Buckets, v: int) -> None:
    """Push to vertices one label lower, until v is not overfull or has no such neighbour."""
    label, excess = flow.label[v], flow.excess[v]
    for arc in range(np.int64(flow.vertex_arc[v]), np.int64(at.ptr[v + 1])):
        mine = at.slots[arc]
        if flow.share[mine] == 0 or flow.edge_label[at.edges[arc]] >= label:
            continue
        e = at.edges[arc]
        slot = _lowest_slot(graph, flow, e)
        if flow.edge_label[e] >= label:
            continue
        u, moved = graph.members[slot], min(excess, flow.share[mine])
        flow.share[mine] -= moved
        flow.share[slot] += moved
        if flow.excess[u] <= 0 < flow.excess[u] + moved:
            _activate(buckets, u, flow.label[u])
        flow.excess[u] += moved
        excess -= moved
        if excess == 0:
            flow.vertex_arc[v] = arc
            break
    flow.excess[v] = excess


@leaf
def _lowest_slot(graph: Graph, flow: Preflow, e: int) -> int:
    """The slot of a vertex of least label in e. Resuming the scan keeps a giant hyperedge cheap."""
    best = np.int64(flow.edge_arc[e])
    while best < graph.edge_ptr[e + 1] and flow.label[graph.members[best]] > flow.edge_label[e]:
        best += 1
    if best == graph.edge_ptr[e + 1]:
        best = np.int64(graph.edge_ptr[e])
        for slot in row(graph.edge_ptr, e):
            if flow.label[graph.members[slot]] < flow.label[graph.members[best]]:
                best = np.int64(slot)
        flow.edge_label[e] = flow.label[graph.members[best]]
    flow.edge_arc[e] = best
    return int(best)


@leaf
def _relabel(at: Incidence, flow: Preflow, v: int) -> int:
    label = len(flow.excess)
    for arc in row(at.ptr, v):
        if flow.share[at.slots[arc]] > 0:
            label = min(label, flow.edge_label[at.edges[arc]] + 1)
    flow.label[v], flow.vertex_arc[v] = label, at.ptr[v]
    return label


@leaf
def _abandon(flow: Preflow, buckets: Buckets, v: int, highest: int) -> None:
    """v was the last of its label, so neither it nor anything above can reach room."""
    n = len(flow.excess)
    for label in range(flow.label[v] + 1, highest + 1):
        u = buckets.first[label]
        while u != n:
            flow.label[u] = n
            u = buckets.next[u]
        buckets.first[label] = n
    flow.label[v] = n


@leaf
def _activate(buckets: Buckets, v: int, label: int) -> None:
    buckets.next_active[v] = buckets.first_active[label]
    buckets.first_active[label] = v


@leaf
def _link(buckets: Buckets, v: int, label: int) -> None:
    buckets.next[v] = buckets.first[label]
    buckets.previous[buckets.first[label]] = v
    buckets.first[label] = v


@leaf
def _unlink(buckets: Buckets, v: int, label: int) -> None:
    if buckets.first[label] == v:
        buckets.first[label] = buckets.next[v]
    else:
        buckets.next[buckets.previous[v]] = buckets.next[v]
        buckets.previous[buckets.next[v]] = buckets.previous[v]

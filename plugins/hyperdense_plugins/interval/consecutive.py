"""The consecutive-ones test, by partition refinement in O(incidences × log vertices).

Vertices that no placed hyperedge tells apart form a class, and the classes form a list. The largest
unplaced hyperedge lies within one class, the pool, and starts a chain of classes there. Any
hyperedge that then spans two classes overlaps a placed one, since it is too small to hold them
all, so its place is forced. When none is left, the rest lie within single classes, and it repeats.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.jit import kernel, leaf

_LEFT, _RIGHT = 0, 1
_CLASSES, _QUEUED = 0, 1


class _State(NamedTuple):
    edge_ptr: hd.Ints
    edge_vertices: hd.Ints
    vertex_ptr: hd.Ints
    vertex_edges: hd.Ints
    members: hd.Ints
    """Class c is `members[begin[c]:end[c]]`; the first `hits[c]` are in the present hyperedge."""
    slot: hd.Ints
    class_of: hd.Ints
    begin: hd.Ints
    end: hd.Ints
    hits: hd.Ints
    beside: hd.Ints
    """`beside[side, c]` is the next class on that side, in a ring through the empty class 0."""
    chain_end: hd.Ints
    queue: hd.Ints
    seen: hd.Ints
    """By hyperedge: -1 once it is queued, and otherwise 0 outside `_queue_split_edges`."""
    counts: hd.Ints


def consecutive_order(h: hd.Hypergraph) -> hd.Ints | None:
    n, m, classes = h.n_vertices, h.n_edges, 2 * h.n_vertices + 2
    begin, end, hits = np.zeros((3, classes), np.int64)
    beside = np.zeros((2, classes), np.int64)
    end[1], beside[:, 0] = n, 1
    state = _State(
        *(h.edge_ptr, h.edge_vertices, h.vertex_ptr, h.vertex_edges),
        *(np.arange(n), np.arange(n), np.ones(n, np.int64), begin, end, hits, beside),
        *(np.zeros(2, np.int64), np.empty(m, np.int64), np.zeros(m, np.int64), np.array([2, 0])),
    )
    order = np.empty(n, np.int64)
    return order if _arrange(state, np.argsort(-h.edge_sizes, kind="stable"), order) else None


@kernel
def _arrange(s: _State, largest_first: hd.Ints, order: hd.Ints) -> bool:
    placed = 0
    for seed in largest_first:
        if s.seen[seed] < 0:
            continue
        s.seen[seed] = -1
        pool = s.class_of[s.edge_vertices[s.edge_ptr[seed]]]
        if s.edge_ptr[seed + 1] - s.edge_ptr[seed] == s.end[pool] - s.begin[pool]:
            continue
        _mark(s, seed, pool)
        _split(s, pool, pool, np.int64(_RIGHT))
        s.chain_end[_LEFT] = s.chain_end[_RIGHT] = s.beside[_RIGHT, pool]
        while placed < s.counts[_QUEUED]:
            if not _place(s, s.queue[placed], pool):
                return False
            placed += 1
    filled, group = 0, s.beside[_RIGHT, 0]
    while group:
        for at in range(s.begin[group], s.end[group]):
            order[filled] = s.members[at]
            filled += 1
        group = s.beside[_RIGHT, group]
    return True


@leaf
def _mark(s: _State, edge: int, pool: int) -> int:
    """Move the hyperedge's vertices to the front of their classes. Returns one besides the pool."""
    touched = pool
    for i in range(s.edge_ptr[edge], s.edge_ptr[edge + 1]):
        vertex = s.edge_vertices[i]
        group = s.class_of[vertex]
        front = s.begin[group] + s.hits[group]
        other = s.members[front]
        s.members[s.slot[vertex]], s.slot[other] = other, s.slot[vertex]
        s.members[front], s.slot[vertex] = vertex, front
        s.hits[group] += 1
        if group != pool:
            touched = group
    return touched


@leaf
def _place(s: _State, edge: int, pool: int) -> bool:
    """Make the hyperedge a run of whole classes, or return False if it cannot be one."""
    left = right = _mark(s, edge, pool)
    while left != s.chain_end[_LEFT] and s.hits[s.beside[_LEFT, left]]:
        left = s.beside[_LEFT, left]
    found, right = s.hits[pool] + s.hits[left], left
    while right != s.chain_end[_RIGHT] and s.hits[s.beside[_RIGHT, right]]:
        if right != left:
            if not _is_full(s, right):
                return False
            s.hits[right] = 0
        right = s.beside[_RIGHT, right]
        found += s.hits[right]
    if found != s.edge_ptr[edge + 1] - s.edge_ptr[edge]:
        return False
    outwards = np.int64(_RIGHT)
    if s.hits[pool] and not (
        right == s.chain_end[_RIGHT] and (left == right or _is_full(s, right))
    ):
        if not (left == s.chain_end[_LEFT] and (left == right or _is_full(s, left))):
            return False
        outwards, left, right = np.int64(_LEFT), right, left
    for group, side in ((left, outwards), (right, 1 - outwards)):
        if s.hits[group] and not _is_full(s, group):
            _split(s, group, group, side)
        s.hits[group] = 0
    if s.hits[pool]:
        _split(s, pool, s.chain_end[outwards], outwards)
    return True


@leaf
def _is_full(s: _State, group: int) -> bool:
    return bool(s.hits[group] == s.end[group] - s.begin[group])


@leaf
def _split(s: _State, group: int, anchor: int, side: np.int64) -> None:
    """The marked vertices of `group` become a class on that side of `anchor`."""
    new = s.counts[_CLASSES]
    s.counts[_CLASSES] += 1
    s.begin[new], s.end[new] = s.begin[group], s.begin[group] + s.hits[group]
    s.begin[group], s.hits[group] = s.end[new], 0
    for at in range(s.begin[new], s.end[new]):
        s.class_of[s.members[at]] = new
    beyond = s.beside[side, anchor]
    s.beside[side, anchor], s.beside[side, new] = new, beyond
    s.beside[1 - side, beyond], s.beside[1 - side, new] = new, anchor
    if s.chain_end[side] == anchor:
        s.chain_end[side] = new
    smaller = new if s.end[new] - s.begin[new] < s.end[group] - s.begin[group] else group
    _queue_split_edges(s, smaller)


@leaf
def _queue_split_edges(s: _State, group: int) -> None:
    """Queue the hyperedges that lie partly in `group`: count their vertices there, then look."""
    for looking in range(2):
        for at in range(s.begin[group], s.end[group]):
            vertex = s.members[at]
            for i in range(s.vertex_ptr[vertex], s.vertex_ptr[vertex + 1]):
                edge = s.vertex_edges[i]
                if s.seen[edge] < looking:
                    continue
                if not looking:
                    s.seen[edge] += 1
                elif s.seen[edge] == s.edge_ptr[edge + 1] - s.edge_ptr[edge]:
                    s.seen[edge] = 0
                else:
                    s.seen[edge] = -1
                    s.queue[s.counts[_QUEUED]] = edge
                    s.counts[_QUEUED] += 1

"""Greedy peeling: drop the vertex of least degree per cost, again and again."""

from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Amounts, Graph, Incidence, Reals, row
from hyperdense_plugins.kernels.jit import kernel, leaf, stopped


class Heap(NamedTuple):
    """A binary heap of vertices, least key first, that knows where each vertex is."""

    vertices: Amounts
    keys: Reals
    place: Amounts


@kernel
def peeling_order(graph: Graph, at: Incidence, degree: Amounts, stop: hd.Ints) -> Amounts:
    """The vertices, the last to be dropped first. `degree` is used up.

    As in heapsort, a dropped vertex goes just behind the heap, so even a stopped run leaves a
    permutation.
    """
    n = len(degree)
    heap = Heap(np.empty(n, np.int64), np.empty(n, np.float64), np.empty(n, np.int64))
    alive = np.empty(len(graph.weights), np.int8)
    for e in range(len(alive)):
        alive[e] = 1
    for v in range(n):
        _sift_up(heap, v, v, degree[v] / graph.costs[v])
    for size in range(n - 1, 0, -1):
        if stopped(stop):
            break
        v = heap.vertices[0]
        _sift_down(heap, size)
        heap.vertices[size] = v
        for arc in row(at.ptr, v):
            e = at.edges[arc]
            if alive[e]:
                alive[e] = 0
                for slot in row(graph.edge_ptr, e):
                    u: Any = np.int64(graph.members[slot])
                    if u != v:
                        degree[u] -= graph.weights[e]
                        _sift_up(heap, heap.place[u], u, degree[u] / graph.costs[u])
    return heap.vertices


@leaf
def _sift_up(heap: Heap, hole: int, v: int, key: float) -> None:
    while hole > 0 and heap.keys[(hole - 1) >> 1] > key:
        parent = (hole - 1) >> 1
        heap.vertices[hole], heap.keys[hole] = heap.vertices[parent], heap.keys[parent]
        heap.place[heap.vertices[hole]] = hole
        hole = parent
    heap.vertices[hole], heap.keys[hole], heap.place[v] = v, key, hole


@leaf
def _sift_down(heap: Heap, size: int) -> None:
    """Replace the root by the entry at `size`: run the hole to the bottom, then sift that up."""
    hole, child = 0, 1
    while child < size:
        child += child + 1 < size and heap.keys[child + 1] < heap.keys[child]
        heap.vertices[hole], heap.keys[hole] = heap.vertices[child], heap.keys[child]
        heap.place[heap.vertices[hole]] = hole
        hole, child = child, 2 * child + 1
    _sift_up(heap, hole, heap.vertices[size], heap.keys[size])

"""The inner loops of Algorithm 3, over a batch of link graphs."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.jit import kernel, leaf, stopped
from hyperdense_plugins.paper.graph import ArcGraph
from hyperdense_plugins.paper.kernels.selection import move_best_first
from hyperdense_plugins.paper.triples import Filed


@kernel
def core_depths(graph: ArcGraph, starts: hd.Ints, stop_flag: hd.Ints) -> hd.Ints:
    """For each node, how many times its link graph can be pruned further with the node left in.

    One pruning raises d̂ just above the least degree, so every distinct result is met once.
    """
    nodes = len(graph.ptr) - 1
    depths, degrees = np.empty(nodes, np.int64), np.empty(nodes, np.int64)
    doomed = np.empty(nodes, np.int64)
    for node in range(nodes):
        depths[node], degrees[node] = -1, 0
        for arc in range(graph.ptr[node], graph.ptr[node + 1]):
            degrees[node] += graph.weights[arc]
    for link in range(len(starts) - 1):
        left, depth = starts[link + 1] - starts[link], 0
        while left and not stopped(stop_flag):
            least, count = 1 << 62, 0
            for node in range(starts[link], starts[link + 1]):
                if depths[node] < 0:
                    least = min(least, degrees[node])
            for node in range(starts[link], starts[link + 1]):
                if depths[node] < 0 and degrees[node] == least:
                    depths[node], doomed[count] = depth, node
                    count += 1
            while count:
                count -= 1
                left -= 1
                node = doomed[count]
                for arc in range(graph.ptr[node], graph.ptr[node + 1]):
                    other = graph.heads[arc]
                    degrees[other] -= graph.weights[arc]
                    if depths[other] < 0 and degrees[other] <= least:
                        depths[other], doomed[count] = depth, other
                        count += 1
            depth += 1
    return depths


@kernel
def weight_within(filed: Filed, vertices: hd.Ints, count: int) -> int:
    """The weight that `vertices[:count]` cover."""
    inside, weight = filed.inside, 0
    for i in range(count):
        inside[vertices[i]] = True
    for i in range(count):
        for edge in range(filed.ptr[vertices[i]], filed.ptr[vertices[i] + 1]):
            a, b, c = filed.triples[edge, 0], filed.triples[edge, 1], filed.triples[edge, 2]
            if inside[a] and inside[b] and inside[c]:
                weight += filed.weights[edge]
    for i in range(count):
        inside[vertices[i]] = False
    return weight


@leaf
def _choose_s_and_t(
    graph: ArcGraph,
    depths: hd.Ints,
    depth: int,
    core: hd.Ints,
    size: int,
    room: int,
    scores: hd.Ints,
) -> None:
    """Move S and then T, `room` nodes in all, to the front of `core[:size]`."""
    half = (room + 1) // 2
    for i in range(size):
        scores[core[i]] = 0
        for arc in range(graph.ptr[core[i]], graph.ptr[core[i] + 1]):
            if depths[graph.heads[arc]] >= depth:
                scores[core[i]] += graph.weights[arc]
    move_best_first(core, scores, 0, half, size)
    for i in range(size):
        scores[core[i]] = 0
    for i in range(half):
        for arc in range(graph.ptr[core[i]], graph.ptr[core[i] + 1]):
            scores[graph.heads[arc]] += graph.weights[arc]
    move_best_first(core, scores, half, room, size)


@kernel
def best_neighborhood(
    graph: ArcGraph,
    starts: hd.Ints,
    centres: hd.Ints,
    vertex_of: hd.Ints,
    depths: hd.Ints,
    filed: Filed,
    k: int,
    need: int,
    stop_flag: hd.Ints,
) -> hd.Ints:
    """The best {v} ∪ S ∪ T over every centre v and pruning of its link, down to the empty one.

    Best is heaviest; or, if `need` is positive, of most weight up to `need` per vertex.
    """
    core, scores = np.empty(len(depths), np.int64), np.empty(len(depths), np.int64)
    chosen, best = np.empty(k, np.int64), np.empty(k, np.int64)
    best_weight, best_count = -1, 0
    for link in range(len(centres)):
        depth, size = 0, 1
        while size and not stopped(stop_flag):
            size = 0
            for node in range(starts[link], starts[link + 1]):
                if depths[node] >= depth:
                    core[size] = node
                    size += 1
            if size >= k:
                _choose_s_and_t(graph, depths, depth, core, size, k - 1, scores)
            count = min(size + 1, k)
            chosen[0] = centres[link]
            for i in range(1, count):
                chosen[i] = vertex_of[core[i - 1]]
            weight = weight_within(filed, chosen, count)
            better = weight > best_weight
            if need:
                weight = min(weight, need)
                better = weight * best_count > best_weight * count
            if better:
                best_weight, best_count = weight, count
                chosen, best = best, chosen
            if size < k and not need:
                break
            depth += 1
    return best[:best_count]

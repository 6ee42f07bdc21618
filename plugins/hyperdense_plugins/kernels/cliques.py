"""Lists a graph's cliques of one size, by a search that only ever steps to a later vertex."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Amounts, Index, row
from hyperdense_plugins.kernels.jit import kernel, stopped


@kernel
def list_cliques(ptr: Index, later: Index, size: int, most: int, out: Index, stop: hd.Ints) -> int:
    """The number of cliques, or some number above `most`. Unless `out` is empty, it gets them.

    Vertex v's later neighbours are `later[ptr[v]:ptr[v + 1]]`. With `depth` vertices chosen, the
    candidates are their common later neighbours: `stack[starts[depth]:starts[depth + 1]]`, which
    are just the vertices whose `common` is `depth`.
    """
    n, widest = len(ptr) - 1, 0
    for v in range(n):
        widest = max(widest, len(row(ptr, v)))
    if size > widest + 1:
        return 0
    stack: Amounts = np.empty(n + size * widest, np.int64)
    common = np.zeros(n, np.int32)
    starts, cursor = np.zeros(size + 1, np.int64), np.zeros(size, np.int64)
    for v in range(n):
        stack[v] = v
    starts[1] = n
    depth = count = 0
    while depth >= 0 and count <= most and not stopped(stop):
        if cursor[depth] == starts[depth + 1]:
            for at in range(starts[depth], starts[depth + 1]):
                common[stack[at]] = depth - 1
            depth -= 1
            continue
        v, first = stack[cursor[depth]], starts[depth + 1]
        cursor[depth] += 1
        end = first
        for arc in row(ptr, v):
            stack[end] = later[arc]
            end += common[later[arc]] == depth
        if depth + 2 == size:
            for at in range(first, end if len(out) else first):
                place = (count + at - first) * size
                for d in range(depth + 1):
                    out[place + d] = stack[cursor[d] - 1]
                out[place + size - 1] = stack[at]
            count += end - first
        elif depth + 1 + end - first >= size:
            depth += 1
            cursor[depth], starts[depth + 1] = first, end
            for at in range(first, end):
                common[stack[at]] = depth
    return count


@kernel
def colours(ptr: Index, later: Index) -> int:
    """How many a greedy colouring takes, from the last vertex down. No clique is larger."""
    n, most = len(ptr) - 1, 0
    colour, barred_for = np.zeros(n, np.int64), np.full(n + 1, -1, np.int64)
    for v in range(n - 1, -1, -1):
        for arc in row(ptr, v):
            barred_for[colour[later[arc]]] = v
        while barred_for[colour[v]] == v:
            colour[v] += 1
        most = max(most, colour[v] + 1)
    return most

"""Each hyperedge's weight, shared among the pairs of its vertices.

A set that covers a hyperedge holds all of its pairs, so any sharing turns the hypergraph into a
graph in which no set weighs less. The bound is lowest if the weight is on the pairs that the
relaxation chooses least, so a hyperedge keeps a short list of those and gives the others nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperdense_plugins.kernels.graph import Amounts, Graph, Incidence, Index, Reals, Singles, row
from hyperdense_plugins.kernels.jit import kernel, leaf, vectorised

_HIGH = np.float32(1e38)
HELD = 12
"""A hyperedge shares its weight among at most this many pairs at a time."""
LEVEL, FIRMNESS, SHARES = 0, 1, 2
"""The columns of a table of pairs. LEVEL is how far a pair is chosen, and it takes the weight
FIRMNESS to raise that by 1. The two columns from SHARES are what its vertices carry of it."""


class Sharing(NamedTuple):
    """Of the hyperedges with three or more vertices. One may use its `row(ptr, e)` of `pairs`."""

    ptr: Index
    pairs: Index
    weights: Reals
    sizes: NDArray[np.uint8]
    held: Index
    amounts: Singles
    """Hyperedge e puts `amounts[e, i]`, which is positive, on `held[e, i]`, for i < `sizes[e]`."""


@kernel
def rarest_members(graph: Graph, degree: Amounts, kept_ptr: Index) -> Index:
    """Of each hyperedge, as many vertices of least degree as `kept_ptr` has room for."""
    kept = np.empty(kept_ptr[-1], np.uint32)
    for e in range(len(graph.weights)):
        room = row(kept_ptr, e)
        end = room.start
        for slot in row(graph.edge_ptr, e):
            v, hole = graph.members[slot], end
            end = min(end + 1, room.stop)
            while hole > room.start and degree[kept[hole - 1]] > degree[v]:
                if hole < room.stop:
                    kept[hole] = kept[hole - 1]
                hole -= 1
            if hole < room.stop:
                kept[hole] = v
    return kept


@kernel
def number_pairs(
    graph: Graph, at: Incidence, cursor: Index, entries: Index, ends: Index, pair_with: Amounts
) -> int:
    """Write each hyperedge's pairs to `entries` from its `cursor` on. Returns how many differ.

    Pair p is the vertices `ends[2 * p] < ends[2 * p + 1]`. `pair_with` starts at -1.
    """
    count = 0
    for v in range(len(graph.own)):
        first = count
        for arc in row(at.ptr, v):
            e = at.edges[arc]
            for slot in row(graph.edge_ptr, e):
                u = graph.members[slot]
                if u > v:
                    if pair_with[u] < first:
                        pair_with[u] = count
                        ends[2 * count], ends[2 * count + 1] = v, u
                        count += 1
                    entries[cursor[e]] = pair_with[u]
                    cursor[e] += 1
    return count


@kernel
def match_pairs(ends: Index, old_ends: Index, place: Amounts, seen: Amounts) -> Amounts:
    """Each pair's number among the old ones, or -1. `place` holds each vertex's old number."""
    matches, old = np.empty(len(ends) // 2, np.int64), 0
    for p in range(len(matches)):
        v = place[ends[2 * p]]
        while 2 * old < len(old_ends) and old_ends[2 * old] <= v:
            seen[old_ends[2 * old + 1]] = old
            old += 1
        match = seen[place[ends[2 * p + 1]]]
        matches[p] = match if match >= 0 and old_ends[2 * match] == v else -1
    return matches


@kernel
def pour(sharing: Sharing, table: Singles, turn: int) -> None:
    """Each hyperedge in turn takes its weight back, and pours it on its lowest pairs like water.

    It looks for a new pair on every other turn, and rests for longer if none of its own is chosen.
    """
    scratch = np.empty((2, HELD), np.float32)
    for e in range(len(sharing.weights)):
        count: Any = np.int64(sharing.sizes[e])
        highest = -_HIGH
        for i in range(count):
            highest = max(highest, table[sharing.held[e, i], LEVEL])
        if count == 0:
            count = _with_lowest(sharing, table, e, count, _HIGH)
        elif highest <= 0 and (e + turn) & 7:
            continue
        elif (e + turn) & 1 == 0:
            count = _with_lowest(sharing, table, e, count, highest)
        elif count == 1:
            continue
        _fill(sharing, table, e, count, scratch)


@leaf
def _with_lowest(sharing: Sharing, table: Singles, e: int, count: int, highest: np.float32) -> int:
    """Take in the lowest pair, if need be for the one with least. Returns how many are held."""
    best, least = sharing.pairs[sharing.ptr[e]], highest
    for entry in row(sharing.ptr, e):
        pair = sharing.pairs[entry]
        best = pair if table[pair, LEVEL] < least else best
        least = min(least, table[pair, LEVEL])
    smallest = 0
    for i in range(count):
        if sharing.held[e, i] == best or least == highest:
            return count
        smallest = i if sharing.amounts[e, i] < sharing.amounts[e, smallest] else smallest
    if count == HELD:
        pair, amount = sharing.held[e, smallest], sharing.amounts[e, smallest]
        floor = table[pair, LEVEL] - amount / table[pair, FIRMNESS]
        if least < floor:
            table[pair, LEVEL] = floor
            sharing.held[e, smallest], sharing.amounts[e, smallest] = best, 0
        return count
    sharing.held[e, count], sharing.amounts[e, count] = best, 0
    return count + 1


@vectorised
def _fill(sharing: Sharing, table: Singles, e: int, count: int, scratch: Singles) -> None:
    """Raise the held pairs to one level, and let go of those that lie above it."""
    weight, level, before = sharing.weights[e], 0.0, 0
    for i in range(count):
        pair = sharing.held[e, i]
        table[pair, LEVEL] -= sharing.amounts[e, i] / table[pair, FIRMNESS]
        scratch[LEVEL, i], scratch[FIRMNESS, i] = table[pair, LEVEL], table[pair, FIRMNESS]
    while count != before:
        total, firmness = weight, 0.0
        for i in range(count):
            total += np.float64(scratch[LEVEL, i]) * scratch[FIRMNESS, i]
            firmness += scratch[FIRMNESS, i]
        level, before, count = total / firmness, count, 0
        for i in range(before):
            sharing.held[e, count] = sharing.held[e, i]
            scratch[LEVEL, count], scratch[FIRMNESS, count] = (
                scratch[LEVEL, i],
                scratch[FIRMNESS, i],
            )
            count += scratch[LEVEL, count] < level
        count = max(count, 1)
    for i in range(count):
        sharing.amounts[e, i] = max(
            1e-9 * weight, (level - scratch[LEVEL, i]) * scratch[FIRMNESS, i]
        )
        table[sharing.held[e, i], LEVEL] = level
    sharing.sizes[e] = count


@kernel
def add_shares(sharing: Sharing, totals: Reals) -> None:
    """Add to each pair what it gets. Only proportions are used, so no drift can lose weight."""
    for e in range(len(sharing.weights)):
        whole = 0.0
        for i in range(sharing.sizes[e]):
            whole += sharing.amounts[e, i]
        for i in range(sharing.sizes[e]):
            totals[sharing.held[e, i]] += sharing.weights[e] * (sharing.amounts[e, i] / whole)

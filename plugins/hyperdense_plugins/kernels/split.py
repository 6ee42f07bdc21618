"""The dense decomposition, by cutting each part at its own average density."""

from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.cut import densest_side
from hyperdense_plugins.kernels.graph import FREE, IN, UNLIMITED, Amounts, Graph, Index, restrict
from hyperdense_plugins.kernels.jit import kernel, leaf, stopped


class LevelArrays(NamedTuple):
    """Level i is `order[ends[i - 1]:ends[i]]`. It adds `weights[i]` to those before for `costs[i]`.

    Densities fall strictly, and every vertex that is left out is less dense than the last level.
    """

    order: Index
    ends: Amounts
    weights: Amounts
    costs: Amounts
    work: int
    """Incidences handled: a measure of effort that is the same on every run."""


@kernel
def split(
    graph: Graph, floor_weight: int, floor_cost: int, top_only: bool, stop: hd.Ints
) -> LevelArrays:
    """The levels of density at least the floor, from the top. If stopped, those found so far."""
    n = len(graph.own)
    order, columns = np.empty(n, np.uint32), np.empty((3, n), np.int64)
    placed = count = work = 0
    # A plain constant would make numba compile `restrict` again, for that one value.
    unlimited: Any = np.int64(UNLIMITED)
    # The densest part is on top. Only the first cut is at the floor, and its low side is dropped.
    parts, at_floor, side = [graph], floor_weight > 0, np.empty(0, np.int8)
    while len(parts):
        part = parts.pop()
        weight, cost = (floor_weight, floor_cost) if at_floor else _totals(part)
        size = high = len(part.own)
        # A part that is no denser than the floor, as none of its levels is less, has only one.
        if at_floor or (size > 1 and weight * floor_cost > floor_weight * cost):
            side = densest_side(part, weight, cost, stop)
            work += len(part.members) + size + 30
            for v in range(size):
                high -= side[v] != FREE
        if stopped(stop):
            break
        if high == size and not at_floor:
            for v in range(size):
                order[placed + v] = part.ids[v]
            placed += size
            columns[0, count], columns[1, count], columns[2, count] = placed, weight, cost
            count += 1
            continue
        dense = part if high == size else restrict(part, side, unlimited)[0]
        if not (at_floor or top_only):
            for v in range(size):
                side[v] = IN if side[v] == FREE else FREE
            parts.append(restrict(part, side, unlimited)[0])
        if high:
            parts.append(dense)
        at_floor = False
    return LevelArrays(
        order[:placed], columns[0, :count], columns[1, :count], columns[2, :count], work
    )


@leaf
def _totals(graph: Graph) -> tuple[int, int]:
    weight = cost = 0
    for e in range(len(graph.weights)):
        weight += graph.weights[e]
    for v in range(len(graph.own)):
        weight += graph.own[v]
        cost += graph.costs[v]
    return weight, cost

"""The best order of a small stage, by A* over the sets of vertices that an order passes through."""

import heapq
from collections.abc import Iterator
from functools import cache

import numpy as np

from hyperdense_plugins.sequence.stages import SidneyStage, Stages

_MOST_VERTICES, _MOST_GATES, _MOST_SETS = 1000, 500, 500_000
_STEP = 60
"""The work of one step in Python."""


def proving(stages: Stages, stage: SidneyStage) -> Iterator[int]:
    """Raises the stage's floor, and ends with its best order or when it is too large to go on.

    A set is the bits of a number. Where gates are only hyperedges, a move adds a whole one, since
    some best order never begins on the next before the last is covered.
    """
    if len(vertices := stage.order.copy()) > _MOST_VERTICES:
        return
    if not (gates := _gates_above(stages, vertices.tolist())):
        return
    costs, singles = stages.costs[vertices].tolist(), [1 << at for at in range(len(vertices))]
    is_plain = all(x.bit_count() == t and not x >> len(costs) and w for _, x, t, w in gates)
    moves, cheapest = [x for _, x, *_ in gates] if is_plain else singles, min(costs)

    @cache
    def uncovered(on: int) -> int:
        left = stage.weight
        for bit, members, threshold, weight in gates:
            if (on & members).bit_count() >= threshold:
                on, left = on | bit, left - weight
        return left

    cost_of = cache(lambda some: sum(costs[at] for at in _places(some)))
    ways, heap = {0: (0, 0)}, [(0, 0, 0, 0)]
    """For each set the least waiting so far, and the set before it; and the sets to go on from."""
    while heap and heap[0][0] < stages.waiting[stage.number]:
        stages.floors[stage.number] = max(stages.floors[stage.number], heap[0][0])
        if len(ways) > _MOST_SETS:
            return
        _, waited, spent, have = heapq.heappop(heap)
        if waited > ways[have][0]:
            continue
        if not (left := uncovered(have)):
            stages.offer_for(stage, vertices[_path(ways, have, len(vertices))])
            break
        steps = {have | move: cost_of(move & ~have) for move in moves if move & ~have}
        sums, tried = spent + np.array([*steps.values()]), 0
        ahead = stages.ahead(stage.number, np.stack([sums, sums + cheapest])).tolist()
        best = int(stages.waiting[stage.number])
        for (more, cost), at_once, after_one in zip(steps.items(), *ahead, strict=True):
            so_far = waited + cost * left
            if so_far + at_once < best and so_far < ways.get(more, (best,))[0]:
                least, tried = (
                    so_far + max(at_once, uncovered(more) * cheapest + after_one),
                    tried + 1,
                )
                if least < best:
                    ways[more] = so_far, have
                    heapq.heappush(heap, (least, so_far, spent + cost, more))
        yield _STEP * (300 + 4 * len(moves) + tried * len(gates))
    stages.floors[stage.number] = stages.waiting[stage.number]


def _gates_above(stages: Stages, vertices: list[int]) -> list[tuple[int, int, int, int]] | None:
    """Each one's own bit, its members' bits, its threshold and its weight, unless they are many."""
    wires, found, waiting = stages.wires, set[int](), list(vertices)
    for node in waiting:
        above = {*wires.above[wires.up[node] : wires.up[node + 1]].tolist()} - found
        found |= above
        waiting += above
        if len(found) > _MOST_GATES:
            return None
    bits = {node: 1 << at for at, node in enumerate([*vertices, *sorted(found)])}
    return [
        (
            bits[gate],
            sum(bits[x] for x in wires.members[wires.ptr[gate] : wires.ptr[gate + 1]].tolist()),
            int(wires.thresholds[gate]),
            int(wires.weights[gate]),
        )
        for gate in sorted(found)
    ]


def _places(some: int) -> Iterator[int]:
    while some:
        yield (lowest := some & -some).bit_length() - 1
        some ^= lowest


def _path(ways: dict[int, tuple[int, int]], last: int, count: int) -> list[int]:
    places = [*_places((1 << count) - 1 & ~last)]
    while last:
        places += _places(last & ~ways[last][1])
        last = ways[last][1]
    return places[::-1]

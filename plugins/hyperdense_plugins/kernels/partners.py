"""What the budget says of pairs: a chosen vertex can afford only so many partners.

Let the two vertices of each pair carry its weight between them. A set within the budget collects
at most, for each of its vertices, the best knapsack of the shares that this vertex carries. Any
shares give a valid bound. Good ones are the dual of a linear program, in which no pair is chosen
more than its vertices, and the pairs of a vertex cost no more than the room that it leaves.
"""

from typing import NamedTuple

import numpy as np

from hyperdense_plugins.kernels.graph import Index, Reals, Singles, row
from hyperdense_plugins.kernels.jit import kernel, leaf, vectorised
from hyperdense_plugins.kernels.sharing import FIRMNESS, LEVEL, SHARES

_ONE = np.uint64(1)


class Partners(NamedTuple):
    """A side is `2 * pair`, or one more for its second vertex. Vertex v has `row(ptr, v)`."""

    ptr: Index
    sides: Index
    vertices: Index
    costs: Reals
    room: Reals
    """By vertex: the budget less its cost. As floats the two might have cancelled to nothing."""


class Carriers(NamedTuple):
    """By vertex. Invariant: each of its shares is at least `rate` times the other's cost."""

    level: Reals
    """How far it is chosen, before that is cut to lie between 0 and 1."""
    firmness: Reals
    """The load that raises its level by 1."""
    rate: Reals


@kernel
def carry(partners: Partners, carriers: Carriers, table: Singles) -> None:
    """Each vertex in turn sets its rate to fit its room, and then levels each pair with itself."""
    for v in range(len(partners.room)):
        _level_pairs(partners, carriers, table, v, _rate_change(partners, carriers, table, v))


@leaf
def _rate_change(partners: Partners, carriers: Carriers, table: Singles, v: int) -> float:
    room = partners.room[v]
    spent, curvature = 0.0, 1e-300 + room * room / carriers.firmness[v]
    for arc in range(np.uint64(partners.ptr[v]), np.uint64(partners.ptr[v + 1])):
        pair = np.uint64(partners.sides[arc]) >> _ONE
        cost = partners.costs[arc] * (table[pair, LEVEL] > 0)
        spent += cost * table[pair, LEVEL]
        curvature += cost * cost / table[pair, FIRMNESS]
    over = spent - room * min(1.0, max(0.0, carriers.level[v]))
    return float(max(-carriers.rate[v], over / curvature))


@vectorised
def _level_pairs(
    partners: Partners, carriers: Carriers, table: Singles, v: int, change: float
) -> None:
    give, rate = 1 / carriers.firmness[v], carriers.rate[v]
    level = carriers.level[v] + change * partners.room[v] * give
    for arc in range(np.uint64(partners.ptr[v]), np.uint64(partners.ptr[v + 1])):
        side, cost = np.uint64(partners.sides[arc]), partners.costs[arc]
        pair, column = side >> _ONE, np.uint64(SHARES) + (side & _ONE)
        firmness = np.float64(table[pair, FIRMNESS])
        inverse = 1 / (firmness * (1 + give * firmness))
        yielding, stride = inverse * (1 + give * firmness), inverse * firmness * firmness
        extra = table[pair, column] - rate * cost
        chosen = table[pair, LEVEL] - change * cost * yielding
        moved = max(-extra, (max(0.0, chosen) - min(1.0, max(0.0, level))) * stride)
        level += moved * give
        table[pair, LEVEL] = chosen - moved * yielding
        table[pair, column] = extra + moved + (rate + change) * cost
    carriers.level[v], carriers.rate[v] = level, rate + change


@kernel
def follow(table: Singles, centres: Singles, pace: float) -> None:
    """Move what each pair is pulled towards a part of the way to where it stands."""
    for pair in range(len(centres)):
        moved = pace * (max(0.0, table[pair, LEVEL]) - centres[pair])
        centres[pair] += moved
        table[pair, LEVEL] += moved


@kernel
def best_partners(partners: Partners, shares: Reals) -> Reals:
    """For each vertex, the most that it can collect of `shares`, which are by side."""
    loads, values = np.empty(len(partners.room)), np.empty(len(partners.room))
    for v in range(len(loads)):
        arcs = row(partners.ptr, v)
        for arc in arcs:
            values[arc - arcs.start] = shares[partners.sides[arc]]
        costs = partners.costs[arcs.start : arcs.stop]
        loads[v] = _knapsack(values[: len(costs)], costs, partners.room[v])
    return loads


@vectorised
def _knapsack(values: Reals, costs: Reals, room: float) -> float:
    """The value of the fractional knapsack, by a search for its critical rate.

    rate * room + the surplus over that rate bounds the knapsack at any rate, so stopping the
    search early or rounding in it can only weaken the bound.
    """
    # The items above a rate that is too low, and above one that is high enough.
    low_value = low_cost = high_value = high_cost = rate = surplus = 0.0
    for attempt in range(40):
        if attempt:
            rate = max(0.0, (low_value - high_value) / (low_cost - high_cost))
        value = cost = surplus = 0.0
        for i in range(len(values)):
            above = values[i] - rate * costs[i]
            value += values[i] if above > 0 else 0.0
            cost += costs[i] if above > 0 else 0.0
            surplus += max(0.0, above)
        if cost in (room, low_cost, high_cost) or (cost < room and not attempt):
            break
        if cost > room:
            low_value, low_cost = value, cost
        else:
            high_value, high_cost = value, cost
    return surplus + rate * room

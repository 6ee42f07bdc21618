"""Orders of a circuit's vertices: scoring them, building them greedily, and improving them.

An order's merit is the sum, over its vertices, of the cost times the weight that is covered before.
Merit and waiting add up to the whole cost times the whole weight.
"""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.circuits import Wires
from hyperdense_plugins.kernels.graph import Amounts, row
from hyperdense_plugins.kernels.jit import kernel, leaf, stopped
from hyperdense_plugins.kernels.moves import random_bits
from hyperdense_plugins.kernels.switching import TRIED, Switches, gain_of, switch, toggle

_WIDEST = 600


@kernel
def gains_along(wires: Wires, state: Switches, order: hd.Ints) -> Amounts:
    """What each vertex adds to those before it. All are off, before and after."""
    gains = np.empty(len(order), np.int64)
    for at in range(len(order)):
        gains[at] = toggle(wires, state, order[at])
    _toggle_all(wires, state, order)
    return gains


@leaf
def _toggle_all(wires: Wires, state: Switches, vertices: hd.Ints) -> int:
    weight = 0
    for v in vertices:
        weight += toggle(wires, state, v)
    return weight


@kernel
def linked(wires: Wires, n: int) -> hd.Ints:
    """For each vertex, the first one that gates connect it with."""
    leader = np.arange(len(wires.weights))
    for x in range(n, len(leader)):
        for slot in row(wires.ptr, x):
            a, b = _leading(leader, x), _leading(leader, leader[wires.members[slot]])
            leader[max(a, b)] = min(a, b)
    for v in range(n):
        leader[v] = leader[leader[v]]
    return leader[:n]


@leaf
def _leading(leader: hd.Ints, x: int) -> int:
    while leader[x] != x:
        leader[x] = leader[leader[x]]
        x = leader[x]
    return x


@kernel
def switch_in_turn(
    wires: Wires, state: Switches, costs: Amounts, vertices: hd.Ints, least: float
) -> hd.Ints:
    """Those that, when their turn comes, change the weight by at least so much for their cost."""
    moved, count = vertices.copy(), 0
    for v in vertices:
        if (1 - 2 * state.chosen[v]) * gain_of(wires, state, v) / costs[v] >= least:
            switch(wires, state, v)
            moved[count] = v
            count += 1
    return moved[:count]


@kernel
def rearrange(
    wires: Wires,
    state: Switches,
    costs: Amounts,
    order: hd.Ints,
    slack: int,
    work: int,
    stop: hd.Ints,
) -> None:
    """Again and again, take some vertices out of a window and put them back where they do best.

    A move may lose `slack` of the merit. The vertices before the window are on, and at the start
    and the end all are off.
    """
    n, tally, low = len(order), state.tally, 0
    room, merits = np.empty((2, _WIDEST), np.int64), np.empty(_WIDEST + 1, np.int64)
    is_moved, tally[TRIED] = np.zeros(len(state.found), np.int8), 0
    ahead = random_bits(tally) % n
    while tally[TRIED] < work and not stopped(stop):
        ahead = ahead if ahead < n - 1 else 0
        _toggle_all(wires, state, order[min(low, ahead) : max(low, ahead)])
        low, ahead = ahead, ahead + random_bits(tally) % (3 + min(n // 8, 20))
        width = int(2 * (min(n, _WIDEST) / 2) ** ((random_bits(tally) % 1024 / 1023) ** 0.5))
        window = order[low : low + width]
        size = _split(wires, state, window, is_moved, room)
        if size < len(window):
            moved, rest = room[0, :size], room[1, : len(window) - size]
            _reinsert(wires, state, costs, window, moved, rest, merits, slack)
        tally[TRIED] += 20 + 6 * len(window)
    _toggle_all(wires, state, order[:low])


@leaf
def _split(wires: Wires, state: Switches, window: hd.Ints, marks: np.ndarray, room: Amounts) -> int:
    """Into those to move, whose number is returned, and the rest: a run, or a gate's members."""
    tally, n = state.tally, len(marks)
    first = random_bits(tally) % len(window)
    arcs, last, slots = row(wires.up, window[first]), first, range(np.int64(0))
    if len(arcs) and random_bits(tally) % 2:
        slots = row(wires.ptr, wires.above[arcs.start + random_bits(tally) % len(arcs)])
    elif random_bits(tally) % 2:
        last += random_bits(tally) % (1 + len(window) // 2)
    for slot in slots:
        if wires.members[slot] < n:
            marks[wires.members[slot]] = 1
    size = 0
    for at in range(len(window)):
        if marks[window[at]] or first <= at <= last:
            room[0, size] = window[at]
            size += 1
        else:
            room[1, at - size] = window[at]
    for slot in slots:
        if wires.members[slot] < n:
            marks[wires.members[slot]] = 0
    return size


@leaf
def _reinsert(
    wires: Wires,
    state: Switches,
    costs: Amounts,
    window: hd.Ints,
    moved: hd.Ints,
    rest: hd.Ints,
    sums: Amounts,
    slack: int,
) -> None:
    """What `moved` cover before the last of them is on is not counted, so no merit is too high."""
    old, weight, price = 0, 0, 0
    for v in window:
        old += costs[v] * weight
        weight += toggle(wires, state, v)
    later, sums[len(rest)] = 0, 0
    for at in range(len(rest) - 1, -1, -1):
        weight += toggle(wires, state, rest[at])
        later += costs[rest[at]] * weight
        sums[at] = later
    for v in moved:
        price += costs[v]
        toggle(wires, state, v)
    weight, earlier, best = 0, 0, 0
    for at in range(len(rest) + 1):
        sums[at] += earlier + price * weight
        best = max(best, sums[at])
        if at < len(rest):
            earlier += costs[rest[at]] * weight
            weight += toggle(wires, state, rest[at])
    _toggle_all(wires, state, rest)
    least, place, ties = max(best, old) - random_bits(state.tally) % 1024 * (slack / 1024), -1, 0
    for at in range(len(rest) + 1):
        if sums[at] >= least:
            ties += 1
            place = at if random_bits(state.tally) * ties < 1 << 31 else place
    for at in range(len(window) if ties else 0):
        if place <= at < place + len(moved):
            window[at] = moved[at - place]
        else:
            window[at] = rest[at if at < place else at - len(moved)]

"""A set under local search in a circuit, with the worth of every move kept up to date.

A member is pivotal for a gate if the gate goes on and off with it. A node's gain is its weight plus
the gains of the gates for which it is pivotal. That is exact unless the node is tangled, as a
substitute is that stands in twice in one hyperedge. Then its gain is found by trying.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.circuits import Wires
from hyperdense_plugins.kernels.graph import Amounts, States, row
from hyperdense_plugins.kernels.jit import inlined, kernel, leaf
from hyperdense_plugins.kernels.moves import STEP, WEIGHT

TRIED = STEP + 1
"""The place in a tally of the work of `toggle`, which the next `switch` counts as its own."""


class Switches(NamedTuple):
    """By node, but for `tally` and `found`, which are as in a `Walk`."""

    chosen: States
    """Whether it is on."""
    lacks: Amounts
    """How many more members it needs, or below 0 how many it can spare."""
    gain: Amounts
    waiting: Amounts
    told: Amounts
    """Room for the nodes that are still to be switched, and for those still to learn of a gain."""
    tally: Amounts
    found: States


def all_off(wires: Wires, n: int) -> Switches:
    count = len(wires.weights)
    state = Switches(
        chosen=np.zeros(count, np.int8),
        lacks=wires.thresholds.copy(),
        gain=wires.weights.copy(),
        waiting=np.empty(count + 1, np.int64),
        told=np.empty(len(wires.members) + 1, np.int64),
        tally=np.zeros(TRIED + 1, np.int64),
        found=np.zeros(n, np.int8),
    )
    _first_gains(wires, state)
    return state


@kernel
def _first_gains(wires: Wires, state: Switches) -> None:
    for x in range(len(state.gain) - 1, -1, -1):
        if state.lacks[x] == 1 and not wires.tangled[x]:
            for slot in row(wires.ptr, x):
                state.gain[wires.members[slot]] += state.gain[x]


@leaf
def toggle(wires: Wires, state: Switches, v: int) -> int:
    """Choose or drop a vertex, and return the weight gained. The gains hold once it is undone."""
    on, lacks, waiting = state.chosen, state.lacks, state.waiting
    sign, height, weight = 1 - 2 * on[v], 1, 0
    waiting[0], turning = v, int(sign < 0)
    while height:
        height -= 1
        x = waiting[height]
        on[x] += sign
        weight += wires.weights[x]
        for arc in row(wires.up, x):
            gate = wires.above[arc]
            lacks[gate] -= sign
            waiting[height] = gate
            height += lacks[gate] == turning
        state.tally[TRIED] += 3 + np.int64(wires.up[x + 1]) - np.int64(wires.up[x])
    return int(sign * weight)


@inlined
def gain_of(wires: Wires, state: Switches, v: int) -> int:
    """The weight that choosing a vertex adds, or that dropping it loses."""
    return _tried(wires, state, v) if wires.tangled[v] else int(state.gain[v])


@leaf
def _tried(wires: Wires, state: Switches, v: int) -> int:
    toggle(wires, state, v)
    return abs(toggle(wires, state, v))


@leaf
def switch(wires: Wires, state: Switches, v: int) -> int:
    """As `toggle`, but it keeps the gains and the weight up to date. Returns the work done."""
    on, lacks, waiting = state.chosen, state.lacks, state.waiting
    sign, height, work = 1 - 2 * on[v], 1, state.tally[TRIED]
    waiting[0], turning, state.tally[TRIED] = v, int(sign < 0), 0
    while height:
        height -= 1
        x = waiting[height]
        on[x] += sign
        state.tally[WEIGHT] += sign * wires.weights[x]
        for arc in row(wires.up, x):
            gate = wires.above[arc]
            # A member that is on is pivotal if its gate lacks 0, and one that is off if it lacks 1.
            before = lacks[gate]
            after = before - sign
            lacks[gate] = after
            work += 2
            if not 0 <= max(before, after) <= 2:
                continue
            if after == turning:
                waiting[height] = gate
                height += 1
            amount = state.gain[gate]
            if amount and not wires.tangled[gate]:
                if_on = amount * (int(after == 0) - int(before == 0))
                if_off = amount * (int(after == 1) - int(before == 1))
                work += _tell(wires, state, gate, x, if_on, if_off)
    return int(work + 10)


@leaf
def _tell(wires: Wires, state: Switches, gate: int, but: int, if_on: int, if_off: int) -> int:
    """Change the gains of a gate's members, bar one, and pass that down. Returns the work done."""
    on, gain, told, n = state.chosen, state.gain, state.told, len(state.found)
    slots, kept, has_gates = row(wires.ptr, gate), gain[but], False
    for slot in slots:
        y = wires.members[slot]
        gain[y] += if_on if on[y] else if_off
        has_gates |= y >= n
    gain[but], work = kept, 4 + slots.stop - slots.start
    if not has_gates:
        return work
    for slot in slots:
        y = wires.members[slot]
        amount = if_on if on[y] else if_off
        told[0], height = y, int(y >= n and y != but and amount != 0)
        while height:
            height -= 1
            x = told[height]
            if wires.tangled[x] or not 0 <= state.lacks[x] <= 1:
                continue
            for below in row(wires.ptr, x):
                z = wires.members[below]
                if on[z] + state.lacks[x] == 1:
                    gain[z] += amount
                    told[height] = z
                    height += z >= n
                work += 2
    return work


@kernel
def switch_to(wires: Wires, state: Switches, wanted: States) -> int:
    work = len(wanted)
    for v in range(len(wanted)):
        if wanted[v] != state.chosen[v]:
            work += switch(wires, state, v)
    return work


@kernel
def gains_of(wires: Wires, state: Switches, vertices: hd.Ints) -> hd.Ints:
    gains = np.empty(len(vertices), np.int64)
    for at in range(len(gains)):
        gains[at] = gain_of(wires, state, vertices[at])
    return gains

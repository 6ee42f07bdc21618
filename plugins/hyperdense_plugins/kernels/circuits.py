"""Gates as kernels see them, and the operations that shrink them.

A hyperedge is one more gate, which needs all its members and has a weight.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, Amounts, Index, Reals, States, row
from hyperdense_plugins.kernels.jit import inner, kernel


class Circuit(NamedTuple):
    """Its nodes are the vertices, and then the gates. A gate's members come before it."""

    ptr: Index
    """By node. A vertex has no members."""
    members: Index
    thresholds: Amounts
    weights: Amounts
    """What each node adds when it is on."""
    costs: Amounts
    ids: Index
    """Each vertex's id in the problem."""


class Wires(NamedTuple):
    """A circuit with the way up: node x is a member of `above[up[x]:up[x + 1]]`, which rise."""

    ptr: Index
    members: Index
    thresholds: Amounts
    weights: Amounts
    up: Index
    above: Index
    tangled: States
    """Whether two ways up from a node meet again."""
    minimise: bool


def circuit_of(h: hd.Hypergraph, gates: hd.Gates) -> Circuit:
    n, sizes = gates.first, h.edge_sizes
    return Circuit(
        np.concatenate((np.zeros(n), gates.ptr, gates.ptr[-1] + h.edge_ptr[1:])).astype(np.uint32),
        np.append(gates.members, h.edge_vertices).astype(np.uint32),
        np.concatenate((np.ones(n), gates.thresholds, sizes)).astype(np.int64),
        np.append(np.zeros(h.n_vertices, np.int64), h.weights).astype(np.int64),
        h.costs[:n].astype(np.int64),
        np.arange(n, dtype=np.uint32),
    )


@kernel
def settle(circuit: Circuit, states: States) -> tuple[Circuit, int]:
    """The FREE vertices, given the IN ones; and the weight that the IN ones cover alone.

    A gate that is decided goes, and so does one that serves nothing. One with a single member left
    becomes that member.
    """
    count, n = len(circuit.weights), len(states)
    state, alias = np.empty(count, np.int8), np.empty(count, np.uint32)
    ptr, members = np.zeros(count + 1, np.uint32), np.empty(len(circuit.members), np.uint32)
    wanted, weights = np.ones(count, np.int64), np.zeros(count, np.int64)
    seen, taken, end = np.zeros(count, np.int64), 0, 0
    for x in range(count):
        alias[x], first = x, end
        if x < n:
            state[x] = states[x]
        else:
            need, free = circuit.thresholds[x], 0
            for slot in row(circuit.ptr, x):
                need -= state[circuit.members[slot]] == IN
                free += state[circuit.members[slot]] == FREE
            state[x] = IN if need <= 0 else OUT if need > free else FREE
            if state[x] == FREE:
                for slot in row(circuit.ptr, x):
                    y = alias[circuit.members[slot]]
                    if state[y] == FREE and not (seen[y] == x and (need == 1 or need == free)):
                        members[end], seen[y] = y, x
                        end += 1
                wanted[x] = end - first if need == free else need
                if end - first == 1:
                    alias[x], end = members[first], first
        ptr[x + 1] = end
        if state[x] == FREE:
            weights[alias[x]] += circuit.weights[x]
        taken += circuit.weights[x] * (state[x] == IN)
    return _in_use(
        Circuit(ptr, members, wanted, weights, circuit.costs, circuit.ids), states
    ), taken


@inner
def _in_use(circuit: Circuit, states: States) -> Circuit:
    """Its FREE vertices, and the gates that have a weight or serve one that has."""
    count, n, ptr, members = len(circuit.weights), len(states), circuit.ptr, circuit.members
    place = np.zeros(count, np.int64)
    for x in range(count - 1, -1, -1):
        place[x] = states[x] == FREE if x < n else place[x] or circuit.weights[x] > 0
        if place[x]:
            for slot in row(ptr, x):
                place[members[slot]] = 1
    costs, ids = np.empty(n, np.int64), np.empty(n, np.uint32)
    starts, kept, free, end = np.zeros(count + 1, np.uint32), 0, 0, 0
    for x in range(count):
        if place[x]:
            for slot in row(ptr, x):
                members[end] = place[members[slot]]
                end += 1
            if x < n:
                costs[kept], ids[kept] = circuit.costs[x], circuit.ids[x]
                free += 1
            circuit.thresholds[kept], circuit.weights[kept] = (
                circuit.thresholds[x],
                circuit.weights[x],
            )
            place[x], starts[kept + 1] = kept, end
            kept += 1
    wanted, weights = circuit.thresholds[:kept], circuit.weights[:kept]
    return Circuit(starts[: kept + 1], members[:end], wanted, weights, costs[:free], ids[:free])


@kernel
def wired(circuit: Circuit, minimise: bool) -> Wires:
    count, ptr, members = len(circuit.weights), circuit.ptr, circuit.members
    up, above = np.zeros(count + 2, np.uint32), np.empty(len(members), np.uint32)
    for slot in range(len(members)):
        up[members[slot] + 2] += 1
    for x in range(count):
        up[x + 2] += up[x + 1]
    for x in range(count):
        for slot in row(ptr, x):
            above[up[members[slot] + 1]] = x
            up[members[slot] + 1] += 1
    tangled, seen, stack = (
        np.zeros(count, np.int8),
        np.zeros(count, np.int64),
        np.empty(count, np.int64),
    )
    for x in range(count - 1, -1, -1):
        stack[0], height = x, 1
        while height and not tangled[x]:
            height -= 1
            for slot in row(up, stack[height]):
                y = above[slot]
                if tangled[y] or seen[y] == x + 1:
                    tangled[x] = 1
                    break
                stack[height], seen[y] = y, x + 1
                height += 1
    return Wires(
        ptr, members, circuit.thresholds, circuit.weights, up[: count + 1], above, tangled, minimise
    )


@kernel
def reach(circuit: Circuit) -> Reals:
    """For each vertex, about the weight that it can help to cover."""
    sums = np.zeros(len(circuit.weights))
    for x in range(len(sums) - 1, -1, -1):
        sums[x] = min(sums[x] + circuit.weights[x], 1e100)
        for slot in row(circuit.ptr, x):
            sums[circuit.members[slot]] += sums[x]
    return sums[: len(circuit.ids)]

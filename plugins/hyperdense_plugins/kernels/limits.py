"""Rows as kernels see them, and what follows from them exactly."""

from typing import NamedTuple

import numpy as np

from hyperdense_plugins.kernels.graph import FREE, IN, OUT, Amounts, Graph, Index, States, row
from hyperdense_plugins.kernels.jit import kernel

_PASSES = 12


class Limits(NamedTuple):
    """In row r, the `amounts` of the chosen `vertices` add up to at most `room[r]`."""

    ptr: Index
    vertices: Index
    amounts: Amounts
    room: Amounts


class Columns(NamedTuple):
    """The same amounts by vertex."""

    ptr: Index
    rows: Index
    amounts: Amounts


@kernel
def columns(limits: Limits, n: int) -> Columns:
    size = len(limits.vertices)
    ptr, rows, amounts = (
        np.zeros(n + 2, np.uint32),
        np.empty(size, np.uint32),
        np.empty(size, np.int64),
    )
    for slot in range(size):
        ptr[limits.vertices[slot] + 2] += 1
    for v in range(n):
        ptr[v + 2] += ptr[v + 1]
    for r in range(len(limits.room)):
        for slot in row(limits.ptr, r):
            v = limits.vertices[slot]
            at = ptr[v + 1]
            ptr[v + 1] = at + 1
            rows[at], amounts[at] = r, limits.amounts[slot]
    return Columns(ptr[: n + 1], rows, amounts)


@kernel
def propagate(limits: Limits, states: States) -> bool:
    """Decide the vertices that a row leaves no choice about. False if a row cannot hold."""
    count = len(limits.room)
    for turn in range(_PASSES):
        changed = False
        for i in range(count):
            r = count - 1 - i if turn & 1 else i
            spare = limits.room[r]
            for slot in row(limits.ptr, r):
                state, amount = states[limits.vertices[slot]], limits.amounts[slot]
                if state == IN or (state == FREE and amount < 0):
                    spare -= amount
            if spare < 0:
                return False
            for slot in row(limits.ptr, r):
                v, amount = limits.vertices[slot], limits.amounts[slot]
                if states[v] == FREE and abs(amount) > spare:
                    states[v], changed = IN if amount < 0 else OUT, True
        if not changed:
            break
    return True


@kernel
def narrow(limits: Limits, states: States) -> Limits:
    """On the FREE vertices, given the IN ones. A row that cannot break is emptied, bar row 0."""
    place, n = np.empty(len(states), np.uint32), 0
    for v in range(len(states)):
        place[v] = n
        n += states[v] == FREE
    ptr, room = np.zeros(len(limits.ptr), np.uint32), limits.room.copy()
    vertices, amounts, end = np.empty_like(limits.vertices), np.empty_like(limits.amounts), 0
    for r in range(len(room)):
        first, most = end, 0
        for slot in row(limits.ptr, r):
            v, amount = limits.vertices[slot], limits.amounts[slot]
            if states[v] == IN:
                room[r] -= amount
            elif states[v] == FREE and amount:
                vertices[end], amounts[end] = place[v], amount
                end += 1
                most += max(amount, 0)
        if r and most <= room[r]:
            end, room[r] = first, 0
        ptr[r + 1] = end
    return Limits(ptr, vertices[:end], amounts[:end], room)


@kernel
def fitting(graph: Graph, limits: Limits, at: Columns) -> Graph:
    """Without the hyperedges whose own vertices would break a row, whatever else is chosen."""
    spare, taken = limits.room.copy(), np.zeros(len(limits.room), np.int64)
    for r in range(len(spare)):
        for slot in row(limits.ptr, r):
            spare[r] -= min(limits.amounts[slot], 0)
    ptr, members = np.zeros(len(graph.edge_ptr), np.uint32), np.empty_like(graph.members)
    weights, m, end = np.empty_like(graph.weights), 0, 0
    for e in range(len(graph.weights)):
        fits = True
        for slot in row(graph.edge_ptr, e):
            for i in row(at.ptr, graph.members[slot]):
                taken[at.rows[i]] += max(at.amounts[i], 0)
                fits &= taken[at.rows[i]] <= spare[at.rows[i]]
        for slot in row(graph.edge_ptr, e):
            for i in row(at.ptr, graph.members[slot]):
                taken[at.rows[i]] = 0
            members[end] = graph.members[slot]
            end += fits
        weights[m] = graph.weights[e]
        m += fits
        ptr[m] = end
    return Graph(ptr[: m + 1], members[:end], weights[:m], graph.own, graph.costs, graph.ids)


@kernel
def obvious(degrees: Amounts, at: Columns) -> States:
    """IN for a vertex that no row limits, and OUT for one that neither covers nor helps a row."""
    states = np.empty(len(degrees), np.int8)
    for v in range(len(states)):
        takes, helps = False, degrees[v] > 0
        for i in row(at.ptr, v):
            takes |= at.amounts[i] > 0
            helps |= at.amounts[i] < 0
        states[v] = OUT if not helps else FREE if takes else IN
    return states

"""Gathers the hyperedges of each level into groups.

A small component is a group as it stands. Any other group starts as a connected part of a level.
Tidying that follows one rule: two hyperedges may share one vertex by chance, but two vertices tie
them. So may a single vertex, if it is all that three or more have in common.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Amounts, Graph, Incidence, row
from hyperdense_plugins.kernels.jit import inner, kernel, leaf, stopped
from hyperdense_plugins.kernels.ties import tied_pieces

UNPLACED = 1 << 62
_LONGEST_CHAIN = 200
"""A chain loses one piece at a time, which takes quadratic time."""


class GroupLedger(NamedTuple):
    """What the levels so far have settled. `graph` keeps its singletons as hyperedges."""

    graph: Graph
    at: Incidence
    copies: Amounts
    reach: Amounts
    """By vertex: the copies of all its hyperedges."""
    level: Amounts
    missing: Amounts
    """By hyperedge: how many of its vertices are in no level yet."""
    group: Amounts
    """By hyperedge: where its group starts in `gathered`, or -1."""
    gathered: Amounts
    """The hyperedges, group after group."""
    scratch: Amounts
    """Two numbers for each vertex, which are 0 between steps."""
    whole_up_to: int


class Tallies(NamedTuple):
    """Group i is `gathered[starts[i]:ends[i]]`."""

    starts: Amounts
    ends: Amounts
    weights: Amounts
    costs: Amounts
    """Of all the vertices of its hyperedges, whatever their level."""
    copies: Amounts
    alone: Amounts
    """1 if it is a whole connected part that needs no vertex of a denser level."""


@kernel
def gather(
    ledger: GroupLedger,
    vertices: hd.Ints,
    level: int,
    density: float,
    start: int,
    tidy: bool,
    stop: hd.Ints,
) -> Tallies:
    """Place the next level, and make groups of its hyperedges from `start` on."""
    completed = _place(ledger, vertices, level)
    table, count = np.empty((6, len(completed)), np.int64), 0
    for e in completed:
        # A hyperedge that tidying drops from one group starts another.
        while ledger.group[e] < 0 and not stopped(stop):
            end = _component(ledger, e, start)
            if end == start:
                end = _connect(ledger, e, level, start)
                if tidy:
                    end = _trim(ledger, start, end, stop) if end - start > 2 else end
                    end = _grow(ledger, start, end, density)
            weight, cost, copies, alone = _tally(ledger, start, end, level)
            table[0, count], table[1, count], table[2, count] = start, end, weight
            table[3, count], table[4, count], table[5, count] = cost, copies, alone
            start, count = end, count + 1
    t = table[:, :count]
    return Tallies(t[0], t[1], t[2], t[3], t[4], t[5])


@inner
def _place(ledger: GroupLedger, vertices: hd.Ints, level: int) -> Amounts:
    """Returns the hyperedges that the level completes."""
    at, most, count = ledger.at, 0, 0
    for v in vertices:
        most += len(row(at.ptr, v))
    completed = np.empty(most, np.int64)
    for v in vertices:
        ledger.level[v] = level
        for arc in row(at.ptr, v):
            e = at.edges[arc]
            ledger.missing[e] -= 1
            completed[count] = e
            count += ledger.missing[e] == 0
    return completed[:count]


@leaf
def _component(ledger: GroupLedger, seed: int, start: int) -> int:
    """Gather the connected component of `seed` if it is small, or else nothing. Returns the end."""
    graph, at, seen = ledger.graph, ledger.at, ledger.scratch[0]
    ledger.gathered[start], ledger.group[seed] = seed, start
    done, end, room = start, start + 1, ledger.whole_up_to - ledger.copies[seed]
    while done < end and room >= 0:
        for slot in row(graph.edge_ptr, ledger.gathered[done]):
            v = graph.members[slot]
            for arc in range(0) if seen[v] else row(at.ptr, v):
                e = at.edges[arc]
                if ledger.group[e] != start:
                    # Only a large component can have another group in it.
                    room = room - ledger.copies[e] if ledger.group[e] < 0 else -1
                    if room < 0:
                        break
                    ledger.gathered[end], ledger.group[e] = e, start
                    end += 1
            seen[v] = 1
        done += 1
    _clear(ledger, start, end)
    for at_place in range(start, end if room < 0 else start):
        ledger.group[ledger.gathered[at_place]] = -1
    return start if room < 0 else end


@leaf
def _connect(ledger: GroupLedger, seed: int, level: int, start: int) -> int:
    """Gather the level's ungrouped hyperedges that its vertices link to `seed`. Returns the end."""
    graph, at, seen = ledger.graph, ledger.at, ledger.scratch[0]
    ledger.gathered[start], ledger.group[seed] = seed, start
    done, end = start, start + 1
    while done < end:
        for slot in row(graph.edge_ptr, ledger.gathered[done]):
            v = graph.members[slot]
            if ledger.level[v] == level and not seen[v]:
                seen[v] = 1
                for arc in row(at.ptr, v):
                    e = at.edges[arc]
                    if ledger.missing[e] == 0 and ledger.group[e] < 0:
                        ledger.gathered[end], ledger.group[e] = e, start
                        end += 1
        done += 1
    _clear(ledger, start, end)
    return end


@inner
def _trim(ledger: GroupLedger, start: int, end: int, stop: hd.Ints) -> int:
    """Keep only the largest tied piece, if the rest looks like chance. Returns the new end.

    So it does if that piece has most of the hyperedges, or if a few pieces hang together in a tree.
    """
    edges = ledger.gathered[start:end]
    piece, cycles = tied_pieces(ledger.graph, edges, ledger.scratch, stop)
    sizes = np.zeros(len(edges), np.int64)
    _clear(ledger, start, end)
    largest = 0
    for i in range(len(edges)):
        sizes[piece[i]] += 1
        largest = piece[i] if sizes[piece[i]] > sizes[largest] else largest
    is_chain = cycles == 0 and sizes[largest] > 1 and len(edges) <= _LONGEST_CHAIN
    if 2 * sizes[largest] <= len(edges) and not is_chain:
        return end
    kept = 0
    for i in range(len(edges)):
        if piece[i] == largest:
            edges[kept] = edges[i]
            kept += 1
        else:
            ledger.group[edges[i]] = -1
    return start + kept


@leaf
def _grow(ledger: GroupLedger, start: int, end: int, density: float) -> int:
    """Add each ungrouped hyperedge that belongs with the group. Returns the new end."""
    graph, at, held, scanned = ledger.graph, ledger.at, ledger.scratch[0], ledger.scratch[1]
    core, shared = ledger.gathered[start:end], 0
    for e in core:
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            shared += held[v] < 2 <= held[v] + ledger.copies[e]
            held[v] += ledger.copies[e]
    for e in core:
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            is_sole = shared == 1 and held[v] > 2
            if scanned[v] or not (is_sole or held[v] < ledger.reach[v] <= 2 * held[v]):
                continue
            scanned[v] = 1
            for arc in row(at.ptr, v):
                other = at.edges[arc]
                if ledger.group[other] < 0 and (is_sole or _belongs(ledger, other, density)):
                    ledger.gathered[end], ledger.group[other] = other, start
                    end += 1
    _clear(ledger, start, end)
    return end


@leaf
def _belongs(ledger: GroupLedger, e: int, density: float) -> bool:
    """Whether it has two anchors, and for the vertices that it adds is over half as dense.

    An anchor has at least half of its hyperedges in the group, which a hub has not.
    """
    graph, held = ledger.graph, ledger.scratch[0]
    anchors = added = 0
    for slot in row(graph.edge_ptr, e):
        v = graph.members[slot]
        anchors += 2 * held[v] >= ledger.reach[v]
        added += 0 if held[v] else graph.costs[v]
    return bool(anchors >= 2 and 2.0 * graph.weights[e] > density * added)


@leaf
def _tally(ledger: GroupLedger, start: int, end: int, level: int) -> tuple[int, int, int, bool]:
    graph, at, seen = ledger.graph, ledger.at, ledger.scratch[0]
    weight = cost = copies = 0
    alone = True
    for e in ledger.gathered[start:end]:
        weight += graph.weights[e]
        copies += ledger.copies[e]
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            if not seen[v]:
                seen[v] = 1
                cost += graph.costs[v]
                alone = alone and ledger.level[v] == level
                # Another group may have taken some of the part's hyperedges.
                for arc in row(at.ptr, v) if alone else range(0):
                    other = at.edges[arc]
                    alone = alone and (ledger.missing[other] > 0 or ledger.group[other] == start)
    _clear(ledger, start, end)
    return weight, cost, copies, alone


@leaf
def _clear(ledger: GroupLedger, start: int, end: int) -> None:
    for e in ledger.gathered[start:end]:
        for slot in row(ledger.graph.edge_ptr, e):
            v = ledger.graph.members[slot]
            ledger.scratch[0, v] = ledger.scratch[1, v] = 0

"""The dense decomposition from the top, computed only as far as it is read.

A cut at any density parts the levels that reach it from the others. As in `split`, parts are cut
at their own average density until each is one level, but here a cut's low side waits its turn.
"""

from collections.abc import Iterator

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.cut import densest_side, side_and_shares
from hyperdense_plugins.kernels.graph import (
    FREE,
    IN,
    UNLIMITED,
    Graph,
    States,
    degrees,
    from_hypergraph,
    restrict,
    total_weight,
    unfolded,
)
from hyperdense_plugins.kernels.jit import kernel
from hyperdense_plugins.kernels.packing import packed
from hyperdense_plugins.kernels.split import split

_AT_ONCE = 20_000
"""A part with no more vertices and incidences than this is split into all its levels in one go."""
_FIRST_SHARES = (0.12, 0.4)
"""The first cuts aim to leave these shares of the hyperedges above them. A cut near the average
is much the slowest, and a reader of the top levels never needs it."""


def descend(h: hd.Hypergraph, stop: hd.Ints) -> Iterator[hd.LevelIds]:
    graph, new = packed(from_hypergraph(h))
    # Packed vertex v stands for `olds[starts[v]:][: sizes[v]]`.
    sizes, olds = np.bincount(new), np.argsort(new)
    starts = np.cumsum(sizes) - sizes
    for level in _levels(graph, stop):
        counts = sizes[level.vertices]
        shifts = np.repeat(starts[level.vertices] - np.cumsum(counts) + counts, counts)
        yield level._replace(vertices=olds[shifts + np.arange(len(shifts))])


def _levels(graph: Graph, stop: hd.Ints) -> Iterator[hd.LevelIds]:
    # The densest part is on top. Each is what some states leave of a graph.
    parts: list[tuple[Graph, States, tuple[float, ...]]]
    parts = [(graph, np.full(len(graph.own), FREE, np.int8), _FIRST_SHARES)]
    while parts and not stop[0]:
        part, states, shares = parts.pop()
        if not (states == FREE).any():
            continue
        part = restrict(part, states, UNLIMITED)[0]
        if len(part.members) + len(part.own) <= _AT_ONCE:
            found = split(part, 0, 1, False, stop)
            levels = np.split(found.order.astype(np.int64), found.ends)
            yield from map(hd.LevelIds, levels, found.weights.tolist(), found.costs.tolist())
            continue
        weight, cost = total_weight(part), int(part.costs.sum())
        # A lower cost makes a higher density, and cannot overflow where the part's own does not.
        aim = min(cost, _aim(part, weight, shares[0])) if shares and len(part.weights) else cost
        side = _cut(part, weight, aim, stop)
        if stop[0]:
            return
        if side.all():
            yield hd.LevelIds(part.ids.astype(np.int64), weight, cost)
        else:
            low = np.where(side == FREE, IN, FREE).astype(np.int8)
            parts += [(part, low, shares[1:]), (part, side, ())]


def _aim(part: Graph, weight: int, share: float) -> int:
    """The cost at which `weight` is as dense as that share of the hyperedges appears to be.

    A hyperedge appears to pay for each of its vertices in proportion to its weight there.
    """
    price = part.costs / degrees(part).clip(1)
    paid = np.add.reduceat(price[part.members], part.edge_ptr[:-1])
    return max(1, int(weight * float(np.quantile(paid, share))))


@kernel
def _cut(graph: Graph, weight: int, cost: int, stop: hd.Ints) -> States:
    return densest_side(graph, weight, cost, stop)


def shared_out(h: hd.Hypergraph, stop: hd.Ints) -> tuple[hd.Ints, hd.Ints]:
    side, shares = _shares(unfolded(h), 1, 1, stop)
    return shares, np.flatnonzero(side == FREE)


@kernel
def _shares(graph: Graph, weight: int, cost: int, stop: hd.Ints) -> tuple[States, hd.Ints]:
    return side_and_shares(graph, weight, cost, stop)

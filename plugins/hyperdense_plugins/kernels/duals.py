"""The linear relaxation under rows, by ascent on its dual: one hyperedge or one row at a time.

Each hyperedge shares its weight among its vertices, and each row charges them a price. Whatever the
shares and the prices, no choice covers more than the rows' room at those prices plus every vertex's
surplus of load over charge. Ascent on that alone would stall at its kinks, so a vertex is held
softly to where it last was: its `level` is that place plus its surplus times its `softness`. This
is the proximal method of multipliers.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Graph, Reals, row
from hyperdense_plugins.kernels.jit import kernel, leaf, stopped
from hyperdense_plugins.kernels.limits import Limits

_NEWTON_STEPS = 30
_DEAREST = 1e30
"""Where rows conflict, their prices rise without end."""


class Duals(NamedTuple):
    shares: Reals
    """By incidence."""
    prices: Reals
    """By row."""
    chosen: Reals
    """How far the relaxation chooses each vertex, from 0 to 1."""
    softness: Reals


@kernel
def surpluses(graph: Graph, limits: Limits, duals: Duals) -> tuple[Reals, float, float]:
    """Each vertex's; the weight that no vertex has a share of; and the size of all the terms."""
    surplus, unshared, size = graph.own.astype(np.float64), 0.0, 0.0
    for e in range(len(graph.weights)):
        left = float(graph.weights[e])
        for slot in row(graph.edge_ptr, e):
            surplus[graph.members[slot]] += duals.shares[slot]
            left -= duals.shares[slot]
        unshared += max(left, 0.0)
    for v in range(len(surplus)):
        size += surplus[v]
    for r in range(len(limits.room)):
        size += abs(duals.prices[r] * limits.room[r])
        for slot in row(limits.ptr, r):
            surplus[limits.vertices[slot]] -= duals.prices[r] * limits.amounts[slot]
            size += abs(duals.prices[r] * limits.amounts[slot])
    return surplus, unshared, size + unshared


@kernel
def ascend(
    graph: Graph, limits: Limits, duals: Duals, surplus: Reals, passes: int, stop: hd.Ints
) -> None:
    """`surplus` is that of `duals` as they come."""
    chosen, softness = duals.chosen, duals.softness
    level = chosen + surplus * softness
    for _ in range(passes):
        if stopped(stop):
            return
        for e in range(len(graph.weights)):
            _share(graph, duals, level, e)
        for r in range(len(limits.room)):
            _charge(limits, duals, level, r)
        for v in range(len(level)):
            moved = min(max(level[v], 0.0), 1.0) - chosen[v]
            chosen[v] += moved
            level[v] += moved


@leaf
def _share(graph: Graph, duals: Duals, level: Reals, e: int) -> None:
    """Pour the weight on the lowest vertices, until they stand equally high."""
    members, shares, softness = graph.members, duals.shares, duals.softness
    slots, weight = row(graph.edge_ptr, e), float(graph.weights[e])
    height, second = np.inf, np.inf
    for slot in slots:
        v = members[slot]
        level[v] -= shares[slot] * softness[v]
        height = min(height, level[v] + weight * softness[v])
    while True:
        volume, area = weight, 0.0
        for slot in slots:
            v = members[slot]
            if level[v] < height:
                volume += level[v] / softness[v]
                area += 1 / softness[v]
        second, height = height, min(height, volume / area) if area else height
        if height >= second - 1e-12:
            break
    for slot in slots:
        v = members[slot]
        shares[slot] = max(height - level[v], 0.0) / softness[v]
        level[v] = max(level[v], height)


@leaf
def _charge(limits: Limits, duals: Duals, level: Reals, r: int) -> None:
    """Move the price until the row just holds, or to 0: Newton's steps within a bracket."""
    slots, softness, price = row(limits.ptr, r), duals.softness, duals.prices[r]
    low, high, step, stride = -price, np.inf, 0.0, 0.0
    for turn in range(_NEWTON_STEPS):
        excess, slope, steepest = -float(limits.room[r]), 0.0, 0.0
        for slot in slots:
            v, amount = limits.vertices[slot], float(limits.amounts[slot])
            height, pull = level[v] - step * amount * softness[v], amount * amount * softness[v]
            excess += amount * min(max(height, 0.0), 1.0)
            slope += pull * (0 < height < 1)
            steepest += pull
        if abs(excess) < 1e-6 or (excess < 0 and step <= -price):
            break
        if not steepest:
            step = -price
            break
        low, high = (step, high) if excess > 0 else (low, step)
        stride = max(4 * stride, abs(excess) / steepest)
        step += excess / slope if slope else np.sign(excess) * stride
        if step <= low and low == -price and turn < _NEWTON_STEPS // 2 and high > low:
            step = low
            low = np.nextafter(low, np.inf)
        elif not low < step < high:
            step = (low + high) / 2
    step = min(max(step, -price), _DEAREST - price)
    if step:
        duals.prices[r] = max(price + step, 0.0)
        for slot in slots:
            v = limits.vertices[slot]
            level[v] -= step * limits.amounts[slot] * softness[v]

"""The Lagrangian relaxation: the most profit, weight less a price per cost, on every suffix.

The total cost is free, but no single run may cost more than a whole answer can. That makes the
bound stronger than the linear program's, most of all where the answer is small.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.line import Choice, Line, Track
from hyperdense_plugins.kernels.jit import kernel, leaf

_NEVER = -(1 << 62)
"""Stays negative under any sum of profits, since total weight × total cost is below 2⁶²."""
_GAIN, _BEST, _START = 0, 1, 2


class Prices(NamedTuple):
    """Profit is `per_weight` × weight - `per_cost` × cost."""

    per_weight: int
    per_cost: int
    free: hd.Ints
    """`free[x]` is the most profit in the cells from x on."""
    taken: hd.Ints
    """The same where cell x is chosen."""

    def profit(self, cost: int, weight: int) -> int:
        return self.per_weight * weight - self.per_cost * cost


class Pricer:
    def __init__(self, line: Line) -> None:
        self._line, self._mirror = line, line.track(mirrored=True)

    def best(self, per_weight: int, per_cost: int, longest: int) -> tuple[Choice, Prices]:
        """The largest choice of most profit among those whose runs cost at most `longest`."""
        size, before = self._line.size, self._mirror.cost_before
        oldest = np.searchsorted(before, before[1:] - longest)
        widest = int((np.arange(size) + 1 - oldest).max())
        tree = np.zeros((2 << widest.bit_length(), 3), np.int64)
        tree[:, _BEST] = _NEVER
        free, taken, start = np.zeros((3, size + 1), np.int64)
        cells = np.zeros(size, np.bool_)
        _price(self._mirror, per_weight, per_cost, oldest, tree, free, taken, start, cells)
        prices = Prices(per_weight, per_cost, free[::-1].copy(), taken[::-1].copy())
        return self._line.choice(cells[::-1]), prices


@kernel
def _price(
    track: Track,
    per_weight: int,
    per_cost: int,
    oldest: hd.Ints,
    tree: hd.Ints,
    free: hd.Ints,
    taken: hd.Ints,
    start: hd.Ints,
    cells: hd.Mask,
) -> None:
    """Fill `free` and `taken` for each prefix of the track, and `cells` with the best choice.

    The tree's leaves are a ring of the cells at which a run up to x may start. A leaf's gain is
    from the intervals that start there and have ended, and counts for every earlier leaf too. The
    root is never read: the ring is read in two parts, on either side of the newest leaf.
    """
    leaves, expired = len(tree) // 2, 0
    for x in range(len(cells)):
        before = free[max(x - 1, 0)] + per_cost * track.cost_before[x]
        _set(tree, leaves + (x & (leaves - 1)), 0, before, x)
        while expired < oldest[x]:
            _set(tree, leaves + (expired & (leaves - 1)), 0, _NEVER, expired)
            expired += 1
        for i in range(track.ending[x], track.ending[x + 1]):
            if track.first[i] >= expired:
                node = leaves + (track.first[i] & (leaves - 1))
                gain = per_weight * (track.weight_before[i + 1] - track.weight_before[i])
                _set(tree, node, tree[node, _GAIN] + gain, tree[node, _BEST] + gain, track.first[i])
        best, start[x + 1] = _best_start(tree, leaves + (x & (leaves - 1)))
        taken[x + 1] = best - per_cost * track.cost_before[x + 1] if best >= 0 else _NEVER
        free[x + 1] = max(free[x], taken[x + 1])
    end = len(cells)
    while end > 0:
        if taken[end] == free[end]:
            for x in range(start[end], end):
                cells[x] = True
            end = start[end]
        end -= 1


@leaf
def _set(tree: hd.Ints, node: int, gain: int, best: int, start: int) -> None:
    tree[node, _GAIN], tree[node, _BEST], tree[node, _START] = gain, best, start
    while node > 3:
        left, right = node & ~1, node | 1
        node >>= 1
        early, late = tree[left, _BEST] + tree[right, _GAIN], tree[right, _BEST]
        tree[node, _GAIN] = tree[left, _GAIN] + tree[right, _GAIN]
        tree[node, _BEST] = max(early, late)
        tree[node, _START] = tree[left if early >= late else right, _START]


@leaf
def _best_start(tree: hd.Ints, newest: int) -> tuple[int, int]:
    """The leaves after the newest are the oldest. A tie goes to the earlier start."""
    gain, best, start = tree[newest, _GAIN], tree[newest, _BEST], tree[newest, _START]
    old_best, old_start = _NEVER, 0
    while newest > 1:
        other = newest ^ 1
        if other < newest:
            if tree[other, _BEST] + gain >= best:
                best, start = tree[other, _BEST] + gain, tree[other, _START]
            gain += tree[other, _GAIN]
        else:
            old_best += tree[other, _GAIN]
            if tree[other, _BEST] > old_best:
                old_best, old_start = tree[other, _BEST], tree[other, _START]
        newest >>= 1
    return (old_best + gain, old_start) if old_best + gain >= best else (best, start)

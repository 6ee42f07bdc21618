"""The Lagrangian relaxation: the most profit, weight less a price per cost, on every suffix.

The total cost is free, but no single run may cost more than a whole answer can. That makes the
bound stronger than the linear program's, most of all where the answer is small.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.line import CellChoice, Line, Track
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
    furthest: hd.Ints
    """The last cell that a run from x can reach in a choice that meets the goal, if one is set."""

    def profit(self, cost: int, weight: int) -> int:
        return self.per_weight * weight - self.per_cost * cost


class _PrefixTotals(NamedTuple):
    """Entry x is about the track's first x cells."""

    free: hd.Ints
    taken: hd.Ints
    start: hd.Ints
    """Where the last run starts in the choice behind `taken`."""
    earliest: hd.Ints
    """The earliest that it can start if the profit is to be as much as was needed, or else x."""
    cells: hd.Mask
    """The best choice on the whole track."""


class Pricer:
    """Prices the choices whose runs cost at most `longest`."""

    def __init__(self, line: Line, longest: int) -> None:
        self.line, self._longest = line, longest

    def best(self, per_weight: int, per_cost: int) -> tuple[CellChoice, Prices]:
        """The largest choice of most profit."""
        found = self._prefixes(self.line.mirror, per_weight, per_cost)
        return self.line.choice(found.cells[::-1]), _reversed(per_weight, per_cost, found)

    def narrowed(self, per_weight: int, per_cost: int, profit: int) -> tuple[Prices, "Pricer"]:
        """The prices for a goal, and a shorter line with every union of intervals that meets it.

        Intervals in no run of such a choice go, and cells that none can skip are joined.
        """
        line = self.line
        before = self._prefixes(line.track, per_weight, per_cost).free[:-1]
        after = self._prefixes(line.mirror, per_weight, per_cost, profit - before[::-1])
        prices = _reversed(per_weight, per_cost, after)
        kept = line.last <= np.maximum.accumulate(prices.furthest)[line.first]
        certain = before + prices.free[1:] < profit
        return prices, Pricer(line.coarser(kept, certain), self._longest)

    def _prefixes(
        self, track: Track, per_weight: int, per_cost: int, needed: hd.Ints | None = None
    ) -> _PrefixTotals:
        size, before = self.line.size, track.cost_before
        oldest = np.searchsorted(before, before[1:] - self._longest)
        widest = int((np.arange(size) + 1 - oldest).max(initial=1))
        tree = np.zeros((2 << widest.bit_length(), 3), np.int64)
        tree[:, _BEST] = _NEVER
        free, taken, start = np.zeros((3, size + 1), np.int64)
        out = _PrefixTotals(free, taken, start, np.arange(size + 1), np.zeros(size, np.bool_))
        needed = np.full(size, -_NEVER) if needed is None else needed
        _price(track, per_weight, per_cost, oldest, needed, tree, out)
        return out


def _reversed(per_weight: int, per_cost: int, mirror: _PrefixTotals) -> Prices:
    furthest = len(mirror.cells) - 1 - mirror.earliest[::-1]
    return Prices(
        per_weight, per_cost, mirror.free[::-1].copy(), mirror.taken[::-1].copy(), furthest
    )


@kernel
def _price(
    track: Track,
    per_weight: int,
    per_cost: int,
    oldest: hd.Ints,
    needed: hd.Ints,
    tree: hd.Ints,
    out: _PrefixTotals,
) -> None:
    """One pass over the track, in O(log) for each cell and interval.

    The tree's leaves are a ring of the cells at which a run up to x may start. A leaf's gain is
    from the intervals that start there and have ended, and counts for every earlier leaf too. The
    root is never read: the ring is read in two parts, on either side of the newest leaf.
    """
    free, taken, start, earliest, cells = out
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
        if best >= 0 and taken[x + 1] >= needed[x]:
            least = max(0, needed[x] + per_cost * track.cost_before[x + 1])
            earliest[x + 1] = _earliest_start(tree, leaves + (x & (leaves - 1)), least)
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


@leaf
def _earliest_start(tree: hd.Ints, newest: int, least: int) -> int:
    """The oldest start that is worth `least`, given that there is one.

    In order of age, the ring is the right siblings on the way up from the newest leaf, then the
    left siblings on the way down, then that leaf.
    """
    height = 0
    while newest >> height > 1:
        height += 1
    node, later = newest, tree[2, _GAIN] + tree[3, _GAIN]
    for turn in range(2 * height):
        rising = turn < height
        other = (newest >> (turn if rising else 2 * height - 1 - turn)) ^ 1
        if other & 1 == rising:
            later -= tree[other, _GAIN]
            if tree[other, _BEST] + later >= least:
                node = other
                break
    while node < len(tree) // 2:
        node = 2 * node + 1
        if tree[node - 1, _BEST] + tree[node, _GAIN] + later >= least:
            node, later = node - 1, later + tree[node, _GAIN]
    return int(tree[node, _START])

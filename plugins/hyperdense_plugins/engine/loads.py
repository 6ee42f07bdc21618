"""Bounds that need no cut, for the first moments of a run and for inputs that are slow to cut."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Goal, Remainder
from hyperdense_plugins.engine.relaxation import Relaxation, through
from hyperdense_plugins.kernels.balance import balance, last_takes_all
from hyperdense_plugins.kernels.graph import (
    Amounts,
    Graph,
    has_large_hyperedges,
    marginal_weights,
    total_weight,
)

SLOW_TO_CUT = 800_000
"""With more incidences than this, the cuts might take all the time."""
_PASSES = (2, 2, 4, 4, 8, 8, 16, 16)
_FINEST = 1 << 16


class Loads(NamedTuple):
    """No set covers more than the sum of its `amounts`, divided by `scale`."""

    amounts: Amounts
    scale: int = 1

    def order(self, graph: Graph) -> hd.Ints:
        return np.argsort(-(self.amounts / graph.costs), kind="stable")

    def highest_density(self, graph: Graph) -> Fraction:
        """No set is denser than its vertex of most load per cost."""
        ratios = self.amounts / graph.costs
        near = ratios >= ratios.max() * (1 - 1e-9)
        # Rounded up over one denominator, since there can be a million near ties.
        finer = max(1, min(1 << 20, (1 << 62) // max(1, int(self.amounts.max()))))
        highest = int((-(-self.amounts[near] * finer // graph.costs[near])).max())
        return Fraction(highest, self.scale * finer)

    def relaxed(self, part: Remainder, goal: Goal) -> Relaxation:
        """The most load that fits the budget."""
        graph, (loads, scale) = part.graph, self
        ratios = loads / graph.costs
        order = np.argsort(-ratios)
        if goal.minimise:
            totals, wanted = np.cumsum(loads[order] / scale), goal.need - part.taken.weight
        else:
            totals, wanted = np.cumsum(graph.costs[order]), goal.budget - part.taken.cost
        critical = order[min(int(np.searchsorted(totals, wanted)), len(order) - 1)]
        load, cost = int(loads[critical]), int(graph.costs[critical])
        # Ratios are floats, so the near ties are compared again in Python's integers.
        above = ratios > load / cost * (1 + 1e-9)
        near = ~above & (ratios >= load / cost * (1 - 1e-9))
        near &= (loads != load) | (graph.costs != cost)
        close = loads[near].astype(object) * cost - graph.costs[near].astype(object) * load
        surplus = int(loads[above].sum()) * cost - int(graph.costs[above].sum()) * load
        surplus += int(close[close > 0].sum())
        slope = Fraction(load, cost * scale)
        intercept = through(part, Fraction(surplus, cost * scale), slope)
        # The loads of one level are only nearly equal, so all that are near count as that level.
        chosen = (ratios > 1.02 * load / cost) / 2 + (ratios >= 0.98 * load / cost) / 2
        return Relaxation(intercept, slope, loads / scale, chosen)


def is_slow_to_cut(graph: Graph) -> bool:
    """Flow has far to go among many vertices, and a short way through large hyperedges."""
    size = len(graph.members) + 4 * len(graph.own)
    return size > SLOW_TO_CUT and (size > 3 * SLOW_TO_CUT or not has_large_hyperedges(graph))


def in_order(graph: Graph, order: hd.Ints) -> Loads:
    """Each hyperedge loads its last vertex. A peeling order keeps the highest load low."""
    amounts = np.empty(len(order), np.int64)
    amounts[order] = marginal_weights(graph, order.astype(np.int64))
    return Loads(amounts)


def balanced(
    graph: Graph, order: hd.Ints, stop: hd.Ints, spare: int = 0
) -> Iterator[tuple[Loads, int]]:
    """Ever better loads, starting from those of `order`, each with the work that it took.

    Their scale leaves room in 64 bits for `spare` more load.
    """
    scale = max(1, min(_FINEST, (1 << 61) // max(1, total_weight(graph) + spare)))
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    shares, amounts = last_takes_all(graph, place, scale), in_order(graph, order).amounts * scale
    per_cost = 1 / graph.costs
    for passes in _PASSES:
        if stop[0]:
            return
        for _ in range(passes):
            balance(graph, per_cost, shares, amounts, stop)
        yield Loads(amounts.copy(), scale), (2 * passes + 3) * len(shares) + 100 * len(order)


def mixed_score(part: Remainder, order: hd.Ints, goal: Goal) -> float:
    """What the best blend of two prefixes of `order` scores. The flow bound is no lower."""
    graph = part.graph
    weights = np.cumsum(np.append(part.taken.weight, marginal_weights(graph, order)), dtype=float)
    costs = np.cumsum(np.append(part.taken.cost, graph.costs[order]), dtype=float)
    given, gained = (weights, -costs) if goal.minimise else (costs, weights)
    wanted = float(goal.need if goal.minimise else goal.budget)
    split = int(given.searchsorted(wanted, "right"))
    if not 0 < split < len(given):
        return -math.inf
    low, blend = split - 1, -math.inf
    for _ in range(8):
        rises = (gained[split:] - gained[low]) / (given[split:] - given[low])
        high = split + int(rises.argmax())
        falls = (gained[high] - gained[:split]) / (given[high] - given[:split])
        low = int(falls.argmin())
        blend = float(gained[low] + falls[low] * (wanted - given[low]))
    return blend


def counted_ceiling(graph: Graph, goal: Goal) -> int:
    """k vertices hold only so many hyperedges of each size, provided that none is repeated."""
    sizes = np.diff(graph.edge_ptr)
    counts, heaviest = np.bincount(sizes), int(graph.weights.max(initial=0))
    present = [(size, int(counts[size])) for size in np.flatnonzero(counts).tolist()]
    alone, cheapest = np.cumsum(np.append(0, -np.sort(-graph.own))), np.cumsum(np.sort(graph.costs))

    def most(k: int) -> int:
        # Beyond 64 either way the binomial is above any count, and slow to compute.
        held = (
            count if 64 < size < k - 64 else min(count, math.comb(k, size))
            for size, count in present
        )
        return int(alone[k]) + heaviest * sum(held)

    if not goal.minimise:
        return max(goal.score, most(int(cheapest.searchsorted(goal.budget, "right"))))
    k = bisect_left(range(len(cheapest)), goal.need, key=most)
    return -int(cheapest[k - 1]) if k else 0

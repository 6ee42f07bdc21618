"""What the decomposition says of the whole frontier: a bound for each budget, and an order."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine import starts
from hyperdense_plugins.engine.loads import in_order
from hyperdense_plugins.kernels.graph import (
    UNLIMITED,
    Graph,
    Reals,
    free_where,
    restrict,
    total_weight,
)
from hyperdense_plugins.kernels.split import LevelArrays

_ROUNDING = 2.0**-50


def order_bounds(graph: Graph, order: hd.Ints, budgets: hd.Ints) -> hd.Ints:
    return load_bounds(graph, in_order(graph, order).amounts.astype(np.float64), budgets)


def load_bounds(graph: Graph, loads: Reals, budgets: hd.Ints) -> hd.Ints:
    """If no set covers more than its load: the fractional knapsack, raised past any rounding."""
    if not len(loads):
        return np.zeros_like(budgets)
    order = np.argsort(-(loads / graph.costs))
    costs, totals = _totals(graph.costs[order]), _totals(loads[order])
    bounds = np.interp(budgets, costs, totals) * (1 + (len(loads) + 16) * _ROUNDING)
    return np.asarray(np.minimum(bounds, UNLIMITED), np.int64).clip(max=total_weight(graph))


def level_bounds(levels: LevelArrays, budgets: hd.Ints) -> hd.Ints:
    """The line through the level boundaries. Past the last, whatever is left is less dense."""
    costs, weights = _totals(levels.costs), _totals(levels.weights)
    level = np.minimum(np.searchsorted(costs, budgets, "right"), len(levels.costs)) - 1
    beyond = (budgets - costs[level]) * levels.weights[level] // levels.costs[level]
    return np.asarray(weights[level] + beyond)


def level_order(graph: Graph, levels: LevelArrays, stop: hd.Ints) -> hd.Ints:
    """Level by level, each peeled as if those above it were chosen."""
    level = np.full(len(graph.own), len(levels.ends), np.int32)
    level[levels.order] = np.repeat(np.arange(len(levels.ends)), np.diff(levels.ends, prepend=0))
    return peeled_in_tiers(graph, level, stop)


def peeled_in_tiers(graph: Graph, tier: hd.Ints, stop: hd.Ints) -> hd.Ints:
    """Each hyperedge keeps only its vertices of the last tier, so one peeling serves all tiers."""
    if len(graph.weights):
        tiers, first = tier[graph.members], graph.edge_ptr[:-1]
        kept = tiers == np.repeat(np.maximum.reduceat(tiers, first), np.diff(graph.edge_ptr))
        ptr = _totals(np.add.reduceat(kept, first, dtype=np.int64)).astype(np.uint32)
        graph = graph._replace(edge_ptr=ptr, members=graph.members[kept])
        graph = restrict(graph, free_where(np.ones_like(tier)), UNLIMITED)[0]
    order = starts.peeling(graph, stop)
    return order[np.argsort(tier[order], kind="stable")]


def _totals(values: np.ndarray) -> np.ndarray:
    return np.concatenate(([0], np.cumsum(values)))

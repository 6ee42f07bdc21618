"""The dense decomposition, as far down as a question needs it, and the bound that it gives."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Goal, Part
from hyperdense_plugins.engine.relaxation import Relaxation, through
from hyperdense_plugins.kernels.graph import (
    UNLIMITED,
    Graph,
    core,
    degrees,
    free_where,
    renumbered,
    restrict,
    total_weight,
)
from hyperdense_plugins.kernels.split import Levels, split

_SAMPLE = 4
"""The floor is estimated on the most popular vertices, this many budgets' worth."""


class Core(NamedTuple):
    """It holds every level of density at least `weight / cost`. Its ids are places in the whole."""

    graph: Graph
    weight: int
    cost: int

    def levels(self, stop: hd.Ints) -> Levels:
        return split(*self, False, stop)


def by_popularity(graph: Graph) -> hd.Ints:
    return np.argsort(-(degrees(graph) / graph.costs), kind="stable")


def all_levels(graph: Graph, stop: hd.Ints) -> Levels:
    """Every level. `order` holds places in `graph`, not its ids."""
    return split(renumbered(graph), 0, 1, False, stop)


def leading_levels(graph: Graph, popular: hd.Ints, budget: int, stop: hd.Ints) -> Levels:
    """The top levels, at least as far as the one in which `budget` runs out."""
    return leading_core(graph, popular, budget, stop).levels(stop)


def leading_core(graph: Graph, popular: hd.Ints, budget: int, stop: hd.Ints) -> Core:
    """A core that holds those levels.

    Dropping vertices makes no other denser. So the density at which the budget runs out among
    the popular vertices alone is a floor, and all that matters lies in that floor's core.
    """
    graph = renumbered(graph)
    size = np.searchsorted(np.cumsum(graph.costs[popular]), min(_SAMPLE * budget, UNLIMITED)) + 1
    if 2 * size < len(popular):
        keep = np.zeros(len(popular), np.bool_)
        keep[popular[:size]] = True
        sample = split(restrict(graph, free_where(keep), UNLIMITED)[0], 0, 1, False, stop)
        last = np.searchsorted(np.cumsum(sample.costs), budget, "right")
        if last < len(sample.costs):
            floor = int(sample.weights[last]), int(sample.costs[last])
            return Core(core(graph, *floor), *floor)
    return Core(graph, 0, 1)


def relaxed(part: Part, levels: Levels, goal: Goal) -> Relaxation | None:
    """The linear relaxation: a vertex's load is its cost times its level's density.

    It is valid for any leading levels, since the rest are less dense than the last of them.
    """
    if not len(levels.ends):
        return None
    weights, costs = np.cumsum(levels.weights), np.cumsum(levels.costs)
    budget, need = goal.budget - part.taken.cost, goal.need - part.taken.weight
    reach = np.searchsorted(weights, need) if goal.minimise else costs.searchsorted(budget, "right")
    last = min(int(reach), len(costs) - 1)
    slope = Fraction(int(levels.weights[last]), int(levels.costs[last]))
    intercept = through(part, int(weights[last]) - slope * int(costs[last]), slope)

    density = levels.weights / levels.costs
    level = np.full(len(part.graph.own), len(costs))
    level[levels.order] = np.repeat(np.arange(len(costs)), np.diff(levels.ends, prepend=0))
    loads = np.append(density, density[-1])[level] * part.graph.costs
    return Relaxation(intercept, slope, loads, (level < last) + 0.5 * (level == last))


def even_loads(graph: Graph) -> tuple[hd.Ints, int]:
    """Each hyperedge shared evenly and rounded up: the loads times a scale, and that scale."""
    scale = 1 if total_weight(graph) > 1 << 52 else 1 << 8
    shares = -(-graph.weights * scale // np.diff(graph.edge_ptr))
    return degrees(graph._replace(weights=shares, own=graph.own * scale)), scale


def evenly_relaxed(part: Part, goal: Goal) -> Relaxation:
    """A weak bound, for the price of one pass."""
    graph = part.graph
    loads, scale = even_loads(graph)
    order = np.argsort(-(loads / graph.costs))
    if goal.minimise:
        totals, wanted = np.cumsum(loads[order] / scale), goal.need - part.taken.weight
    else:
        totals, wanted = np.cumsum(graph.costs[order]), goal.budget - part.taken.cost
    critical = order[min(int(np.searchsorted(totals, wanted)), len(order) - 1)]
    load, cost = int(loads[critical]), int(graph.costs[critical])
    # Ratios are sorted as floats, so the near ties are compared again in Python's integers.
    near = np.flatnonzero(loads / graph.costs >= load / cost * (1 - 1e-9))
    surplus = loads[near].astype(object) * cost - graph.costs[near].astype(object) * load
    slope = Fraction(load, cost * scale)
    intercept = through(part, Fraction(int(surplus[surplus > 0].sum()), cost * scale), slope)
    chosen = (loads / graph.costs >= load / cost).astype(np.float64)
    return Relaxation(intercept, slope, loads / scale, chosen)

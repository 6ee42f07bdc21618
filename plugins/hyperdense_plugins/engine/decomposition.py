"""The dense decomposition, as far down as a question needs it, and the bound that it gives."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Goal, Remainder
from hyperdense_plugins.engine.loads import Loads, balanced
from hyperdense_plugins.engine.relaxation import Relaxation, through
from hyperdense_plugins.kernels.graph import (
    UNLIMITED,
    Graph,
    core,
    degrees,
    free_where,
    renumbered,
    restrict,
)
from hyperdense_plugins.kernels.split import LevelArrays, split

_SAMPLE = 4
"""The floor is estimated on the most popular vertices, this many budgets' worth."""


class Core(NamedTuple):
    """It holds every level of density at least `weight / cost`. Its ids are places in the whole."""

    graph: Graph
    weight: int
    cost: int

    def levels(self, stop: hd.Ints) -> LevelArrays:
        return split(*self, False, stop)

    def balanced(self, whole: Graph, stop: hd.Ints) -> Iterator[tuple[Loads, hd.Ints]]:
        """Ever better loads of the whole, each with the order that they give the core's vertices.

        A vertex was peeled off because all that it still completed weighed less than the floor.
        """
        outside = whole.costs * self.weight // self.cost
        outside[self.graph.ids] = 0
        for found, _ in balanced(self.graph, by_popularity(self.graph), stop, int(outside.sum())):
            amounts = outside * found.scale
            amounts[self.graph.ids] = found.amounts
            yield Loads(amounts, found.scale), found.order(self.graph)


def by_popularity(graph: Graph) -> hd.Ints:
    return np.argsort(-(degrees(graph) / graph.costs), kind="stable")


def all_levels(graph: Graph, stop: hd.Ints) -> LevelArrays:
    """Every level. `order` holds places in `graph`, not its ids."""
    return split(renumbered(graph), 0, 1, False, stop)


def leading_core(graph: Graph, popular: hd.Ints, budget: int, stop: hd.Ints) -> Core:
    """A core that holds the top levels, at least as far as the one in which `budget` runs out.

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


def relaxed(part: Remainder, levels: LevelArrays, goal: Goal) -> Relaxation | None:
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

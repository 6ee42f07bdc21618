"""The share of a part that a strong bound works on. The less dense rest keeps its flow loads."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from hyperdense_plugins.engine.bounds.pairing import MOST_PAIRS, PairLayout
from hyperdense_plugins.engine.goal import Goal, Remainder
from hyperdense_plugins.engine.relaxation import EPSILON, Relaxation, through
from hyperdense_plugins.kernels.graph import UNLIMITED, Reals, free_where, restrict


class Focus:
    """For the sets of `part` that meet `goal`.

    `flow` must load each hyperedge on its least dense vertices only, as the levels do, unless
    `floor` is 0. Then the vertices below any floor pay for every hyperedge that touches them.
    """

    def __init__(self, part: Remainder, goal: Goal, flow: Relaxation, floor: float) -> None:
        self.part, self.goal, self.flow, self._floor = part, goal, flow, floor
        self.budget = goal.budget - part.taken.cost
        densities = flow.loads / part.graph.costs
        self.inside = densities >= floor
        # Rounding must not split a level, so the floor moves down to a clear gap.
        while (near := ~self.inside & (densities >= floor * (1 - 1e-12))).any():
            floor = densities[near].min()
            self.inside |= near
        self.rest_rate = float(densities[~self.inside].max(initial=0)) * (1 + 16 * EPSILON)
        """No vertex of the rest has more load per cost."""
        self.graph = part.graph
        if not self.inside.all():
            self.graph = restrict(part.graph, free_where(self.inside), UNLIMITED)[0]
        self.rounding = 4 * EPSILON * (len(self.graph.weights) + 4 * len(densities) + 64)
        """Above the relative error of a load: it is made of sums of terms that are not negative."""

    def moved(self, share: float) -> "Focus":
        """With its floor, if it has one, at that share of the flow's slope."""
        floor = max(0.0, share) * float(self.flow.slope)
        return Focus(self.part, self.goal, self.flow, floor) if self._floor else self

    @property
    def has_pairs(self) -> bool:
        """Whether a strong bound can be built."""
        fits = 0 < len(self.graph.weights) <= MOST_PAIRS
        return fits and self.flow.slope > 0 and int(self.graph.costs.max()) <= self.budget

    @cached_property
    def layout(self) -> PairLayout:
        return PairLayout(self.graph, self.budget)

    def start(self) -> Reals:
        """How far the flow chooses each vertex, with its last level cut to fit the budget."""
        chosen, costs = self.flow.chosen[self.inside], self.layout.costs
        whole, split = chosen == 1, (chosen > 0) & (chosen < 1)
        share = (self.budget - costs[whole].sum()) / max(1.0, costs[split].sum())
        return np.where(split, np.clip(share, 0, 1), chosen)

    def relaxation(self, surplus: float, slope: float, loads: Reals, chosen: Reals) -> Relaxation:
        """Of the whole part. `surplus` is that of all its vertices."""
        intercept = through(self.part, Fraction(surplus), Fraction(slope))
        everyone = np.zeros(len(self.inside))
        everyone[self.inside] = chosen
        return Relaxation(intercept, Fraction(slope), self.with_rest(loads), everyone)

    def with_rest(self, loads: Reals) -> Reals:
        everyone = self.flow.loads * (1 + 8 * EPSILON)
        everyone[self.inside] = loads
        return everyone


def floor_for(part: Remainder, goal: Goal, flow: Relaxation, share: float) -> float:
    """That share of the density which the goal calls for, or 0 if few vertices are below it."""
    needed = (goal.need - part.taken.weight) / max(1, goal.budget - part.taken.cost)
    floor = share * min(float(flow.slope), needed)
    return floor if (flow.loads < floor * part.graph.costs).mean() > 0.25 else 0.0

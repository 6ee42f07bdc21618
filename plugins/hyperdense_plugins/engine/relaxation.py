"""What every bound comes to: a line that limits weight by cost, and a load on each vertex."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense_plugins.engine.goal import Goal, Remainder
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, Reals, States, degrees

EPSILON = 2.0**-52
_MARGIN = 1e-12
"""Far above the error of the few floating-point operations in `states`."""


class Relaxation(NamedTuple):
    """Of a part. A vertex's surplus is its load less `slope` times its cost.

    A set covers at most `intercept + slope * cost`. If it leaves out a vertex of positive surplus,
    or takes one of negative surplus, that limit is lower by as much. This holds for one vertex at
    a time: the semidefinite bound's surpluses cannot be added up.
    """

    intercept: Fraction
    """With the part's taken vertices counted in, so the line is in terms of the whole problem."""
    slope: Fraction
    loads: Reals
    chosen: Reals
    """How far the relaxed optimum chooses each vertex, from 0 to 1."""

    def ceiling(self, goal: Goal) -> int:
        return goal.ceiling(self.intercept, self.slope)

    def slack(self, goal: Goal) -> Fraction:
        """The weight that a set can give away and still meet the goal."""
        return self.intercept + self.slope * goal.budget - goal.need

    def states(self, part: Remainder, goal: Goal) -> States:
        """IN or OUT where all sets that meet the goal agree, and OUT for idle vertices."""
        paid, slack = float(self.slope) * part.graph.costs, float(self.slack(goal))
        surplus = self.loads - paid
        settled = np.abs(surplus) > slack + _MARGIN * (abs(slack) + np.abs(self.loads) + paid)
        states = np.where(settled, np.where(surplus > 0, IN, OUT), FREE).astype(np.int8)
        if not self.loads.all():
            # No load is not enough: the pair bound loads only some vertices of a hyperedge.
            states[degrees(part.graph) == 0] = OUT
        return states


def through(part: Remainder, surplus: Fraction, slope: Fraction) -> Fraction:
    """The intercept for a part whose vertices have this much positive surplus."""
    return part.taken.weight + surplus - slope * part.taken.cost

"""What a solver returns, and what that becomes once it is checked."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.numbers import Value, outwards, plain
from hyperdense.model.problems import Problem

Prices = Sequence[float] | NDArray[np.float64]


@dataclass(frozen=True)
class Answer:
    """What a solver returns: the ids of its vertices, and what it claims about them.

    hyperdense checks that the vertices are feasible and computes their objective. It takes each
    claim as proven, so leave out any that this run did not earn, as when it was stopped early.

    Attributes
    ----------
    bound
        No answer is better than this, in the problem's integer units.
    optimal
        Whether no answer is better than these vertices.
    guarantee, ratio
        The worst-case ratio that this run earned: in words for the user, and as a number of at
        least 1 if its constant is known.
    prices
        For each of a problem's `Rows`, about how much better the objective would be with its limit
        raised by 1. They are estimates, and no claim.
    """

    vertices: Ids | set[int] | frozenset[int] | None
    bound: Value | float | None = None
    optimal: bool = False
    guarantee: str | None = None
    ratio: float | None = None
    prices: Prices | None = None


@dataclass(frozen=True, eq=False)
class Solution:
    """Another solver's answer after it has been checked, as `Context.solve` returns it.

    Its `vertices` are feasible ids in rising order. hyperdense computed the `objective`, and
    `bound` is the tightest that the solver claimed, both in the problem's integer units.
    `rounding_only` says that the search is complete, and only rounding keeps the two apart.
    `prices` are those of the `Answer`.
    """

    vertices: Ints
    objective: Value
    bound: Value | None = None
    guarantee: str | None = None
    ratio: float | None = None
    rounding_only: bool = False
    prices: Prices | None = None

    @property
    def optimal(self) -> bool:
        """Whether the objective equals the bound, which proves that no answer is better."""
        return self.bound == self.objective


def relative_gap(objective: Value | float, bound: Value | float) -> float:
    low, high = sorted((Fraction(objective), Fraction(bound)))
    return 0.0 if low == high else max(float(1 - low / high), sys.float_info.min)


def in_user_units(
    problem: Problem, objective: Value, bound: Value | None
) -> tuple[int | float, int | float | None]:
    """An objective and its bound as numbers. A bound that a float cannot hold moves outwards."""
    found = plain(objective * problem.measure)
    if bound is None or bound == objective:
        return found, None if bound is None else found
    limit = bound * problem.measure
    shown = outwards(limit, plain(limit), up=problem.maximise)
    if found > shown if problem.maximise else found < shown:  # Its float passed a whole bound.
        shown = outwards(limit, found, up=problem.maximise)
    return found, shown

"""What levels and groups share: numbers that fit a solver, and what it yields under the clock."""

from fractions import Fraction
from typing import Any

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import PluginError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.problems import Problem
from hyperdense.solve import grid
from hyperdense.solve.context import Run
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import Ending, follow, stream


def fitted(h: Hypergraph) -> tuple[Hypergraph, bool, Fraction]:
    """`h` in numbers that a solver can take, whether they are exact, and their unit of density."""
    weights, costs = h.weight_amounts, h.cost_amounts
    unit = Fraction(costs.denominator, weights.denominator)
    if grid.fits(h):
        return h, True, unit
    weight, cost = grid.steps(weights.numerators, costs.numerators)
    rounded = h.replace(
        weights=Amounts(weight.up(weights.numerators)), costs=Amounts(cost.up(costs.numerators))
    )
    return rounded, weight.exact and cost.exact, unit * Fraction(weight.size, cost.size)


def checked_ids(ids: Any, count: int, what: str, solver: str) -> Ints:
    """What a solver yielded, as sorted ids, if it is a set of some of 0..count-1."""
    given = np.sort(np.asarray(ids), axis=None)
    if not (
        len(given)
        and given.dtype.kind in "iu"
        and 0 <= given[0] <= given[-1] < count
        and (given[1:] != given[:-1]).all()
    ):
        raise PluginError(f"The solver {solver!r} yielded {what} that are not distinct ids.")
    return given.astype(np.int64)


def collected(problem: Problem, settings: Settings, started: float) -> tuple[list[Any], Ending]:
    found: list[Any] = []
    run = Run(settings, started + settings.time_limit)
    return found, follow(run, lambda: stream(run, problem), found.append, started)

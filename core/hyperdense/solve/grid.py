"""How coarse weights and costs must be for a solver: total weight times total cost below 2⁶²."""

import math
from typing import NamedTuple

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import LIMIT, Exact
from hyperdense.model.hypergraph import Hypergraph

_FAVOUR = 16
"""One side stays exact even if that takes this many times its fair share of the room."""
_AMPLE = 10**7
"""With this much room for each amount, a step is a power of ten, which keeps round ones exact."""


def fits(h: Hypergraph) -> bool:
    """Whether a solver can be given `h` as it is."""
    if h.weight_amounts.wide or h.cost_amounts.wide:
        return False
    return h.total_weight * h.total_cost < LIMIT


class GridStep(NamedTuple):
    """One of a solver's units, in numerators, and whether every amount is a multiple of it."""

    size: int
    exact: bool

    def down(self, numerators: Exact) -> Ints:
        return (numerators // self.size).astype(np.int64)

    def up(self, numerators: Exact) -> Ints:
        return -self.down(-numerators)


def steps(weights: Exact, costs: Exact) -> tuple[GridStep, GridStep]:
    """Common factors, if they are enough. Otherwise both sides get as many steps to an amount."""
    own, other = _Side.of(weights), _Side.of(costs)
    fair = math.isqrt(LIMIT * own.length // other.length)
    if own.total * other.total < LIMIT:
        room = own.total
    elif other.total * fair <= _FAVOUR * LIMIT:
        room = (LIMIT - 1) // other.total
    else:
        room = own.total if own.total <= _FAVOUR * fair else fair
    return own.step(room), other.step((LIMIT - 1) // room)


class _Side(NamedTuple):
    length: int
    factor: int
    total: int
    """In multiples of the common factor."""

    @staticmethod
    def of(numerators: Exact) -> "_Side":
        factor = exact_arrays.common_factor(numerators)
        total = exact_arrays.total(numerators) // factor
        return _Side(max(1, len(numerators)), factor, max(1, total))

    def step(self, room: int) -> GridStep:
        """One in which the amounts add up to at most `room`, even if each is rounded up."""
        if self.total <= room:
            return GridStep(self.factor, True)
        size = -(-self.total * self.factor // max(1, room - self.length))
        return GridStep(
            exact_arrays.power_of_ten(size) if room > _AMPLE * self.length else size, False
        )


def affordable(h: Hypergraph, budget: int) -> Hypergraph:
    """Without the hyperedges that cost more than `budget` numerators, as they would waste room."""
    costs = h.cost_amounts.numerators
    if int(costs.max(initial=0)) * h.rank <= budget:
        return h
    return h.select_edges(np.flatnonzero(h._edge_sums(costs) <= budget))

"""The rows of a frontier in numerators, and the way from those to the user's numbers."""

import math
import sys
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense.model import csr
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact, quotients, total
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import exact, plain
from hyperdense.solve.frontier.prefixes import Prefixes


class Traced(NamedTuple):
    priced: Hypergraph
    """The hypergraph at the costs that the rows count."""
    by_budget: bool
    budgets: Ints
    weights: Ints
    bounds: Ints
    sets: Prefixes
    nested: Ints
    popular: Ints
    rounding_only: bool
    """Whether the search is complete, and every gap is only what rounding leaves open."""
    interrupted: bool

    def prefix_costs(self, order: Ints) -> Ints:
        return csr.pointers(self.priced.cost_amounts.numerators[order])

    def fitting(self, order: Ints) -> Ints:
        """For each row, the length of the longest prefix within its budget."""
        return np.searchsorted(self.prefix_costs(order), self.budgets, "right") - 1

    @property
    def order(self) -> Ints:
        """The one sequence of additions, as far as the last row."""
        return self.nested[: self.fitting(self.nested)[-1]]

    def weight_of(self, share: float) -> int:
        """The least weight that is this share of all."""
        return math.ceil(exact(share, "share") * total(self.priced.weight_amounts.numerators))

    def reaching(self, share: float) -> int | None:
        """The first row that covers it."""
        rows = np.flatnonzero(self.weights >= self.weight_of(share))
        return int(rows[0]) if len(rows) else None


def shares(weights: Exact, h: Hypergraph) -> np.ndarray:
    return quotients(weights, max(total(h.weight_amounts.numerators), 1))


def user_amounts(amounts: Amounts, numerators: Exact) -> np.ndarray:
    """As int64 if the amounts are whole and not wide, or else as floats unless too large."""
    if amounts.denominator == 1 and not amounts.wide:
        return numerators.copy()
    floats = quotients(numerators, amounts.denominator)
    return (
        floats if floats.max(initial=0) < sys.float_info.max else exact_amounts(amounts, numerators)
    )


def exact_amounts(amounts: Amounts, numerators: Exact) -> np.ndarray:
    return np.array([plain(Fraction(n, amounts.denominator)) for n in numerators.tolist()], object)

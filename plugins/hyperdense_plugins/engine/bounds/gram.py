"""A quadratic of the shape that squares give, and a proof of its peak."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from hyperdense_plugins.engine.bounds.certificate import Certificate, certify
from hyperdense_plugins.engine.relaxation import EPSILON
from hyperdense_plugins.kernels.graph import Reals
from hyperdense_plugins.kernels.squares import Sparse, subtract_gram, times


class Gram(NamedTuple):
    """constant + linear·x + |M x|² - Σ pulls x² - spring (costs·x)², for x from 0 to 1.

    M and the costs are not negative.
    """

    constant: float
    linear: Reals
    matrix: Sparse
    transposed: Sparse
    pulls: Reals
    costs: Reals
    spring: float

    def curvature(self, x: Reals) -> Reals:
        """A x, where the quadratic part is -xᵀA x."""
        squares = times(self.transposed, times(self.matrix, x))
        return self.pulls * x - squares + self.spring * (self.costs @ x) * self.costs

    def at(self, x: Reals) -> float:
        return float(self.constant + x @ (self.linear - self.curvature(x)))

    @property
    def rounding(self) -> float:
        """Above the relative error of anything made here of terms that are not negative."""
        return 4 * EPSILON * (len(self.matrix.ptr) + len(self.pulls) + 16)

    def by_rows(self) -> "Gram":
        """One with a variable for each row of M, whose peak is no lower. Pulls must be positive.

        With the rows' sums σ and z = M x / σ, |M x|² is 2 (σ z)·M x - |σ z|². The best x for any z
        then follows from the inverse of the rest, which is a diagonal less a matrix of rank one.
        """
        matrix, transposed, pulls = self.matrix, self.transposed, self.pulls
        sums, eased = times(matrix, np.ones(len(pulls))), self.costs / pulls
        spring = self.spring / (1 + self.spring * float(self.costs @ eased))
        costs, spent = sums * times(matrix, eased), self.linear @ eased
        constant = (self.linear @ (self.linear / pulls) - spring * spent**2) / 4
        linear = sums * times(matrix, self.linear / pulls) - spring * spent * costs
        most = np.abs(self.linear) / 2 + times(transposed, sums)
        terms = most @ (most / pulls) + spring * (most @ eased) ** 2 + sums @ sums
        constant += self.constant + 4 * self.rounding * (terms + abs(self.constant))
        scaled = _scaled(transposed, pulls**-0.5, sums), _scaled(matrix, sums, pulls**-0.5)
        return Gram(float(constant), linear, *scaled, sums * sums, costs, spring)

    def certified(self) -> Generator[int, None, Certificate | None]:
        """None if it is not concave."""
        gram_work = 0

        def columns(first: int, last: int) -> Reals:
            nonlocal gram_work
            block = np.outer(np.append(self.costs[first:], 0), self.spring * self.costs[first:last])
            block[np.diag_indices(last - first)] += self.pulls[first:last]
            gram_work += subtract_gram(self.matrix, self.transposed, first, block)
            return block

        proof = yield from certify(columns, self.linear)
        yield gram_work
        if proof is None:
            return None
        sums = times(self.matrix, np.ones(len(self.pulls)))
        terms = sums @ sums + np.abs(self.pulls).sum() + self.spring * self.costs.sum() ** 2
        rounding = self.rounding * (terms + abs(self.constant) + proof.peak)
        return proof._replace(peak=float(self.constant + proof.peak + rounding))


def _scaled(matrix: Sparse, by_row: Reals, by_column: Reals) -> Sparse:
    factors = np.repeat(by_row, np.diff(matrix.ptr)) * by_column[matrix.columns]
    return matrix._replace(values=matrix.values * factors)

"""What a choice is expected to cover of new data."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import plain

_FOLDS = 5
Z95 = 1.96
Floats = NDArray[np.float64]


def fold_count(h: Hypergraph) -> int:
    """Into how many parts `h` is dealt. Each needs a hyperedge with a weight."""
    return min(_FOLDS, int(np.count_nonzero(h.weights)))


class Estimate(NamedTuple):
    """A share of the weight of new data, with a 95% range for as much data as the input."""

    share: float
    low: float
    high: float


@dataclass(frozen=True)
class Smoothing:
    """How an answer was chosen for new data with `smooth`, and what to expect of it there.

    Each estimate has a `share` of the weight, from 0 to 1, and a 95% range from `low` to `high` for
    as much new data as the input. They assume that new data is like the input.

    Attributes
    ----------
    bonus
        The share of its degree that each chosen vertex earned. 0 gives the plain optimum.
    folds
        How many fifths of the input were held out in turn. It is below 5 if time ran out, or
        if there are fewer hyperedges.
    expected, popular, plain
        The estimates for this answer, for the most popular vertices at the same size, and for the
        answer without `smooth`, whose objective on the input is `plain_objective`.
    reachable
        False if `mpu` asked for a share that no choice is expected to cover of new data.
    """

    bonus: int | float
    folds: int
    expected: Estimate
    popular: Estimate
    plain: Estimate
    plain_objective: int | float
    reachable: bool = True


@dataclass(frozen=True)
class Scores:
    """Shares of the weight that was held out. A row is one k or budget."""

    bonuses: tuple[Fraction, ...]
    by_fold: Floats
    """By fold, bonus and row. Summed over the folds, they are shares."""
    plain: Floats
    popular: Floats
    observations: float
    """How many hyperedges of equal weight would make an estimate as uncertain as it is."""

    @property
    def folds(self) -> int:
        return len(self.by_fold)

    def chosen(self, bands: NDArray[np.int64]) -> tuple[NDArray[np.int64], Floats]:
        """For each row its best bonus, by position, and the share to expect of that choice.

        The rows of one band get one bonus. The winner's own score would flatter it, so each fold
        scores the bonus that the other folds prefer.
        """
        total, rows = self.by_fold.sum(axis=0), np.arange(len(bands))
        best = _winners(total, bands)
        if self.folds == 1:
            return best, total[best, rows]
        expected = sum(fold[_winners(total - fold, bands), rows] for fold in self.by_fold)
        is_plain = np.array([not bonus for bonus in self.bonuses])[best]
        return best, np.where(is_plain, self.plain, expected)

    def smoothing(
        self, row: int, bonus: Fraction, expected: float, plain_objective: int | float
    ) -> Smoothing:
        ours, popular, best = map(self.estimate, (expected, self.popular[row], self.plain[row]))
        return Smoothing(plain(bonus), self.folds, ours, popular, best, plain_objective)

    def estimate(self, share: float) -> Estimate:
        return Estimate(float(share), *map(float, wilson(np.asarray(share), self.observations)))


def wilson(share: Floats, n: float) -> tuple[Floats, Floats]:
    """Wilson's 95% interval, which keeps its width when few or none of `n` are covered."""
    centre = share + Z95**2 / (2 * n)
    spread = Z95 * np.sqrt(np.maximum(share * (1 - share), 0) / n + (Z95 / (2 * n)) ** 2)
    low, high = ((centre + side * spread) / (1 + Z95**2 / n) for side in (-1, 1))
    return np.clip(low, 0, share), np.clip(high, share, 1)


def _winners(scores: Floats, bands: NDArray[np.int64]) -> NDArray[np.int64]:
    """Of bonuses that tie, the least wins, since it gives up the least on the input."""
    relative = scores / np.maximum(scores.max(axis=0), np.finfo(float).tiny)
    merits = np.array([np.bincount(bands, each) for each in relative])
    return np.asarray(merits.round(9).argmax(axis=0)[bands])

"""What a choice is expected to cover of new data."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperdense.analysis.rankings import Ranking
from hyperdense.model import durations
from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import plain

_FOLDS = 5
Z95 = 1.96
_STUDENT = (12.71, 4.30, 3.18, 2.78)
"""What stands for 1.96 where a variance comes from 2, 3, 4 or 5 values."""
_DRIFT = 0.15
"""How much a share is taken to vary between periods, as a part of it, before any is seen."""
Floats = NDArray[np.float64]


def fold_count(h: Hypergraph) -> int:
    """Into how many parts `h` is dealt. Each needs a hyperedge with a weight."""
    return min(_FOLDS, int(np.count_nonzero(h.weights)))


class Recipe(NamedTuple):
    """One way to choose. With nothing set, it is the plain optimum."""

    bonus: Fraction = Fraction(0)
    half_life: int | None = None
    """In seconds."""
    ranking: Ranking | None = None
    """If set, nothing is solved."""


class Estimate(NamedTuple):
    """A share of the weight of new data, with a 95% range."""

    share: float
    low: float
    high: float


@dataclass(frozen=True)
class Smoothing:
    """How an answer was chosen for new data, and what to expect of it there.

    Each estimate has a `share` of the weight, from 0 to 1, and a 95% range from `low` to `high`.
    With a `period`, that is for the next such time. Without one it is for as much new data as the
    input, and assumes that new data is like it.

    Attributes
    ----------
    bonus
        The share of its degree that each chosen vertex earned; with a half-life, of its own
        amount, or else of its equal shares.
    half_life, ranking
        The half-life that was used, such as "30d", or the simple ranking that was taken as the
        answer. With neither, and a bonus of 0, the answer is the plain optimum.
    folds, period
        How many parts of the input were held out in turn. With dates they are the latest ones, and
        `period` is about how long each lasted, such as "20d". Without, they are random fifths.
    expected, popular, plain
        The estimates for this answer, for the most popular vertices at the same size, and for the
        answer without `smooth`, whose objective on the input is `plain_objective`.
    baseline, baseline_ranking
        The estimate for the simple ranking that did best on the parts held out, and its name.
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
    half_life: str | None = None
    ranking: str | None = None
    period: str | None = None
    baseline: Estimate | None = None
    baseline_ranking: str | None = None


@dataclass(frozen=True)
class Scores:
    """Shares of the weight that was held out. A row is one k or budget."""

    recipes: tuple[Recipe, ...]
    """The plain optimum is the first, and rankings are the last."""
    allowed: NDArray[np.bool_]
    """Which of them may be chosen. The others are there to be compared with."""
    by_fold: Floats
    """By fold, recipe and row. Summed over the folds, they are shares."""
    merits: Floats
    """The same with the heaviest hyperedges capped, so that no single one picks the recipe."""
    sizes: Floats
    """The share of all that was held out that each fold has."""
    popular: Floats
    observations: float
    """How many hyperedges of equal weight would make an estimate as uncertain as it is."""
    period: float | None

    @property
    def folds(self) -> int:
        return len(self.by_fold)

    @property
    def plain(self) -> Floats:
        return np.asarray(self.by_fold[:, 0].sum(axis=0))

    def chosen(self, bands: Ints) -> tuple[Ints, Floats]:
        """For each row its best recipe, by position, and the share to expect of that choice.

        The rows of one band get one recipe. The winner's own score would flatter it, so each fold
        scores the recipe that the other folds prefer.
        """
        rows, best = np.arange(len(bands)), self._picked(self.merits, bands)
        if self.folds == 1:
            return best, self.by_fold[0, best, rows]
        expected = sum(
            fold[self._picked(np.delete(self.merits, i, axis=0), bands), rows]
            for i, fold in enumerate(self.by_fold)
        )
        return best, np.where(best == 0, self.plain, expected)

    def _picked(self, folds: Floats, bands: Ints) -> Ints:
        """Among many rivals one is lucky, so to beat the half-lives it may trail in no fold."""
        total, rows = folds.sum(axis=0), np.arange(len(bands))
        aged = self.allowed & [recipe.half_life is not None for recipe in self.recipes]
        places = np.flatnonzero(self.allowed), np.flatnonzero(aged if aged.any() else self.allowed)
        best, usual = (each[_winners(total[each], bands)] for each in places)
        leads = [np.bincount(bands, fold[best, rows] - fold[usual, rows]) for fold in folds]
        return np.where(np.min(leads, axis=0)[bands] >= 0, best, usual)

    def strongest(self) -> tuple[Floats, list[str]]:
        """For each row, the most that a simple ranking covered, and its name."""
        names = [recipe.ranking.name for recipe in self.recipes if recipe.ranking]
        total = self.by_fold[:, -len(names) :].sum(axis=0)
        return total.max(axis=0), [names[i] for i in total.argmax(axis=0).tolist()]

    def smoothing(
        self, row: int, recipe: int, expected: float, plain_objective: int | float
    ) -> Smoothing:
        (bonus, half_life, ranking), (shares, names) = self.recipes[recipe], self.strongest()
        figures = expected, self.popular[row], self.plain[row], shares[row]
        ours, popular, best, rival = (self.estimate(x, row, recipe) for x in figures)
        return Smoothing(
            *(plain(bonus), self.folds, ours, popular, best, plain_objective),
            half_life=durations.short(half_life) if half_life else None,
            ranking=ranking.name if ranking else None,
            period=self.period_text,
            baseline=ours if ranking and ranking.name == names[row] else rival,
            baseline_ranking=names[row],
        )

    @property
    def period_text(self) -> str | None:
        return None if self.period is None else durations.short(durations.rounded(self.period))

    def estimate(self, share: float, row: int, recipe: int) -> Estimate:
        ends = self.ranges(np.array([share]), np.array([row]), np.array([recipe]))
        return Estimate(float(share), *(end.item() for end in ends))

    def ranges(self, shares: Floats, rows: Ints, recipes: Ints) -> tuple[Floats, Floats]:
        """Later periods differ by more than chance, as those that were held out show."""
        low, high = wilson(shares, self.observations)
        if self.period is None:
            return low, high
        seen = self.by_fold[:, recipes, rows] / self.sizes[:, None]
        relative = seen / np.maximum(seen.mean(axis=0), np.finfo(float).tiny) - seen.any(axis=0)
        # So few periods may agree by luck, so the usual drift counts as one more of them.
        drift = np.sqrt((np.square(relative).sum(axis=0) + _DRIFT**2) / self.folds)
        width = _STUDENT[max(self.folds, 3) - 1] * drift * np.sqrt(1 + 1 / self.folds)
        factor = np.exp(width)
        return np.minimum(low, shares / factor), np.maximum(high, np.minimum(shares * factor, 1))


def wilson(share: Floats, n: float) -> tuple[Floats, Floats]:
    """Wilson's 95% interval, which keeps its width when few or none of `n` are covered."""
    centre = share + Z95**2 / (2 * n)
    spread = Z95 * np.sqrt(np.maximum(share * (1 - share), 0) / n + (Z95 / (2 * n)) ** 2)
    low, high = ((centre + side * spread) / (1 + Z95**2 / n) for side in (-1, 1))
    return np.clip(low, 0, share), np.clip(high, share, 1)


def _winners(scores: Floats, bands: Ints) -> Ints:
    """Of recipes that tie, the first wins: that is the plain optimum, or else the least bonus."""
    relative = scores / np.maximum(scores.max(axis=0), np.finfo(float).tiny)
    merits = np.array([np.bincount(bands, each) for each in relative])
    return np.asarray(merits.round(9).argmax(axis=0)[bands])

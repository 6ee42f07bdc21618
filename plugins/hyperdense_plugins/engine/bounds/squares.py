"""The semidefinite bound by squares, which suits large hyperedges.

It is proven as that by pairs is. The factor has a row for each vertex or for each square,
whichever are fewer.
"""

from collections.abc import Generator

import numpy as np

from hyperdense_plugins.engine.bounds.certificate import may_fix, spectrum, work_to_certify
from hyperdense_plugins.engine.bounds.gram import Gram
from hyperdense_plugins.engine.bounds.squaring import Squaring
from hyperdense_plugins.engine.bounds.tightening import Forecast
from hyperdense_plugins.engine.bounds.unspent import Unspent
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.relaxation import EPSILON, Relaxation
from hyperdense_plugins.kernels.graph import Reals

_ROUGH_STEPS, _CAREFUL_STEPS, _PEAK_STEPS = 30, 100, 20


class Squares:
    """Its line holds for some set that meets the goal, if there is any."""

    def __init__(self, squaring: Squaring, count: int) -> None:
        squaring.square(count)
        self._squaring, self._focus = squaring, squaring.focus
        self._unspent, self.step_work = Unspent(self._focus), squaring.step_work
        self.first_work, self.slack = 6 * self.step_work, np.inf
        """That of the last line that it proved."""
        self._size = min(count, len(squaring.costs))
        self.is_slow = work_to_certify(self._size) > 100 * self.step_work
        self._rate = float(self._focus.flow.slope)
        self._rest = self._focus.rest_rate / self._rate

    def _dials(self) -> tuple[float, float]:
        """The spring and the lowest price that leaves the line a slope, in the squaring's units."""
        squaring, unspent = self._squaring, self._unspent.most / self._squaring.cost_unit
        spare = max(squaring.price - self._rest, 0.05) / (1 + self._focus.goal.minimise)
        spring = min(1 / squaring.budget, spare / max(unspent, 1e-9))
        return spring, self._rest + spring * unspent

    def step(self) -> None:
        self._squaring.step(*self._dials())

    def forecast(self, goal: Goal) -> Generator[int, None, Forecast]:
        squaring, focus, (spring, lowest) = self._squaring, self._focus, self._dials()
        price = max(squaring.price, lowest) * (1 + 64 * EPSILON)
        self._gram, self._scale = squaring.bracket(price, spring)
        slope = (price - (lowest - self._rest)) * self._rate * (1 - 16 * EPSILON)
        self._slope = max(focus.rest_rate, slope)
        yield 3 * self.step_work
        peak, _ = yield from self._best_shift(_ROUGH_STEPS)
        needed = goal.need - focus.part.taken.weight + slope * (focus.goal.budget - goal.budget)
        settled = self._gram.at(squaring.chosen)
        slack, settled = (value * squaring.unit - needed for value in (peak, settled))
        return Forecast(slack, settled, work_to_certify(self._size))

    def _best_shift(self, steps: int) -> Generator[int, None, tuple[float, float]]:
        """Guesses the lowest peak that a rise of the pulls gives, and that rise."""
        gram, chosen, root = self._gram, self._squaring.chosen, self._scale**-0.5

        def times(x: Reals) -> Reals:
            return root * gram.curvature(root * x)

        each = 2 * len(gram.matrix.values) + 12 * len(root) + 15_000
        lowest = spectrum(times, self._squaring.rng.standard_normal(len(root)), steps)[0][0]
        yield steps * each
        value, slope = gram.at(chosen), gram.linear - 2 * gram.curvature(chosen)
        best, margin = (np.inf, 0.0), 5e-4 + 0.1 * abs(lowest)
        for _ in range(4):
            shift = margin - min(lowest, 0)
            rise = shift * self._scale
            values, sizes = spectrum(times, root * (slope + rise * (1 - 2 * chosen)), _PEAK_STEPS)
            yield _PEAK_STEPS * each
            peak = value + rise @ (chosen - chosen**2) + (sizes / np.abs(values + shift)).sum() / 4
            if not peak < best[0]:
                break
            best, margin = (float(peak), float(shift)), 3 * margin
        return best

    def prove(self, goal: Goal) -> Generator[int, None, Relaxation | None]:
        squaring, focus = self._squaring, self._focus
        _, shift = yield from self._best_shift(_CAREFUL_STEPS)
        for factor in (1, 2, 6):
            gram = _shifted(self._gram, factor * shift * self._scale)
            if not gram.pulls.min() > 0:
                continue
            smaller = gram.by_rows() if self._size < len(gram.pulls) else gram
            if proof := (yield from smaller.certified()):
                break
        else:
            return None
        peak, paid = proof.peak * squaring.unit, self._slope * focus.budget
        surplus = peak - paid + 8 * EPSILON * (abs(peak) + paid)
        if not np.isfinite(surplus):
            return None
        chosen = np.nan_to_num(squaring.chosen).clip(0, 1)
        loads: Reals = self._slope * focus.graph.costs.astype(np.float64)
        line = focus.relaxation(surplus, self._slope, loads, chosen)
        self.slack = float(line.slack(goal))
        if self._size == len(loads) and may_fix(gram.pulls, self.slack / squaring.unit):
            loads = loads + proof.penalties() * squaring.unit * (1 - 4 * EPSILON)
            line = focus.relaxation(surplus, self._slope, loads, chosen)
            yield 3 * work_to_certify(len(loads))
        self._unspent.limit(line)
        return line

    def urgency(self, relaxation: Relaxation) -> Reals:
        return relaxation.chosen * (1.05 - relaxation.chosen)

    def memory(self) -> None:
        return None


def _shifted(gram: Gram, rise: Reals) -> Gram:
    """The same wherever x is 0 or 1."""
    rounding = 4 * EPSILON * (np.abs(gram.linear) + np.abs(gram.pulls) + rise).sum()
    return gram._replace(
        constant=gram.constant + rounding, linear=gram.linear + rise, pulls=gram.pulls + rise
    )

"""The semidefinite bound. Vectors suggest the multipliers, and a factorisation proves them.

For x in {0, 1}ⁿ that leaves t of the budget unspent, and for any pulls d, price λ and spring ρ,

    weight(x) = [weight(x) + Σ d (x - x²) + λ t - ρ t²] - λ t + ρ t².

The bracket is a quadratic in x, whose peak `certify` bounds once the pulls make it concave. If
t is at most T, the other two terms are at most -(λ - ρ T) t, which gives the line its slope.
"""

from collections.abc import Generator

import numpy as np

from hyperdense_plugins.engine.bounds.certificate import certify, may_fix, spectrum, work_to_certify
from hyperdense_plugins.engine.bounds.embedding import Embedding
from hyperdense_plugins.engine.bounds.pairing import Memory
from hyperdense_plugins.engine.bounds.tightening import Forecast
from hyperdense_plugins.engine.bounds.unspent import Unspent
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.relaxation import EPSILON, Relaxation
from hyperdense_plugins.kernels.graph import Reals
from hyperdense_plugins.kernels.vectors import product

MOST_VERTICES = 12_000
"""The factor then takes 0.6 GB."""
_STIFFEST, _STIFFEST_FOR_COST = 50.0, 10.0
"""Times the soft spring. A bound on cost needs a steep line, and a stiff spring flattens it."""
_STEEPER = 0.45
_LOWEST_STEPS, _PEAK_STEPS = 80, 16
_LANCZOS_WORK = 15_000


class Semidefinite:
    """Its line and its fixings hold for some set that meets the goal, if there is any.

    That is enough for a proof, and lets it assume that little of the budget stays unspent.
    """

    def __init__(self, embedding: Embedding) -> None:
        self._embedding, self._focus = embedding, embedding.focus
        self.step_work = embedding.step_work
        self.first_work = self._focus.layout.work + 4 * self.step_work
        self._unspent, self._steep = Unspent(self._focus), False
        """A steeper line, with half the spring, pays where it shows that less stays unspent."""

    def _spring(self) -> float:
        """The stiffest that leaves the line a slope."""
        embedding, minimise = self._embedding, self._focus.goal.minimise
        spare = float(embedding.price[0] - self._focus.rest_rate) / (1 + (minimise or self._steep))
        stiffest = (_STIFFEST_FOR_COST if minimise else _STIFFEST) * embedding.spring
        return max(1e-3 * embedding.spring, min(stiffest, spare / max(self._unspent.most, 1e-9)))

    def step(self) -> None:
        spring, soft = self._spring(), self._embedding.spring
        limited = spring < _STIFFEST_FOR_COST * soft and not self._steep
        self._embedding.step(spring, self._unspent.most * limited)

    def forecast(self, goal: Goal) -> Generator[int, None, Forecast]:
        """Estimates the shift of the pulls that makes the bracket concave, and its peak then."""
        focus, embedding, spring = self._focus, self._embedding, self._spring()
        partners, costs = focus.layout.partners, focus.layout.costs
        self._suggested, self._stiffness = embedding.suggested(), spring
        own, pairs, _, pulls, price, chosen = self._suggested
        weights = pairs.astype(np.float32)[partners.sides >> 1]

        def times(x: Reals) -> Reals:
            return pulls * x - product(partners, weights, x) / 2 + spring * (costs @ x) * costs

        each = focus.layout.count + 30 * len(costs) + _LANCZOS_WORK
        lowest = spectrum(times, embedding.rng.standard_normal(len(costs)), _LOWEST_STEPS)[0][0]
        yield _LOWEST_STEPS * each + 3 * self.step_work
        near, doubt = product(partners, weights, chosen), chosen - chosen**2
        unspent = focus.budget - costs @ chosen
        value = chosen @ (own + near / 2) + pulls @ doubt + price * unspent
        settled = value - (goal.need - focus.part.taken.weight)
        settled -= (price - spring * self._unspent.most) * (focus.goal.budget - goal.budget)
        slope = own + near + pulls * (1 - 2 * chosen) + (2 * spring * unspent - price) * costs
        # No shift costs more than a quarter of itself for each vertex.
        harmless = 4 * max(0.01 * settled, -0.3 * settled, 1e-9 * abs(value)) / len(costs)
        self._shift = shift = max(-(1.15 if embedding.circles else 1.4) * lowest, harmless)
        slack = np.inf
        for _ in range(3):
            values, sizes = spectrum(times, slope + shift * (1 - 2 * chosen), _PEAK_STEPS)
            yield _PEAK_STEPS * each
            rise = shift * doubt.sum() + (sizes / np.abs(values + shift)).sum() / 4
            if not (peak := settled - spring * unspent**2 + rise) < slack:
                break
            slack, self._shift, shift = peak, shift, 2.5 * shift
            if rise < self._shift * len(costs) / 4:
                break
        self._steep = bool(0 < slack < _STEEPER * (price - focus.rest_rate) * self._unspent.most)
        return Forecast(float(slack), float(settled), work_to_certify(len(costs)))

    def prove(self, goal: Goal) -> Generator[int, None, Relaxation | None]:
        focus, spring = self._focus, self._stiffness
        own, pairs, rounding, first_pulls, price, chosen = self._suggested
        costs, budget, flattening = (
            focus.layout.costs,
            float(focus.budget),
            spring * self._unspent.most,
        )
        price = max(price, focus.rest_rate + flattening) * (1 + 64 * EPSILON)
        slope = max(focus.rest_rate, price - flattening - 16 * EPSILON * price)
        for factor in (1, 1.6, 4):
            pulls = first_pulls + factor * self._shift
            linear = own + pulls + (2 * spring * budget - price) * costs
            matrix = _Matrix(focus.layout.ends, pairs, pulls, costs, spring)
            if proof := (yield from certify(matrix, linear)):
                break
        else:
            return None
        # Each entry took a few roundings to make, each in proportion to one of these terms.
        reach = costs.sum() + budget
        terms = 2 * np.abs(pulls).sum() + np.abs(pairs).sum() + own.sum() + proof.peak
        rounding += 32 * EPSILON * (terms + price * reach + spring * reach**2)
        surplus = proof.peak + (price - slope - spring * budget) * budget + rounding
        if not np.isfinite(surplus):
            return None
        loads = slope * costs
        line = focus.relaxation(surplus, slope, loads, chosen)
        self._unspent.limit(line)
        if may_fix(pulls, float(line.slack(goal))):
            line = focus.relaxation(surplus, slope, loads + proof.penalties(), chosen)
            yield 3 * work_to_certify(len(costs))
        return line

    def urgency(self, relaxation: Relaxation) -> Reals:
        return relaxation.chosen * (1.05 - relaxation.chosen)

    def memory(self) -> Memory:
        return self._embedding.memory()


class _Matrix:
    """Minus the bracket's quadratic part, built a few columns at a time."""

    def __init__(
        self, ends: np.ndarray, pairs: Reals, pulls: Reals, costs: Reals, spring: float
    ) -> None:
        self._firsts, self._seconds = ends[::2].copy(), ends[1::2]
        self._halves, self._pulls, self._costs, self._spring = pairs / 2, pulls, costs, spring

    def __call__(self, first: int, last: int) -> Reals:
        block = np.outer(np.append(self._costs[first:], 0), self._spring * self._costs[first:last])
        mine = slice(*self._firsts.searchsorted(np.array([first, last], np.uint32)))
        rows, columns = self._seconds[mine] - first, self._firsts[mine] - first
        halves, corner = self._halves[mine], rows < last - first
        block[rows, columns] -= halves
        block[columns[corner], rows[corner]] -= halves[corner]
        block[np.diag_indices(last - first)] += self._pulls[first:last]
        return block

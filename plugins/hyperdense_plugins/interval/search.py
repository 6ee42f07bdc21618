"""From the relaxation to the optimum: find the best price, then sweep for ever weaker goals."""

import logging
from bisect import bisect_left
from fractions import Fraction

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.line import CellChoice, Line
from hyperdense_plugins.interval.pricing import Pricer, Prices
from hyperdense_plugins.interval.sweep import Thresholds, sweep

_EXACT = "exact"
_FIRST_SHARE_OF_GAP = 128


def densest(line: Line, context: hd.Context) -> hd.Answer:
    """Dinkelbach's iteration: price at the best density known until nothing makes a profit.

    No set's density is above the price by more than the most profit over the least cost of an
    interval, which bounds a run that is cut short.
    """
    pricer, best = Pricer(line, line.most_cost), line.choice(np.ones(line.size, np.bool_))
    least = int((line.cost_before[line.last + 1] - line.cost_before[line.first]).min())
    bound = Fraction(best.weight, least)
    while not context.should_stop():
        best, prices = pricer.best(best.cost, best.weight)
        if not prices.free[0]:
            return hd.Answer(line.vertices(best), optimal=True, guarantee=_EXACT, ratio=1)
        above = Fraction(int(prices.free[0]), least)
        bound = min(bound, (prices.per_cost + above) / prices.per_weight)
    return hd.Answer(line.vertices(best), bound)


class CellSearch:
    """A score is the covered weight, or for MpU the cost negated, so that more is better."""

    def __init__(
        self, problem: hd.DkSH | hd.BudgetedDkSH | hd.MpU, line: Line, context: hd.Context
    ) -> None:
        self._problem, self._line, self._context = problem, line, context
        self._p = problem.p if isinstance(problem, hd.MpU) else 0
        self._best = line.trimmed(np.full(line.size, bool(self._p)))
        self._bound = 0 if self._p else int(line.weights.sum())

    def run(self) -> hd.Answer:
        self._context.progress("pricing the intervals")
        while prices := self._relax(Pricer(self._line, longest := self._longest_run)):
            self._context.report(self._vertices(), abs(self._bound))
            # A much cheaper answer to MpU allows only shorter runs, which tightens the bound.
            if 1.05 * self._longest_run >= longest:
                self._close_gap(prices)
                break
        if self._gap:
            return hd.Answer(self._vertices(), abs(self._bound))
        return hd.Answer(self._vertices(), optimal=True, guarantee=_EXACT, ratio=1)

    def _relax(self, pricer: Pricer) -> Prices | None:
        """Newton's method on the price, between a choice under the limit and one over it.

        Returns the best prices, or None if the search is over.
        """
        under = CellChoice(np.zeros(self._line.size, np.bool_), 0, 0)
        over, prices = pricer.best(1, 0)
        self._tighten(prices)
        self._offer(over)
        while self._gap and not self._context.should_stop():
            found, prices = pricer.best(over.cost - under.cost, over.weight - under.weight)
            self._tighten(prices)
            self._offer(found)
            if prices.free[0] == prices.profit(under.cost, under.weight):
                for step in (1, -1):
                    if self._gap:
                        self._offer(self._spliced(under, over, step))
                return prices if self._gap else None
            under, over = (under, found) if self._is_over(found) else (found, over)
        if self._gap and self._is_over(over):
            self._offer(self._spliced(under, over, 1))
        return None

    def _spliced(self, under: CellChoice, over: CellChoice, step: int) -> CellChoice:
        """`over` from one end of the line and `under` from the other, meeting at the limit."""
        differing = np.flatnonzero(under.cells != over.cells)[::step]

        def mixed(count: int) -> hd.Mask:
            cells = under.cells.copy()
            cells[differing[:count]] ^= True
            return cells

        counts = range(len(differing) + 1)
        count = bisect_left(counts, True, key=lambda c: self._is_over(self._line.choice(mixed(c))))
        return self._line.trimmed(mixed(count if self._p else count - 1))

    def _close_gap(self, prices: Prices) -> None:
        """An ambitious goal prunes the most. Missing it lowers the bound; meeting it ends all."""
        context, line = self._context, self._line
        context.progress("sweeping the intervals")
        steps = 1 << 62 if context.options.max_steps is None else context.options.max_steps
        step = max(1, self._gap // _FIRST_SHARE_OF_GAP)
        while self._gap:
            score = self._bound + 1 - min(step, self._gap)
            cost, weight = (-score, self._p) if self._p else (line.most_cost, score)
            goal = Thresholds(cost, weight, prices.profit(cost, weight), cheapest=bool(self._p))
            core, core_prices = self._core(prices, goal)
            found, done, steps = sweep(core, core_prices, goal, steps, context.stop_flag)
            self._offer(line.refined(found, core))
            if not done:
                if context.options.max_steps is None and not context.should_stop():
                    logging.getLogger("hyperdense").warning(
                        "The interval solver reached its memory limit before a proof. Coarser "
                        "weights or costs (--decimals, --unit ...) need fewer states."
                    )
                return
            self._bound = max(score - 1, self._score(self._best))
            context.report(self._vertices(), abs(self._bound))
            step *= 2

    def _core(self, prices: Prices, goal: Thresholds) -> tuple[Line, Prices]:
        """The part of the line that the goal leaves undecided, and its prices."""
        pricer, rate = Pricer(self._line, goal.cost), (prices.per_weight, prices.per_cost)
        while True:
            prices, shorter = pricer.narrowed(*rate, goal.profit)
            if shorter.line.size > 0.8 * pricer.line.size or self._context.should_stop():
                return pricer.line, prices
            pricer = shorter

    def _tighten(self, prices: Prices) -> None:
        profit = int(prices.free[0])
        if not self._p:
            bound = (profit + prices.per_cost * self._line.most_cost) // prices.per_weight
            self._bound = min(self._bound, bound)
        elif prices.per_cost:
            bound = (profit - prices.per_weight * self._p) // prices.per_cost
            self._bound = min(self._bound, bound)

    def _offer(self, choice: CellChoice) -> None:
        feasible = self._is_over(choice) == bool(self._p)
        if feasible and self._score(choice) > self._score(self._best):
            self._best = choice

    def _is_over(self, choice: CellChoice) -> bool:
        return choice.weight >= self._p if self._p else choice.cost > self._line.most_cost

    def _score(self, choice: CellChoice) -> int:
        return -choice.cost if self._p else choice.weight

    @property
    def _gap(self) -> int:
        return self._bound - self._score(self._best)

    @property
    def _longest_run(self) -> int:
        return self._best.cost if self._p else self._line.most_cost

    def _vertices(self) -> hd.Ints:
        vertices = self._line.vertices(self._line.trimmed(self._best.cells))
        return self._problem.filled(vertices) if isinstance(self._problem, hd.DkSH) else vertices

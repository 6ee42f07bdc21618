"""The pair bound: each vertex collects only from the partners that the budget can pay for."""

from collections.abc import Generator

import numpy as np

from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.pairing import Memory, Pairing
from hyperdense_plugins.engine.bounds.tightening import Forecast
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.kernels.graph import Reals
from hyperdense_plugins.kernels.partners import follow
from hyperdense_plugins.kernels.sharing import FIRMNESS, LEVEL

_PAIR_FIRMNESS, _VERTEX_FIRMNESS = 4.0, 4.0
_PACE, _SLOWEST_PACE = 0.8, 0.3
_CALL_WORK = 15_000


class PairBound:
    """Its loads add up: they bound every set within the budget, and so smaller budgets too."""

    def __init__(self, focus: Focus, memory: Memory | None = None) -> None:
        self.focus, layout = focus, focus.layout
        self._price = float(focus.flow.slope)
        firmness = _VERTEX_FIRMNESS * self._price * layout.costs
        self._pairing = pairing = Pairing(layout, _PAIR_FIRMNESS, firmness)
        self._chosen, loads = focus.start(), layout.own
        start = self._chosen.astype(np.float32)
        self._centres = start[layout.ends[::2]] * start[layout.ends[1::2]]
        if memory:
            vertices, pairs = layout.places_in(memory)
            loads = loads + pairing.recall(memory, vertices, pairs)
            self._chosen = memory.by_vertex[vertices] * (vertices >= 0)
            self._price = float(memory.price[0])
            self._centres = memory.by_pair[pairs] * (pairs >= 0)
        left = layout.fixed - pairing.shares.sum(axis=1)
        pairing.table[:, LEVEL] = self._centres + left / pairing.table[:, FIRMNESS]
        pairing.carriers.level[:] = self._chosen + (loads - self._price * layout.costs) / firmness
        pairing.share(8 if memory else 1)
        self.step_work = pairing.step_work + _CALL_WORK
        self.first_work = layout.work + 4 * self.step_work
        self._pace = _PACE
        self._latest: Relaxation | None = None

    def step(self) -> None:
        pairing, costs = self._pairing, self.focus.layout.costs
        pairing.step()
        level, gives = pairing.carriers.level, costs / pairing.carriers.firmness
        for _ in range(3):
            slopes = costs * gives
            slope = max(slopes[(level > 0) & (level < 1)].sum(), 0.1 * slopes.sum())
            over = (costs * level.clip(0, 1)).sum() - self.focus.budget
            change = max(over / slope, (self.focus.rest_rate - self._price) / 2)
            self._price += change
            level -= change * gives
        moved = self._pace * (level.clip(0, 1) - self._chosen)
        self._chosen += moved
        level += moved
        follow(pairing.table, self._centres, self._pace)

    def forecast(self, goal: Goal) -> Generator[int, None, Forecast]:
        before, self._latest = self._latest, self.relaxation()
        yield 2 * self.step_work
        slack = float(self._latest.slack(goal)) if self._latest else np.inf
        if before and slack > float(before.slack(goal)):
            # The centres move too fast for one pass to keep up with them.
            self._pace = max(_SLOWEST_PACE, 0.7 * self._pace)
        return Forecast(slack, slack, 0)

    def prove(self, goal: Goal) -> Generator[int, None, Relaxation | None]:
        yield 0
        return self._latest

    def urgency(self, relaxation: Relaxation) -> Reals:
        """A hub comes first even if it is wholly chosen, since taking it shrinks its hyperedges."""
        return relaxation.chosen

    def memory(self) -> Memory:
        layout, pairing = self.focus.layout, self._pairing
        kept = pairing.shares.copy(), pairing.carriers.rate, self._centres, self._chosen
        return Memory(layout.graph.ids, layout.ends, *kept, np.array([self._price]))

    def relaxation(self) -> Relaxation | None:
        """Each pair's weight is split as its shares are, and each load raised past any rounding."""
        focus, pairing = self.focus, self._pairing
        totals, (first, second) = (
            pairing.totals(),
            np.abs(pairing.shares.T, dtype=np.float64) + 1e-300,
        )
        part = (first / (first + second)).clip(0, 1)
        shares = np.stack((totals * part, totals * (1 - part)), axis=1)
        if not np.isfinite(shares).all():
            return None
        loads = pairing.loads(shares) * (1 + focus.rounding)
        everyone, costs = focus.with_rest(loads), focus.part.graph.costs
        order = np.argsort(-everyone / costs)
        last = order[min(int(costs[order].cumsum().searchsorted(focus.budget)), len(order) - 1)]
        slope = float(everyone[last] / costs[last])
        paid = slope * costs * (1 - focus.rounding)
        surplus = float(np.maximum(everyone - paid, 0).sum()) * (1 + focus.rounding)
        return focus.relaxation(surplus, slope, loads, np.nan_to_num(self._chosen))

"""A plan from the frontier: its orders are starts, its levels stages, and its bounds a floor.

Beside it, each stage is searched and proven in turn. Work is counted, so a seed repeats a run.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

import hyperdense as hd
from hyperdense_plugins.frontier.tracing import News, outline_and_fill
from hyperdense_plugins.kernels.graph import from_hypergraph
from hyperdense_plugins.kernels.moves import RANDOM
from hyperdense_plugins.kernels.ordering import rearrange
from hyperdense_plugins.kernels.split import LevelArrays
from hyperdense_plugins.ruled.residues import unit
from hyperdense_plugins.sequence import gated
from hyperdense_plugins.sequence.exact import proving
from hyperdense_plugins.sequence.stages import Shortfall, SidneyStage, Stages

_ROWS = 2000
_CALL_WORK, _LONGEST_CALL = 20_000, 10_000_000
_COOLING = (1, 0.5, 0.25, 0.1, 0, 0)


def schedule(problem: hd.Ordering, context: hd.Context) -> Iterator[hd.Ints | int]:
    """Amounts are divided by their common factors, so that bounds round up to a real step."""
    h = problem.hypergraph
    weight, cost = unit(h.weights), unit(h.costs)
    h = h.replace(weights=hd.Amounts(h.weights // weight), costs=hd.Amounts(h.costs // cost))
    total, bound, due = -1, -1, 0
    for stages, work in _working(replace(problem, hypergraph=h), context):
        is_last = context.should_stop() or stages.bound == stages.total
        # Checking an order takes the caller about this much work.
        if stages.total != total and (is_last or (due := due - work) <= 0):
            total, due = stages.total, 300 * len(stages.wires.members)
            yield stages.order.copy()
        if stages.bound > bound:
            yield (bound := stages.bound) * weight * cost
        if is_last:
            return


def _working(problem: hd.Ordering, context: hd.Context) -> Iterator[tuple[Stages, int]]:
    h, n = problem.hypergraph, problem.gates.first
    rows = np.linspace(1, h.total_cost, max(_ROWS, n)), np.geomspace(1, h.total_cost, _ROWS // 10)
    budgets = np.union1d(np.concatenate(rows).round().astype(np.int64), [h.total_cost])
    budgets = budgets[budgets <= h.total_cost]
    feed: Iterator[News] = gated.outline(problem, budgets, context)
    if not len(problem.gates):
        feed = outline_and_fill(from_hypergraph(h), hd.Sweep(h, budgets, False), context, True)
    shortfall = Shortfall(h.total_weight, budgets)
    stages = Stages(problem, shortfall, np.argsort(-h.degrees[:n] / h.costs[:n]), None)
    steps, credit = _improving(stages, context), 0
    while True:
        news = next(feed, _LONGEST_CALL)
        if isinstance(news, hd.Bounds):
            shortfall.cap(news)
            stages.raise_floors()
        elif isinstance(news, LevelArrays):
            if news.weights.sum() == h.total_weight:
                stages = Stages(problem, shortfall, stages.order, news)
                steps = _improving(stages, context)
        elif isinstance(news, int):
            credit += news
            while credit > 0 and not context.should_stop():
                credit -= next(steps, credit)
        else:
            stages.offer(news)
        yield stages, news if isinstance(news, int) else _LONGEST_CALL


def _improving(stages: Stages, context: hd.Context) -> Iterator[int]:
    """Each open stage has work in proportion to its gap, and at least a step of each kind."""
    workers: dict[int, list[Iterator[int]]] = {}
    stages.state.tally[RANDOM] = context.rng.integers(1 << 62)
    for sweep in count():
        if not (gaps := stages.waiting - stages.floors).any():
            return
        allowed = gaps / gaps.sum() * _LONGEST_CALL * min(1.5**sweep / 20, 50)
        for number in np.argsort(-gaps)[: np.count_nonzero(gaps)].tolist():
            stage = stages[number]
            if number not in workers:
                workers[number] = [_searching(stages, stage, context), proving(stages, stage)]
            for worker in workers[number]:
                left = max(int(allowed[number]), 30 * _CALL_WORK)
                while left > 0 and stages.floors[number] < stages.waiting[number]:
                    if (work := next(worker, None)) is None:
                        break
                    left -= work
                    yield work
            if stages.floors[number] == stages.waiting[number]:
                del workers[number]


def _searching(stages: Stages, stage: SidneyStage, context: hd.Context) -> Iterator[int]:
    """It descends for as long as that pays, and then anneals from the best order."""
    wires, order = stages.wires, stage.order
    size = int((wires.up[order + 1] - wires.up[order]).sum()) + len(order)
    typical, is_stuck = stage.weight * stage.cost / len(order) ** 2, False
    for run in count():
        before, order = stages.waiting[stage.number], stage.order.copy()
        work = int(min(50 * size * 1.2 ** min(run, 60), max(_LONGEST_CALL, 20 * size)))
        heat = typical * 2 ** context.rng.uniform(-2, 4)
        for share in _COOLING if is_stuck else (0,):
            slack = int(min(heat * share, 2.0**61))
            rearrange(wires, stages.state, stages.costs, order, slack, work, context.stop_flag)
            stages.offer_for(stage, order)
            yield work + 4 * size + _CALL_WORK
        is_stuck = stages.waiting[stage.number] == before

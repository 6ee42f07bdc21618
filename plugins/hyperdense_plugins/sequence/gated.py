"""What takes the frontier's place where there are gates: greedy orders, and linear bounds."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal
from hyperdense_plugins.frontier.tracing import News
from hyperdense_plugins.kernels.circuits import Circuit, Wires, circuit_of, reach, wired
from hyperdense_plugins.kernels.ordering import gains_along, switch_in_turn
from hyperdense_plugins.kernels.switching import all_off, gains_of, switch_to
from hyperdense_plugins.ruled import residues
from hyperdense_plugins.ruled.linear import Lead, Linear
from hyperdense_plugins.ruled.residues import Residue

_BATCH = 40
"""A greedy step takes one vertex in so many."""
_STALE, _MANY = 8, 1000
"""Among many vertices, the gain of a tangled one is tried only once in so many steps."""
_SWEEPS = ((3, (4, 8)), (8, (4, 8, 16)), (24, (8, 16, 32)), (72, (16, 32, 64)))
"""How many budgets, and the passes at each."""
_ROUNDING = 1 + 2.0**-45


def outline(problem: hd.Ordering, budgets: hd.Ints, context: hd.Context) -> Iterator[News]:
    """With a second core, it works on the next news while the caller searches."""
    feed = _outline(problem, budgets, context)
    if context.workers == 1:
        yield from feed
        return
    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(next, feed, None)
        while (news := coming.result()) is not None:
            coming = thread.submit(next, feed, None)
            yield news


def _outline(problem: hd.Ordering, budgets: hd.Ints, context: hd.Context) -> Iterator[News]:
    h, circuit = problem.hypergraph, circuit_of(problem.hypergraph, problem.gates)
    context.progress("ordering")
    wires, needed = wired(circuit, False), h.total_cost
    for adding in (False, True):
        yield (order := _greedy(circuit, wires, adding, context))
        gains = gains_along(wires, all_off(wires, len(order)), order)
        needed = min(needed, int(circuit.costs[order[: np.flatnonzero(gains)[-1] + 1]].sum()))
    context.progress("bounding and searching")
    rows = hd.GatedMpU(h, hd.Rows.of([]), 0, problem.gates).as_rows().rows
    whole = residues.whole(h, rows, True)
    yield from _relaxed(whole, h.total_weight, budgets, needed, context.stop_flag)


def _greedy(circuit: Circuit, wires: Wires, adding: bool, context: hd.Context) -> hd.Ints:
    """From the front by the most gain for the cost, or from the back by the least loss."""
    costs, sign = circuit.costs, -1 if adding else 1
    state, hope = all_off(wires, len(costs)), reach(circuit) / costs
    switch_to(wires, state, np.full(len(costs), not adding, np.int8))
    left, moved = np.argsort(sign * hope, kind="stable"), list[hd.Ints]()
    gains, is_tangled = np.zeros(len(costs), np.int64), wires.tangled[: len(costs)] > 0
    for step in count():
        if not len(left) or context.should_stop():
            break
        fresh = left[~is_tangled[left]] if step % _STALE and len(left) > _MANY else left
        gains[fresh] = gains_of(wires, state, fresh)
        worth = sign * gains[left] / costs[left]
        size = 1 + (len(costs) - len(left) if adding else len(left)) // _BATCH
        batch = left[best := np.argsort(worth, kind="stable")[:size]]
        moved.append(switch_in_turn(wires, state, costs, batch, -worth[best[-1]]))
        gains[batch] = gains_of(wires, state, batch)
        left = left[state.chosen[left] != adding]
    return np.concatenate([*moved, left])[::-sign]


def _relaxed(
    whole: Residue, weight: int, budgets: hd.Ints, top: int, stop: hd.Ints
) -> Iterator[News]:
    """The relaxation at one budget gives a line that bounds them all. `top` covers everything."""
    nothing = Choice(np.zeros(0, np.int64), -1, 0)
    for size, passes in _SWEEPS:
        lead: Lead | None = None
        shares = ((np.arange(size) + 0.5) / size) ** 2
        for budget in np.unique(np.ceil(top * shares).astype(np.int64)).tolist():
            linear = Linear(whole, goal := Goal(budget, 0, False, nothing), lead)
            for each in passes:
                work = linear.improve(each, goal, stop)
                line = (linear.intercept + linear.slope * budgets) * _ROUNDING
                most = np.minimum(np.fmin(line, 2.0**62).astype(np.int64), weight)
                yield from (hd.Bounds(budgets, most), work)
            lead = linear.lead

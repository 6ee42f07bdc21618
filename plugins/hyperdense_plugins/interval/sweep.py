"""The dynamic program: is there a choice of cost at most K and weight at least P?

A state is a partial choice: its cost, its weight, and its finished runs. A running state is also
in the middle of a run. Each list is sorted by cost and holds no state that another dominates, nor
one whose profit, with the most that the rest of the line can add, is below that of (K, P).
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.line import CellChoice, Line, Track
from hyperdense_plugins.interval.pricing import Prices
from hyperdense_plugins.kernels.jit import kernel, leaf, stopped

_MOST_STATES = 1 << 20
_MOST_RUNS = 1 << 24
"""With the states, 330 MB at most. Pages that are never written take no memory."""
_COST, _WEIGHT, _TRAIL, _START = 0, 1, 2, 3
_RUNS, _STEPS, _BEST_COST, _BEST_WEIGHT, _BEST_TRAIL = 0, 1, 2, 3, 4


class Thresholds(NamedTuple):
    cost: int
    weight: int
    profit: int
    cheapest: bool
    """Whether to keep the cheapest choice of enough weight, not the heaviest within the cost."""


class _Work(NamedTuple):
    reach: hd.Ints
    """By cell, the furthest end of an interval that starts there."""
    skip: hd.Ints
    """Union-find links past the cells whose intervals have all ended."""
    heaviest: hd.Ints
    seen_at: hd.Ints
    trail: hd.Ints
    """Rows of a run's first cell, its last cell, and the row of the run before. Row 0 is none."""
    tally: hd.Ints


class Swept(NamedTuple):
    best: CellChoice
    """The best that was met. It is optimal if the sweep is `done` and the goal can be met."""
    done: bool
    steps_left: int


def sweep(line: Line, prices: Prices, goal: Thresholds, steps: int, stop_flag: hd.Ints) -> Swept:
    reach, heaviest, seen_at = np.full((3, line.size), -1)
    np.maximum.at(reach, line.first, line.last)
    tally = np.array([1, steps, goal.cost + 1, 0, 0])
    trail = np.empty((_MOST_RUNS, 3), np.int32)
    work = _Work(reach, np.arange(1, line.size + 1), heaviest, seen_at, trail, tally)
    lists = np.empty((4, _MOST_STATES, 4), np.int64)
    done = _sweep(line.track, prices, _onward_profits(line, prices), goal, work, lists, stop_flag)
    rows, row = [], tally[_BEST_TRAIL]
    while row:
        rows.append(row)
        row = trail[row, 2]
    return Swept(line.union(trail[rows, 0], trail[rows, 1]), done, int(tally[_STEPS]))


def _onward_profits(line: Line, prices: Prices) -> hd.Ints:
    """The most that a running state can still gain from cell x on: the lesser of two limits.

    One grants it every interval that is open at x. The other lets its run go on to any cell, and
    grants it every interval that ends on the way.
    """
    ended = line.track.weight_before[line.track.ending]
    begun = np.zeros(line.size + 1, np.int64)
    np.add.at(begun, line.first + 1, line.weights)
    granted = prices.free + prices.per_weight * (np.cumsum(begun) - ended)
    run = prices.per_weight * ended - prices.per_cost * line.cost_before
    onward: hd.Ints = np.maximum.accumulate((run + prices.free)[::-1])[::-1] - run
    return np.minimum(granted, onward)


@kernel
def _sweep(
    track: Track,
    prices: Prices,
    onward: hd.Ints,
    goal: Thresholds,
    work: _Work,
    lists: hd.Ints,
    stop_flag: hd.Ints,
) -> bool:
    n_idle, n_running = np.int64(1), np.int64(0)
    for column in range(4):
        lists[0, 0, column] = 0
    for x in range(len(onward) - 1):
        idle, next_idle = lists[x & 1], lists[1 - (x & 1)]
        running, next_running = lists[2 + (x & 1)], lists[3 - (x & 1)]
        work.tally[_STEPS] -= n_idle + n_running
        room = min(len(idle), len(work.trail) - work.tally[_RUNS]) - 2 * n_idle - n_running
        if room < 0 or work.tally[_STEPS] < 0 or stopped(stop_flag):
            return False
        n_running = _take_cell(
            track, prices, goal, work, x, idle[:n_idle], running[:n_running], next_running
        )
        n_idle = _end_runs(
            prices, goal, work, x, idle[:n_idle], next_running[:n_running], next_idle
        )
        n_running = _prune(prices, goal.profit - onward[x + 1], work, x, next_running[:n_running])
    return True


@leaf
def _profit(prices: Prices, states: hd.Ints, i: int) -> int:
    return int(prices.per_weight * states[i, _WEIGHT] - prices.per_cost * states[i, _COST])


@leaf
def _take_cell(
    track: Track,
    prices: Prices,
    goal: Thresholds,
    work: _Work,
    x: int,
    idle: hd.Ints,
    running: hd.Ints,
    out: hd.Ints,
) -> np.int64:
    """Running states take cell x, and so do idle ones that can afford to start a run there."""
    price = track.cost_before[x + 1] - track.cost_before[x]
    i, j, count = 0 if work.reach[x] >= 0 else len(idle), 0, 0
    while i < len(idle) or j < len(running):
        if j == len(running) or (i < len(idle) and idle[i, _COST] < running[j, _COST]):
            i += 1
            if _profit(prices, idle, i - 1) < goal.profit - prices.taken[x]:
                continue
            cost, weight, trail = idle[i - 1, _COST], idle[i - 1, _WEIGHT], idle[i - 1, _TRAIL]
            start = x
        else:
            cost, weight, trail = running[j, _COST], running[j, _WEIGHT], running[j, _TRAIL]
            start = running[j, _START]
            j += 1
        if cost + price > goal.cost:
            break
        low, high = track.ending[x], track.ending[x + 1]
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if track.first[middle] < start else (low, middle)
        weight += track.weight_before[track.ending[x + 1]] - track.weight_before[low]
        out[count, _COST], out[count, _WEIGHT] = cost + price, weight
        out[count, _TRAIL], out[count, _START] = trail, start
        count += 1
    return np.int64(count)


@leaf
def _end_runs(
    prices: Prices,
    goal: Thresholds,
    work: _Work,
    x: int,
    idle: hd.Ints,
    running: hd.Ints,
    out: hd.Ints,
) -> np.int64:
    """The idle states after cell x: those that skip it, and those whose run ends with it."""
    tally, i, j, count, heaviest = work.tally, 0, 0, 0, -1
    while i < len(idle) or j < len(running):
        ends = i == len(idle) or (j < len(running) and running[j, _COST] < idle[i, _COST])
        states, at = (running, j) if ends else (idle, i)
        i, j = i + (not ends), j + ends
        cost, weight, trail = states[at, _COST], states[at, _WEIGHT], states[at, _TRAIL]
        if weight <= heaviest:
            continue
        heaviest = weight
        kept = _profit(prices, states, at) >= goal.profit - prices.free[x + 1]
        if goal.cheapest:
            best = weight >= goal.weight and cost < tally[_BEST_COST]
        else:
            best = weight > tally[_BEST_WEIGHT]
        if ends and (kept or best):
            row = tally[_RUNS]
            work.trail[row, 0], work.trail[row, 1], work.trail[row, 2] = (
                states[at, _START],
                x,
                trail,
            )
            tally[_RUNS], trail = row + 1, row
        if best:
            tally[_BEST_COST], tally[_BEST_WEIGHT], tally[_BEST_TRAIL] = cost, weight, trail
        if kept:
            if count and out[count - 1, _COST] == cost:
                count -= 1
            out[count, _COST], out[count, _WEIGHT], out[count, _TRAIL] = cost, weight, trail
            count += 1
    return np.int64(count)


@leaf
def _prune(prices: Prices, least_profit: int, work: _Work, x: int, running: hd.Ints) -> np.int64:
    """Runs that hold the starts of the same open intervals have the same future, and compete."""
    count = 0
    for i in range(len(running)):
        kind = running[i, _START]
        if prices.furthest[kind] <= x or _profit(prices, running, i) < least_profit:
            continue
        while kind <= x and work.reach[kind] <= x:
            following = work.skip[kind]
            if following <= x and work.reach[following] <= x:
                work.skip[kind] = work.skip[following]
            kind = work.skip[kind]
        if kind > x or (work.seen_at[kind] == x and running[i, _WEIGHT] <= work.heaviest[kind]):
            continue
        work.seen_at[kind], work.heaviest[kind] = x, running[i, _WEIGHT]
        for column in range(4):
            running[count, column] = running[i, column]
        count += 1
    return np.int64(count)

"""Two ways to walk under rows, which both may break them on the way: annealing, and tabu search.

A row's price charges the vertices that use it, and a spring pulls its sum to its limit. Where
there are gates, `Wires` and `Switches` take the places of a `Space` and a `Walk`.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.circuits import Wires
from hyperdense_plugins.kernels.graph import Amounts, Reals, row
from hyperdense_plugins.kernels.jit import by_class, kernel, leaf, stopped
from hyperdense_plugins.kernels.limits import Columns
from hyperdense_plugins.kernels.moves import FOUND, STEP, WEIGHT, Space, Walk, flip, random_bits
from hyperdense_plugins.kernels.switching import gain_of, switch
from hyperdense_plugins.kernels.walks import NOISE

BROKEN, WANTED = range(2)


@leaf
def _kept_gain(space: Space, walk: Walk, v: int) -> int:
    return int(walk.gain[v])


_flip = by_class({Space: flip, Wires: switch})
_gain = by_class({Space: _kept_gain, Wires: gain_of})


class Strain(NamedTuple):
    at: Columns
    over: Amounts
    """By how much each row is exceeded, or below 0 its room. Row 0 is the cost, if that counts."""
    prices: Reals
    units: Reals
    """A typical amount of each row."""
    tally: Amounts
    """How many rows are BROKEN, and the weight that is WANTED of a find."""


@leaf
def _move(space: Space, walk: Walk, strain: Strain, v: int) -> int:
    """Choose or drop a vertex, and record a find. Returns the work done."""
    at, over, tally = strain.at, strain.over, strain.tally
    sign = 1 - 2 * walk.chosen[v]
    for i in row(at.ptr, v):
        r = at.rows[i]
        tally[BROKEN] -= over[r] > 0
        over[r] += sign * at.amounts[i]
        tally[BROKEN] += over[r] > 0
    work = _flip(space, walk, v)
    return work + _record(space, walk, strain)


@leaf
def _record(space: Space, walk: Walk, strain: Strain) -> int:
    tally = strain.tally
    if tally[BROKEN] or walk.tally[WEIGHT] < tally[WANTED]:
        return 0
    for v in range(len(walk.found)):
        walk.found[v] = walk.chosen[v]
    walk.tally[FOUND] = 1
    if space.minimise:
        strain.over[0], tally[BROKEN] = 1, 1
    else:
        tally[WANTED] = walk.tally[WEIGHT] + 1
    return len(walk.found) // 16


@kernel
def anneal_strained(
    space: Space,
    walk: Walk,
    strain: Strain,
    heat: float,
    stiffness: float,
    noise: Reals,
    work: int,
    stop: hd.Ints,
) -> int:
    """Metropolis sweeps, in which the prices follow the springs. Returns the work left."""
    at, over, prices, count = strain.at, strain.over, strain.prices, len(walk.found)
    springs = np.empty(len(over))
    for r in range(len(over)):
        springs[r] = stiffness * heat / (strain.units[r] * strain.units[r])
    while work > 0 and not stopped(stop):
        offset, stride = random_bits(walk.tally), random_bits(walk.tally) | 1
        for v in range(count):
            sign = 1.0 - 2.0 * walk.chosen[v]
            worth = sign * _gain(space, walk, v) + heat * noise[(offset + v * stride) & (NOISE - 1)]
            for i in row(at.ptr, v):
                r, amount = at.rows[i], sign * at.amounts[i]
                worth -= amount * max(0.0, prices[r] + springs[r] * (over[r] + 0.5 * amount))
            if worth > 0:
                work -= _move(space, walk, strain, v)
        for r in range(len(over)):
            pull = max(-3 * strain.units[r], min(3 * strain.units[r], float(over[r])))
            prices[r] = max(0.0, prices[r] + 0.015 * heat * pull / strain.units[r] ** 2)
        work -= count + len(at.rows) + 2 * len(over) + 10
    return work


@kernel
def tabu_strained(
    space: Space,
    walk: Walk,
    strain: Strain,
    frozen_until: Amounts,
    tenure: int,
    fines: Reals,
    least: float,
    work: int,
    stop: hd.Ints,
) -> int:
    """Always the best move, at a fine for each unit off a limit. Returns the work left.

    The fine of a broken row grows until it is mended. `least` is that of a typical amount.
    """
    at, over, prices, count = strain.at, strain.over, strain.prices, len(walk.found)
    work -= _record(space, walk, strain)
    while work > 0 and not stopped(stop):
        walk.tally[STEP] += 1
        step, best, best_worth, ties = walk.tally[STEP], count, -np.inf, 0
        for v in range(count):
            if frozen_until[v] > step:
                continue
            sign = 1 - 2 * walk.chosen[v]
            worth = float(sign * _gain(space, walk, v))
            for i in row(at.ptr, v):
                r, amount = at.rows[i], sign * at.amounts[i]
                beyond = max(over[r] + amount, 0) - max(over[r], 0)
                worth -= beyond * (prices[r] + fines[r])
                worth -= (amount - beyond) * max(prices[r] - fines[r], 0.0)
            if worth >= best_worth:
                ties = ties + 1 if worth == best_worth else 1
                if random_bits(walk.tally) * ties < 1 << 31:
                    best, best_worth = v, worth
        work -= count + len(at.rows) + 2 * len(over) + 10
        if best < count:
            work -= _move(space, walk, strain, best)
            frozen_until[best] = step + 2 + random_bits(walk.tally) % tenure
        for r in range(len(over)):
            fine = min(fines[r] * 1.1, 1e30) if over[r] > 0 else fines[r] * 0.97
            fines[r] = max(fine, least / strain.units[r])
    return work

"""A short search from where a strong bound points, which may be far from the best answer."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.goal import Choice, Goal, Remainder
from hyperdense_plugins.engine.local_search import Searcher
from hyperdense_plugins.engine.melting import melted
from hyperdense_plugins.kernels.graph import Reals

_PASSES, _SWEEPS, _MOST_WORK = 40, 500, 200_000_000


def followed(
    part: Remainder, goal: Goal, chosen: Reals, stop: hd.Ints
) -> Generator[int, None, Choice]:
    """Yields its work. It has a goal of its own, so that it can climb from below the best."""
    start, arena = melted(part, goal, stop, _PASSES, chosen), Arena(part)
    yield 2 * _PASSES * arena.size
    own = replace(goal, budget=start.cost) if goal.minimise else replace(goal, need=start.weight)
    if (own := own.offered(start)).best is not start:
        return start
    searcher = Searcher(arena, own, [], np.random.default_rng(len(start.vertices)), stop)
    left = min(_SWEEPS * arena.size, _MOST_WORK)
    while left > 0 and (work := next(searcher.steps, 0)):
        left -= work
        yield work
    return searcher.goal.best

"""Runs workers side by side, in rounds of counted work, so that threads never change an answer."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

import hyperdense as hd
from hyperdense_plugins.engine.goal import Goal

LONGEST_ROUND = 30_000_000
"""Work is counted in array accesses, about two nanoseconds each."""


class RoundWorker(Protocol):
    goal: Goal
    """Set before each round. The worker replaces it when it finds something better."""
    steps: Iterator[int]
    """Yields the work of each step. No step starts once the run has been told to stop."""


def play(workers: Sequence[RoundWorker], goal: Goal, work: int, context: hd.Context) -> Goal:
    """One round, in which each worker does about `work`. Returns the best goal reached."""

    def advance(worker: RoundWorker) -> Goal:
        worker.goal, left = goal, work
        while left > 0 and not context.should_stop():
            left -= next(worker.steps, left)
        return worker.goal

    if min(context.workers, len(workers)) == 1:
        reached = list(map(advance, workers))
    else:
        with ThreadPoolExecutor(context.workers) as threads:
            reached = list(threads.map(advance, workers))
    return max([goal, *reached], key=lambda goal: goal.score)


def lengths(first: int) -> Iterator[int]:
    """Short rounds while a quick end is likely, and then long ones."""
    work = max(first, 200_000)
    while True:
        yield work
        work = max(work, min(work * 3 // 2, LONGEST_ROUND))

"""Which hyperedges are held out in turn: the latest periods, or without dates, random fifths."""

from typing import NamedTuple

import numpy as np

from hyperdense.analysis.estimates import fold_count
from hyperdense.analysis.rankings import Past
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.question import Question

PERIODS = 4
_LEAST_PERIODS = 2
_PERIOD = 0.1
"""As a share of the hyperedges."""


class Folds(NamedTuple):
    parts: list[tuple[Ints, Ints]]
    """The hyperedges to choose on, and those to score on."""
    period: float | None = None
    """If each fold scores on what came later: for how many seconds, on average."""


def folds_of(past: Past, question: Question, seed: int) -> Folds:
    if fold_count(past.h) < 2:
        flag = "--half-life" if question.smooth is None else "--smooth"
        raise InputError(f"{flag} needs two or more hyperedges with a weight, to hold some out.")
    if question.half_life not in (None, "none"):
        if past.required_times() is None:
            raise InputError(
                "--half-life needs a date for each hyperedge, and the input has none that is "
                "known. Name the column with --date-column."
            )
        if not (forward := _forward(past)).parts:
            raise InputError("--half-life needs dates that differ, and all of these are the same.")
        return forward
    is_open = question.smooth == "auto" and question.half_life is None
    if is_open and len((forward := _forward(past)).parts) >= _LEAST_PERIODS:
        return forward
    order = np.random.default_rng(seed).permutation(np.flatnonzero(past.h.weights))
    count = fold_count(past.h)
    place = np.full(past.h.n_edges, -1)
    place[order] = np.arange(len(order)) % count
    held = (place == fold for fold in range(count))
    return Folds([(np.flatnonzero((place >= 0) & ~each), np.flatnonzero(each)) for each in held])


def _forward(past: Past) -> Folds:
    """The latest first. Hyperedges of one date stay together."""
    if past.times is None:
        return Folds([])
    left, parts = np.flatnonzero(weighty := past.h.weights > 0), list[tuple[Ints, Ints]]()
    ages, size = past.ages(weighty), max(int(_PERIOD * len(left)), 1)
    while len(parts) < PERIODS and np.ptp(own := ages[left]):
        held = (own <= np.partition(own, min(size, len(own)) - 1)[:size].max()) & (own < own.max())
        parts.append((left[~held], left[held]))
        left = left[~held]
    return Folds(parts, ages[left].min() / max(len(parts), 1))

"""Cross-validation: choose on four fifths of the hyperedges, and score on the rest, in turn."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from hyperdense.analysis.estimates import Scores, fold_count
from hyperdense.analysis.smoothing.bonus import candidates
from hyperdense.analysis.smoothing.timetable import Timetable
from hyperdense.model import exact_arrays
from hyperdense.model.errors import InputError
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed

Trial = Callable[[Hypergraph, Hypergraph, Fraction | None, float], Exact]
"""Given a part to choose on, a part to score on, a bonus (None for the most popular vertices) and
seconds, it returns the weight that each row covers of the second part, in numerators."""


def require_folds(h: Hypergraph) -> None:
    if fold_count(h) < 2:
        raise InputError("--smooth needs two or more hyperedges with a weight, to hold some out.")


def cross_validate(posed: Posed, h: Hypergraph, trial: Trial, timetable: Timetable) -> Scores:
    """The first fold is always finished. A later one counts only if it is finished in time."""
    order = np.random.default_rng(timetable.settings.seed).permutation(np.flatnonzero(h.weights))
    count, bonuses = fold_count(h), candidates(posed.question)
    parts = [np.sort(order[i::count]) for i in range(count)]
    tried = [None, *sorted({Fraction(0), *bonuses})]
    weights, done = h.weight_amounts.numerators, list[list[Exact]]()
    for fold, held in enumerate(parts):
        past, new = h.select_edges(np.setdiff1d(order, held)), h.select_edges(held)
        # A vertex that first appears in new data cannot have been chosen, however large k is.
        new = new.select_edges(
            posed.covered(np.union1d(np.flatnonzero(past.degrees), posed.include), on=new)
        )
        found = []
        for i, bonus in enumerate(tried):
            if done and timetable.is_over:
                break
            seconds = timetable.slice(fold, len(tried) - i, (len(parts) - fold - 1) * len(tried))
            found.append(trial(past, new, bonus, seconds))
        if len(found) < len(tried):
            break
        done.append(found)
    tested = weights[np.concatenate(parts[: len(done)])]
    total = exact_arrays.total(tested)
    by_fold = np.array([[exact_arrays.quotients(row, total) for row in fold] for fold in done])
    # Both the estimate and the new data are samples, so their variances add up.
    observations = 1 / (1 / effective_count(tested) + 1 / effective_count(weights))
    popular, plain = by_fold.sum(axis=0)[:2]
    return Scores(tuple(bonuses), by_fold[:, -len(bonuses) :], plain, popular, observations)


def effective_count(weights: Exact) -> float:
    """Kish's effective sample size."""
    return float(1 / np.square(exact_arrays.quotients(weights, exact_arrays.total(weights))).sum())

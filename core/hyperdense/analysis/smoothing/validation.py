"""Trying each recipe and each simple ranking on one part of the input, to score it on another."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hyperdense.analysis.estimates import Recipe, Scores
from hyperdense.analysis.rankings import Past, Ranking
from hyperdense.analysis.smoothing.folds import Folds
from hyperdense.analysis.smoothing.recipes import candidates, prepared
from hyperdense.analysis.smoothing.timetable import Timetable
from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed

_CAP = 0.99
"""The quantile of the weights at which they are capped, forward in time."""
Choices = Callable[[Hypergraph], Exact]
"""From new data to the weight that every row covers of it, in numerators."""


class Trials(NamedTuple):
    solved: Callable[[Hypergraph, float], Choices]
    """Given what to choose on, and seconds."""
    popular: Callable[[Hypergraph], Choices]
    ranked: Callable[[Ints], Choices]
    """Given an order of the vertices."""
    by_cost: bool


def validate(
    posed: Posed, past: Past, folds: Folds, trials: Trials, timetable: Timetable
) -> Scores:
    """A fold counts only if it is finished in time. The first may instead try fewer recipes."""
    h, question, forward = past.h, posed.question, folds.period is not None
    wanted = candidates(question, folds.period)
    tried, done = list(dict.fromkeys([Recipe(), *wanted])), list[dict[Recipe, list[Exact]]]()
    popular = Recipe(ranking=Ranking.of_popular(h, trials.by_cost))
    by_degree, weights = [], h.weight_amounts.numerators
    cap = np.quantile(weights[weights > 0], _CAP, method="higher") if forward else weights.max()
    for fold, (known, held) in enumerate(folds.parts):
        if done and timetable.is_over:
            break
        part, new = h.select_edges(known), h.select_edges(held)
        # A vertex that first appears in new data cannot have been chosen, however large k is.
        seen = np.union1d(np.flatnonzero(part.degrees), posed.include)
        scored = _scorer(new.select_edges(new.covered(seen)), cap)
        most = scored(trials.popular(part))
        orders = past.orders(posed, trials.by_cost, known)
        found = {Recipe(ranking=x): scored(trials.ranked(order)) for x, order in orders}
        found.setdefault(popular, most)
        for i, recipe in enumerate(tried):
            if timetable.is_over and (done or i > 1):
                break
            later = (len(folds.parts) - fold - 1) * len(tried)
            boosted = prepared(past, known, recipe, posed.exclude)
            seconds = timetable.slice(fold, len(tried) - i, later)
            found[recipe] = scored(trials.solved(boosted, seconds))
        if done and tried[-1] not in found:
            break
        done.append(found)
        by_degree.append(most[0])

    tested = [weights[held] for _, held in folds.parts[: len(done)]]
    total = sum(map(exact_arrays.total, tested))
    recipes = sorted(done[0], key=lambda recipe: recipe.ranking is not None)
    by_fold, capped = (
        np.array([[exact_arrays.quotients(x[each][i], total) for each in recipes] for x in done])
        for i in (0, -1)
    )
    is_free = forward and question.smooth == "auto" and not question.fixed_half_life
    # Both the estimate and the new data are samples, so their variances add up.
    sample = _effective_count(np.concatenate(tested))
    ahead = sample / len(done) if forward else _effective_count(weights)
    return Scores(
        tuple(recipes),
        np.array([is_free or recipe in wanted for recipe in recipes]),
        by_fold,
        capped,
        np.array([exact_arrays.total(each) / total for each in tested]),
        np.sum([exact_arrays.quotients(each, total) for each in by_degree], axis=0),
        1 / (1 / sample + 1 / ahead),
        folds.period,
    )


def _scorer(new: Hypergraph, cap: int) -> Callable[[Choices], list[Exact]]:
    """On `new` as it is, and last with no weight above `cap`."""
    numerators = new.weight_amounts.numerators
    capped = new.weight_amounts._like(np.minimum(numerators, cap))
    both = [new, new.replace(weights=capped)] if (numerators > cap).any() else [new]
    return lambda choices: [*map(choices, both)]


def _effective_count(weights: Exact) -> float:
    """Kish's effective sample size."""
    return float(1 / np.square(exact_arrays.quotients(weights, exact_arrays.total(weights))).sum())

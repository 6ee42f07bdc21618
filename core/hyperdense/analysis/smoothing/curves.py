"""Smoothing every row of a frontier. The best bonus grows with the size, so each has its own."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hyperdense.analysis.estimates import Recipe, Scores, Smoothing
from hyperdense.analysis.rankings import Past
from hyperdense.analysis.rivals import sets_of
from hyperdense.analysis.smoothing.folds import Folds, folds_of
from hyperdense.analysis.smoothing.recipes import prepared
from hyperdense.analysis.smoothing.timetable import Timetable
from hyperdense.analysis.smoothing.validation import Choices, Trials, validate
from hyperdense.model import durations, exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed
from hyperdense.plugin import roles
from hyperdense.solve.frontier.prefixes import Prefixes, prefix_weights
from hyperdense.solve.frontier.trace import retrace, trace
from hyperdense.solve.frontier.traced import Traced, user_amounts
from hyperdense.solve.settings import Settings


class Outlook(NamedTuple):
    """What to expect of each row on new data."""

    scores: Scores
    winners: Ints
    columns: Mapping[str, np.ndarray]

    def of_row(self, row: int) -> Smoothing:
        share, objective = (
            self.columns[x].item(row) for x in ("expected_share", "plain_objective")
        )
        return self.scores.smoothing(row, self.winners[row], share, objective)


class Curves:
    """The rows of one frontier, traced again on parts of its input and by other recipes."""

    def __init__(self, posed: Posed, plain: Traced, solver: str, timetable: Timetable) -> None:
        self._posed, self._plain, self._solver, self._timetable = posed, plain, solver, timetable
        self._past = Past(plain.priced)
        budgets = exact_arrays.quotients(plain.budgets, max(int(plain.budgets[-1]), 1))
        # Sizes within a factor of two share a recipe, so that neighbouring rows are alike.
        self.bands = np.unique(np.frexp(budgets)[1], return_inverse=True)[1]

    def chosen(self, recipe: Recipe, seconds: float, rows: Ints) -> tuple[Prefixes, Ints]:
        """The sets of these rows, from the whole input, and one order to add vertices in."""
        if recipe.ranking:
            order = self._past.order(self._posed, recipe.ranking)
            sets = sets_of(self._plain, order)
            return Prefixes(sets.stretches, sets.owners[rows], sets.lengths[rows]), order
        table = self._traced(prepared(self._past, None, recipe, self._posed.exclude), seconds, rows)
        return table.sets, table.nested

    def scores(self, folds: Folds) -> Scores:
        def popular(h: Hypergraph) -> Choices:
            table = self._traced(h, 0)
            return lambda new: prefix_weights(new, table.popular)[table.fitting(table.popular)]

        def scoring(sets: Prefixes) -> Choices:
            return lambda new: sets.scored(partial(prefix_weights, new))

        trials = Trials(
            lambda h, seconds: scoring(self._traced(h, seconds).sets),
            popular,
            lambda order: scoring(sets_of(self._plain, order)),
            self._plain.by_budget,
        )
        return validate(self._posed, self._past, folds, trials, self._timetable)

    def _traced(self, h: Hypergraph, seconds: float, rows: Ints | slice = slice(None)) -> Traced:
        settings, plain = self._timetable.within(seconds), self._plain
        if settings.solver != self._solver:
            settings = replace(settings, solver=self._solver, options={})
        traced = retrace(self._posed, h, plain.budgets[rows], plain.by_budget, settings)
        if traced.interrupted:
            raise KeyboardInterrupt
        return traced


def outline(posed: Posed, timetable: Timetable) -> Traced:
    """The frontier without search. No fold is worth solving in less time than this takes."""
    quick = replace(timetable.plain(), solver=roles.FRONTIER, options={"search": False})
    started, traced = timetable.seconds, trace(posed, quick)
    timetable.needed = timetable.seconds - started
    return traced


def smooth_frontier(posed: Posed, settings: Settings) -> tuple[Traced, Outlook | None]:
    """After Ctrl-C, it is the plain frontier so far, with no estimates."""
    timetable = Timetable(settings)
    folds = folds_of(Past(posed.hypergraph), posed.question, settings.seed)
    if not (plain := outline(posed, timetable)).interrupted:
        plain = trace(posed, timetable.plain())
    with suppress(KeyboardInterrupt):
        if not plain.interrupted:
            return _smoothed(posed, plain, folds, timetable)
    return plain._replace(interrupted=True), None


def _smoothed(
    posed: Posed, table: Traced, folds: Folds, timetable: Timetable
) -> tuple[Traced, Outlook]:
    curves = Curves(posed, table, timetable.settings.solver, timetable)
    scores, plainly = curves.scores(folds), user_amounts(table.priced.weight_amounts, table.weights)
    best, expected = scores.chosen(curves.bands)
    stretches, owners, lengths = dict(table.sets.stretches), *map(np.copy, table.sets[1:])
    used, nested = [i for i in np.unique(best).tolist() if i], table.nested
    for done, i in enumerate(used):
        rows, first = np.flatnonzero(best == i), max(stretches) + 1
        found, nested = curves.chosen(scores.recipes[i], timetable.last(len(used) - done), rows)
        stretches |= {first + owner: each for owner, each in found.stretches.items()}
        owners[rows], lengths[rows] = first + found.owners, found.lengths
    sets = Prefixes({owner: stretches[owner] for owner in set(owners.tolist())}, owners, lengths)
    table = table._replace(
        sets=sets,
        weights=sets.scored(lambda order: prefix_weights(table.priced, order)),
        nested=nested,
        rounding_only=False,
    )
    low, high = scores.ranges(expected, np.arange(len(best)), best)
    rival, names = scores.strongest()
    columns = {
        "bonus": np.array([recipe.bonus for recipe in scores.recipes], float)[best],
        "expected_share": expected,
        "expected_low": low,
        "expected_high": high,
        "expected_popular_share": scores.popular,
        "expected_plain_share": scores.plain,
        "plain_objective": plainly,
        "expected_baseline_share": rival,
        "expected_ranking": np.array(names, object),
    }
    if scores.period is not None:
        lives = [durations.short(x.half_life) if x.half_life else None for x in scores.recipes]
        taken = [x.ranking.name if x.ranking else None for x in scores.recipes]
        columns["half_life"] = np.array(lives, object)[best]
        columns["chosen_ranking"] = np.array(taken, object)[best]
    return table, Outlook(scores, best, columns)

"""Smoothing every row of a frontier. The best bonus grows with the size, so each has its own."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense.analysis.estimates import Scores, Smoothing, wilson
from hyperdense.analysis.smoothing.bonus import with_bonus
from hyperdense.analysis.smoothing.folds import cross_validate, require_folds
from hyperdense.analysis.smoothing.timetable import Timetable
from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import exact
from hyperdense.model.posed import Posed
from hyperdense.plugin import roles
from hyperdense.solve.frontier.prefixes import Prefixes, prefix_weights
from hyperdense.solve.frontier.trace import retrace, trace
from hyperdense.solve.frontier.traced import Traced, user_amounts
from hyperdense.solve.settings import Settings


class Outlook(NamedTuple):
    """What to expect of each row on new data."""

    scores: Scores
    columns: Mapping[str, np.ndarray]

    def of_row(self, row: int) -> Smoothing:
        cells = {name: column.item(row) for name, column in self.columns.items()}
        bonus, share = exact(cells["bonus"], "bonus"), cells["expected_share"]
        return self.scores.smoothing(row, bonus, share, cells["plain_objective"])


class Curves:
    """The rows of one frontier, traced again on parts of its input and with a bonus."""

    def __init__(self, posed: Posed, plain: Traced, solver: str, timetable: Timetable) -> None:
        self._posed, self._plain, self._solver, self._timetable = posed, plain, solver, timetable
        budgets = exact_arrays.quotients(plain.budgets, max(int(plain.budgets[-1]), 1))
        # Sizes within a factor of two share a bonus, so that neighbouring rows are alike.
        self.bands = np.unique(np.frexp(budgets)[1], return_inverse=True)[1]

    def traced(self, h: Hypergraph, bonus: Fraction, seconds: float, rows: Ints | slice) -> Traced:
        settings, plain = self._timetable.within(seconds), self._plain
        if settings.solver != self._solver:
            settings = replace(settings, solver=self._solver, options={})
        boosted = with_bonus(h, bonus, self._posed.exclude)
        traced = retrace(self._posed, boosted, plain.budgets[rows], plain.by_budget, settings)
        if traced.interrupted:
            raise KeyboardInterrupt
        return traced

    def scores(self) -> Scores:
        def trial(
            past: Hypergraph, new: Hypergraph, bonus: Fraction | None, seconds: float
        ) -> Exact:
            table = self.traced(
                past, bonus or Fraction(0), seconds * (bonus is not None), slice(None)
            )
            if bonus is None:
                return prefix_weights(new, table.popular)[table.fitting(table.popular)]
            return table.sets.scored(lambda order: prefix_weights(new, order))

        return cross_validate(self._posed, self._plain.priced, trial, self._timetable)


def outline(posed: Posed, timetable: Timetable) -> Traced:
    """The frontier without search. No fold is worth solving in less time than this takes."""
    quick = replace(timetable.plain(), solver=roles.FRONTIER, options={"search": False})
    started, traced = timetable.seconds, trace(posed, quick)
    timetable.needed = timetable.seconds - started
    return traced


def smooth_frontier(posed: Posed, settings: Settings) -> tuple[Traced, Outlook | None]:
    """After Ctrl-C, it is the plain frontier so far, with no estimates."""
    timetable = Timetable(settings)
    require_folds(posed.hypergraph)
    if not (plain := outline(posed, timetable)).interrupted:
        plain = trace(posed, timetable.plain())
    with suppress(KeyboardInterrupt):
        if not plain.interrupted:
            return _smoothed(posed, plain, timetable)
    return plain._replace(interrupted=True), None


def _smoothed(posed: Posed, table: Traced, timetable: Timetable) -> tuple[Traced, Outlook]:
    curves = Curves(posed, table, timetable.settings.solver, timetable)
    scores, plainly = curves.scores(), user_amounts(table.priced.weight_amounts, table.weights)
    bonuses = scores.bonuses
    best, expected = scores.chosen(curves.bands)
    stretches, owners, lengths = dict(table.sets.stretches), *map(np.copy, table.sets[1:])
    used = [i for i in np.unique(best).tolist() if bonuses[i]]
    orders = [table.nested]
    for done, i in enumerate(used):
        rows, first = np.flatnonzero(best == i), max(stretches) + 1
        found = curves.traced(table.priced, bonuses[i], timetable.last(len(used) - done), rows)
        stretches |= {first + owner: each for owner, each in found.sets.stretches.items()}
        owners[rows], lengths[rows] = first + found.sets.owners, found.sets.lengths
        orders.append(found.nested)
    sets = Prefixes({owner: stretches[owner] for owner in set(owners.tolist())}, owners, lengths)
    table = table._replace(
        sets=sets,
        weights=sets.scored(lambda order: prefix_weights(table.priced, order)),
        nested=orders[-1],
        rounding_only=False,
    )
    low, high = wilson(expected, scores.observations)
    columns = {
        "bonus": np.array(bonuses, float)[best],
        "expected_share": expected,
        "expected_low": low,
        "expected_high": high,
        "expected_popular_share": scores.popular,
        "expected_plain_share": scores.plain,
        "plain_objective": plainly,
    }
    return table, Outlook(scores, columns)

"""Smoothing one answer. Its objective and its bound stay those of the input."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from hyperdense.analysis.baseline import filler
from hyperdense.analysis.estimates import Smoothing
from hyperdense.analysis.rankings import Past
from hyperdense.analysis.smoothing.curves import Curves, outline
from hyperdense.analysis.smoothing.folds import Folds, folds_of
from hyperdense.analysis.smoothing.recipes import prepared
from hyperdense.analysis.smoothing.timetable import Timetable
from hyperdense.analysis.smoothing.validation import Trials, validate
from hyperdense.model import exact_arrays
from hyperdense.model.answers import Solution, in_user_units
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed
from hyperdense.model.problems import Problem
from hyperdense.plugin import roles
from hyperdense.solve.frontier.prefixes import prefix_weights
from hyperdense.solve.path import Found
from hyperdense.solve.rules.answers import by_popularity, solve_ruled, solved_from
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated


def smooth_answer(posed: Posed, settings: Settings) -> tuple[Found, Smoothing | None]:
    """After Ctrl-C, it is the plain optimum so far, with no estimates."""
    problem, timetable = posed.problem, Timetable(settings)
    past = Past(posed.hypergraph)
    folds = folds_of(past, posed.question, settings.seed)
    if posed.ruling:
        solution, interrupted = solve_ruled(posed, timetable.plain(), None)
    else:
        solution, interrupted = solved_from(None, problem, posed, timetable.plain())
    try:
        if interrupted:
            raise KeyboardInterrupt
        timetable.ended(_objective(problem, solution))
        choose = _within if problem.maximise else _reaching
        chosen, smoothing = choose(posed, solution, past, folds, timetable)
    except KeyboardInterrupt:
        return Found(posed, solution, timetable.seconds, interrupted=True), None
    if np.array_equal(chosen.vertices, solution.vertices):
        # One choice cannot have two estimates.
        smoothing = replace(smoothing, plain=smoothing.expected)
    return Found(posed, chosen, timetable.seconds), smoothing


def _within(
    posed: Posed, best: Solution, past: Past, folds: Folds, timetable: Timetable
) -> tuple[Solution, Smoothing]:
    """For a k or a budget."""
    asked, exclude = posed.problem, posed.exclude
    problem, fill = asked.in_vertices(), filler(posed, best.vertices)
    # The default solver bounds before it searches, and in a moment it may get no further.
    hurried = folds.period is not None and timetable.settings.solver == roles.DEFAULT
    if hurried := hurried and not (posed.ruling or (best.optimal and timetable.is_ample)):
        timetable.needed = 0

    def solve(h: Hypergraph, seconds: float, solver: str | None = None) -> Solution:
        how = timetable.within(seconds)
        if solver := solver or (roles.SEARCHER if hurried else None):
            how = replace(how, solver=solver, options={})
        # The plain optimum has seen what is held out, so no fold may start from it.
        first = fill(by_popularity(posed, h)) if posed.ruling else None
        found, interrupted = solved_from(first, replace(problem, hypergraph=h), posed, how)
        if interrupted:
            raise KeyboardInterrupt
        return found

    def popular(h: Hypergraph) -> Ints:
        if posed.ruling:
            return fill(by_popularity(posed, h))
        return solve(h, math.inf, roles.BASELINE).vertices

    def score(vertices: Ints, new: Hypergraph) -> Exact:
        covered = new.covered(vertices)
        return exact_arrays.array([exact_arrays.total(new.weight_amounts.numerators[covered])])

    trials = Trials(
        lambda h, seconds: partial(score, solve(h, seconds).vertices),
        lambda h: partial(score, popular(h)),
        lambda order: partial(score, fill(order)),
        posed.question.k is None,
    )
    scores = validate(posed, past, folds, trials, timetable)
    (winner,), (expected,) = scores.chosen(np.zeros(1, np.int64))
    recipe, chosen = scores.recipes[winner], best
    if recipe.ranking:
        chosen = _beside(best, asked, np.sort(fill(past.order(posed, recipe.ranking))))
    elif winner:
        h = prepared(past, None, recipe, exclude)
        chosen = _beside(best, asked, solve(h, timetable.last()).vertices)
    elif not best.optimal:
        again = solve(problem.hypergraph, timetable.last())
        again = _beside(best, asked, again.vertices) if hurried else again
        chosen = best = again if again.objective >= best.objective else best
    return chosen, scores.smoothing(0, winner, expected, _objective(asked, best))


def _reaching(
    posed: Posed, best: Solution, past: Past, folds: Folds, timetable: Timetable
) -> tuple[Solution, Smoothing]:
    """For a p: the cheapest row that covers it, and is expected to cover as large a share again."""
    asked, h, amounts = posed.problem, posed.hypergraph, posed.hypergraph.weight_amounts
    if (plain := outline(posed, timetable)).interrupted:
        raise KeyboardInterrupt
    curves, p = Curves(posed, plain, roles.FRONTIER, timetable), treated(asked).limit
    scores, budgets = curves.scores(folds), plain.budgets
    winners, expected = scores.chosen(curves.bands)

    def row_of(vertices: Ints) -> int:
        cost = exact_arrays.total(h.cost_amounts.numerators[vertices])
        return min(int(np.searchsorted(budgets, cost)), len(budgets) - 1)

    least = row_of(best.vertices)
    enough = np.flatnonzero(expected[least:] >= float(p / amounts.total()) - 1e-12)
    row = least + int(enough[0] if len(enough) else 0)
    winner, chosen = winners[row], best
    if winner or row > least:
        rows = np.arange(row, len(budgets))
        sets = curves.chosen(scores.recipes[winner], timetable.last(), rows)[0]
        weights = sets.scored(lambda order: prefix_weights(h, order))
        if len(further := np.flatnonzero(weights >= int(amounts._in_numerators(p)))):
            chosen, row = _beside(best, asked, sets.vertices(further[0])), row + int(further[0])
        else:
            winner, row, enough, expected = 0, least, enough[:0], scores.plain
    smoothing = scores.smoothing(row, winner, expected[row], _objective(asked, best))
    plainly = scores.estimate(scores.plain[least], least, 0)
    return chosen, replace(smoothing, plain=plainly, reachable=bool(len(enough)))


def _beside(best: Solution, problem: Problem, vertices: Ints) -> Solution:
    """Other vertices, under the bound that the plain solve proved, and at its prices."""
    return Solution(vertices, problem.objective(vertices), best.bound, prices=best.prices)


def _objective(problem: Problem, solution: Solution) -> int | float:
    return in_user_units(problem, solution.objective, None)[0]

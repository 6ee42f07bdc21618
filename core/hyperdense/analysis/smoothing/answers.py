"""Smoothing one answer. Its objective and its bound stay those of the input."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from hyperdense.analysis.estimates import Smoothing
from hyperdense.analysis.smoothing.bonus import with_bonus
from hyperdense.analysis.smoothing.curves import Curves, outline
from hyperdense.analysis.smoothing.folds import cross_validate, require_folds
from hyperdense.analysis.smoothing.timetable import Timetable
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
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated
from hyperdense.solve.watchdog import find_solution


def smooth_answer(posed: Posed, settings: Settings) -> tuple[Found, Smoothing | None]:
    """After Ctrl-C, it is the plain optimum so far, with no estimates."""
    problem, timetable = posed.problem, Timetable(settings)
    require_folds(posed.hypergraph)
    solution, interrupted = find_solution(problem, posed.include, posed.exclude, timetable.plain())
    try:
        if interrupted:
            raise KeyboardInterrupt
        timetable.ended(_objective(problem, solution))
        chosen, smoothing = (_within if problem.maximise else _reaching)(posed, solution, timetable)
    except KeyboardInterrupt:
        return Found(posed, solution, timetable.seconds, interrupted=True), None
    if np.array_equal(chosen.vertices, solution.vertices):
        # One choice cannot have two estimates.
        smoothing = replace(smoothing, plain=smoothing.expected)
    return Found(posed, chosen, timetable.seconds), smoothing


def _within(posed: Posed, best: Solution, timetable: Timetable) -> tuple[Solution, Smoothing]:
    """For a k or a budget."""
    asked, include, exclude = posed.problem, posed.include, posed.exclude
    problem = asked.in_vertices()

    def solve(h: Hypergraph, bonus: Fraction | None, seconds: float) -> Solution:
        how = timetable.within(seconds)
        if bonus is None:
            how = replace(how, solver=roles.BASELINE, options={})
        boosted = replace(problem, hypergraph=with_bonus(h, bonus or Fraction(0), exclude))
        solution, interrupted = find_solution(boosted, include, exclude, how)
        if interrupted:
            raise KeyboardInterrupt
        return solution

    def trial(past: Hypergraph, new: Hypergraph, bonus: Fraction | None, seconds: float) -> Exact:
        covered = posed.covered(solve(past, bonus, seconds).vertices, on=new)
        return exact_arrays.array([exact_arrays.total(new.weight_amounts.numerators[covered])])

    scores = cross_validate(posed, problem.hypergraph, trial, timetable)
    (winner,), (expected,) = scores.chosen(np.zeros(1, np.int64))
    bonus, chosen = scores.bonuses[winner], best
    if bonus:
        chosen = _beside(best, asked, solve(problem.hypergraph, bonus, timetable.last()).vertices)
    elif not best.optimal:
        again = solve(problem.hypergraph, bonus, timetable.last())
        chosen = best = again if again.objective >= best.objective else best
    return chosen, scores.smoothing(0, bonus, expected, _objective(asked, best))


def _reaching(posed: Posed, best: Solution, timetable: Timetable) -> tuple[Solution, Smoothing]:
    """For a p: the cheapest row that covers it, and is expected to cover as large a share again."""
    asked, h, amounts = posed.problem, posed.hypergraph, posed.hypergraph.weight_amounts
    if (plain := outline(posed, timetable)).interrupted:
        raise KeyboardInterrupt
    curves, p = Curves(posed, plain, roles.FRONTIER, timetable), treated(asked).limit
    scores, budgets = curves.scores(), plain.budgets
    winners, expected = scores.chosen(curves.bands)

    def row_of(vertices: Ints) -> int:
        cost = exact_arrays.total(h.cost_amounts.numerators[vertices])
        return min(int(np.searchsorted(budgets, cost)), len(budgets) - 1)

    least = row_of(best.vertices)
    enough = np.flatnonzero(expected[least:] >= float(p / amounts.total()) - 1e-12)
    row = least + int(enough[0] if len(enough) else 0)
    bonus, chosen = scores.bonuses[winners[row]], best
    if bonus or row > least:
        sets = curves.traced(plain.priced, bonus, timetable.last(), slice(row, None)).sets
        weights = sets.scored(lambda order: prefix_weights(h, order))
        further = int(np.argmax(weights >= int(amounts._in_numerators(p))))
        chosen, row = _beside(best, asked, sets.vertices(further)), row + further
    smoothing = scores.smoothing(row, bonus, expected[row], _objective(asked, best))
    plainly = scores.estimate(scores.plain[least])
    return chosen, replace(smoothing, plain=plainly, reachable=bool(len(enough)))


def _beside(best: Solution, problem: Problem, vertices: Ints) -> Solution:
    """Other vertices, under the bound that the plain solve proved."""
    return Solution(vertices, problem.objective(vertices), best.bound)


def _objective(problem: Problem, solution: Solution) -> int | float:
    return in_user_units(problem, solution.objective, None)[0]

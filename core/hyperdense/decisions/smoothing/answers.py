"""Smoothing one answer. Its objective and its bound stay those of the input."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from hyperdense.decisions.estimates import Smoothing
from hyperdense.decisions.frontier.axis import Axis
from hyperdense.decisions.frontier.prefixes import prefix_weights
from hyperdense.decisions.result import Result
from hyperdense.decisions.smoothing.bonus import candidates, with_bonus
from hyperdense.decisions.smoothing.curves import Curves, outline
from hyperdense.decisions.smoothing.folds import cross_validate, require_folds
from hyperdense.decisions.smoothing.schedule import Schedule
from hyperdense.model import exact_arrays
from hyperdense.model.answers import Solution, in_user_units
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import Interrupted
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Amount
from hyperdense.model.problems import MpU, Posed, Problem
from hyperdense.solve.constraints import decided
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution


def smooth_answer(posed: Posed, smooth: Amount, settings: Settings) -> Result:
    (problem, parameters), bonuses, schedule = posed, candidates(smooth), Schedule(settings)
    include, exclude, named = decided(problem.hypergraph, settings)
    require_folds(problem.hypergraph)

    def result(solution: Solution) -> Result:
        return Result.of(problem, solution, parameters | named, settings.solver, schedule.seconds)

    solution, interrupted = find_solution(problem, include, exclude, schedule.plain())
    try:
        if interrupted:
            raise KeyboardInterrupt
        schedule.ended(_objective(problem, solution))
        choose = _reaching if isinstance(problem, MpU) else _within
        chosen, smoothing = choose(problem, solution, bonuses, schedule)
    except KeyboardInterrupt:
        raise Interrupted(result(solution)) from None
    if np.array_equal(chosen.vertices, solution.vertices):
        # One choice cannot have two estimates.
        smoothing = replace(smoothing, plain=smoothing.expected)
    return replace(result(chosen), smoothing=smoothing)


def _within(
    asked: Problem, best: Solution, bonuses: Sequence[Fraction], schedule: Schedule
) -> tuple[Solution, Smoothing]:
    """For a k or a budget."""
    include, exclude, _ = decided(asked.hypergraph, schedule.settings)
    problem = asked.in_vertices()

    def solve(h: Hypergraph, bonus: Fraction | None, seconds: float) -> Solution:
        how = schedule.within(seconds)
        if bonus is None:
            how = replace(how, solver="popular", options={})
        boosted = replace(problem, hypergraph=with_bonus(h, bonus or Fraction(0), exclude))
        solution, interrupted = find_solution(boosted, include, exclude, how)
        if interrupted:
            raise KeyboardInterrupt
        return solution

    def trial(past: Hypergraph, new: Hypergraph, bonus: Fraction | None, seconds: float) -> Exact:
        covered = new.covered(solve(past, bonus, seconds).vertices)
        return exact_arrays.array([exact_arrays.total(new.weight_amounts.numerators[covered])])

    scores = cross_validate(problem.hypergraph, bonuses, trial, schedule)
    (winner,), (expected,) = scores.chosen(np.zeros(1, np.int64))
    bonus, chosen = bonuses[winner], best
    if bonus:
        chosen = _beside(best, asked, solve(problem.hypergraph, bonus, schedule.last()).vertices)
    elif not best.optimal:
        again = solve(problem.hypergraph, bonus, schedule.last())
        chosen = best = again if again.objective >= best.objective else best
    return chosen, scores.smoothing(0, bonus, expected, _objective(asked, best))


def _reaching(
    asked: Problem, best: Solution, bonuses: Sequence[Fraction], schedule: Schedule
) -> tuple[Solution, Smoothing]:
    """For a p: the cheapest row that covers it, and is expected to cover as large a share again."""
    assert isinstance(asked, MpU)
    h, amounts = asked.hypergraph, asked.hypergraph.weight_amounts
    try:
        curves = Curves(outline(h, Axis(None, None, None), schedule), schedule)
    except Interrupted:
        raise KeyboardInterrupt from None
    scores, budgets = curves.scores(bonuses), curves.table.budgets
    winners, expected = scores.chosen(curves.bands)

    def row_of(vertices: Ints) -> int:
        cost = exact_arrays.total(h.cost_amounts.numerators[vertices])
        return min(int(np.searchsorted(budgets, cost)), len(budgets) - 1)

    least = row_of(best.vertices)
    enough = np.flatnonzero(expected[least:] >= float(asked.p / amounts.total()) - 1e-12)
    row = least + int(enough[0] if len(enough) else 0)
    bonus, chosen = bonuses[winners[row]], best
    if bonus or row > least:
        sets = curves.traced(curves.table.priced, bonus, schedule.last(), slice(row, None)).sets
        weights = sets.scored(lambda order: prefix_weights(h, order))
        further = int(np.argmax(weights >= int(amounts._in_numerators(asked.p))))
        chosen, row = _beside(best, asked, sets.vertices(further)), row + further
    smoothing = scores.smoothing(row, bonus, expected[row], _objective(asked, best))
    plainly = scores.estimate(scores.plain[least])
    return chosen, replace(smoothing, plain=plainly, reachable=bool(len(enough)))


def _beside(best: Solution, problem: Problem, vertices: Ints) -> Solution:
    """Other vertices, under the bound that the plain solve proved."""
    return Solution(vertices, problem.objective(vertices), best.bound)


def _objective(problem: Problem, solution: Solution) -> int | float:
    return in_user_units(problem, solution.objective, None)[0]

"""One solve under rows: a first answer before it, and after it nothing chosen without need."""

from dataclasses import replace

import numpy as np

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.errors import ConflictError, UnansweredError
from hyperdense.model.exact_arrays import by_falling_ratio
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed
from hyperdense.model.problems import BudgetedDkSH, Problem
from hyperdense.model.reliance import in_use
from hyperdense.plugin import roles
from hyperdense.plugin.registry import installed
from hyperdense.solve import clock
from hyperdense.solve.context import require_taken
from hyperdense.solve.rules.conflicts import any_choice, explained
from hyperdense.solve.rules.filling import Filling
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import winding_down
from hyperdense.solve.treatments import treated
from hyperdense.solve.watchdog import find_solution

_PROPOSING = 0.3
"""The share of the time in which to come to a first answer, where that takes a solver."""
_TIDYING = 2e-7
"""The seconds for each incidence that it takes to find out what gates have in use."""


def solve_ruled(posed: Posed, settings: Settings, start: Ints | None) -> tuple[Solution, bool]:
    """As `find_solution`. `start` is an answer to beat."""
    assert posed.ruling
    started, problem, h = clock.now(), posed.problem, posed.hypergraph
    deadline, tidying = started + settings.time_limit, _TIDYING * h.n_incidences
    filling = Filling(posed.ruling.rows, h.n_vertices, posed.include, posed.exclude)
    starts, interrupted = [start, *_first_answers(posed, filling)], False
    try:
        if not posed.from_scratch.ruling and settings.registry.declines(settings.solver, problem):
            proposed, interrupted = _proposed(posed, settings, filling)
            starts.append(proposed)
            settings = by_default(settings)
        require_taken(settings.registry, settings.solver, problem)
        if (first := _best(posed, starts)) is None and not interrupted:
            # Rules that conflict show far sooner with no hyperedges around them.
            how = replace(by_default(settings), time_limit=_PROPOSING * settings.time_limit)
            decided = posed.include, posed.exclude
            how = replace(how, progress=None)
            first = _best(posed, [any_choice(posed, posed.ruling.rows, 0, how, *decided)])
        end = winding_down(settings, started, tidying) if posed.gating else deadline
        seconds = 1e-3 if interrupted else max(end - clock.now(), 1e-3)
        found, was_cut = solved_from(first, problem, posed, replace(settings, time_limit=seconds))
    except ConflictError:
        raise explained(posed, by_default(settings), deadline) from None
    tidy = _best(posed, [_tidied(posed, filling, found.vertices), found.vertices])
    assert tidy is not None
    return replace(found, vertices=tidy, objective=problem.objective(tidy)), interrupted or was_cut


def by_default(settings: Settings) -> Settings:
    """For the solves that core needs itself, whichever solver the user named."""
    has_default = roles.DEFAULT in settings.registry.solvers
    registry = settings.registry if has_default else installed()
    return replace(settings, solver=roles.DEFAULT, options={}, registry=registry)


def solved_from(
    first: Ints | None, problem: Problem, posed: Posed, settings: Settings
) -> tuple[Solution, bool]:
    """`first` is an answer, which stands if the solver comes to none."""
    try:
        return find_solution(problem, posed.include, posed.exclude, settings, first)
    except (UnansweredError, KeyboardInterrupt) as error:
        if first is None:
            raise
        return Solution(first, problem.objective(first)), isinstance(error, KeyboardInterrupt)


def by_popularity(posed: Posed, h: Hypergraph) -> Ints:
    """By falling degree in `h`, which has the same vertices; per cost unless there is a k."""
    costs = np.maximum(h.costs, 1) if posed.question.k is None else np.ones_like(h.costs)
    return by_falling_ratio(h.degrees, costs)


def _first_answers(posed: Posed, filling: Filling) -> list[Ints | None]:
    order, start = by_popularity(posed, posed.hypergraph), posed.hypergraph.union(posed.cover)
    if posed.current is None:
        return [filling.filled(order, start)]
    return [posed.current, filling.filled(_leading(posed.current, order), start)]


def _proposed(posed: Posed, settings: Settings, filling: Filling) -> tuple[Ints | None, bool]:
    """The solver answers as if anything could change, and its best additions are taken."""
    assert posed.current is not None and posed.question.max_changes is not None
    problem, order = (
        posed.from_scratch.problem.in_vertices(),
        by_popularity(posed, posed.hypergraph),
    )
    if (plain := treated(problem)).counts and settings.registry.declines(settings.solver, problem):
        problem = BudgetedDkSH(plain.priced, plain.limit)
    how = replace(settings, time_limit=_PROPOSING * settings.time_limit, progress=None)
    found, interrupted = find_solution(problem, posed.include, posed.exclude, how)
    order = _leading(found.vertices, order)
    added = order[~np.isin(order, posed.current)][: posed.question.max_changes // 2]
    return filling.filled(_leading(posed.current, order), added), interrupted


def _tidied(posed: Posed, filling: Filling, chosen: Ints) -> Ints | None:
    """What covers something, what the rows call for, and today's vertices while there is room."""
    useful, order = in_use(posed, chosen), by_popularity(posed, posed.hypergraph)
    order = order[np.isin(order, chosen)]
    if posed.current is None or not posed.problem.maximise:
        return filling.filled(order, useful, order[:0])
    today = _leading(chosen, posed.current)
    return filling.filled(np.concatenate((today, order)), useful, today)


def _leading(vertices: Ints, order: Ints) -> Ints:
    is_among = mask_of(vertices, 1 + max(int(x.max(initial=0)) for x in (vertices, order)))[order]
    return np.concatenate((order[is_among], order[~is_among]))


def _best(posed: Posed, choices: list[Ints | None]) -> Ints | None:
    """Of those that are allowed. Among equals, the first."""
    allowed = [x for x in choices if x is not None and not posed.violation(x)]
    best = max if posed.problem.maximise else min
    return best(allowed, key=posed.problem.objective, default=None)

"""How much of each rule an answer uses, and about what loosening it would be worth."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.numbers import plain
from hyperdense.model.posed import Posed
from hyperdense.model.rules.clauses import Clause
from hyperdense.solve import clock
from hyperdense.solve.path import Found
from hyperdense.solve.rules.answers import solved_from
from hyperdense.solve.settings import Settings

_AGAIN = 0.3
"""The share of the time limit in which limits may be moved and the question solved again."""
_SEARCHING = 0.1
"""Of the time that a proof took, the share in which a search is likely to find as much."""
_LEAST_SECONDS, _FEW = 0.01, 200


class Usage(NamedTuple):
    rule: str
    group: Any
    """A value of the column after `per`. None for its blanks, and for a rule without `per`."""
    used: int | float
    limit: int | float
    price: float | None
    """About how much better the objective would be with the limit loosened by 1. For an equality
    that means raised, and may be negative. None if the solver gave no prices."""


class _Use(NamedTuple):
    clause: Clause
    first: int
    """The place of its first row among the problem's."""
    used: Ints
    is_tight: np.ndarray
    """Whether any one vertex more, or for a minimum any one less, might break the row."""


def _uses(posed: Posed, chosen: Ints) -> Iterator[_Use]:
    first = 0
    for clause in posed.ruling.clauses if posed.ruling else ():
        rows = clause.rows
        if clause.rule:
            used, largest = rows.used(chosen), np.zeros(len(rows), rows.amounts.dtype)
            np.maximum.at(
                largest, np.repeat(np.arange(len(rows)), np.diff(rows.ptr)), abs(rows.amounts)
            )
            yield _Use(clause, first, used, np.asarray(used + largest > rows.limits, np.bool_))
        first += len(rows)


def usage(posed: Posed, solution: Solution) -> tuple[Usage, ...] | None:
    if not posed.question.has_rules:
        return None
    found: dict[tuple[str, Any], Usage] = {}
    for clause, first, used, is_tight in _uses(posed, solution.vertices):
        assert clause.rule and clause.unit
        rule = clause.rule
        unit = posed.problem.measure / (clause.unit if rule.sign == "=" else abs(clause.unit))
        for row, group in enumerate(clause.groups or [None]):
            price = None
            if solution.prices is not None:
                price = _rounded(Fraction(solution.prices[first + row] * is_tight[row]) * unit)
                if other := found.get((rule.text, group)):
                    price = _rounded(Fraction(price + (other.price or 0)))
            amounts = clause.measured(used[row]), plain(rule.limit)
            found[rule.text, group] = Usage(rule.text, group, *amounts, price)
    return tuple(found.values())


def _rounded(price: Fraction) -> float:
    """More digits would suggest that they mean something."""
    return float(f"{plain(min(max(price, Fraction(-(10**300))), Fraction(10**300))):.3g}") + 0.0


def priced(found: Found, settings: Settings) -> Found:
    """For a small optimum, a price is what solving again with more room gains.

    The solver's own prices come from a relaxation, which says least about a few vertices. Among
    many it says more than one step would, whose gain is a matter of luck.
    """
    posed, solution, started = found.posed, found.solution, clock.now()
    is_large = len(solution.vertices) > _FEW and solution.prices is not None
    if not (posed.question.rule and solution.optimal) or found.interrupted or is_large:
        return found
    uses = _uses(posed, solution.vertices)
    moves = [(use, int(row)) for use in uses for row in np.flatnonzero(use.is_tight)]
    seconds = min(_AGAIN * settings.time_limit, settings.time_limit - found.seconds)
    if len(moves) * max(_SEARCHING * found.seconds, _LEAST_SECONDS) > seconds:
        return found
    assert posed.ruling
    prices = np.zeros(len(posed.ruling.rows))
    try:
        for done, (use, row) in enumerate(moves):
            share = (started + seconds - clock.now()) / (len(moves) - done)
            how = replace(settings, time_limit=max(share, _LEAST_SECONDS), progress=None)
            prices[use.first + row] = _gain(posed, solution, use, row, how)
    except KeyboardInterrupt:
        return found._replace(interrupted=True)
    solution = replace(solution, prices=prices)
    return found._replace(solution=solution, seconds=found.seconds + clock.now() - started)


def _gain(posed: Posed, solution: Solution, use: _Use, row: int, how: Settings) -> float:
    """For each unit of room, from room for one more vertex of a middling amount."""
    problem: Any = posed.problem
    own, limits = use.clause.rows, problem.rows.limits.copy()
    if not len(amounts := np.sort(abs(own.amounts[own.ptr[row] : own.ptr[row + 1]]))):
        return 0.0
    limits[use.first + row] += (step := int(amounts[len(amounts) // 2]))
    problem = replace(problem, rows=replace(problem.rows, limits=limits))
    again, is_cut = solved_from(solution.vertices, problem, posed, how)
    if is_cut:
        raise KeyboardInterrupt
    is_better = problem.better(again.objective, solution.objective)
    return abs(float((again.objective - solution.objective) / step)) if is_better else 0.0

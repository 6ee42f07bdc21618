"""How much of each rule an answer uses, and about what loosening it would be worth."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import UnansweredError
from hyperdense.model.numbers import plain
from hyperdense.model.posed import Posed
from hyperdense.model.rules.clauses import Clause
from hyperdense.solve import clock
from hyperdense.solve.path import Found
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution

_AGAIN = 0.2
"""The share of the time limit in which limits may be moved and the question solved again."""
_LEAST_SECONDS = 0.005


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
    """Where the optimum is quick to prove, a price is what solving again with more room gains.

    The solver's own prices come from a relaxation, and say least about a small question.
    """
    posed, solution, started = found.posed, found.solution, clock.now()
    if not (posed.question.rule and solution.optimal) or found.interrupted:
        return found
    sides = list(_uses(posed, solution.vertices))
    moves = [(side, int(row)) for side in sides for row in np.flatnonzero(side.is_tight)]
    seconds = min(_AGAIN * settings.time_limit, settings.time_limit - found.seconds)
    if len(moves) * max(found.seconds, _LEAST_SECONDS) > seconds:
        return found
    assert posed.ruling
    prices = (
        np.zeros(len(posed.ruling.rows)) if solution.prices is None else np.array(solution.prices)
    )
    try:
        for side, row in moves:
            if (left := started + seconds - clock.now()) <= 0:
                return found
            how = replace(settings, time_limit=left, progress=None)
            gain = _gain(posed, solution, side, row, how)
            if gain is None and solution.prices is None:
                return found
            prices[side.first + row] = prices[side.first + row] if gain is None else gain
    except KeyboardInterrupt:
        return found._replace(interrupted=True)
    solution = replace(solution, prices=prices)
    return found._replace(solution=solution, seconds=found.seconds + clock.now() - started)


def _gain(posed: Posed, solution: Solution, side: _Use, row: int, how: Settings) -> float | None:
    """For each unit of room, from room for one more vertex of a middling amount."""
    problem: Any = posed.problem
    own, limits = side.clause.rows, problem.rows.limits.copy()
    amounts = np.sort(abs(own.amounts[own.ptr[row] : own.ptr[row + 1]]))
    limits[side.first + row] += (step := int(amounts[len(amounts) // 2]))
    problem = replace(problem, rows=replace(problem.rows, limits=limits))
    try:
        again, is_cut = find_solution(problem, posed.include, posed.exclude, how, solution.vertices)
    except UnansweredError:
        return None
    if is_cut:
        raise KeyboardInterrupt
    return abs(float((again.objective - solution.objective) / step)) if again.optimal else None

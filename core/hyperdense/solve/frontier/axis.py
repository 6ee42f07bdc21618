"""Which rows a frontier has."""

import math
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from itertools import count

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.numbers import FLOAT_DIGITS, Amount, ratio
from hyperdense.model.question import Question
from hyperdense.model.text import counted

_BUDGET_ROWS = 1000


def priced(h: Hypergraph, by_budget: bool | None) -> tuple[Hypergraph, bool]:
    """`h` at the costs that the rows count, and whether those are budgets."""
    if isinstance(h, Intervals) and h.widths is not None:
        return h.without_widths(), True
    if by_budget or (by_budget is None and not h.cost_amounts.all_one):
        return h, True
    return h.replace(costs=Amounts.ones(h.n_vertices)), False


def budgets(question: Question, rest: Hypergraph, taken: int, by_budget: bool) -> Ints:
    """The rows in numerators, where what is included costs `taken` and `rest` is left."""
    amounts = rest.cost_amounts
    total = _printable(taken + exact_arrays.total(amounts.numerators), amounts)

    def value(numerator: int) -> int | float:
        return amounts.value(amounts._in_units(numerator))

    def units(amount: Amount) -> int:
        return floor_of(amount, amounts.denominator)

    asked = sorted(map(units, question.listed_rows))
    most = question.max_k or question.max_budget
    top = asked[-1] if asked else total if most is None else min(total, units(most))
    if (low := asked[0] if asked else top) < taken:
        need = f"cost {value(taken):,}" if by_budget else f"number {taken:,}"
        raise InputError(
            f"The included vertices alone {need}, which is over {value(low):,}. "
            "Raise it or include fewer."
        )
    if not by_budget and not 0 < top <= total:
        advice = f"Give sizes up to {total:,}." if total else "Exclude fewer."
        raise InputError(f"Only {counted(total, 'vertex')} can be chosen. {advice}")
    kind = amounts.numerators.dtype
    if asked:
        return np.unique(np.array([min(budget, total) for budget in asked], kind))
    unit = exact_arrays.common_factor(amounts.numerators)
    step = _step(unit, rest.n_vertices, top - taken) if by_budget else 1
    first = taken // step * step + step if by_budget and step != unit else taken + step
    grid = np.array([*range(first, top, step), taken or top, top], kind)
    if top >= 10**FLOAT_DIGITS:
        grid = np.array([min(_printable(int(row), amounts), top) for row in grid], kind)
    return np.unique(grid)


def floor_of(budget: Amount, denominator: int) -> int:
    """What a row's budget pays for, in numerators."""
    top, bottom = ratio(budget, "budget")
    return top * denominator // bottom


def _printable(budget: int, costs: Amounts) -> int:
    """The least budget from this one on that a float can hold, so that a row's name is exact."""
    if costs.denominator == 1 or not budget:
        return budget
    digits = Context(FLOAT_DIGITS, ROUND_CEILING).divide(budget, costs.denominator)
    return math.floor(Fraction(digits) * costs.denominator)


def _step(unit: int, n: int, span: int) -> int:
    """Every budget that can matter, or where those are too many, round ones."""
    if span <= unit * max(_BUDGET_ROWS, n):
        return unit
    steps = (int(digit * 10**power) for power in count() for digit in (1, 2, 5))
    return next(step for step in steps if span <= step * _BUDGET_ROWS)

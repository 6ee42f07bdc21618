"""The rows of a frontier in the user's own units."""

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.numbers import FLOAT_DIGITS, exact, outwards
from hyperdense.solve.frontier.incumbents import gaps
from hyperdense.solve.frontier.prefixes import prefix_weights
from hyperdense.solve.frontier.traced import Traced, exact_amounts, shares, user_amounts


class Point(NamedTuple):
    """One row of a `Frontier`: the best answer found for one k or one budget.

    Attributes
    ----------
    k, objective, share
        How many vertices are chosen, the weight that they cover, and its share of all, from 0 to 1.
    bound, gap, status
        No answer of this size covers more than the bound, and the gap is a share of that. The
        status is "optimal" only if the objective equals it.
    nested, popular
        What the first vertices of `Frontier.order` cover at this size, and the most popular ones.
    budget, cost
        Where the rows are budgets: the limit, and what the chosen vertices cost.
    holdout_share, holdout_popular_share
        With a holdout: the shares of it that this row's vertices and the most popular ones cover.
    """

    k: int
    objective: int | float
    share: float
    bound: int | float
    gap: float
    status: Literal["optimal", "feasible"]
    nested: int | float
    popular: int | float
    budget: int | float | None = None
    cost: int | float | None = None
    holdout_share: float | None = None
    holdout_popular_share: float | None = None


class RowSize(int):
    """The k of a row that is a budget. `Frontier.result` would take a bare number for a budget."""

    budget: int | float


Columns = Mapping[str, np.ndarray]


def columns_of(table: Traced) -> dict[str, np.ndarray]:
    h = table.priced
    weight = partial(user_amounts, h.weight_amounts)
    columns = {
        "k": table.sets.lengths.copy(),
        "objective": weight(table.weights),
        "share": shares(table.weights, h),
        "bound": _bounds(h.weight_amounts, table),
        "gap": gaps(table.weights, table.bounds),
        "status": np.where(table.weights == table.bounds, "optimal", "feasible"),
    }
    for name, order in (("nested", table.nested), ("popular", table.popular)):
        columns[name] = weight(prefix_weights(h, order)[table.fitting(order)])
    if not table.by_budget:
        return columns
    spent = user_amounts(h.cost_amounts, table.sets.scored(table.prefix_costs))
    return {"budget": _budgets(h.cost_amounts, table.budgets), "cost": spent, **columns}


def order_losses(columns: Columns) -> np.ndarray:
    best, nested = columns["objective"], columns["nested"]
    return np.asarray((best - nested) / np.where(best > 0, best, 1), np.float64)


def rows_in(columns: Columns) -> Iterator[dict[str, Any]]:
    values = (column.tolist() for column in columns.values())
    return (dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True))


def point_at(columns: Columns, row: int) -> Point:
    return as_point({name: column.item(row) for name, column in columns.items()})


def milestones(columns: Columns, table: Traced, wanted: Iterable[float]) -> dict[float, Point]:
    """For each of these shares that is reached, the first row that reaches it."""
    rows = {share: table.reaching(share) for share in wanted}
    return {share: point_at(columns, row) for share, row in rows.items() if row is not None}


def as_point(row: Mapping[str, Any]) -> Point:
    fields = {name: row[name] for name in Point._fields if name in row}
    if "budget" in row:
        fields["k"] = RowSize(row["k"])
        fields["k"].budget = row["budget"]
    return Point(**fields)


def _budgets(costs: Amounts, budgets: Exact) -> np.ndarray:
    """A budget is the name of its row, so a whole one keeps all its digits."""
    shown = user_amounts(costs, budgets)
    if budgets[-1] < 10**FLOAT_DIGITS or all(
        math.floor(exact(name, "budget") * costs.denominator) == budget
        for name, budget in zip(shown.tolist(), budgets.tolist(), strict=True)
    ):
        return shown
    return exact_amounts(costs, budgets)


def _bounds(weights: Amounts, table: Traced) -> np.ndarray:
    """One that a float cannot hold moves up."""
    shown = user_amounts(weights, table.bounds)
    if shown.dtype.kind != "i" and (weights.wide or table.bounds[-1] >= 10**FLOAT_DIGITS):
        for row in np.flatnonzero(table.bounds != table.weights).tolist():
            bound = Fraction(int(table.bounds[row]), weights.denominator)
            shown[row] = outwards(bound, shown.item(row), up=True)
    return shown

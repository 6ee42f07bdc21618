"""The frontier in the user's own labels and units."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

import numpy as np

from hyperdense.decisions.estimates import Scores
from hyperdense.decisions.frontier.prefixes import Prefixes, prefix_weights
from hyperdense.decisions.frontier.rows import gaps
from hyperdense.model import csr
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact, quotients, total
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import FLOAT_DIGITS, exact, outwards, plain


class Point(NamedTuple):
    """One row of a `Frontier`: the best answer found for one k or one budget.

    Attributes
    ----------
    k : int
        How many vertices are chosen.
    objective, share : number
        The weight that they cover, and its share of all the weight, from 0 to 1.
    bound : number
        No answer of this size covers more.
    gap : float
        How far the objective is below the bound, as a share of the bound.
    status : {"optimal", "feasible"}
        "optimal" only if the objective equals the bound.
    nested : number
        What the first vertices of `Frontier.order` cover, up to this size.
    popular : number
        What the most popular vertices cover.
    budget, cost : number or None
        Where the rows are budgets: the limit, and what the chosen vertices cost.
    holdout_share, holdout_popular_share : float or None
        After `Frontier.with_holdout`: the shares of the other data that this row's vertices and the
        most popular ones cover.

    Examples
    --------
    >>> point = hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).points[1]
    >>> point.k, point.objective, point.status
    (2, 2, 'optimal')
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


class Table(NamedTuple):
    """The rows in numerators. `priced` is the hypergraph at the costs that they count."""

    priced: Hypergraph
    budgets: Ints
    weights: Ints
    bounds: Ints
    sets: Prefixes
    nested: Ints
    popular: Ints
    rounding_only: bool
    """Whether the search is complete, and every gap is only what rounding leaves open."""

    def prefix_costs(self, order: Ints) -> Ints:
        return csr.pointers(self.priced.cost_amounts.numerators[order])

    def fitting(self, order: Ints) -> Ints:
        """For each row, the length of the longest prefix within its budget."""
        return np.searchsorted(self.prefix_costs(order), self.budgets, "right") - 1


@dataclass(frozen=True, eq=False)
class Curve:
    """The rows as numbers. `Frontier` adds their results, their summary and their JSON."""

    parameters: Mapping[str, Any]
    solver: str
    seconds: float
    by_budget: bool
    hypergraph: Hypergraph = field(repr=False)
    _table: Table = field(repr=False)
    _holdout: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _expected: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _scores: Scores | None = field(default=None, repr=False)

    @cached_property
    def columns(self) -> Mapping[str, np.ndarray]:
        """The fields of `points` that apply, and those of `smooth`, as arrays."""
        table, h = self._table, self.hypergraph
        weight = partial(in_user_units, h.weight_amounts)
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
        if self.by_budget:
            spent = in_user_units(h.cost_amounts, table.sets.scored(table.prefix_costs))
            columns = {"budget": _budgets(h.cost_amounts, table.budgets), "cost": spent, **columns}
        columns |= {**self._expected, **self._holdout}
        for column in columns.values():
            column.flags.writeable = False
        return MappingProxyType(columns)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """The rows, by rising k or budget."""
        return tuple(map(_point, self._rows()))

    @cached_property
    def order(self) -> tuple[Label, ...]:
        """One sequence in which to add the vertices, as far as the last row."""
        table = self._table
        ids = table.nested[: table.fitting(table.nested)[-1]]
        return tuple(self.hypergraph.vertex_labels.take(ids))

    @property
    def mean_gap(self) -> float:
        """The mean of the rows' gaps. It is 0 if every row is proven optimal."""
        return float(self.columns["gap"].mean())

    @property
    def order_losses(self) -> np.ndarray:
        """For each row, the share of its objective that keeping to `order` gives up."""
        best, nested = self.columns["objective"], self.columns["nested"]
        return np.asarray((best - nested) / np.where(best > 0, best, 1), np.float64)

    def reaching(self, share: float) -> Point | None:
        """Find the first row that covers a given share of the weight.

        Parameters
        ----------
        share : float
            From 0 to 1, such as 0.8.

        Returns
        -------
        Point or None
            None if no row covers that much.

        Examples
        --------
        >>> hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).reaching(0.5).k
        2
        """
        need = math.ceil(exact(share, "share") * total(self.hypergraph.weight_amounts.numerators))
        rows = np.flatnonzero(self._table.weights >= need)
        return self.point(int(rows[0])) if len(rows) else None

    def point(self, row: int) -> Point:
        """Get one row, without making all of `points`.

        Parameters
        ----------
        row : int
            Its position among the rows, counted from 0. This is not its k.

        Returns
        -------
        Point
            The same as ``points[row]``.

        Examples
        --------
        >>> hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).point(-1).k
        4
        """
        return _point({name: column.item(row) for name, column in self.columns.items()})

    def _rows(self) -> Iterator[dict[str, Any]]:
        names, values = list(self.columns), (column.tolist() for column in self.columns.values())
        return (dict(zip(names, row, strict=True)) for row in zip(*values, strict=True))


def _point(row: Mapping[str, Any]) -> Point:
    fields = {name: row[name] for name in Point._fields if name in row}
    if "budget" in row:
        fields["k"] = RowSize(row["k"])
        fields["k"].budget = row["budget"]
    return Point(**fields)


def shares(weights: Exact, h: Hypergraph) -> np.ndarray:
    return quotients(weights, max(total(h.weight_amounts.numerators), 1))


def in_user_units(amounts: Amounts, numerators: Exact) -> np.ndarray:
    """As int64 if the amounts are whole and not wide, or else as floats unless too large."""
    if amounts.denominator == 1 and not amounts.wide:
        return numerators.copy()
    floats = quotients(numerators, amounts.denominator)
    return floats if floats.max(initial=0) < sys.float_info.max else _values(amounts, numerators)


def _values(amounts: Amounts, numerators: Exact) -> np.ndarray:
    return np.array([plain(Fraction(n, amounts.denominator)) for n in numerators.tolist()], object)


def _budgets(costs: Amounts, budgets: Exact) -> np.ndarray:
    """A budget is the name of its row, so a whole one keeps all its digits."""
    shown = in_user_units(costs, budgets)
    if budgets[-1] < 10**FLOAT_DIGITS or all(
        math.floor(exact(name, "budget") * costs.denominator) == budget
        for name, budget in zip(shown.tolist(), budgets.tolist(), strict=True)
    ):
        return shown
    return _values(costs, budgets)


def _bounds(weights: Amounts, table: Table) -> np.ndarray:
    """One that a float cannot hold moves up."""
    shown = in_user_units(weights, table.bounds)
    if shown.dtype.kind != "i" and (weights.wide or table.bounds[-1] >= 10**FLOAT_DIGITS):
        for row in np.flatnonzero(table.bounds != table.weights).tolist():
            bound = Fraction(int(table.bounds[row]), weights.denominator)
            shown[row] = outwards(bound, shown.item(row), up=True)
    return shown

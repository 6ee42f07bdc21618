"""The frontier in the user's own labels and units."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from hyperdense import csr
from hyperdense.amounts import Amounts, exact
from hyperdense.answers import Solution
from hyperdense.api import Amount
from hyperdense.arrays import Ints
from hyperdense.decisions.describing import Description
from hyperdense.decisions.fingerprint import fingerprint
from hyperdense.decisions.holdout import matched
from hyperdense.decisions.prefixes import Prefixes, prefix_weights
from hyperdense.decisions.rows import gaps
from hyperdense.errors import InputError
from hyperdense.hypergraph import Hypergraph
from hyperdense.labels import Label
from hyperdense.problems import BudgetedDkSH
from hyperdense.result import Presented, Result, jsonable

SCHEMA_VERSION = 1


class Point(NamedTuple):
    """One row of a frontier."""

    k: int
    """How many vertices are chosen."""
    objective: int | float
    share: float
    bound: int | float
    gap: float
    status: Literal["optimal", "feasible"]
    nested: int | float
    """What the start of `Frontier.order` covers at this size."""
    popular: int | float
    """What the most popular vertices cover."""
    budget: int | float | None = None
    cost: int | float | None = None
    holdout_share: float | None = None
    holdout_popular_share: float | None = None


class Table(NamedTuple):
    """The rows in integer units. `priced` is the hypergraph at the costs that they count."""

    priced: Hypergraph
    budgets: Ints
    weights: Ints
    bounds: Ints
    sets: Prefixes
    nested: Ints
    popular: Ints

    def prefix_costs(self, order: Ints) -> Ints:
        return csr.pointers(self.priced.costs[order])

    def fitting(self, order: Ints) -> Ints:
        """For each row, the length of the longest prefix within its budget."""
        return np.searchsorted(self.prefix_costs(order), self.budgets, "right") - 1


@dataclass(frozen=True, eq=False)
class Frontier(Presented):
    """Covered weight against k or, with `by_budget`, against the budget."""

    parameters: Mapping[str, Any]
    solver: str
    seconds: float
    by_budget: bool
    hypergraph: Hypergraph = field(repr=False)
    _table: Table = field(repr=False)
    _holdout: Mapping[str, Any] = field(default_factory=dict, repr=False)

    @cached_property
    def columns(self) -> Mapping[str, np.ndarray]:
        """The fields of `points` that apply, as arrays: `pandas.DataFrame(dict(f.columns))`."""
        table, h = self._table, self.hypergraph
        weight = partial(_in_user_units, h.weight_amounts)
        columns = {
            "k": table.sets.lengths.copy(),
            "objective": weight(table.weights),
            "share": table.weights / max(h.total_weight, 1),
            "bound": weight(table.bounds),
            "gap": gaps(table.weights, table.bounds),
            "status": np.where(table.weights == table.bounds, "optimal", "feasible"),
        }
        for name, order in (("nested", table.nested), ("popular", table.popular)):
            columns[name] = weight(prefix_weights(h, order)[table.fitting(order)])
        if self.by_budget:
            cost = partial(_in_user_units, h.cost_amounts)
            spent = table.sets.scored(table.prefix_costs)
            columns = {"budget": cost(table.budgets), "cost": cost(spent), **columns}
        columns |= self._holdout
        for column in columns.values():
            column.flags.writeable = False
        return MappingProxyType(columns)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        return tuple(Point(**row) for row in self._rows())

    @cached_property
    def order(self) -> tuple[Label, ...]:
        """One sequence in which to add the vertices, as far as the last row."""
        table = self._table
        ids = table.nested[: table.fitting(table.nested)[-1]]
        return tuple(self.hypergraph.vertex_labels.take(ids))

    @property
    def mean_gap(self) -> float:
        return float(self.columns["gap"].mean())

    @property
    def order_losses(self) -> np.ndarray:
        """For each row, the share of its objective that keeping to `order` gives up."""
        best, nested = self.columns["objective"], self.columns["nested"]
        return np.asarray((best - nested) / np.where(best > 0, best, 1))

    def reaching(self, share: float) -> Point | None:
        """The first row that covers this share of the weight, such as 0.8."""
        need = math.ceil(exact(share, "share") * self.hypergraph.total_weight)
        row = int(np.searchsorted(self._table.weights, need))
        return self.point(row) if row < len(self._table.weights) else None

    def point(self, row: int) -> Point:
        """`points[row]`, without making the others."""
        return Point(**{name: column[row].item() for name, column in self.columns.items()})

    def result(self, size: Amount) -> Result:
        """The row for this k, or this budget, as an answer with its vertices and hyperedges."""
        table, amounts = self._table, self._table.priced.cost_amounts
        name = "budget" if self.by_budget else "k"
        units = math.floor(exact(size, name) * amounts.scale)
        row = min(int(np.searchsorted(table.budgets, units)), len(table.budgets) - 1)
        if table.budgets[row] != units:
            near = " or ".join(
                str(amounts.value(budget)) for budget in table.budgets[max(row - 1, 0) : row + 1]
            )
            raise InputError(f"The frontier has no row for {name} = {size}. Try {near}.")
        found = Solution(table.sets.vertices(row), int(table.weights[row]), int(table.bounds[row]))
        decided = {key: v for key, v in self.parameters.items() if key in ("include", "exclude")}
        parameters = {name: amounts.value(units), **decided}
        problem = BudgetedDkSH(self.hypergraph, units)
        return Result.of(problem, found, parameters, self.solver, self.seconds)

    def with_holdout(self, other: Any) -> Self:
        """The same, with the share of `other` that each row covers. Vertices match by label."""
        table = self._table
        other, ids = matched(self.hypergraph, other)

        def score(order: Ints) -> Ints:
            return prefix_weights(other, ids[order])

        shares = {
            "holdout_share": table.sets.scored(score),
            "holdout_popular_share": score(table.popular)[table.fitting(table.popular)],
        }
        return replace(self, _holdout={name: w / other.total_weight for name, w in shares.items()})

    def describe(self) -> Description:
        from hyperdense.decisions.frontier_words import describe

        return describe(self)

    def to_dict(self) -> dict[str, Any]:
        """What `frontier --json` prints. A row's vertices are the last row's, changed as listed."""
        labels, losses = jsonable(list(self.hypergraph.vertex_labels)), self.order_losses
        points = [
            row | {"add": [labels[v] for v in add.tolist()], "drop": [labels[v] for v in drop]}
            for row, (add, drop) in zip(self._rows(), self._table.sets.changes(), strict=True)
        ]
        return {
            "schema_version": SCHEMA_VERSION,
            "problem": "frontier",
            "parameters": {name: jsonable(value) for name, value in self.parameters.items()},
            "solver": self.solver,
            "axis": "budget" if self.by_budget else "k",
            "mean_gap": self.mean_gap,
            "points": points,
            "order": jsonable(self.order),
            "order_loss": {"mean": float(losses.mean()), "worst": float(losses.max())},
            "fingerprint": fingerprint(self.hypergraph),
            "seconds": round(self.seconds, 4),
        }

    def _rows(self) -> Iterator[dict[str, Any]]:
        names, values = list(self.columns), (column.tolist() for column in self.columns.values())
        return (dict(zip(names, row, strict=True)) for row in zip(*values, strict=True))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "columns"}


def _in_user_units(amounts: Amounts, units: Ints) -> np.ndarray:
    return units.copy() if amounts.scale == 1 else units / amounts.scale

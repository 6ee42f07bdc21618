"""A frontier, in the user's own labels and units."""

import math
from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any, Self

import numpy as np

from hyperdense.analysis import rivals
from hyperdense.analysis.holdout import matched
from hyperdense.analysis.smoothing.curves import Outlook
from hyperdense.io.holdouts import read_like
from hyperdense.io.memory import reading_fields
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.fields import jsonable
from hyperdense.model.fingerprint import fingerprint
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import Amount, exact
from hyperdense.model.posed import limited
from hyperdense.model.question import Question
from hyperdense.present.charts import Chart
from hyperdense.present.facts import Presentation
from hyperdense.present.wording import Wording
from hyperdense.results import outlook
from hyperdense.results.answer.result import Result
from hyperdense.results.frontier import charts, facts, points, tables
from hyperdense.results.frontier.points import Columns, Point, RowSize
from hyperdense.results.outcome import EXPORT, Makers, Outcome
from hyperdense.solve.frontier.prefixes import prefix_weights
from hyperdense.solve.frontier.traced import Traced, shares, user_amounts
from hyperdense.solve.path import Found

_FIRST = 12
"""The vertices of the order that the summary names."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Frontier(Outcome):
    """The most weight that was covered for each k or budget, as `frontier` returns it.

    `points` has the rows, and `columns` has the same as arrays. The best sets need not contain one
    another, so `order` also gives one sequence in which to add vertices and never remove any.
    """

    _traced: Traced = field(repr=False)
    _outlook: Outlook | None = field(default=None, repr=False)
    _holdout: Columns = field(default_factory=dict, repr=False)

    @property
    def by_budget(self) -> bool:
        """Whether the rows are budgets, and not values of k."""
        return self._traced.by_budget

    @cached_property
    def columns(self) -> Mapping[str, np.ndarray]:
        """The fields of each point in the JSON, but for its vertices, as arrays."""
        expected, table = self._outlook.columns if self._outlook else {}, self._traced
        best, names = rivals.strongest(self._posed, table, partial(prefix_weights, table.priced))
        rival = {"baseline": user_amounts(table.priced.weight_amounts, best), "ranking": names}
        columns = {**points.columns_of(table), **expected, **self._holdout, **rival}
        # Older columns keep their places in a CSV file.
        columns = dict(sorted(columns.items(), key=lambda item: item[0] in tables.LATER))
        for column in columns.values():
            column.flags.writeable = False
        return MappingProxyType(columns)

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """The rows, by rising k or budget."""
        return tuple(map(points.as_point, points.rows_in(self.columns)))

    @cached_property
    def order(self) -> tuple[Label, ...]:
        """One sequence in which to add the vertices, as far as the last row."""
        return tuple(self.hypergraph.vertex_labels.take(self._traced.order))

    @property
    def mean_gap(self) -> float:
        """The mean of the rows' gaps. It is 0 if every row is proven optimal."""
        return float(self.columns["gap"].mean())

    @property
    def order_losses(self) -> np.ndarray:
        """For each row, the share of its objective that keeping to `order` gives up."""
        return points.order_losses(self.columns)

    @property
    def chart(self) -> Chart:
        """The rows as a page or a picture draws them."""
        return charts.of_frontier(self._posed, self.columns, self._traced)

    def point(self, row: int) -> Point:
        """The same as ``points[row]``, without making them all. A row's position is not its k."""
        return points.point_at(self.columns, row)

    def reaching(self, share: float) -> Point | None:
        """The first row that covers this share of the weight, from 0 to 1, if any does."""
        return points.milestones(self.columns, self._traced, [share]).get(share)

    def result(self, size: Point | Amount) -> Result:
        """One row as `dksh` would return it, given its point, its k or its budget."""
        table, costs = self._traced, self._traced.priced.cost_amounts
        size = size.k if isinstance(size, Point) else size
        size = size.budget if isinstance(size, RowSize) else size
        name = "budget" if self.by_budget else "k"
        budget = math.floor(exact(size, name) * costs.denominator)
        row = min(bisect_left(table.budgets, budget, key=int), len(table.budgets) - 1)
        if int(table.budgets[row]) != budget:
            near = table.budgets[max(row - 1, 0) : row + 1]
            ways = " or ".join(str(costs.value(costs._in_units(each))) for each in near)
            raise InputError(f"The frontier has no row for {name} = {size}. Try {ways}.")
        limit: Any = {name: Fraction(budget, costs.denominator) if self.by_budget else budget}
        asked, weight = self._posed.question, self.hypergraph.weight_amounts._in_units
        one = Question("dksh", include=asked.include, exclude=asked.exclude, **limit)
        posed = replace(self._posed, question=one, problem=limited(one, self.hypergraph)[1])
        solution = Solution(
            table.sets.vertices(row),
            weight(table.weights[row]),
            weight(table.bounds[row]),
            rounding_only=table.rounding_only,
        )
        smoothing = self._outlook and self._outlook.of_row(row)
        return Result._from(Found(posed, solution, self.seconds), self.solver, smoothing=smoothing)

    def with_holdout(self, other: Any, **reading: Any) -> Self:
        """A copy whose points are scored on other data, as `Result.with_holdout` scores one."""
        return self._held_out(read_like(self.hypergraph, other, reading))

    def _held_out(self, other: Hypergraph) -> Self:
        table, ids = self._traced, matched(self.hypergraph, other)

        def score(order: Ints) -> Ints:
            return prefix_weights(other, ids[order])

        weights = {
            "holdout_share": table.sets.scored(score),
            "holdout_popular_share": score(table.popular)[table.fitting(table.popular)],
        }
        weights["holdout_baseline_share"], names = rivals.strongest(self._posed, table, score)
        columns = {name: shares(weight, other) for name, weight in weights.items()}
        return replace(self, _holdout=columns | {"holdout_ranking": names})

    def to_pandas(self, table: str = "rows") -> Any:
        """The "rows", or the "order" of additions, as a data frame."""
        return self.table(table).to_pandas()

    def _makers(self) -> Makers:
        h = self.hypergraph
        return {
            "rows": lambda most: tables.of_rows(h, self.columns, most),
            "order": lambda most: tables.of_order(h, self.columns, self.order, most),
            EXPORT: lambda most: tables.of_points(h, self._steps(), most),
        }

    def _steps(self) -> list[dict[str, Any]]:
        labels = jsonable(list(self.hypergraph.vertex_labels))
        rows = zip(points.rows_in(self.columns), self._traced.sets.changes(), strict=True)
        return [
            row | {"add": [labels[v] for v in add.tolist()], "drop": [labels[v] for v in drop]}
            for row, (add, drop) in rows
        ]

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. A point's vertices are those before it, with "add" and "drop"."""
        h, losses = self.hypergraph, self.order_losses
        scores = self._outlook.scores if self._outlook else None
        return self._document(
            "frontier",
            h.vertex_labels,
            axis="budget" if self.by_budget else "k",
            mean_gap=self.mean_gap,
            **({"rounding_only": True} if self._traced.rounding_only else {}),
            points=self._steps(),
            order=jsonable(self.order),
            order_loss={"mean": float(losses.mean()), "worst": float(losses.max())},
            fingerprint=fingerprint(h),
            **reading_fields(h.origin),
            **(
                {"smoothing": {"folds": scores.folds, "period": scores.period_text}}
                if scores
                else {}
            ),
        )

    def present(self) -> Presentation:
        columns, table, words = self.columns, self._traced, Wording(self.hypergraph)
        # Between the rows that were asked for, a smaller size may reach a milestone.
        wanted = () if self._posed.question.listed_rows else facts.MILESTONES
        reached = points.milestones(columns, table, wanted)
        said = [
            facts.quality(columns, table, bool(self._outlook)),
            *self._rounding(),
            *facts.of_order(columns, table, words),
            *facts.on_new_data(self._posed, columns, self._outlook, words),
            *outlook.one_offs(self._posed, self._posed.covered(table.order[:_FIRST]), words),
            facts.of_rankings(columns, words),
            self._solver(),
        ]
        return Presentation(
            f"How many {words.vertex.plural} to choose",
            facts.headline(columns, table, reached, words),
            said,
            [facts.some_rows(columns, reached, words)],
        )

"""A frontier as the user gets it: with its results, its holdout, its summary and its JSON."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from hyperdense.decisions.estimates import Smoothing
from hyperdense.decisions.fields import name_fields, plain_fields, rounding_fields
from hyperdense.decisions.frontier.curve import Curve, Point, RowSize, shares
from hyperdense.decisions.frontier.prefixes import prefix_weights
from hyperdense.decisions.frontier.sheets import order_sheet, rows_sheet
from hyperdense.decisions.frontier.words import describe
from hyperdense.decisions.holdout import matched, read_like
from hyperdense.decisions.result import Result
from hyperdense.io.memory import reading_fields
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.choice import jsonable
from hyperdense.model.description import Description, Presented
from hyperdense.model.errors import InputError
from hyperdense.model.fingerprint import fingerprint
from hyperdense.model.numbers import Amount, exact
from hyperdense.model.problems import BudgetedDkSH
from hyperdense.model.sheet import Sheet

SCHEMA_VERSION = 1


@dataclass(frozen=True, eq=False)
class Frontier(Curve, Presented):
    """The most weight that was covered for each k or budget, as `frontier` returns it.

    `points` has the rows, and `columns` has the same as arrays. The best sets need not contain one
    another, so `order` also gives one sequence in which to add vertices and never remove any.

    Attributes
    ----------
    parameters : mapping
        What was asked, with any included and excluded vertices.
    solver : str
        The name of the solver.
    seconds : float
        The time spent solving, without reading.
    by_budget : bool
        Whether the rows are budgets, and not values of k.
    hypergraph : Hypergraph
        The input.

    Examples
    --------
    >>> curve = hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]])
    >>> curve.columns["objective"].tolist(), curve.mean_gap
    ([1, 2, 2, 3], 0.0)
    >>> curve.order[:2]
    ('tea', 'jam')
    """

    def result(self, size: Point | Amount) -> Result:
        """Get the vertices and hyperedges of one row.

        Parameters
        ----------
        size : Point or number
            One of `points`. Or the row's k or, if the rows are budgets, its budget.

        Returns
        -------
        Result
            That row, in the form that `dksh` returns.

        Raises
        ------
        InputError
            If there is no such row. The message names the nearest.

        Examples
        --------
        >>> hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).result(2).vertices
        ('jam', 'tea')
        """
        table, amounts = self._table, self._table.priced.cost_amounts
        if isinstance(size, Point | RowSize):
            size = (
                size.k
                if isinstance(size, Point) and size.budget is None
                else cast(Amount, size.budget)
            )
        name = "budget" if self.by_budget else "k"
        budget = math.floor(exact(size, name) * amounts.denominator)
        row = min(bisect_left(table.budgets, budget, key=int), len(table.budgets) - 1)
        if int(table.budgets[row]) != budget:
            near = table.budgets[max(row - 1, 0) : row + 1]
            ways = " or ".join(str(amounts.value(amounts._in_units(each))) for each in near)
            raise InputError(f"The frontier has no row for {name} = {size}. Try {ways}.")
        weight, units = self.hypergraph.weight_amounts._in_units, amounts._in_units(budget)
        found = Solution(
            table.sets.vertices(row),
            weight(table.weights[row]),
            weight(table.bounds[row]),
            rounding_only=table.rounding_only,
        )
        decided = {key: v for key, v in self.parameters.items() if key in ("include", "exclude")}
        parameters = {name: amounts.value(units), **decided}
        problem = BudgetedDkSH(self.hypergraph, cast(int, units))
        result = Result.of(problem, found, parameters, self.solver, self.seconds)
        return replace(result, smoothing=self._smoothing(row))

    def _smoothing(self, row: int) -> Smoothing | None:
        if not self._scores:
            return None
        cells = {name: column.item(row) for name, column in self._expected.items()}
        bonus, share = exact(cells["bonus"], "bonus"), cells["expected_share"]
        return self._scores.smoothing(row, bonus, share, cells["plain_objective"])

    @property
    def tables(self) -> tuple[str, ...]:
        """The names that `table` and `to_pandas` take."""
        return ("rows", "order")

    def table(self, name: str, most: int | None = None) -> Sheet:
        """Get a whole table, with what each column means. Workbooks and reports are made of these.

        Parameters
        ----------
        name : str
            One of `tables`.
        most : int, optional
            At most this many rows: the first of "order", or some of "rows" from end to end.

        Returns
        -------
        tuple
            As `Result.table` returns it.

        Examples
        --------
        >>> hd.frontier([["jam", "tea"], ["tea"]]).table("order").columns[1].values
        ('tea', 'jam')
        """
        if name not in self.tables:
            raise InputError.unknown("table", name, self.tables)
        return (rows_sheet if name == "rows" else order_sheet)(self, most)

    def to_pandas(self, table: str = "rows") -> Any:
        """Convert the rows, or the order of additions, to a data frame.

        Parameters
        ----------
        table : {"rows", "order"}
            "rows" has the `columns`.

        Returns
        -------
        pandas.DataFrame
            A row for each k or budget, or for each step.

        Examples
        --------
        >>> hd.frontier([["jam", "tea"], ["tea"]]).to_pandas()[["k", "objective", "status"]]
           k  objective   status
        0  1          1  optimal
        1  2          2  optimal
        """
        return self.table(table).to_pandas()

    def with_holdout(self, other: Any, **reading: Any) -> Self:
        """Score every row on data that played no part in choosing it.

        Parameters
        ----------
        other : Hypergraph, or anything that `load` reads
            The other data, such as next month's orders. Its vertices are matched by label. It is
            read with the keywords that the input was read with.
        **reading
            Keywords of `load` that differ for the other data.

        Returns
        -------
        Frontier
            A copy whose points have `holdout_share` and `holdout_popular_share`.

        Examples
        --------
        >>> curve = hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], sizes=[1, 2])
        >>> [point.holdout_share for point in curve.with_holdout([["jam"], ["bun"]]).points]
        [0.0, 0.5]
        """
        table = self._table
        other, ids = matched(self.hypergraph, read_like(self.hypergraph, other, reading))

        def score(order: Ints) -> Ints:
            return prefix_weights(other, ids[order])

        weights = {
            "holdout_share": table.sets.scored(score),
            "holdout_popular_share": score(table.popular)[table.fitting(table.popular)],
        }
        return replace(self, _holdout={name: shares(w, other) for name, w in weights.items()})

    def describe(self) -> Description:
        """Put the frontier into the words that the command line prints.

        Returns
        -------
        Description
            A named tuple of plain text: a `headline`, `facts` as pairs of a name and a value, and
            `listings`, which are short tables.

        Examples
        --------
        >>> hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).describe().headline
        'Covering 50% of 3 hyperedges takes 2 vertices; ...'
        """
        return describe(self)

    def to_dict(self) -> dict[str, Any]:
        """Convert the frontier to plain data, which `json.dumps` and `verify` accept.

        Returns
        -------
        dict
            What `frontier --json` prints. The vertices of each point are those of the point before,
            with "add" added and "drop" dropped.

        Examples
        --------
        >>> fields = hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).to_dict()
        >>> [point["add"] for point in fields["points"][:2]]
        [['tea'], ['jam']]
        """
        labels, losses = jsonable(list(self.hypergraph.vertex_labels)), self.order_losses
        points = [
            row | {"add": [labels[v] for v in add.tolist()], "drop": [labels[v] for v in drop]}
            for row, (add, drop) in zip(self._rows(), self._table.sets.changes(), strict=True)
        ]
        return {
            "schema_version": SCHEMA_VERSION,
            "problem": "frontier",
            "parameters": plain_fields(self.parameters),
            "solver": self.solver,
            "axis": "budget" if self.by_budget else "k",
            "mean_gap": self.mean_gap,
            **rounding_fields(self.hypergraph, self._table.rounding_only),
            "points": points,
            "order": jsonable(self.order),
            "order_loss": {"mean": float(losses.mean()), "worst": float(losses.max())},
            "fingerprint": fingerprint(self.hypergraph),
            "seconds": round(self.seconds, 4),
            **reading_fields(self.hypergraph.origin),
            **name_fields(self.hypergraph, self.hypergraph.vertex_labels),
            **({"smoothing": {"folds": self._scores.folds}} if self._scores else {}),
        }

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "columns"}

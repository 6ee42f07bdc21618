"""An answer as the user gets it: with its explanation, its holdout, its summary and its JSON."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from hyperdense.decisions.document import document
from hyperdense.decisions.explanation import explain
from hyperdense.decisions.findings import Findings
from hyperdense.decisions.holdout import read_like, tested
from hyperdense.decisions.sheets import Sheets
from hyperdense.decisions.uncovered import uncovered
from hyperdense.decisions.words import describe
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ids
from hyperdense.model.description import Description, Presented
from hyperdense.model.errors import InputError, Interrupted
from hyperdense.model.problems import Problem
from hyperdense.model.sheet import Sheet
from hyperdense.solve import clock
from hyperdense.solve.constraints import decided
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution


@dataclass(frozen=True, eq=False)
class Result(Findings, Presented):
    """The answer to `dksh`, `mpu` or `min_exp`, checked, and in your own labels and units.

    Attributes
    ----------
    problem : str
        The question: "dksh", "mpu" or "min-exp".
    parameters : mapping
        What was asked, such as {"k": 2}, with any included and excluded vertices.
    solver : str
        The name of the solver that was asked.
    status : {"optimal", "feasible"}
        "optimal" only if it is proven that no answer is better.
    objective : number
        The covered weight for `dksh`, the cost for `mpu`, and the density for `min_exp`.
    bound : number or None
        No answer is better than this. None if the solver proved no bound.
    gap : float or None
        The difference between the objective and the bound, divided by the larger of them.
    rounding_only : bool
        Whether the search is complete, so that the gap is only what was left open by rounding
        weights and costs with very many digits to 64 bits.
    covered_weight, cost : number
        The weight that the chosen vertices cover, and what they cost.
    density : Fraction or None
        The covered weight divided by the cost, exactly. None if the cost is 0.
    guarantee : str or None
        The solver's worst-case ratio in words, if this run earned it.
    seconds : float
        The time spent solving, without reading.
    hypergraph : Hypergraph
        The input.
    vertex_ids, edge_ids : array of int
        The ids in `hypergraph` of the chosen vertices and the covered hyperedges. `vertices` and
        `edges` have their labels.
    whole : tuple or None
        None unless a cluster kept the input, so that `hypergraph` is only a dense core of it. The
        objective, the bound and the status still hold for all of it.
    explanation : Explanation or None
        Set by `with_explanation`.
    holdout : Holdout or None
        Set by `with_holdout`.
    verdict : tuple or None
        Set by `with_holdout`. Its `winner` is "answer", "popular" or "neither". The answer's `lead`
        over the most popular vertices may be chance if it is within the `margin`. If the question
        had `current`, its `current` scores those vertices on the holdout too.
    uncovered : tuple or None
        Set by `with_uncovered`.
    smoothing : Smoothing or None
        Set if the question was asked with `smooth`.
    changes : Changes or None
        Set if the question was asked with `current`.

    Examples
    --------
    >>> result = hd.dksh({"A": ["jam", "tea"], "B": ["tea"], "C": ["tea", "bun", "egg"]}, k=2)
    >>> result.vertices, result.edges
    (('jam', 'tea'), ('A', 'B'))
    >>> result.objective, result.bound, result.status
    (2, 2, 'optimal')
    """

    def with_explanation(self) -> Self:
        """Work out what each chosen vertex is worth, and what would be best to add next.

        Returns
        -------
        Result
            A copy whose `explanation` is set.

        Examples
        --------
        >>> result = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
        >>> result.with_explanation().explanation.worth[0]
        Worth(vertex='tea', weight=2, cost=1)
        """
        self._require_whole("An explanation")
        return replace(self, explanation=explain(self))

    def with_holdout(self, other: Any, **reading: Any) -> Self:
        """Score the chosen vertices on data that played no part in choosing them.

        Parameters
        ----------
        other : Hypergraph, or anything that `load` reads
            The other data, such as next month's orders. Its vertices are matched by label. It is
            read with the keywords that the input was read with.
        **reading
            Keywords of `load` that differ for the other data.

        Returns
        -------
        Result
            A copy whose `holdout` and `verdict` are set.

        Examples
        --------
        >>> result = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
        >>> result.with_holdout([["jam"], ["bun", "tea"]]).holdout.share
        0.5
        """
        self._require_whole("A holdout")
        holdout, verdict = tested(self, read_like(self.hypergraph, other, reading), self.changes)
        return replace(self, holdout=holdout, verdict=verdict)

    def with_uncovered(self) -> Self:
        """List the hyperedges that are not covered, and what each lacks.

        Returns
        -------
        Result
            A copy whose `uncovered` has each such `edge`, its `weight`, the vertices that it
            `lacks`, and their `cost`. Those that lack the fewest come first.

        Examples
        --------
        >>> result = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
        >>> result.with_uncovered().uncovered
        (Uncovered(edge=3, weight=1, lacks=('bun', 'egg'), cost=2),)
        """
        self._require_whole("The list of what is uncovered")
        return replace(self, uncovered=uncovered(self))

    @property
    def tables(self) -> tuple[str, ...]:
        """The names that `table` and `to_pandas` take for this result."""
        changes, rest = ["changes"] * bool(self.changes), ["uncovered"] * (not self.whole)
        return ("chosen", *changes, "covered", *rest)

    def table(self, name: str, most: int | None = None) -> Sheet:
        """Get a whole table, with what each column means. Workbooks and reports are made of these.

        Parameters
        ----------
        name : str
            One of `tables`.
        most : int, optional
            Only the first rows.

        Returns
        -------
        tuple
            A `title`, the `total` of rows, and `columns`, each with a `key`, a `title`, a `kind`,
            its `values` and a `meaning`.

        Examples
        --------
        >>> table = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2).table("chosen")
        >>> table.title, table.columns[0].values
        ('Chosen vertices', ['tea', 'jam'])
        """
        if name == "uncovered":
            self._require_whole("The list of what is uncovered")
        if name not in self.tables:
            raise InputError.unknown("table", name, self.tables)
        sheets = Sheets(self, most)
        if self.changes and name == "changes":
            return sheets.changes(self.changes)
        return {"chosen": sheets.chosen, "covered": sheets.covered}.get(name, sheets.uncovered)()

    def to_pandas(self, table: str = "chosen") -> Any:
        """Convert one of the result's tables to a data frame.

        Parameters
        ----------
        table : {"chosen", "covered", "uncovered", "changes"}
            "changes" needs a question that was asked with `current`.

        Returns
        -------
        pandas.DataFrame
            A row for each vertex or hyperedge. Labels keep their types.

        Examples
        --------
        >>> hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2).to_pandas()
          vertex  covered_weight  degree
        0    tea               2       3
        1    jam               1       1
        """
        return self.table(table).to_pandas()

    def _require_whole(self, what: str) -> None:
        if self.whole:
            raise InputError(
                f"{what} needs the whole input, and the cluster sent only a core. "
                "Add --explain, which fetches all of it, or in Python solve what hd.load reads."
            )

    def describe(self) -> Description:
        """Put the result into the words that the command line prints.

        Returns
        -------
        Description
            A named tuple of plain text: a `headline`, `facts` as pairs of a name and a value, and
            `listings`, which are short tables.

        Examples
        --------
        >>> hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2).describe().headline
        '2 vertices cover 2 of 3 hyperedges (66.7%).'
        """
        return describe(self)

    def to_dict(self) -> dict[str, Any]:
        """Convert the result to plain data, which `json.dumps` and `verify` accept.

        Returns
        -------
        dict
            What `--json` prints. Later releases may add fields, and never remove one.

        Examples
        --------
        >>> fields = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2).to_dict()
        >>> fields["vertices"], fields["edges"], fields["density"]
        (['jam', 'tea'], [1, 2], '1/1')
        """
        return document(self)


def solve(
    problem: Problem,
    parameters: Mapping[str, Any],
    settings: Settings,
    find: Callable[[Problem, Ids, Ids, Settings], tuple[Solution, bool]] = find_solution,
) -> Result:
    include, exclude, named = decided(problem.hypergraph, settings)
    started = clock.now()
    solution, interrupted = find(problem, include, exclude, settings)
    seconds = clock.now() - started
    result = Result.of(problem, solution, {**parameters, **named}, settings.solver, seconds)
    if interrupted:
        raise Interrupted(result)
    return result

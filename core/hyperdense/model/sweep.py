"""The frontier as a solver sees it."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.problems import Problem


@dataclass(frozen=True, eq=False)
class Sweep(Problem):
    """The problem of covering the most weight within each of many budgets.

    This is what `frontier` gives to a solver, whose `solve` is then a generator. It yields
    `Bounds`, and orders of vertex ids in which every prefix is an answer. hyperdense scores the
    prefixes, and keeps the best answer and bound for each budget.

    Attributes
    ----------
    hypergraph : Hypergraph
        If the rows are values of k, every cost is 1.
    budgets : array of int
        The rows, rising, in the integer units of ``hypergraph.costs``.
    extensible : bool
        Whether `Bounds` at another budget within that range add a row there.

    Examples
    --------
    >>> class ByDegree:
    ...     name, summary, problems = "by-degree", "By falling degree.", (hd.Sweep,)
    ...
    ...     def solve(self, problem, context):
    ...         yield (-problem.hypergraph.degrees).argsort()
    >>> registry = hd.Registry()
    >>> _ = registry.add(ByDegree())
    >>> curve = hd.frontier([["jam", "tea"], ["tea"]], solver="by-degree", registry=registry)
    >>> [point.objective for point in curve.points]
    [1, 2]
    """

    budgets: Ints
    extensible: bool
    name: ClassVar[str] = "frontier"

    def objective(self, vertices: Ids) -> int:
        return self.hypergraph.covered_weight(vertices)

    def violation(self, vertices: Ids) -> str | None:
        cost, most = self.hypergraph.cost(vertices), self.budgets[-1]
        return None if cost <= most else f"cost {cost}, but the largest budget is {most}"


class Bounds(NamedTuple):
    """Proven bounds for some rows of a frontier, which the solver of a `Sweep` yields.

    No set that costs at most ``budgets[i]`` covers more than ``weights[i]``. Both are in the
    problem's integer units.
    """

    budgets: Ids
    weights: Ids

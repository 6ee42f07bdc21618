"""A checked answer in the user's own labels and units."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, Self

from hyperdense.model.answers import Solution, in_user_units, relative_gap
from hyperdense.model.arrays import Ints, frozen
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import Value, plain
from hyperdense.model.problems import BudgetedDkSH, DkSH, Problem


class Whole(NamedTuple):
    """Of an input that stayed on a cluster."""

    n_edges: int
    total_weight: Value
    fingerprint: dict[str, int | str]


@dataclass(frozen=True, eq=False)
class Choice:
    """The chosen vertices and their score. `Result` adds what takes a solver or a source."""

    problem: str
    parameters: Mapping[str, Any]
    solver: str
    status: Literal["optimal", "feasible"]
    objective: int | float
    bound: int | float | None
    gap: float | None
    covered_weight: int | float
    cost: int | float
    density: Fraction | None
    """Covered weight over cost, exactly; None when the cost is 0."""
    guarantee: str | None
    seconds: float
    hypergraph: Hypergraph = field(repr=False)
    vertex_ids: Ints = field(repr=False)
    edge_ids: Ints = field(repr=False)
    whole: Whole | None = field(default=None, repr=False)
    """Set if `hypergraph` is only a core of the input. Every other field holds for all of it."""
    rounding_only: bool = field(default=False, repr=False, kw_only=True)
    """Whether the search is complete, and the gap is only what rounding to 64 bits leaves open."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        solution: Solution,
        parameters: Mapping[str, Any],
        solver: str,
        seconds: float,
    ) -> Self:
        """Express a solution in the user's labels and units.

        The solution is taken on trust. To check a result, use `verify`.

        Parameters
        ----------
        problem : Problem
            The problem that was solved.
        solution : Solution
            Its vertex ids, objective and bound, in the problem's integer units.
        parameters : mapping
            What was asked, in the user's units.
        solver : str
            The name of the solver.
        seconds : float
            The time spent solving.

        Returns
        -------
        Result
            The same answer, with labels.

        Examples
        --------
        >>> problem = hd.DkSH(hd.Hypergraph.from_edges([["jam", "tea"], ["tea"]]), k=1)
        >>> solution = hd.Solution(problem.filled([]), objective=1)
        >>> hd.Result.of(problem, solution, {"k": 1}, "mine", 0.0).vertices
        ('tea',)
        """
        h, bound = problem.hypergraph, solution.bound
        edges = h.covered(solution.vertices)
        weight = Fraction(h.weight_amounts.total(edges), h.weight_amounts.scale)
        cost = Fraction(h.cost_amounts.total(solution.vertices), h.cost_amounts.scale)
        objective, shown_bound = in_user_units(problem, solution.objective, bound)
        return cls(
            problem=DkSH.name if isinstance(problem, BudgetedDkSH) else problem.name,
            parameters=MappingProxyType(dict(parameters)),
            solver=solver,
            status="optimal" if solution.optimal else "feasible",
            objective=objective,
            bound=shown_bound,
            gap=None if bound is None else relative_gap(solution.objective, bound),
            covered_weight=plain(weight),
            cost=plain(cost),
            density=weight / cost if cost else None,
            guarantee=solution.guarantee,
            seconds=seconds,
            hypergraph=h,
            vertex_ids=frozen(solution.vertices),
            edge_ids=frozen(edges),
            rounding_only=solution.rounding_only and not solution.optimal,
        )

    @cached_property
    def vertices(self) -> tuple[Label, ...]:
        """The labels of the chosen vertices."""
        return tuple(self.hypergraph.vertex_labels.take(self.vertex_ids))

    @cached_property
    def edges(self) -> tuple[Label, ...]:
        """The labels of every covered hyperedge."""
        return tuple(self.hypergraph.edge_labels.take(self.edge_ids))

    @cached_property
    def runs(self) -> tuple[Label, ...] | None:
        """For a table of intervals, the chosen vertices with neighbours joined; otherwise None."""
        runs = self.hypergraph.vertex_labels.runs(self.vertex_ids)
        return None if runs is None else tuple(runs)

    def subhypergraph(self) -> Hypergraph:
        """Keep only the chosen vertices and the hyperedges that they cover.

        Returns
        -------
        Hypergraph
            With the labels, weights and costs that they have in the input.

        Examples
        --------
        >>> hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2).subhypergraph()
        Hypergraph(2 vertices, 2 hyperedges, 3 incidences)
        """
        return self.hypergraph.induced(self.vertex_ids)


def jsonable(label: Any) -> Any:
    """A label as JSON holds it: a composite key is a list, and an unknown type is its text."""
    if isinstance(label, str | int) or (isinstance(label, float) and math.isfinite(label)):
        return label
    if isinstance(label, tuple | list):
        return [jsonable(part) for part in label]
    return str(label)

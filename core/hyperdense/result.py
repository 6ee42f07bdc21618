"""A checked answer in the user's own labels and units."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from hyperdense.amounts import plain
from hyperdense.answers import Solution, relative_gap
from hyperdense.arrays import Ints, frozen
from hyperdense.decisions.fingerprint import fingerprint
from hyperdense.errors import InputError
from hyperdense.hypergraph import Hypergraph
from hyperdense.labels import Label
from hyperdense.problems import BudgetedDkSH, DkSH, MinExp, MpU, Problem, Value

if TYPE_CHECKING:
    from hyperdense.decisions.describing import Description
    from hyperdense.decisions.explaining import Explanation
    from hyperdense.decisions.holdout import Holdout

SCHEMA_VERSION = 1


class Presented(ABC):
    """What a result and a frontier share: a look in a notebook, and read-only parameters."""

    parameters: Mapping[str, Any]

    @abstractmethod
    def describe(self) -> Description:
        """The summary that the command line prints."""

    def _repr_html_(self) -> str:
        return self.describe().html()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "parameters": dict(self.parameters)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, parameters=MappingProxyType(state["parameters"]))


class Whole(NamedTuple):
    """Of an input that stayed on a cluster."""

    n_edges: int
    total_weight: int
    fingerprint: dict[str, int | str]


@dataclass(frozen=True, eq=False)
class Result(Presented):
    """The fields of `to_dict()`, and the hypergraph and ids behind them."""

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
    explanation: Explanation | None = field(default=None, repr=False)
    holdout: Holdout | None = field(default=None, repr=False)
    whole: Whole | None = field(default=None, repr=False)
    """Set if `hypergraph` is only a core of the input. Every other field holds for all of it."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        solution: Solution,
        parameters: Mapping[str, Any],
        solver: str,
        seconds: float,
    ) -> Self:
        h, bound = problem.hypergraph, solution.bound
        edges = h.covered(solution.vertices)
        weight = Fraction(int(h.weights[edges].sum()), h.weight_amounts.scale)
        cost = Fraction(h.cost(solution.vertices), h.cost_amounts.scale)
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
        """The chosen vertices with the hyperedges that they cover."""
        return self.hypergraph.induced(self.vertex_ids)

    def with_explanation(self) -> Self:
        """The same, with `explanation`: each vertex's worth, the next additions, and the gain."""
        from hyperdense.decisions.explaining import explain

        self._require_whole("An explanation")
        return replace(self, explanation=explain(self))

    def with_holdout(self, other: Any) -> Self:
        """The same, with `holdout`: what it covers in `other`, whose vertices match by label."""
        from hyperdense.decisions.holdout import holdout

        self._require_whole("A holdout")
        return replace(self, holdout=holdout(self, other))

    def _require_whole(self, what: str) -> None:
        if self.whole:
            raise InputError(
                f"{what} needs the whole input, and the cluster sent only a core. "
                "Add --explain, which fetches all of it, or in Python solve what hd.load reads."
            )

    def describe(self) -> Description:
        from hyperdense.decisions.result_words import describe

        return describe(self)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        density = self.density
        return {
            "schema_version": SCHEMA_VERSION,
            "problem": self.problem,
            "parameters": {name: jsonable(value) for name, value in self.parameters.items()},
            "solver": self.solver,
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "covered_weight": self.covered_weight,
            "cost": self.cost,
            "density": None if density is None else f"{density.numerator}/{density.denominator}",
            "vertices": jsonable(self.vertices),
            **({} if self.runs is None else {"runs": jsonable(self.runs)}),
            "edges": jsonable(self.edges),
            "guarantee": self.guarantee,
            "seconds": round(self.seconds, 4),
            "fingerprint": self.whole.fingerprint if self.whole else fingerprint(self.hypergraph),
            **({"explanation": self.explanation.to_dict()} if self.explanation else {}),
            **({"holdout": self.holdout._asdict()} if self.holdout else {}),
        }


def jsonable(label: Any) -> Any:
    """A label as JSON holds it: a composite key is a list, and an unknown type is its text."""
    if isinstance(label, str | int) or (isinstance(label, float) and math.isfinite(label)):
        return label
    if isinstance(label, tuple | list):
        return [jsonable(part) for part in label]
    return str(label)


def in_user_units(
    problem: Problem, objective: Value, bound: Value | None
) -> tuple[int | float, int | float | None]:
    """An objective and its bound as numbers. A bound that a float cannot hold moves outwards."""
    h = problem.hypergraph
    unit = Fraction(1, h.weight_amounts.scale)
    if isinstance(problem, MpU):
        unit = Fraction(1, h.cost_amounts.scale)
    elif isinstance(problem, MinExp):
        unit *= h.cost_amounts.scale
    if bound is None:
        return plain(objective * unit), None
    shown = plain(bound * unit)
    if bound != objective and problem.better(bound * unit, Fraction(str(shown))):
        shown = math.nextafter(shown, math.inf if problem.maximise else -math.inf)
    return plain(objective * unit), shown

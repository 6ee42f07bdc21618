"""What levels and groups have in common: how they were found, and how far to trust them."""

import sys
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Generic, TypeVar, overload

from hyperdense.io.memory import reading_fields
from hyperdense.model.arrays import Ints
from hyperdense.model.fields import density_text
from hyperdense.model.fingerprint import of_question
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import plain
from hyperdense.model.text import number
from hyperdense.present.facts import Fact
from hyperdense.present.tables import Column, Kind, Table
from hyperdense.results.outcome import EXPORT, Makers, Outcome

_LARGEST_FLOAT = Fraction(sys.float_info.max)
_DESCRIBED: dict[str, tuple[Kind, str]] = {
    "rank": ("number", "The group's place, where 1 is the best."),
    "vertex": ("label", "As the input calls it."),
    "role": ("text", "A hyperedge of the group, a vertex of it, or one that a denser level lends."),
    "label": ("label", "As the input calls it."),
    "name": ("text", "The vertex's name."),
    "level": ("number", "Its level, where 1 is the densest."),
    "density": ("number", "The weight that its level or group adds, divided by the cost."),
    "score": ("number", "What the groups are ranked by."),
    "locally_densest": ("label", "Whether the group is proven to be locally densest."),
    "id": ("label", "The group's lasting name."),
    "change": ("text", "What has become of the group since the earlier run."),
    "standing": ("text", "Whether a hyperedge was known to be bad, or is a new suspect."),
}


@dataclass(frozen=True, eq=False)
class Dense:
    """Some vertices, and the weight that they add to denser ones."""

    density: Fraction
    weight: int | float
    cost: int | float
    _hypergraph: Hypergraph = field(repr=False)
    vertex_ids: Ints = field(repr=False)

    @property
    def vertices(self) -> tuple[Label, ...]:
        """The labels of the vertices."""
        return tuple(self._hypergraph.vertex_labels.take(self.vertex_ids))

    @property
    def float_density(self) -> float:
        """The density as the nearest float. Unlike `float(density)`, it cannot overflow."""
        return as_float(self.density)

    def _amounts(self) -> dict[str, Any]:
        return {"density": density_text(self.density), "weight": self.weight, "cost": self.cost}


_Part = TypeVar("_Part", bound=Dense)


def as_float(density: Fraction) -> float:
    """The nearest float, or the largest."""
    return float(min(density, _LARGEST_FLOAT))


def rounded(figure: float) -> str:
    """To four digits, for a table."""
    return number(float(f"{figure:.4g}"))


def measured(h: Hypergraph, weight: int, cost: int) -> tuple[Fraction, int | float, int | float]:
    """The density, weight and cost of `Dense`, from numerators."""
    gained = Fraction(weight, h.weight_amounts.denominator)
    spent = Fraction(cost, h.cost_amounts.denominator)
    return gained / spent, plain(gained), plain(spent)


@dataclass(frozen=True, eq=False, kw_only=True)
class DenseParts(Outcome, Generic[_Part]):
    """A sequence of levels or of groups."""

    complete: bool
    exact: bool

    @property
    @abstractmethod
    def _parts(self) -> tuple[_Part, ...]: ...

    @abstractmethod
    def _columns(self) -> dict[str, list[Any]]: ...

    @abstractmethod
    def _vertices_by_row(self) -> list[Label]:
        """For each row of `columns` its label if it is a vertex, and otherwise None."""

    def _later_columns(self) -> dict[str, list[Any]]:
        """They follow the names, so that every column keeps the place that a release gave it."""
        return {}

    def __len__(self) -> int:
        return len(self._parts)

    def __iter__(self) -> Iterator[_Part]:
        return iter(self._parts)

    @overload
    def __getitem__(self, index: int) -> _Part: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[_Part, ...]: ...
    def __getitem__(self, index: int | slice) -> _Part | tuple[_Part, ...]:
        return self._parts[index]

    @property
    def columns(self) -> Mapping[str, list[Any]]:
        """A list for each column of the CSV, which has a row for each member."""
        columns = self._columns()
        if names := self.hypergraph.origin.names:
            columns["name"] = [names.get(label) for label in self._vertices_by_row()]
        return MappingProxyType(columns | self._later_columns())

    def to_pandas(self) -> Any:
        """The `columns` as a data frame."""
        return self.table("members").to_pandas()

    def _makers(self) -> Makers:
        return dict.fromkeys(("members", EXPORT), self._members)

    def _members(self, most: int | None) -> Table:
        every = self.columns
        columns = [
            Column(key, key, _DESCRIBED[key][0], values[:most], _DESCRIBED[key][1])
            for key, values in every.items()
        ]
        title = "Every vertex" if "vertex" in every else "Every member"
        return Table(title, columns, len(every["density"]))

    def _fields(self, problem: str, **found: Any) -> dict[str, Any]:
        named = self._vertices_by_row() if self.hypergraph.origin.names else ()
        found |= {"fingerprint": of_question(self._posed), **reading_fields(self.hypergraph.origin)}
        return self._document(problem, named, complete=self.complete, exact=self.exact, **found)

    def _closing_facts(self, quality: str, if_stopped: str) -> list[Fact]:
        if not self.exact:
            quality = "found on rounded weights and costs, so not proven exact"
        if not self.complete:
            quality = f"stopped early, so {if_stopped}; raise --time-limit"
        fact = Fact("quality", quality, tone="good" if self.exact and self.complete else "warning")
        return [fact, *self._rounding(), self._solver()]

"""What levels and groups have in common: how they were found, and how far to trust them."""

import sys
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Generic, TypeVar, overload

import numpy as np

from hyperdense.decisions.fields import density_text, name_fields, plain_fields, rounding_fields
from hyperdense.decisions.words import rounding_facts
from hyperdense.model.arrays import Ints
from hyperdense.model.description import Presented
from hyperdense.model.errors import PluginError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import plain
from hyperdense.model.sheet import frame
from hyperdense.model.text import number

SCHEMA_VERSION = 1
_LARGEST_FLOAT = Fraction(sys.float_info.max)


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


@dataclass(frozen=True, eq=False)
class Outcome(Presented, Generic[_Part]):
    """A sequence of levels or of groups."""

    parameters: Mapping[str, Any]
    solver: str
    seconds: float
    complete: bool
    exact: bool
    hypergraph: Hypergraph = field(repr=False)

    @property
    @abstractmethod
    def _parts(self) -> tuple[_Part, ...]: ...

    @abstractmethod
    def _columns(self) -> dict[str, list[Any]]: ...

    @abstractmethod
    def _vertices_by_row(self) -> list[Label]:
        """For each row of `columns` its label if it is a vertex, and otherwise None."""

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
        return MappingProxyType(columns)

    def to_pandas(self) -> Any:
        """Convert `columns` to a data frame, with the names of the vertices if there are any.

        Returns
        -------
        pandas.DataFrame
            A row for each member.

        Examples
        --------
        >>> hd.levels([["a", "b"]], names={"a": "jam", "b": "tea"}).to_pandas()["name"].tolist()
        ['jam', 'tea']
        """
        return frame(dict(self.columns))

    def _document(self, problem: str, **found: Any) -> dict[str, Any]:
        h = self.hypergraph
        return {
            "schema_version": SCHEMA_VERSION,
            "problem": problem,
            "parameters": plain_fields(self.parameters),
            "solver": self.solver,
            "complete": self.complete,
            "exact": self.exact,
            **rounding_fields(h),
            **found,
            "seconds": round(self.seconds, 4),
            **(name_fields(h, self._vertices_by_row()) if h.origin.names else {}),
        }

    def _closing_facts(self, quality: str, if_stopped: str) -> list[tuple[str, str]]:
        if not self.exact:
            quality = "found on rounded weights and costs, so not proven exact"
        if not self.complete:
            quality = f"stopped early, so {if_stopped}; raise --time-limit"
        solver = f"{self.solver}, {self.seconds:.2f} s"
        return [("Quality", quality), *rounding_facts(self.hypergraph), ("Solver", solver)]


def checked_ids(ids: Any, count: int, what: str, solver: str) -> Ints:
    """What a solver yielded, as sorted ids, if it is a set of some of 0..count-1."""
    given = np.sort(np.asarray(ids), axis=None)
    if not (
        len(given)
        and given.dtype.kind in "iu"
        and 0 <= given[0] <= given[-1] < count
        and (given[1:] != given[:-1]).all()
    ):
        raise PluginError(f"The solver {solver!r} yielded {what} that are not distinct ids.")
    return given.astype(np.int64)

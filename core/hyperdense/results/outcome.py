"""What every question's result has: what was asked, its facts, its tables and its JSON."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

from hyperdense.model.errors import InputError
from hyperdense.model.fields import plain_fields
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, printable
from hyperdense.present.description import Description
from hyperdense.present.facts import Fact, Presentation
from hyperdense.present.tables import Table

SCHEMA_VERSION = 1
"""Users store the JSON, so a field may be added but never removed."""
WITH_RULES = 2
"""The version of an answer under rules or gates, which a reader that knows none would misjudge."""
EXPORT = "export"

Makers = Mapping[str, Callable[[int | None], Table]]
"""For each table's name, what makes it with at most so many rows."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome(ABC):
    parameters: Mapping[str, Any]
    solver: str
    seconds: float
    hypergraph: Hypergraph = field(repr=False)
    _posed: Posed = field(repr=False)

    def __post_init__(self) -> None:
        vars(self)["parameters"] = MappingProxyType(dict(self.parameters))

    @abstractmethod
    def present(self) -> Presentation:
        """The summary with keys, for a sink: a `title`, a `headline`, `facts` and `excerpts`."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. Later releases may add fields, and never remove one."""

    @abstractmethod
    def _makers(self) -> Makers: ...

    def describe(self) -> Description:
        """The summary as text: a `headline`, `facts` as pairs, and short `listings`."""
        return self.present().described()

    @property
    def tables(self) -> tuple[str, ...]:
        """The names of the whole tables that a page and a workbook show."""
        return tuple(name for name in self._makers() if name != EXPORT)

    def table(self, name: str, most: int | None = None) -> Table:
        """One of `tables`, or "export", which is what a CSV file holds, in at most `most` rows.

        It has a `title`, the `total` of rows, and `columns`, each with a `key`, a `title`, a
        `kind`, its `values` and a `meaning`.
        """
        if name not in (makers := self._makers()):
            raise InputError.unknown("table", name, makers)
        return makers[name](most)

    def _document(self, problem: str, named: Iterable[Label], **found: Any) -> dict[str, Any]:
        """`named` are the vertices whose names it should hold."""
        origin, asked = self.hypergraph.origin, self._posed.question
        document = {
            "schema_version": WITH_RULES if asked.has_rules or asked.has_gates else SCHEMA_VERSION,
            "problem": problem,
            "parameters": plain_fields(self.parameters),
            "solver": self.solver,
            **found,
            "seconds": round(self.seconds, 4),
        }
        if origin.decimals is not None:
            document["decimals"] = origin.decimals
        if names := origin.names:
            document["names"] = {printable(x): names[x] for x in named if x in names}
        return document

    def _rounding(self) -> list[Fact]:
        if (decimals := self.hypergraph.origin.decimals) is None:
            return []
        places = counted(decimals, "decimal place") if decimals else "whole numbers"
        text = f"weights and costs were rounded to {places}; every figure is about the rounded ones"
        return [Fact("rounding", text)]

    def _solver(self) -> Fact:
        return Fact("solver", f"{self.solver}, {self.seconds:.2f} s")

    def _repr_html_(self) -> str:
        return self.describe().html()

    def __getstate__(self) -> dict[str, Any]:
        """A read-only view cannot be pickled. One that is cached is made again."""
        own = {k: v for k, v in vars(self).items() if not isinstance(v, MappingProxyType)}
        return own | {"parameters": dict(self.parameters)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, parameters=MappingProxyType(state["parameters"]))

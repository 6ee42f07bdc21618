"""A plan, in the user's own labels and units."""

from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, Literal

from hyperdense.analysis.meeting import Met
from hyperdense.io.memory import reading_fields
from hyperdense.model.answers import relative_gap
from hyperdense.model.fields import jsonable
from hyperdense.model.fingerprint import of_question
from hyperdense.model.labels import Label
from hyperdense.model.numbers import outwards, plain
from hyperdense.present.charts import Chart
from hyperdense.present.facts import Presentation
from hyperdense.results.outcome import EXPORT, Makers, Outcome
from hyperdense.results.plan import summary, tables
from hyperdense.results.plan.itinerary import Itinerary, Step


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan(Outcome):
    """The order in which to get vertices, as `plan` returns it.

    Each of its `steps` and `waves` has the vertices to `add`, the hyperedges that this `unlocks`,
    and by then the `covered_weight` in all and what is `spent`.
    """

    _itinerary: Itinerary = field(repr=False)
    _bound: int = field(repr=False)

    @property
    def order(self) -> tuple[Label, ...]:
        """Every vertex that is needed and is not owned, each after what it requires."""
        return self._itinerary.order

    @property
    def waiting(self) -> int | float:
        """The sum, over the hyperedges, of the weight times what is spent until it is covered."""
        return plain(self._itinerary.in_units(self._itinerary.timeline.waiting))

    @property
    def bound(self) -> int | float:
        """It is proven that no order has less waiting."""
        if self.status == "optimal":
            return self.waiting
        bound = self._itinerary.in_units(self._bound)
        return min(outwards(bound, plain(bound), up=False), self.waiting)

    @property
    def gap(self) -> float:
        """How far the bound is below the waiting, as a share of that."""
        return relative_gap(self._itinerary.timeline.waiting, self._bound)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """It is "optimal" only if the bound proves that."""
        return "optimal" if self._itinerary.timeline.waiting == self._bound else "feasible"

    @property
    def start(self) -> Step:
        """What is covered before anything is added."""
        return self._itinerary.start

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The order, cut after each vertex that unlocks something."""
        return self._itinerary.cut(self._itinerary.step_ends)

    @cached_property
    def waves(self) -> tuple[Step, ...]:
        """The order, cut as `waves` asked. It may go on after the last of them."""
        return self._itinerary.cut(self._itinerary.wave_ends)

    @cached_property
    def uncovered(self) -> tuple[Label, ...]:
        """The hyperedges that it never covers: they need what is excluded, or have no weight."""
        return tuple(self.hypergraph.edge_labels.take(self._itinerary.uncovered))

    @cached_property
    def met(self) -> tuple[Met, ...] | None:
        """As `Result.met`, for each hyperedge at the step that unlocks it."""
        met = self._itinerary.meetings
        return tuple(x for x in met if any(x[1:])) if self._posed.gating else None

    @property
    def chart(self) -> Chart:
        """The share that is covered against what is spent, as a page or a picture draws it."""
        return tables.chart(self._itinerary)

    def to_pandas(self, table: str = "order") -> Any:
        """One of `tables` as a data frame: "order", "unlocked", "waves" or "uncovered"."""
        return self.table(table).to_pandas()

    def _makers(self) -> Makers:
        makers = {"waves": tables.waves} if self.waves else {}
        makers |= {"order": tables.order, "unlocked": tables.unlocked, EXPORT: tables.export}
        makers |= {"uncovered": tables.uncovered} if self.uncovered else {}
        return {name: partial(make, self._itinerary) for name, make in makers.items()}

    def to_dict(self) -> dict[str, Any]:
        def fields(row: Step) -> dict[str, Any]:
            return dict(zip(row._fields, jsonable(row), strict=True))

        posed = self._posed
        return self._document(
            "plan",
            self.order,
            **{name: getattr(self, name) for name in ("status", "waiting", "bound", "gap")},
            order=jsonable(self.order),
            start=fields(self.start),
            steps=list(map(fields, self.steps)),
            waves=list(map(fields, self.waves)),
            uncovered=jsonable(self.uncovered),
            unknown=jsonable(posed.unknown),
            **({} if self.met is None else {"met": [each._as_json() for each in self.met]}),
            **({"rule_notes": list(posed.notes)} if posed.notes else {}),
            fingerprint=of_question(posed),
            **reading_fields(self.hypergraph.origin),
        )

    def present(self) -> Presentation:
        itinerary, closing = self._itinerary, [*self._rounding(), self._solver()]
        return summary.presentation(itinerary, self.bound, self.gap, self.met or (), closing)

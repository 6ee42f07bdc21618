"""Ranked groups in the user's own labels and units."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from hyperdense.analysis.following import EarlierGroup, Following, Gone, follow
from hyperdense.model.fields import jsonable, plain_fields
from hyperdense.model.labels import Label
from hyperdense.present.facts import Presentation
from hyperdense.results.dense import evidence, summary
from hyperdense.results.dense.group import Group
from hyperdense.results.dense.parts import DenseParts, as_float, measured
from hyperdense.results.outcome import Makers
from hyperdense.solve.dense.groups import Ranked


@dataclass(frozen=True, eq=False, kw_only=True)
class Groups(DenseParts[Group]):
    """The ranked groups, which `groups` returns: a sequence of `Group`, the best first.

    Attributes
    ----------
    complete
        False if the run was stopped. The groups are then the best of the levels that it reached.
    exact
        False if the weights and costs had too many digits, and the levels were found on rounded
        ones. No group is then called locally densest.
    """

    _ranked: Ranked = field(repr=False)
    _cases: list[EarlierGroup] | None = field(default=None, repr=False)

    @property
    def left_out(self) -> int:
        """How many hyperedges the ranking by sharing set aside, as their only vertex is a hub."""
        return self._ranked.left_out

    @property
    def gone(self) -> tuple[Gone, ...]:
        """With `since`, the earlier groups that none of these goes on from.

        Each has its `id`, its `members`, and how many of them are still `linked` to one another.
        """
        return tuple(self._following.gone)

    @cached_property
    def _unfollowed(self) -> list[Group]:
        h = self.hypergraph
        return [
            Group(
                *measured(h, g.weight, g.cost),
                h,
                g.vertices,
                rank,
                as_float(g.score),
                g.locally_densest,
                g.edges,
                self._posed.known,
            )
            for rank, g in enumerate(self._ranked.groups, 1)
        ]

    @cached_property
    def _following(self) -> Following:
        today, is_all = (
            [g._members for g in self._unfollowed],
            not any(map(len, self._posed.around)),
        )
        return follow(self.hypergraph, today, self._cases, is_all)

    @cached_property
    def _parts(self) -> tuple[Group, ...]:
        pairs = zip(self._unfollowed, self._following.groups, strict=True)
        return tuple(replace(group, _followed=followed) for group, followed in pairs)

    def _columns(self) -> dict[str, list[Any]]:
        rows = [
            (g, role, label)
            for g in self
            for role, labels in (
                ("edge", g.edges),
                ("vertex", g.vertices),
                ("borrowed", g.borrowed),
            )
            for label in labels
        ]
        return {
            "rank": [g.rank for g, _, _ in rows],
            "role": [role for _, role, _ in rows],
            "label": [label for _, _, label in rows],
            "density": [g.float_density for g, _, _ in rows],
            "score": [g.score for g, _, _ in rows],
            "locally_densest": [g.locally_densest for g, _, _ in rows],
        }

    def _later_columns(self) -> dict[str, list[Any]]:
        groups = [g for g in self for _ in range(len(g.edge_ids) + len(g._uses[0]))]
        columns: dict[str, list[Any]] = {"id": [g.id for g in groups]}
        if self._cases is not None:
            columns["change"] = [g.change for g in groups]
        if known := set(self._posed.known.tolist()):
            columns["standing"] = [
                standing
                for g in self
                for standing in (
                    *("known" if e in known else "suspect" for e in g.edge_ids.tolist()),
                    *[None] * len(g._uses[0]),
                )
            ]
        return columns

    def _vertices_by_row(self) -> list[Label]:
        return [x for g in self for x in (*[None] * len(g.edge_ids), *g.vertices, *g.borrowed)]

    def _makers(self) -> Makers:
        makers = {"shared": lambda most: evidence.table(self._parts, self.hypergraph, most)}
        return {**super()._makers(), **makers}

    def to_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {"groups": [group._fields() for group in self]}
        for fields, group in zip(found["groups"], self, strict=True):
            if links := summary.links(self._posed, self.hypergraph, group):
                fields["through"] = jsonable(links)
        if self._cases is not None:
            for name in ("gone", "dormant"):
                found[name] = [plain_fields(x._asdict()) for x in getattr(self._following, name)]
        missed = summary.missed(self._posed, self.hypergraph, self._parts)
        found |= {name: jsonable(labels) for name, labels in missed.items()}
        return self._fields("groups", left_out=self.left_out, **found)

    def present(self) -> Presentation:
        closing = self._closing_facts("from exact levels", "better groups may be missing")
        gone = None if self._cases is None else self.gone
        return summary.presentation(
            self._posed, self.hypergraph, self._parts, gone, self.left_out, closing
        )

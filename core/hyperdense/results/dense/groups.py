"""Ranked groups in the user's own labels and units."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.fields import jsonable
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.text import counted
from hyperdense.present.facts import Excerpt, Fact, Presentation
from hyperdense.present.wording import Wording, names
from hyperdense.results.dense.nouns import nouns
from hyperdense.results.dense.parts import Dense, DenseParts, as_float, measured, rounded
from hyperdense.solve.dense.groups import Ranked

_MOST_NAMES, _MOST_SAMPLED = 20, 200
_TITLE = "Dense groups"
_COLUMNS = ("rank", "role", "label", "density", "score", "locally_densest")


@dataclass(frozen=True, eq=False)
class Group(Dense):
    """One group of `Groups`, where `rank` 1 is the best.

    Attributes
    ----------
    weight, cost, density
        The weight of its `edges`, the cost of its `vertices` without the `borrowed` ones, and the
        first over the second as a Fraction.
    score
        What the groups are ranked by.
    locally_densest
        Whether it is proven to be a locally densest subhypergraph: a whole connected part of a
        level that borrows nothing from a denser level.
    """

    rank: int
    score: float
    locally_densest: bool
    edge_ids: Ints = field(repr=False)

    @property
    def edges(self) -> tuple[Label, ...]:
        """The labels of its hyperedges. No hyperedge is in two groups."""
        return tuple(self._hypergraph.edge_labels.take(self.edge_ids))

    @property
    def borrowed(self) -> tuple[Label, ...]:
        """Its hyperedges' vertices that lie in a denser level, are included or cost nothing."""
        ids = np.setdiff1d(self._uses[0], self.vertex_ids, assume_unique=True)
        return tuple(self._hypergraph.vertex_labels.take(ids))

    @property
    def reason(self) -> str:
        """The group in words, such as '18 accounts share 7 addresses and phones'."""
        h, (ids, uses) = self._hypergraph, self._uses
        shared = ids[uses > 1]
        named = shared if len(shared) else ids
        edge, vertex = nouns(h, h.vertex_labels.take(named[:: 1 + len(named) // _MOST_SAMPLED]))
        verb = ("share" if len(shared) else "hold") + "s" * (len(self.edge_ids) == 1)
        return f"{edge.counted(len(self.edge_ids))} {verb} {vertex.counted(len(named))}"

    def subhypergraph(self) -> Hypergraph:
        """The group's hyperedges with all their vertices, the borrowed ones too."""
        return self._hypergraph.select_edges(self.edge_ids).induced(self._uses[0])

    @cached_property
    def _uses(self) -> tuple[Ints, Ints]:
        """Every vertex of the hyperedges, and how many of them hold it."""
        h = self._hypergraph
        _, members = csr.take_rows(h.edge_ptr, h.edge_vertices, self.edge_ids)
        return np.unique(members, return_counts=True)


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

    @property
    def left_out(self) -> int:
        """How many hyperedges of a single vertex the ranking by sharing set aside."""
        return self._ranked.left_out

    @cached_property
    def _parts(self) -> tuple[Group, ...]:
        h = self.hypergraph
        return tuple(
            Group(
                *measured(h, g.weight, g.cost),
                h,
                g.vertices,
                rank,
                as_float(g.score),
                g.locally_densest,
                g.edges,
            )
            for rank, g in enumerate(self._ranked.groups, 1)
        )

    def _columns(self) -> dict[str, list[Any]]:
        rows = [
            (g.rank, role, label, g.float_density, g.score, g.locally_densest)
            for g in self
            for role, labels in (
                ("edge", g.edges),
                ("vertex", g.vertices),
                ("borrowed", g.borrowed),
            )
            for label in labels
        ]
        return {name: [row[i] for row in rows] for i, name in enumerate(_COLUMNS)}

    def _vertices_by_row(self) -> list[Label]:
        return [x for g in self for x in (*[None] * len(g.edge_ids), *g.vertices, *g.borrowed)]

    def to_dict(self) -> dict[str, Any]:
        groups = [
            {
                "rank": group.rank,
                **group._amounts(),
                "score": group.score,
                "locally_densest": group.locally_densest,
                "reason": group.reason,
                "vertices": jsonable(group.vertices),
                "borrowed": jsonable(group.borrowed),
                "edges": jsonable(group.edges),
            }
            for group in self
        ]
        return self._fields("groups", left_out=self.left_out, groups=groups)

    def present(self) -> Presentation:
        question, (edge, vertex) = self._posed.question, nouns(self.hypergraph)
        by_sharing = question.rank_by == "sharing"
        order = "density beyond the usual, discounted for small groups" if by_sharing else "density"
        facts = [Fact("ranking", order)]
        if self.left_out:
            facts.append(
                Fact("left_out", f"{edge.counted(self.left_out)} with {vertex.counted(1)}")
            )
        facts += self._closing_facts("from exact levels", "better groups may be missing")
        near = " around those named" * bool(question.around or question.around_edges)
        if not len(self):
            headline = f"No group of {edge.counted(question.min_edges)} or more was found{near}."
            return Presentation(_TITLE, headline, facts, [])
        headline = f"{counted(len(self), 'dense group')}{near}. In the first, {self[0].reason}."
        rows = [
            (str(g.rank) + "*" * g.locally_densest, f"{g.reason}: {_members(g)}", *_figures(g))
            for g in self
        ]
        title = "Groups" + " (* is locally densest)" * any(g.locally_densest for g in self)
        titles = {key: key for key in ("rank", "group", "density", "score")[: 3 + by_sharing]}
        table = Excerpt.of("groups", title, titles, rows, ("label", "labels"))
        return Presentation(_TITLE, headline, facts, [table])


def _members(group: Group) -> str:
    """The hyperedges by name; or the vertices, if the input gave the hyperedges no names."""
    h = group._hypergraph
    if h.edge_labels._counted:
        ids = group._uses[0]
        return Wording(h).listed(h.vertex_labels.take(ids[:_MOST_NAMES]), len(ids))
    return names(h.edge_labels.take(group.edge_ids[:_MOST_NAMES]), len(group.edge_ids))


def _figures(group: Group) -> tuple[str, ...]:
    return rounded(group.float_density), rounded(group.score)

"""One group in the user's own labels and units, with its evidence."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hyperdense.analysis.following import Followed
from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.fields import jsonable, plain_fields
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.results.dense.nouns import nouns
from hyperdense.results.dense.parts import Dense

_MOST_SAMPLED = 200
_UNFOLLOWED = Followed("")


class Shared(NamedTuple):
    vertex: Label
    holders: tuple[Label, ...]
    elsewhere: int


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
    _known: Ints = field(default_factory=lambda: np.zeros(0, np.int64), repr=False)
    _followed: Followed = field(default=_UNFOLLOWED, repr=False)

    @property
    def id(self) -> str:
        """A name that comes from its members, or with `since` from the group that it was."""
        return self._followed.id

    @property
    def change(self) -> str | None:
        """With `since`: "new", "same", "grown", "shrunk", "changed", "merged" or "returned"."""
        return self._followed.change

    @property
    def edges(self) -> tuple[Label, ...]:
        """The labels of its hyperedges. No hyperedge is in two groups."""
        return tuple(self._hypergraph.edge_labels.take(self.edge_ids))

    @property
    def borrowed(self) -> tuple[Label, ...]:
        """Its hyperedges' vertices that lie in a denser level, are included or cost nothing."""
        ids = np.setdiff1d(self._uses[0], self.vertex_ids, assume_unique=True)
        return tuple(self._hypergraph.vertex_labels.take(ids))

    @cached_property
    def shared(self) -> tuple[Shared, ...]:
        """The evidence: each `vertex` that has several `holders` in it, the most held first.

        `elsewhere` counts the vertex's holders outside the group.
        """
        h, (ids, uses) = self._hypergraph, self._uses
        ptr, members = csr.take_rows(h.edge_ptr, h.edge_vertices, self.edge_ids)
        ends, holders = csr.transposed(ptr, np.searchsorted(ids, members), len(ids))
        order = np.argsort(-uses, kind="stable")[: np.count_nonzero(uses > 1)]
        edges, others = self.edges, (h._holders[ids] - uses).tolist()
        return tuple(
            Shared(label, tuple(edges[e] for e in holders[ends[at] : ends[at + 1]]), others[at])
            for at, label in zip(order.tolist(), h.vertex_labels.take(ids[order]), strict=True)
        )

    @property
    def known(self) -> tuple[Label, ...]:
        """Its hyperedges that are among those given as `known`."""
        return tuple(self._hypergraph.edge_labels.take(np.intersect1d(self.edge_ids, self._known)))

    @property
    def suspects(self) -> tuple[Label, ...]:
        """Its other hyperedges."""
        return tuple(self._hypergraph.edge_labels.take(np.setdiff1d(self.edge_ids, self._known)))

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

    @property
    def _members(self) -> tuple[Label, ...]:
        """What it is known by from one run to the next. A hyperedge's number would not do."""
        h = self._hypergraph
        return tuple(h.vertex_labels.take(self._uses[0])) if h.edge_labels._counted else self.edges

    def _fields(self) -> dict[str, Any]:
        fields = {
            "rank": self.rank,
            "id": self.id,
            **self._amounts(),
            "score": self.score,
            "locally_densest": self.locally_densest,
            "reason": self.reason,
            **{name: jsonable(getattr(self, name)) for name in ("vertices", "borrowed", "edges")},
            "shared": [plain_fields(each._asdict()) for each in self.shared],
        }
        if len(self._known):
            fields |= {"known": jsonable(self.known), "suspects": jsonable(self.suspects)}
        return fields | plain_fields(self._followed._asdict() if self.change else {})

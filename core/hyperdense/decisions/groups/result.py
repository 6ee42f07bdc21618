"""Ranked groups in the user's own labels and units."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hyperdense.decisions.groups.nouns import nouns
from hyperdense.decisions.groups.outcome import Dense, Outcome, rounded
from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.choice import jsonable
from hyperdense.model.description import Description, Listing, names
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.text import counted
from hyperdense.model.wording import Wording

_MOST_NAMES, _MOST_SAMPLED = 20, 200
_COLUMNS = ("rank", "role", "label", "density", "score", "locally_densest")


@dataclass(frozen=True, eq=False)
class Group(Dense):
    """One group of `Groups`.

    Attributes
    ----------
    rank : int
        1 for the best group.
    density : fractions.Fraction
        `weight` over `cost`.
    weight : int or float
        The weight of its hyperedges.
    cost : int or float
        The cost of `vertices`: those of its hyperedges, apart from the borrowed ones.
    score : float
        What the groups are ranked by.
    locally_densest : bool
        Whether it is proven to be a locally densest subhypergraph: a whole connected part of a
        level that borrows nothing from a denser level.
    vertex_ids, edge_ids : array of int
        The ids of `vertices` and `edges` in the `hypergraph` of the `Groups`.

    Examples
    --------
    >>> group = hd.groups([["a", "b"], ["b", "c"], ["a", "c"], ["d", "e"]])[0]
    >>> group.vertices, group.edges, group.density, group.locally_densest
    (('a', 'b', 'c'), (1, 2, 3), Fraction(1, 1), True)
    >>> group.subhypergraph()
    Hypergraph(3 vertices, 3 hyperedges, 6 incidences)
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
        """The group's hyperedges with all their vertices, the borrowed ones too.

        Returns
        -------
        Hypergraph
            With their labels, weights and costs.
        """
        return self._hypergraph.select_edges(self.edge_ids).induced(self._uses[0])

    @cached_property
    def _uses(self) -> tuple[Ints, Ints]:
        """Every vertex of the hyperedges, and how many of them hold it."""
        h = self._hypergraph
        _, members = csr.take_rows(h.edge_ptr, h.edge_vertices, self.edge_ids)
        return np.unique(members, return_counts=True)


@dataclass(frozen=True, eq=False)
class Groups(Outcome[Group]):
    """The ranked groups, which `groups` returns: a sequence of `Group`, the best first.

    Attributes
    ----------
    left_out : int
        How many hyperedges of a single vertex the ranking by sharing set aside.
    complete : bool
        False if the run was stopped. The groups are then the best of the levels that it reached.
    exact : bool
        False if the weights and costs had too many digits, and the levels were found on rounded
        ones. No group is then called locally densest.
    parameters : mapping
        What was asked.
    solver : str
        The solver's name.
    seconds : float
        The time spent solving.
    hypergraph : Hypergraph
        The input.

    Examples
    --------
    >>> found = hd.groups([["a", "b"], ["b", "c"], ["a", "c"], ["d", "e"]])
    >>> len(found), found.columns["label"]
    (1, [1, 2, 3, 'a', 'b', 'c'])
    """

    _groups: tuple[Group, ...] = field(repr=False)
    left_out: int

    @property
    def _parts(self) -> tuple[Group, ...]:
        return self._groups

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
        """What `groups --json` prints.

        Returns
        -------
        dict
            Its "groups" have their densities as exact fractions in text.

        Examples
        --------
        >>> found = hd.groups([["a", "b"], ["b", "c"], ["a", "c"], ["d", "e"]])
        >>> found.to_dict()["groups"][0]["density"]
        '1/1'
        """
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
        return self._document("groups", left_out=self.left_out, groups=groups)

    def describe(self) -> Description:
        """The summary that the command line prints.

        Returns
        -------
        Description
            A headline, some facts and a table of the groups.

        Examples
        --------
        >>> found = hd.groups([["a", "b"], ["b", "c"], ["a", "c"], ["d", "e"]])
        >>> found.describe().headline
        '1 dense group. In the first, 3 hyperedges share 3 vertices.'
        """
        edge, vertex = nouns(self.hypergraph)
        by_sharing = self.parameters["rank_by"] == "sharing"
        order = "density beyond the usual, discounted for small groups" if by_sharing else "density"
        facts = [("Ranking", order)]
        if self.left_out:
            facts.append(("Left out", f"{edge.counted(self.left_out)} with {vertex.counted(1)}"))
        facts += self._closing_facts("from exact levels", "better groups may be missing")
        near = " around those named" * any(key.startswith("around") for key in self.parameters)
        if not len(self):
            least = edge.counted(self.parameters["min_edges"])
            return Description(f"No group of {least} or more was found{near}.", facts, [])
        headline = f"{counted(len(self), 'dense group')}{near}. In the first, {self[0].reason}."
        rows = [
            (str(g.rank) + "*" * g.locally_densest, f"{g.reason}: {_members(g)}", *_figures(g))
            for g in self
        ]
        width = 4 if by_sharing else 3
        title = "Groups" + " (* is locally densest)" * any(g.locally_densest for g in self)
        header = ("rank", "group", "density", "score")[:width]
        return Description(headline, facts, [Listing(title, header, [r[:width] for r in rows], 2)])


def _members(group: Group) -> str:
    """The hyperedges by name; or the vertices, if the input gave the hyperedges no names."""
    h = group._hypergraph
    if h.edge_labels._counted:
        ids = group._uses[0]
        return Wording(h).listed(h.vertex_labels.take(ids[:_MOST_NAMES]), len(ids))
    return names(h.edge_labels.take(group.edge_ids[:_MOST_NAMES]), len(group.edge_ids))


def _figures(group: Group) -> tuple[str, ...]:
    return rounded(group.float_density), rounded(group.score)

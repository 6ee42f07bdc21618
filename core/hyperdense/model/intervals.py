"""A hypergraph of runs of vertices, held by their two ends."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Self

import numpy as np

from hyperdense.model import csr
from hyperdense.model.amounts import Amounts, Numbers
from hyperdense.model.arrays import Ids, Ints, Mask, frozen, mask_of
from hyperdense.model.errors import DeclinedError, InputError
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Labels
from hyperdense.model.origin import Origin
from hyperdense.model.parts import Parts, sized

_MOST_EXPANDED = 100_000_000


class Intervals(Hypergraph):
    """A hypergraph in which each hyperedge is a run of consecutive vertices.

    Hyperedge e holds the vertex ids from ``first[e]`` to ``last[e]``, both included, and
    `vertex_labels` are in their order along the line. Labels, weights and costs are otherwise as
    for `from_csr`. With `widths` in place of `costs`, vertex v is a stretch of ``widths[v]`` points
    and costs that much. A k then counts points, so that it acts as a budget.

    It holds only the two ends of each interval, so their lengths take no memory. Only
    `edge_vertices`, `vertex_ptr` and `vertex_edges` list the incidences. They do so when they are
    first used, and refuse beyond a hundred million.

    Examples
    --------
    >>> bookings = hd.Intervals([0, 1], [1, 3], ["Mon", "Tue", "Wed", "Thu"])
    >>> list(bookings.labelled_edges())
    [['Mon', 'Tue'], ['Tue', 'Wed', 'Thu']]
    """

    first: Ints
    last: Ints
    widths: Ints | None

    def __init__(
        self,
        first: Ids,
        last: Ids,
        vertex_labels: Any,
        *,
        edge_labels: Any = None,
        weights: Numbers | None = None,
        costs: Numbers | None = None,
        widths: Ids | None = None,
        origin: Origin | None = None,
    ) -> None:
        vertices = Labels.of(vertex_labels)
        edges = Labels.of(range(1, len(first) + 1) if edge_labels is None else edge_labels)
        low, high = np.array(first, np.int64), np.array(last, np.int64)
        if not len(low) == len(high) == len(edges):
            raise InputError("Each interval needs one first vertex, one last vertex and one label.")
        if np.any((low < 0) | (high < low) | (high >= len(vertices))):
            raise InputError(f"Each interval needs 0 <= first <= last < {len(vertices):,}.")
        if widths is not None and costs is not None:
            raise InputError("A vertex with a width costs that much. Give widths or costs.")
        stretches = None if widths is None else Amounts(np.array(widths, np.int64))
        vars(self).update(
            first=frozen(low),
            last=frozen(high),
            widths=stretches and stretches.units,
            vertex_labels=vertices,
            edge_labels=edges,
            weight_amounts=sized(weights, len(edges), "weights"),
            cost_amounts=sized(
                stretches or costs, len(vertices), "widths" if stretches else "costs"
            ),
            origin=origin or Origin(),
        )

    @cached_property
    def edge_ptr(self) -> Ints:  # type: ignore[override]
        """Where each interval starts in `edge_vertices`, and then where the last one ends."""
        return frozen(csr.pointers(self.edge_sizes))

    @cached_property
    def edge_vertices(self) -> Ints:  # type: ignore[override]
        """The vertex ids of all the intervals, one after another, listed on first use."""
        ptr = self.edge_ptr
        if ptr[-1] > _MOST_EXPANDED:
            raise DeclinedError(
                f"This needs the intervals listed vertex by vertex, which is {ptr[-1]:,} "
                f"incidences; the limit is {_MOST_EXPANDED:,}. For dksh, mpu and min-exp, "
                "--solver interval does not list them. Or use a coarser unit (--unit day)."
            )
        steps = np.ones(ptr[-1], np.int32)
        steps[ptr[:-1]] = self.first - np.append(0, self.last[:-1])
        return frozen(np.cumsum(steps, out=steps))

    @property
    def n_incidences(self) -> int:
        return int(self.edge_sizes.sum())

    @property
    def edge_sizes(self) -> Ints:
        return self.last - self.first + 1

    def _vertex_sums(self, by_edge: Exact) -> Exact:
        return self._stacked(np.arange(self.n_edges), by_edge)

    def _edge_sums(self, by_vertex: Exact) -> Exact:
        before = csr.pointers(by_vertex)
        return np.asarray(before[self.last + 1] - before[self.first])

    def _stacked(self, edges: Ints, heights: Exact | int) -> Exact:
        steps = np.zeros(self.n_vertices + 1, getattr(heights, "dtype", np.int64))
        np.add.at(steps, self.first[edges], heights)
        np.subtract.at(steps, self.last[edges] + 1, heights)
        return np.cumsum(steps[:-1])

    def edge(self, edge: int) -> Ints:
        return np.arange(self.first[edge], self.last[edge] + 1)

    def edges_at(self, vertex: int) -> Ints:
        return np.flatnonzero((self.first <= vertex) & (vertex <= self.last))

    def covered(self, vertices: Ids) -> Ints:
        gaps = _counts_before(~mask_of(vertices, self.n_vertices))
        return np.flatnonzero(gaps[self.first] == gaps[self.last + 1])

    def union(self, edges: Ids) -> Ints:
        return np.flatnonzero(self._stacked(np.asarray(edges, np.intp), 1))

    def first_copies(self) -> Ints:
        keys = self.first * self.n_vertices + self.last
        _, first, copy_of = np.unique(keys, return_index=True, return_inverse=True)
        return first[copy_of]

    def select_edges(self, edges: Ids) -> Self:
        ids = np.asarray(edges, np.intp)
        return self._with(
            first=frozen(self.first[ids]),
            last=frozen(self.last[ids]),
            edge_labels=self.edge_labels.subset(ids),
            weight_amounts=self.weight_amounts.subset(ids),
        )

    def project(self, keep: Mask) -> Self:
        before, kept = _counts_before(keep), np.flatnonzero(keep)
        first, last = before[self.first], before[self.last + 1] - 1
        return self._with(
            first=first,
            last=last,
            widths=None if self.widths is None else frozen(self.widths[kept]),
            vertex_labels=self.vertex_labels.subset(kept),
            cost_amounts=self.cost_amounts.subset(kept),
        ).select_edges(np.flatnonzero(first <= last))

    def without_widths(self) -> Self:
        """Make a copy with the same costs and no `widths`, so that k counts vertices."""
        return self if self.widths is None else self._with(widths=None)

    def _with(self, **changes: Any) -> Self:
        """A copy without what was cached."""
        held = ("first", "last", "widths", *Parts._fields[2:])
        other = object.__new__(type(self))
        vars(other).update({name: vars(self)[name] for name in held}, **changes)
        return other


def _counts_before(mask: Mask) -> Ints:
    return csr.pointers(mask.view(np.int8))

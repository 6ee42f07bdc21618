"""The hypergraph: immutable CSR arrays, with the user's labels, weights and costs."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from functools import cached_property
from typing import Any, NoReturn, Self

import numpy as np

from hyperdense.model import csr
from hyperdense.model.amounts import Amounts, Numbers
from hyperdense.model.arrays import Ids, Ints, Mask, frozen, mask_of
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.history import History
from hyperdense.model.labels import Label, Labels
from hyperdense.model.origin import Origin
from hyperdense.model.parts import Parts, parts_of_csr, parts_of_edges, rows_of_pairs, sized


class Hypergraph:
    """Vertices and hyperedges, with their labels, weights and costs. It cannot be changed.

    Get one from `load`, or build one with `from_edges`, `from_csr` or `from_pairs`. Its methods
    take and return ids, which count from 0, and every array is read-only.

    `weights`, `costs`, `degrees` and the totals are whole numbers of units, such as hundredths.
    ``weight_amounts.value(units)`` turns a weight back into your own measure, and `cost_amounts`
    does the same for a cost. If the amounts are `wide`, those whole numbers are rounded up, and
    only the `Amounts` are exact.

    Attributes
    ----------
    vertex_labels, edge_labels : Labels
        Your own name for each id.
    edge_ptr, edge_vertices : array of int
        The incidences as compressed sparse rows. Hyperedge e is
        ``edge_vertices[edge_ptr[e]:edge_ptr[e + 1]]``, which is sorted, has no repeats, and is
        never empty. `vertex_ptr` and `vertex_edges` hold the other direction.
    weight_amounts, cost_amounts : Amounts
        The weight of each hyperedge and the cost of each vertex, exactly.
    origin : Origin
        How the input was read, and what was dropped.

    Examples
    --------
    >>> h = hd.Hypergraph.from_edges([["jam", "tea"], ["tea"]], weights=[2.5, 1])
    >>> h.vertex_labels, h.edge(0).tolist()
    (Labels(['jam', 'tea']), [0, 1])
    >>> h.weights.tolist(), h.weight_amounts.value(h.total_weight)
    ([25, 10], 3.5)
    """

    edge_ptr: Ints
    edge_vertices: Ints
    vertex_labels: Labels
    edge_labels: Labels
    weight_amounts: Amounts
    cost_amounts: Amounts
    origin: Origin
    _is_merged = False

    def __init__(self, parts: Parts) -> None:
        vars(self).update(
            parts._asdict(),
            edge_ptr=frozen(parts.edge_ptr),
            edge_vertices=frozen(parts.edge_vertices),
        )

    @staticmethod
    def from_edges(
        edges: Iterable[Iterable[Label]] | Mapping[Any, Iterable[Label]],
        *,
        weights: Iterable[Any] | Mapping[Any, Any] | None = None,
        costs: Iterable[Any] | Mapping[Any, Any] | None = None,
        vertices: Iterable[Label] = (),
        edge_labels: Iterable[Label] | None = None,
        decimals: int | None = None,
    ) -> Hypergraph:
        """Build a hypergraph from a collection of vertex labels for each hyperedge.

        The hyperedges are labelled by the keys of a mapping, by `edge_labels`, or else from 1.
        Repeats are kept, and an empty one is dropped with a note in `origin`. The `vertices` get
        the first ids and are kept even if they are in no hyperedge; the others follow in the order
        in which they first appear.

        `weights` go with the hyperedges and `costs` with `vertices`, in order, or either is a
        mapping by label, in which whatever is left out is 1. A key of `costs` that is in no
        hyperedge becomes a lone vertex. Both are rounded to `decimals` places, if that is given.

        Examples
        --------
        >>> orders = {"A": ["jam", "tea"], "B": ["tea"]}
        >>> hd.Hypergraph.from_edges(orders, weights=[2.5, 1], costs={"jam": 3, "bun": 2})
        Hypergraph(3 vertices, 2 hyperedges, 3 incidences)
        """
        return Hypergraph(parts_of_edges(edges, weights, costs, vertices, edge_labels, decimals))

    @staticmethod
    def from_csr(
        edge_ptr: Ids,
        edge_vertices: Ids,
        vertex_labels: Any,
        *,
        edge_labels: Any = None,
        weights: Numbers | None = None,
        costs: Numbers | None = None,
        origin: Origin | None = None,
    ) -> Hypergraph:
        """Build a hypergraph from compressed sparse rows of vertex ids.

        Row e is ``edge_vertices[edge_ptr[e]:edge_ptr[e + 1]]``, and may be in any order and have
        repeats. An empty row is dropped, with a note in `origin`.

        Labels are anything that `Labels` takes, such as ``range(n)``, and those of the vertices
        must be distinct. By default the rows are labelled from 1, and each row's weight and each
        vertex's cost is 1.
        """
        return Hypergraph(
            parts_of_csr(
                edge_ptr, edge_vertices, vertex_labels, edge_labels, weights, costs, origin
            )
        )

    @staticmethod
    def from_pairs(
        edge_ids: Ids,
        vertex_ids: Ids,
        vertex_labels: Any,
        *,
        edge_labels: Any,
        weights: Numbers | None = None,
        costs: Numbers | None = None,
        origin: Origin | None = None,
    ) -> Hypergraph:
        """Build a hypergraph in which hyperedge ``edge_ids[i]`` holds vertex ``vertex_ids[i]``.

        The pairs may be in any order and have repeats. The hyperedges come in the order of their
        ids, and one that is in no pair is dropped with a note in `origin`. Labels, weights and
        costs go by id, as for `from_csr`.
        """
        ptr, ids = rows_of_pairs(edge_ids, vertex_ids, len(edge_labels), len(vertex_labels))
        return Hypergraph(
            parts_of_csr(ptr, ids, vertex_labels, edge_labels, weights, costs, origin)
        )

    @property
    def n_vertices(self) -> int:
        """The number of vertices, including those that are in no hyperedge."""
        return len(self.vertex_labels)

    @property
    def n_edges(self) -> int:
        """The number of hyperedges, counting each repeat."""
        return len(self.edge_labels)

    @property
    def n_incidences(self) -> int:
        """The sum of the sizes of all hyperedges."""
        return len(self.edge_vertices)

    @property
    def rank(self) -> int:
        """The size of the largest hyperedge."""
        return int(self.edge_sizes.max(initial=0))

    @property
    def weights(self) -> Ints:
        """The weight of each hyperedge, in integer units."""
        return self.weight_amounts.units

    @property
    def costs(self) -> Ints:
        """The cost of each vertex, in integer units."""
        return self.cost_amounts.units

    @property
    def total_weight(self) -> int:
        """The sum of `weights`, in the same units."""
        return int(self.weights.sum())

    @property
    def total_cost(self) -> int:
        """The sum of `costs`, in the same units."""
        return int(self.costs.sum())

    @property
    def edge_sizes(self) -> Ints:
        """The number of vertices in each hyperedge."""
        return np.diff(self.edge_ptr)

    @property
    def degrees(self) -> Ints:
        """For each vertex, the weight of the hyperedges that hold it, in integer units."""
        return self._degrees

    @cached_property
    def _holders(self) -> Ints:
        """For each vertex, the number of its hyperedges, whatever they weigh."""
        return np.bincount(self.edge_vertices, minlength=self.n_vertices)

    @property
    def vertex_ptr(self) -> Ints:
        """Where each vertex's part of `vertex_edges` starts, and then where the last ends."""
        return self._transposed[0]

    @property
    def vertex_edges(self) -> Ints:
        """The ids of the hyperedges at each vertex, one vertex after another."""
        return self._transposed[1]

    @cached_property
    def _degrees(self) -> Ints:
        return frozen(self._vertex_sums(self.weights))

    @property
    def degree_amounts(self) -> Amounts:
        """The degrees, exactly, with a scale of their own."""
        weights = self.weight_amounts
        return weights._like(
            self._vertex_sums(weights.numerators) if weights.wide else self.degrees
        )

    def _vertex_sums(self, by_edge: Exact) -> Exact:
        return csr.column_sums(by_edge, self.edge_ptr, self.edge_vertices, self.n_vertices)

    def _edge_sums(self, by_vertex: Exact) -> Exact:
        return csr.reduce_rows(np.add, by_vertex, self.edge_ptr, self.edge_vertices)

    @cached_property
    def _transposed(self) -> tuple[Ints, Ints]:
        ptr, edges = csr.transposed(self.edge_ptr, self.edge_vertices, self.n_vertices)
        return frozen(ptr), frozen(edges)

    def edge(self, edge: int) -> Ints:
        """The ids of one hyperedge's vertices, in rising order."""
        return self.edge_vertices[self.edge_ptr[edge] : self.edge_ptr[edge + 1]]

    def edges_at(self, vertex: int) -> Ints:
        """The ids of the hyperedges that hold one vertex."""
        return self.vertex_edges[self.vertex_ptr[vertex] : self.vertex_ptr[vertex + 1]]

    def labelled_edges(self) -> Iterator[list[Label]]:
        """Go through the hyperedges, each as a list of its vertices' labels."""
        labels = list(self.vertex_labels)
        return ([labels[v] for v in self.edge(e).tolist()] for e in range(self.n_edges))

    def covered(self, vertices: Ids) -> Ints:
        """The ids of the hyperedges that lie wholly within a set of vertices, in rising order."""
        chosen, ptr, ids = mask_of(vertices, self.n_vertices), self.edge_ptr, self.edge_vertices
        if chosen.all():
            return np.arange(self.n_edges)
        # A look at each end of a hyperedge rules out most, when few vertices are chosen.
        likely = np.flatnonzero(chosen.take(ids.take(ptr[:-1])))
        likely = likely[chosen.take(ids.take(ptr.take(likely + 1) - 1))]
        if 3 * len(likely) > self.n_edges:
            return np.flatnonzero(csr.reduce_rows(np.logical_and, chosen, ptr, ids))
        whole: Mask = csr.reduce_rows(np.logical_and, chosen, *csr.take_rows(ptr, ids, likely))
        return np.asarray(likely[whole])

    def covered_weight(self, vertices: Ids) -> int:
        """The weight of the hyperedges that a set of vertices covers, in integer units."""
        return int(self.weights[self.covered(vertices)].sum())

    def cost(self, vertices: Ids) -> int:
        """The cost of a set of vertices, in integer units. Give each id only once."""
        return int(self.costs[np.asarray(vertices, np.intp)].sum())

    def union(self, edges: Ids) -> Ints:
        """The ids of the vertices that are in any of some hyperedges, in rising order."""
        _, ids = csr.take_rows(self.edge_ptr, self.edge_vertices, np.asarray(edges, np.intp))
        return np.flatnonzero(mask_of(ids, self.n_vertices))

    def first_copies(self) -> Ints:
        """For each hyperedge, the id of the first one that has the same vertices."""
        return csr.first_equal_rows(self.edge_ptr, self.edge_vertices, self.n_vertices)

    def replace(
        self,
        *,
        weights: Numbers | None = None,
        costs: Numbers | None = None,
        origin: Origin | None = None,
    ) -> Self:
        """Make a copy with other weights, other costs or another origin, which shares the rest.

        The numbers are in your own measure, and not in integer units.
        """
        other = copy(self)
        if weights is not None:
            vars(other)["weight_amounts"] = sized(weights, self.n_edges, "weights")
            vars(other).pop("_degrees", None)
        if costs is not None:
            vars(other)["cost_amounts"] = sized(costs, self.n_vertices, "costs")
        if origin is not None:
            vars(other)["origin"] = origin
        return other

    def with_history(self, *, dates: Any = None, lines: tuple[Ids, Ids, Any] | None = None) -> Self:
        """Make a copy that knows when its hyperedges happened, and what their lines are worth.

        `dates` has one for each hyperedge, as anything that numpy's datetime64 takes. It may be a
        function that gives them, or None, which is called only if a question needs them. `lines`
        are three arrays: a hyperedge's id, a vertex's id, and that vertex's amount in it.
        """
        other, history = copy(self), History(self.edge_labels, self.vertex_labels, dates, lines)
        origin = dataclasses.replace(self.origin, _history=history)
        vars(other).update(edge_labels=self.edge_labels._tracked(), origin=origin)
        return other

    def unlabelled(self) -> Self:
        """Make a copy that is cheap to send to another process: ids for labels, a blank origin."""
        other = copy(self)
        vertices, edges = Labels(range(self.n_vertices)), Labels(range(self.n_edges))
        vars(other).update(vertex_labels=vertices, edge_labels=edges, origin=Origin())
        return other

    def select_edges(self, edges: Ids) -> Hypergraph:
        """Keep only some hyperedges, in the order given, and all the vertices under their ids."""
        ids = np.asarray(edges, np.intp)
        ptr, members = csr.take_rows(self.edge_ptr, self.edge_vertices, ids)
        return Hypergraph(self._parts(ptr, members, ids))

    def project(self, keep: Mask) -> Hypergraph:
        """Keep only the vertices that a mask marks, as if the others were already chosen.

        Each hyperedge loses its other vertices, and is dropped if it has none left. The vertices
        keep their order, under new ids that count from 0.
        """
        ptr, members = csr.keep_ids(self.edge_ptr, self.edge_vertices, keep)
        left, kept = np.flatnonzero(np.diff(ptr)), np.flatnonzero(keep)
        parts = self._parts(np.append(ptr[left], ptr[-1]), members, left)
        labels, costs = self.vertex_labels.subset(kept), self.cost_amounts.subset(kept)
        return Hypergraph(parts._replace(vertex_labels=labels, cost_amounts=costs))

    def induced(self, vertices: Ids) -> Hypergraph:
        """Keep only some vertices, and the hyperedges that they cover.

        The vertices keep their order, under new ids that count from 0.
        """
        return self.select_edges(self.covered(vertices)).project(mask_of(vertices, self.n_vertices))

    def merged(self) -> Hypergraph:
        """Merge equal hyperedges into one, with their total weight and the first one's label."""
        if self._is_merged:
            return self
        first = self.first_copies()
        kept = np.flatnonzero(first == np.arange(self.n_edges))
        merged: Hypergraph = self
        if len(kept) < self.n_edges:
            weights = self.weight_amounts.sums(first, self.n_edges).subset(kept)
            merged = self.select_edges(kept).replace(weights=weights)
        vars(merged)["_is_merged"] = True
        return merged

    def _parts(self, ptr: Ints, members: Ints, edges: Ints) -> Parts:
        labels, weights = self.edge_labels.subset(edges), self.weight_amounts.subset(edges)
        return Parts(
            ptr, members, self.vertex_labels, labels, weights, self.cost_amounts, self.origin
        )

    def __sizeof__(self) -> int:
        """Roughly, with its labels. Dask moves and spills values by their size."""
        own = sum(value.nbytes for value in vars(self).values() if isinstance(value, np.ndarray))
        return own + 24 * (self.n_edges + self.n_vertices)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickling can make arrays writable again."""
        for value in state.values():
            for array in value if isinstance(value, tuple) else [getattr(value, "units", value)]:
                if isinstance(array, np.ndarray):
                    array.flags.writeable = False
        vars(self).update(state)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"A Hypergraph cannot be changed (tried {name!r}).")

    __delattr__ = __setattr__

    def __repr__(self) -> str:
        return (
            f"Hypergraph({self.n_vertices:,} vertices, {self.n_edges:,} hyperedges, "
            f"{self.n_incidences:,} incidences)"
        )

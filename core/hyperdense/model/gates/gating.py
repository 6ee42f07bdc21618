"""A question's substitutes, parts and near misses, as gates on one hypergraph."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.circles import needs_first
from hyperdense.model.errors import InputError
from hyperdense.model.gates.gates import Gates, joined
from hyperdense.model.gates.tables import Tables
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Labels
from hyperdense.model.origin import Origin

_MOST_UNROLLED = 1_000_000


@dataclass(frozen=True, eq=False)
class Gating:
    tables: Tables
    hypergraph: Hypergraph
    """The input's hyperedges under the same ids, each of the vertices and gates that it needs."""
    gates: Gates
    had: Ints
    """For each vertex, what is on if it is chosen or made."""
    met: Ints
    """For each incidence of the input, what is on if that vertex or a substitute is had."""

    def covered(self, vertices: Ints) -> Ints:
        return self.hypergraph.covered(self.gates.on(vertices))


def gating_of(tables: Tables, allow_missing: int | str | None) -> Gating:
    h = tables.input
    made = _Wiring(h.n_vertices)
    had = _with_parts(made, tables)
    met = _with_substitutes(made, tables, had)
    gates, ids = made.by_depth()
    had, met = ids[had], ids[met]
    ptr, members = csr.as_sets(h.edge_ptr, met)
    if allow_missing is not None:
        gates, ptr, members = _with_misses(gates, ptr, members, allow_missing)
    return Gating(tables, over_gates(h, gates, ptr, members), gates, had, met)


def over_gates(h: Hypergraph, gates: Gates, ptr: Ints, members: Ints) -> Hypergraph:
    """The hyperedges of `h` with these members, which may be gates. A gate costs nothing."""
    own = h.cost_amounts.numerators[: gates.first]
    costs = h.cost_amounts._like(np.append(own, np.zeros(len(gates), own.dtype)))
    parts = h._parts(ptr, members, np.arange(h.n_edges))
    labels = Labels(range(gates.first + len(gates)))
    return Hypergraph(parts._replace(vertex_labels=labels, cost_amounts=costs, origin=Origin()))


def behind_needs(
    gates: Gates, h: Hypergraph, needs: Mapping[int, Sequence[int]]
) -> tuple[Gates, Hypergraph]:
    """The same, where a vertex counts only once all that it requires is there."""
    made, had = _Wiring(gates.first), list(range(gates.first))
    for circle in (circle for circle in needs_first(needs) if circle[0] in needs):
        every = {*circle, *(had[x] for v in circle for x in needs[v])}
        whole = made.gate(sorted(every), len(every))
        for vertex in circle:  # The members of a gate must stay distinct.
            had[vertex] = made.gate([whole], 1) if len(circle) > 1 else whole
    own, ids = made.by_depth()
    ids = np.append(ids[had], len(ids) + np.arange(len(gates)))
    gates = joined(own, gates.ptr, ids[gates.members], gates.thresholds)
    return gates, over_gates(h, gates, *csr.as_sets(h.edge_ptr, ids[h.edge_vertices]))


class _Wiring:
    def __init__(self, first: int) -> None:
        self._first, self._gates = first, list[tuple[Sequence[int], int]]()
        self._depths: list[int] = []

    def gate(self, members: Sequence[int], threshold: int) -> int:
        first, depths = self._first, self._depths
        depths.append(max((depths[v - first] + 1 for v in members if v >= first), default=0))
        self._gates.append((members, threshold))
        return first + len(depths) - 1

    def by_depth(self) -> tuple[Gates, Ints]:
        """With each one's new id. In this order, few passes work out what is on."""
        order = np.argsort(self._depths, kind="stable").astype(np.int64)
        ids = np.append(np.arange(self._first), self._first + np.argsort(order))
        gates = Gates.of(self._first, (self._gates[g] for g in order.tolist()))
        return Gates(gates.first, gates.ptr, ids[gates.members], gates.thresholds), ids


def _with_parts(made: _Wiring, tables: Tables) -> Ints:
    """A circle is gone round until nothing more can come of it, so it makes nothing by itself."""
    had, parts, room = list(range(tables.input.n_vertices)), tables.parts, _MOST_UNROLLED
    for circle in needs_first(parts):
        place = {v: at for at, v in enumerate(circle)}
        ahead = {x for v in circle for x in parts.get(v, ()) if place.get(x, -1) > place[v]}
        if (room := room - len(ahead) * sum(len(parts.get(v, ())) for v in circle)) < 0:
            raise InputError(
                f"In --made-from, {len(circle):,} vertices are made from one another in too many "
                f"ways, such as {tables.input.vertex_labels[circle[0]]!r}. Break some circles."
            )
        for vertex in circle * (1 + len(ahead)):
            if (own := parts.get(vertex)) is not None and vertex not in own:
                whole = made.gate([had[part] for part in own], len(own))
                had[vertex] = made.gate([vertex, whole], 1)
    return np.array(had, np.int64)


def _with_substitutes(made: _Wiring, tables: Tables, had: Ints) -> Ints:
    h, nodes, anywhere = tables.input, had.tolist(), had.copy()
    keys, own = dict.fromkeys((*tables.substitutes, *tables.at_hand)), dict[int, int]()
    for vertex, edge in keys:
        others = (
            *tables.substitutes.get((vertex, edge), ()),
            *tables.substitutes.get((vertex, None), ()),
        )
        is_met = (vertex, edge) in tables.at_hand or (vertex, None) in tables.at_hand
        gate = made.gate([nodes[v] for v in dict.fromkeys((vertex, *others))], int(not is_met))
        if edge is None:
            anywhere[vertex] = gate
        else:
            own[int(h.edge_ptr[edge] + h.edge(edge).searchsorted(vertex))] = gate
    met = anywhere[h.edge_vertices]
    met[list(own)] = list(own.values())
    return np.asarray(met)


def _with_misses(
    gates: Gates, ptr: Ints, members: Ints, allowed: int | str
) -> tuple[Gates, Ints, Ints]:
    """A hyperedge that may miss some becomes one gate, which its repeats share."""
    sizes, count = np.diff(ptr), gates.first + len(gates)
    distinct, places = np.unique(sizes, return_inverse=True)
    needed = np.array([size - spared(allowed, size) for size in distinct.tolist()], np.int64)[
        places
    ]
    first = csr.first_equal_rows(ptr, members, count)
    is_loose = needed < sizes
    own = np.flatnonzero(is_loose & (first == np.arange(len(sizes))))
    gates = joined(gates, *csr.take_rows(ptr, members, own), needed[own])
    members, stays = members.copy(), ~np.repeat(is_loose, sizes)
    members[ptr[:-1][is_loose]] = count + own.searchsorted(first[is_loose])
    stays[ptr[:-1]] = True
    return gates, csr.pointers(np.where(is_loose, 1, sizes)), members[stays]


def spared(allowed: int | str, size: int) -> int:
    """How many vertices a hyperedge of this size may lack."""
    most = allowed if isinstance(allowed, int) else int(Fraction(allowed[:-1]) * size / 100)
    return min(most, size - 1)

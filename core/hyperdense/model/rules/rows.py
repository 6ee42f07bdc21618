"""The row, which is behind every rule: a limit on a sum over the chosen vertices."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ids, Ints, Mask, frozen, mask_of
from hyperdense.model.exact_arrays import LIMIT, Exact, total
from hyperdense.model.hypergraph import Hypergraph

_MOST_IMPLIED, _MOST_ADDED = 1_000_000, 10_000_000


@dataclass(frozen=True, eq=False)
class Rows:
    """Limits on a choice: in each row, the chosen vertices' amounts add up to at most so much.

    Row r gives ``amounts[ptr[r]:ptr[r + 1]]`` to ``vertices[ptr[r]:ptr[r + 1]]``, which are
    distinct, and its limit is ``limits[r]``. All are whole numbers. A minimum has negative amounts
    and a negative limit, and "u only with v" has the amounts 1 and -1 and the limit 0. A row may be
    empty. For a solver, the sizes of a row's amounts and limit add up to less than 2⁶².

    Examples
    --------
    >>> rows = hd.Rows.of([({0: 1, 1: 1, 2: 1}, 2), ({0: 1, 2: -1}, 0)])
    >>> rows.used([0, 1]).tolist(), rows.broken([0, 1]).tolist()
    ([2, 1], [1])
    """

    ptr: Ints
    vertices: Ints
    amounts: Ints
    limits: Ints

    @staticmethod
    def of(rows: Iterable[tuple[Mapping[int, int], int]]) -> "Rows":
        """Make rows from pairs of a mapping, from vertex ids to their amounts, and a limit."""
        rows = list(rows)
        sizes = np.array([len(amounts) for amounts, _ in rows], np.int64)
        vertices = np.array([v for amounts, _ in rows for v in amounts], np.int64)
        amounts = np.array([a for amounts, _ in rows for a in amounts.values()], object)
        return made(csr.pointers(sizes), vertices, amounts, np.array([x for _, x in rows], object))

    def __len__(self) -> int:
        return len(self.limits)

    def used(self, vertices: Ids) -> Ints:
        """Each row's sum for a choice."""
        ids = np.asarray(vertices, np.intp)
        chosen = mask_of(ids, 1 + max(int(x.max(initial=0)) for x in (ids, self.vertices)))
        return row_sums(self, self.amounts * chosen[self.vertices])

    def broken(self, vertices: Ids) -> Ints:
        """The numbers of the rows whose limit a choice exceeds."""
        return np.flatnonzero(self.used(vertices) > self.limits)

    @cached_property
    def prerequisites(self) -> Mask:
        """Which rows say that one vertex is chosen only with another."""
        found = (np.diff(self.ptr) == 2) & (self.limits == 0)
        first, second = (self.amounts[self.ptr[:-1][found] + i] for i in (0, 1))
        found[found] = (abs(first) == 1) & (first == -second)
        return frozen(found)

    def closed(self, h: Hypergraph) -> Hypergraph | None:
        """`h` with all that its vertices require added to each hyperedge; None if that is too much.

        A choice that meets the rows covers the same hyperedges of both.
        """
        if not (needs := direct_needs(self)):
            return h
        every, sizes = list[Iterable[int]](), np.ones(h.n_vertices, np.int64)
        room, is_held = _MOST_IMPLIED, mask_of(h.edge_vertices, h.n_vertices)
        for vertex in range(h.n_vertices):
            every.append(own := with_needs([vertex], needs) if is_held[vertex] else {vertex})
            sizes[vertex] = len(own)
            if (room := room - len(own) + 1) < 0:
                return None
        if int(sizes[h.edge_vertices].sum()) > h.n_incidences + _MOST_ADDED:
            return None
        flat = np.fromiter(chain.from_iterable(every), np.int32)
        ptr, members = csr.take_rows(csr.pointers(sizes), flat, h.edge_vertices)
        ptr, members = csr.as_sets(ptr[h.edge_ptr], members)
        return Hypergraph(h._parts(ptr, members, np.arange(h.n_edges)))


def made(ptr: Ints, vertices: Ints, amounts: Exact, limits: Exact) -> Rows:
    """In 64 bits if they fit. A limit beyond all that its row can reach is brought next to that."""
    size = total(np.abs(amounts))
    limits = np.minimum(np.maximum(limits.astype(object), -size - 1), size)
    kind = np.int64 if 2 * size + 1 < LIMIT else object
    arrays = ptr.astype(np.int64), vertices.astype(np.int64), amounts.astype(kind)
    return Rows(*map(frozen, (*arrays, limits.astype(kind))))


def row_sums(rows: Rows, values: Exact) -> Exact:
    """Sums may wrap around on the way, and still each difference is right."""
    return np.asarray(np.diff(csr.pointers(values)[rows.ptr]))


def stacked(parts: Sequence[Rows]) -> Rows:
    parts = parts or [Rows.of([])]
    sizes = np.concatenate([np.diff(part.ptr) for part in parts])
    names = ("vertices", "amounts", "limits")
    return Rows(csr.pointers(sizes), *(np.concatenate([vars(x)[n] for x in parts]) for n in names))


def selected(rows: Rows, numbers: Ints) -> Rows:
    ptr, at = csr.take_rows(rows.ptr, np.arange(len(rows.vertices)), numbers)
    return Rows(ptr, rows.vertices[at], rows.amounts[at], rows.limits[numbers])


def projected(rows: Rows, keep: Mask, taken: Ids) -> Rows:
    """On the vertices in `keep`, under new ids, once `taken` is chosen. No row is dropped."""
    stays = keep[rows.vertices]
    ptr, ids = csr.pointers(stays.astype(np.int64))[rows.ptr], np.cumsum(keep) - 1
    return Rows(ptr, ids[rows.vertices[stays]], rows.amounts[stays], rows.limits - rows.used(taken))


def direct_needs(rows: Rows) -> dict[int, list[int]]:
    at = rows.ptr[:-1][rows.prerequisites]
    turned = (rows.amounts[at] < 0).astype(np.int64)
    needs: dict[int, list[int]] = {}
    pairs = rows.vertices[at + turned].tolist(), rows.vertices[at + 1 - turned].tolist()
    for vertex, needed in zip(*pairs, strict=True):
        needs.setdefault(vertex, []).append(needed)
    return needs


def with_needs(
    vertices: Iterable[int], needs: Mapping[int, Sequence[int]], had: Container[int] = ()
) -> set[int]:
    """With all that they require, short of what is `had`, which has its own prerequisites."""
    waiting = [*(found := set(vertices))]
    while waiting:
        for needed in needs.get(waiting.pop(), ()):
            if needed not in found and needed not in had:
                found.add(needed)
                waiting.append(needed)
    return found

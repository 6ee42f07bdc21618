"""Cat(r, s): the search for one dense piece of an unweighted graph along a caterpillar."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.graph import ArcGraph, runs

_MOST_BYTES_REMEMBERED = 1 << 27
_BYTES_PER_ENTRY = 150

_Family = tuple[hd.Ints, hd.Ints]
"""Sorted sets of vertices, as pointers and members."""


class Piece(NamedTuple):
    vertices: hd.Ints
    score: Fraction


def cat(graph: ArcGraph, k: int, shape: Fraction, context: hd.Context) -> Piece:
    """The best Local(S) over the sets S that the caterpillar of `shape` a = r/s reaches.

    Let degrees be at most D, let some subgraph on at most k vertices have minimum degree d, and
    take any D₀ ≥ 1. With g = max(k^a, D₀^(1-a)) and ρ = d/2g, if ρ ≥ max(1, D/D₀) then the
    score is at least ρ/2. docs/how-it-works/paper.md has the proof.
    """
    with hd.off_clock():
        from hyperdense_plugins.paper.kernels.local import improve

    r, s = shape.as_integer_ratio()
    record, piece = np.array([0, 1, 0], np.int64), np.empty(2 * k, np.int64)
    scratch, memory = np.zeros((4, graph.size), np.int64), _SeenSets()

    def visit(step: int, family: _Family) -> None:
        ptr, members = family
        fresh = memory.fresh(step, family)
        improve(
            graph.ptr, graph.heads, *family, fresh, k, record, piece, scratch, context.stop_flag
        )
        if step + 1 < s:
            branch = _hair if (step + 1) * r // s > step * r // s else _backbone
            for index in fresh.tolist():
                if context.should_stop():
                    return
                visit(step + 1, branch(graph, members[ptr[index] : ptr[index + 1]]))

    visit(1, (graph.ptr, graph.heads))
    return Piece(np.unique(piece[: record[2]]), Fraction(int(record[0]), int(record[1])))


def _arcs_from(graph: ArcGraph, vertices: hd.Ints) -> hd.Ints:
    return runs(graph.ptr[vertices], graph.ptr[vertices + 1] - graph.ptr[vertices])


def _hair(graph: ArcGraph, vertices: hd.Ints) -> _Family:
    """S ∩ N(j), for each j that leaves something."""
    arcs = _arcs_from(graph, vertices)
    arcs = arcs[np.argsort(graph.heads[arcs], kind="stable")]
    return np.flatnonzero(np.diff(graph.heads[arcs], prepend=-1, append=-1)), graph.tails[arcs]


def _backbone(graph: ArcGraph, vertices: hd.Ints) -> _Family:
    """The vertices with at least τ neighbours in S, for each τ that some vertex has."""
    reached, counts = np.unique(graph.heads[_arcs_from(graph, vertices)], return_counts=True)
    levels = [reached[counts >= least] for least in np.unique(counts)]
    return np.cumsum([0, *map(len, levels)]), np.concatenate(levels)


class _SeenSets:
    """The sets met so far. Forgetting them costs only time, so their size is limited."""

    def __init__(self) -> None:
        self._seen: set[tuple[int, bytes]] = set()
        self._bytes = 0

    def fresh(self, step: int, family: _Family) -> hd.Ints:
        """The indices of the sets that are not empty and were not met before at this step."""
        if self._bytes > _MOST_BYTES_REMEMBERED:
            self._seen, self._bytes = set(), 0
        ptr, members = family
        data, ends, indices = members.tobytes(), (ptr * members.itemsize).tolist(), []
        for index in range(len(ends) - 1):
            key = step, data[ends[index] : ends[index + 1]]
            if key[1] and key not in self._seen:
                self._seen.add(key)
                self._bytes += len(key[1]) + _BYTES_PER_ENTRY
                indices.append(index)
        return np.array(indices, np.int64)

"""How hyperedges are met where a question has gates: by substitutes, by making, or in part."""

from typing import Any, NamedTuple

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.fields import jsonable
from hyperdense.model.gates.gating import Gating
from hyperdense.model.labels import Label


class Met(NamedTuple):
    """A covered hyperedge of which some vertex is not chosen."""

    edge: Label
    substitutes: tuple[tuple[Label, Label], ...]
    """Each wanted vertex, with the one that stands in for it."""
    made: tuple[Label, ...]
    """Its vertices, and their substitutes, that are made from parts."""
    missing: tuple[Label, ...]

    def _as_json(self) -> dict[str, Any]:
        return {
            "edge": jsonable(self.edge),
            "substitutes": jsonable(self.substitutes) if self.substitutes else [],
            "made": jsonable(self.made) if self.made else [],
            "missing": jsonable(self.missing) if self.missing else [],
        }


class Wholly(NamedTuple):
    """What is covered with no vertex missing."""

    edges: int
    covered_weight: int | float
    share: float
    """Of all the weight."""
    line_share: float
    """Of all the incidences, in any hyperedge, those whose vertex is met."""


def meetings(gating: Gating, chosen: Ints, edges: Ints) -> list[Met]:
    """One for each of some covered hyperedges, even if it has nothing to say."""
    return meetings_at(gating, ~gating.gates._states(chosen), edges, np.zeros_like(edges))


def meetings_at(gating: Gating, since: np.ndarray, edges: Ints, times: Ints) -> list[Met]:
    """Each at a time of its own, where `since` says from when each vertex and gate is on."""
    tables, h = gating.tables, gating.tables.input
    ptr, slots = csr.take_rows(h.edge_ptr, np.arange(h.n_incidences), edges)
    rows, labels = np.repeat(np.arange(len(edges)), np.diff(ptr)), list(h.vertex_labels)
    odd = since[h.edge_vertices[slots]] > times[rows]
    rows, slots = rows[odd], slots[odd]
    chosen, had, now = since[: h.n_vertices].tolist(), since[gating.had].tolist(), times.tolist()
    found: dict[int, tuple[list[tuple[Label, Label]], list[Label], list[Label]]] = {}
    lines = rows, h.edge_vertices[slots], since[gating.met[slots]] <= times[rows]
    for row, vertex, is_met in zip(*map(np.ndarray.tolist, lines), strict=True):
        substitutes, made, missing = found.setdefault(row, ([], [], []))
        if had[vertex] <= now[row] or not is_met:
            (made if is_met else missing).append(labels[vertex])
            continue
        keys = (vertex, int(edges[row])), (vertex, None)
        others = [v for key in keys for v in tables.substitutes.get(key, ()) if had[v] <= now[row]]
        ready = [labels[v] for v in others if chosen[v] <= now[row]]
        ready += [tables.at_hand[key] for key in keys if key in tables.at_hand]
        made += [] if ready else [labels[others[0]]]
        substitutes.append((labels[vertex], ready[0] if ready else made[-1]))
    ways = (found.get(row, ((), (), ())) for row in range(len(edges)))
    return [
        Met(label, tuple(substitutes), tuple(dict.fromkeys(made)), tuple(missing))
        for label, (substitutes, made, missing) in zip(h.edge_labels.take(edges), ways, strict=True)
    ]


def wholly(gating: Gating, chosen: Ints) -> Wholly:
    h, on = gating.tables.input, gating.gates._states(chosen)
    edges = np.flatnonzero(csr.reduce_rows(np.logical_and, on, h.edge_ptr, gating.met))
    weights = h.weight_amounts
    own, every = (exact_arrays.total(x) for x in (weights.numerators[edges], weights.numerators))
    lines = float(on[gating.met].mean())
    return Wholly(len(edges), weights.value(weights.total(edges)), own / (every or 1), lines)

"""Vectors for a near-clique, where it matters that no two of them have a negative product.

Vectors that point apart would otherwise make up for the edges that are missing. More weight on a
pair never makes a bound untrue, so each pair, an edge or not, gets as much as keeps them from it.
"""

import copy

import numpy as np

from hyperdense_plugins.engine.bounds.embedding import Embedding, Quadratic
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.pairing import Memory, PairLayout
from hyperdense_plugins.kernels.graph import is_pairwise
from hyperdense_plugins.kernels.vectors import press

_MOST_VERTICES, _CROWDED = 1_000, 0.9
_PACE, _INERTIA, _FIRST = 0.5, 0.1, 0.9


def is_crowded(focus: Focus) -> bool:
    """Whether the goal is nearly a clique of the heaviest edges."""
    graph, goal = focus.graph, focus.goal
    if len(graph.own) > _MOST_VERTICES or not is_pairwise(graph) or np.ptp(graph.costs):
        return False
    size = goal.budget // int(graph.costs[0])
    return goal.need >= _CROWDED * int(graph.weights.max()) * size * (size - 1) / 2


class CrowdedEmbedding(Embedding):
    def __init__(self, focus: Focus, memory: Memory | None) -> None:
        super().__init__(focus := _with_every_pair(focus), memory)
        layout, heaviest = focus.layout, float(focus.graph.weights.max())
        size = focus.budget / layout.costs[0]
        self._even, self._pace = layout.even.astype(np.float32), _PACE * heaviest
        self._extra = (_FIRST * (heaviest - layout.even).clip(0)).astype(np.float32)
        if memory and len(memory.by_pair) and not len(memory.shares):
            pairs = self._places[1]
            self._extra = np.where(pairs >= 0, memory.by_pair[pairs], self._extra)
        self._inertia = np.full(len(layout.own), _INERTIA * self._pace * size)
        self._pair_of_arc = (layout.partners.sides >> 1).astype(np.intp)
        self._aims, self.circles = np.empty_like(self._extra), True
        self.step_work += 5 * layout.count

    def step(self, stiffness: float, unspent: float) -> None:
        layout = self.focus.layout
        press(layout.ends, self.vectors, self._pace, self._extra, self._aims)
        self._weights = (self._even + self._aims)[self._pair_of_arc]
        super().step(stiffness, unspent)
        self.sample()

    def quadratic(self) -> Quadratic:
        own, pairs, rounding = super().quadratic()
        extra = np.nan_to_num(self._extra.astype(np.float64)).clip(0, 1e30)
        return Quadratic(own, pairs + extra, rounding + self.focus.rounding * extra.sum())

    def memory(self) -> Memory:
        return super().memory()._replace(by_pair=self._extra)


def _with_every_pair(focus: Focus) -> Focus:
    """The same, laid out as if the missing edges were there with no weight."""
    graph, wider = focus.graph, copy.copy(focus)
    ends = np.stack(np.triu_indices(len(graph.own), 1), axis=1).astype(np.uint32)
    members = np.concatenate((graph.members, ends.ravel()))
    weights = np.concatenate((graph.weights, np.zeros(len(ends), np.int64)))
    ptr = np.arange(0, len(members) + 1, 2, dtype=np.uint32)
    graph = graph._replace(edge_ptr=ptr, members=members, weights=weights)
    wider.layout = PairLayout(graph, focus.budget)
    return wider

"""Min-Exp and the dense decomposition as one would write them on OR-Tools' maximum flow."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python import max_flow

Array = NDArray[np.int64]


class Pairs(NamedTuple):
    """Incidence i joins `edges[i]` and `vertices[i]`. Every vertex costs 1."""

    edges: Array
    vertices: Array
    weights: Array
    n: int

    @property
    def density(self) -> Fraction:
        return Fraction(int(self.weights.sum()), self.n)

    def kept(self, edges: NDArray[np.bool_], vertices: NDArray[np.bool_]) -> "Pairs":
        both = edges[self.edges] & vertices[self.vertices]
        return Pairs(
            (np.cumsum(edges) - 1)[self.edges[both]],
            (np.cumsum(vertices) - 1)[self.vertices[both]],
            self.weights[edges],
            int(vertices.sum()),
        )


def denser_side(h: Pairs) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The hyperedges and vertices of the least set that best beats the average density."""
    m, density = len(h.weights), h.density
    source, sink = m + h.n, m + h.n + 1
    supply = h.weights * density.denominator
    flow = max_flow.SimpleMaxFlow()
    flow.add_arcs_with_capacity(
        np.concatenate((np.full(m, source), h.edges, m + np.arange(h.n))),
        np.concatenate((np.arange(m), m + h.vertices, np.full(h.n, sink))),
        np.concatenate((supply, supply[h.edges] + 1, np.full(h.n, density.numerator))),
    )
    if flow.solve(source, sink) != flow.OPTIMAL:
        raise RuntimeError("OR-Tools found no maximum flow")
    side = np.zeros(sink + 1, np.bool_)
    side[flow.get_source_side_min_cut()] = True
    return side[:m], side[m:source]


def shrinking_iteration(h: Pairs) -> Fraction:
    while True:
        edges, vertices = denser_side(h)
        if not vertices.any():
            return h.density
        h = h.kept(edges, vertices)


def divide_and_conquer(h: Pairs) -> list[Fraction]:
    """The density of each level, from the top."""
    levels, parts = [], [h]
    while parts:
        part = parts.pop()
        if part.n > 1 and len(part.weights):
            edges, vertices = denser_side(part)
            if vertices.any():
                parts += [part.kept(~edges, ~vertices), part.kept(edges, vertices)]
                continue
        levels.append(part.density)
    return levels

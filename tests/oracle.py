"""Small random hypergraphs and their optima by brute force, in plain Python."""

from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from hypothesis import strategies as st

import hyperdense as hd


class Instance(NamedTuple):
    """Vertices are 0..len(costs)-1, and each is its own label."""

    edges: list[list[int]]
    weights: list[int]
    costs: list[int]

    def hypergraph(self):
        return hd.Hypergraph.from_edges(
            self.edges,
            weights=self.weights,
            costs=dict(enumerate(self.costs)),
            vertices=range(len(self.costs)),
        )

    def weight(self, chosen):
        chosen = set(chosen)
        return sum(w for e, w in zip(self.edges, self.weights, strict=True) if chosen >= set(e))

    def cost(self, chosen):
        return sum(self.costs[v] for v in chosen)

    def subsets(self, include=(), exclude=()):
        free = [v for v in range(len(self.costs)) if v not in include and v not in exclude]
        for size in range(len(free) + 1):
            for rest in combinations(free, size):
                yield (*include, *rest)

    def dksh(self, k, **decided):
        return max(self.weight(s) for s in self.subsets(**decided) if len(s) == k)

    def budgeted(self, budget, **decided):
        return max(self.weight(s) for s in self.subsets(**decided) if self.cost(s) <= budget)

    def mpu(self, p, **decided):
        return min(self.cost(s) for s in self.subsets(**decided) if self.weight(s) >= p)

    def min_exp(self, **decided):
        sets = [s for s in self.subsets(**decided) if self.cost(s)]
        return max(Fraction(self.weight(s), self.cost(s)) for s in sets)


@st.composite
def instances(draw, vertices=8, edges=12, rank=4, weighted=True, costed=True, least=1):
    """Repeats, singletons, lone vertices and ties are all common. `least=0` allows zero amounts."""
    n = draw(st.integers(1, vertices))
    edge = st.lists(st.integers(0, n - 1), min_size=1, max_size=rank, unique=True)
    rows = draw(st.lists(edge, min_size=1, max_size=edges))

    def amounts(count, varied):
        most = draw(st.sampled_from([1, 3, 50])) if varied else 1
        return draw(st.lists(st.integers(least, most), min_size=count, max_size=count))

    return Instance(rows, amounts(len(rows), weighted), amounts(n, costed))

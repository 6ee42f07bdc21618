"""`caterpillar`: Densest k-Subgraph within the ratio of Theorem 5.1.

The paper cites Bhaskara, Charikar, Chlamtáč, Feige and Vijayaraghavan for this. The routine here
follows their caterpillar idea, but is not their algorithm and has a proof of its own.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.cat import cat
from hyperdense_plugins.paper.choices import NOTHING, best_of, heaviest_edges, top
from hyperdense_plugins.paper.claims import earned, rank_above
from hyperdense_plugins.paper.graph import ArcGraph
from hyperdense_plugins.paper.peeling import peeled


@dataclass(frozen=True)
class CaterpillarOptions:
    epsilon: float = field(
        default=0.1, metadata={"help": "The ε of the ratio, from 0.01 to 1. Less is slower."}
    )

    def __post_init__(self) -> None:
        if not 0.01 <= self.epsilon <= 1:
            raise ValueError(f"epsilon must be from 0.01 to 1, not {self.epsilon}.")


class Caterpillar:
    """For each weight class, the best of: k/2 edges; hubs and their neighbours; Cat's pieces.

    For k = n^α, the ratio is O(n^ε k^(1-α)), and so O(n^(1/4+ε)). Weights add a factor O(log k).
    """

    name = "caterpillar"
    summary = "Densest k-Subgraph by caterpillar search: the paper's subroutine. Rank at most 2."
    guarantee = "O(n^(1/4+ε)), times log k with weights"
    problems = (hd.DkSH,)
    options = CaterpillarOptions

    def decline(self, problem: hd.DkSH) -> str | None:
        return rank_above(2, problem)

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        weights, epsilon = problem.hypergraph.weights, context.options.epsilon
        best = best_of(problem, context, _candidates(problem, epsilon, context))
        classes = "" if weights.min() == weights.max() else " log k"
        return earned(context, best, f"O(n^(1/4+{epsilon:.15g}){classes})")


def epsilon_in(guarantee: str) -> float:
    """The ε that a run of `Caterpillar` used, from the guarantee that it earned."""
    return float(guarantee.partition("+")[2].partition(")")[0])


def _candidates(problem: hd.DkSH, epsilon: float, context: hd.Context) -> Iterator[hd.Ints]:
    h, k = problem.hypergraph, problem.k
    yield heaviest_edges(h, k)
    if len(loops := np.flatnonzero(h.edge_sizes == 1)):
        yield top(h.select_edges(loops).degrees, k)
    for edges in weight_classes(h, k):
        vertices = h.union(edges)
        if len(vertices) <= k:
            yield vertices
            continue
        plain = h.select_edges(edges).induced(vertices).replace(weights=hd.Amounts.ones(len(edges)))
        graph = ArcGraph.of(plain)
        yield vertices[heaviest_edges(plain, k)]
        hubs, neighbours = graph.hubs_and_neighbours((k + 1) // 2, k // 2)
        yield vertices[np.append(hubs, neighbours)]
        shape = caterpillar_shape(len(vertices), k, epsilon)
        pool = pooled(graph.with_arcs(graph.ends_in(hubs) == 0), k, shape, context)
        yield vertices[peeled(plain, pool, k, context)]


def weight_classes(h: hd.Hypergraph, k: int) -> Iterator[hd.Ints]:
    """The edges of more than 1/2, 1/4, ... of the top weight, down to 1/k² of it.

    All lighter edges of a k-subgraph together weigh less than the heaviest edge alone.
    """
    pairs = np.flatnonzero(h.edge_sizes == 2)
    weights, before = h.weights[pairs], 0
    for halvings in range(1, (k * k).bit_length() + 1) if k > 1 and len(pairs) else ():
        edges = pairs[weights > int(weights.max()) >> halvings]
        if len(edges) > before:
            yield edges
        before = len(edges)


def caterpillar_shape(n: int, k: int, epsilon: float) -> Fraction:
    """The r/s of least g, with s as small as the ratio n^ε k^(1-α) allows. Time grows as n^s."""
    alpha = math.log(k, n)

    def exponent(a: Fraction) -> float:
        return max(alpha * a, (1 - alpha) * (1 - a))

    best = Fraction(1, 2)
    for s in count(3):
        # The two simple choices are within k and n/k.
        if min(exponent(best), alpha, 1 - alpha) <= alpha * (1 - alpha) + epsilon:
            break
        best = min(best, *(Fraction(r, s) for r in range(1, s)), key=exponent)
    return best


def pooled(graph: ArcGraph, k: int, shape: Fraction, context: hd.Context) -> hd.Ints:
    """Cat's best pieces, each found without the edges already won, until there are k vertices."""
    context.progress(f"caterpillar {shape}")
    pool = NOTHING
    while len(pool) < k and not context.should_stop():
        if len(everything := np.union1d(pool, graph.heads)) <= k:
            return everything
        pool = np.union1d(pool, cat(graph, k, shape, context).vertices)
        graph = graph.with_arcs(graph.ends_in(pool) < 2)
    return pool

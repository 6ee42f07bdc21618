"""`mpu3`: Theorem 6.1, the Õ(n^(2/5))-approximation for MpU."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.claims import costs_differ, earned, rank_above
from hyperdense_plugins.paper.covering import cover
from hyperdense_plugins.paper.dksh3_greedy import greedy_thirds
from hyperdense_plugins.paper.dksh3_neighborhood import neighborhoods
from hyperdense_plugins.paper.hubs import Hubs
from hyperdense_plugins.paper.spes import small_heavy_subgraph


class Mpu3:
    """For each guess k of the optimum, cover p with the densest of the theorem's four cases.

    Every step of the proof holds with weighted degrees. It counts vertices, so costs are declined.
    """

    name = "mpu3"
    summary = "The paper's Õ(n^(2/5)) algorithm. Rank at most 3, equal costs."
    guarantee = "O(n^(2/5) log p)"
    problems = (hd.MpU,)

    def decline(self, problem: hd.MpU) -> str | None:
        if costs_differ(problem.hypergraph):
            return "it counts vertices, and these differ in cost"
        return rank_above(3, problem)

    def solve(self, problem: hd.MpU, context: hd.Context) -> hd.Answer:
        best: hd.Ints = np.flatnonzero(problem.hypergraph.degrees)
        context.report(best)
        # A large guess takes few rounds, and its answer cuts the longer loops short.
        for k in reversed(guesses(problem)):
            if k < 2 * len(best):
                best = cover(problem, partial(cases, k=k, context=context), best, context)
            if context.should_stop():
                break
        return earned(context, best, self.guarantee)


def _hub_count(k: int, n: int) -> int:
    return math.ceil(k * math.pow(n, 2 / 5))


def guesses(problem: hd.MpU) -> list[int]:
    """Doubling from the fewest vertices whose degrees add up to p, until K1 is everything."""
    h = problem.hypergraph
    sizes = [int(np.searchsorted(np.cumsum(np.sort(h.degrees)[::-1]), problem.p)) + 1]
    while _hub_count(sizes[-1], h.n_vertices) < h.n_vertices:
        sizes.append(2 * sizes[-1])
    return sizes


def cases(left: hd.MpU, k: int, context: hd.Context) -> Iterator[hd.Ints]:
    """If k vertices cover p, one of these gives Ω(p / k n^(2/5)) of it per vertex."""
    h, p = left.hypergraph, left.p
    hubs = Hubs(h, _hub_count(k, h.n_vertices))
    # Lemma 6.2: half of the optimum meets K1.
    yield hubs.with_completers(k)
    if hubs.pairs.n_edges:
        yield hubs.with_pair_vertices(small_heavy_subgraph(hubs.pairs, k))
    # Algorithm 2 is enough unless Δ is small...
    yield greedy_thirds(hubs, 3 * len(hubs.vertices))
    # ...and then Lemma 6.3 applies, with k̂ = k √(pΔ) / d for d = 3p / k.
    k_hat = math.ceil(k * k * math.sqrt(hubs.least_degree / p) / 3)
    yield from neighborhoods(hubs.rest, max(3, min(k_hat, h.n_vertices)), context, need=p)

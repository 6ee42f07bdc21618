"""`dksh3-greedy`: Algorithm 2."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import best_of, marked, top, totals
from hyperdense_plugins.paper.claims import earned, rank_above
from hyperdense_plugins.paper.hubs import Hubs
from hyperdense_plugins.paper.triples import triples


class Dksh3Greedy:
    """Three greedy thirds: K1 by degree, K2 by K1-degree, K3 by (K1, K2)-degree.

    They cover at least D |K2| |K3| / 6n², where D is the sum of K1's degrees (Lemma 4.2), and no k
    vertices cover more than 3D.
    """

    name = "dksh3-greedy"
    summary = "The paper's Algorithm 2: three greedy thirds. Rank at most 3."
    guarantee = "O(n²/k²)"
    problems = (hd.DkSH,)

    def decline(self, problem: hd.DkSH) -> str | None:
        return rank_above(3, problem)

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        k, n = problem.k, problem.hypergraph.n_vertices
        best = best_of(problem, context, [greedy_thirds(Hubs.for_dksh(problem), k)])
        if k < 3:
            return hd.Answer(best)
        return earned(context, best, self.guarantee, 18 * n**2 / ((k + 1) // 3 * (k // 3)))


def greedy_thirds(hubs: Hubs, k: int) -> hd.Ints:
    """K1 ∪ K2 ∪ K3, of at most k vertices."""
    h = hubs.h
    rows = triples(h)

    def degrees(counts: hd.Mask) -> hd.Ints:
        return totals(rows.ravel(), (h.weights[:, None] * counts).ravel(), h.n_vertices)

    def in_other_places(members: hd.Mask) -> tuple[hd.Mask, hd.Mask]:
        return np.roll(members[rows], 1, axis=1), np.roll(members[rows], 2, axis=1)

    # The vertex of K1 must be another one. If a hub counted for itself, as the paper's wording
    # allows, K2 would be K1 again, and hubs that share no hyperedge would cover nothing.
    k1_before, k1_after = in_other_places(hubs.mask)
    k2 = top(degrees(k1_before | k1_after), (k + 1) // 3)

    k2_before, k2_after = in_other_places(marked(k2, h.n_vertices))
    both = np.union1d(hubs.vertices, k2)
    k3 = top(degrees(k1_before & k2_after | k2_before & k1_after), k - len(both), besides=both)
    return np.union1d(both, k3)

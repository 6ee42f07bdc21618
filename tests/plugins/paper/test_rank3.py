"""The lemmas of sections 4 to 6, with their constants."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.paper import links, spes
from hyperdense_plugins.paper.dksh3_greedy import greedy_thirds
from hyperdense_plugins.paper.dksh3_neighborhood import neighborhoods
from hyperdense_plugins.paper.hubs import Hubs
from hyperdense_plugins.paper.mpu3 import cases, guesses
from tests.oracle import instances
from tests.plugins.paper.support import (
    feasible_answers,
    planted,
    solution,
    unlimited,
    weighted,
)

rank3 = instances(vertices=9, edges=25, rank=3, costed=False)
seeds = pytest.mark.parametrize("seed", range(8))


def edges_of(h):
    return [(set(h.edge(e).tolist()), int(h.weights[e])) for e in range(h.n_edges)]


def weight_by_lack(h, inside, hubs):
    """The weight within `inside` that meets the hubs, by how many vertices lie outside them."""
    weights = Counter()
    for edge, weight in edges_of(h):
        if edge <= set(inside) and edge & set(hubs):
            weights[len(edge - set(hubs))] += weight
    return weights


def plain_algorithm_3(h, k):
    """Every candidate, from the pseudocode."""
    for v in np.flatnonzero(h.degrees).tolist():
        link = [(edge - {v}, weight) for edge, weight in edges_of(h) if v in edge and len(edge) > 1]
        for least in range(1, int(h.degrees[v]) + 2):
            while True:
                degree = Counter()
                for edge, weight in link:
                    degree.update(dict.fromkeys(edge, weight))
                if all(d >= least for d in degree.values()):
                    break
                link = [(e, w) for e, w in link if all(degree[u] >= least for u in e)]
            s = set(sorted(degree, key=lambda u: (-degree[u], u))[: k // 2])
            into = {u: sum(w for e, w in link if u in e and e & s) for u in set(degree) - s}
            yield [v, *s, *sorted(into, key=lambda u: (-into[u], u))[: (k - 1) // 2]]
            if not link:
                break


@given(rank3, st.integers(3, 9))
def test_lemma_4_1_case_1(instance, k):
    h = instance.hypergraph().merged()
    problem = hd.DkSH(h, min(k, h.n_vertices))
    hubs = Hubs.for_dksh(problem)
    room = problem.k - len(hubs.vertices)
    weights = weight_by_lack(h, feasible_answers(problem)[0][1], hubs.vertices)
    least = weights[0] + Fraction(room * weights[1], problem.k)
    assert h.covered_weight(hubs.with_completers(room)) >= least


@seeds
def test_lemma_4_1_case_2_weighs_pairs_by_their_hubs(seed):
    h, _ = planted(seed, 12, 6, 3, noise=40, heaviest=5)
    hubs = Hubs(h, 2)
    for ids in combinations(range(10), 3):
        weights = weight_by_lack(h, hubs.with_pair_vertices(np.array(ids)), hubs.vertices)
        assert hubs.pairs.covered_weight(ids) == weights[2]
    assert hubs.rest.degrees.max() <= hubs.least_degree


@pytest.mark.parametrize("rank", [1, 2, 3])
@seeds
def test_lemma_4_2(seed, rank):
    h, _ = planted(seed, 40, 8, rank, noise=1500, heaviest=1 + seed)
    for k in (3, 4, 5, 12, 31):
        hubs = Hubs(h, (k + 2) // 3)
        chosen = greedy_thirds(hubs, k)
        least = Fraction(int(h.degrees[hubs.vertices].sum()) * ((k + 1) // 3) * (k // 3), 6 * 40**2)
        assert len(chosen) == k
        assert h.covered_weight(chosen) >= least


def test_algorithm_2_leaves_hubs_that_share_no_hyperedge():
    edges = {
        (hub, 10 + 10 * hub + 2 * i, 11 + 10 * hub + 2 * i): 1 for hub in (0, 1) for i in range(5)
    }
    assert solution(hd.DkSH(weighted(edges), 6), "dksh3-greedy").objective >= 1


@settings(max_examples=150)
@given(rank3, st.integers(1, 9), st.integers(1, 30))
def test_algorithm_3_matches_its_pseudocode(instance, k, need):
    h = instance.hypergraph().merged()
    candidates = list(plain_algorithm_3(h, k))

    def density(chosen):
        return Fraction(min(need, h.covered_weight(chosen)), len(chosen))

    for score, given_need in ((h.covered_weight, 0), (density, need)):
        found = neighborhoods(h, k, unlimited(), given_need)
        assert max(map(score, found)) == max(map(score, candidates))


def test_algorithm_3_is_the_same_in_small_batches(monkeypatch):
    h, _ = planted(0, 30, 6, 3, noise=200, share=0.5, heaviest=3)
    monkeypatch.setattr(links, "_BATCH", 40)
    found = list(neighborhoods(h, 6, unlimited()))
    assert len(found) > 5
    assert max(map(h.covered_weight, found)) == max(map(h.covered_weight, plain_algorithm_3(h, 6)))


@seeds
def test_lemma_4_3(seed):
    k = 15
    h, inside = planted(seed, 300, k, 3, noise=3000, heaviest=1 + seed)
    link, most = int(h.induced(inside).degrees.max()), int(h.degrees.max())
    least = min(Fraction(link, 8), Fraction((k - 1) // 2 * link**2, 32 * most * (k - 1)))
    assert max(map(h.covered_weight, neighborhoods(h, k, unlimited()))) >= least


@settings(max_examples=60)
@given(instances(vertices=7, edges=20, rank=3, costed=False), st.integers(1, 7))
def test_algorithm_4_on_an_exact_solver_covers_the_best_link(instance, k):
    h = instance.hypergraph().merged()
    k = min(k, h.n_vertices)
    sets = combinations(range(h.n_vertices), k)
    best_link = max(h.induced(chosen).degrees.max() for chosen in sets)
    found = solution(hd.DkSH(h, k), "dksh3-dks", graph="brute")
    assert found.objective >= best_link
    assert found.ratio == k


@seeds
def test_lemma_6_2(seed):
    k, n = 6, 400
    h, inside = planted(seed, n, k, 3, noise=2000, share=1, heaviest=1 + seed)
    # Pendant hyperedges lift one or two planted vertices into K1.
    edges = {tuple(sorted(edge)): weight for edge, weight in edges_of(h)}
    edges |= {(v, n + i, n + i + 1): 99 for i, v in enumerate(inside[: 1 + seed % 2].tolist())}
    h = weighted(edges)
    f, p = h.n_vertices**0.4, h.covered_weight(inside)
    hubs = Hubs(h, math.ceil(k * f))
    weights = weight_by_lack(h, inside, hubs.vertices)
    first, second, *_ = cases(hd.MpU(h, p), k, unlimited())
    assert len(first) <= k * f + k + 1
    assert len(second) <= k * f + k * (4 * n) ** (1 / 3) + 3
    for found, lack, share in ((first, 1, 1), (second, 2, 0.5)):
        assert weight_by_lack(h, found, hubs.vertices)[lack] >= share * weights[lack]


@seeds
def test_lemma_6_3_finds_a_link_of_density_p_over_k_squared(seed):
    k = 8
    ring = {(i, (i + a) % 300, (i + 3 * a) % 300): 1 for i in range(300) for a in range(1, 12)}
    h, inside = planted(seed, k, k, 3, noise=0)
    h = weighted(ring | {tuple(300 + v for v in edge): 1 for edge, _ in edges_of(h)})
    p = h.covered_weight(300 + inside)
    *_, found = cases(hd.MpU(h, p), k, unlimited())
    assert found.min() >= 300
    assert Fraction(h.covered_weight(found), len(found)) >= Fraction(3 * p, k * k)


@given(rank3, st.integers(1, 100))
def test_mpu3_guesses_the_optimum_within_two_or_takes_everything(instance, share):
    h = instance.hypergraph().merged()
    p = max(1, h.total_weight * share // 100)
    optimum, sizes = instance.mpu(p), guesses(hd.MpU(h, p))
    everything = sizes[-1] <= optimum and h.n_vertices <= math.ceil(optimum * h.n_vertices**0.4)
    assert everything or any(optimum <= k < 2 * optimum for k in sizes)


@seeds
@pytest.mark.parametrize("k", [2, 3, 5])
def test_the_small_subgraph_routines_keep_their_weight_and_size(seed, k):
    n = 13 if seed % 2 else 400
    h, inside = planted(seed, n, k, 2, noise=2 * n, share=1, heaviest=9)
    sets = combinations(range(n), k) if seed % 2 else [inside]
    weight = max(map(h.covered_weight, sets))
    a, b = spes.by_heaviest_edges(h, k), spes.by_hubs(h, k)
    assert h.covered_weight(a) >= weight and len(a) < k * k
    assert 2 * h.covered_weight(b) >= weight and len(b) <= 2 * math.ceil(math.sqrt(n * k))
    assert len(spes.small_heavy_subgraph(h, k)) <= k * (4 * n) ** (1 / 3) + 2

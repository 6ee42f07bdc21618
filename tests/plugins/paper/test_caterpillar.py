import math
import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins.paper.cat import cat
from hyperdense_plugins.paper.caterpillar import caterpillar_shape, pooled
from hyperdense_plugins.paper.graph import ArcGraph
from hyperdense_plugins.paper.peeling import peeled
from tests.plugins.paper.support import planted, solution, unlimited, weighted

SHAPES = [Fraction(1, 2), Fraction(1, 3), Fraction(2, 3), Fraction(2, 5), Fraction(3, 4)]


def plain_cat(h, k, a):
    """The best score, from the definition."""
    around = [set(h.union(h.edges_at(v)).tolist()) - {v} for v in range(h.n_vertices)]

    def best(vertices, into, count):
        return sorted(vertices, key=lambda v: (-len(around[v] & into), v))[:count]

    def local(s):
        reached = set().union(*(around[v] for v in s))
        c = min(k, len(reached))
        while c:
            t = set(best(reached, s, c))
            yield Fraction(sum(len(around[v] & t) for v in best(s, t, c)), c)
            c = math.ceil(c / 2) if c > 1 else 0

    family = met = {frozenset(s) for s in around}
    for t in range(2, a.denominator):
        if math.floor(t * a) > math.floor((t - 1) * a):
            family = {s & other for s in family for other in around}
        else:
            family = {
                frozenset(v for v, other in enumerate(around) if len(other & s) >= least)
                for s in family
                for least in range(1, len(s) + 1)
            }
        met = met | family
    return max(score for s in met for score in local(s))


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_cat_matches_its_definition(shape):
    for seed in range(25):
        k = 2 + seed % 7
        h, _ = planted(seed, 20, 6, 2, noise=20 + 3 * seed)
        piece = cat(ArcGraph.of(h), k, shape, unlimited())
        assert piece.score == plain_cat(h, k, shape)
        assert len(piece.vertices) <= 2 * k
        assert 4 * h.covered_weight(piece.vertices) >= piece.score * len(piece.vertices)


@pytest.mark.parametrize("shape", SHAPES[:3], ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_cat_scores_what_the_claim_promises(seed, shape):
    k, a = 64, float(shape)
    h, inside = planted(seed, 500, k, 2, noise=300, share=0.8)
    d, most = h.induced(inside).degrees.min(), h.degrees.max()
    d0 = k ** (a / (1 - a)) if a >= 0.5 else 25
    rho = d / (2 * max(k**a, d0 ** (1 - a)))
    assert rho >= max(1, most / d0)
    assert cat(ArcGraph.of(h), k, shape, unlimited()).score >= rho / 2


@pytest.mark.parametrize(("epsilon", "longest"), [(0.12, 2), (0.07, 3), (0.01, 50)])
def test_epsilon_selects_a_short_shape_within_the_ratio(epsilon, longest):
    n = 10**12
    for step in range(1, 100):
        k = round(n ** (step / 100)) + 1
        alpha, a = math.log(k, n), caterpillar_shape(n, k, epsilon)
        exponent = min(max(alpha * a, (1 - alpha) * (1 - a)), alpha, 1 - alpha)
        assert exponent <= alpha * (1 - alpha) + epsilon
        assert a.denominator <= longest


def test_the_pool_gathers_separate_pieces():
    cliques = [edge for base in (0, 4, 8) for edge in combinations(range(base, base + 4), 2)]
    h = weighted(dict.fromkeys(cliques + [(v, v + 1) for v in range(12, 40)], 1))
    assert pooled(ArcGraph.of(h), 12, Fraction(1, 2), unlimited()).tolist() == list(range(12))


@pytest.mark.parametrize("rank", [2, 3])
@pytest.mark.parametrize("seed", range(5))
def test_peeling_keeps_at_least_the_average_share(seed, rank):
    h, _ = planted(seed, 20, 5, rank, noise=60, heaviest=9)
    for k in range(rank, 20):
        kept = peeled(h, np.arange(20), k, unlimited())
        assert len(kept) == k
        assert h.covered_weight(kept) * math.comb(20, rank) >= h.total_weight * math.comb(k, rank)


def test_a_middle_weight_class_is_found_between_heavier_and_denser_ones():
    rng = random.Random(0)
    light = {edge: 1 for edge in combinations(range(40), 2) if rng.random() < 0.9}
    heavy = {(hub, leaf): 20 for hub in (40, 41, 42) for leaf in range(10 * hub, 10 * hub + 6)}
    middle = dict.fromkeys(combinations(range(50, 56), 2), 9)
    found = solution(hd.DkSH(weighted(light | heavy | middle), 6), "caterpillar")
    assert found.vertices.tolist() == list(range(50, 56))
    assert found.guarantee == "O(n^(1/4+0.1) log k)"

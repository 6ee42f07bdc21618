import math
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.paper.lp import best_level, dual_bound
from tests.oracle import Instance, instances
from tests.plugins.paper.support import REGISTRY, planted, solution, weighted


@settings(max_examples=150)
@given(instances())
def test_lp_is_exact_and_proves_it(instance):
    result = hd.min_exp(instance.hypergraph(), solver="lp", registry=REGISTRY)
    assert (result.density, result.status) == (instance.min_exp(), "optimal")


@pytest.mark.parametrize("seed", range(3))
def test_lp_proves_larger_weighted_inputs(seed):
    h, _ = planted(seed, 150, 10, 3, noise=600, heaviest=10_000)
    assert solution(hd.MinExp(h), "lp").optimal


@pytest.mark.parametrize("seed", range(12))
def test_lp_claims_nothing_false_where_floats_cannot_tell_sets_apart(seed):
    rng = random.Random(seed)
    weights = [10**16 + rng.randrange(3) for _ in range(4)] + [1]
    instance = Instance([[0, 1], [2, 3], [4, 5], [6, 7], [1, 2]], weights, [1] * 8)
    found = solution(hd.MinExp(instance.hypergraph()), "lp")
    assert found.bound is None or found.bound >= instance.min_exp()
    assert found.optimal == (found.guarantee is not None)


@given(instances(), st.data())
def test_the_dual_bound_holds_for_any_duals(instance, data):
    h, optimum = instance.hypergraph(), instance.min_exp()
    noise = st.lists(st.floats(-3, 3), min_size=h.n_incidences, max_size=h.n_incidences)
    density = Fraction(h.total_weight, h.total_cost)
    assert dual_bound(h, np.array(data.draw(noise)), density) >= optimum


def test_rounding_tries_every_level():
    h = weighted({(0, 1): 1, (1, 2): 1, (0, 2): 1, (3, 4): 1})
    assert best_level(h, np.array([0.4, 0.3, 0.2, 0.1])).tolist() == [0, 1, 2]


@settings(max_examples=150)
@given(instances(vertices=7), st.integers(1, 100), st.sampled_from(["brute", "lp", "within-2"]))
def test_sqrt_m_keeps_its_ratio(instance, share, min_exp):
    h = instance.hypergraph()
    p = max(1, h.total_weight * share // 100)
    found = solution(hd.MpU(h, p), "sqrt-m", min_exp=min_exp)
    factor = 3 if min_exp == "within-2" else 2
    assert found.objective <= found.ratio * instance.mpu(p)
    assert found.ratio <= factor * math.sqrt(h.total_weight)


def test_sqrt_m_takes_no_round_when_p_is_below_the_root_of_m():
    rng = random.Random(0)
    edges = [rng.sample(range(40), 20) for _ in range(45)] + [[40]]
    result = hd.mpu(edges, 1, solver="sqrt-m", options={"min_exp": "lp"}, registry=REGISTRY)
    assert result.vertices == (40,)
    assert result.guarantee == "2√m = 13.6"


def test_sqrt_m_prefers_a_dense_set_to_many_small_hyperedges():
    block = {(*range(5), *(5 + i for i in range(6) if bits >> i & 1)): 1 for bits in range(64)}
    singles = {(v,): 1 for v in range(11, 400)}
    found = solution(hd.MpU(weighted(block | singles), 66), "sqrt-m", min_exp="lp")
    assert found.vertices.tolist() == list(range(13))


def test_sqrt_m_takes_only_what_it_needs_of_the_last_set():
    matching = weighted({(2 * i, 2 * i + 1): 1 for i in range(100)})
    assert solution(hd.MpU(matching, 20), "sqrt-m", min_exp="lp").objective == 40


def test_sqrt_m_claims_nothing_on_an_unproven_subroutine():
    h = weighted({(0, 1): 1, (1, 2): 1, (0, 2): 1, (3, 4): 1})
    found = solution(hd.MpU(h, 3), "sqrt-m", min_exp="silent")
    assert (found.objective, found.guarantee, found.ratio) == (3, None, None)


def test_sqrt_m_runs_on_flow_by_default():
    h, inside = planted(0, 60, 8, 3, noise=40)
    result = hd.mpu(h, h.covered_weight(inside), solver="sqrt-m")
    assert result.vertices == tuple(inside)
    assert result.guarantee.startswith("2√m")

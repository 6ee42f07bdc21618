"""Cuts on inputs that are long enough to be swept."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.engine import densest, loads
from hyperdense_plugins.kernels.cut import side_and_shares
from hyperdense_plugins.kernels.graph import FREE, from_hypergraph, incidence, total_weight
from hyperdense_plugins.kernels.jit import kernel
from hyperdense_plugins.kernels.sweep import swept
from tests.oracle import instances

RUNNING = np.zeros(1, np.int64)


@kernel
def sweep(graph, weight, cost, stop):
    return swept(graph, incidence(graph), weight, cost, stop)


@kernel
def cut(graph, weight, cost, stop):
    return side_and_shares(graph, weight, cost, stop)


def excess_of(graph, share, weight, cost):
    """Also checks that each hyperedge is shared out whole."""
    edge = np.repeat(np.arange(len(graph.weights)), np.diff(graph.edge_ptr))
    excess, given = graph.own * cost - graph.costs * weight, np.zeros_like(graph.weights)
    np.add.at(given, edge, share)
    np.add.at(excess, graph.members, share)
    assert (share >= 0).all() and given.tolist() == (graph.weights * cost).tolist()
    return excess


def thin(shape, seed, weights, n=3000):
    rng, v = np.random.default_rng(seed), np.arange(n)
    edges = {
        "path": v[:, None] + [0, 1],
        "triples": v[:, None] + [0, 1, 2],
        "ring": (v[:, None] + [0, 1, 3]) % n,
        "tree": np.stack([v + 1, np.maximum(0, v - rng.integers(0, 4, n))], 1),
        "strip": np.concatenate([v[:, None] + [0, 1], v[:, None] + [0, 4]]),
        "pieces": v[v % 700 > 3, None] + [0, 1, 2],
    }[shape]
    edges = rng.permutation(n + 4)[rng.permutation(edges)]
    amounts = rng.choice(weights, len(edges)).tolist()
    return from_hypergraph(hd.Hypergraph.from_edges(edges.tolist(), weights=amounts))


@given(instances(vertices=20, edges=30), st.integers(0, 30), st.integers(1, 10))
def test_a_sweep_shares_out_every_hyperedge(instance, weight, cost):
    graph = from_hypergraph(instance.hypergraph())
    share, excess = sweep(graph, weight, cost, RUNNING)
    assert excess.tolist() == excess_of(graph, share, weight, cost).tolist()


@pytest.mark.parametrize("weights", [[1], [1, 2], [100, 101]], ids=str)
@pytest.mark.parametrize("shape", ["path", "triples", "ring", "tree", "strip", "pieces"])
def test_the_shares_prove_the_cut(shape, weights):
    """No set gains more than the excess that is left, and the side gains just that."""
    for seed in range(3):
        graph = thin(shape, seed, weights)
        weight, cost = total_weight(graph), len(graph.own)
        side, share = cut(graph, weight, cost, RUNNING)
        left = excess_of(graph, share, weight, cost).clip(0).sum()
        covered = np.logical_and.reduceat(side[graph.members] == FREE, graph.edge_ptr[:-1])
        assert graph.weights[covered].sum() * cost - (side == FREE).sum() * weight == left
        if shape in ("path", "tree"):
            assert sweep(graph, weight, cost, RUNNING)[1].clip(0).sum() == left


@given(instances())
def test_equal_shares_bound_the_density(instance):
    graph = from_hypergraph(instance.hypergraph())
    assert densest._even_loads(graph).highest_density(graph) >= instance.min_exp()


def test_a_chain_is_bounded_without_balancing(monkeypatch):
    monkeypatch.setattr(loads, "SLOW_TO_CUT", 0)
    monkeypatch.setattr(loads, "balanced", None)
    result = hd.min_exp([[v, v + 1, v + 2] for v in range(500)], solver="flow")
    assert (result.density, result.status) == (Fraction(500, 502), "optimal")

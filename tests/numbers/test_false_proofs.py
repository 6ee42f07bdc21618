"""Inputs on which a bound was once false."""

import random
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins.engine.decomposition import all_levels
from hyperdense_plugins.frontier.pieces import Ground, Tightening
from hyperdense_plugins.kernels.graph import from_hypergraph
from tests.oracle import Instance


def test_costs_that_floats_cannot_tell_apart_prove_nothing_false():
    big = 2**55
    costs = [big + 9, big + 2, big + 6, 2, 3, 2, 1, 3, 3, 2, 2, 2]
    edges = [[1, 8, 6], [2, 5, 4], [2, 4, 9], [2, 10, 6], [2, 10, 11], [0, 3, 9], [2, 6, 8]]
    instance = Instance([*edges, [2, 3], [0, 11], [2, 5, 9]], [1] * 10, costs)
    result = hd.dksh(instance.hypergraph(), budget=big + 18, workers=1)
    assert result.objective == result.bound == instance.budgeted(big + 18)


def test_a_tightening_that_is_stopped_at_once_gives_a_real_bound():
    h = hd.Hypergraph.from_edges([[u, v] for u in range(6) for v in range(u)])
    graph, running = from_hypergraph(h), np.zeros(1, np.int64)
    ground = Ground(graph, all_levels(graph, running))
    found = Tightening(np.array([2, 3]), 15, 32).run(ground, running + 1)
    assert all(3 <= bound <= 15 for bound in found.bounds.weights)


class Stopping:
    """A context whose pool stops the run just as a tightening starts."""

    def __init__(self, context):
        self.context, self.stopped = context, False

    def __getattr__(self, name):
        return getattr(self.context, name)

    @contextmanager
    def pool(self, shared):
        with self.context.pool(shared) as pool:
            yield SimpleNamespace(
                size=pool.size, submit=lambda work, piece: pool.submit(self.run, work, piece)
            )

    def run(self, shared, stop_flag, work, piece):
        if isinstance(piece, Tightening):
            stop_flag[0] = self.stopped = True
        return work(shared, stop_flag, piece)


@pytest.mark.parametrize("factor", [2, 3, 100])
def test_a_frontier_stopped_before_a_tightening_keeps_true_bounds(factor):
    registry, contexts = hd.Registry.discover(), []
    levels = registry.solver("levels")

    class Stopped:
        name, summary, problems, options = "stopped", "Cut short.", (hd.Sweep,), levels.options

        def solve(self, problem, context):
            contexts.append(Stopping(context))
            return levels.solve(problem, contexts[-1])

    registry.add(Stopped())
    rng = np.random.default_rng(1)
    edges = [rng.choice(11, 3, replace=False).tolist() for _ in range(40)]
    instance = Instance(edges, [factor] * 40, [1] * 11)
    curve = hd.frontier(instance.hypergraph(), solver="stopped", registry=registry, workers=1)
    assert contexts[0].stopped
    for point in curve.points:
        assert point.objective <= instance.dksh(point.k) <= point.bound


@pytest.fixture
def hidden():
    """Popularity, peeling and the levels all lead to the triples, but only the pair fits."""
    ring = [[v, (v + 1) % 9, (v + step) % 9] for v in range(9) for step in (2, 3, 4)]
    return hd.Hypergraph.from_edges([*ring, [20, 21]], weights=[100] * 28)


def test_verify_refutes_a_row_that_one_hyperedge_beats(hidden):
    claims = hd.frontier(hidden, sizes=[2], options={"search": False}).to_dict()
    claims["points"][0] |= {"bound": 0, "gap": 0.0, "status": "optimal"}
    assert claims["points"][0]["objective"] == 0
    verdict = hd.verify(hidden, claims | {"mean_gap": 0.0}, time_limit=1e-9)
    assert [check.claim for check in verdict.checks if check.verdict == "refuted"] == ["bounds"]


@pytest.mark.parametrize("question", [{"k": 2}, {"budget": 2}, {"p": 100}])
def test_verify_refutes_a_result_that_one_hyperedge_beats(hidden, question):
    ask = hd.mpu if "p" in question else hd.dksh
    claims = ask(hidden, **question, solver="popular").to_dict()
    claims |= {"bound": claims["objective"], "gap": 0.0, "status": "optimal"}
    verdict = hd.verify(hidden, claims, time_limit=1e-9)
    assert [check.claim for check in verdict.checks if check.verdict == "refuted"] == ["bound"]


@pytest.mark.parametrize("ask", [hd.min_exp, partial(hd.dksh, k=2), partial(hd.mpu, p=2)])
def test_auto_has_a_bound_on_intervals_without_any_time(ask):
    assert ask(hd.Intervals([0, 1, 1], [1, 3, 2], range(4)), time_limit=1e-9).bound is not None


@pytest.mark.parametrize("seed", range(20))
def test_a_bound_beside_a_huge_whole_objective_stays_a_bound(seed):
    large = random.Random(seed).uniform(1e200, 1e201)
    h = hd.Hypergraph.from_edges([[1], [2], [3], [4]], weights=[large, 1, 1, 1.5])
    result, best = hd.dksh(h, 2), Fraction(repr(large)) + Fraction(3, 2)
    assert result.status == "optimal" or min(result.bound, Fraction(repr(result.bound))) >= best

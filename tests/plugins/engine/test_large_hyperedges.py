"""The bound by squares and the search that goes with it, against every subset."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins.engine import local_search, schedule
from hyperdense_plugins.engine.bounds import certificate, methods
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.gram import Gram
from hyperdense_plugins.engine.bounds.squares import Squares
from hyperdense_plugins.engine.bounds.squaring import Squaring
from hyperdense_plugins.engine.decomposition import all_levels, relaxed
from hyperdense_plugins.engine.goal import NOTHING, Goal, Remainder
from hyperdense_plugins.engine.melting import melted
from hyperdense_plugins.engine.starts import peeled
from hyperdense_plugins.kernels import graph as graphs
from hyperdense_plugins.kernels.graph import from_hypergraph
from hyperdense_plugins.kernels.squares import Sparse
from tests.plugins.engine.questions import RUNNING, Posed, assert_holds, finished, proven


def lines(posed, counts):
    part, goal = posed.part, posed.goal
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal)
    for floor in (0, 0.9 * float(flow.slope)):
        if (focus := Focus(part, goal, flow, floor)).has_pairs:
            squaring = Squaring(focus)
            for count in counts:
                yield from proven(Squares(squaring, min(count, len(focus.graph.weights))), goal)


@pytest.mark.parametrize("seed", range(60))
def test_a_best_set_is_under_each_line_and_survives_its_fixings(seed, monkeypatch):
    if seed % 5 == 0:
        monkeypatch.setattr(certificate, "_PANEL", 3)
    posed = Posed(seed, ranks=(4, 7))
    for line in lines(posed, (1, 7, 100)):
        assert_holds(line, posed)


@pytest.mark.parametrize("count", [8, 100], ids=["a row for each square", "for each vertex"])
def test_squares_prove_more_than_the_flow(count):
    gains = []
    for posed in (Posed(seed, ranks=(7,)) for seed in range(0, 60, 6)):
        flow = relaxed(posed.part, all_levels(posed.part.graph, RUNNING), posed.goal)
        best = min(line.slack(posed.goal) for line in lines(posed, (count,)))
        gains.append(best < flow.slack(posed.goal))
    assert sum(gains) >= 5


def sparse(dense):
    rows, columns = np.nonzero(dense)
    ptr = rows.searchsorted(np.arange(len(dense) + 1))
    return Sparse(ptr.astype(np.uint32), columns.astype(np.uint32), dense[rows, columns])


@pytest.mark.parametrize("seed", range(8))
def test_both_factors_are_just_above_a_peak_at_a_corner(seed):
    rng, n = np.random.default_rng(seed), 6
    rows, costs = rng.random((3, n)) * (rng.random((3, n)) < 0.8), rng.random(n) + 0.5
    pulls = rows.T @ rows.sum(axis=1) + 10.0 ** -rng.integers(1, 5)
    gram = Gram(1.5, np.zeros(n), sparse(rows), sparse(rows.T), pulls, costs, 0.7)
    gram = gram._replace(linear=2 * gram.curvature(rng.integers(0, 2, n).astype(float)))

    def exact(x):
        def along(values):
            return sum(Fraction(value) for value, chosen in zip(values, x, strict=True) if chosen)

        rising = along(gram.linear) + sum(along(row) ** 2 for row in rows)
        return Fraction(1.5) + rising - along(pulls) - Fraction(0.7) * along(costs) ** 2

    peak = max(map(exact, product((0, 1), repeat=n)))
    for form in (gram, gram.by_rows()):
        assert peak <= Fraction(finished(form.certified()).peak) < peak + 1e-3
    assert finished(gram._replace(pulls=pulls / 100).by_rows().certified()) is None


@pytest.mark.parametrize("seed", range(200, 224))
def test_the_engine_reaches_the_optimum_with_all_that_is_for_large_hyperedges(seed, monkeypatch):
    monkeypatch.setattr(graphs, "_LARGE", 0)
    monkeypatch.setattr(methods, "_TOO_MANY_PAIRS", 20)
    monkeypatch.setattr(methods, "_SQUARES", (5, 9) if seed % 2 else (50,))
    monkeypatch.setattr(local_search, "_LARGE_ARENA", 0)
    monkeypatch.setattr(schedule, "_HEAD_START", 0)
    posed = Posed(seed, 14, ranks=(5, 7))
    result = hd.dksh(posed.h, budget=posed.budget, workers=2, time_limit=100)
    assert result.objective == result.bound == posed.best
    least = int(posed.costs[posed.weights >= posed.need].min())
    result = hd.mpu(posed.h, posed.need, workers=2, time_limit=100)
    assert result.objective == result.bound == least


def baskets():
    rng, products = random.Random(1), range(1500)
    odds = [1 / (product + 10) for product in products]
    sizes = [1 + int(rng.lognormvariate(2, 1)) for _ in range(2000)]
    edges = [set(rng.choices(products, odds, k=size)) for size in sizes]
    return hd.Hypergraph.from_edges(edges, weights=[rng.randint(1, 9) * len(e) for e in edges])


def test_melting_beats_peeling_where_large_hyperedges_weigh_most():
    part, goal = Remainder(from_hypergraph(baskets().merged())), Goal(300, 1, False, NOTHING)
    first = melted(part, goal, RUNNING)
    assert first.cost == 300 and first.weight > 1.05 * peeled(part, goal, RUNNING).weight
    assert melted(part, goal, RUNNING + 1).cost == 300


def test_squares_close_most_of_the_gap_on_large_baskets():
    part = Remainder(from_hypergraph(baskets().merged()))
    goal = (empty := Goal(300, 1, False, NOTHING)).offered(melted(part, empty, RUNNING))
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal)
    bound = Squares(Squaring(Focus(part, goal, flow, 0)), len(part.graph.weights))
    (line,) = proven(bound, goal, (200,))
    assert 0 <= line.slack(goal) < flow.slack(goal) / 2

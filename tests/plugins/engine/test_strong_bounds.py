"""The pair and semidefinite bounds on inputs that need them, with extreme amounts and stops."""

from fractions import Fraction
from itertools import combinations, islice

import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins.engine import loads, schedule
from hyperdense_plugins.engine.bounds import certificate, pairing
from hyperdense_plugins.engine.bounds.embedding import Embedding, JointEmbedding
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.methods import PAIRS, SEMIDEFINITE
from hyperdense_plugins.engine.bounds.pairs import PairBound
from hyperdense_plugins.engine.bounds.semidefinite import Semidefinite
from hyperdense_plugins.engine.decomposition import all_levels, relaxed
from hyperdense_plugins.engine.goal import NOTHING, Goal, Remainder
from hyperdense_plugins.engine.tree import Root, Tree
from hyperdense_plugins.kernels.graph import from_hypergraph
from tests.plugins.engine.questions import RUNNING, Posed, assert_holds, finished, proven


def proofs(posed):
    part, goal = posed.part, posed.goal
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal)
    for floor in (0, 0.9 * float(flow.slope)):
        if not (focus := Focus(part, goal, flow, floor)).has_pairs:
            continue
        vectors = [Semidefinite(kind(focus, None)) for kind in (Embedding, JointEmbedding)]
        for bound in (PairBound(focus), *vectors):
            yield from proven(bound, goal, (1, 48))


@pytest.mark.parametrize("seed", range(60))
def test_a_best_set_is_under_each_line_and_survives_its_fixings(seed, monkeypatch):
    if seed % 5 == 0:
        monkeypatch.setattr(certificate, "_PANEL", 3)
        monkeypatch.setattr(pairing, "_KEPT", (3,))
    posed = Posed(seed)
    for line in proofs(posed):
        assert_holds(line, posed)


@pytest.mark.parametrize("method", [PAIRS, SEMIDEFINITE], ids=["pairs", "semidefinite"])
@pytest.mark.parametrize("seed", range(100, 124))
def test_a_tree_keeps_a_true_ceiling_wherever_it_is_stopped(seed, method, monkeypatch):
    if seed % 4 == 0:
        monkeypatch.setattr(loads, "SLOW_TO_CUT", 0)
    posed = Posed(seed)
    part, goal, best = posed.part, Goal(posed.budget, 1, False, NOTHING), posed.best
    if posed.minimise:
        part = Remainder(from_hypergraph(posed.h))
        everything = part.completed(np.ones(len(part.graph.own), np.bool_))
        goal = Goal(everything.cost - 1, posed.need, True, everything)
        best = -int(posed.costs[posed.weights >= posed.need].min())
    for steps in (0, 1, 2, 5, 30, None):
        stop = np.zeros(1, np.int64)
        tree = Tree(Root(part, posed.h.total_weight), goal, stop, method)
        for _ in islice(tree.steps, steps):
            assert tree.ceiling(tree.goal) >= best
        stop[0] = 1
        list(tree.steps)
        assert tree.ceiling(tree.goal) >= best
    assert tree.goal.score == tree.ceiling(tree.goal) == best


@pytest.mark.parametrize("seed", range(200, 218))
def test_threads_that_share_both_proofs_reach_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(schedule, "_HEAD_START", 0)
    monkeypatch.setattr(schedule, "_PATIENCE", 0)
    monkeypatch.setattr(loads, "SLOW_TO_CUT", seed % 2 * 1000)
    posed = Posed(seed, 14)
    runs = [hd.dksh(posed.h, budget=posed.budget, workers=4, time_limit=100) for _ in range(2)]
    assert {(run.objective, run.bound, run.vertices) for run in runs} == {
        (posed.best, posed.best, runs[0].vertices)
    }


@pytest.mark.parametrize("seed", range(30))
def test_counting_and_balanced_loads_bound_every_subset(seed):
    posed = Posed(seed)
    graph = from_hypergraph(posed.h)
    least = int(posed.costs[posed.weights >= posed.need].min(initial=posed.costs.max()))
    assert loads.counted_ceiling(graph, Goal(posed.budget, 1, False, NOTHING)) >= posed.best
    assert loads.counted_ceiling(graph, Goal(posed.budget, posed.need, True, NOTHING)) >= -least
    densest = max(map(Fraction, posed.weights[1:].tolist(), posed.costs[1:].tolist()))
    for found, _ in loads.balanced(graph, np.arange(len(graph.own)), RUNNING):
        assert found.highest_density(graph) >= densest
        assert (posed.sets @ found.amounts >= posed.weights * found.scale).all()


@pytest.mark.parametrize("panel", [2, 5, 320])
@pytest.mark.parametrize("least", [1e-13, 1e-6, 1.0])
def test_a_certificate_is_above_the_exact_quadratic(panel, least, monkeypatch):
    monkeypatch.setattr(certificate, "_PANEL", panel)
    rng, n = np.random.default_rng(panel), 7
    root = rng.standard_normal((n, n - 2))
    matrix = root @ root.T + least * np.eye(n)
    matrix = (matrix + matrix.T) / 2
    # The peak is at a corner of the cube, so nothing but the margin covers the rounding.
    linear = 2 * matrix @ rng.integers(0, 2, n)
    padded = np.vstack((matrix, np.zeros(n)))
    proof = finished(certificate.certify(lambda i, j: padded[i:, i:j].copy(), linear))
    penalties = proof.penalties()
    for size in range(n + 1):
        for chosen in combinations(range(n), size):
            value = sum(Fraction(linear[v]) for v in chosen)
            value -= sum(Fraction(matrix[u, v]) for u in chosen for v in chosen)
            lost = max(-p if v in chosen else p for v, p in enumerate(penalties))
            assert value <= Fraction(proof.peak) - Fraction(max(0.0, lost))


def test_a_matrix_that_is_not_positive_definite_proves_nothing():
    padded = np.array([[1.0, 2.0], [2.0, 1.0], [0.0, 0.0]])
    assert finished(certificate.certify(lambda i, j: padded[i:, i:j].copy(), np.ones(2))) is None


def test_vectors_close_most_of_the_gap_on_a_dense_graph():
    h = hd.generate("random", vertices=120, edges=3000, size=2, seed=1).hypergraph.merged()
    best = hd.dksh(h, 60, solver="search", options={"patience": 300}, workers=1).objective
    part, goal = (
        Remainder(from_hypergraph(h)),
        Goal(60, best + 1, False, NOTHING._replace(weight=best)),
    )
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal).ceiling(goal)
    tree = Tree(Root(part, flow), goal, RUNNING, SEMIDEFINITE)
    list(islice(tree.steps, 200))
    assert tree.ceiling(tree.goal) - best < (flow - best) / 10


def test_search_finds_the_square_in_a_large_grid():
    cells = np.arange(150 * 150).reshape(150, 150)
    rows, columns = (np.stack((c[:, :-1].ravel(), c[:, 1:].ravel()), 1) for c in (cells, cells.T))
    h = hd.Hypergraph.from_edges(np.concatenate((rows, columns)).tolist())
    assert hd.dksh(h, 100, solver="search", options={"patience": 3000}, workers=1).objective == 180

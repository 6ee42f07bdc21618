import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.paper.covering import cover
from tests.oracle import instances
from tests.plugins.paper.support import registry, solution, solver, unlimited, weighted

small, shares = instances(vertices=6), st.integers(1, 100)


def posed(instance, share):
    """Each problem with the reduction that takes it, and its optimum."""
    h = instance.hypergraph()
    k, budget, p = (
        max(1, total * share // 100) for total in (h.n_vertices, h.total_cost, h.total_weight)
    )
    yield hd.MpU(h, p), "via-dksh", "dksh", instance.mpu(p)
    yield hd.DkSH(h, k), "via-mpu", "mpu", instance.dksh(k)
    yield hd.BudgetedDkSH(h, budget), "via-mpu", "mpu", instance.budgeted(budget)


@settings(max_examples=120)
@given(small, shares)
def test_exact_on_an_exact_solver(instance, share):
    for problem, name, option, optimum in posed(instance, share):
        found = solution(problem, name, **{option: "brute"})
        assert (found.objective, found.bound) == (optimum, optimum)


@settings(max_examples=120)
@given(small, shares, st.sampled_from(["within-2", "silent", "popular"]))
def test_claims_only_what_the_subroutine_earned(instance, share, subroutine):
    for problem, name, option, optimum in posed(instance, share):
        found = solution(problem, name, **{option: subroutine})
        assert found.bound is None or not problem.better(optimum, found.bound)
        if subroutine == "within-2" and not isinstance(problem, hd.BudgetedDkSH):
            low, high = sorted((found.objective, optimum))
            assert high <= found.ratio * low
        elif not found.optimal:
            assert (found.guarantee, found.ratio) == (None, None)


def test_the_covering_loop_stays_within_the_logarithm():
    """Each piece has 2 vertices and just a third of what is missing, so B is 6."""
    p, weights = 1000, []
    while sum(weights) < p:
        weights.append(math.ceil((p - sum(weights)) / 3))
    h = weighted({(2 * i, 2 * i + 1): w for i, w in enumerate(weights + [1] * 100)})
    found = cover(
        hd.MpU(h, p), lambda left: [left.hypergraph.edge(0)], np.arange(h.n_vertices), unlimited()
    )
    assert h.covered_weight(found) == p
    assert len(found) <= 6 * (1 + math.log(p))


def heavy_triples_and_light_singles():
    triples = {(3 * i, 3 * i + 1, 3 * i + 2): 100 for i in range(4)}
    return weighted(triples | {(v,): 1 for v in range(12, 500)})


def test_via_dksh_repeats_a_solver_that_never_covers_enough_at_once():
    def one_hyperedge(problem, _context):
        h = problem.hypergraph
        fits = np.flatnonzero(h.edge_sizes <= problem.k)
        edge = h.edge(fits[h.weights[fits].argmax()])
        spare = np.setdiff1d(np.arange(h.n_vertices), edge)[::-1]
        return hd.Answer([*edge, *spare[: problem.k - len(edge)]])

    solvers = registry(solver("one", one_hyperedge))
    h = heavy_triples_and_light_singles()
    result = hd.mpu(h, 400, solver="via-dksh", options={"dksh": "one"}, registry=solvers)
    assert result.objective <= 24


def test_via_mpu_peels_an_answer_that_is_too_large():
    h = weighted({(0, 1): 3, (2, 3): 2, (3, 4): 2, (2, 4): 2})
    everything = solver("all", lambda problem, _: hd.Answer(range(problem.hypergraph.n_vertices)))
    result = hd.dksh(h, 3, solver="via-mpu", options={"mpu": "all"}, registry=registry(everything))
    assert result.vertices == (2, 3, 4)


@pytest.mark.parametrize(
    ("ask", "name", "objective"), [(hd.mpu, "via-dksh", 3), (hd.dksh, "via-mpu", 3)]
)
def test_run_on_auto_by_default(ask, name, objective):
    result = ask([[0, 1], [2, 3], [3, 4], [2, 4], [4, 5], [3, 5, 6]], 3, solver=name)
    assert (result.objective, result.status) == (objective, "optimal")

"""The paper's own table and flow network, against brute force and their fast counterparts."""

import random
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given, settings

import hyperdense as hd
from hyperdense_plugins.paper.flow_network import FlowNetwork, denser_than
from hyperdense_plugins.paper.interval_dp import IntervalDp
from tests.oracle import Instance, instances
from tests.plugins.paper.support import planted, solution, unlimited, weighted


def intervals(seed, n, m, heaviest=3, dearest=3):
    """Runs on a line whose vertices are numbered at random."""
    rng = random.Random(seed)
    line, starts = rng.sample(range(n), n), rng.choices(range(n), k=m)
    edges = [sorted(line[a : a + rng.randint(1, 6)]) for a in starts]
    weights = [rng.randint(1, heaviest) for _ in edges]
    return Instance(edges, weights, [rng.randint(1, dearest) for _ in line])


def limited(h, share):
    k, budget, p = (
        max(1, total * share // 100) for total in (h.n_vertices, h.total_cost, h.total_weight)
    )
    return hd.DkSH(h, k), hd.BudgetedDkSH(h, budget), hd.MpU(h, p)


def optimum(instance, problem):
    match problem:
        case hd.DkSH(k=k):
            return instance.dksh(k)
        case hd.BudgetedDkSH(budget=budget):
            return instance.budgeted(budget)
        case hd.MpU(p=p):
            return instance.mpu(p)
    return instance.min_exp()


@pytest.mark.parametrize("seed", range(24))
def test_the_table_agrees_with_brute_force(seed):
    instance = intervals(seed, 8, 2 + seed % 9, heaviest=1 + seed % 3)
    for share in 25, 50, 75:
        for problem in limited(instance.hypergraph(), share):
            found = solution(problem, "interval-dp")
            assert found.objective == found.bound == optimum(instance, problem)


@pytest.mark.parametrize("seed", range(3))
def test_the_table_agrees_with_the_sweep(seed):
    h = intervals(seed, 150, 120).hypergraph()
    for ask, size in (hd.dksh, {"k": 40}), (hd.dksh, {"budget": 90}), (hd.mpu, {"p": "40%"}):
        table, sweep = (ask(h, **size, solver=name) for name in ("interval-dp", "interval"))
        assert (table.objective, table.status) == (sweep.objective, "optimal")


def test_a_predecessor_inside_the_last_interval_is_not_allowed():
    """The paper's recurrence gives 7 for the first four."""
    edges = [range(5, 10), range(5, 7), range(8, 9), range(1, 9), range(20, 40)]
    h = hd.Hypergraph.from_edges(edges, vertices=range(40))
    assert hd.mpu(h, 4, solver="interval-dp").objective == 9


def test_a_common_factor_of_the_weights_does_not_widen_the_table():
    h = weighted({(0, 1): 2 * 10**9, (1, 2): 10**9, (3, 4, 5): 3 * 10**9})
    assert solution(hd.MpU(h, 2 * 10**9 + 1), "interval-dp").objective == 3


@settings(max_examples=60)
@given(instances())
def test_the_network_agrees_with_brute_force(instance):
    found = solution(hd.MinExp(instance.hypergraph()), "flow-network")
    assert found.objective == found.bound == instance.min_exp()


@pytest.mark.parametrize("heaviest", [1, 10**9])
def test_the_network_finds_the_set_that_flow_finds(heaviest):
    h, _ = planted(heaviest, 40, 7, 3, noise=60, heaviest=heaviest)
    own, fast = (hd.min_exp(h, solver=name) for name in ("flow-network", "flow"))
    assert (own.vertices, own.status) == (fast.vertices, "optimal")


def test_the_network_tells_apart_densities_that_floats_cannot():
    h = weighted({(0, 1): 10**17, (2, 3): 10**17 + 1})
    assert solution(hd.MinExp(h), "flow-network").vertices.tolist() == [2, 3]


def test_a_cut_is_below_m_only_for_a_q_below_the_highest_density():
    h = weighted({(0, 1): 1, (1, 2): 1, (0, 2): 1, (3, 4): 1})
    assert denser_than(h, Fraction(99, 100)).tolist() == [0, 1, 2]
    assert not len(denser_than(h, Fraction(1)))


@pytest.mark.parametrize("polls", range(14))
def test_a_stop_at_any_poll_leaves_an_answer_and_no_false_claim(polls):
    instance = intervals(polls, 8, 10)
    h = instance.hypergraph()
    for problem in *limited(h, 50), hd.MinExp(h):
        context, asked, bounds = unlimited(), count(), []
        context.should_stop = lambda asked=asked: next(asked) >= polls
        context.report = lambda _, bound, bounds=bounds: bounds.append(bound)
        solver = FlowNetwork() if isinstance(problem, hd.MinExp) else IntervalDp()
        answer, best = solver.solve(problem, context), optimum(instance, problem)
        assert not problem.violation(answer.vertices)
        assert all(bound >= best for bound in bounds)
        assert answer.optimal == bool(answer.guarantee) == (next(asked) <= polls)
        assert not answer.optimal or problem.objective(answer.vertices) == best


@pytest.mark.parametrize(
    ("ask", "size", "solver", "options"),
    [
        (hd.mpu, 12, "sqrt-m", {"min_exp": "flow-network"}),
        (hd.mpu, 12, "via-dksh", {"dksh": "interval-dp"}),
        (hd.dksh, 8, "via-mpu", {"mpu": "interval-dp"}),
    ],
)
def test_each_can_be_a_subroutine(ask, size, solver, options):
    h = intervals(0, 20, 25, heaviest=1).hypergraph()
    fast = {name: value.partition("-")[0] for name, value in options.items()}
    own, other = (ask(h, size, solver=solver, options=given) for given in (options, fast))
    assert own.guarantee
    assert (own.objective, own.guarantee) == (other.objective, other.guarantee)


def test_what_is_too_large_is_declined_with_the_fast_solver_named():
    path = [[v, v + 1] for v in range(6000)]
    # Long weights make for more cuts of the same small network.
    for data in path, hd.Hypergraph.from_edges(path[:1000], weights=range(10**9, 10**9 + 1000)):
        with pytest.raises(hd.DeclinedError, match=r"cuts of .* arcs.*take it: .*flow"):
            hd.min_exp(data, solver="flow-network")
    for data in path, weighted({(0, 1): 10**9, (1, 2): 1, (2, 3): 1}):
        with pytest.raises(hd.DeclinedError, match=r"table of .* too large.*take it: .*interval"):
            hd.dksh(data, 3, solver="interval-dp")
    with pytest.raises(hd.DeclinedError, match="no order of the vertices"):
        hd.dksh([[0, 1], [1, 2], [0, 2]], 2, solver="interval-dp")

import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins.interval import sweep, worst_case_steps
from hyperdense_plugins.interval.consecutive import consecutive_order
from hyperdense_plugins.interval.order import runs_of
from tests.oracle import Instance


def runs(rng, n, m, longest, heaviest=1, dearest=1, least=1):
    """Intervals in a hidden order, with that order."""
    order = rng.sample(range(n), n)
    starts = [rng.randrange(n) for _ in range(m)]
    edges = [order[start : start + rng.randint(1, longest)] for start in starts]
    weights = [rng.randint(least, heaviest) for _ in edges]
    return Instance(edges, weights, [rng.randint(least, dearest) for _ in order]), order


def plain_table(instance, order):
    """The most weight for each cost, by the textbook recurrence on the last skipped vertex."""
    total = sum(instance.costs)
    best = [np.zeros(total + 1, int)] * 2
    for end in range(1, len(order) + 1):
        row = best[-1].copy()
        for start in range(end):
            cost, weight = instance.cost(order[start:end]), instance.weight(order[start:end])
            row[cost:] = np.maximum(row[cost:], best[start][: total + 1 - cost] + weight)
        best.append(row)
    return best[-1]


def proven(result):
    assert (result.status, result.guarantee) in {("optimal", "exact"), ("optimal", None)}
    return result.objective


@pytest.mark.parametrize("seed", range(4))
def test_every_problem_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    for _ in range(40):
        n, amounts = rng.randint(1, 8), [rng.choice([1, 3, 10**6]) for _ in range(2)]
        instance, _ = runs(rng, n, rng.randint(1, 10), rng.randint(1, n), *amounts)
        h, k = instance.hypergraph(), rng.randint(1, n)
        budget, p = rng.randint(1, sum(instance.costs)), rng.randint(1, sum(instance.weights))
        assert proven(hd.dksh(h, k, solver="interval")) == instance.dksh(k)
        assert proven(hd.dksh(h, budget=budget, solver="interval")) == instance.budgeted(budget)
        assert proven(hd.mpu(h, p, solver="interval")) == instance.mpu(p)
        densest, density = hd.min_exp(h, solver="interval"), instance.min_exp()
        assert densest.density == density
        assert len(densest.vertices) == max(
            len(s)
            for s in instance.subsets()
            if s and Fraction(instance.weight(s), instance.cost(s)) == density
        )


@pytest.mark.parametrize("seed", range(12))
def test_longer_lines_agree_with_the_unpruned_recurrence(seed):
    rng = random.Random(seed)
    amounts = rng.choice([1, 40]), rng.choice([1, 9])
    instance, order = runs(rng, 45, rng.choice([20, 70]), rng.choice([3, 8, 25]), *amounts)
    h, table = instance.hypergraph(), plain_table(instance, order)
    for budget in rng.sample(range(1, len(table)), 12):
        assert proven(hd.dksh(h, budget=budget, solver="interval")) == table[budget]
    for p in rng.sample(range(1, table[-1] + 1), 12):
        assert proven(hd.mpu(h, p, solver="interval")) == np.searchsorted(table, p)


def test_nested_predecessors_do_not_mislead_it_as_they_do_the_papers_recurrence():
    edges = [range(a, b + 1) for a, b in [(5, 9), (5, 6), (8, 8), (1, 8)]]
    assert proven(hd.mpu(edges, 4, solver="interval")) == 9


def test_included_and_excluded_vertices_are_honoured():
    rng = random.Random(0)
    for _ in range(30):
        instance, _ = runs(rng, 8, 9, 4, 5, 3, least=0)
        decided = {"include": [0], "exclude": [1]}
        result = hd.dksh(instance.hypergraph(), 4, solver="interval", **decided)
        assert proven(result) == instance.dksh(4, **decided)


def is_order(edges, order):
    place = {vertex: i for i, vertex in enumerate(order)}
    return all(max(map(place.get, e)) - min(map(place.get, e)) == len(e) - 1 for e in edges)


def test_an_order_is_found_exactly_when_one_exists():
    rng, verdicts = random.Random(0), set()
    for _ in range(600):
        n = rng.randint(3, 6)
        edges = [rng.sample(range(n), rng.randint(2, n - 1)) for _ in range(rng.randint(2, 5))]
        h = hd.Hypergraph.from_edges(edges, vertices=range(n))
        exists = any(is_order(edges, order) for order in permutations(range(n)))
        order = consecutive_order(h)
        assert (order is not None) == (runs_of(h) is not None) == exists
        assert order is None or is_order(edges, order.tolist())
        verdicts.add(exists)
    assert verdicts == {True, False}


def test_a_hidden_order_is_found_on_longer_lines():
    rng = random.Random(0)
    for _ in range(150):
        instance, _ = runs(rng, 60, rng.randint(5, 120), rng.choice([3, 10, 60]))
        assert is_order(instance.edges, runs_of(instance.hypergraph()).order.tolist())


@pytest.mark.parametrize(
    "edges", [[[0, 1], [0, 2], [0, 3]], [[i, (i + 1) % 500] for i in range(500)]]
)
def test_a_claw_and_a_long_cycle_are_declined(edges):
    with pytest.raises(hd.DeclinedError, match="no order of the vertices"):
        hd.dksh(edges, 2, solver="interval")


def test_a_long_chain_is_proven_without_any_sweep():
    h = hd.Intervals(np.arange(50_000), np.arange(50_000) + 2, range(50_002))
    assert proven(hd.dksh(h, 1000, solver="interval", options={"max_steps": 0})) == 998


@pytest.fixture
def knapsack():
    """The relaxation takes a share of the second item, so only the sweep can prove 10."""
    return hd.Intervals(
        [0, 1, 2], [0, 1, 2], "abc", widths=[6, 5, 5], weights=hd.Amounts([8, 5, 5])
    )


def test_a_capped_sweep_claims_only_its_bound(knapsack):
    result = hd.dksh(knapsack, budget=10, solver="interval", options={"max_steps": 1})
    assert (result.status, result.guarantee) == ("feasible", None)
    assert result.objective <= 10 < result.bound
    steps = worst_case_steps(hd.BudgetedDkSH(knapsack, 10))
    assert proven(hd.dksh(knapsack, 10, solver="interval", options={"max_steps": steps})) == 10


def test_running_out_of_room_is_reported_and_claims_only_the_bound(knapsack, monkeypatch, caplog):
    monkeypatch.setattr(sweep, "_MOST_STATES", 1)
    result = hd.dksh(knapsack, budget=10, solver="interval")
    assert (result.status, result.guarantee) == ("feasible", None)
    assert "memory limit" in caplog.text


def test_the_deadline_leaves_a_feasible_answer_and_a_true_bound():
    instance, _ = runs(random.Random(1), 300, 400, 9, 50)
    h = instance.hypergraph()
    hurried = hd.mpu(h, "40%", solver="interval", time_limit=1e-9)
    assert (hurried.status, hurried.guarantee) == ("feasible", None)
    assert hurried.bound <= proven(hd.mpu(h, "40%", solver="interval")) <= hurried.objective

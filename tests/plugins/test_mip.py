import random
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins import highs
from hyperdense_plugins.mip import Mip
from hyperdense_plugins.popular import Popular
from tests.oracle import Instance, instances


def registry(*others):
    solvers = [Mip(), Popular(), *others]
    made = hd.Registry()
    made.add(SimpleNamespace(hyperdense_solvers=hd.hookimpl(lambda: solvers)))
    return made


MIP = {"solver": "mip", "registry": registry(), "workers": 1}


def three_problems(instance, share):
    """Each problem's result beside its optimum."""
    h = instance.hypergraph()
    k = max(1, len(instance.costs) * share // 100)
    budget = sum(instance.costs) * share // 100
    p = max(1, sum(instance.weights) * share // 100)
    yield hd.dksh(h, k, **MIP), instance.dksh(k)
    yield hd.dksh(h, budget=budget, **MIP), instance.budgeted(budget)
    yield hd.mpu(h, p, **MIP), instance.mpu(p)


def near_ties(seed, size):
    rng = random.Random(seed)
    edges = {tuple(sorted(rng.sample(range(9), rng.randint(1, 3)))) for _ in range(16)}
    weights, costs = ([size - rng.randrange(4) for _ in range(n)] for n in (len(edges), 9))
    return Instance(list(map(list, sorted(edges))), weights, costs)


@settings(max_examples=60)
@given(instances(), st.integers(1, 100))
def test_proves_the_optimum(instance, share):
    for result, optimum in three_problems(instance, share):
        assert (result.objective, result.status) == (optimum, "optimal")


@pytest.mark.parametrize("seed", range(10))
def test_tells_single_units_apart_at_the_largest_trusted_amounts(seed):
    for result, optimum in three_problems(near_ties(seed, 100_000), 50):
        assert (result.objective, result.status) == (optimum, "optimal")


@pytest.mark.parametrize("seed", range(4))
def test_claims_nothing_beyond_the_tolerances(seed):
    for result, _ in three_problems(near_ties(seed, 10**8), 50):
        assert (result.bound, result.status) == (None, "feasible")


def test_a_common_factor_does_not_cost_the_proof():
    h = hd.Hypergraph.from_edges([[1, 2], [2, 3], [4]], weights=[3 * 10**15, 2 * 10**15, 10**15])
    result = hd.dksh(h, 3, **MIP)
    assert (result.objective, result.status) == (5 * 10**15, "optimal")


STAR_AND_PAIR = hd.Hypergraph.from_edges([[0, 1], [2, 3], [2, 4], [2, 5]], weights=[3, 2, 2, 2])


def test_an_infeasible_answer_from_highs_is_dropped(monkeypatch):
    def all_ones(model, context, on_update, **_):
        on_update(highs.Update(values=model.upper))

    monkeypatch.setattr(highs, "run", all_ones)
    result = hd.dksh(STAR_AND_PAIR, 2, **MIP)
    assert (len(result.vertices), result.status) == (2, "feasible")


@pytest.mark.parametrize(("start", "weight"), [([0, 1], 3), ([0, 1, 2], 0), (None, 0)])
def test_keeps_a_feasible_start_when_highs_finds_nothing(monkeypatch, start, weight):
    def solve(problem, context):
        return hd.Answer(context.solve(problem, "mip", start=start).vertices)

    monkeypatch.setattr(highs, "run", lambda *_, **__: None)
    caller = SimpleNamespace(name="caller", summary="", problems=(hd.DkSH,), solve=solve)
    assert hd.dksh(STAR_AND_PAIR, 2, solver="caller", registry=registry(caller)).objective == weight


def test_a_node_limit_leaves_a_repeatable_answer_and_a_true_bound():
    rng = random.Random(0)
    edges = [rng.sample(range(24), 3) for _ in range(110)]
    first, again = (hd.dksh(edges, 8, options={"nodes": 1}, **MIP) for _ in range(2))
    full = hd.dksh(edges, 8, **MIP)
    assert first.vertices == again.vertices
    assert full.status == "optimal"
    assert first.objective <= full.objective < first.bound

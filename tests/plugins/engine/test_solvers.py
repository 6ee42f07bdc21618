"""The engine's solvers, through the public API."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.engine import portfolio
from tests.oracle import Instance, instances


class Engine:
    """`auto` hands most tiny inputs to `interval`. This keeps them."""

    name = summary = "engine"
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU)
    solve = staticmethod(portfolio.solve)

    @hd.hookimpl
    def hyperdense_solvers(self):
        return [self]


REGISTRY = hd.Registry.discover()
REGISTRY.add(Engine())


@st.composite
def questions(draw):
    """A function that asks the question, its optimum, and +1 if more is better or else -1."""
    instance = draw(instances(vertices=9, edges=25, least=draw(st.integers(0, 1))))
    roles = [draw(st.sampled_from("......ie")) for _ in instance.costs]
    include, exclude = ([v for v, r in enumerate(roles) if r == role] for role in "ie")
    decided = {"include": include, "exclude": exclude}
    allowed = [v for v, role in enumerate(roles) if role != "e"]
    h, kind = instance.hypergraph(), draw(st.sampled_from(["k", "budget", "p"]))

    def asking(question, **limit):
        return lambda **how: question(h, **limit, **decided, **how, registry=REGISTRY)

    if kind == "k" and allowed:
        k = draw(st.integers(max(1, len(include)), len(allowed)))
        return asking(hd.dksh, k=k), instance.dksh(k, **decided), 1
    if kind == "p" and instance.weight(allowed):
        p = draw(st.integers(1, instance.weight(allowed)))
        return asking(hd.mpu, p=p), instance.mpu(p, **decided), -1
    budget = draw(st.integers(instance.cost(include), instance.cost(allowed) + 1))
    return asking(hd.dksh, budget=budget), instance.budgeted(budget, **decided), 1


@settings(max_examples=500)
@given(questions(), st.sampled_from(["auto", "engine"]), st.integers(1, 3))
def test_auto_proves_the_optimum(question, solver, workers):
    ask, best, _ = question
    result = ask(solver=solver, workers=workers)
    assert (result.objective, result.bound, result.status) == (best, best, "optimal")


@settings(max_examples=300)
@given(questions(), st.sampled_from(["bound", "peel", "popular"]))
def test_the_optimum_lies_between_answer_and_bound(question, solver):
    ask, best, sign = question
    result = ask(solver=solver)
    assert sign * result.objective <= sign * best
    assert result.bound is not None or solver != "bound"
    assert result.bound is None or sign * best <= sign * result.bound


@settings(max_examples=60)
@given(questions())
def test_search_finds_the_optimum_of_a_small_input(question):
    ask, best, _ = question
    assert ask(solver="search", workers=1).objective == best


@given(instances())
def test_peeling_is_within_the_rank(instance):
    h = instance.hypergraph()
    assert hd.min_exp(h, solver="peel").density * h.rank >= instance.min_exp()


@pytest.mark.parametrize("seed", range(12))
def test_auto_agrees_with_the_integer_program_where_it_must_branch(seed):
    rng, n = random.Random(seed), 22
    edges = [rng.sample(range(n), rng.randint(2, 5)) for _ in range(70)]
    heaviest, dearest = rng.choice([1, 9, 10**4]), rng.choice([1, 7])
    weights = [rng.randint(1, heaviest) for _ in edges]
    h = Instance(edges, weights, [rng.randint(1, dearest) for _ in range(n)]).hypergraph()

    def ask(solver):
        if seed % 2:
            return hd.mpu(h, "25%", solver=solver, time_limit=100)
        return hd.dksh(h, budget=h.total_cost // 3, solver=solver, time_limit=100)

    ours, theirs = ask("auto"), ask("mip")
    assert (ours.objective, ours.status) == (theirs.objective, theirs.status)


@pytest.mark.parametrize("workers", [1, 2, 4])
def test_the_same_seed_and_workers_give_the_same_answer(workers):
    h = hd.generate("random", vertices=40, edges=200, size=2, seed=1).hypergraph
    runs = [hd.dksh(h, 8, seed=5, workers=workers, time_limit=100) for _ in range(3)]
    assert {(run.vertices, run.status) for run in runs} == {(runs[0].vertices, "optimal")}


@pytest.mark.parametrize("limit", [1e-6, 1e-3, 0.01, 0.1])
def test_a_run_that_is_cut_off_keeps_its_bound_above_the_planted_set(limit):
    made = hd.generate("planted", vertices=3000, edges=60_000, planted=25, planted_edges=60)
    planted = made.hypergraph.covered_weight([label - 1 for label in made.planted])
    result = hd.dksh(made.hypergraph, 25, time_limit=limit)
    assert result.status == "feasible"
    assert result.bound >= planted


def test_search_begins_from_the_callers_vertices():
    made = hd.generate("planted", vertices=3000, edges=60_000, planted=25, planted_edges=60)
    start = [label - 1 for label in made.planted]

    class Seeded(Engine):
        name = "seeded"

        def solve(self, problem, context):
            found = context.solve(problem, "search", start=start, options={"patience": 0})
            return hd.Answer(found.vertices)

    registry = hd.Registry.discover()
    registry.add(Seeded())
    result = hd.dksh(made.hypergraph, 25, solver="seeded", registry=registry)
    assert result.vertices == made.planted


def test_a_gap_ends_the_run_before_a_proof():
    h = hd.generate("random", vertices=200, edges=5000, size=2).hypergraph
    result = hd.dksh(h, 100, gap="40%", time_limit=float("inf"))
    assert 0 < result.gap <= 0.4


def test_auto_uses_the_interval_solver_on_runs():
    h = hd.generate("intervals", vertices=500, edges=400, size=6).hypergraph
    assert hd.dksh(h, 60).guarantee == hd.min_exp(h).guarantee == "exact"

"""The bounds of a core against brute force. Tasks run at once and in place, for speed."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense.api.run import answered
from hyperdense.cluster.connection import Cluster
from hyperdense.cluster.core_problem import CoreProblem, can_hold
from hyperdense.cluster.peeling import Peeling
from hyperdense.cluster.shards import Sharded, vertex_table
from hyperdense.model import posed
from hyperdense.model.fingerprint import fingerprint
from hyperdense.model.question import Question
from hyperdense.solve.settings import Settings
from tests.oracle import Instance, instances


class InPlace(Cluster):
    def submit(self, work, *arguments):
        return work(*arguments)

    def result(self, task):
        return task


def sharded(instance, count=3):
    """Each shard knows only its own vertices, and the last only the lone ones."""
    h = instance.hypergraph()
    parts = [h.select_edges(range(i, h.n_edges, count)) for i in range(count)]
    parts = [part.induced(part.union(range(part.n_edges))) for part in parts]
    parts = [
        hd.Hypergraph.from_csr(
            p.edge_ptr,
            p.edge_vertices,
            p.vertex_labels,
            weights=p.weight_amounts,
            costs=p.cost_amounts,
        )
        for p in [*parts, h.select_edges([])]
    ]
    cluster = InPlace(None)
    return Sharded(cluster, parts, vertex_table(cluster, parts))


@st.composite
def cases(draw, least=1):
    instance = draw(instances(vertices=9, edges=18, rank=3, least=least))
    vertices = draw(st.permutations(range(len(instance.costs))))
    some = draw(st.sampled_from([0, 0, 1])), draw(st.sampled_from([0, 0, 1]))
    include, exclude = vertices[: some[0]], vertices[1 : 1 + some[1]]
    return instance, {"include": include, "exclude": exclude}


def questions(instance, decided, share):
    """Each with its optimum."""
    allowed = [v for v in range(len(instance.costs)) if v not in decided["exclude"]]
    k = max(1, math.ceil(share * len(allowed)))
    budget = instance.cost(decided["include"]) + math.ceil(share * instance.cost(allowed))
    yield Question("dksh", k=k, **decided), instance.dksh(k, **decided)
    yield Question("dksh", budget=budget, **decided), instance.budgeted(budget, **decided)
    if p := math.ceil(share * instance.weight(allowed)):
        yield Question("mpu", p=p, **decided), instance.mpu(p, **decided)
        if all(instance.costs):
            yield Question("min-exp", **decided), instance.min_exp(**decided)


def answer(data, question, settings):
    return answered(question, data, settings)[0]


def peeled(data, decided, costed):
    _, include, exclude = posed.decided(Question("min-exp", **decided), data.table)
    peeling = Peeling(data, include, exclude, costed=costed)
    peeling.until(0, lambda _: None)
    return peeling, include, exclude


@given(cases(least=0))
def test_no_set_gains_more_than_the_load_from_what_was_peeled(case):
    instance, decided = case
    peeling, _, _ = peeled(sharded(instance), decided, costed=True)
    for stage in peeling.stages:
        core = set(peeling.core(stage)[0].vertex_labels) - set(decided["exclude"])
        assert stage.weight == instance.weight(core)
        assert core >= set(decided["include"])
        for chosen in map(set, instance.subsets(**decided)):
            gain = instance.weight(chosen) - instance.weight(chosen & core)
            assert gain <= stage.load * instance.cost(chosen - core)


@settings(max_examples=120)
@given(cases(least=0), st.floats(0.05, 0.8), st.sampled_from(["auto", "auto", "bound"]))
def test_the_bound_from_any_core_holds_for_the_whole_input(case, share, solver):
    instance, decided = case
    data, h = sharded(instance), instance.hypergraph()
    for question, optimum in questions(instance, decided, share):
        asked = posed.pose(question, h).problem
        peeling, include, exclude = peeled(data, decided, not isinstance(asked, hd.DkSH))
        how = Settings(solver="auto" if isinstance(asked, hd.MinExp) else solver, workers=1)
        for stage in (stage for stage in peeling.stages if can_hold(stage, asked)):
            core, ids = peeling.core(stage)
            problem = replace(asked, hypergraph=core)
            at = ids.searchsorted(include), ids.searchsorted(exclude)
            if attempt := CoreProblem(problem, stage, *at).solve(how):
                found = attempt.solution
                assert found.objective == asked.objective(core.vertex_labels.take(found.vertices))
                assert not asked.better(found.objective, optimum)
                assert not asked.better(optimum, found.bound)
                assert found.optimal or not attempt.enough or solver == "bound"


@pytest.fixture
def always_peeling(monkeypatch):
    monkeypatch.setattr("hyperdense.cluster.answers._SMALL", 0)


def test_cores_grow_until_the_question_is_settled(always_peeling):
    used = []

    @given(cases(), st.floats(0.05, 0.8))
    def check(case, share):
        instance, decided = case
        data, how = sharded(instance), Settings(workers=1)
        for question, optimum in questions(instance, decided, share):
            result = answer(data, question, how)
            assert (result.objective, result.status) == (float(optimum), "optimal")
            assert result.covered_weight == instance.weight(result.vertices)
            if result.problem == "min-exp":
                assert set(result.vertices) == set(
                    hd.min_exp(instance.hypergraph(), **decided).vertices
                )
            used.append(result.whole is not None)

    check()
    assert set(used) == {True, False}


@given(instances(least=0), st.integers(1, 4))
def test_the_fingerprint_is_that_of_the_whole(instance, count):
    own = fingerprint(instance.hypergraph())
    assert sharded(instance, count).fingerprint["content"] == own["content"]


@pytest.mark.parametrize("question", ["budget", "p"])
def test_prices_in_cents_need_no_larger_core(monkeypatch, question):
    h = hd.generate("baskets", vertices=2000, edges=6000, size=3).hypergraph
    edges, cents = [h.edge(e).tolist() for e in range(6000)], [100 + v % 97 for v in range(2000)]
    instance = Instance(edges, [1] * 6000, cents)
    data = sharded(instance)
    monkeypatch.setattr("hyperdense.cluster.answers.memory_for", lambda _: data.size.bytes // 2)
    if question == "budget":
        result = answer(data, Question("dksh", budget=1500), Settings())
        assert result.objective == hd.dksh(instance.hypergraph(), budget=1500).objective
    else:
        result = answer(data, Question("mpu", p=500), Settings())
        assert result.objective == hd.mpu(instance.hypergraph(), 500).objective
    assert result.whole
    assert result.gap < 0.01


def test_a_tight_group_outside_the_core_is_not_denied(monkeypatch):
    """The core is denser, but no 3 of its vertices cover as much as the triangle."""
    bipartite = [[a, b] for a in range(5) for b in range(5, 10)]
    triangle = [[10, 11], [11, 12], [10, 12]]
    data = sharded(Instance(bipartite + triangle, [1] * 28, [1] * 13))
    monkeypatch.setattr("hyperdense.cluster.answers.memory_for", lambda _: data.size.bytes - 1)
    result = answer(data, Question("dksh", k=3), Settings())
    assert (result.objective, result.status) == (2, "feasible")
    assert result.bound >= 3
    densest = answer(data, Question("min-exp"), Settings())
    assert (densest.density, densest.status) == (Fraction(5, 2), "optimal")

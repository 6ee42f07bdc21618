"""The one solve path, with solvers that are made up for each test."""

import _thread
import threading
from types import SimpleNamespace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import hyperdense as hd
from tests.oracle import instances

EDGES = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"], ["jam", "tea"]]
JAM, TEA, BUN, EGG = range(4)


def using(solve):
    solver = SimpleNamespace(name="fake", summary="A test.", problems=(hd.DkSH,), solve=solve)

    class Plugin:
        @hd.hookimpl
        def hyperdense_solvers(self):
            return [solver]

    registry = hd.Registry.discover()
    registry.add(Plugin())
    return {"solver": "fake", "registry": registry}


@pytest.mark.parametrize(
    ("bound", "status", "gap"), [(None, "feasible", None), (4, "feasible", 0.25), (3, "optimal", 0)]
)
def test_status_and_gap_follow_from_the_bound(bound, status, gap):
    result = hd.dksh(EDGES, 2, **using(lambda *_: hd.Answer([JAM, TEA], bound)))
    assert (result.objective, result.edges) == (3, (1, 2, 4))
    assert (result.status, result.gap) == (status, gap)


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        (None, "not an hd.Answer"),
        (hd.Answer([JAM]), "infeasible"),
        (hd.Answer([JAM, JAM]), "twice"),
        (hd.Answer([JAM, 4]), "outside"),
        (hd.Answer([JAM, -1]), "outside"),
        (hd.Answer(["jam", "tea"]), "vertex ids"),
        (hd.Answer([JAM, TEA], bound=2), "bound 2"),
        (hd.Answer([JAM, TEA], bound=float("nan")), "finite"),
    ],
)
def test_a_wrong_answer_is_blamed_on_its_solver(answer, complaint):
    with pytest.raises(hd.PluginError, match=f"'fake'.*{complaint}"):
        hd.dksh(EDGES, 2, **using(lambda *_: answer))


def test_a_solver_sees_repeats_merged_and_decided_vertices_gone():
    seen = []

    def solve(problem, _):
        h = problem.hypergraph
        seen.append((problem.k, list(h.labelled_edges()), h.weights.tolist()))
        return hd.Answer([0])

    result = hd.dksh(EDGES, 2, include=["tea"], exclude=["egg"], **using(solve))
    assert seen == [(1, [["jam"]], [2])]
    assert result.vertices == ("jam", "tea")


@given(instances(least=0), st.data())
def test_min_exp_honours_include_and_exclude(instance, draws):
    roles = [draws.draw(st.sampled_from("....ie")) for _ in instance.costs]
    include, exclude = ([v for v, r in enumerate(roles) if r == role] for role in "ie")
    sets = list(instance.subsets(include, exclude))
    assume(any(map(instance.weight, sets)))
    assume(all(instance.cost(s) or not instance.weight(s) for s in sets))
    result = hd.min_exp(instance.hypergraph(), include=include, exclude=exclude)
    assert result.density == instance.min_exp(include=include, exclude=exclude)
    assert set(include) <= set(result.vertices) and not set(exclude) & set(result.vertices)


def test_the_last_report_stands_for_a_solver_that_overruns():
    release = threading.Event()

    def solve(_, context):
        context.report([TEA, BUN], 4)
        release.wait()
        return hd.Answer([JAM, TEA])

    result = hd.dksh(EDGES, 2, time_limit=0.01, **using(solve))
    release.set()
    assert (result.vertices, result.bound) == (("tea", "bun"), 4)


def test_ctrl_c_carries_the_best_answer_and_progress_shows_it():
    seen, release = [], threading.Event()

    def solve(_, context):
        context.report([TEA, BUN], 4)
        release.wait()
        return hd.Answer([JAM, TEA])

    def watch(progress):
        if progress.objective is not None and not seen:
            seen.append((progress.objective, progress.bound))
            _thread.interrupt_main()

    with pytest.raises(hd.Interrupted) as caught:
        hd.dksh(EDGES, 2, progress=watch, **using(solve))
    release.set()
    assert seen == [(1, 4)]
    assert caught.value.result.vertices == ("tea", "bun")


def test_a_subroutine_is_refused_a_vertex_that_is_both_included_and_excluded():
    def solve(problem, context):
        found = context.solve(problem, include=[TEA], exclude=[TEA])
        return hd.Answer(found.vertices, found.bound)

    with pytest.raises(hd.HyperdenseError, match="id 1 is both included and excluded"):
        hd.dksh(EDGES, 2, **using(solve))


def test_solvers_that_call_each_other_for_ever_are_stopped():
    with pytest.raises(hd.HyperdenseError, match="for ever"):
        hd.dksh(EDGES, 2, **using(lambda problem, context: context.solve(problem, "fake")))


def test_a_class_of_problem_that_is_not_known_is_an_error():
    class Sparsest(hd.Problem):
        name = "sparsest"

        def objective(self, vertices):
            return -self.hypergraph.covered_weight(vertices)

        def violation(self, vertices):
            return None

    class Asking:
        name, summary, problems = "asking", "Poses a problem of its own.", (hd.DkSH, Sparsest)

        def solve(self, problem, context):
            if isinstance(problem, hd.DkSH):
                context.solve(Sparsest(problem.hypergraph), "asking")
            return hd.Answer([0])

    registry = hd.Registry()
    registry.add(Asking())
    with pytest.raises(hd.InputError, match="Unknown class of problem 'Sparsest'"):
        hd.dksh([["jam", "tea"], ["tea"]], 1, solver="asking", registry=registry)

"""Every solver and the frontier, stopped at each of its polls, against brute force."""

from functools import partial

import pytest

import hyperdense as hd
from hyperdense_plugins.engine import loads, schedule
from hyperdense_plugins.frontier import tracing
from tests.numbers.cases import Case, check_frontier
from tests.numbers.polls import Polls

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
SOLVERS = hd.Registry.discover().solvers
KINDS = {hd.DkSH: "k", hd.BudgetedDkSH: "budget", hd.MpU: "p", hd.MinExp: "density"}
OTHERS = {name for name in SOLVERS if set(SOLVERS[name].problems) <= set(KINDS)} - {"auto"}


@pytest.fixture
def polls(monkeypatch):
    return Polls(monkeypatch)


def stopped_everywhere(polls, question, most=None, **how):
    results = list(polls.each(partial(question.ask, **how), most))
    for result in results:
        error = question.check(result)
        assert not error or result.guarantee != "exact"
        assert error <= 1e-6 or not result.rounding_only
    return results


@pytest.mark.parametrize(
    ("kind", "weights", "costs", "runs", "seed", "reached"),
    [
        (
            "k",
            "common factor",
            "small",
            False,
            0,
            {"split", "_in_setting", "peeling_order", "advance"},
        ),
        ("budget", "small", "near 2^55", False, 0, {"_push_until_stale", "_in_setting"}),
        ("p", "twelve orders", "floats", False, 0, {"split", "advance"}),
        ("density", "common factor", "small", False, 0, {"densest", "side_and_shares"}),
        ("density", "twelve orders", "twelve orders", False, 0, {"densest", "split"}),
        ("k", "common factor", "small", True, 1, {"_relax", "_sweep"}),
        ("budget", "small", "near 2^55", True, 5, {"_relax", "_sweep"}),
        ("p", "twelve orders", "floats", True, 1, {"_relax", "_sweep"}),
        ("density", "floats", "small", True, 0, {"densest"}),
    ],
)
def test_auto_always_has_a_true_bound(polls, kind, weights, costs, runs, seed, reached):
    case = Case(seed, weights, costs, n=7, m=12, rank=3, runs=runs)
    if runs:
        first, last = ([edge[end] for edge in case.edges] for end in (0, -1))
        case.h = hd.Intervals(first, last, range(7), weights=case.weights, costs=case.costs)
    results = stopped_everywhere(polls, case.question(kind))
    assert all(result.bound is not None for result in results)
    assert results[-1].gap < 1e-6
    assert polls.places >= reached


@pytest.mark.parametrize(
    ("kind", "weights", "costs"),
    [
        ("budget", "small", "near 2^55"),
        ("p", "twelve orders", "floats"),
        ("density", "floats", "small"),
    ],
)
def test_auto_has_a_true_bound_on_the_paths_of_large_inputs(
    polls, monkeypatch, kind, weights, costs
):
    monkeypatch.setattr(loads, "SLOW_TO_CUT", 0)
    monkeypatch.setattr(loads, "_PASSES", (1, 2))
    monkeypatch.setattr(schedule, "_HEAD_START", 0)
    case = Case(0, weights, costs, n=7, m=12, rank=3)
    assert all(run.bound is not None for run in stopped_everywhere(polls, case.question(kind), 150))
    assert "balance" in polls.places


def test_a_frontier_that_is_stopped_while_balancing_is_true(polls, monkeypatch):
    monkeypatch.setattr(tracing, "SLOW_TO_CUT", 0)
    case = Case(5, "floats", "floats", n=6, m=10, rank=3)
    for curve in polls.each(partial(hd.frontier, case.h, budgets=[0.7, 1.5]), 40):
        check_frontier(case, curve)
    assert "balance" in polls.places


@pytest.mark.parametrize("solver", sorted(OTHERS))
def test_no_solver_claims_what_it_did_not_finish(polls, solver):
    options = {"patience": 1} if solver == "search" else {}
    # The reductions call `auto`, which polls least on intervals.
    runs, rank = solver.startswith(("interval", "via-")), 3 - (solver == "caterpillar")
    # How often HiGHS is polled depends on its speed.
    most = 1 if solver in ("mip", "lp") else None
    for problem in SOLVERS[solver].problems:
        case = Case(1, "common factor", "small", n=6, m=8, rank=rank, runs=runs)
        case.costs, case.h = [1] * 6, case.h.replace(costs=[1] * 6)
        for _ in range(3 if solver == "via-dksh" else 1):  # A small p needs none of its calls.
            question = case.question(KINDS[problem])
            stopped_everywhere(polls, question, most, solver=solver, options=options)
    assert polls.places or solver == "popular"


@pytest.mark.parametrize(
    ("weights", "costs", "axis", "seed"),
    [("common factor", "small", {"max_k": 4}, 4), ("floats", "floats", {"budgets": [0.7, 1.5]}, 5)],
)
def test_every_row_of_a_stopped_frontier_is_true(polls, weights, costs, axis, seed):
    case = Case(seed, weights, costs, n=6, m=10, rank=3)
    for curve in polls.each(partial(hd.frontier, case.h, **axis)):
        check_frontier(case, curve)
    assert polls.places >= {"split", "_in_setting", "run", "_advance", "fill"}

"""Common factors, extremes and floats, against brute force in fractions."""

import json
import os
from itertools import product

import pytest

import hyperdense as hd
from tests.numbers.cases import KINDS, QUESTIONS, Case, check_frontier, meant

SEEDS = range(int(os.environ.get("HYPERDENSE_SEEDS", 1)))
"""Set the variable for a longer hunt."""
SOLVERS = [
    name
    for name, solver in hd.Registry.discover().solvers.items()
    if {hd.DkSH, hd.BudgetedDkSH, hd.MpU, hd.MinExp} & set(solver.problems)
]
PAIRS = [(kind, kind) for kind in KINDS] + [("small", "twelve orders"), ("all orders", "small")]


@pytest.mark.parametrize("kind", QUESTIONS)
@pytest.mark.parametrize("weights", KINDS)
def test_auto_is_right_or_says_how_close_it_is(weights, kind):
    for seed, costs in product(SEEDS, KINDS):
        case = Case(seed, weights, costs, n=7, runs=(seed + len(costs)) % 4 == 0)
        decided = ([0], [6]) if case.rng.random() < 0.3 else ((), ())
        question = case.question(kind, *decided)
        result = question.ask()
        assert question.check(result) <= 1e-6, (seed, costs)
        assert result.status == "optimal" or result.rounding_only, (seed, costs)
        assert result.gap <= 1e-5, (seed, costs)


@pytest.mark.parametrize("kind", QUESTIONS)
@pytest.mark.parametrize("amounts", ["common factor", "huge factor"])
def test_common_factors_keep_the_proof(amounts, kind):
    question = Case(0, amounts, amounts).question(kind)
    assert question.check(result := question.ask()) == 0
    assert result.status == "optimal"


@pytest.mark.parametrize("kind", QUESTIONS)
def test_floats_over_twelve_orders_of_magnitude(kind):
    for seed in range(1, 1 + 15 * len(SEEDS)):
        question = Case(seed, "twelve orders", "twelve orders", n=8, m=16).question(kind)
        assert question.check(question.ask()) <= 1e-6, seed


@pytest.mark.parametrize("solver", sorted(SOLVERS))
def test_every_solver_claims_only_what_is_true(solver):
    options = {"patience": 50} if solver == "search" else {}
    answered = 0
    for seed, amounts, kind in product(SEEDS, ["near 2^55", "twelve orders"], QUESTIONS):
        costs = "small" if kind == "k" else amounts
        # The paper's table has a column for each unit of weight.
        weights = "huge factor" if solver == "interval-dp" else amounts
        case = Case(seed, weights, costs, n=7, rank=2, runs=solver.startswith("interval"))
        if solver == "mpu3":
            case.costs, case.h = [1] * 7, case.h.replace(costs=[1] * 7)
        question = case.question(kind)
        try:
            question.check(question.ask(solver=solver, options=options))
        except hd.DeclinedError:
            continue
        answered += 1
    assert answered


@pytest.mark.parametrize(("weights", "costs"), PAIRS)
def test_every_row_of_a_frontier_is_true(weights, costs):
    for seed in SEEDS:
        case = Case(seed, weights, costs, n=6, m=9)
        listed = [cost for _, cost, _ in case.rng.sample(case.scores, 4)]
        for axis in {"max_k": 6}, {"budgets": listed}:
            curve = hd.frontier(case.h, **axis, workers=1)
            check_frontier(case, curve)
            assert not curve.mean_gap or curve.to_dict()["rounding_only"]
            assert hd.verify(case.h, json.loads(json.dumps(curve.to_dict()))).passed
            assert curve.with_holdout(case.h).describe().headline
        assert max(hd.frontier(case.h, max_k=6, workers=1).columns["gap"]) < 1e-6


@pytest.mark.parametrize("amounts", ["money", "twelve orders", "all orders", "near 2^62"])
def test_a_frontier_over_every_budget_ends_with_all_the_weight(amounts):
    case = Case(0, amounts, amounts, n=4, m=6)
    curve = hd.frontier(case.h, options={"search": False}, include=[1])
    assert curve.points[-1].share == 1
    assert meant(curve.points[-1].budget) >= sum(case.costs)
    assert curve.result(curve.points[0].budget).vertices.count(1)
    assert hd.verify(case.h, json.loads(json.dumps(curve.to_dict())), time_limit=0.2).passed
    assert curve.describe().headline


@pytest.mark.parametrize(("weights", "costs"), PAIRS)
def test_results_are_explained_and_verified_in_the_true_numbers(weights, costs):
    for seed, kind in product(SEEDS, QUESTIONS):
        case = Case(seed, weights, costs, n=6, m=9)
        result = case.question(kind).ask().with_explanation().with_holdout(case.h)
        chosen = set(result.vertices)
        for vertex, worth, _ in result.explanation.worth:
            lost = case.weight(chosen) - case.weight(chosen - {vertex})
            assert worth == (lost if lost.denominator == 1 else float(lost))
        for added, gain, *_ in result.explanation.additions:
            won = case.weight(chosen | set(added)) - case.weight(chosen)
            assert gain == (won if won.denominator == 1 else float(won))
        assert result.holdout.covered_weight == result.covered_weight
        assert result.describe().headline
        verdict = hd.verify(case.h, json.loads(json.dumps(result.to_dict(), allow_nan=False)))
        assert verdict.passed, verdict

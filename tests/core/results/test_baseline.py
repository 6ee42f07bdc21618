import json
import math
import random

import pandas as pd
import pytest

import hyperdense as hd
from tests.core.results.shops import REVENUE, facts, filled, frame, random_shop

WINDOWS = {"": 999, ", last 30d": 30, ", last 10d": 10, ", last 5d": 5}
"""For a shop of 120 days."""


def rankings(lines, costs=None):
    """Each name, and the products in its order. A tie in a window goes to the whole time."""
    totals = lines.groupby("order").amount
    credit = {
        "own amount": lines.amount,
        "count": lines.amount * 0 + 1,
        "equal shares": totals.transform("mean"),
        "degree": totals.transform("sum"),
    }
    ages = (lines.date.max() - lines.date).dt.days
    for measure, values in credit.items():
        for window, days in WINDOWS.items():
            both = pd.DataFrame({"recent": values * (ages < days), "ever": values})
            scores = both.groupby(lines["product"], sort=False).sum()
            tables = {"": scores}
            tables |= {" per cost": scores.div(pd.Series(costs), axis=0)} if costs else {}
            for per, table in tables.items():
                ranked = table.sort_values(["recent", "ever"], ascending=False, kind="stable")
                yield f"{measure}{per}{window}", list(ranked.index)


def within(order, costs, budget):
    taken = []
    for product in order:
        if costs[product] <= budget:
            budget -= costs[product]
            taken.append(product)
    return taken


@pytest.mark.parametrize("seed", range(12))
def test_the_baseline_is_the_ranking_that_fills_most_of_the_data_being_scored(seed):
    past, new, k = random_shop(seed), random_shop(seed + 100), 2 + seed % 4
    result = hd.dksh(past, k, holdout=new, explain=True, **REVENUE)
    saved = json.loads(json.dumps(result.to_dict()))
    for lines, key in ((new, "holdout"), (past, "explanation")):
        scores = {name: filled(lines, order[:k]) for name, order in rankings(past)}
        found = saved[key]["baseline"]
        assert found["covered_weight"] == scores[found["ranking"]] == max(scores.values())
        assert saved[key]["popular_weight"] == scores["degree"]
    assert result.baseline.lead == filled(new, result.vertices) - result.baseline.covered_weight


@pytest.mark.parametrize("seed", range(8))
def test_under_a_budget_each_ranking_is_tried_with_and_without_the_costs(seed):
    past, new, rng = random_shop(seed), random_shop(seed + 100), random.Random(seed)
    primes = rng.sample([29, 31, 37, 41, 53, 67, 83, 101, 113], 9)  # So that no two ratios tie.
    costs = {f"p{i}": cost for i, cost in enumerate(primes)}
    found = hd.dksh(past, budget=250, costs=costs, holdout=new, **REVENUE).baseline
    scores = {x: filled(new, within(order, costs, 250)) for x, order in rankings(past, costs)}
    assert found.covered_weight == scores[found.ranking] == max(scores.values())


def test_every_row_of_a_frontier_has_the_baseline_of_a_single_answer():
    past, new = random_shop(1), random_shop(2)
    points = hd.frontier(past, holdout=new, **REVENUE).to_dict()["points"]
    assert len(points) == 9
    for point in points:
        choices = {name: order[: point["k"]] for name, order in rankings(past)}
        assert point["baseline"] == max(filled(past, each) for each in choices.values())
        assert point["baseline"] == filled(past, choices[point["ranking"]])
        best = max(filled(new, each) for each in choices.values())
        assert point["holdout_baseline_share"] == pytest.approx(best / new.amount.sum())


def test_a_ranking_keeps_to_what_is_included_and_excluded():
    past, new = random_shop(3), random_shop(4)
    found = hd.dksh(past, 4, include=["p0"], exclude=["p1"], holdout=new, **REVENUE).baseline
    free = ([x for x in order if x not in ("p0", "p1")] for _, order in rankings(past))
    assert found.covered_weight == max(filled(new, ["p0", *order[:3]]) for order in free)


def test_a_lead_over_degree_alone_is_not_called_a_win():
    """A bag is in every large order, and so has the highest degree."""
    orders = [(0, {"bag": 1, f"sofa{i}": 30}) for i in range(40)] + [(0, {"tea": 20})] * 30
    result = hd.dksh(frame(orders), 1, holdout=frame(orders), **REVENUE)
    assert (result.verdict.winner, result.verdict.lead) == ("answer", 600)
    assert result.verdict.margin == pytest.approx(1.96 * 20 * math.sqrt(30))
    assert result.baseline[:2] == ("own amount", 600) and result.baseline.winner == "neither"
    assert facts(result)["verdict"].startswith("a tie with the best sellers by their own")


def test_a_worth_that_rests_on_one_large_order_is_named():
    usual = [(0, {f"p{i % 4}": 10}) for i in range(60)]
    lucky = hd.dksh(frame([*usual, (0, {"urn": 900})]), 2, **REVENUE)
    assert "the worth of urn rests on 1 or 2 large orders, such as o60" in facts(lucky)["one_offs"]
    steady = hd.dksh(frame(usual + [(0, {"urn": 90})] * 10), 2, **REVENUE)
    assert "urn" in steady.vertices and "one_offs" not in facts(steady)


def test_it_is_said_when_fewer_would_fill_as_much():
    edges = [["jam", "tea"]] * 3 + [["a", "b", "c", "d"]]
    assert facts(hd.dksh(edges, 3))["spare"].startswith("2 vertices would cover as much")
    assert "spare" not in facts(hd.dksh(edges, 2))


def test_a_holdout_that_is_part_of_the_input_is_warned_of():
    past = random_shop(0)
    with pytest.warns(UserWarning, match="Most of the holdout is in the input too"):
        result = hd.dksh(past, 3, holdout=past[past.date > "2026-02-15"], **REVENUE)
    assert len(result.baseline.vertices) == 3
    assert "of the past value, and" in result.present().brief

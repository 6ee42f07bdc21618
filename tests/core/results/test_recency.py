import json
from datetime import timedelta
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import hyperdense as hd
from hyperdense.analysis.estimates import Recipe, Scores
from hyperdense.analysis.rankings import Ranking
from tests.core.results.shops import REVENUE, facts, filled, frame, random_shop

QUICK = REVENUE | {"time_limit": 200, "workers": 1}
"""Each solve here ends with a proof, long before the limit."""


def aged(lines, days):
    ages = (lines.date.max() - lines.date) / pd.Timedelta(days=days)
    return lines.assign(aged=lines.amount * 0.5**ages)


def best_by_age(lines, k, days, bonus=0):
    lines = aged(lines, days)
    own = lines.groupby("product").aged.sum()
    orders = [(set(x["product"]), x.aged.sum()) for _, x in lines.groupby("order")]

    def merit(chosen):
        return sum(w for e, w in orders if e <= set(chosen)) + bonus * own[list(chosen)].sum()

    return set(max(combinations(own.index, k), key=merit))


def seasons(days=range(100)):
    """Scarves sell well for 55 days, and then sandals sell half as well."""
    winter, summer = [{"scarf": 10, "hat": 10}] * 6, [{"sandal": 10, "lotion": 10}] * 3
    usual = [{"tea": 1}, {"jam": 1, "bun": 1}]
    return frame((day, x) for day in days for x in (winter if day < 55 else summer) + usual)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("bonus", [0, 0.5])
def test_a_half_life_gives_the_optimum_of_the_weights_by_age(seed, bonus):
    lines = random_shop(seed)
    result = hd.dksh(lines, 3, half_life="20d", smooth=bonus or None, **QUICK)
    assert set(result.vertices) == best_by_age(lines, 3, 20, bonus)
    assert result.objective == filled(lines, result.vertices)
    assert result.bound == hd.dksh(lines, 3, **QUICK).objective
    assert hd.verify(hd.load(lines, **REVENUE), json.loads(json.dumps(result.to_dict()))).passed


def test_the_estimate_comes_from_choosing_before_each_of_the_latest_periods():
    lines = random_shop(7, orders=100, days=10_000)
    dates = lines.groupby("order").date.first().sort_values()
    won = total = 0
    for start in (60, 70, 80, 90):
        past = lines[lines.order.isin(dates.index[:start])]
        new = lines[lines.order.isin(dates.index[start : start + 10])]
        won, total = won + filled(new, best_by_age(past, 4, 700)), total + new.amount.sum()
    found = hd.dksh(lines, 4, half_life=timedelta(days=700), **QUICK).smoothing
    assert found.folds == 4 and found.expected.share == pytest.approx(won / total)
    assert found.expected.low < won / total < found.expected.high


def test_auto_follows_what_sells_now_and_says_so():
    past, new = seasons(), seasons(range(100, 110))
    assert set(hd.dksh(past, 2, **QUICK).vertices) == {"scarf", "hat"}
    result = hd.dksh(past, 2, smooth="auto", holdout=new, **QUICK)
    assert set(result.vertices) == {"sandal", "lotion"}
    assert (result.objective, result.bound, result.status) == (2700, 6600, "feasible")
    assert "forward in time" in facts(result)["smoothing"] and "forecast" not in facts(result)
    assert result.smoothing.plain.share < result.smoothing.expected.share


def test_without_dates_or_with_none_the_folds_are_random():
    lines = random_shop(2)
    undated = hd.dksh(lines.drop(columns="date"), 3, smooth="auto", **QUICK)
    unused = hd.dksh(lines, 3, smooth="auto", half_life="none", **QUICK)
    assert (unused.smoothing.period, unused.smoothing.folds) == (None, 5)
    assert (unused.vertices, unused.smoothing.expected) == (
        undated.vertices,
        undated.smoothing.expected,
    )


def test_the_plain_optimum_is_kept_where_nothing_changes():
    steady = frame((day, x) for day in range(50) for x in ({"a": 5, "b": 5}, {"c": 1}))
    result = hd.dksh(steady, 2, smooth="auto", **QUICK)
    assert (result.status, result.smoothing.half_life, result.smoothing.bonus) == (
        "optimal",
        None,
        0,
    )


def test_a_ranking_is_the_answer_where_it_does_best():
    """Each day has one huge order of something that never sells again."""
    lines = frame(
        (day, x) for day in range(60) for x in [{f"once{day}": 10**6}] + [{"tea": 10}] * 4
    )
    result = hd.dksh(lines, 1, smooth="auto", **QUICK)
    assert (list(result.vertices), result.smoothing.ranking) == (["tea"], "count")
    assert "by number of orders" in facts(result)["smoothing"]


def test_a_holdout_outside_the_forecast_is_pointed_out():
    result = hd.dksh(seasons(range(50)), 2, smooth="auto", holdout=seasons(range(52, 70)), **QUICK)
    assert result.holdout.share < result.smoothing.expected.low
    assert "is below the forecast" in facts(result)["forecast"]


def test_a_frontier_and_mpu_take_a_half_life():
    lines = seasons()
    frontier = hd.frontier(lines, half_life="5d", **QUICK)
    assert set(frontier.result(2).vertices) == {"sandal", "lotion"}
    assert set(frontier.columns["half_life"]) == {"5d"}
    cheapest = hd.mpu(lines, "25%", half_life="5d", **QUICK)
    assert set(cheapest.vertices) == {"sandal", "lotion"}
    h = hd.load(lines, **REVENUE)
    assert hd.verify(h, frontier).passed and hd.verify(h, cheapest).passed


def test_dates_follow_their_hyperedges_when_some_are_dropped():
    lines = pd.concat([frame([(99, dict.fromkeys("uvwxyz", 1))]).assign(order="big"), seasons()])
    result = hd.dksh(lines, 2, half_life="5d", max_edge_size=2, ignore=["tea"], **QUICK)
    assert set(result.vertices) == {"sandal", "lotion"}


def test_one_mistyped_year_does_not_make_all_the_rest_old():
    lines = pd.concat([seasons(), frame([(36_500, {"tea": 1})]).assign(order="typo")])
    with pytest.warns(UserWarning, match="1 hyperedge is far later"):
        result = hd.dksh(lines, 2, half_life="5d", **QUICK)
    assert set(result.vertices) == {"sandal", "lotion"}


def test_any_source_can_give_dates():
    h = hd.Hypergraph.from_edges([["old"]] * 20 + [["new"]] * 10)
    h = h.with_history(dates=np.datetime64("2026-01-01") + np.arange(30))
    assert list(hd.dksh(h, 1, half_life="2d").vertices) == ["new"]
    with pytest.raises(hd.InputError, match="a date for each of the 30"):
        h.with_history(dates=["2026-01-01"])


@pytest.mark.parametrize(
    ("lines", "keywords", "message"),
    [
        (seasons().drop(columns="date"), {"half_life": "9d"}, "date.column"),
        (seasons([3]), {"half_life": "auto"}, "dates that differ"),
        (seasons(), {"half_life": "30"}, "30d"),
        (seasons(), {"half_life": "0d"}, "30d"),
        (seasons(), {"half_life": "9d", "current": ["tea"], "max_changes": 1}, "max.changes"),
    ],
)
def test_a_half_life_that_cannot_be_honoured_is_refused(lines, keywords, message):
    with pytest.raises(hd.InputError, match=message):
        hd.dksh(lines, 2, **keywords, **REVENUE)


@pytest.mark.parametrize(("last", "winner"), [(0.1, 1), (0.09, 0)])
def test_a_ranking_that_is_behind_in_one_period_is_not_taken(last, winner):
    by_fold = np.array([[[0.1], [0.2]], [[0.1], [0.2]], [[0.1], [last]]])
    recipes = Recipe(half_life=60), Recipe(ranking=Ranking("count"))
    scores = Scores(
        recipes, np.ones(2, bool), by_fold, by_fold, np.ones(3) / 3, np.zeros(1), 99, 60
    )
    assert scores.chosen(np.zeros(1, int))[0].tolist() == [winner]


@pytest.mark.parametrize("product", ["p0", "p1", "p2", "p3"])
def test_one_huge_order_in_a_period_does_not_pick_the_method(product):
    def method(amount):
        last = frame([(120, {product: amount})]).assign(order="huge")
        lines = pd.concat([random_shop(5, orders=300), last])
        found = hd.dksh(lines, 3, smooth="auto", **QUICK).smoothing
        return found.half_life, found.bonus, found.ranking

    assert method(30_000) == method(10**9) == method(1e30)

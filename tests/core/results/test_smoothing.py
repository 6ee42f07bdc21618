import json
import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import hyperdense as hd
from hyperdense.analysis.estimates import wilson

QUICK = {"time_limit": 60, "workers": 1}
"""Each solve here ends with a proof, long before the limit."""


def covered(edges, chosen):
    return sum(map(set(chosen).issuperset, edges))


@pytest.mark.parametrize("seed", range(6))
def test_a_fixed_bonus_gives_the_optimum_of_coverage_plus_bonus(seed):
    rng = random.Random(seed)
    edges = [rng.sample(range(8), rng.randint(1, 3)) for _ in range(14)]
    weights = [Fraction(rng.randint(1, 400), 100) for _ in edges]
    h = hd.Hypergraph.from_edges(edges, weights=weights, vertices=range(8))
    allowed = [(set(e), w) for e, w in zip(edges, weights, strict=True) if 0 not in e]

    def merit(chosen):
        chosen = set(chosen)
        return sum(w * ((e <= chosen) + Fraction(3, 10) * len(e & chosen)) for e, w in allowed)

    result = hd.dksh(h, 3, smooth=0.3, exclude=[0], **QUICK)
    assert merit(result.vertices) == max(map(merit, combinations(range(1, 8), 3)))
    assert result.bound == hd.dksh(h, 3, exclude=[0]).objective == result.smoothing.plain_objective
    assert hd.verify(h, result.to_dict()).passed


def test_auto_passes_over_what_happened_once_and_says_what_to_expect():
    rng = random.Random(0)

    def month():
        pairs = [[f"a{i}", f"b{i}", f"gift{rng.random()}"] for i in range(10) for _ in range(12)]
        pairs += [[f"a{i}", f"b{i}"] for i in range(10) if rng.random() < 0.9]
        return pairs + [[f"once{rng.random()}"] for _ in range(60)]

    past, new = month(), month()
    plain, smooth = hd.dksh(past, 20), hd.dksh(past, 20, smooth="auto", **QUICK)
    assert "--smooth auto" in dict(plain.describe().facts)["Caution"]
    assert "Caution" not in dict(smooth.describe().facts)
    assert (plain.objective, covered(new, plain.vertices)) == (20, 0)
    assert covered(new, smooth.vertices) >= 7
    assert smooth.objective == covered(past, smooth.vertices) < smooth.bound == 20
    assert smooth.status == "feasible"
    _, low, high = smooth.smoothing.expected
    assert low <= covered(new, smooth.vertices) / len(new) <= high
    assert smooth.smoothing.plain.share == 0


def test_vertices_from_an_iterator_are_included_in_every_solve():
    edges = [[1, 2]] * 30 + [[3]]
    assert 3 in hd.dksh(edges, 2, include=iter([3]), smooth=1).vertices
    assert 1 not in hd.frontier(edges, [2], exclude=iter([1]), smooth=1).result(2).vertices


def test_an_answer_with_firm_support_gets_no_caution():
    result = hd.dksh([["jam", "tea"], ["tea"], ["bun", "egg"]] * 50, 2)
    assert "Caution" not in dict(result.describe().facts)


def test_the_range_is_that_of_scipy():
    from scipy.stats import binomtest

    for hits in (0, 7, 40):
        expected = binomtest(hits, 40).proportion_ci(method="wilson")
        assert wilson(np.array(hits / 40), 40) == pytest.approx(tuple(expected), abs=1e-4)


def test_mpu_grows_until_new_data_is_expected_to_reach_the_share():
    edges = [[v] for v in range(20) for _ in range(6)] + [[f"once{v}"] for v in range(30)]
    near = hd.mpu(edges, "40%", smooth="auto", **QUICK)
    assert near.objective > near.smoothing.plain_objective == near.bound == 10
    assert near.smoothing.reachable and near.smoothing.expected.share >= 0.4
    far = hd.mpu(edges, "90%", smooth="auto", **QUICK)
    assert (far.objective, far.smoothing.reachable) == (35, False)
    assert "on the input only" in dict(far.describe().facts)["Caution"]
    assert hd.verify(edges, near).passed and hd.verify(edges, far).passed


def test_a_smoothed_frontier_keeps_its_rows_true():
    rng = random.Random(1)
    edges = [rng.sample("abcdefghij", rng.randint(1, 3)) for _ in range(40)]
    h = hd.load(edges, costs={v: rng.choice([0.5, 1, 2]) for v in "abcdefghij"})
    plain = hd.frontier(h, budgets=[2, 4, 8], include=["a"])
    smooth = hd.frontier(h, budgets=[2, 4, 8], include=["a"], smooth=10, **QUICK)
    assert smooth.columns["bound"].tolist() == plain.columns["objective"].tolist()
    for point, row in zip(smooth.points, smooth.to_dict()["points"], strict=True):
        result = smooth.result(point)
        assert covered(edges, result.vertices) == point.objective and "a" in result.vertices
        assert row["expected_low"] <= result.smoothing.expected.share <= row["expected_high"]
    assert hd.verify(h, json.loads(json.dumps(smooth.to_dict()))).passed


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--smooth", "lots"], "takes 'auto', or a bonus"),
        (["--smooth", "-1"], "takes 'auto', or a bonus"),
        (["--smooth", "auto"], "two or more hyperedges"),
    ],
)
def test_what_cannot_be_smoothed_is_refused(cli, flags, message):
    run = cli("dksh", "-", "--format", "lines", "-k", 1, *flags, input="a b\n")
    assert run.exit_code == 2 and message in run.stderr


def test_few_hyperedges_make_few_folds_and_more_time_is_not_advised():
    result = hd.dksh([["jam"], ["jam"], ["tea"]], k=1, smooth="auto")
    said = dict(result.describe().facts)["Smoothing"]
    assert said.endswith("holding out 3 of 3 parts of the input in turn")

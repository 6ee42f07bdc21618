"""The solvers with gates, against brute force and against known answers."""

import random
from collections import Counter

import pytest

import hyperdense as hd
from tests.plugins.gated_questions import asked
from tests.plugins.ruled_questions import outcome, stopping_at

pytestmark = [pytest.mark.xdist_group("ruled"), pytest.mark.filterwarnings("ignore")]


def test_auto_proves_the_optimum_or_that_there_is_none():
    ended = Counter(outcome(asked(seed), time_limit=60) for seed in range(150))
    assert ended.keys() - {"rounding only"} == {"optimal", "none exists"}


def test_stopped_at_any_step_no_claim_is_false():
    ended = Counter()
    for seed in range(200, 270):
        question = asked(seed, 9)
        with stopping_at(seed % 5):
            ended[outcome(question)] += 1
    assert ended["feasible"] > 5


def test_mip_claims_nothing_false():
    assert Counter(outcome(asked(seed), solver="mip") for seed in range(300, 330))["optimal"] > 12


@pytest.mark.parametrize("missing", [0, "34%"])
def test_auto_and_highs_agree_beyond_brute_force(missing):
    rng = random.Random(1)
    edges = [rng.sample(range(24), rng.randint(1, 4)) for _ in range(50)]
    pairs = [rng.sample(range(26), 2) for _ in range(20)]
    asking = {"substitutes": pairs[:10], "made_from": pairs[10:], "allow_missing": missing}
    for ask, size in (hd.dksh, 6), (hd.mpu, 25):
        ours, theirs = (
            ask(edges, size, solver=x, time_limit=60, **asking) for x in ("auto", "mip")
        )
        assert (ours.objective, ours.status) == (theirs.objective, theirs.status)
        assert ours.status == "optimal"


def test_a_bars_known_optima_are_proven(data):
    folder = data / "rules"
    h = hd.load(folder / "drinks.csv", edge_column="recipe", vertex_column="ingredient")
    tables = {x.replace("-", "_"): folder / f"drinks-{x}.csv" for x in ("substitutes", "made-from")}
    found = [hd.dksh(h, k, time_limit=100, **tables) for k in (10, 30)]
    assert [(x.objective, x.bound) for x in found] == [(16, 16), (61, 61)]

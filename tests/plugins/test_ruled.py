"""The solvers under rules, against brute force and against known optima."""

import csv
import random
from collections import Counter

import pytest

import hyperdense as hd
from hyperdense_plugins.ruled import portfolio
from tests.plugins.ruled_questions import asked, outcome, stopping_at

pytestmark = [pytest.mark.xdist_group("ruled"), pytest.mark.filterwarnings("ignore")]
PROVEN = {"optimal", "none exists"}


def test_auto_proves_the_optimum_or_that_there_is_none():
    ended = Counter(outcome(asked(seed), time_limit=60) for seed in range(160))
    assert ended.keys() == PROVEN


def test_the_plain_engines_proof_holds_under_rows(monkeypatch):
    """It joins in at once, and is alone in proving."""
    methods = [(0, method) for _, method in portfolio._METHODS[:1]]
    monkeypatch.setattr(portfolio, "_METHODS", methods)
    monkeypatch.setattr(portfolio, "_WEAK", -1)
    ceilings, truly = [], portfolio.Packing.ceiling
    monkeypatch.setattr(
        portfolio.Packing, "ceiling", lambda *given: ceilings.append(1) or truly(*given)
    )
    ended = Counter(outcome(asked(seed, 11), time_limit=60) for seed in range(1000, 1060))
    assert ended.keys() <= {*PROVEN, "rounding only"} and len(ceilings) > 10


def test_stopped_at_any_step_no_claim_is_false():
    ended = Counter()
    for seed in range(200, 300):
        question = asked(seed, 10)
        with stopping_at(seed % 5):
            ended[outcome(question)] += 1
    assert ended["feasible"] > 5


def test_mip_claims_nothing_false():
    ended = Counter(outcome(asked(seed), solver="mip") for seed in range(300, 360))
    assert ended["optimal"] > 25 and ended["none exists"]


@pytest.mark.parametrize("seed", range(4))
def test_auto_and_highs_agree_beyond_brute_force(seed):
    rng = random.Random(seed)
    edges = [rng.sample(range(30), rng.randint(1, 3)) for _ in range(70)]
    catalog = {v: {"shelf": v % 4, "kg": rng.randint(0, 9)} for v in range(30)}
    h = hd.load(edges, catalog=catalog)
    rules = ["count >= 1 per shelf", "count <= 2 where shelf=0", "sum(kg) = 40"][: 1 + seed]
    asking = {"rule": rules, "requires": {1: [2, 3], 2: 1}, "time_limit": 60}
    for ask, size in (hd.dksh, 10), (hd.mpu, 15):
        ours, theirs = (ask(h, size, solver=name, **asking) for name in ("auto", "mip"))
        assert (ours.objective, ours.status) == (theirs.objective, theirs.status)
        assert ours.status == "optimal"


def test_a_grocers_zones_are_solved_and_priced(data):
    folder = data / "rules"
    h = hd.load(
        folder / "grocer.csv.gz",
        edge_column="order",
        vertex_column="product",
        catalog=folder / "grocer-catalog.csv.gz",
    )
    rules = "count <= {} where zone=chilled", "count <= 60 where zone=frozen"
    at, looser = (
        hd.dksh(h, 1000, rule=[rules[0].format(most), rules[1]], time_limit=100, gap="0.03%")
        for most in (200, 212)
    )
    assert 5228 <= at.objective <= at.bound == 5229
    assert at.rules[0].price == pytest.approx((looser.objective - at.objective) / 12, abs=0.25)


def test_a_published_next_release_optimum_is_proven(data):
    folder = data / "rules"
    result = hd.dksh(
        folder / "nrp1.csv",
        edge_column="customer",
        vertex_column="feature",
        weight_column="profit",
        catalog=folder / "nrp1-catalog.csv",
        requires=folder / "nrp1-requires.csv",
        budget=257,
        time_limit=100,
    )
    assert (result.objective, result.status) == (1204, "optimal")
    with (folder / "nrp1-requires.csv").open() as file:
        pairs = list(csv.reader(file))[1:]
    assert all(needed in result.vertices for own, needed in pairs if own in result.vertices)


def test_amounts_whose_product_wraps_around_are_no_prerequisite():
    rows = hd.Rows.of([({0: -(2**32) + 1, 1: -(2**32) - 1}, 0), ({0: -1, 1: 1}, 0)])
    assert rows.prerequisites.tolist() == [False, True]

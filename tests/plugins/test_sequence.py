"""Plans against brute force, and on real roadmaps."""

import random
from collections import Counter
from unittest import mock

import numpy as np
import pytest

import hyperdense as hd
from hyperdense.model.rules.rows import Rows
from hyperdense_plugins.sequence import scheduling
from tests.plugins.gated_questions import roadmap
from tests.plugins.ruled_questions import AMOUNTS, stopping_at

pytestmark = [pytest.mark.xdist_group("ruled"), pytest.mark.filterwarnings("ignore")]


def test_a_small_plan_is_proven_unless_its_numbers_are_rounded():
    for seed in range(200):
        question = roadmap(seed)
        status = question.check(question.solve(time_limit=60))
        assert status == "optimal" or {*question.weights, *question.costs} & {*AMOUNTS[4]}


def test_stopped_at_any_step_no_claim_is_false():
    ended = Counter()
    for seed in range(200, 300):
        question = roadmap(seed, 9)
        with stopping_at(seed % 7):
            ended[question.check(question.solve())] += 1
    assert ended["feasible"] > 20


def test_prerequisites_that_are_too_many_to_list_become_gates():
    with mock.patch.object(Rows, "closed", return_value=None):
        for question in map(roadmap, range(400, 460, 2)):
            question.check(question.solve())


@pytest.mark.parametrize("missing", [0, 1])
def test_the_search_alone_finds_what_is_proven(missing, monkeypatch):
    rng = random.Random(missing)
    edges = [rng.sample(range(13), rng.randint(3, 5)) for _ in range(25)]
    h = hd.load(edges, costs={v: rng.randint(1, 9) for v in range(13)})
    best = hd.plan(h, allow_missing=missing, time_limit=60)
    monkeypatch.setattr(scheduling, "proving", lambda *_: iter(()))
    monkeypatch.setattr(scheduling, "outline_and_fill", lambda *_: iter(()))
    monkeypatch.setattr(scheduling.gated, "outline", lambda *_: iter(()))
    with stopping_at(100):
        found = hd.plan(h, allow_missing=missing, time_limit=60)
    assert (best.status, found.status, found.waiting) == ("optimal", "feasible", best.waiting)


def test_a_plan_waits_no_longer_than_the_frontiers_order():
    h = hd.generate("baskets", vertices=60, edges=300, size=3).hypergraph
    curve = hd.frontier(h, options={"search": False})
    left = h.total_weight - np.append(0, curve.columns["nested"])
    least = h.total_weight - np.append(0, curve.columns["bound"])
    with stopping_at(200):
        plan = hd.plan(h, time_limit=60)
    assert least.sum() <= plan.bound <= plan.waiting <= left.sum()


@pytest.mark.parametrize(("system", "most"), [("kerla", 2506), ("zephyr", 3310)])
def test_an_operating_systems_roadmap_is_proven(data, system, most):
    folder = data / "rules"
    h = hd.load(folder / "loupe.csv", edge_column="program", vertex_column="call")
    plan = hd.plan(h, owned=folder / f"loupe-{system}.txt", time_limit=100)
    assert plan.bound == plan.waiting <= most

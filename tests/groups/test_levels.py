import csv
import json
import pickle
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.groups import descent
from tests.groups import reference
from tests.numbers.polls import Polls
from tests.oracle import instances

STAIRS = "a b\na b\na b\nb c\nd e\n"


def listed(found):
    return [(level.density, level.vertex_ids.tolist()) for level in found]


def registry_with(solver):
    registry = hd.Registry.discover()
    registry.add(solver)
    return registry


@settings(max_examples=150)
@given(instances(least=0))
def test_levels_agree_with_brute_force(instance):
    found = hd.levels(instance.hypergraph())
    assert listed(found) == list(reference.levels(instance))
    assert set(found.taken) == {v for v, cost in enumerate(instance.costs) if not cost}
    assert found.complete and found.exact


@settings(max_examples=60)
@given(instances(), st.randoms(use_true_random=False), st.sampled_from([0, 2, 12]))
def test_any_amounts_are_exact_or_say_that_they_are_not(instance, random, spread):
    def drawn(amounts):
        if not spread:
            return [Fraction(amount * 10**40) for amount in amounts]
        return [Fraction(f"{10 ** random.uniform(0, spread):.15g}") for _ in amounts]

    instance = instance._replace(weights=drawn(instance.weights), costs=drawn(instance.costs))
    found, expected, placed = hd.levels(instance.hypergraph()), [*reference.levels(instance)], []
    assert found.exact or spread
    if found.exact:
        assert listed(found) == expected
    for density, level in listed(found):
        added = instance.weight(placed + level) - instance.weight(placed)
        assert density == added / instance.cost(level)
        placed += level
    assert sorted(placed) == list(range(len(instance.costs)))
    assert all(one.density > other.density for one, other in pairwise(found))


def test_cutting_step_by_step_gives_the_levels_of_one_go(monkeypatch):
    h = hd.generate("baskets", vertices=300, edges=900, size=3, max_weight=4).hypergraph
    at_once = listed(hd.levels(h))
    monkeypatch.setattr(descent, "_AT_ONCE", 0)
    assert listed(hd.levels(h)) == at_once and len(at_once) > 20


def test_included_vertices_come_first_and_excluded_ones_nowhere():
    found = hd.levels([["a", "b"], ["b", "c"], ["b", "c"], ["c", "d"]], include="b", exclude="d")
    assert found.taken == ("b",)
    assert [(level.density, level.vertices) for level in found] == [(2, ("c",)), (1, ("a",))]


def test_levels_as_a_table_json_csv_and_a_frame(cli, tmp_path):
    run = cli("levels", "-", "-o", tmp_path / "l.csv", "-o", tmp_path / "l.json", input=STAIRS)
    assert "5 vertices in 3 levels" in run.stdout
    assert ["2", "c", "1", "1", "1", "80%"] in [line.split() for line in run.stdout.splitlines()]
    document = json.loads((tmp_path / "l.json").read_text())
    assert document["schema_version"] == 1
    assert [(x["density"], x["vertices"]) for x in document["levels"]] == [
        ("3/2", ["a", "b"]),
        ("1/1", ["c"]),
        ("1/2", ["d", "e"]),
    ]
    found = pickle.loads(pickle.dumps(hd.levels([line.split() for line in STAIRS.splitlines()])))
    frame = found.to_pandas()
    assert frame.level.tolist() == [1, 1, 2, 3, 3]
    assert list(csv.reader((tmp_path / "l.csv").read_text().splitlines())) == [
        ["vertex", "level", "density"],
        *frame.astype(str).values.tolist(),
    ]


@pytest.mark.parametrize("find", [hd.levels, hd.groups])
def test_levels_and_groups_of_numbers_that_the_user_rounded_say_so(find):
    edges = [[1, 2], [2, 3], [1, 3]]
    found = find(hd.Hypergraph.from_edges(edges, weights=[1.26, 1, 1], decimals=1))
    assert "1 decimal place" in dict(found.describe().facts)["Rounding"]
    assert found.to_dict()["decimals"] == 1 and "decimals" not in find(edges).to_dict()


def test_a_solver_gets_the_levels_through_its_context():
    class FirstLevel:
        name, summary, problems = "first-level", "The densest level.", (hd.MinExp,)

        def solve(self, problem, context):
            level = next(context.levels())
            return hd.Answer(level.vertices, level.density)

    edges = [line.split() for line in STAIRS.splitlines()]
    result = hd.min_exp(edges, solver="first-level", registry=registry_with(FirstLevel()))
    assert (result.vertices, result.density, result.status) == (("a", "b"), 1.5, "optimal")


class Listed:
    name, summary, problems = "listed", "Yields what it is told to.", (hd.Decomposition,)

    def __init__(self, levels, then_stop=False):
        self.levels, self.then_stop = levels, then_stop

    def solve(self, problem, context):
        yield from (hd.LevelIds(np.array(level), 1, 1) for level in self.levels)
        context.stop_flag[0] = self.then_stop


@pytest.mark.parametrize(
    ("levels", "complaint"),
    [
        ([[0, 1]], "exactly one level"),
        ([[0, 1], [1, 2]], "exactly one level"),
        ([[2], [0, 1]], "do not fall"),
        ([[0, 1], [3]], "not distinct ids"),
    ],
)
def test_a_wrong_decomposition_is_blamed_on_its_solver(levels, complaint):
    with pytest.raises(hd.PluginError, match=complaint):
        hd.levels([[0, 1]] * 3 + [[1, 2]], solver="listed", registry=registry_with(Listed(levels)))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # Of kernels that run uncompiled.
def test_wherever_it_is_stopped_what_it_gives_is_true(monkeypatch):
    h = hd.generate("baskets", vertices=10, edges=14, size=3, max_weight=4).hypergraph
    questions = [partial(hd.levels, h), partial(hd.groups, h, 99, min_edges=1, rank_by="density")]
    whole = [listed(question()) for question in questions]
    monkeypatch.setattr(descent, "_AT_ONCE", 20)
    monkeypatch.setattr(descent, "_cut", descent._cut.py_func)
    polls = Polls(monkeypatch)
    for question, expected in zip(questions, whole, strict=True):
        outcomes = [(listed(found), found.complete) for found in polls.each(question)]
        assert len({len(found) for found, _ in outcomes}) > 2
        for found, complete in outcomes:
            assert found == (expected if complete else expected[: len(found)])


def test_a_stopped_run_says_that_levels_are_missing():
    registry = registry_with(Listed([[0, 1]], then_stop=True))
    found = hd.levels([[0, 1]] * 3 + [[1, 2]], solver="listed", registry=registry)
    assert listed(found) == [(Fraction(3, 2), [0, 1])] and not found.to_dict()["complete"]
    assert "stopped early" in dict(found.describe().facts)["Quality"]
    assert not hd.groups([[0, 1], [1, 2], [0, 2]], time_limit=1e-9).complete

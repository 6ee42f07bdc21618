import csv
import json
import math
import pickle
from concurrent.futures import Future
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from tests.oracle import instances

ORDERS = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"], ["bun", "egg"], ["bun", "egg"]]
EXACT = {"time_limit": math.inf, "workers": 1}


def replayed(points):
    chosen = set()
    for point in points:
        assert set(point["drop"]) <= chosen and not chosen & set(point["add"])
        chosen = chosen - set(point["drop"]) | set(point["add"])
        yield point, chosen


@settings(max_examples=80)
@given(instances(vertices=9, edges=14, least=0), st.booleans(), st.data())
def test_rows_agree_with_brute_force(instance, by_budget, data):
    n = len(instance.costs)
    fixed = data.draw(st.lists(st.integers(0, n - 1), unique=True, max_size=min(3, n - 1)))
    decided = {"include": fixed[::2], "exclude": fixed[1::2]}
    axis = {"max_budget": 1000} if by_budget else {"max_k": n}
    h = instance.hypergraph()
    frontier = hd.frontier(h, **axis, **decided, **EXACT)
    document = json.loads(json.dumps(frontier.to_dict()))
    for point, chosen in replayed(document["points"]):
        size = point["budget" if by_budget else "k"]
        best = (instance.budgeted if by_budget else instance.dksh)(size, **decided)
        assert (point["objective"], point["bound"], point["status"]) == (best, best, "optimal")
        assert instance.weight(chosen) == best >= max(point["nested"], point["popular"])
        assert len(chosen) == point["k"]
        assert not by_budget or instance.cost(chosen) == point["cost"] <= size
        assert set(decided["include"]) <= chosen and not set(decided["exclude"]) & chosen
    assert set(frontier.result(size).vertices) == chosen
    assert hd.verify(h, document).passed


@settings(max_examples=60)
@given(instances(vertices=9, edges=14))
def test_the_decomposition_alone_bounds_every_row_and_meets_the_concave_corners(instance):
    frontier = hd.frontier(instance.hypergraph(), max_budget=999, options={"search": False})
    best = {0: 0} | {p.budget: instance.budgeted(p.budget) for p in frontier.points}
    for point in frontier.points:
        b, w = point.budget, best[point.budget]
        assert point.objective <= w <= point.bound
        rise = min((w - best[a]) / (b - a) for a in best if a < b)
        if all((best[c] - w) / (c - b) < rise for c in best if c > b):
            assert point.status == "optimal"


def test_a_short_run_on_real_data_never_falls_and_scores_truly(data):
    h = hd.load(data / "bench" / "groceries.txt.gz")
    frontier = hd.frontier(h, time_limit=1)
    edges = list(map(set, h.labelled_edges()))
    assert [p.k for p in frontier.points] == list(range(1, h.n_vertices + 1))
    assert all(
        a.objective <= b.objective and a.bound <= b.bound for a, b in pairwise(frontier.points)
    )
    for point in frontier.points[::9]:
        for vertices, weight in [
            (frontier.result(point.k).vertices, point.objective),
            (frontier.order[: point.k], point.nested),
        ]:
            assert sum(edge <= set(vertices) for edge in edges) == weight
    assert frontier.points[9].objective <= 1380 <= frontier.points[9].bound


def test_fine_costs_get_round_budgets_and_the_level_boundaries():
    costs = {"jam": 70.01, "tea": 3.33, "bun": 10.07, "egg": 5.11}
    frontier = hd.frontier(hd.load(ORDERS, costs=costs), **EXACT)
    rows = {point.budget: point.objective for point in frontier.points}
    assert len(rows) <= 1010
    assert (rows[3.3], rows[3.33], rows[18.5], rows[18.51], rows[88.52]) == (0, 1, 2, 4, 5)
    assert frontier.result("18.51").cost == 18.51


@pytest.mark.parametrize(
    ("costs", "said"),
    [
        ({"a": 3, "b": 1, "c": 7}, "takes a budget of 3;"),
        ({"a": 3001, "b": 1000, "c": 6000}, "takes at most a budget of 3,020;"),
        ({"a": 0, "b": 7, "c": 7}, "takes at most a budget of 7;"),
    ],
)
def test_the_headline_rules_out_a_smaller_budget_only_if_it_was_a_row(costs, said):
    frontier = hd.frontier([[v] for v in "aaabbc"], costs=costs, **EXACT)
    assert said in frontier.describe().headline


def test_sizes_narrow_it_and_ignore_costs():
    h = hd.load(ORDERS, costs={"tea": 9})
    assert [(p.k, p.objective) for p in hd.frontier(h, [3, 1, 3]).points] == [(1, 1), (3, 4)]
    assert [p.k for p in hd.frontier(h, max_k=2).points] == [1, 2]
    with pytest.raises(hd.InputError, match=r"no row for k = 2\. Try 1 or 3"):
        hd.frontier(h, [1, 3]).result(2)


def test_a_milestone_is_the_first_row_that_reaches_it():
    frontier = hd.frontier(ORDERS, max_k=3)
    assert (frontier.reaching(0.4).k, frontier.reaching(0.8).k) == (2, 3)
    assert frontier.reaching(0.81) is None


def test_a_frontier_survives_pickling():
    frontier = hd.frontier(ORDERS).with_holdout([["tea"], ["ham"]])
    expected = frontier.to_dict()
    assert pickle.loads(pickle.dumps(frontier)).to_dict() == expected


def test_stretches_of_a_line_count_as_their_points():
    h = hd.Intervals([0, 1], [0, 2], ["a", "b", "c"], widths=[4, 1, 2])
    assert [(p.budget, p.objective) for p in hd.frontier(h, [2, 3, 7]).points] == [
        (2, 0),
        (3, 1),
        (7, 2),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--sizes", "2,x"], "whole numbers"),
        (["--sizes", "9"], "Only 4 vertices"),
        (["--sizes", "0"], "at least 1"),
        (["--max-k", "2", "--budgets", "3"], "only one of"),
        (["--budgets", "-1"], "negative"),
        (["--sizes", "1", "--include", "tea,jam"], "included vertices alone"),
        (["--solver", "peel"], "Solvers that take it: levels"),
    ],
)
def test_a_bad_request_is_one_clear_error(cli, arguments, message):
    run = cli("frontier", "-", *arguments, input="\n".join(map(" ".join, ORDERS)))
    assert run.exit_code == 2 and message in run.stderr


def test_the_csv_holds_what_the_json_does(cli, tmp_path):
    path = tmp_path / "rows.csv"
    run = cli("frontier", "-", "--json", "-o", path, input="\n".join(map(" ".join, ORDERS)))
    with path.open() as file:
        rows = [
            {
                name: text if name in ("status", "ranking") else json.loads(text)
                for name, text in row.items()
            }
            for row in csv.DictReader(file)
        ]
    assert rows == json.loads(run.stdout)["points"]
    assert [row["objective"] for row in rows] == [1, 2, 4, 5]


def with_solver(solve):
    class Plugin:
        name, summary, problems = "theirs", "A stranger's.", (hd.Sweep,)

        @hd.hookimpl
        def hyperdense_solvers(self):
            return [self]

        def solve(self, problem, context):
            return solve(problem, context)

    registry = hd.Registry()
    registry.add(Plugin())
    return {"solver": "theirs", "registry": registry}


@pytest.mark.parametrize(
    ("found", "message"),
    [
        ([0, 0], "twice"),
        ([7], "outside 0 to 3"),
        ([0.5], "whole numbers"),
        (hd.Bounds([4], [2]), "claimed the bound 2"),
        (hd.Bounds([1, 2], [5]), "1 bounds for 2"),
    ],
)
def test_a_plugin_cannot_misreport(found, message):
    with pytest.raises(hd.PluginError, match=f"'theirs'.*{message}"):
        hd.frontier(ORDERS, **with_solver(lambda problem, context: [found]))


def test_ctrl_c_keeps_the_rows_so_far():
    offered = []

    def solve(problem, context):
        yield [2, 3]
        offered.append(True)
        while not context.should_stop():
            yield []

    def interrupt(progress):
        if offered:
            raise KeyboardInterrupt

    with pytest.raises(hd.Interrupted) as caught:
        hd.frontier(ORDERS, time_limit=math.inf, progress=interrupt, **with_solver(solve))
    point = caught.value.result.points[1]
    assert (point.objective, point.popular, point.status) == (2, 1, "feasible")


def test_a_solver_that_hangs_is_left_behind():
    release = Future()

    def solve(problem, context):
        release.result()
        yield [2, 3]

    frontier = hd.frontier(ORDERS, time_limit=0.05, **with_solver(solve))
    release.set_result(None)
    assert frontier.points[1].objective == frontier.points[1].popular == 1


def test_pieces_travel_by_pickle_and_give_the_same_frontier(monkeypatch):
    def elsewhere(shared, stop_flag, work, piece):
        sent.append(type(piece).__name__)
        work, shared, piece = pickle.loads(pickle.dumps((work, shared, piece)))
        return pickle.loads(pickle.dumps(work(shared, stop_flag, piece)))

    rng, sent, submit = np.random.default_rng(1), [], hd.Pool.submit
    edges = [rng.choice(16, 3, replace=False).tolist() for _ in range(60)]
    here = hd.frontier(edges, **EXACT).to_dict()["points"]
    monkeypatch.setattr(hd.Pool, "submit", lambda pool, *job: submit(pool, elsewhere, *job))
    assert hd.frontier(edges, **EXACT).to_dict()["points"] == here
    assert set(sent) == {"WindowSearch", "BudgetProof", "Tightening"}


@pytest.mark.parametrize("flag", ["--budgets", "--max-budget"])
def test_a_budget_is_never_rounded_up(cli, tmp_path, flag):
    (costs := tmp_path / "costs.csv").write_text("vertex,cost\na,0.5\nb,0.5\n")
    run = cli("frontier", "-", "--costs", costs, flag, "0." + "9" * 16, "--json", input="a b\n")
    assert max(point["cost"] for point in json.loads(run.stdout)["points"]) < 1

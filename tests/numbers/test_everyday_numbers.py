"""Numbers as people have them, from the input to the summary, the files and `verify`."""

import csv
import json
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import hyperdense as hd
from tests.numbers.cases import Case, meant

EDGES = [["a", "b"], ["b", "c"], ["c"]]


def test_the_karate_club_with_float_weights_ends_when_only_rounding_is_left():
    graph, rng = nx.karate_club_graph(), random.Random(1)
    nx.set_edge_attributes(graph, {edge: rng.random() for edge in graph.edges}, "weight")
    result = hd.dksh(graph, k=10, time_limit=float("inf"))
    assert result.objective == pytest.approx(graph.subgraph(result.vertices).size("weight"), 1e-13)
    assert result.status == "feasible" and 0 < result.gap < 1e-14
    assert result.to_dict()["rounding_only"] is True
    assert "rounding" in dict(result.describe().facts)["Quality"]


def test_a_million_orders_with_prices_in_cents():
    rng, orders, products = np.random.default_rng(0), 1_000_000, 50_000
    ptr = np.append(0, np.cumsum(rng.integers(1, 3, orders)))
    items = (products * rng.random(ptr[-1]) ** 3).astype(int)
    revenue, prices = (rng.integers(100, 50_000, count) for count in (orders, products))
    h = hd.Hypergraph.from_csr(
        ptr, items, range(products), weights=hd.Amounts(revenue, 100), costs=prices / 100
    )
    assert h.total_weight * h.total_cost > 2**62
    result = hd.dksh(h, budget=100_000, gap="1%", time_limit=float("inf"))
    assert result.cost == prices[result.vertex_ids].sum() / 100 <= 100_000
    assert result.objective == revenue[h.covered(result.vertex_ids)].sum() / 100
    assert result.gap <= 0.01


def test_a_published_knapsack_with_long_weights(data):
    h = hd.load(data / "qkp" / "wgeo-500-75.hgr.xz")
    result = hd.dksh(h, budget=2510, solver="bound", time_limit=float("inf"))
    published = 28_229_742.7e6
    assert 0.9 * published < result.objective < 1.0001 * published < result.bound


@pytest.mark.parametrize("command", [["dksh", "--budget", 10], ["frontier"]])
def test_rounding_on_request_is_stated(cli, tmp_path, command):
    path, saved = tmp_path / "orders.csv", tmp_path / "result.json"
    path.write_text("edge,vertex,cost\n1,a,5.4\n1,b,5.3\n2,c,11\n")
    rounded = cli(command[0], path, *command[1:], "--decimals", 0, "-o", saved)
    assert "rounded to whole numbers" in " ".join(rounded.stdout.split())
    assert json.loads(saved.read_text())["decimals"] == 0
    assert cli("verify", path, saved, "--decimals", 0).exit_code == 0
    assert "--decimals 0" in " ".join(cli("verify", path, saved).stdout.split())
    assert "decimals" not in json.loads(cli(command[0], path, *command[1:], "--json").stdout)


@pytest.mark.parametrize("kind", [list, np.array, lambda values: np.array(values, np.float32)])
def test_constructors_take_plain_arrays(kind):
    weights, costs = kind([0.1, 2.5]), kind([1, 2, 0.3])
    for h in [
        hd.Hypergraph.from_csr([0, 2, 4], [0, 1, 1, 2], "abc", weights=weights, costs=costs),
        hd.Hypergraph.from_edges(EDGES[:2], weights=weights, costs=costs, vertices="abc"),
        hd.Hypergraph.from_edges(EDGES[:2]).replace(weights=weights, costs=costs),
        hd.Intervals([0, 1], [1, 2], "abc", weights=weights, costs=costs),
    ]:
        result = hd.dksh(h, budget=3)
        assert (result.objective, result.cost) == (2.5, 2.3)


@pytest.mark.parametrize("weights", [[1], [[1], [2]], np.ones((2, 1)), "12", 3, np.array([1, -1])])
def test_arrays_of_the_wrong_shape_or_sign_are_refused(weights):
    with pytest.raises(hd.InputError, match="weight"):
        hd.Hypergraph.from_csr([0, 1, 2], [0, 1], range(2), weights=weights)


@pytest.mark.parametrize("kind", ["small", "near 2^62", "money", "all orders", "thirds"])
def test_products_sums_and_joins_are_exact(kind):
    case = Case(0, kind, "money", n=6, m=6)
    weights, costs = case.h.weight_amounts, case.h.cost_amounts

    def held(amounts):
        numbers = [Fraction(each, amounts.denominator) for each in amounts.numerators.tolist()]
        pairs = zip(numbers, amounts.units.tolist(), strict=True)
        assert all(0 <= units - number * amounts.scale < 1 for number, units in pairs)
        assert sum(amounts.units.tolist()) < 2**62
        return numbers

    products = [w * c for w, c in zip(case.weights, case.costs, strict=True)]
    assert held(weights.times(costs)) == products
    assert held(hd.Amounts.joined([weights, costs])) == case.weights + case.costs
    repeated = weights.subset(np.arange(60) % 6).sums(np.arange(60) % 2, 3)
    assert held(repeated) == [10 * sum(case.weights[::2]), 10 * sum(case.weights[1::2]), 0]


def test_a_table_adds_up_amounts_of_any_size(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("edge,vertex,weight\n1,a,4e18\n1,b,4e18\n1,c,4e18\n2,c,1e-30\n")
    for inputs in [path], [path, path]:
        h = hd.load(*inputs, sum_weights=True, edge_column="edge", vertex_column="vertex")
        assert sum(map(Fraction, h.weight_amounts.texts())) == len(inputs) * (
            12 * 10**18 + Fraction(1, 10**30)
        )


@pytest.mark.parametrize("suffix", ["csv", "parquet", "hif", "graphml"])
@pytest.mark.parametrize("kind", ["twelve orders", "all orders", "near 2^62"])
def test_files_keep_every_digit(tmp_path, kind, suffix):
    case = Case(0, kind, kind, n=5, m=9, rank=2)
    hd.save(case.h, path := tmp_path / f"graph.{suffix}")
    again = hd.load(path)
    assert sorted(map(Fraction, again.weight_amounts.texts())) == sorted(case.weights)
    assert hd.verify(again, hd.dksh(case.h, 3)).checks[0].verdict == "confirmed"


@pytest.mark.parametrize("kind", ["twelve orders", "all orders"])
def test_results_are_written_in_the_true_numbers(tmp_path, kind):
    case = Case(0, kind, kind, n=5, m=9)
    result = hd.mpu(case.h, "100%")
    assert result.covered_weight == float(sum(case.weights))
    for name in "result.csv", "result.html", "result.svg", "graph.hgr":
        hd.save(case.h if name == "graph.hgr" else result, tmp_path / name)
    for row in csv.DictReader((tmp_path / "result.csv").read_text("utf-8-sig").splitlines()):
        vertex, chosen = int(row["vertex"]), set(result.vertices)
        assert meant(row["cost"]) == case.costs[vertex]
        assert meant(row["covered_weight"]) == case.weight(chosen) - case.weight(chosen - {vertex})


def test_solvers_are_compared_on_floats():
    question = Case(0, "twelve orders", "floats").question("budget")
    found = hd.compare(question.case.h, **question.limit, solvers=["auto", "popular"])
    assert found.objective == pytest.approx(question.best) == found.bound


@pytest.mark.parametrize("weights", [(1e300, 2e300), (1e-300, 2e-300), (1e20 + 2**14, 1e20)])
def test_the_fingerprint_tells_large_and_small_weights_apart(weights):
    one, other = (hd.Hypergraph.from_edges(EDGES, weights=[1, 1, w]) for w in weights)
    assert hd.verify(other, hd.dksh(one, 2)).checks[0].verdict == "refuted"


def test_a_plugin_sees_only_integers_that_it_can_multiply():
    class Careful:
        name = summary = "careful"
        problems = (hd.BudgetedDkSH,)

        def solve(self, problem, context):
            h = problem.hypergraph
            assert h.weights.dtype == h.costs.dtype == np.int64 and type(problem.budget) is int
            assert min(h.weights) > 0 < min(h.costs) and h.total_weight * h.total_cost < 2**62
            found = context.solve(problem, "auto")
            return hd.Answer(found.vertices, optimal=True, guarantee="exact", ratio=1)

    registry = hd.Registry.discover()
    registry.add(Careful())
    for seed in range(5):
        question = Case(seed, "twelve orders", "twelve orders").question("budget")
        result = question.ask(solver="careful", registry=registry)
        assert question.check(result) < 1e-6
        assert result.status == "optimal" or result.guarantee != "exact"


def test_decimals_round_a_hypergraph_as_they_round_its_source():
    edges, amounts = [["a"], ["a", "b"]], {"weights": [0.26, 1e30], "costs": {"a": "1.04"}}
    early = hd.Hypergraph.from_edges(edges, decimals=1, **amounts)
    late = hd.load(hd.Hypergraph.from_edges(edges, **amounts), decimals=1)
    assert late.weight_amounts.values() == early.weight_amounts.values() == [0.3, 10**30]
    assert late.cost_amounts.values() == [1, 1]
    assert hd.dksh(late, k=1).to_dict()["decimals"] == 1

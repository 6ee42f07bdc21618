import json
from itertools import combinations

import pytest
from hypothesis import given, settings

import hyperdense as hd
from tests.oracle import instances

ORDERS = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"], ["bun", "egg"], ["bun", "egg"]]
CYCLE = [[v, (v + 1) % 8] for v in range(8)]


def verdicts(data, claims):
    return {check.claim: check.verdict for check in hd.verify(data, claims).checks}


@pytest.mark.filterwarnings("ignore:p is the weight")
@settings(max_examples=40)
@given(instances())
def test_honest_results_pass(instance):
    h = instance.hypergraph()
    h = h.replace(weights=hd.Amounts(h.weights, 10), costs=hd.Amounts(h.costs, 100))
    for result in (
        hd.dksh(h, 1, include=[0], workers=1),
        hd.dksh(h, budget="0.04", workers=1),
        hd.mpu(h, "60%", workers=1),
        hd.mpu(h, "0.1", solver="popular"),
        hd.min_exp(h),
    ):
        found = verdicts(h, json.loads(json.dumps(result.to_dict())))
        assert set(found.values()) <= {"confirmed", "search", "unchecked"}
        assert found["data"] == found["objective"] == found["edges"] == "confirmed"


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        ({"objective": 5}, "objective"),
        ({"covered_weight": 5}, "objective"),
        ({"cost": 2}, "objective"),
        ({"density": "2/1"}, "objective"),
        ({"vertices": ["tea", "bun", "jam"]}, "objective"),
        ({"vertices": ["tea", "bun", "ham"]}, "feasible"),
        ({"vertices": ["tea", "bun", "bun"]}, "feasible"),
        ({"parameters": {"k": 2}}, "feasible"),
        ({"parameters": {"k": 3, "exclude": ["tea"]}}, "feasible"),
        ({"parameters": {"k": 3, "include": ["jam"]}}, "feasible"),
        ({"edges": [1, 3, 4, 5]}, "edges"),
        ({"edges": [2, 3, 4]}, "edges"),
        ({"bound": 5}, "status"),
        ({"bound": None}, "status"),
        ({"gap": 0.5}, "status"),
        ({"bound": 3}, "bound"),
    ],
)
def test_tampering_is_refuted(change, claim):
    assert verdicts(ORDERS, hd.dksh(ORDERS, 3).to_dict() | change)[claim] == "refuted"


def test_a_bound_is_confirmed_by_the_decomposition_or_left_to_the_search():
    assert verdicts(CYCLE, hd.dksh(CYCLE, 3, solver="bound"))["bound"] == "confirmed"
    assert verdicts(CYCLE, hd.dksh(CYCLE, 3))["bound"] == "search"


def test_a_poor_answer_called_optimal_is_refuted():
    edges = [[1, 2]] * 3 + [[3, v] for v in range(4, 9)]
    poor = hd.dksh(edges, 2, solver="popular").to_dict()
    claims = poor | {"bound": poor["objective"], "gap": 0.0, "status": "optimal"}
    assert verdicts(edges, claims)["bound"] == "refuted"


def test_other_data_is_noticed_even_where_the_answer_scores_the_same():
    claims = hd.dksh(ORDERS, 3).to_dict()
    for other in (
        [["jam", "egg"], *ORDERS[1:]],
        [*ORDERS, ["ham"]],
        hd.Hypergraph.from_edges(ORDERS, weights=[2, 1, 1, 1, 1]),
        hd.Hypergraph.from_edges(ORDERS, costs={"jam": 0.1}),
    ):
        assert verdicts(other, claims) == {"data": "refuted"}


def test_every_small_hypergraph_has_a_fingerprint_of_its_own():
    edges = [edge for size in (1, 2, 3) for edge in combinations("abcd", size)]
    graphs = list(combinations(edges, 2))
    prints = {hd.dksh(g, 1, solver="popular").to_dict()["fingerprint"]["content"] for g in graphs}
    assert len(prints) == len(graphs)


def test_the_same_data_passes_in_another_order_and_format(cli, tmp_path):
    hd.save(hd.dksh(CYCLE, 3), saved := tmp_path / "result.json.gz")
    pairs = tmp_path / "pairs.csv"
    rows = [f"o{e},{v}" for e, edge in enumerate(CYCLE) for v in edge]
    pairs.write_text("\n".join(["order,item", *reversed(rows)]))
    run = cli("verify", pairs, saved)
    assert run.exit_code == 0 and "rests on the solver's search" in run.stdout


def test_intervals_have_the_fingerprint_of_their_vertex_lists():
    assert hd.verify([[0, 1], [1, 2, 3]], hd.dksh(hd.Intervals([0, 1], [1, 3], range(4)), 2))


def test_a_result_from_before_fingerprints_is_still_checked(cli, tmp_path):
    saved = tmp_path / "result.json"
    old = {
        "schema_version": 1, "problem": "dksh", "parameters": {"k": 2}, "solver": "auto",
        "status": "optimal", "objective": 2, "bound": 2, "gap": 0.0, "covered_weight": 2,
        "cost": 2, "density": "1/1", "vertices": ["jam", "tea"], "edges": [1, 2],
        "guarantee": None, "seconds": 0.01,
    }  # fmt: skip
    saved.write_text(json.dumps(old))
    assert cli("verify", "-", saved, input="jam tea\ntea\ntea bun egg").exit_code == 0
    run = cli("verify", "-", saved, "--json", input="jam tea\nbun\ntea bun egg")
    assert run.exit_code == 1 and json.loads(run.stdout)["passed"] is False


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("order,item", "is not JSON"),
        ("[]", "not a JSON object"),
        ('{"schema_version": 3}', "Upgrade"),
        ('{"schema_version": 1, "problem": "dksh"}', "has no 'parameters'"),
        ('{"schema_version": 1, "problem": "dksh", "parameters": {"k": "2"}}', "as its 'k'"),
    ],
)
def test_a_malformed_result_is_one_clear_error(cli, tmp_path, text, message):
    (saved := tmp_path / "result.json").write_text(text)
    run = cli("verify", "-", saved, input="a b")
    assert run.exit_code == 2 and message in run.stderr


@pytest.mark.parametrize(
    ("make", "kind"),
    [
        (lambda: hd.Comparison("dksh", {"k": 2}, True, ()), "a comparison"),
        (lambda: hd.bench({"shop": ORDERS}, 2, solvers=["popular"]), "a benchmark"),
    ],
)
def test_what_verify_does_not_check_is_named(make, kind):
    with pytest.raises(hd.InputError, match=f"holds {kind}, which verify does not check"):
        hd.verify(ORDERS, make())


def test_the_estimates_of_a_smoothed_frontier_are_said_to_be_unchecked():
    assert verdicts(ORDERS, hd.frontier(ORDERS, [2], smooth=1))["smoothing"] == "unchecked"


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        ({"objective": 3, "bound": 3}, "rows"),
        ({"add": ["ham"]}, "rows"),
        ({"add": []}, "rows"),
        ({"share": 0.9}, "rows"),
        ({"nested": 9}, "order"),
        ({"bound": 9}, "status"),
        ({"bound": 1}, "bounds"),
    ],
)
def test_tampering_with_a_frontier_is_refuted(change, claim):
    claims = hd.frontier(ORDERS).to_dict()
    claims["points"][1] |= change
    assert verdicts(ORDERS, claims)[claim] == "refuted"


@pytest.mark.parametrize(
    ("ask", "parameter"),
    [
        (lambda h: hd.dksh(h, 1), {"quota": 3}),
        (lambda h: hd.dksh(h, 1), {"p": 1}),
        (lambda h: hd.mpu(h, 1), {"max_changes": 0, "current": ["jam"]}),
        (hd.min_exp, {"k": 1}),
        (hd.frontier, {"rules": []}),
    ],
)
def test_a_parameter_that_is_not_known_is_refused(ask, parameter):
    orders = [["jam", "tea"], ["tea"]]
    claims = ask(orders).to_dict()
    assert hd.verify(orders, claims).passed
    with pytest.raises(hd.InputError, match=f"Unknown parameter .* {next(iter(parameter))!r}"):
        hd.verify(orders, claims | {"parameters": claims["parameters"] | parameter})


def test_a_share_of_no_weight_at_all_is_stored_and_verified():
    h = hd.Hypergraph.from_edges([["tea"], ["jam"]], weights=[0, 0])
    stored = hd.mpu(h, "50%").to_dict()
    assert stored["parameters"] == {"p": 0, "share": 0.5} and hd.verify(h, stored).passed

"""What results say of substitutes, parts and near misses, and that all of them count alike."""

import json
import pickle

import pandas as pd
import pytest
from openpyxl import load_workbook

import hyperdense as hd
from tests.plugins.gated_questions import asked, is_covered

RECIPES = {
    "sour": ["rye", "lemon", "syrup"],
    "julep": ["bourbon", "mint", "syrup"],
    "highball": ["rye", "soda"],
    "smash": ["bourbon", "lemon", "mint", "syrup"],
    "fizz": ["gin", "lemon", "soda"],
}
WAYS = {"substitutes": [("rye", "bourbon", "sour")], "made_from": {"syrup": ["sugar", "water"]}}
BAR = ["bourbon", "lemon", "sugar", "water"]


def with_bar(**more):
    return hd.dksh(RECIPES, len(BAR), include=BAR, **WAYS | more)


def test_an_answer_says_how_each_hyperedge_is_met():
    found = with_bar(allow_missing=1)
    assert found.met == (
        ("sour", (("rye", "bourbon"),), ("syrup",), ()),
        ("julep", (), ("syrup",), ("mint",)),
        ("smash", (), ("syrup",), ("mint",)),
    )
    assert found.wholly_covered == (1, 1, 0.2, 9 / 15)
    assert found.to_pandas("covered")["missing"].tolist() == [(), ("mint",), ("mint",)]
    assert pickle.loads(pickle.dumps(found)).met == found.met
    assert "sugar, water" in dict(found.describe().facts)["Check"]


@pytest.mark.parametrize(
    ("ways", "have", "covered"),
    [
        ({"substitutes": {"a": "b"}}, ["a"], ["A"]),
        ({"substitutes": {"a": "b", "b": "c"}}, ["c"], ["B", "C"]),
        ({"made_from": {"a": "b", "b": "c"}}, ["c"], ["A", "B", "C"]),
        ({"made_from": {"a": "b"}, "substitutes": {"b": "c"}}, ["c"], ["B", "C"]),
        ({"made_from": {"b": "c"}, "substitutes": {"a": "b"}}, ["c"], ["A", "B", "C"]),
        ({"made_from": {"a": "b", "b": "a"}}, ["c"], ["C"]),
        ({"allow_missing": "100%"}, ["c"], ["C"]),
    ],
)
def test_substitutes_go_one_way_and_one_step_while_parts_are_made_in_turn(ways, have, covered):
    found = hd.dksh({"A": ["a"], "B": ["b"], "C": ["c"]}, 1, include=have, **ways)
    assert list(found.edges) == covered


@pytest.mark.filterwarnings("ignore")
def test_explanations_holdouts_baselines_and_verify_count_as_the_question_does():
    for question in (asked(seed) for seed in range(1, 50, 2)):
        given, h = question.keywords, question.hypergraph()
        if "requires" in given or "1e-20" in question.weights:
            continue
        found = question.solve(explain=True, uncovered=True)

        def weight(chosen, question=question, given=given):
            rows = enumerate(zip(question.edges, question.weights, strict=True), 1)
            return sum(float(w) for e, (edge, w) in rows if is_covered(given, e, edge, chosen))

        for vertex, worth, *_ in (x.values() for x in found.to_dict()["explanation"]["worth"]):
            assert worth == pytest.approx(
                weight(found.vertices) - weight({*found.vertices} - {vertex})
            )
        for row in found.uncovered:
            assert is_covered(
                given, row.edge, question.edges[row.edge - 1], [*found.vertices, *row.lacks]
            )
        if all(len(row) == 2 for row in given.get("substitutes", ())):
            held = found.with_holdout(question.hypergraph())
            assert held.holdout.covered_weight == found.covered_weight
            assert held.baseline.covered_weight == pytest.approx(weight(held.baseline.vertices))
        assert hd.verify(h, json.loads(json.dumps(found.to_dict())))


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        (lambda saved: saved["met"].pop(), "met"),
        (lambda saved: saved["wholly_covered"].update(edges=3), "met"),
        (lambda saved: saved["parameters"].update(allow_missing=2), "rules"),
        (lambda saved: saved["parameters"]["substitutes"][0].pop(), "rules"),
    ],
)
def test_verify_refutes_a_changed_result(change, claim):
    saved = json.loads(json.dumps(with_bar(allow_missing=1).to_dict()))
    assert saved["schema_version"] == 2 and hd.verify(RECIPES, saved)
    change(saved)
    assert [x.claim for x in hd.verify(RECIPES, saved).checks if x.verdict == "refuted"] == [claim]


def test_a_part_that_no_hyperedge_holds_has_the_cost_that_was_listed():
    costs = {"syrup": 9, "sugar": 2, "water": 0, "rye": 1, "lemon": 1}
    found = hd.mpu({"sour": RECIPES["sour"]}, 1, costs=costs, made_from=WAYS["made_from"])
    assert (found.cost, {*found.vertices}) == (4, {"rye", "lemon", "sugar", "water"})


def test_files_frames_and_a_configuration_ask_the_same(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hd.save(hd.load(RECIPES), "bar.hif")
    swaps = pd.DataFrame(WAYS["substitutes"], columns=["wanted", "substitute", "recipe"])
    swaps.to_csv("swaps.csv", index=False)
    (tmp_path / "parts.csv").write_text("syrup,sugar\nsyrup,water\n")
    flags = "--substitutes", "swaps.csv", "--made-from", "parts.csv", "--allow-missing", "34%"
    outputs = "-o", "a.json", "-o", "a.xlsx", "-o", "a.html", "--save-config", "in/a.toml"
    (tmp_path / "in").mkdir()
    assert cli("dksh", "bar.hif", "-k", 3, *flags, *outputs).exit_code == 0
    wanted = hd.dksh(RECIPES, 3, **WAYS | {"substitutes": swaps}, allow_missing="34%")
    assert hd.dksh(config="in/a.toml").parameters == wanted.parameters
    assert hd.publish("bar.hif", "a.json").objective == wanted.objective == 3
    assert "missing" in next(load_workbook("a.xlsx")["Covered"].values)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: hd.frontier(RECIPES, allow_missing=1), "frontier cannot honour --allow-missing"),
        (lambda: hd.min_exp(RECIPES, **WAYS), "min-exp cannot honour"),
        (lambda: with_bar(smooth="auto"), "--smooth cannot count"),
        (lambda: with_bar(scheduler="tcp://127.0.0.1:1"), "A cluster cannot"),
        (lambda: hd.dksh(RECIPES, 3, solver="peel", **WAYS), "cannot honour substitutes"),
        (lambda: with_bar(allow_missing=0.5), "a whole number of vertices"),
        (lambda: with_bar(allow_missing="101%"), "up to 100%"),
        (lambda: with_bar(substitutes={"tea": "gin"}), "No row of --substitutes applies"),
        (lambda: with_bar(made_from=[("syrup",)]), "made_from takes pairs"),
        (lambda: with_bar(substitutes=pd.DataFrame({"substitute": ["a"], "for": ["b"]})), "swap"),
    ],
)
def test_what_cannot_be_honoured_or_read_is_refused(ask, message):
    with pytest.raises(hd.InputError, match=message):
        ask()


def test_what_is_ignored_is_at_hand_even_if_no_hyperedge_holds_it():
    found = hd.mpu({"sour": RECIPES["sour"]}, 1, ignore=["sugar", "water", "bourbon"], **WAYS)
    assert (found.vertices, found.met) == (
        ("lemon",),
        (("sour", (("rye", "bourbon"),), ("syrup",), ()),),
    )


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("wanted,recipe\nnone,rye\n", "No row of --substitutes applies"),
        ("none,gin,sour\nrye,gin,fizz\n", "No row of --substitutes applies"),
        ("wanted,recipe,substitute\nrye,sour,bourbon\n", "last column holds the substitutes"),
        ("ingredient,can replace\nbourbon,rye\n", "swap the columns"),
        ("rye,scotch,bourbon\ngin,vodka,\n", "names no hyperedge (each substitute needs a row)"),
        ('rye,"scotch, bourbon"\n', "as parts: 'scotch, bourbon'"),
        ("rye,Bourbon\n", "'Bourbon' is another vertex than the input's 'bourbon'"),
    ],
)
def test_a_slip_in_the_substitutes_is_named(tmp_path, table, said):
    (file := tmp_path / "s.csv").write_text(table)
    try:
        told = " ".join(hd.dksh(RECIPES, 3, substitutes=file).to_dict()["rule_notes"])
    except hd.InputError as error:
        told = str(error)
    assert said in told


@pytest.mark.parametrize(
    ("other", "merging"),
    [("jim", {"merge": {"jim": "bourbon"}}), ("BOURBON", {"merge_twins": True})],
)
def test_merges_reach_a_label_that_only_a_table_holds(other, merging):
    bar, costs = {"e": ["rye", "gin"], "f": ["bourbon"]}, {"rye": 9, "gin": 1, "bourbon": 50}
    assert hd.plan(bar, substitutes=[("rye", other)], costs=costs, **merging).waiting == 70
    assert hd.plan(bar, owned=[other], **merging).order == ("rye", "gin")


def test_a_second_table_of_costs_keeps_the_cost_of_a_substitute():
    h = hd.load({"e": ["rye", "gin"]}, costs={"rye": 9, "gin": 1, "new": 50})
    assert hd.plan(h, substitutes={"rye": "new"}, costs={"gin": 2, "other": 1}).waiting == 11


def test_a_substitute_for_one_hyperedge_needs_that_one_to_stay_the_same():
    lines, ways = [["rye", "gin"], ["rye", "rum"]], {"substitutes": [("rye", "new", 1)]}
    saved = hd.dksh(lines, 2, **ways).to_dict()
    assert hd.verify(lines[::-1], saved).checks[-1].detail.endswith("not those that were solved")
    with pytest.raises(hd.InputError, match="Leave out --distinct"):
        hd.dksh(lines, 2, distinct=True, **ways)


def test_verify_refutes_ways_that_the_question_does_not_allow():
    met = [{"edge": "sour", "substitutes": [], "made": [], "missing": ["rye"]}]
    assert not hd.verify(RECIPES, hd.dksh(RECIPES, 3).to_dict() | {"met": met})

"""A plan as its users see it. Its orders and bounds are tested with its solver."""

import csv
import json
import pickle
from pathlib import Path

import pytest
from openpyxl import load_workbook

import hyperdense as hd

NEEDS = {"Oak": ["export"], "Elm": ["login", "roles"], "=Fir": ["roles", "chat"], "Yew": ["mail"]}
ASKED = {"owned": ["mail", "fax"], "requires": {"roles": "login"}, "waves": [2, 3]}
ROADMAP = Path(__file__).parents[3] / "examples/roadmap"


@pytest.fixture(scope="module")
def plan():
    return hd.plan(hd.load(NEEDS, costs={"chat": 5}), **ASKED)


def test_a_plan_has_its_steps_waves_and_waiting(plan):
    assert plan.start == ((), ("Yew",), 1, 0)
    assert plan.steps == (
        (("export",), ("Oak",), 2, 1),
        (("login", "roles"), ("Elm",), 3, 3),
        (("chat",), ("=Fir",), 4, 8),
    )
    assert plan.waves == ((("export", "login"), ("Oak",), 2, 2), (("roles",), ("Elm",), 3, 3))
    assert (plan.waiting, plan.bound, plan.status) == (12, 12, "optimal")
    assert plan.to_dict()["unknown"] == ["fax"]
    assert pickle.loads(pickle.dumps(plan)).steps == plan.steps


def test_its_tables_reach_every_sink(plan, tmp_path):
    for suffix in ("csv", "json", "xlsx", "html", "svg"):
        hd.save(plan, tmp_path / f"plan.{suffix}")
    with (tmp_path / "plan.csv").open() as file:
        rows = [(x["step"], x["wave"], x["vertex"], x["unlocks"]) for x in csv.DictReader(file)]
    assert rows[1:] == [
        ("2", "1", "login", "[]"),
        ("2", "2", "roles", '["Elm"]'),
        ("3", "", "chat", '["=Fir"]'),
    ]
    assert json.loads((tmp_path / "plan.json").read_text())["order"] == list(plan.order)
    book = load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Summary", "Waves", "Order", "Unlocked"]
    assert (book["Unlocked"]["C5"].value, book["Unlocked"]["C5"].data_type) == ("=Fir", "s")
    assert all("wave 2" in (tmp_path / f"plan.{x}").read_text() for x in ("html", "svg"))


def test_with_everything_owned_there_is_nothing_to_get(tmp_path):
    plan = hd.plan(NEEDS, owned={x for own in NEEDS.values() for x in own}, waves=[1])
    assert (plan.order, plan.waiting, plan.status, len(plan.start.unlocks)) == ((), 0, "optimal", 4)
    for suffix in ("csv", "xlsx", "html", "svg"):
        hd.save(plan, tmp_path / f"plan.{suffix}")
    assert hd.verify(NEEDS, plan)


def test_what_is_never_covered_is_counted():
    plan = hd.plan(NEEDS, exclude=["login"], requires=ASKED["requires"])
    assert (
        plan.uncovered == ("Elm", "=Fir")
        and "2 of 4" in dict(plan.describe().facts)["Never covered"]
    )


def swapped(saved):
    saved["order"][1:3] = saved["order"][2:0:-1]


@pytest.mark.parametrize(
    ("change", "claims"),
    [
        (swapped, ["order"]),
        (lambda saved: saved["order"].pop(), ["order"]),
        (lambda saved: saved["order"].append("mail"), ["order"]),
        (lambda saved: saved["steps"][0].update(unlocks=["Elm"]), ["steps"]),
        (lambda saved: saved["waves"].pop(), ["steps"]),
        (lambda saved: saved.update(waiting=13, bound=13), ["waiting", "bound"]),
        (lambda saved: saved.update(bound=11), ["status"]),
    ],
)
def test_verify_refutes_a_changed_plan(plan, change, claims):
    saved = json.loads(json.dumps(plan.to_dict()))
    assert hd.verify(plan.hypergraph, saved)
    change(saved)
    checks = hd.verify(plan.hypergraph, saved).checks
    assert [x.claim for x in checks if x.verdict == "refuted"] == claims


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--rule", "count <= 3"], "plan cannot honour --rule"),
        (["--cover", "Oak"], "plan cannot honour --cover"),
        (["--holdout", "20%"], "not for plan"),
        (["--waves", "5,5"], "must rise"),
        (["--solver", "mip"], "declines"),
        (["--owned", ROADMAP / "shipped.txt", "--exclude", "search"], "both owned and excluded"),
    ],
)
def test_what_it_cannot_honour_is_refused(cli, flags, message):
    columns = "--edge-column", "customer", "--vertex-column", "feature"
    done = cli("plan", ROADMAP / "requests.csv", *columns, *flags)
    assert done.exit_code == 2 and message in " ".join(done.stderr.split())


@pytest.mark.parametrize(
    ("found", "message"),
    [([0, 0], "not distinct ids"), ([9], "not distinct ids"), (99, "bound 99")],
)
def test_a_solver_of_plans_is_checked(found, message):
    class Wrong:
        name, summary, problems = "wrong", "It is wrong.", (hd.Ordering,)

        def solve(self, problem, context):
            yield found

    (registry := hd.Registry()).add(Wrong())
    with pytest.raises(hd.PluginError, match=message):
        hd.plan(hd.load(NEEDS), solver="wrong", registry=registry)


def test_what_is_owned_may_be_nothing_and_its_other_columns_are_not_passed_over_in_silence(
    tmp_path, caplog
):
    file, recipes = tmp_path / "have.csv", [["gin", "tonic"], ["rum"]]
    file.touch()
    assert len(hd.plan(recipes, owned=file).order) == 3
    file.write_text("ingredient,have\ngin,yes\nrum,no\n")
    assert hd.plan(recipes, owned=file).order == ("tonic",)
    assert "Took every row of 'ingredient'" in caplog.text


@pytest.mark.parametrize(
    ("line", "hint"), [("plan --current", "--owned"), ("dksh --owned", "--include-file")]
)
def test_a_flag_of_a_sibling_command_points_to_the_right_one(cli, line, hint):
    run = cli(*line.split(), "have.txt", "absent.csv")
    assert run.exit_code == 2 and hint in run.stderr


def test_verify_confirms_no_plan_by_accident():
    needs = {"x": ["a"], "y": ["a", "b"], "z": ["d", "c"]}
    saved = hd.plan(needs, exclude=["c"]).to_dict()
    assert not hd.verify(needs, saved | {"parameters": {"exclude": ["none"]}})
    assert not hd.verify(needs, saved | {"order": [*saved["order"], "d"]})
    saved["steps"][0]["unlocks"], saved["uncovered"] = ["z"], ["x"]
    checks = hd.verify(dict(reversed(needs.items())), saved).checks
    assert {check.claim: check.verdict for check in checks}["steps"] == "unchecked"

"""A result remembers how its input was read, for holdouts and for verify."""

import json
from dataclasses import dataclass, field

import pandas as pd
import pytest

import hyperdense as hd

SALES = """bill,day,thing,takings
1,2026-03-01,jam,5
1,2026-03-01,tea,2.5
2,2026-03-02,tea,2.5
3,2026-03-03,bun,1
4,2026-03-20,tea,4
4,2026-03-20,new,1
5,2026-03-21,jam,9
"""
READING = {"edge_column": "bill", "vertex_column": "thing", "weight_column": "takings"}
READING |= {"sum_weights": True}
FLAGS = ["--edge-column", "bill", "--vertex-column", "thing", "--weight-column", "takings"]
FLAGS += ["--sum-weights"]


@pytest.fixture
def shop(tmp_path, monkeypatch):
    (folder := tmp_path / "shop").mkdir()
    monkeypatch.chdir(folder)
    (folder / "sales.csv").write_text(SALES)
    (folder / "costs.csv").write_text("vertex,cost\njam,2\ntea,1.5\nbun,1\nnew,1\n")
    return folder


def test_a_holdout_in_python_keeps_the_weights(shop):
    result = hd.dksh("sales.csv", 2, **READING)
    for other in "sales.csv", pd.read_csv("sales.csv"):
        assert result.with_holdout(other).holdout[:2] == (25, 19)
    with pytest.warns(UserWarning, match="the holdout has none"):
        assert result.with_holdout([["jam"], ["bun"]]).holdout[:2] == (2, 1)
    with pytest.raises(hd.InputError, match="takings"):
        result.with_holdout(pd.DataFrame({"order": [1, 1], "item": ["jam", "tea"]}))


def test_the_latest_share_is_held_out_by_date(shop, cli):
    run = cli("dksh", "sales.csv", *FLAGS, "-k", 2, "--holdout", "40%", "--json", "-o", "r.json")
    found = json.loads(run.stdout)
    assert "Set aside the latest 2 of 5 hyperedges, from 2026-03-20 on." in run.stderr
    assert (found["edges"], found["holdout"]["total_weight"]) == (["1", "2"], 14)
    assert cli("verify", "sales.csv", "r.json").exit_code == 0
    frame = pd.read_csv("sales.csv", parse_dates=["day"]).iloc[::-1]
    result = hd.dksh(frame, 2, holdout="40%", date_column="day", **READING)
    assert result.holdout[:2] == (14, 9) and "new" not in result.hypergraph.vertex_labels


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (["03/04/2026", "04/03/2026"], "the day or the month first"),
        (["2026-03-04", "soon"], "row 2: 'soon' is not a date"),
        (["2026-03-04", None], "row 2: The date is blank"),
        (["2026-03-04", "2026-03-04"], "the same date"),
    ],
)
def test_dates_that_give_no_order_are_refused(dates, message):
    frame = pd.DataFrame({"order": [1, 2], "item": ["jam", "tea"], "date": dates})
    with pytest.raises(hd.InputError, match=message):
        hd.dksh(frame, 1, holdout="50%")


def test_an_input_without_columns_cannot_be_cut_by_date(cli, tmp_path):
    hd.save(hd.load([["jam"], ["tea"]]), path := tmp_path / "saved.hif")
    assert (
        "needs a table with a column of dates"
        in cli("dksh", path, "-k", 1, "--holdout", "20%").stderr
    )


@pytest.mark.parametrize(
    ("ours", "theirs", "winner", "words"),
    [
        (20, 0, "answer", "the choice beats the most popular vertices"),
        (0, 20, "popular", "by number of hyperedges win by 20"),
        (10, 12, "neither", "no clear winner: the choice is 2 (16.7%) behind"),
    ],
)
def test_a_holdout_ends_in_a_verdict(ours, theirs, winner, words):
    past = [["jam"]] + [["tea", x] for x in "abc"]
    result = hd.dksh(past, 1).with_holdout([["jam"]] * ours + [["tea"]] * theirs)
    assert result.to_dict()["holdout"]["winner"] == winner
    assert words in dict(result.describe().facts)["Verdict"]


def test_verify_needs_no_flag_repeated_and_says_what_it_opens(shop, cli, monkeypatch):
    cli("dksh", "sales.csv", *FLAGS, "--costs", "costs.csv", "--budget", 4, "-o", "r.json")
    run = cli("verify", "sales.csv", "r.json")
    assert run.exit_code == 0 and "as the result says: --costs costs.csv" in run.stderr
    assert cli("verify", "-", "r.json", input=SALES).exit_code == 0
    cli("convert", "sales.csv", "saved.hif", *FLAGS, "--costs", "costs.csv")
    monkeypatch.chdir(shop.parent)
    assert hd.verify(shop / "sales.csv", shop / "r.json").passed
    assert hd.verify(shop / "saved.hif", shop / "r.json").passed
    (shop / "costs.csv").unlink()
    run = cli("verify", shop / "sales.csv", shop / "r.json")
    assert run.exit_code == 1 and "solved with --costs costs.csv" in " ".join(run.stdout.split())


@pytest.mark.parametrize("name", ["{}/elsewhere.csv", "../elsewhere.csv", "link.csv"])
def test_verify_opens_no_file_beyond_the_folders_that_the_user_named(shop, cli, name):
    claims = hd.dksh("sales.csv", budget=4, costs="costs.csv", **READING).to_dict()
    (shop / "costs.csv").rename(shop.parent / "elsewhere.csv")
    (shop / "link.csv").symlink_to(shop.parent / "elsewhere.csv")
    claims["reading"]["keywords"]["costs"] = name.format(shop.parent)
    (shop / "r.json").write_text(json.dumps(claims))
    assert cli("verify", "sales.csv", "r.json").exit_code == 1
    assert cli("verify", "sales.csv", "r.json", "--costs", "link.csv").exit_code == 0


def test_costs_from_memory_are_remembered_but_not_stored():
    orders, costs = [["jam", "tea"], ["tea"]], pd.Series({"jam": 2, "tea": 0.5})
    result = hd.dksh(orders, budget=1, costs=costs)
    assert hd.verify(orders, result).passed
    assert "costs=..." in hd.verify(orders, result.to_dict()).checks[0].detail
    assert hd.verify(orders, result.to_dict(), costs=costs).passed


def test_only_options_that_a_source_marks_are_stored_or_replayed():
    @dataclass(frozen=True)
    class Options:
        part: str = field(default="", metadata={"stored": True})
        address: str = field(default="", metadata={"stored": True})
        token: str = ""
        password: str = field(default="", repr=False)

    class Vault:
        name, summary, options, seen = "vault", "A source with secrets.", Options, []

        def recognise(self, request):
            return request.inputs == ("vault",)

        def read(self, request, options):
            self.seen.append(options)
            return hd.Hypergraph.from_edges([[options.part]])

    registry = hd.Registry.discover()
    registry.add(Vault())
    secrets = {"address": "x://me:hush@host", "token": "hush", "password": "hush"}
    claims = hd.dksh("vault", 1, part="tea", registry=registry, **secrets).to_dict()
    assert claims["reading"] == {"keywords": {"part": "tea"}, "withheld": ["address", "token"]}
    claims["reading"]["keywords"] |= {"token": "planted", "password": "planted", "registry": "x"}
    assert hd.verify("vault", claims, registry=registry).passed
    assert Vault.seen[-1] == Options(part="tea")


@pytest.mark.parametrize("reading", [7, {"keywords": 7}, {"keywords": {"format": [], "skip": "x"}}])
def test_a_damaged_reading_does_not_stop_verify(shop, reading):
    (shop / "plain.txt").write_text("jam tea\ntea\n")
    assert hd.verify("plain.txt", hd.dksh("plain.txt", 1).to_dict() | {"reading": reading}).passed

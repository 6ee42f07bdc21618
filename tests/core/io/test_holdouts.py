"""A holdout is read exactly as its input was, by whichever way it is given."""

import json
from pathlib import Path

import pandas as pd
import pytest

import hyperdense as hd


def table(orders):
    rows = (f"{i},{item},north\n" for i, order in enumerate(orders) for item in order)
    return "order,item,shop\n" + "".join(rows)


@pytest.fixture
def scored(cli, tmp_path, monkeypatch):
    """What is covered of the later orders and their total, which every way must agree on."""
    monkeypatch.chdir(tmp_path)

    def score(past, later, *flags, **reading):
        Path("past.csv").write_text(table(past))
        Path("later.csv").write_text(table(later))
        done = cli("dksh", "past.csv", "-k", 1, "--holdout", "later.csv", *flags, "--json")
        held = json.loads(done.stdout)["holdout"]
        result, found = (
            hd.dksh("past.csv", 1, **reading),
            {(held["covered_weight"], held["total_weight"])},
        )
        for other in (
            "later.csv",
            pd.read_csv("later.csv"),
            later,
            hd.load(later),
            hd.scan("later.csv"),
        ):
            found.add(result.with_holdout(other).holdout[1::-1])
            found.add(hd.dksh("past.csv", 1, holdout=other, **reading).holdout[1::-1])
        (point,) = hd.frontier("past.csv", [1], holdout="later.csv", **reading).points
        ((covered, total),) = found
        assert point.holdout_share == covered / total
        return covered, total

    return score


def test_the_hubs_are_those_of_the_input(scored):
    """The bag is no hub of the later orders, and tea is one."""
    past = [["bag", "tea"], ["bag", "tea"], ["bag", "jam"], ["bag", "a", "b"]]
    later = [["bag", "tea"], ["tea"], ["tea"], ["tea", "jam"], ["jam"]]
    assert scored(past, later, "--max-degree", 3, max_degree=3) == (3, 5)


def test_twins_are_spelt_as_in_the_input(scored):
    past, later = [["tea"], ["tea"], ["jam", "bun"]], [["Tea"], ["TEA"], ["jam", "tea"]]
    assert scored(past, later, "--merge-twins", merge_twins=True) == (2, 3)


def test_the_twin_of_a_hub_is_left_out_and_a_comma_in_a_hub_parts_nothing(scored):
    past = [["bag", "tea"], ["Bag", "tea"], ["bag", "jam"], ["bag", "a"]]
    later = [["BAG", "tea"], ["jam", "tea"]]
    flags = "--max-degree", 3, "--merge-twins"
    assert scored(past, later, *flags, max_degree=3, merge_twins=True) == (1, 2)
    result = hd.dksh([["a,b", x] for x in ("tea", "tea", "jam")], 1, max_degree=2)
    assert result.with_holdout([["a", "tea"], ["tea"]]).holdout.covered_weight == 1


def test_a_holdout_that_cannot_take_the_inputs_filter_is_refused(scored):
    orders = [["tea"], ["tea", "jam"]]
    assert scored(orders, orders) == (1, 2)
    result = hd.dksh("past.csv", 1, where="shop=north")
    Path("later.csv").write_text("order,item\n1,tea\n1,jam\n2,tea\n")
    with pytest.raises(hd.InputError, match="shop"):
        result.with_holdout("later.csv")
    assert result.with_holdout("later.csv", where=None).holdout.total_weight == 2
    with pytest.warns(UserWarning, match="without the input's where"):
        result.with_holdout(orders)


HMETIS = "3 3 10\n1 2\n2 3\n1 2\n1\n1\n1\n"


@pytest.mark.parametrize(
    ("past", "later"),
    [("a.2025.txt", "a.2026.txt"), ("a.dat", "b.txt"), ("a.hgr", "b"), ("-", "b.txt")],
)
def test_the_format_holds_whatever_the_files_are_called(cli, tmp_path, monkeypatch, past, later):
    monkeypatch.chdir(tmp_path)
    for name in {past, later} - {"-"}:
        Path(name).write_text(HMETIS)
    words = "-k", 2, "--format", "hmetis", "--holdout", later, "--json"
    held = json.loads(cli("dksh", past, *words, input=HMETIS).stdout)["holdout"]
    assert (held["covered_weight"], held["total_weight"]) == (2, 3)


def test_a_holdout_of_another_kind_keeps_its_own_format(tmp_path):
    orders = [["tea"], ["tea", "jam"], ["tea"]]
    (tmp_path / "past.txt").write_text("tea\ntea jam\n")
    (tmp_path / "later.csv").write_text("order,item\n1,tea\n2,tea\n2,jam\n3,tea\n")
    hd.save(hd.load(orders), tmp_path / "later.hif")
    result, frame = (
        hd.dksh(tmp_path / "past.txt", 1, format="lines"),
        pd.read_csv(tmp_path / "later.csv"),
    )
    for other in tmp_path / "later.csv", tmp_path / "later.hif", orders, frame:
        assert result.with_holdout(other).holdout[:2] == (3, 2)


def test_the_cliques_of_a_holdout_stay_whole():
    triangle = [["a", "b"], ["b", "c"], ["a", "c"]]
    star = [["hub", x] for x in "abcd"]
    result = hd.dksh(triangle + star, 3, cliques=3, max_edge_size=2, max_degree=3)
    for other in (
        hd.load(triangle + star, cliques=3),
        hd.load([["a", "b", "c"], *[["hub", "a", "b"]] * 3]),
    ):
        assert result.with_holdout(other).holdout[:2] == (4, 1)
    assert result.with_holdout(triangle + star).holdout[:2] == (1, 1)


def test_a_scan_with_a_layout_of_its_own_still_takes_the_filter(tmp_path):
    (past := tmp_path / "past.csv").write_text(table([["tea"], ["tea", "jam"]]))
    (later := tmp_path / "later.csv").write_text(past.read_text() + "7,tea,south\n")
    result, other = hd.dksh(past, 1, where="shop=north"), hd.scan(later, edge_column="order")
    assert result.with_holdout(other).holdout.total_weight == 2
    later.write_text("order,item\n1,tea\n1,jam\n2,tea\n3,tea\n")
    with pytest.warns(UserWarning, match="without the input's where"):
        assert result.with_holdout(other).holdout.total_weight == 3


def test_what_was_ignored_is_no_hub():
    past = [["bag", "tea", "box"], ["bag", "tea"], ["bag", "jam"]]
    result, later = hd.dksh(past, 1, max_degree=2, ignore=["box"]), [["bag", "tea"], ["box", "tea"]]
    assert result.with_holdout(later).holdout.covered_weight == 2
    assert result.with_holdout(later, ignore=None).holdout.covered_weight == 1


def test_a_scan_may_hold_a_scan():
    nested = hd.scan(
        hd.scan([["tea"], ["tea", "jam"], ["a", "b", "c"]], max_edge_size=2), min_edge_size=2
    )
    result = hd.dksh(nested, 2, holdout=nested)
    assert (result.hypergraph.n_edges, result.holdout.total_weight) == (1, 1)


def test_the_input_is_no_holdout_and_a_share_comes_too_late():
    orders = [["tea"], ["tea", "jam"]]
    with pytest.warns(UserWarning, match="very hyperedges of the input"):
        result = hd.dksh(orders, 1, holdout=orders)
    with pytest.raises(hd.InputError, match="holdout='20%'"):
        result.with_holdout("20%")

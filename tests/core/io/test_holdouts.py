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

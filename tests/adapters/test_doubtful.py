"""The files in doubtful/ show too little, or hold something that changes the answer."""

import csv
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import hyperdense as hd
from tests.adapters.files.support import edges, notes

FOLDER = Path(__file__).with_name("doubtful")
CASES = list(csv.DictReader((FOLDER / "cases.csv").open(encoding="utf-8")))
SUMMED = ("--weight-column", "item-price", "--sum-weights")


@pytest.fixture(autouse=True)
def _in_the_folder(monkeypatch):
    monkeypatch.chdir(FOLDER)


def offered(done):
    lines = map(str.strip, done.stderr.splitlines())
    return [shlex.split(line)[1:] for line in lines if line.startswith("hyperdense ")]


def is_right(done, case):
    assert done.exit_code == 0, done.stderr
    found = json.loads(done.stdout)
    sizes = {"hyperedges": found["edges"], "vertices": found["vertices"]}
    return bool(case["hyperedges"]) and all(case[x] in ("", str(n)) for x, n in sizes.items())


def answer(cli, *words):
    done = cli("dksh", *words, "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout), done.stderr


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_with_no_flags_it_is_right_or_noted_or_refused_with_no_wrong_command(cli, case):
    done = cli("info", case["file"], "--json")
    if done.exit_code == 0:
        assert case["mention"] in done.stderr
        assert case["mention"] or is_right(done, case)
    else:
        assert (done.exit_code, done.stdout) == (2, "") and case["flags"]
        assert all(is_right(cli(*words), case) for words in offered(done))


@pytest.mark.parametrize(
    "case", [c for c in CASES if c["flags"] != "none"], ids=lambda c: c["file"]
)
def test_with_its_flags_it_is_right(cli, case):
    assert is_right(cli("info", case["file"], "--json", *shlex.split(case["flags"])), case)


@pytest.mark.parametrize("order", [(1, 2), (2, 1)])
def test_several_files_of_an_export_are_read_by_sku_in_any_order(cli, order):
    files = [f"shopify-{number}.csv" for number in order]
    result, _ = answer(cli, *files, "-k", "1")
    assert (result["vertices"], result["objective"]) == (["MUG"], 3)
    h = hd.load(*files)
    assert h.n_edges == 6 and set(h.vertex_labels) == {"MUG", "TEE-S", "Vase", "Lamp"}
    assert "several files" not in notes(h)


def test_exports_that_overlap_are_pointed_out():
    assert "3 hyperedges from several files" in notes(hd.load("shopify-2.csv", "shopify-tip.csv"))


def test_a_holdout_and_costs_go_by_sku_although_a_line_has_none(cli):
    result, _ = answer(cli, "shopify-1.csv", "-k", "1", "--holdout", "shopify-tip.csv")
    assert (result["vertices"], result["holdout"]["covered_weight"]) == (["MUG"], 1)
    result, _ = answer(cli, "shopify-tip.csv", "--costs", "sku-costs.csv", "--budget", "4")
    assert (result["vertices"], result["cost"]) == (["MUG"], 4)


def test_a_blank_sku_merges_no_sizes(cli, tmp_path):
    result, _ = answer(cli, "square-custom-amount.csv", "-k", "1")
    assert (result["vertices"], result["objective"]) == (["MUG"], 3)
    blank = re.sub(r",(TEE-\w+|MUG),", ",,", Path("square-custom-amount.csv").read_text())
    (path := tmp_path / "square.csv").write_text(blank)
    assert list(hd.load(path).vertex_labels) == [
        *(f"Tee - {size}" for size in ("S", "M", "L", "XL")),
        *("Mug", "Custom Amount"),
    ]


def test_two_currencies_are_refused_until_one_is_chosen(cli):
    done = cli("dksh", "amazon-currencies.txt", "-k", "1", *SUMMED)
    assert done.exit_code == 2 and "USD, MXN" in done.stderr and not offered(done)
    assert "--where currency=USD" in done.stderr
    result, _ = answer(cli, "amazon-currencies.txt", "-k", "1", *SUMMED, "--where", "currency=USD")
    assert (result["vertices"], result["objective"]) == (["LAMP"], 180)
    assert hd.load("amazon-currencies.txt", weight_column="quantity").total_weight == 3


def test_a_line_of_quantity_0_is_not_in_its_order(cli):
    result, said = answer(cli, "amazon-qty0.txt", "-k", "1", *SUMMED)
    assert (result["vertices"], result["objective"]) == (["LAMP"], 90)
    assert "Left out 1 row with 0 as 'quantity'" in said
    assert edges(hd.load("amazon-qty0.txt", where="quantity>=0"))[0] == {"LAMP", "PEN"}


def test_amazons_price_is_the_total_of_its_line():
    def said(weight):
        return notes(hd.load("amazon-line-total.txt", weight_column=weight, sum_weights=True))

    assert "already the line's total" in said("item-price*quantity")
    assert "total" not in said("item-price")


def test_graphs_keep_their_names(cli):
    result, _ = answer(cli, "igraph-names.graphml", "-k", "2")
    assert (set(result["vertices"]), result["objective"]) == ({"Bob", "Cy"}, 9)
    assert list(hd.load("node-link-names.json").vertex_labels) == ["Ann", "Bob", "Cy", "Dee", "Eve"]


@pytest.mark.parametrize("name", ["backslash.csv", "placeholder.csv"])
def test_the_flag_in_a_note_works_when_pasted(cli, name):
    before = cli("info", name, "--json")
    flag = re.search(r"say (--ignore .*)\.$", before.stderr, re.MULTILINE)[1]
    after = cli("info", name, "--json", *shlex.split(flag))
    assert json.loads(after.stdout)["vertices"] == json.loads(before.stdout)["vertices"] - 1
    assert "--ignore" not in after.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="It caps the memory as Linux does.")
def test_one_far_cell_is_refused_within_3_gb():
    command = (
        f"ulimit -v 3000000; exec {shlex.quote(sys.executable)} -m hyperdense info far-cell.xlsx"
    )
    done = subprocess.run(["bash", "-c", command], capture_output=True, text=True, check=False)
    assert done.returncode == 2 and "1,048,576 rows by 95 columns" in done.stderr

"""The files in misread/ look like one thing and are another. Each is read right, or asked about."""

import csv
import json
import shlex
from pathlib import Path

import pytest

import hyperdense as hd

FOLDER = Path(__file__).with_name("misread")
CASES = list(csv.DictReader((FOLDER / "cases.csv").open(encoding="utf-8")))
LITERAL = {"returns.csv": "negative 'Quantity'", "optional.csv": "Read as pairs"}
"""Without flags these are read as they stand, with this on stderr."""

cases = pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])


def advised(done):
    """The one command that a refusal offers, without the program's name."""
    (command,) = [x for x in done.stderr.splitlines() if x.lstrip().startswith("hyperdense ")]
    return shlex.split(command)[1:]


def assert_right(cli, case, words):
    solved = cli(*words)
    assert solved.exit_code == 0, solved.stderr
    result = json.loads(solved.stdout)
    assert (result["objective"], result["status"]) == (int(case["objective"]), "optimal")
    at = words.index("-k")
    found = json.loads(cli("info", *words[1:at], *words[at + 2 :]).stdout)
    assert (found["edges"], found["vertices"]) == (int(case["hyperedges"]), int(case["vertices"]))


def command(case):
    return ["dksh", str(FOLDER / case["file"]), "-k", case["k"], "--json"]


@cases
def test_with_no_flags_it_is_right_or_asked_about(cli, case):
    words = command(case)
    done = cli(*words)
    if case["file"] in LITERAL:
        assert done.exit_code == 0 and LITERAL[case["file"]] in done.stderr
    elif done.exit_code == 0:
        assert_right(cli, case, words)
    elif case["flags"] == "refuse":
        assert done.exit_code == 2 and Path(case["file"]).stem in done.stderr.partition(": ")[2]
        assert {"delta": "Delta", "orange.tab": "Orange"}[case["file"]] in done.stderr
    else:
        assert (done.exit_code, done.stdout) == (2, "")
        if "\n  hyperdense " in done.stderr:
            assert_right(cli, case, advised(done))
        else:
            flags = {word for word in case["flags"].split() if word.startswith("--")}
            assert flags & set(done.stderr.split())


@pytest.mark.parametrize(
    "case", [c for c in CASES if c["flags"] != "refuse"], ids=lambda c: c["file"]
)
def test_with_its_flags_it_is_right(cli, case):
    assert_right(cli, case, command(case) + case["flags"].split())


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("binary-labels.parquet", ["tea", "jam"]),
        ("uuid-labels.parquet", [f"00000000-0000-0000-0000-00000000000{i}" for i in (1, 2)]),
    ],
)
def test_labels_are_as_a_person_would_type_them(name, labels):
    assert hd.load(FOLDER / name).vertex_labels == labels


def test_advice_replaces_the_flags_that_were_wrong_and_keeps_the_rest(cli):
    path, kept = (
        str(FOLDER / "wide-columns.csv"),
        ["--set", "skip=0", "-k2", "--where", "glass=tall"],
    )
    kept += ["--vertex-column", "part*", "--", path]
    assert advised(cli("dksh", "--format=baskets", *kept)) == ["dksh", *kept]


def test_standard_input_gets_advice_that_is_not_called_tried(cli):
    content = (FOLDER / "quoted-rows.csv").read_text()
    done = cli("info", "-", "--json", "--format", "csv", input=content)
    assert "likely" in done.stderr
    assert json.loads(cli(*advised(done), input=content).stdout)["vertices"] == 4

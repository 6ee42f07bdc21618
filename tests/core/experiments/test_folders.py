"""Whether `bench` takes a folder as one instance or as many."""

import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import hyperdense as hd

SHELVES = '''
from pathlib import Path
import hyperdense as hd

class Shelves:
    """A folder with an index, and a file for each hyperedge."""
    name, summary = "shelves", ""

    def recognise(self, request):
        return Path(str(request.inputs[0]), "index.txt").is_file()

    def read(self, request, options):
        names = Path(request.input, "index.txt").read_text().split()
        return hd.Hypergraph.from_edges([Path(request.input, x).read_text().split() for x in names])

hyperdense_sources = hd.hookimpl(lambda: [Shelves()])
'''
COLUMNS = {"edge_column": "order", "vertex_column": "item"}


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("shelves.py").write_text(SHELVES)
    for folder in map(Path, ["sets/a", "sets/b", "sets/other"]):
        folder.mkdir(parents=True)
        for name in "x.txt", "y.txt":
            (folder / name).write_text("1 2\n")
        if folder.name != "other":
            (folder / "index.txt").write_text("x.txt y.txt\n")
    for order, name in enumerate(["flat/0", "flat/1", "split/day=1/0", "split/day=2/0"]):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        pq.write_table(pa.table({"order": [order] * 2, "item": ["jam", "tea"]}), f"{name}.parquet")


def found(given, **keywords):
    (registry := hd.Registry.discover()).add("shelves.py")
    rows = hd.bench(given, 2, solvers=["popular"], registry=registry, **keywords).rows
    return {row["instance"]: row["objective"] for row in rows}


@pytest.mark.parametrize(
    ("given", "keywords", "expected", "note"),
    [
        ("sets/a", {}, {"a": 2}, "Took sets/a as one instance, as the source 'shelves'"),
        ("sets/a", {"format": "shelves"}, {"a": 2}, "as one instance"),
        ("sets", {}, {"a": 2, "b": 2}, "Left out 1 item of sets: other"),
        ("sets/*", {}, {"a": 2, "b": 2}, "as one instance each: a, b"),
        ("sets/a", {"whole": False}, {"index.txt": 1, "x.txt": 1, "y.txt": 1}, ""),
        ("flat", COLUMNS, {"0.parquet": 1, "1.parquet": 1}, "parts of one, add --whole"),
        ("flat", COLUMNS | {"whole": True}, {"flat": 2}, ""),
        ("split", COLUMNS | {"whole": True}, {"split": 2}, ""),
        ("split", COLUMNS | {"whole": False}, {"day=1": 1, "day=2": 1}, "one instance each"),
    ],
)
def test_the_sources_decide_and_it_is_said(caplog, given, keywords, expected, note):
    assert found(given, **keywords) == expected
    assert note in caplog.text


def test_folders_that_may_be_parts_or_instances_are_asked_about():
    with pytest.raises(hd.InputError, match=r"--whole for the one, or --no-whole for 2 folders"):
        found("split", **COLUMNS)


def test_a_table_among_other_files_does_not_stand_for_their_folder():
    Path("flat").rename("sets/other/flat")
    assert found("sets/other") == {"flat": 2, "x.txt": 1, "y.txt": 1}


def test_a_source_that_takes_any_path_says_nothing_of_a_folder(caplog):
    Path("spans/old").mkdir(parents=True)
    Path("spans/a.csv").write_text("from,to\n1,2\n2,4\n")
    assert list(found("spans", start_column="from", end_column="to")) == ["a.csv"]
    assert "--whole" not in caplog.text


def test_a_source_that_raises_at_a_folder_leaves_it_to_its_files():
    Path("shelves.py").write_text(
        SHELVES.replace(', "index.txt").is_file()', ").read_text() == ''")
    )
    assert list(found("sets/other")) == ["x.txt", "y.txt"]


def test_the_command_takes_a_folder_and_writes_over_none_of_its_files(cli):
    asked = ("bench", "sets", "-k", 2, "--solver", "popular", "--plugin", "shelves.py")
    rows = json.loads(cli(*asked, "--json").stdout)["rows"]
    assert [row["instance"] for row in rows] == ["a", "b"]
    refused = cli(*asked, "-o", "sets/a/x.txt", "--output-format", "bench-csv")
    assert refused.exit_code == 2 and "is also an input" in refused.stderr

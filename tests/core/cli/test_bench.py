"""`bench` at the terminal, and the files that it writes."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hyperdense as hd
from hyperdense.testing import check_solver

ASKED = ("bench", "data", "-k", "2,3", "--solver", "popular,interval-dp", "--format", "baskets")
TAKEN = """
import hyperdense as hd

class Mine:
    name, summary, problems = "popular", "", (hd.DkSH,)

    def solve(self, problem, context):
        return hd.Answer([])

hyperdense_solvers = hd.hookimpl(lambda: [Mine()])
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data").mkdir()
    Path("data/path.txt").write_text("1 2\n1 2\n3 4\n4 5\n4\n")
    Path("data/star.txt").write_text("1 2\n1 3\n1\n5\n")


def test_it_writes_every_format_and_a_second_call_runs_nothing(cli):
    files = ["-o", "t.csv", "-o", "t.md", "-o", "t.tex", "-o", "t.json", "--plot", "t.svg"]
    done = cli(*ASKED, "--seeds", "1-2", *files)
    assert done.exit_code == 0, done.stderr
    assert "16 runs on 2 instances" in done.stdout and done.stderr.count(", seed ") == 16
    first = Path("t.csv").read_text()
    rows = list(csv.DictReader(first.splitlines()))
    for row in rows:
        alone = hd.dksh(f"data/{row['instance']}", int(row["k"]), solver=row["solver"])
        assert (row["objective"], row["schema_version"]) == (str(alone.objective), "1")
    assert {row["seed"] for row in rows} == {"1", "2"}
    assert len(json.loads(Path("t.json").read_text())["rows"]) == len(rows) == 16
    assert "| path.txt | k = 2 | 2 | **2** | 1 |" in Path("t.md").read_text()
    assert r"path.txt & k = 2 & 2 & \textbf{2} & 1 \\" in Path("t.tex").read_text()
    assert "popular & 8 & 8 & 0 & " in Path("t.tex").read_text()
    assert ">interval-dp</text>" in Path("t.svg").read_text("utf-8")

    again = cli(*ASKED, "--seeds", "1,2", "-o", "t.csv")
    assert "Took 16 finished runs from t.resume.jsonl" in again.stderr
    assert ", seed " not in again.stderr and Path("t.csv").read_text() == first


def test_each_setting_has_a_column_and_each_run_its_time(cli):
    asked = ("-k", 2, "--solver", "search,popular", "--set", "patience=1,2")
    done = cli("bench", "data", *asked, "-o", "t.csv", "-o", "t.md")
    rows = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
    names = ["search patience=1", "search patience=2", "popular"]
    assert [row["solver"] for row in rows] == 2 * names
    assert all(0 <= float(row["found_after"]) <= float(row["seconds"]) for row in rows)
    assert "| search patience=2 |" in Path("t.md").read_text() and "found" in done.stdout
    trials = json.loads(cli("compare", "data/path.txt", *asked, "--json").stdout)["trials"]
    assert {trial["solver"] for trial in trials} == set(names)


def test_names_stay_text_in_every_table():
    name = "=1+1 | *a* <b> [c](d) \\input{e} 5% & $x_1^2$ ~#\nf"
    benchmark = hd.bench({name: [[1, 2], [2]]}, 1, solvers=["popular"])
    for ending in "csv", "md", "tex":
        hd.save(benchmark, f"t.{ending}")
    with open("t.csv", newline="") as file:
        assert next(csv.DictReader(file))["instance"] == "'" + name
    line = Path("t.md").read_text().splitlines()[4]
    cells = re.findall(r" ((?:\\.|[^\\|])*) \|", line)
    assert (len(cells), re.sub(r"\\(.)", r"\1", cells[0])) == (4, hd.printable(name))
    assert not set(re.sub(r"\\.", "", cells[0])) & set("*<>[]_$~&")
    assert (
        r"=1+1 \textbar{} {*}a{*} \textless{}b\textgreater{} {[}c](d) \textbackslash{}input\{e\} "
        r"5\% \& \$x\_1\textasciicircum{}2\$ \textasciitilde{}\#\textbackslash{}nf & k = 1"
    ) in Path("t.tex").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-k", "ten"], "-k takes whole numbers"),
        (["--seeds", "5-1"], "--seeds takes whole numbers"),
        (["-o", "t.xyz"], "Cannot tell which format"),
        (["-o", "data/path.txt", "--output-format", "bench-csv"], "is also an input"),
        (["-o", "t.csv", "--resume", "t.csv"], "is also an output"),
        (["--resume", "data/path.txt"], "is no resume file"),
    ],
)
def test_a_mistake_is_told_before_anything_runs(cli, words, message):
    done = cli(*ASKED, *words)
    assert done.exit_code == 2 and ", seed " not in done.stderr
    assert message in done.stderr


def test_compare_says_that_it_joins_several_files(cli):
    asked = ("-k", 2, "--solver", "popular")
    several = cli("compare", "data/path.txt", "data/star.txt", *asked).stderr
    assert re.search("2 inputs are joined .* `hyperdense bench`", several)
    assert "bench" not in cli("compare", "data/path.txt", *asked).stderr


@pytest.mark.parametrize("command", [("check", "popular"), ("check", "--format", "hif"), ASKED])
@pytest.mark.parametrize(("text", "way"), [(TAKEN, "Rename it"), ("import absent", "Mend it")])
def test_an_installed_solver_does_not_stand_in_for_a_skipped_file(cli, command, text, way):
    Path("mine.py").write_text(text)
    done = cli(*command, "--plugin", "mine.py")
    assert (done.exit_code, done.stdout) == (1, "")
    assert f"mine.py was skipped. {way}" in done.stderr


def test_in_python_too_no_solver_stands_in_for_a_skipped_file_until_it_is_mended():
    Path("mine.py").write_text(TAKEN)
    registry = hd.Registry.discover()
    registry.add("mine.py")
    with pytest.raises(hd.PluginError, match=r"mine\.py was skipped"):
        check_solver("popular", instances=0, registry=registry)
    with pytest.raises(hd.PluginError, match=r"mine\.py was skipped"):
        hd.bench("data/path.txt", k=2, solvers=["popular"], registry=registry)
    Path("mine.py").write_text(TAKEN.replace('"popular"', '"mine"'))
    registry.add("mine.py")
    assert hd.bench("data/path.txt", k=2, solvers=["mine"], registry=registry).complete


def test_a_program_that_sets_up_no_logging_is_told_of_a_skipped_plugin():
    Path("mine.py").write_text("def (")
    code = "import hyperdense as hd; hd.Registry().add('mine.py')"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "Skipped the plugin 'mine.py'. SyntaxError" in done.stderr


def test_compare_points_a_folder_or_a_list_of_files_to_bench(cli):
    assert "hyperdense bench" in " ".join(cli("compare", "data", "-k", 2).stderr.split())
    with pytest.raises(hd.InputError, match=r"hd\.bench"):
        hd.compare(["data/path.txt", "data/path.txt"], k=2)

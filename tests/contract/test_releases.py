"""What a release wrote opens whole. tests/adapters/neo4j/test_releases.py has its databases."""

import csv
import json
import shlex
import shutil
import subprocess
import sys
from dataclasses import asdict

import pytest

import hyperdense as hd
from hyperdense.experiments.bench.journal import Journal
from tests.contract.release import RELEASES, contents, differences

# Among equally good answers any may be given, so a second run need not repeat the other fields.
SETTLED = ("problem", "parameters", "solver", "status", "objective", "axis")


def each(manifest):
    entries = [
        pytest.param(release, name, entry, id=f"{release}-{name}")
        for release in RELEASES
        for name, entry in release.read(manifest).items()
    ]
    return pytest.mark.parametrize(("release", "name", "entry"), entries)


@pytest.fixture
def run(cli, release, tmp_path, monkeypatch):
    """Run a command that must succeed, in a copy of the release's files."""
    monkeypatch.chdir(shutil.copytree(release.files, tmp_path / "files"))

    def succeed(line):
        done = cli(*shlex.split(line))
        assert done.exit_code == 0, done.output
        return done.stdout

    return succeed


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_first_release_is_kept():
    assert "e936dc9" in map(str, RELEASES)


@each("hypergraphs")
def test_a_saved_hypergraph_is_read_as_it_was(release, name, entry):
    h = hd.load(release.files / name, format=entry["format"])
    assert contents(h) == entry["contents"]
    verdicts = {check.claim: check.verdict for check in hd.verify(h, entry["result"]).checks}
    assert verdicts["data"] == "confirmed"
    assert "refuted" not in verdicts.values()


@each("results")
def test_a_saved_result_is_verified_as_far_as_it_was(run, name, entry):
    report = json.loads(run(f"verify {entry['source']} {name} --json"))
    verdicts = {check["claim"]: check["verdict"] for check in report["checks"]}
    assert report["passed"]
    assert verdicts["data"] == "confirmed"
    for claim, before in entry["verdicts"].items():
        if before != "unchecked":
            assert verdicts[claim] in ("confirmed", before), claim


@pytest.mark.parametrize(
    ("release", "name"),
    [
        pytest.param(release, name, id=f"{release}-{name}")
        for release in RELEASES
        for name in release.read("results")
        if "reading" in json.loads((release.files / name).read_text("utf-8"))
    ],
)
def test_a_result_that_remembers_its_reading_needs_no_flags(run, release, name):
    source = shlex.split(release.read("results")[name]["source"])[0]
    assert json.loads(run(f"verify {source} {name} --json"))["checks"][0]["verdict"] == "confirmed"


@pytest.mark.parametrize(
    "path",
    [path for release in RELEASES for path in release.files.glob("*.resume.jsonl")],
    ids=lambda path: path.parents[1].name,
)
def test_every_run_of_a_resume_file_is_read(path):
    runs = [json.loads(line) for line in path.read_text().splitlines()[1:]]
    read = {key: asdict(trial) for key, trial in Journal(path).trials.items()}
    assert runs
    assert list(differences({run["key"]: run["trial"] for run in runs}, read)) == []


@each("results")
def test_a_saved_result_is_refuted_by_other_data(cli, release, name, entry):
    done = cli("verify", release.files / "later.csv", release.files / name, "--json")
    assert done.exit_code == 1
    assert json.loads(done.stdout)["checks"][0]["verdict"] == "refuted"


@each("results")
def test_the_same_command_gives_the_same_values(run, release, name, entry):
    before = json.loads((release.files / name).read_text("utf-8"))
    now = json.loads(run(f"{entry['question']} {entry['source']} --json"))
    assert before.keys() <= now.keys()
    if before.get("status") == "feasible":
        return  # A better answer or bound is no break.
    settled = {field: before[field] for field in SETTLED if field in before}
    if "points" in before:
        settled["points"] = [{"objective": point["objective"]} for point in before["points"]]
    assert list(differences(settled, now)) == []


@each("tables")
def test_a_table_keeps_its_columns(run, name, entry):
    before = table(name)
    run(f"{entry} -o again.csv")
    now = table("again.csv")
    assert list(now[0])[: len(before[0])] == list(before[0])
    # A group by sharing may now have a hyperedge of one vertex, which those releases left out.
    assert len(now) == len(before) or name == "groups.csv"
    assert name != "groups.csv" or {row["label"] for row in now} >= {x["label"] for x in before}


@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_an_answer_saved_as_csv_still_names_its_vertices(run):
    chosen = {row["vertex"] for row in table("answer.csv")}
    answer = json.loads(run(f"dksh shop.hif -k {len(chosen)} --include-file answer.csv --json"))
    assert set(answer["vertices"]) == chosen


@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_a_scaffolded_plugin_passes_its_check_and_its_own_tests(release, tmp_path):
    plugin = shutil.copytree(release.plugin, tmp_path / "plugin")
    for line in (
        "hyperdense check scaffolded --plugin hyperdense_scaffolded.py --instances 5",
        "pytest -q -p no:cacheprovider",
    ):
        command = [sys.executable, "-m", *line.split()]
        done = subprocess.run(command, cwd=plugin, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("now", "found"),
    [
        ({"a": [{"b": 1, "new": 2}], "more": 3}, []),
        ({"a": [{}]}, [".a[0].b is gone"]),
        ({"a": [{"b": "1"}]}, [".a[0].b was 1 and is '1'"]),
        ({"a": []}, [".a was [{'b': 1}] and is []"]),
    ],
)
def test_json_may_only_gain_fields(now, found):
    assert list(differences({"a": [{"b": 1}]}, now)) == found

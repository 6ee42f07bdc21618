"""What `hd.bench` runs, and what it takes from a resume file."""

import json
import os
import time
from dataclasses import field, make_dataclass
from types import SimpleNamespace

import pytest

import hyperdense as hd
from hyperdense.experiments import worker
from tests.core.experiments.test_comparison import EDGES, Fake, registry_of

OTHER = [["a"], ["b"], ["b"], ["c", "d"]]


class Runs:
    """As `progress`, it counts the runs that were made, and not taken from a resume file."""

    count = 0

    def __call__(self, progress):
        self.count += ", seed " in progress.stage


def benched(instances=None, k=2, solvers=None, **settings):
    solvers = solvers or [Fake("one")]
    names = [solver.name for solver in solvers]
    instances = {"edges": EDGES} if instances is None else instances
    return hd.bench(instances, k, solvers=names, registry=registry_of(*solvers), **settings)


def column(benchmark, *names):
    return [tuple(row[name] for name in names) for row in benchmark.rows]


def test_one_process_serves_every_instance_size_and_seed():
    def seeded(context):
        return hd.Answer([0, 1], guarantee=f"{os.getpid()} {context.rng.integers(10**9)}")

    both = {"edges": EDGES, "other": OTHER}
    found = benched(both, [2, 3], [Fake("one"), Fake("seeded", seeded)], seeds=[4, 5])
    assert len(set(column(found, "instance", "k", "seed", "solver"))) == len(found.rows) == 16
    assert [row["objective"] for row in found.rows[::4]] == [2, 3, 3, 3]
    words = [row["guarantee"].split() for row in found.rows[1::2] if row["k"] == 2]
    assert len({pid for pid, _ in words}) == 1
    assert words[0] == words[2] != words[1] == words[3]


def test_a_crash_or_a_hang_is_a_row_and_the_next_solver_runs(monkeypatch):
    monkeypatch.setattr(worker, "_GRACE", 1)
    dies = Fake("dies", lambda _: os._exit(3))
    solvers = [dies, Fake("sleeps", lambda _: time.sleep(600)), Fake("one")]
    found = benched(solvers=solvers, time_limit=0.05)
    assert column(found, "status") == [("crashed",), ("timeout",), ("feasible",)]
    assert [(s["solver"], s["answered"], s["mean_gap"]) for s in found.summary] == [
        ("one", 1, 0),
        ("dies", 0, None),
        ("sleeps", 0, None),
    ]


def test_wins_and_gaps_are_measured_against_the_best_known(tmp_path):
    (tmp_path / "best.csv").write_text("instance,k,best_known\nother,2,4\nother,3,9\nedges,2,1\n")
    liar = Fake("liar", lambda _: hd.Answer([0, 2], optimal=True))
    both = {"edges": EDGES, "other.txt.gz": OTHER}
    found = benched(both, 2, [liar, Fake("one")], best_known=tmp_path / "best.csv")
    assert column(found, "objective", "best_known", "gap_to_best", "refuted") == [
        *[(1, 2, 0.5, True), (2, 2, 0, False)],
        *[(1, 4, 0.75, True), (3, 4, 0.25, False)],
    ]
    assert [(s["solver"], s["wins"], s["optimal"], s["mean_gap"]) for s in found.summary] == [
        ("one", 1, 0, 0.125),
        ("liar", 0, 0, 0.625),
    ]
    assert found.profile("objective") == {"one": [1, pytest.approx(4 / 3)], "liar": [2, 4]}
    assert found.profile("seconds") == {"one": [1, float("inf")], "liar": [float("inf")] * 2}


def test_lower_is_better_for_mpu():
    def taking(name, count):
        return SimpleNamespace(
            name=name, problems=(hd.MpU,), solve=lambda *_: hd.Answer(range(count))
        )

    small, large = taking("small", 2), taking("large", 3)
    found = benched(k=None, p="50%", solvers=[large, small])
    assert column(found, "p", "objective", "best_known") == [("50%", 3, 2), ("50%", 2, 2)]
    assert found.profile("objective") == {"small": [1], "large": [pytest.approx(1.5)]}


def test_a_folder_gives_its_data_files_and_a_bad_one_is_only_skipped(tmp_path, caplog):
    for folder in "a", "b":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "g2.txt").write_text("1 2\n1 2 3\n3 4 5\n")
    for name, text in ("g10.txt", "1 2\n2\n"), ("README.md", "1 2"), ("broken.hif", "{"):
        (tmp_path / "a" / name).write_text(text)
    hd.save(benched(), tmp_path / "a" / "earlier.csv")
    found = hd.bench([tmp_path / "a", tmp_path / "b" / "*.txt"], [1, 3], solvers=["popular"])
    assert column(found, "instance", "objective") == [
        *[("broken.hif", None)] * 2,
        *[("a/g2.txt", 0), ("a/g2.txt", 2), ("g10.txt", 1), ("g10.txt", None)],
        *[("b/g2.txt", 0), ("b/g2.txt", 2)],
    ]
    assert (found.rows[5]["status"], found.summary[0]["runs"]) == ("skipped", 5)
    assert "k is 3" in found.rows[5]["reason"]
    assert "README.md, earlier.csv" in caplog.text


def test_a_secret_option_is_written_nowhere(tmp_path):
    solver = Fake("one")
    token = ("token", str, field(default="", repr=False))
    solver.options = make_dataclass("Options", [("first", int, 0), token])
    found = benched(solvers=[solver], options={"token": "s3", "first": 1}, resume=tmp_path / "r")
    assert column(found, "status", "options") == [("feasible", "one.first=1 one.token=(hidden)")]
    assert "s3" not in (tmp_path / "r").read_text()


def test_reading_holds_for_every_instance():
    found = benched([EDGES, hd.scan(EDGES, min_edge_size=2)], 3, distinct=True)
    assert column(found, "instance", "objective") == [("instance 1", 2), ("instance 2", 1)]


def test_an_interrupted_run_resumes_past_a_line_that_was_cut_short(tmp_path):
    def interrupt(progress):
        if "seed 1" in progress.stage:
            raise KeyboardInterrupt

    asked = {"seeds": range(4), "resume": tmp_path / "runs"}
    with pytest.raises(hd.Interrupted) as caught:
        benched(**asked, progress=interrupt)
    assert (len(caught.value.result.rows), caught.value.result.complete) == (2, False)
    (tmp_path / "runs").write_bytes((tmp_path / "runs").read_bytes()[:-9])
    found = benched(**asked, progress=(ran := Runs()))
    assert (ran.count, found.rows[0]) == (3, caught.value.result.rows[0])
    assert (benched(**asked, progress=ran), ran.count) == (found, 3)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    benched(resume=(runs := tmp_path_factory.mktemp("bench") / "runs"))
    return runs.read_bytes()


def changed(edges=EDGES, **amounts):
    return {"instances": {"edges": hd.Hypergraph.from_edges(edges, **amounts)}}


@pytest.mark.parametrize(
    "change",
    [
        changed([*EDGES[:-1], ["c", "d"], ["e"]]),
        changed(EDGES[::-1]),
        changed(weights=[1, 1, 2, 1]),
        changed(weights=[0.1] * 4),
        changed(costs={"a": 2}),
        changed(vertices="abcdef"),
        {"k": 3},
        {"k": None, "budget": 2},
        {"seed": 1},
        {"time_limit": 9},
        {"gap": "1%"},
        {"workers": 1},
        {"options": {"first": 1}},
        {"include": ["a"]},
        {"exclude": ["a"]},
        {"solvers": [Fake("one", reason="it has changed")]},
    ],
    ids="-".join,
)
def test_a_run_is_not_resumed_if_anything_differs(tmp_path, finished, change):
    (runs := tmp_path / "runs").write_bytes(finished)
    benched(resume=runs, time_limit=10, progress=(ran := Runs()), **changed())
    assert ran.count == 0
    benched(resume=runs, progress=ran, **change)
    assert ran.count == 1


def test_a_run_is_not_resumed_once_its_solver_is_edited(tmp_path):
    ran = Runs()

    def objective(first):
        (tmp_path / "mine.py").write_text(
            "import hyperdense as hd\n"
            "class Mine:\n"
            "    name, summary, problems = 'mine', '', (hd.DkSH,)\n"
            f"    def solve(self, problem, context): return hd.Answer([{first}, 1])\n"
            "hyperdense_solvers = hd.hookimpl(lambda: [Mine()])\n"
        )
        (registry := hd.Registry()).add(tmp_path / "mine.py")
        found = hd.bench([EDGES], 2, registry=registry, resume=tmp_path / "r", progress=ran)
        return found.rows[0]["objective"]

    assert ([objective(0), objective(0), objective(2)], ran.count) == ([2, 2, 1], 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("jam,tea\n", "is no resume file"),
        (json.dumps({"format": "hyperdense-bench-resume", "version": 2}), "has version 2"),
    ],
)
def test_a_file_that_it_cannot_resume_from_is_left_alone(tmp_path, text, message):
    (tmp_path / "runs").write_text(text)
    with pytest.raises(hd.InputError, match=message):
        benched(resume=tmp_path / "runs")
    assert (tmp_path / "runs").read_text() == text


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"p": 1}, "only one of"),
        ({"k": [2, 0]}, "at least 1"),
        ({"k": []}, "is empty"),
        ({"k": 9}, "k is 9"),
        ({"seeds": [-1]}, "A seed"),
        ({"instances": ["absent.txt"]}, "no file or folder absent.txt"),
        ({"instances": {"a": "absent.txt"}}, "no file or folder absent.txt"),
        ({"instances": EDGES}, "Hyperedge 1 is"),
        ({"instances": []}, "no instance"),
        ({"best_known": "absent.csv"}, "Cannot read"),
        ({"k": [1, 2], "best_known": "best.csv"}, "must name its own"),
        ({"best_known": "bad.csv"}, r"bad.csv, line 2: .*more cells"),
    ],
)
def test_a_bad_request_is_one_error(given, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "best.csv").write_text("instance,best_known\nedges,2\n")
    (tmp_path / "bad.csv").write_text("instance,best_known\nedges,2,000\n")
    with pytest.raises(hd.InputError, match=message):
        benched(**given)


def test_the_files_of_one_collection_are_one_instance(tmp_path, caplog):
    (tmp_path / "set-nverts.txt").write_text("2\n1\n")
    (tmp_path / "set-simplices.txt").write_text("1\n2\n2\n")
    for name in ("twin-a.txt", "twin-b.txt"):
        (tmp_path / name).write_text("1 2\n2\n3 4 5\n")
    found = hd.bench(tmp_path, k=1, solvers=["popular"])
    assert column(found, "instance") == [("set-nverts.txt",), ("twin-a.txt",), ("twin-b.txt",)]
    assert "Left out set-simplices.txt" in caplog.text


@pytest.mark.parametrize(("record", "is_noted"), [(2, False), (99, True)])
def test_a_record_beyond_a_proven_bound_is_noted(tmp_path, caplog, record, is_noted):
    (path := tmp_path / "best.csv").write_text(f"instance,best_known\nedges,{record}\n")
    hd.bench({"edges": EDGES}, k=2, solvers=["auto"], best_known=path)
    assert ("one of the two is false" in caplog.text) == is_noted

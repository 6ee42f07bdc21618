"""Several settings of one solver, and when each trial found its answer."""

import json
from dataclasses import field, make_dataclass
from pathlib import Path
from typing import Any

import pytest

import hyperdense as hd
from hyperdense.experiments.trial import run_trial
from hyperdense.solve import clock
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Settings
from tests.core.experiments.test_bench import Runs, benched, column
from tests.core.experiments.test_comparison import EDGES, Fake, compared, registry_of

MINE = b"""\
import dataclasses, hyperdense as hd
class Mine:
    name, summary, problems = "mine", "", (hd.DkSH,)
    options = dataclasses.make_dataclass("Options", [("first", int, 0)])
    def solve(self, problem, context): return hd.Answer([context.options.first, 1])
hyperdense_solvers = hd.hookimpl(lambda: [Mine()])
"""


def echo(kind, name="echo", **about):
    """Its guarantee is the value that it was given."""
    solver = Fake(name, lambda context: hd.Answer([0, 1], guarantee=repr(context.options.x)))
    solver.options = make_dataclass("Options", [("x", kind, field(**about)), ("first", int, 0)])
    return solver


def given(*solvers, **keywords):
    return {name: trial.guarantee for name, trial in compared(*solvers, **keywords)[1].items()}


@pytest.mark.parametrize(
    ("kind", "value", "vary", "expected"),
    [
        (float, "0.1, 1,1.0", (), {"echo x=0.1": "0.1", "echo x=1": "1.0"}),
        (int, range(2), (), {"echo x=0": "0", "echo x=1": "1"}),
        (int, [7], (), {"echo": "7"}),
        (str, ["a,b", "c"], (), {"echo x=a,b": "'a,b'", "echo x=c": "'c'"}),
        (tuple[int, ...], "1,2;3", (), {"echo x=1,2": "(1, 2)", "echo x=3": "(3,)"}),
        (tuple[int, ...], "1,2", ["echo.x"], {"echo x=1": "(1,)", "echo x=2": "(2,)"}),
        (str, "a,b", "x", {"echo x=a": "'a'", "echo x=b": "'b'"}),
        (Any, [1, "1"], "x", {"echo x=#1": "1", "echo x=#2": "'1'"}),
    ],
)
def test_each_value_has_a_trial(kind, value, vary, expected):
    assert given(echo(kind), options={"x": value}, vary=vary) == expected


@pytest.mark.parametrize(
    ("kind", "value", "expected", "is_noted"),
    [
        (str, "a,b", "'a,b'", True),
        (int | str, "1,2", "'1,2'", True),
        (tuple[int, ...], "1,2", "(1, 2)", True),
        (tuple[int, int], "1,2", "(1, 2)", False),
        (list[int], [1, 2], "[1, 2]", False),
    ],
)
def test_a_list_that_the_option_takes_is_one_value(caplog, kind, value, expected, is_noted):
    assert given(echo(kind), options={"x": value}) == {"echo": expected}
    assert ("--vary x" in caplog.text) == is_noted


def test_settings_combine_and_multiply_only_their_own_solver():
    found = benched(solvers=[echo(int), Fake("one")], options={"x": "1,2", "echo.first": [0, 1]})
    assert column(found, "solver", "options") == [
        *(
            (f"echo x={x} first={first}", f"echo.first={first} echo.x={x}")
            for x in (1, 2)
            for first in (0, 1)
        ),
        ("one", "echo.first=0 echo.x=1"),
    ]
    assert len(found.summary) == len(found.profile("found_after")) == 5


def test_the_settings_of_a_subroutine_multiply_its_callers():
    caller = Fake("caller")
    caller.solve = lambda problem, context: hd.Answer(context.solve(problem, "inner").vertices)
    registry = registry_of(caller, Fake("inner"))
    found = hd.compare(
        EDGES, 2, solvers="caller", options={"inner.first": "3,0"}, registry=registry
    )
    assert [(trial.solver, trial.objective) for trial in found.ranked] == [
        ("caller inner.first=0", 2),
        ("caller inner.first=3", 0),
    ]


def test_the_values_of_a_secret_are_only_numbered(tmp_path):
    solver = echo(str, repr=False)
    solver.act = None
    found = benched(solvers=[solver], options={"x": ["s3cret", "t0ken"]}, resume=tmp_path / "r")
    assert column(found, "solver") == [("echo x=#1",), ("echo x=#2",)]
    assert "s3cret" not in (tmp_path / "r").read_text() + json.dumps(found.to_dict())


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"options": {"first": "1,two"}}, "cannot be 'two'"),
        ({"options": {"first": "1,"}}, "cannot be ''"),
        ({"options": {"first": []}}, "is empty"),
        ({"options": {"first": "1,2"}, "vary": "frist"}, "no values of frist"),
        ({"options": {"one.frist": "1,2"}}, "Did you mean 'first'"),
    ],
)
def test_a_bad_setting_is_told_before_any_run(keywords, message):
    with pytest.raises(hd.InputError, match=message):
        benched(**keywords, progress=lambda _: pytest.fail("It started."))


def test_only_the_settings_that_were_added_are_run(tmp_path):
    asked = {"resume": tmp_path / "r", "progress": (ran := Runs())}
    first = benched(options={"first": "1"}, **asked)
    both = benched(options={"first": "0,1"}, **asked)
    assert (ran.count, both.rows[1]["solver"]) == (2, "one first=1")
    assert column(both, "objective", "found_after")[1:] == column(first, "objective", "found_after")
    assert column(benched(options={"first": "0"}, **asked), "solver") == [("one",)]
    assert ran.count == 2


def test_a_resume_file_from_before_settings_and_times_resumes(tmp_path, monkeypatch):
    """The key is the one that was stored then, for this very source."""
    monkeypatch.setattr(hd, "__version__", "0.1.0")
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_bytes(MINE)
    Path("a.txt").write_text("1 2\n1 2\n3\n3 4 5\n")
    trial = {"solver": "mine", "status": "feasible", "objective": 2, "seconds": 0.0012}
    header = {"format": "hyperdense-bench-resume", "version": 1}
    line = {"key": "7c373b975cae2fca1060664b17bb9f62", "trial": trial}
    Path("r").write_text(f"{json.dumps(header)}\n{json.dumps(line)}\n")
    (registry := hd.Registry.discover()).add("mine.py")
    asked = {"solvers": "mine", "options": {"first": "0,2"}, "registry": registry}
    found = hd.bench("a.txt", 2, **asked, resume="r", progress=(ran := Runs()))
    assert (ran.count, [row["found_after"] is None for row in found.rows]) == (1, [True, False])
    assert "found_after" not in json.loads(Path("r").read_text().splitlines()[-1])["trial"]
    assert found.summary[0]["mean_found_after"] is None
    assert found.profile("found_after")["mine first=0"] == [1]


@pytest.mark.parametrize(
    ("reports", "answer", "after"),
    [
        ([], [0, 1], 5),
        ([[2, 3], [0, 1], [0, 1], [2, 3]], [0, 1], 2),
        ([[2, 3]], [0, 1], 5),
        ([[0, 1]], [2, 3], 1),
        ([[2, 3]], [2, 4], 1),
    ],
)
@pytest.mark.parametrize("exclude", [(), (5,)])
def test_an_answer_is_found_when_one_as_good_is_first_handed_over(
    monkeypatch, reports, answer, after, exclude
):
    """The clock is the solver's own: it reports at each second, and returns at the fifth."""
    now = [100]
    monkeypatch.setattr(clock, "now", lambda: now[0])

    def act(context):
        for vertices in reports:
            now[0] += 1
            context.report(vertices)
        now[0] = 105
        return hd.Answer(answer)

    settings = Settings(solver="one", registry=(registry := registry_of(Fake("one", act))))
    monkeypatch.setattr(Contest, "settings_for", lambda *_: settings)
    problem = hd.DkSH(hd.load([*EDGES, ["f"]], registry=registry), 2)
    trial = run_trial(Contest(problem, (), exclude, {}, {}), "one")
    assert (trial.found_after, trial.seconds) == (after, 5)


def test_of_two_that_tie_the_one_that_found_it_sooner_is_ahead():
    late = hd.Trial("late", "feasible", 2, seconds=9, found_after=8)
    soon = hd.Trial("soon", "feasible", 2, seconds=10, found_after=2)
    comparison = hd.Comparison("dksh", {}, True, (late, soon))
    assert comparison.ranked == (soon, late)
    assert "found after" in comparison._repr_html_()
    row = benched().rows[0]
    found = hd.Benchmark(tuple(row | vars(trial) for trial in (late, soon)))
    assert [(s["solver"], s["mean_found_after"]) for s in found.summary] == [
        ("soon", 2),
        ("late", 8),
    ]
    assert found.profile("found_after") == {"soon": [1], "late": [4]}

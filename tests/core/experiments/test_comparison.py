import os
import pickle
import runpy
import signal
import threading
import time
from dataclasses import dataclass, make_dataclass

import pytest

import hyperdense as hd
from hyperdense.experiments import worker
from hyperdense.experiments.trial import run_trial
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Settings

EDGES = [["a", "b"], ["a", "b"], ["c"], ["c", "d", "e"]]


@dataclass(frozen=True)
class Options:
    first: int = 0


class Fake:
    summary = "A fake."
    problems = (hd.DkSH,)
    options = Options

    def __init__(self, name, act=None, reason=None):
        self.name, self.act, self.reason = name, act, reason

    def decline(self, problem):
        return self.reason

    def solve(self, problem, context):
        first = context.options.first
        answer = hd.Answer(range(first, first + problem.k), guarantee=f"pid {os.getpid()}")
        return (self.act and self.act(context)) or answer


def registry_of(*solvers):
    registry = hd.Registry()
    registry.solvers.update({solver.name: solver for solver in solvers})
    return registry


def compared(*solvers, **settings):
    names = [solver.name for solver in solvers]
    comparison = hd.compare(EDGES, 2, solvers=names, registry=registry_of(*solvers), **settings)
    return comparison, {trial.solver: trial for trial in comparison.trials}


def test_answers_are_ranked_against_the_tightest_true_bound():
    comparison, trials = compared(
        Fake("picky", reason="it is Tuesday"),
        Fake("poor", lambda _: hd.Answer([2, 3], bound=4)),
        Fake("liar", lambda _: hd.Answer([2, 4], optimal=True)),
        Fake("good", lambda _: print("noise on stdout")),
        Fake("tuned"),
        options={"first": 0, "tuned.first": 3},
    )
    found = comparison.to_dict()
    assert (found["schema_version"], found["objective"], found["bound"]) == (1, 2, 4)
    assert [(t["solver"], t["gap_to_bound"], t["refuted"]) for t in found["trials"]] == [
        ("good", 0.5, False),
        ("liar", 0.75, True),
        ("poor", 0.75, False),
        ("tuned", 1, False),
        ("picky", None, False),
    ]
    assert (trials["picky"].status, trials["picky"].reason) == ("declined", "it is Tuesday")
    assert trials["good"].guarantee == trials["tuned"].guarantee != f"pid {os.getpid()}"


def test_solvers_that_raise_crash_or_hang_do_not_stop_the_others(monkeypatch):
    monkeypatch.setattr(worker, "_GRACE", 1.5)

    def compiles(_):
        with hd.off_clock():
            time.sleep(2)

    def overruns(context):
        context.report([0, 1])
        time.sleep(600)

    _, trials = compared(
        Fake("raises", lambda _: 1 / 0),
        Fake("exits", lambda _: os._exit(3)),
        Fake("dies", lambda _: os.kill(os.getpid(), signal.SIGKILL)),
        Fake("sleeps", lambda _: time.sleep(600)),
        Fake("freezes", lambda _: os.kill(os.getpid(), signal.SIGSTOP)),
        Fake("stays", reason=threading.Lock()),
        Fake("compiles", compiles),
        Fake("overruns", overruns),
        Fake("last"),
        time_limit=0.05,
    )
    assert [trial.status for trial in trials.values()] == [
        *("failed", "crashed", "crashed", "timeout", "timeout", "failed"),
        *("feasible", "feasible", "feasible"),
    ]
    assert "ZeroDivisionError" in trials["raises"].reason
    assert "code 3" in trials["exits"].reason
    assert "cannot be sent to a worker" in trials["stays"].reason
    assert trials["compiles"].guarantee != trials["last"].guarantee
    with pytest.raises(ProcessLookupError):
        os.kill(int(trials["last"].guarantee.split()[1]), 0)


def test_ctrl_c_keeps_the_finished_trials():
    def interrupt(progress):
        if progress.stage.startswith("two"):
            raise KeyboardInterrupt

    with pytest.raises(hd.Interrupted) as caught:
        compared(Fake("one"), Fake("two"), Fake("three"), progress=interrupt)
    assert [trial.solver for trial in caught.value.result.trials] == ["one"]
    assert caught.value.result.unfinished == ("two", "three")


def test_a_solver_from_a_loose_file_reaches_the_worker(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import hyperdense as hd\n"
        "class Mine:\n"
        "    name, summary, problems = 'mine', '', (hd.DkSH,)\n"
        "    def solve(self, problem, context):\n"
        "        return hd.Answer(context.solve(problem, 'other').vertices)\n"
    )
    mine = runpy.run_path(str(tmp_path / "mine.py"))["Mine"]()
    _, trials = compared(mine, Fake("other"), exclude=["a"])
    assert trials["mine"].objective == trials["other"].objective == 1


def test_a_solver_that_needs_an_option_fails_alone():
    needy = Fake("a-needy")
    needy.options = make_dataclass("Needs", [("first", int)])
    trials = hd.compare(EDGES, 2, registry=registry_of(needy, Fake("plain"))).ranked
    assert [(t.solver, t.status) for t in trials] == [("plain", "feasible"), ("a-needy", "failed")]
    assert "needs the option first" in trials[1].reason


def test_one_trial_is_a_picklable_job():
    problem = hd.DkSH(hd.load(EDGES), 2)
    contest = Contest.of(problem, Settings(solver="one", registry=registry_of(Fake("one"))))
    job, arguments = pickle.loads(pickle.dumps((run_trial, (contest, "one"))))
    assert job(*arguments).objective == 2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"k": 2, "p": 1}, "only one of"),
        ({"k": 9}, "k is 9"),
        ({"k": 2, "solvers": ["on"]}, "Did you mean 'one'"),
        ({"k": 2, "options": {"frist": 1}}, "Did you mean 'first'"),
        ({"k": 2, "include": ["a"], "exclude": ["a"]}, "'a' is both"),
    ],
)
def test_a_bad_question_is_one_error_and_not_a_table_of_failures(given, message):
    with pytest.raises(hd.InputError, match=message):
        hd.compare(EDGES, registry=registry_of(Fake("one")), **given)


def test_a_source_may_read_a_list_of_texts():
    class Words:
        name, summary, priority = "words", "", 1

        def recognise(self, request):
            return request.input == ["ab", "b"]

        def read(self, request, options):
            return hd.Hypergraph.from_edges(map(list, request.input))

    registry = hd.Registry.discover()
    registry.add(Words())
    assert hd.compare(["ab", "b"], k=1, solvers=["popular"], registry=registry).objective == 1

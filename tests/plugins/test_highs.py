import math
import os
import random
import re
import select
import signal
import subprocess
import sys
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins import highs
from hyperdense_plugins.highs import bridge

posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


def fake_context(should_stop=lambda: False, workers=1):
    return SimpleNamespace(
        rng=np.random.default_rng(0), workers=workers, time_left=math.inf, should_stop=should_stop
    )


def dksh_model(edges, k, integral=True):
    h = hd.Hypergraph.from_edges(edges)
    is_vertex = np.append(np.ones(h.n_vertices), np.zeros(h.n_edges))
    return highs.incidence_model(h, is_vertex - 1, is_vertex, (k, k), integral=integral)


def easy(integral=True):
    return dksh_model([[0, 1], [1, 2], [0, 2], [2, 3]], 3, integral)


def hard():
    rng = random.Random(0)
    return dksh_model([rng.sample(range(80), 2) for _ in range(700)], 25)


def updates(model, context=None, **keywords):
    seen = []
    highs.run(model, context or fake_context(), seen.append, **keywords)
    return seen


def waiting_child():
    updates(easy())
    return bridge._own_idle()[-1]._child


def test_gives_the_solution_and_the_bound():
    seen = updates(easy())
    assert [u.values for u in seen if u.values is not None][-1][:4].round().tolist() == [1, 1, 1, 0]
    assert max(u.bound for u in seen if u.bound is not None) == pytest.approx(-3)


def test_a_linear_program_comes_with_its_duals():
    (update,) = updates(easy(integral=False))
    assert 3 * update.duals[-1] == pytest.approx(-3)


def test_one_process_serves_runs_with_different_thread_counts():
    child = waiting_child()
    assert updates(easy(), fake_context(workers=2))
    assert waiting_child() is child


def test_streams_before_the_end_and_is_ended_on_request():
    child, seen = waiting_child(), []

    def has_both():
        return any(u.bound is not None for u in seen) and any(u.values is not None for u in seen)

    highs.run(hard(), fake_context(has_both), seen.append)
    assert has_both()
    assert child.poll() is not None
    assert updates(easy())


@posix
def test_a_process_that_ignores_its_limit_is_ended():
    child, polls = waiting_child(), count()
    child.send_signal(signal.SIGSTOP)
    assert updates(easy(), fake_context(lambda: next(polls) > 4)) == []
    assert child.poll() == -signal.SIGKILL


def test_a_death_during_a_run_is_an_error():
    child = waiting_child()
    with pytest.raises(hd.PluginError, match="HiGHS failed: its process ended"):
        highs.run(hard(), fake_context(), lambda _: child.kill())


def test_a_death_between_runs_goes_unnoticed():
    child = waiting_child()
    child.kill()
    child.wait()
    assert updates(easy())


def test_a_bad_option_is_named():
    with pytest.raises(hd.PluginError, match="no_such_option"):
        updates(easy(), options={"no_such_option": 1})


def run_script(body, **keywords):
    source = f"from tests.plugins.test_highs import *\n{body}"
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    return subprocess.Popen([sys.executable, "-c", source], env=environment, **keywords)


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="needs Linux")
def test_does_not_outlive_a_killed_parent():
    body = "pid = waiting_child().pid\n"
    body += "highs.run(hard(), fake_context(), lambda _: print(pid, flush=True))"
    with run_script(body, stdout=subprocess.PIPE) as parent:
        child = os.pidfd_open(int(parent.stdout.readline()))
        parent.kill()
    ended = select.select([child], [], [], 20)[0]
    if not ended:
        signal.pidfd_send_signal(child, signal.SIGKILL)
    os.close(child)
    assert ended


def test_leaves_the_calling_process_free_of_highspy():
    with run_script("assert updates(easy()) and 'highspy' not in sys.modules") as process:
        assert process.wait() == 0


def test_no_read_of_the_jobs_can_hold_up_a_library_as_it_loads(tmp_path, monkeypatch):
    """On Windows that is a hang, so a stand-in for highspy reports what it finds when imported."""
    (tmp_path / "highspy.py").write_text(
        "import os, stat, threading\n"
        "piped = stat.S_ISFIFO(os.fstat(0).st_mode)\n"
        "reading = any('_receive' in thread.name for thread in threading.enumerate())\n"
        "raise ImportError(f'{piped=} {reading=}')\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with run_script("updates(easy())", stderr=subprocess.PIPE, text=True) as process:
        assert re.search("PluginError: .*piped=False reading=False", process.stderr.read())

"""Seeds, frontier pieces and comparisons on workers."""

import json
import os
import signal
import socket
import textwrap

import pytest

import hyperdense as hd
from tests.oracle import Instance

pytestmark = pytest.mark.xdist_group("cluster")
ORDERS = [["jam", "tea"], ["tea"], ["bun", "egg"], ["bun", "egg"], ["bun", "egg"]]
PLUGIN = """
import os, signal, time
import hyperdense as hd

class Solver:
    name, summary, problems = "far", "For a test.", (hd.DkSH,)

    def solve(self, problem, context):
        away = os.getpid() != {pid}
{body}

@hd.hookimpl
def hyperdense_solvers():
    return [Solver()]
"""


@pytest.fixture
def plugin(tmp_path):
    """Writes a solver whose `solve` knows whether it is `away` from this process."""

    def write(body):
        path = tmp_path / "far_plugin.py"
        body = textwrap.indent(textwrap.dedent(body), " " * 8)
        path.write_text(PLUGIN.format(pid=os.getpid(), body=body))
        registry = hd.Registry.discover()
        assert not registry.add(path).error
        return {"registry": registry, "solver": "far"}

    return write


def test_one_seed_gives_the_answer_and_another_the_bound(client, plugin):
    far = plugin("return hd.Answer([2, 3]) if away else hd.Answer([0, 1], bound=3)")
    result = hd.dksh(ORDERS, 2, scheduler=client, **far)
    assert (result.vertices, result.status) == (("bun", "egg"), "optimal")


def test_each_worker_has_its_own_seed_and_a_proof_stops_them_all(client, plugin, tmp_path):
    (seen := tmp_path / "seen").mkdir()
    far = plugin(f"""
        open(os.path.join({str(seen)!r}, f"{{os.getpid()}} {{context.rng.random()}}"), "w").close()
        while len(names := sorted(os.listdir({str(seen)!r}))) < 3:
            time.sleep(0.01)
        first = min({{int(name.split()[0]) for name in names}} - {{{os.getpid()}}})
        if os.getpid() == first:
            return hd.Answer([2, 3], optimal=True)
        while not context.should_stop():
            time.sleep(0.01)
        return hd.Answer([0, 1])
    """)
    client.wait_for_workers(2, timeout=60)
    result = hd.dksh(ORDERS, 2, scheduler=client, time_limit=float("inf"), **far)
    assert (result.objective, result.status) == (3, "optimal")
    processes, draws = zip(*(path.name.split() for path in seen.iterdir()), strict=True)
    assert len(set(processes)) == len(set(draws)) == 3
    assert client.gather(
        [client.submit(abs, -1, workers=[w], pure=False) for w in client.nthreads()]
    )


def test_a_false_bound_from_a_worker_is_caught(client, plugin):
    far = plugin("return hd.Answer([0, 1], bound=2) if away else hd.Answer([2, 3])")
    with pytest.raises(hd.PluginError, match="claimed the bound 2"):
        hd.dksh(ORDERS, 2, scheduler=client, **far)


def test_a_worker_killed_amid_its_seed_is_replaced(client, plugin, tmp_path):
    far = plugin(f"""
        if away and not os.path.exists({str(tmp_path / "died")!r}):
            open({str(tmp_path / "died")!r}, "w").close()
            os.kill(os.getpid(), signal.SIGKILL)
        return hd.Answer([2, 3] if away else [0, 1])
    """)
    assert hd.dksh(ORDERS, 2, scheduler=client, time_limit=60, **far).objective == 3
    assert (tmp_path / "died").exists()


def test_a_plugin_that_a_worker_lacks_is_named(client, tmp_path, monkeypatch):
    client.wait_for_workers(2, timeout=60)  # One that starts later would inherit this path.
    (tmp_path / "only_here.py").write_text(PLUGIN.format(pid=0, body=""))
    monkeypatch.syspath_prepend(tmp_path)
    registry = hd.Registry.discover()
    registry.add(__import__("only_here"))
    for ask in (
        lambda **how: hd.dksh(ORDERS, 2, solver="far", **how),
        lambda **how: hd.compare(ORDERS, 2, **how),
    ):
        with pytest.raises(hd.PluginError, match=r"worker tcp://.* lacks the plugin 'only_here'"):
            ask(scheduler=client, registry=registry)


def test_a_comparison_runs_on_workers_and_survives_a_crash(client, plugin):
    registry = plugin("os.kill(os.getpid(), signal.SIGKILL)")["registry"]
    workers, names = set(client.nthreads()), ["popular", "far", "auto"]
    found = hd.compare(ORDERS, 2, solvers=names, scheduler=client, registry=registry)
    assert [trial.solver for trial in found.trials] == names
    assert [trial.status for trial in found.trials] == ["feasible", "crashed", "optimal"]
    assert workers <= set(client.nthreads())


@pytest.mark.parametrize("kill", [False, True])
def test_a_frontier_is_proven_by_pieces_on_workers(client, monkeypatch, kill):
    from hyperdense.cluster.connection import Cluster

    h = hd.generate("random", vertices=13, edges=40, size=3).hypergraph
    instance = Instance([h.edge(e).tolist() for e in range(h.n_edges)], [1] * 40, [1] * 13)
    client.wait_for_workers(2, timeout=60)
    sent, tasks, share, submit = [], [], Cluster.share, Cluster.submit

    def submitting(self, *arguments, **place):
        tasks.append(submit(self, *arguments, **place))
        if kill and len(tasks) == 3:
            os.kill(min(client.run(os.getpid).values()), signal.SIGKILL)
        return tasks[-1]

    monkeypatch.setattr(Cluster, "share", lambda *a: sent.append(1) or share(*a))
    monkeypatch.setattr(Cluster, "submit", submitting)
    curve = hd.frontier(h, scheduler=client, time_limit=120)
    assert [(p.objective, p.bound) for p in curve.points] == [
        (instance.dksh(k),) * 2 for k in range(1, 14)
    ]
    assert len(sent) == 1
    assert len(tasks) > 3


def test_the_command_takes_an_address(client, cli):
    flags = ["--scheduler", client.scheduler.address, "--json"]
    done = cli("dksh", "examples/orders.csv", "-k", 10, *flags)
    assert json.loads(done.stdout)["objective"] == 66


def test_an_unreachable_scheduler_is_one_message_before_any_reading(cli):
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        done = cli("dksh", "absent.csv", "-k", 1, "--scheduler", address)
    assert done.exit_code == 1
    assert done.stderr.startswith(f"Error: Cannot reach a Dask scheduler at {address}.")


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"scheduler": ""}, "must be an address"),
        ({"scheduler": 8786}, "must be an address"),
        ({"scheduler": "tcp://me:secret@127.0.0.1:1"}, "takes no login"),
        ({"scheduler": "tcp://127.0.0.1:1", "memory": "plenty"}, "such as 2GB"),
        ({"memory": "1GB"}, "needs --scheduler"),
    ],
)
def test_bad_settings_are_refused(how, message):
    with pytest.raises(hd.InputError, match=message) as caught:
        hd.min_exp(ORDERS, **how)
    assert "secret" not in str(caught.value)


def test_a_check_that_fails_on_a_worker_is_not_passed_over(client, monkeypatch):
    monkeypatch.setattr("hyperdense.cluster.connection.unopened", int)
    with pytest.raises(hd.HyperdenseError, match="cannot check its plugins: TypeError"):
        hd.dksh(ORDERS, 2, scheduler=client)
    monkeypatch.setattr("hyperdense.cluster.connection.__version__", "99")
    with pytest.raises(hd.HyperdenseError, match=f"needs hyperdense 99, and has {hd.__version__}"):
        hd.dksh(ORDERS, 2, scheduler=client)

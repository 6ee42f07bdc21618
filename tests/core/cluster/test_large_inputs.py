import json
import os
import signal
import subprocess
import sys

import pytest

import hyperdense as hd
from benchmarks.instances import instance_path
from tests.core.cluster.support import shuffled

pytestmark = pytest.mark.xdist_group("cluster")


@pytest.fixture(scope="module")
def baskets(tmp_path_factory):
    h = hd.generate("baskets", vertices=3000, edges=20_000, size=4).hypergraph
    return h, shuffled(h, tmp_path_factory.mktemp("baskets"), 5)


@pytest.mark.parametrize("name", ["retail", "walmart"])
def test_public_data_has_the_same_optima(client, data, tmp_path, name):
    h = hd.load(instance_path(data, name))
    folder, how = shuffled(h, tmp_path, 4), {"scheduler": client, "memory": "20MB"}
    here, there = hd.min_exp(h), hd.min_exp(folder, **how)
    assert (there.density, there.status) == (here.density, "optimal")
    assert (set(there.vertices), set(there.edges)) == (set(here.vertices), set(here.edges))
    how["time_limit"] = 120
    here, there = hd.dksh(h, 100, time_limit=120), hd.dksh(folder, 100, **how)
    assert there.objective == there.bound == here.objective == here.bound
    assert there.hypergraph.n_incidences < h.n_incidences / 2
    fewest = hd.mpu(folder, here.objective, **how)
    assert (fewest.objective, fewest.status) == (100, "optimal")


def test_the_command_speaks_of_the_whole_and_its_result_verifies(client, cli, baskets, tmp_path):
    h, folder = baskets
    flags = ["--scheduler", client.scheduler.address, "--memory", "4MB"]
    done = cli("mpu", folder, "-p", "5%", *flags, "-o", tmp_path / "a.json")
    assert "of 20,000 hyperedges" in done.stdout
    assert "Solved on a core" in done.stderr
    saved = json.loads((tmp_path / "a.json").read_text())
    assert (saved["parameters"]["p"], saved["objective"]) == (1000, hd.mpu(h, "5%").objective)
    verdicts = {check.claim: check.verdict for check in hd.verify(folder, saved).checks}
    assert [verdicts[name] for name in ("data", "objective", "edges")] == ["confirmed"] * 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("mpu -p 95%", "No core that fits"),
        ("dksh -k 2500", "Ask for a smaller k"),
        ("dksh -k 5000", "can be chosen"),
        ("mpu -p 30000", "only weight 20,000 can be covered"),
        ("dksh -k 5 --include nothing", "Unknown vertex to include"),
        ("dksh -k 5 --explain", "--explain needs the whole input"),
        ("frontier", "The command frontier needs the whole input"),
    ],
)
def test_what_cannot_fit_or_be_is_refused(client, cli, baskets, words, message):
    done = cli(
        *words.split(), baskets[1], "--scheduler", client.scheduler.address, "--memory", "2MB"
    )
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_a_core_is_not_explained_or_charted_as_if_it_were_the_whole(client, baskets, tmp_path):
    result = hd.dksh(baskets[1], 10, scheduler=client, memory="2MB")
    with pytest.raises(hd.InputError, match="needs the whole input"):
        result.with_explanation()
    hd.save(result, tmp_path / "a.html")
    assert "of 20,000 hyperedges" in (tmp_path / "a.html").read_text()


@pytest.mark.parametrize("stage", [0, 3])
def test_a_worker_killed_while_peeling_changes_nothing(client, baskets, stage):
    (h, folder), seen = baskets, []

    def kill_once(progress):
        seen.append(progress.stage)
        if len(seen) == stage + 1:
            holding = max(client.has_what().items(), key=lambda item: len(item[1]))[0]
            os.kill(client.run(os.getpid)[holding], signal.SIGKILL)

    client.wait_for_workers(2, timeout=60)
    before = set(client.nthreads())
    result = hd.min_exp(folder, scheduler=client, memory="2MB", progress=kill_once)
    assert set(result.vertices) == set(hd.min_exp(h).vertices)
    assert result.status == "optimal"
    client.wait_for_workers(2, timeout=60)
    assert set(client.nthreads()) != before


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's limit on the data segment")
def test_a_client_solves_what_it_has_no_memory_to_load(client, tmp_path):
    h = hd.generate("baskets", vertices=100_000, edges=3_500_000, size=12).hypergraph
    folder, expected = shuffled(h, tmp_path, 8), hd.min_exp(h)

    def capped(*flags):
        command = [sys.executable, "-m", "hyperdense", "min-exp", folder, "--json", *flags]
        shell = ["sh", "-c", 'ulimit -d 650000; exec "$@"', "sh", *command]
        # Each thread's stack and buffers count against the cap, whatever the input.
        few = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
        env = os.environ | few | {"ARROW_DEFAULT_MEMORY_POOL": "system"}
        return subprocess.run(shell, capture_output=True, text=True, env=env)

    assert "Out of memory" in capped().stderr
    done = capped("--scheduler", client.scheduler.address)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert (set(found["vertices"]), found["status"]) == (set(expected.vertices), "optimal")

"""One real use of each dependency. .ci/versions runs these at its lowest and newest versions."""

import json
import os
import re
import shlex
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path
from types import ModuleType

import pytest
from packaging.version import Version

import hyperdense as hd

ROOT = Path(__file__).parents[1]
ORDERS = [["jam", "tea"], ["jam", "tea"], ["tea"], ["bun", "egg", "ham"], ["bun", "tea"]]
PAIRS = [(f"o{number}", item) for number, order in enumerate(ORDERS) for item in order]
BEST = ({"jam", "tea"}, 3)


def answer(result):
    return set(result.vertices), result.objective


@pytest.mark.skipif(
    os.environ.get("HYPERDENSE_RESOLUTION") != "lowest-direct", reason="is for .ci/versions"
)
def test_each_floor_is_what_is_installed():
    """The resolver quietly passes over a floor that cannot be installed with the others."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    declared = project["dependencies"] + extras["plot"] + extras["cluster"] + extras["excel"]
    floors = dict(re.match(r"([\w-]+).*?>=([\d.]+)", line).groups() for line in declared)
    installed = {name: Version(version(name)).release for name in floors}
    floors = {name: Version(floor).release for name, floor in floors.items()}
    assert {name: installed[name][: len(floor)] for name, floor in floors.items()} == floors


def test_typer_and_rich_show_help_an_answer_and_a_usage_error(cli):
    for command in "dksh", "frontier", "compare", "graphs":
        shown = cli(command, "--help").stdout
        # Typer 0.16, with a later Click, loses an argument's help and escapes brackets.
        assert re.search(r"Arguments:\n +\S+ +[A-Z]", shown), shown
        assert "\\[" not in shown
    text = "".join(" ".join(order) + "\n" for order in ORDERS)
    assert "jam" in cli("dksh", "-", "-k", 2, "--no-header", "--explain", input=text).stdout
    assert json.loads(cli("info", "-", "--json", input=text).stdout)["edges"] == len(ORDERS)
    wrong = cli("dksh", "-", "-k", "two", input=text)
    assert (wrong.exit_code, "-k" in wrong.stderr) == (2, True)


def test_numba_and_highs_prove_the_same_optimum():
    h = hd.generate("random", vertices=16, edges=50, size=3, max_weight=5).hypergraph
    own, other = (hd.dksh(h, k=7, solver=name, time_limit=120) for name in ("auto", "mip"))
    assert own.status == other.status == "optimal"
    assert own.objective == other.objective


def test_threadpoolctl_limits_blas_only_while_a_bound_runs():
    from threadpoolctl import threadpool_info

    from hyperdense_plugins.engine.bounds.methods import SEMIDEFINITE

    before = threadpool_info()
    with SEMIDEFINITE.setting():
        limited = [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]
    assert limited, "threadpoolctl finds no BLAS to limit"
    assert 1 in limited
    assert threadpool_info() == before


def test_networkx_graphs_are_read():
    import networkx as nx

    assert hd.dksh(nx.barbell_graph(5, 2), k=5).objective == 10


def test_calamine_reads_a_workbook(tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    for row in [("order", "item"), *PAIRS]:
        book.active.append(row)
    book.save(tmp_path / "orders.xlsx")
    assert answer(hd.dksh(tmp_path / "orders.xlsx", k=2)) == BEST


def test_matplotlib_draws_an_answer_and_a_frontier(tmp_path):
    for value in hd.dksh(ORDERS, k=2), hd.frontier(ORDERS):
        hd.save(value, tmp_path / "picture.svg")
        assert "</text>" in (tmp_path / "picture.svg").read_text("utf-8")


def test_dotenv_keeps_a_dollar_sign(tmp_path):
    from hyperdense_adapters.neo4j.address import Address
    from hyperdense_adapters.neo4j.options import Login

    (tmp_path / "login").write_text("NEO4J_URI=bolt://localhost\nNEO4J_PASSWORD=a${HOME}b\n")
    assert Address.of("neo4j:", Login(env_file=tmp_path / "login")).password == "a${HOME}b"


def test_dask_workers_read_parquet_parts(tmp_path):
    import pyarrow as pa
    import pyarrow.parquet as pq

    from benchmarks.local_cluster import local_cluster

    for part in 0, 1:
        orders, items = zip(*PAIRS[part::2], strict=True)
        pq.write_table(pa.table({"order": orders, "item": items}), tmp_path / f"{part}.parquet")
    with local_cluster(1) as client:
        assert answer(hd.dksh(hd.scan(tmp_path), k=2, scheduler=client)) == BEST


@pytest.mark.parametrize("moved", [None, ModuleType("empty")])
def test_arrows_public_functions_take_over_if_the_private_ones_have_moved(monkeypatch, moved):
    from pyarrow import compute

    from hyperdense_adapters.reading import arrow

    monkeypatch.setitem(sys.modules, "pyarrow._compute", moved)
    monkeypatch.setattr(arrow, "kernels", type(arrow.kernels)())
    assert arrow.among(arrow.from_texts(["jam", "tea"]), ["tea"]).tolist() == [False, True]
    assert arrow.kernels.call_function is compute.call_function


def test_a_worker_with_another_python_is_refused_by_name_and_lives():
    """In .ci/versions, the checkout's own Python is another one."""
    import distributed

    other = ROOT / ".venv" / "bin" / "python"
    ask = "import sys, dask; print('%d.%d' % sys.version_info[:2], dask.__version__)"
    theirs = subprocess.getoutput(shlex.join([str(other), "-c", ask])).split()
    if theirs[1:] != [version("dask")] or sys.version.startswith(f"{theirs[0]}."):
        pytest.skip("needs another Python with the same Dask")
    quiet = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
    with distributed.LocalCluster(**quiet) as cluster, distributed.Client(cluster) as client:
        flags = ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads", "1"]
        with subprocess.Popen(
            [other, "-m", "dask", "worker", cluster.scheduler_address, *flags]
        ) as w:
            try:
                client.wait_for_workers(1, timeout=120)
                with pytest.raises(hd.HyperdenseError, match=f"needs Python .* has {theirs[0]}"):
                    hd.dksh(ORDERS, 2, scheduler=client)
                assert client.submit(abs, -1).result() == 1
            finally:
                w.kill()

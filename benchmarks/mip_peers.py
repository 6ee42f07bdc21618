"""The plain integer program for DkSH on HiGHS and CP-SAT, each in a process of its own.

OR-Tools and highspy both bundle HiGHS and cannot share a process. A peer also overruns its time
limit on large models, so it streams what it has found and is ended from outside.
"""

import json
import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from benchmarks.instances import covered_weight, merged_edges

PEERS = {"highs": "HiGHS", "cpsat": "CP-SAT", "cpsat-lp": "CP-SAT, full LP"}
GRACE_SECONDS = 10


def run_peer(peer: str, path: Path, k: int, limit: float) -> dict[str, Any]:
    """The peer's best answer, checked here. Building the model is not timed."""
    command = [sys.executable, "-m", __spec__.name, peer, str(path), str(k), str(limit)]
    found: dict[str, Any] = {"vertices": None, "bound": None, "optimal": False}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        if not process.stdout.readline():
            raise RuntimeError(f"{peer} failed while building its model")
        started = time.perf_counter()
        overrun = threading.Timer(limit + GRACE_SECONDS, process.kill)
        overrun.start()
        for line in process.stdout:
            found |= json.loads(line)
        overrun.cancel()
        found.setdefault("seconds", time.perf_counter() - started)
    vertices = found.pop("vertices")
    if vertices is not None and len(set(vertices)) > k:
        raise RuntimeError(f"{peer} chose more than {k} vertices")
    return found | {"objective": None if vertices is None else covered_weight(path, vertices)}


def _tell(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def _highs(path: Path, k: int, limit: float) -> None:
    import highspy
    import numpy as np

    edges = merged_edges(path)
    n, m = max(edge[-1] for edge in edges), len(edges)
    pairs = np.array([(v - 1, n + e) for e, edge in enumerate(edges) for v in edge], np.int32)
    rows = len(pairs)
    highs = highspy.Highs()
    for option, value in {
        "output_flag": False,
        "time_limit": limit,
        "threads": os.cpu_count(),
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.999,
    }.items():
        highs.setOptionValue(option, value)
    columns = np.arange(n + m, dtype=np.int32)
    highs.addVars(n + m, np.zeros(n + m), np.ones(n + m))
    highs.changeColsCost(m, columns[n:], np.array(list(edges.values()), float))
    highs.changeColsIntegrality(n + m, columns, np.ones(n + m, np.uint8))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    starts = np.arange(0, 2 * rows, 2, dtype=np.int32)
    signs = np.tile([1.0, -1.0], rows)
    highs.addRows(
        rows, np.zeros(rows), np.full(rows, np.inf), 2 * rows, starts, pairs.ravel(), signs
    )
    highs.addRow(k, k, n, columns[:n], np.ones(n))

    def tell_answer(values: Iterable[float]) -> None:
        _tell(vertices=(np.flatnonzero(np.asarray(values)[:n] > 0.5) + 1).tolist())

    highs.cbMipImprovingSolution.subscribe(lambda event: tell_answer(event.data_out.mip_solution))
    _tell()
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    if highs.getSolution().value_valid:
        tell_answer(highs.getSolution().col_value)
    bound = highs.getInfo().mip_dual_bound
    _tell(
        seconds=seconds,
        bound=math.floor(bound + 1e-6) if math.isfinite(bound) else None,
        optimal=highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
    )


def _cpsat(path: Path, k: int, limit: float, full_lp: bool) -> None:
    from ortools.sat.python import cp_model

    edges = merged_edges(path)
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(max(edge[-1] for edge in edges))]
    covered = [model.new_bool_var("") for _ in edges]
    for edge, is_covered in zip(edges, covered, strict=True):
        model.add_bool_and([chosen[v - 1] for v in edge]).only_enforce_if(is_covered)
    model.add(cp_model.LinearExpr.sum(chosen) == k)
    model.maximize(cp_model.LinearExpr.weighted_sum(covered, list(edges.values())))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = os.cpu_count() or 1
    if full_lp:
        # With several workers the level alone is overridden by the default subsolver's own.
        solver.parameters.linearization_level = 2
        solver.parameters.subsolvers.append("max_lp")

    class Streamer(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            values = list(self.response_proto.solution)
            _tell(vertices=[v + 1 for v in range(len(chosen)) if values[v]])

    _tell()
    started = time.perf_counter()
    status = solver.solve(model, Streamer())
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    _tell(
        seconds=time.perf_counter() - started,
        bound=math.floor(solver.best_objective_bound + 1e-6) if solved else None,
        optimal=status == cp_model.OPTIMAL,
    )


if __name__ == "__main__":
    name, file, size, seconds_allowed = sys.argv[1:]
    if name == "highs":
        _highs(Path(file), int(size), float(seconds_allowed))
    else:
        _cpsat(Path(file), int(size), float(seconds_allowed), full_lp=name == "cpsat-lp")

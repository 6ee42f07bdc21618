"""The plain integer program on HiGHS and CP-SAT, each in a process of its own.

OR-Tools and highspy both bundle HiGHS and cannot share a process. A peer also overruns its time
limit on large models, so it streams what it has found and is ended from outside.
"""

import json
import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.instances import merged_edges

PEERS = {"highs": "HiGHS", "cpsat": "CP-SAT", "cpsat-lp": "CP-SAT, full LP"}
GRACE_SECONDS = 10


class Program(NamedTuple):
    """Cover the most weight with vertices from 0 to `n` - 1."""

    n: int
    edges: dict[tuple[int, ...], int]
    rows: list[tuple[dict[int, int], float, float]]
    """Amounts by vertex, and the least and the most that they may add up to."""
    gates: tuple[tuple[tuple[int, ...], int], ...] = ()
    """Vertex n + g is on if so many of these earlier ones are."""

    def score(self, vertices: Iterable[int]) -> int:
        chosen = set(vertices)
        for amounts, low, high in self.rows:
            if not low <= sum(amounts[v] for v in chosen & amounts.keys()) <= high:
                raise RuntimeError(f"an answer breaks a row from {low} to {high}")
        for gate, (members, needed) in enumerate(self.gates, self.n):
            if len(chosen.intersection(members)) >= needed:
                chosen.add(gate)
        return sum(weight for edge, weight in self.edges.items() if chosen.issuperset(edge))


def run_peer(peer: str, path: Path, k: int, limit: float) -> dict[str, Any]:
    edges = {tuple(v - 1 for v in edge): weight for edge, weight in merged_edges(path).items()}
    n = 1 + max(edge[-1] for edge in edges)
    return run_program(peer, Program(n, edges, [(dict.fromkeys(range(n), 1), k, k)]), limit)


def run_program(peer: str, program: Program, limit: float) -> dict[str, Any]:
    """The peer's best answer, checked here. Building the model is not timed."""
    command = [sys.executable, "-m", __spec__.name, peer, str(limit)]
    found: dict[str, Any] = {"vertices": None, "bound": None, "optimal": False}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin is not None
        pickle.dump(tuple(program), process.stdin)
        process.stdin.close()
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
    return found | {"objective": None if vertices is None else program.score(vertices)}


def _tell(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def _rows_of_gates(program: Program) -> Iterator[tuple[dict[int, int], float, float]]:
    for gate, (members, needed) in enumerate(program.gates, program.n):
        if needed == len(members):
            yield from (({member: 1, gate: -1}, 0, math.inf) for member in members)
        else:
            yield dict.fromkeys(members, 1) | {gate: -needed}, 0, math.inf


def _highs(program: Program, limit: float) -> None:
    import highspy
    import numpy as np

    n, edges, m = program.n + len(program.gates), program.edges, len(program.edges)
    pairs = np.array([(v, n + e) for e, edge in enumerate(edges) for v in edge], np.int32)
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
    for amounts, low, high in (*program.rows, *_rows_of_gates(program)):
        values = np.array(list(amounts.values()), float)
        highs.addRow(low, high, len(amounts), np.array(list(amounts), np.int32), values)

    def tell_answer(values: Iterable[float]) -> None:
        _tell(vertices=np.flatnonzero(np.asarray(values)[: program.n] > 0.5).tolist())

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


def _cpsat(program: Program, limit: float, full_lp: bool) -> None:
    from ortools.sat.python import cp_model

    edges, model = program.edges, cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(program.n + len(program.gates))]
    for gate, (members, needed) in enumerate(program.gates, program.n):
        model.add(sum(chosen[v] for v in members) >= needed).only_enforce_if(chosen[gate])
    covered = [model.new_bool_var("") for _ in edges]
    for edge, is_covered in zip(edges, covered, strict=True):
        model.add_bool_and([chosen[v] for v in edge]).only_enforce_if(is_covered)
    for amounts, low, high in program.rows:
        total = cp_model.LinearExpr.weighted_sum([chosen[v] for v in amounts], [*amounts.values()])
        model.add_linear_constraint(total, max(low, cp_model.INT_MIN), min(high, cp_model.INT_MAX))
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
            _tell(vertices=[v for v in range(program.n) if values[v]])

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
    name, seconds_allowed = sys.argv[1:]
    given = Program(*pickle.load(sys.stdin.buffer))
    if name == "highs":
        _highs(given, float(seconds_allowed))
    else:
        _cpsat(given, float(seconds_allowed), full_lp=name == "cpsat-lp")

"""One run of the solver under test. Unlike a user's solve, it hides no overrun."""

import ctypes
import threading
import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hyperdense.model.answers import Solution
from hyperdense.model.errors import (
    ConflictError,
    DeclinedError,
    HyperdenseError,
    UnansweredError,
    blamed_on,
    located,
)
from hyperdense.model.layering import Decomposition, Grouping
from hyperdense.model.ordering import Ordering
from hyperdense.model.problems import BudgetedDkSH, Problem
from hyperdense.model.sweep import Bounds, Sweep
from hyperdense.solve import clock
from hyperdense.solve.context import Context, Run, call
from hyperdense.solve.dense.yields import checked_ids
from hyperdense.solve.frontier.incumbents import Incumbents
from hyperdense.solve.plan.search import BestOrder
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import stream

_TICK = 0.01
_LONGEST_PAUSE = 600.0
"""Importing and compiling are off the clock, but they can hang too."""


@dataclass(frozen=True)
class RunOutcome:
    """A solution, or one of the reasons why there is none."""

    solution: Solution | None = None
    declined: str | None = None
    error: str | None = None
    hung: bool = False
    conflict: bool = False
    """Whether it said that no choice meets the rows."""
    cut_short: bool = False
    """Whether the time was up before the solver returned."""


def run(
    problem: Problem, settings: Settings, seed: int, seconds: float, grace: float
) -> RunOutcome:
    """Allow `seconds`, and give up `grace` seconds after that."""
    shared = Run(replace(settings, seed=seed, workers=1), clock.now() + seconds)
    if not seconds:
        shared.stop()
    outcomes: list[RunOutcome] = []
    thread = threading.Thread(
        target=lambda: outcomes.append(_attempt(problem, shared, settings.solver)), daemon=True
    )
    latest = time.monotonic() + seconds + grace + _LONGEST_PAUSE
    try:
        thread.start()
        while thread.is_alive():
            thread.join(_TICK)
            late = clock.now() - shared.deadline
            if late >= 0:
                shared.stop()
            if not outcomes and (late > grace or time.monotonic() > latest):
                _abandon(thread)
                return RunOutcome(hung=True)
    finally:
        shared.stop()
    return outcomes[0]


def _attempt(problem: Problem, shared: Run, solver: str) -> RunOutcome:
    try:
        posed = _as_a_solver_gets_it(problem)
        if reason := shared.registry.declines(solver, posed):
            return RunOutcome(declined=reason)
        context = Context(shared, posed, solver, {})
        solution: Solution | None
        if isinstance(posed, Sweep):
            solution = _last_row(posed, shared.registry.solver(solver), context)
        elif isinstance(posed, Ordering):
            solution = _best_order(posed, shared)
        elif isinstance(posed, Decomposition | Grouping):
            solution = _first(posed, shared)
        else:
            solution = call(context)
        return RunOutcome(solution, cut_short=context.should_stop())
    except DeclinedError as error:
        return RunOutcome(declined=str(error))
    except ConflictError:
        return RunOutcome(conflict=True)
    except UnansweredError:
        return RunOutcome(cut_short=clock.now() >= shared.deadline)
    except HyperdenseError as error:
        return RunOutcome(error=str(error))
    except BaseException as error:
        return RunOutcome(error=located(error))


def _as_a_solver_gets_it(problem: Problem) -> Problem:
    if isinstance(problem, Grouping):
        h = problem.hypergraph.merged()
        return Grouping(h, np.ones(h.n_edges, np.int64))
    if isinstance(problem, Sweep | Decomposition):
        return replace(problem, hypergraph=problem.hypergraph.merged())
    return Reduction(problem).problem or problem


def _first(problem: Problem, shared: Run) -> Solution | None:
    """The first level or group, which claims to be a densest set."""
    name, n = shared.settings.solver, problem.hypergraph.n_vertices
    with blamed_on("solver", name):
        for found in stream(shared, problem):
            vertices = checked_ids(found.vertices, n, "vertices", name)
            return Solution(vertices, problem.objective(vertices), problem.objective(vertices))
    return None


def _best_order(problem: Ordering, shared: Run) -> Solution:
    best = BestOrder(problem, name := shared.settings.solver)
    with blamed_on("solver", name):
        for found in stream(shared, problem):
            best.offer(found)
    return Solution(best.order, problem.objective(best.order), best.bound or None)


def _last_row(sweep: Sweep, solver: Any, context: Context) -> Solution:
    """The solver's own best at the last budget, without the baseline that a frontier adds."""
    h = sweep.hypergraph
    rows = Incumbents(sweep, Reduction(BudgetedDkSH(h, h.total_cost)), solver.name, by_budget=True)
    best, bound = np.zeros(0, np.int64), None
    with blamed_on("solver", solver.name):
        for found in solver.solve(sweep, context):
            rows.offer(found)
            if isinstance(found, Bounds):
                bound = int(rows.bounds[-1])
                continue
            order = np.asarray(found, np.int64)
            prefix = np.sort(order[np.cumsum(h.costs[order]) <= sweep.budgets[-1]])
            best = max(best, prefix, key=sweep.objective)
    return Solution(best, sweep.objective(best), bound)


def _abandon(thread: threading.Thread) -> None:
    """Raise in the thread at its next Python instruction, or it would slow every later test."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(
        ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
    )

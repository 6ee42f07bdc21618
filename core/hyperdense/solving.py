"""The one solve path: reduce, run the solver under a watchdog, check, and lift the answer."""

import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, wait
from contextlib import closing
from typing import Any

import numpy as np

from hyperdense import clock
from hyperdense.answers import Solution, relative_gap
from hyperdense.arrays import Ids
from hyperdense.context import Context, Run, call, lift, require_taken, settled
from hyperdense.errors import InputError, Interrupted
from hyperdense.hypergraph import Hypergraph
from hyperdense.labels import Label
from hyperdense.problems import MinExp, Problem
from hyperdense.reduction import Reduction
from hyperdense.result import Result, in_user_units
from hyperdense.settings import Progress, Settings

_TICK = 0.05
_GRACE = 0.25
"""Seconds that a solver has to return once told to stop, before its last report stands for it."""


def solve(problem: Problem, parameters: Mapping[str, Any], settings: Settings) -> Result:
    include, exclude, named = decided(problem.hypergraph, settings)
    started = clock.now()
    solution, interrupted = find_solution(problem, include, exclude, settings)
    seconds = clock.now() - started
    result = Result.of(problem, solution, {**parameters, **named}, settings.solver, seconds)
    if interrupted:
        raise Interrupted(result)
    return result


def find_solution(
    problem: Problem, include: Ids, exclude: Ids, settings: Settings
) -> tuple[Solution, bool]:
    """A checked answer, and whether Ctrl-C cut the search short."""
    started = clock.now()
    reduction = Reduction(problem, include, exclude)
    if reduction.problem is None:
        return settled(reduction), False
    watchdog = _Watchdog(reduction, settings, started)
    alone = settings.scheduler is None or isinstance(problem, MinExp)
    solution = watchdog.solve() if alone else watchdog.solve_with_workers()
    return lift(reduction, solution), watchdog.interrupted


def decided(h: Hypergraph, settings: Settings) -> tuple[list[int], list[int], dict[str, Any]]:
    if not h.n_edges:
        raise InputError("The input has no hyperedges, so there is nothing to cover.")
    return decided_ids(h, settings.include, settings.exclude)


def decided_ids(
    h: Hypergraph, included: Iterable[Label], excluded: Iterable[Label]
) -> tuple[list[int], list[int], dict[str, Any]]:
    """The ids to include, those to exclude, and both by their labels as parameters."""
    include, exclude = vertex_ids(h, included, "include"), vertex_ids(h, excluded, "exclude")
    if both := sorted(set(include) & set(exclude)):
        raise InputError(f"The vertex {h.vertex_labels[both[0]]!r} is both included and excluded.")
    given = {"include": include, "exclude": exclude}
    named = {name: tuple(h.vertex_labels.take(ids)) for name, ids in given.items() if ids}
    return include, exclude, named


def vertex_ids(h: Hypergraph, labels: Iterable[Label], purpose: str) -> list[int]:
    wanted = [labels] if isinstance(labels, str) else list(labels)
    found = h.vertex_labels.find(wanted)
    for label, vertex in zip(wanted, found, strict=True):
        if vertex is None:
            raise InputError.unknown(f"vertex to {purpose}:", label, h.vertex_labels[:100_000])
    return sorted({vertex for vertex in found if vertex is not None})


class _Watchdog:
    """The solver gets a thread of its own, which leaves this one free for the clock and Ctrl-C.

    A solver that overruns is left behind and its last report is the answer. One that has reported
    nothing is waited for: a late answer is worth more than none.
    """

    def __init__(self, reduction: Reduction, settings: Settings, started: float) -> None:
        self._reduction, self._settings, self._started = reduction, settings, started
        self._run = Run(
            settings.registry,
            started + settings.time_limit,
            np.random.default_rng(settings.seed),
            settings.threads,
            settings.options_by_solver,
            settings.scheduler,
        )
        self._best: Solution | None = None
        self._proven_elsewhere: Callable[[], bool] = lambda: False
        self.interrupted = False

    def solve_with_workers(self) -> Solution:
        problem, settings = self._reduction.problem, self._settings
        assert problem is not None
        require_taken(settings.registry, settings.solver, problem)
        with clock.off_clock():
            from hyperdense.cluster.seeds import Seeds

            seeds = Seeds(problem, settings)
        with closing(seeds):
            self._proven_elsewhere = lambda: seeds.proven
            own = self.solve()
            try:
                if not (own.optimal or self.interrupted or self._is_close_enough(own)):
                    seeds.wait_until(self._run.deadline)
            except KeyboardInterrupt:
                self.interrupted = True
            return seeds.best_with(own)

    def solve(self) -> Solution:
        assert self._reduction.problem is not None
        context = Context(
            self._run, self._reduction.problem, self._settings.solver, {}, on_report=self._keep
        )
        outcome: Future[Solution] = Future()

        def work() -> None:
            try:
                outcome.set_result(call(context))
            except BaseException as error:
                outcome.set_exception(error)

        try:
            threading.Thread(target=work, name="hyperdense-solver", daemon=True).start()
            return self._watch(outcome)
        except KeyboardInterrupt:
            self.interrupted = True
            self._run.stop()
            if wait([outcome], _GRACE).done and not outcome.exception():
                return outcome.result()
            if self._best is None:
                raise
            return self._best
        finally:
            self._run.stop()

    def _watch(self, outcome: Future[Solution]) -> Solution:
        run, stopped_at = self._run, None
        while not wait([outcome], _TICK).done:
            now = clock.now()
            over = now >= run.deadline or run.stop_flag[0] or self._proven_elsewhere()
            if stopped_at is None and over:
                run.stop()
                stopped_at = now
            if stopped_at is not None and now >= stopped_at + _GRACE and self._best:
                return self._best
            if self._settings.progress:
                self._settings.progress(self._progress(now))
        return outcome.result()

    def _keep(self, best: Solution) -> None:
        self._best = best
        if self._is_close_enough(best):
            self._run.stop()

    def _is_close_enough(self, best: Solution) -> bool:
        if best.bound is None or not (share := self._settings.gap_share):
            return False
        return relative_gap(*map(self._reduction.lift_value, (best.objective, best.bound))) <= share

    def _progress(self, now: float) -> Progress:
        best, reduction = self._best, self._reduction
        objective = bound = None
        if best:
            objective, bound = in_user_units(
                reduction.original,
                reduction.lift_value(best.objective),
                None if best.bound is None else reduction.lift_value(best.bound),
            )
        return Progress(self._run.stage, objective, bound, now - self._started)

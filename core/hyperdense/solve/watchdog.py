"""One solve: reduce, run the solver under a watchdog, check, and lift the answer."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import closing

from hyperdense.model.answers import Solution, in_user_units, relative_gap
from hyperdense.model.arrays import Ids
from hyperdense.model.errors import UnansweredError
from hyperdense.model.numbers import Value
from hyperdense.model.problems import Problem
from hyperdense.solve import clock
from hyperdense.solve.context import Context, Run, call
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Progress, Rivals, Settings
from hyperdense.solve.treatments import treated

_TICK = 0.05
_GRACE = 0.25
"""Seconds that a solver has to return once told to stop, before its last report stands for it."""
_LAST_GRACE = 1.0


def find_solution(
    problem: Problem, include: Ids, exclude: Ids, settings: Settings, start: Ids | None = None
) -> tuple[Solution, bool]:
    """A checked answer, and whether Ctrl-C cut the search short."""
    return timed_solution(problem, include, exclude, settings, start)[:2]


def timed_solution(
    problem: Problem, include: Ids, exclude: Ids, settings: Settings, start: Ids | None = None
) -> tuple[Solution, bool, float]:
    """Also the solving clock when an answer that good was first reported, or else returned."""
    started = clock.now()
    reduction = Reduction(problem, include, exclude)
    if reduction.problem is None:
        return reduction.settled(), False, clock.now()
    watchdog = _Watchdog(reduction, settings, started, start)
    rivals = settings.rivals(reduction.problem)
    solution = watchdog.race(rivals) if rivals else watchdog.solve()
    found_at = watchdog.first_reported.get(solution.objective, clock.now())
    return reduction.lift_solution(solution), watchdog.interrupted, found_at


class _Watchdog:
    """The solver gets a thread of its own, which leaves this one free for the clock and Ctrl-C.

    A solver that overruns is left behind and its last report is the answer. One that has reported
    nothing is waited for, since a late answer is worth more than none; but under rows there may be
    none to wait for.
    """

    def __init__(
        self, reduction: Reduction, settings: Settings, started: float, start: Ids | None
    ) -> None:
        self._start = None if start is None else reduction.lower(start)
        self._reduction, self._settings, self._started = reduction, settings, started
        self._run = Run(settings, started + settings.time_limit)
        self._best: Solution | None = None
        self._proven_elsewhere: Callable[[], bool] = lambda: False
        self.interrupted = False
        self.first_reported: dict[Value, float] = {}

    def race(self, rivals: Rivals) -> Solution:
        with closing(rivals):
            self._proven_elsewhere = lambda: rivals.proven
            own = self.solve()
            try:
                done = own.optimal or own.rounding_only or self._is_close_enough(own)
                if not (done or self.interrupted):
                    rivals.wait_until(self._run.deadline)
            except KeyboardInterrupt:
                self.interrupted = True
            return rivals.best_with(own)

    def solve(self) -> Solution:
        assert self._reduction.problem is not None
        context = Context(
            self._run,
            self._reduction.problem,
            self._settings.solver,
            {},
            start=self._start,
            on_report=self._keep,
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
            is_late = stopped_at is not None and now >= stopped_at + _LAST_GRACE
            if is_late and treated(self._reduction.original).has_rows:
                raise UnansweredError
            if self._settings.progress:
                self._settings.progress(self._progress(now))
        return outcome.result()

    def _keep(self, best: Solution) -> None:
        self.first_reported.setdefault(best.objective, clock.now())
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

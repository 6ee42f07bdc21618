"""The same solve on every worker, each with a seed of its own, beside the one that runs here."""

import logging
from concurrent.futures import wait
from dataclasses import replace

import distributed
import numpy as np

from hyperdense.cluster.connection import Cluster, LostError
from hyperdense.cluster.pool import RemotePool
from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import HyperdenseError, PluginError
from hyperdense.model.problems import Problem
from hyperdense.model.text import counted
from hyperdense.solve import clock
from hyperdense.solve.contest import Contest
from hyperdense.solve.incumbent import Incumbent
from hyperdense.solve.settings import Progress, Settings
from hyperdense.solve.watchdog import find_solution

_log = logging.getLogger("hyperdense")
_TICK = 0.05
_GRACE = 0.5, 0.08
"""The wait for stopped workers to answer: these seconds or this share of the time, if longer."""


class Seeds:
    """Starts at once. Call `close` at the end."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        cluster = Cluster(settings.scheduler)
        self._problem, self._solver = problem, settings.solver
        self._stop = np.zeros(1, np.int64)
        contest = Contest.of(problem, replace(settings, gap=0))
        self._pool = RemotePool(cluster, contest, self._stop, whole_workers=True, rescue=False)
        seeds = np.random.SeedSequence(settings.seed).generate_state(self._pool.size).tolist()
        self._runs = [self._pool.submit(_solve, settings.solver, seed) for seed in seeds]
        self._started = clock.now()

    @property
    def proven(self) -> bool:
        answers = (run.result() for run in self._runs if run.done() and not run.exception())
        return any(answer and (answer.optimal or answer.rounding_only) for answer in answers)

    def wait_until(self, deadline: float) -> None:
        while clock.now() < deadline and not self.proven and wait(self._runs, _TICK).not_done:
            pass

    def best_with(self, own: Solution) -> Solution:
        """Stop the workers, and join the best answer to the best bound. Each is checked again."""
        self._stop[0] = 1
        if not (settled := own.optimal or own.rounding_only or self.proven):
            wait(self._runs, max(_GRACE[0], _GRACE[1] * (clock.now() - self._started)))
        incumbent, silent = Incumbent(self._problem, self._solver), 0
        for run in self._runs:
            came = run.done() and not isinstance(run.exception(), LostError)
            if came and (answer := run.result()):
                incumbent.offer(answer.vertices, answer.bound)
            else:
                silent += 1
        if silent and not settled:
            _log.warning("No answer came in time from %s.", counted(silent, "worker"))
        incumbent.offer(own.vertices, own.bound)
        assert incumbent.best
        claims = replace(incumbent.best, guarantee=own.guarantee, ratio=own.ratio)
        return replace(claims, rounding_only=settled and not claims.optimal)

    def close(self) -> None:
        self._pool.__exit__()


def _solve(contest: Contest, stop: Ints, solver: str, seed: int) -> Solution | None:
    """On a worker. None if it is stopped before its first answer."""

    def interrupt_if_stopped(_: Progress) -> None:
        if stop[0]:
            raise KeyboardInterrupt

    worker = distributed.get_worker()
    try:
        settings = contest.settings_for(solver)
        threads = settings.workers or worker.state.nthreads
        settings = replace(settings, seed=seed, workers=threads, progress=interrupt_if_stopped)
        return find_solution(contest.problem, (), (), settings)[0]
    except KeyboardInterrupt:
        return None
    except HyperdenseError as error:
        raise PluginError(f"On the worker {worker.address}: {error}") from None

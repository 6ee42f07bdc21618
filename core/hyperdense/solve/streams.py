"""Running a solver that is a generator, under the clock, in a thread of its own."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from typing import Any, Literal, cast

from hyperdense.model.errors import blamed_on
from hyperdense.model.problems import Problem
from hyperdense.solve import clock
from hyperdense.solve.context import Context, Run, require_taken
from hyperdense.solve.settings import Progress, Settings

Ending = Literal["finished", "stopped", "interrupted"]
_TICK = 0.05
_GRACE = 0.5
_WINDING_DOWN = 0.3


def winding_down(settings: Settings, started: float, needed: float = 0) -> float:
    """A deadline that keeps back some time, for scoring what a stopped solver has in hand."""
    limit = settings.time_limit
    return started + limit - max(min(_WINDING_DOWN, 0.05 * limit), min(needed, 0.6 * limit))


def stream(run: Run, problem: Problem) -> Iterable[Any]:
    """What the run's solver yields for a problem that fits it."""
    name = run.settings.solver
    require_taken(run.registry, name, problem)
    context = Context(run, problem, name, {})
    return cast(Iterable[Any], run.registry.solver(name).solve(problem, context))


def follow(
    run: Run,
    findings: Callable[[], Iterable[Any]],
    take: Callable[[Any], None],
    started: float,
    remark: Callable[[], str] = str,
) -> Ending:
    """Hand each of the findings to `take`. `remark` adds to the progress line."""
    name, progress = run.settings.solver, run.settings.progress

    def is_over() -> bool:
        return bool(run.stop_flag[0]) or clock.now() >= run.deadline

    outcome: Future[Ending] = Future()
    writing, closed = threading.Lock(), False

    def work() -> None:
        try:
            with blamed_on("solver", name):
                for found in findings():
                    with writing:
                        if closed:
                            break
                        take(found)
            outcome.set_result("stopped" if is_over() else "finished")
        except BaseException as error:
            outcome.set_exception(error)

    interrupted = False
    try:
        threading.Thread(target=work, name="hyperdense-solver", daemon=True).start()
        while not wait([outcome], _TICK).done and not is_over():
            if progress:
                progress(Progress(run.stage + remark(), None, None, clock.now() - started))
    except KeyboardInterrupt:
        interrupted = True
    finally:
        run.stop()
    ending = outcome.result() if wait([outcome], _GRACE).done else "stopped"
    # A solver that overruns is left behind, and must not reach `take` again.
    with writing:
        closed = True
    return "interrupted" if interrupted else ending

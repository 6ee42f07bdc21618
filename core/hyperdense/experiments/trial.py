"""One solver's run in a comparison."""

from importlib import import_module
from typing import Any

from hyperdense.experiments.standings import Trial
from hyperdense.model.answers import in_user_units, relative_gap
from hyperdense.model.errors import DeclinedError, HyperdenseError
from hyperdense.solve import clock
from hyperdense.solve.clock import off_clock
from hyperdense.solve.contest import Contest
from hyperdense.solve.grid import fits
from hyperdense.solve.watchdog import timed_solution


def run_trial(contest: Contest, solver: str) -> Trial:
    """Run one solver in this process. Whatever it raises becomes the trial's reason."""
    try:
        # This imports the plugins, and a slow import is no solver that hangs.
        with off_clock():
            settings = contest.settings_for(solver)
            # numpy loads these on first use, which would count against the first trial alone.
            import_module("numpy.ma")
            import_module("numpy.random")
        left = contest.remaining()
        askable = left and fits(left.hypergraph)
        if left and askable and (reason := settings.registry.declines(solver, left)):
            return Trial(solver, "declined", reason=reason)
        started = clock.now()
        found, _, at = timed_solution(contest.problem, contest.include, contest.exclude, settings)
    except DeclinedError as error:
        return Trial(solver, "declined", reason=str(error))
    except HyperdenseError as error:
        return Trial(solver, "failed", reason=str(error))
    except MemoryError:
        return Trial(solver, "failed", reason="it ran out of memory")
    seconds, after = round(clock.now() - started, 4), round(at - started, 4)
    objective, bound = in_user_units(contest.problem, found.objective, found.bound)
    gap = None if found.bound is None else relative_gap(found.objective, found.bound)
    status: Any = "optimal" if found.optimal else "feasible"
    return Trial(solver, status, objective, bound, gap, found.guarantee, seconds, found_after=after)

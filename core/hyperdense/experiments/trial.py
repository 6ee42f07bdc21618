"""One solver's run in a comparison."""

from hyperdense.decisions.result import solve
from hyperdense.experiments.standings import Trial
from hyperdense.model.errors import DeclinedError, HyperdenseError
from hyperdense.solve.clock import off_clock
from hyperdense.solve.contest import Contest
from hyperdense.solve.grid import fits


def run_trial(contest: Contest, solver: str) -> Trial:
    """Run one solver in this process. Whatever it raises becomes the trial's reason."""
    try:
        # This imports the plugins, and a slow import is no solver that hangs.
        with off_clock():
            settings = contest.settings_for(solver)
        left = contest.remaining()
        askable = left and fits(left.hypergraph)
        if left and askable and (reason := settings.registry.declines(solver, left)):
            return Trial(solver, "declined", reason=reason)
        result = solve(contest.problem, {}, settings)
    except DeclinedError as error:
        return Trial(solver, "declined", reason=str(error))
    except HyperdenseError as error:
        return Trial(solver, "failed", reason=str(error))
    except MemoryError:
        return Trial(solver, "failed", reason="it ran out of memory")
    seconds = round(result.seconds, 4)
    return Trial(
        solver, result.status, result.objective, result.bound, result.gap, result.guarantee, seconds
    )

"""One solver's run as a picklable job, for another process or another machine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from hyperdense.comparison import Trial
from hyperdense.errors import DeclinedError, HyperdenseError
from hyperdense.problems import Problem
from hyperdense.reduction import Reduction
from hyperdense.settings import Settings
from hyperdense.shipping import Parcels, packed, unpacked
from hyperdense.solving import decided_ids, solve


@dataclass(frozen=True)
class Contest:
    """What all the trials of a comparison share."""

    problem: Problem
    settings: Mapping[str, Any]
    solvers: Parcels

    @classmethod
    def of(cls, problem: Problem, settings: Settings) -> Self:
        h, local = problem.hypergraph, ("solver", "registry", "progress", "scheduler", "memory")
        shared = {name: value for name, value in vars(settings).items() if name not in local}
        shared["include"], shared["exclude"], _ = decided_ids(h, settings.include, settings.exclude)
        solvers = {name: packed(solver) for name, solver in settings.registry.solvers.items()}
        return cls(replace(problem, hypergraph=h.unlabelled()), shared, solvers)

    def settings_for(self, solver: str) -> Settings:
        return Settings(solver=solver, registry=unpacked(self.solvers, solver), **self.settings)

    def remaining(self) -> Problem | None:
        """What a solver would be given. Raises if the question itself is at fault."""
        return Reduction(self.problem, self.settings["include"], self.settings["exclude"]).problem


def run_trial(contest: Contest, solver: str) -> Trial:
    """Run one solver in this process. Whatever it raises becomes the trial's reason."""
    try:
        settings, left = contest.settings_for(solver), contest.remaining()
        if left and (reason := settings.registry.declines(solver, left)):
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

"""A problem with its settings and solvers, picklable for another process or another machine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from hyperdense.model.arrays import Ids
from hyperdense.model.problems import Problem
from hyperdense.solve.parcels import Parcels, packed, unpacked
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings


@dataclass(frozen=True)
class Contest:
    """What all the trials of a comparison share."""

    problem: Problem
    include: Ids
    exclude: Ids
    settings: Mapping[str, Any]
    solvers: Parcels

    @classmethod
    def of(cls, problem: Problem, settings: Settings, include: Ids = (), exclude: Ids = ()) -> Self:
        h, local = problem.hypergraph, ("solver", "registry", "progress", "scheduler", "memory")
        shared = {name: value for name, value in vars(settings).items() if name not in local}
        solvers = {name: packed(solver) for name, solver in settings.registry.solvers.items()}
        return cls(replace(problem, hypergraph=h.unlabelled()), include, exclude, shared, solvers)

    def settings_for(self, solver: str) -> Settings:
        return Settings(solver=solver, registry=unpacked(self.solvers, solver), **self.settings)

    def remaining(self) -> Problem | None:
        """What a solver would be given. Raises if the question itself is at fault."""
        return Reduction(self.problem, self.include, self.exclude).problem

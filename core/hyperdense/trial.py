"""One solver's run as a picklable job, for another process or another machine."""

import pickle
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from hyperdense.comparison import Trial
from hyperdense.errors import DeclinedError, HyperdenseError, InputError, blamed_on
from hyperdense.problems import Problem
from hyperdense.reduction import Reduction
from hyperdense.registry import Registry
from hyperdense.settings import Settings
from hyperdense.solving import solve, vertex_ids


@dataclass(frozen=True)
class Contest:
    """What all the trials of a comparison share."""

    problem: Problem
    settings: Mapping[str, Any]
    solvers: Mapping[str, bytes | str]
    """Each pickled alone, so that one that cannot travel fails alone. Text says why it cannot."""

    @classmethod
    def of(cls, problem: Problem, settings: Settings) -> Self:
        h, local = problem.hypergraph, ("solver", "registry", "progress")
        shared = {name: value for name, value in vars(settings).items() if name not in local}
        shared |= {name: vertex_ids(h, shared[name], name) for name in ("include", "exclude")}
        if both := set(shared["include"]) & set(shared["exclude"]):
            raise InputError(
                f"The vertex {h.vertex_labels[min(both)]!r} is both included and excluded."
            )
        solvers = {name: _packed(solver) for name, solver in settings.registry.solvers.items()}
        return cls(replace(problem, hypergraph=h.unlabelled()), shared, solvers)

    def remaining(self) -> Problem | None:
        """What a solver would be given. Raises if the question itself is at fault."""
        return Reduction(self.problem, self.settings["include"], self.settings["exclude"]).problem


def run_trial(contest: Contest, solver: str) -> Trial:
    """Run one solver in this process. Whatever it raises becomes the trial's reason."""
    try:
        registry = _unpacked(contest, solver)
        settings = Settings(solver=solver, registry=registry, **contest.settings)
        left = contest.remaining()
        if left and (reason := registry.declines(solver, left)):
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


def _packed(solver: object) -> bytes | str:
    import cloudpickle  # type: ignore[import-untyped, unused-ignore]

    module = sys.modules.get(type(solver).__module__)
    by_value = module is not None and not _importable(module.__name__)
    try:
        if by_value:
            cloudpickle.register_pickle_by_value(module)
        return bytes(cloudpickle.dumps(solver))
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    finally:
        if by_value:
            cloudpickle.unregister_pickle_by_value(module)


def _importable(module: str) -> bool:
    """Whether a new process would find it: not so for a file that was loaded by its path."""
    package = module.partition(".")[0]
    return any(finder.find_spec(package, None) for finder in sys.meta_path)


def _unpacked(contest: Contest, needed: str) -> Registry:
    registry = Registry()
    for name, packed in contest.solvers.items():
        try:
            with blamed_on("solver", name):
                if isinstance(packed, str):
                    raise pickle.PicklingError(f"it cannot be sent to a worker ({packed})")
                registry.solvers[name] = pickle.loads(packed)
        except HyperdenseError:
            if name == needed:
                raise
    return registry

"""How to solve: the options of `Solving`, checked, and where the work runs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Protocol

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.numbers import exact, whole
from hyperdense.model.problems import Problem
from hyperdense.options.solving import Solving
from hyperdense.plugin import options as plugin_options
from hyperdense.plugin.registry import Registry, installed
from hyperdense.solve.pool import Pool


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, as it is passed to the function given as `progress`.

    `stage` names the present work. The `objective` and the `bound` are the best so far, in your own
    units, or None until there is one.
    """

    stage: str
    objective: int | float | None
    bound: int | float | None
    seconds: float


class Rivals(Protocol):
    """The same solve with other seeds, running elsewhere until it is closed."""

    @property
    def proven(self) -> bool: ...
    def wait_until(self, deadline: float) -> None: ...
    def best_with(self, own: Solution) -> Solution: ...
    def close(self) -> None: ...


@dataclass(frozen=True)
class Settings(Solving):
    options: Mapping[str, Any] = field(default_factory=dict)
    registry: Registry = field(default_factory=installed)

    def __post_init__(self) -> None:
        if not isinstance(self.time_limit, Real) or not self.time_limit > 0:
            raise InputError(f"The time limit must be above 0 seconds, not {self.time_limit!r}.")
        whole(self.seed, "The seed", least=0)
        if self.workers is not None:
            whole(self.workers, "The number of workers", least=1)
        if self.memory is not None and self.scheduler is None:
            raise InputError("--memory limits what a cluster sends here, so it needs --scheduler.")
        if self.gap_share >= 1:
            raise InputError(f"The gap {self.gap} is 100% or more. Write 1% as '1%' or 0.01.")
        for name, given in self.options_by_solver.items():
            plugin_options.build(self.registry.solver(name), given)

    @property
    def gap_share(self) -> float:
        text = str(self.gap).strip()
        return float(exact(text.removesuffix("%"), "gap") / (100 if text.endswith("%") else 1))

    @property
    def threads(self) -> int:
        if self.workers:
            return self.workers
        usable = getattr(os, "sched_getaffinity", None)
        return len(usable(0)) if usable else os.cpu_count() or 1

    @property
    def options_by_solver(self) -> dict[str, dict[str, Any]]:
        grouped: dict[str, dict[str, Any]] = {self.solver: {}}
        for key, value in self.options.items():
            solver, _, name = key.rpartition(".")
            grouped.setdefault(solver or self.solver, {})[name] = value
        return grouped

    def pool(self, shared: object, stop_flag: Ints) -> Pool:
        """Where independent pieces of work run. The settings of a cluster override this."""
        return Pool(shared, stop_flag, self.threads)

    def rivals(self, problem: Problem) -> Rivals | None:
        """Start the solves that race this one. Only a cluster has any."""
        return None

"""How to solve: the keyword arguments that `dksh`, `mpu` and `min_exp` share."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Protocol, TypedDict

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.labels import Label
from hyperdense.model.numbers import exact, whole
from hyperdense.model.problems import Problem
from hyperdense.plugin import options as plugin_options
from hyperdense.plugin.registry import Registry, installed
from hyperdense.solve.pool import Pool


@dataclass(frozen=True)
class Progress:
    """The state of a running solve, as it is passed to the function given as `progress`.

    Attributes
    ----------
    stage : str
        The present work, in a few words.
    objective, bound : number or None
        The best answer and the best bound so far, in your own units. None until there is one.
    seconds : float
        The time spent solving so far.

    Examples
    --------
    >>> def show(progress):
    ...     print(f"{progress.seconds:.1f} s, {progress.stage}: {progress.objective}")
    >>> show(hd.Progress("searching", objective=64, bound=70, seconds=1.5))
    1.5 s, searching: 64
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


class Keywords(TypedDict, total=False):
    """The fields of `Settings`, for type checkers. Each question's `help` shows this text.

    Parameters
    ----------
    solver : str, default "auto"
        The name of the solver. `hyperdense solvers` lists them.
    time_limit : float, default 10.0
        The seconds to spend solving, or `math.inf` for no limit. Reading the input and compiling
        kernels are not counted.
    seed : int, default 0
        A run that ends before its time limit gives the same answer for the same seed and number of
        workers.
    include : iterable of labels, optional
        Vertices that every answer must hold. They count towards k, the budget and the cost.
    exclude : iterable of labels, optional
        Vertices that no answer may hold.
    workers : int, optional
        The number of threads. By default there is one for each processor core.
    gap : float or str, default 0.0
        Stop once the answer is proven to be this close to the optimum, such as 0.01 or "1%".
    options : mapping, optional
        The solver's own options. The key "OTHER.NAME" sets an option of the solver OTHER, which
        this one calls.
    progress : callable, optional
        It is called with a `Progress` from time to time while the solver runs.
    registry : Registry, optional
        The plugins to use. By default, those that are installed.
    scheduler : str or distributed.Client, optional
        The address of a Dask scheduler, or a client of one, to solve with a cluster.
    memory : int or str, optional
        With `scheduler`, how much memory the dense core of the input may take on this machine, in
        bytes or as text such as "2GB". By default, 80% of what is free.
    """

    solver: str
    time_limit: float
    seed: int
    include: Iterable[Label]
    exclude: Iterable[Label]
    workers: int | None
    gap: float | str
    options: Mapping[str, Any]
    progress: Callable[[Progress], None] | None
    registry: Registry
    scheduler: Any
    memory: int | str | None


@dataclass(frozen=True)
class Settings:
    """`Keywords` describes each field."""

    solver: str = "auto"
    time_limit: float = 10.0
    seed: int = 0
    include: Iterable[Label] = ()
    exclude: Iterable[Label] = ()
    workers: int | None = None
    gap: float | str = 0.0
    options: Mapping[str, Any] = field(default_factory=dict)
    progress: Callable[[Progress], None] | None = None
    registry: Registry = field(default_factory=installed)
    scheduler: Any = None
    memory: int | str | None = None

    def __post_init__(self) -> None:
        # A question may take many solves, and an iterator would be empty after the first.
        for name in ("include", "exclude"):
            if isinstance(labels := getattr(self, name), Iterator):
                vars(self)[name] = tuple(labels)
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

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> Settings:
        """From keywords that the type checker cannot tell to be only its fields."""
        return cls(**keywords)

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

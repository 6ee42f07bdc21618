"""What a solver has while it runs, and the one place where solvers are called."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from hyperdense.model.answers import Prices, Solution
from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.errors import ConflictError, DeclinedError, InputError, blamed_on
from hyperdense.model.layering import Decomposition, LevelIds
from hyperdense.model.numbers import Value
from hyperdense.model.problems import Problem
from hyperdense.plugin import options, roles
from hyperdense.plugin.registry import Registry
from hyperdense.solve import clock
from hyperdense.solve.incumbent import Incumbent
from hyperdense.solve.pool import Pool
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.rounding.caller import Caller
from hyperdense.solve.rounding.density import densest
from hyperdense.solve.rounding.sizing import Sizing
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated

_DEEPEST_CALL = 25


class Run:
    """What a solve shares with all the subroutine calls under it."""

    def __init__(self, settings: Settings, deadline: float) -> None:
        self.settings, self.registry, self.deadline = settings, settings.registry, deadline
        self.options = settings.options_by_solver
        self.rng = np.random.default_rng(settings.seed)
        self.workers = settings.threads
        self.stop_flag: NDArray[np.int64] = np.zeros(1, np.int64)
        self.stage = "solving"

    def stop(self) -> None:
        self.stop_flag[0] = 1


class Context:
    """What a solver has while it runs. hyperdense makes one and passes it to `Solver.solve`.

    Attributes
    ----------
    options
        The solver's own options, with the user's values filled in.
    start
        Ids that a calling solver suggests starting from, or None. They may be infeasible, unless
        the problem has `Rows`.
    rng
        The only source of randomness that the user's seed repeats.
    workers
        How many threads the solver may use.
    stop_flag
        An array of one integer, which turns to 1 when the solver should stop. Compiled loops can
        poll it.

    Examples
    --------
    This solver reports a first answer, and then has the built-in search improve on it.

    >>> class Polish:
    ...     name, summary, problems = "polish", "Local search from the top.", (hd.DkSH,)
    ...
    ...     def solve(self, problem, context):
    ...         context.report(best := problem.filled([]))
    ...         return hd.Answer(context.solve(problem, "search", start=best).vertices)
    >>> registry = hd.Registry.discover()
    >>> _ = registry.add(Polish())
    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> hd.dksh(orders, k=2, solver="polish", registry=registry).vertices
    ('jam', 'bun')
    """

    def __init__(
        self,
        run: Run,
        problem: Problem,
        solver: str,
        given: Mapping[str, Any],
        *,
        start: Ints | None = None,
        on_report: Callable[[Solution], object] | None = None,
        depth: int = 0,
    ) -> None:
        self._run, self._problem, self._name = run, problem, solver
        self._on_report, self._depth, self._given = on_report, depth, given
        self._incumbent = Incumbent(problem, solver)
        self.options: Any = options.build(
            run.registry.solver(solver), {**run.options.get(solver, {}), **given}
        )
        self.start = start
        self.rng = run.rng
        self.workers = run.workers
        self.stop_flag = run.stop_flag

    def should_stop(self) -> bool:
        """Whether time is up, the gap is met or Ctrl-C was pressed. It is cheap, so ask often."""
        return not self.time_left

    @property
    def time_left(self) -> float:
        """Seconds until the deadline; 0 once the run should stop."""
        return 0.0 if self.stop_flag[0] else max(0.0, self._run.deadline - clock.now())

    def progress(self, stage: str) -> None:
        """Name the present work on the progress line, in a few words such as "searching"."""
        self._run.stage = stage

    def report(
        self,
        vertices: Ids | None = None,
        bound: Value | float | None = None,
        prices: Prices | None = None,
    ) -> None:
        """Hand over a feasible answer, a proven bound or both, which stand if the run is cut short.

        The best answer and the tightest bound are kept. Checking an answer takes a pass over the
        hypergraph. One that is infeasible, or beats a bound, raises `PluginError`. `prices` are as
        in `Answer`, and the latest stand.
        """
        self._incumbent.offer(vertices, bound, prices=prices)
        if self._on_report and self._incumbent.best:
            self._on_report(self._incumbent.best)

    def pool(self, shared: object) -> Pool:
        """Open a pool for independent tasks, on threads or on a cluster, in a `with` block.

        `shared` is what all the tasks read, such as the hypergraph. A cluster is sent it once.
        """
        return self._run.settings.pool(shared, self.stop_flag)

    def levels(self) -> Iterator[LevelIds]:
        """The dense decomposition of this problem's hypergraph, the densest level first.

        It is computed only as far as it is read, and ends early if the run should stop.
        """
        problem, solver = Decomposition(self._problem.hypergraph), roles.LEVELS
        require_taken(self._run.registry, solver, problem)
        inner = Context(self._run, problem, solver, {}, depth=self._depth + 1)
        with blamed_on("solver", solver):
            yield from cast(Any, self._run.registry.solver(solver).solve(problem, inner))

    def declines(self, solver: str, problem: Problem) -> str | None:
        """Why another solver does not take a problem, or None if it does. It is not run."""
        return self._run.registry.declines(solver, problem)

    def solve(
        self,
        problem: Problem,
        solver: str = "auto",
        *,
        include: Ids = (),
        exclude: Ids = (),
        start: Ids | None = None,
        options: Mapping[str, Any] | None = None,
        on_report: Callable[[Solution], object] | None = None,
    ) -> Solution:
        """Run another solver on any problem under the same deadline, and check its answer.

        `include`, `exclude`, `start` and the solution are in the ids of `problem`, and `options`
        outrank those that the user set. Whatever the other solver reports is passed to `on_report`
        as a `Solution`. If `problem` is this solver's own, with nothing included or excluded, it
        also counts as reported here. This raises `DeclinedError` if that solver does not take the
        problem. Under `Rows` it may raise `ConflictError`, which you must catch unless it holds for
        your own problem too.
        """
        if self._depth >= _DEEPEST_CALL:
            raise InputError(f"The solvers {self._name!r} and {solver!r} call each other for ever.")
        reduction = Reduction(problem, include, exclude)
        same = problem is self._problem and not len(include) and not len(exclude)

        def pass_on(best: Solution) -> None:
            if same:
                self.report(best.vertices, best.bound, best.prices)
            if on_report:
                on_report(best)

        listener = pass_on if same or on_report else None
        return self._call_on(reduction, solver, options or {}, start, listener, self._depth + 1)

    def _call_on(
        self,
        reduction: Reduction,
        solver: str,
        given: Mapping[str, Any],
        start: Ids | None,
        on_report: Callable[[Solution], object] | None,
        depth: int,
    ) -> Solution:
        """Solve what is left. The start, the reports and the answer are of the original problem."""
        if reduction.problem is None:
            return reduction.settled()
        inner = Context(
            self._run,
            reduction.problem,
            solver,
            given,
            start=None if start is None else reduction.lower(start),
            on_report=on_report and (lambda best: on_report(reduction.lift_solution(best))),
            depth=depth,
        )
        return reduction.lift_solution(call(inner))


def call(context: Context) -> Solution:
    """Run the context's solver on its problem, and check the answer."""
    registry, name, problem = context._run.registry, context._name, context._problem
    treatment, start = treated(problem), context.start
    if treatment.has_rows and start is not None and problem.violation(np.unique(start)):
        context.start = None
    if not treatment.fits:
        return _call_rounded(context)
    require_taken(registry, name, problem)
    try:
        with blamed_on("solver", name):
            answer = registry.solver(name).solve(problem, context)
    except ConflictError:
        context._incumbent.require_none(context.start)
        raise
    return context._incumbent.finish(answer)


def _call_rounded(context: Context) -> Solution:
    """The numbers are too large for a solver, so it is called on rounded ones, maybe repeatedly."""

    def solve(
        problem: Problem, on_report: Callable[[Solution], object], start: Ints | None
    ) -> Solution:
        name, given, depth = context._name, context._given, context._depth
        return context._call_on(Reduction(problem), name, given, start, on_report, depth)

    caller = Caller(solve, context.report, context.should_stop, context._incumbent, context.start)
    if treated(problem := context._problem).is_ratio:
        return densest(problem, caller)
    return Sizing(problem, caller).solve()


def require_taken(registry: Registry, name: str, problem: Problem) -> None:
    if reason := registry.declines(name, problem):
        others = ", ".join(registry.solvers_for(problem)) or "none"
        raise DeclinedError(
            f"The solver {name!r} declines this input: {reason.rstrip('.')}. "
            f"Solvers that take it: {others}."
        )

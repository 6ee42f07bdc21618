"""`check_solver`."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from hyperdense.model.errors import InputError
from hyperdense.model.numbers import whole
from hyperdense.model.problems import Problem
from hyperdense.model.text import counted
from hyperdense.plugin.protocols import Solver
from hyperdense.plugin.registry import Registry, installed
from hyperdense.solve.settings import Settings
from hyperdense.testing import instances as questions
from hyperdense.testing.cases import COUNTING, KINDS, Case, call_code, shrunk
from hyperdense.testing.claims import HOLDS, JUDGES
from hyperdense.testing.report import Check, Report, concluded, wanted
from hyperdense.testing.runs import RunOutcome, run
from hyperdense.testing.subjects import enlisted

# For each check, what a pass shows and why there may be nothing to try it on.
_CHECKS = {
    "feasibility": ("a feasible answer", "it gave no answer"),
    "exactness": ("optimal where it said so", "it never claims to be optimal"),
    "ratio": ("within its ratio", "it gives no ratio"),
    "bounds": ("a true bound", "it gives no bound"),
    "seed": ("the same answer from the same seed", "it always uses all the time"),
    "weights": ("weights and costs changed its answer", "it declines weights and costs"),
    "deadline": ("a sound answer when time ran out", "it gave no answer"),
}
_SMALL_SECONDS, _LARGE_SECONDS, _HURRIED_SECONDS = 1.0, 0.2, 0.03
_RUNS_BEFORE_HURRYING = 3
"""A solver that searches until it is stopped would take the full time on every instance."""
_FIRST_RUN_GRACES = 5


def check_solver(
    solver: Solver | str,
    *,
    options: Mapping[str, Any] | None = None,
    instances: int = 60,
    seed: int = 0,
    grace: float = 3.0,
    skip: Iterable[str] = (),
    registry: Registry | None = None,
) -> Report:
    """Test a solver's own claims against brute force, on each problem that it takes.

    The checks are "feasibility", "exactness", "ratio", "bounds", "seed", "weights" and "deadline",
    less those named in `skip`. If one fails, this raises `ConformanceError`, with the failing
    instance shrunk and shown as Python code.

    Each problem gets `instances` random instances, and some awkward ones on top. `seed` is for both
    those and the solver, and a run may end `grace` seconds after its deadline. A solver that is
    given by name, and those that it calls, are found in `registry`, which by default holds the
    installed plugins.

    Examples
    --------
    >>> from hyperdense.testing import check_solver
    >>> check_solver("popular", instances=5, skip=["deadline"]).passed
    True
    """
    __tracebackhide__ = True
    name, registry = enlisted("solvers", solver, registry or installed())
    settings = Settings(solver=name, seed=seed, options=options or {}, registry=registry)
    if not grace > 0:
        raise InputError(f"The grace must be above 0 seconds, not {grace!r}.")
    examination = _Examination(settings, wanted(_CHECKS, skip), grace)
    checks = examination.checks(whole(instances, "The number of instances", least=0))
    return concluded(f"The solver {name!r}", _CHECKS, checks)


class _HungError(Exception):
    """Carries the Python of the run. Nothing more is tried, since each try would hang as well."""


class _Examination:
    def __init__(self, settings: Settings, names: list[str], grace: float) -> None:
        self._settings, self._names, self._grace = settings, names, grace
        self._solver = settings.registry.solver(settings.solver)
        self._guarantee: str | None = getattr(self._solver, "guarantee", None)
        self._held: Counter[str] = Counter()
        self._failed: dict[str, Check] = {}
        self._declined: list[str] = []
        self._runs = self._runs_cut_short = 0
        self._has_answered = False

    def checks(self, count: int) -> list[Check]:
        taken = tuple(self._solver.problems)
        kinds = [x for x in KINDS if (x in taken if x._by_name else issubclass(x, taken))]
        try:
            for kind in kinds:
                for case in questions.small(kind, count, self._settings.seed):
                    self._examine(case)
                self._try_amounts(kind, "weights")
                if kind not in COUNTING:
                    self._try_amounts(kind, "costs")
            for kind in kinds:
                self._try_large(kind)
        except _HungError as hung:
            detail = (
                f"It was still running {self._grace:g} s after its deadline. Poll "
                "context.should_stop(), and import and compile within `with hd.off_clock():`."
            )
            rest = [Check(name, "skipped", "the solver hung") for name in self._names]
            late = Check("deadline", "failed", detail, str(hung))
            return [*rest, *self._failed.values(), late]
        if not self._held and not self._failed:
            reason = self._declined[0] if self._declined else "it takes no known problem"
            return [*map(self._check, self._names), _nothing_tried(reason)]
        return list(map(self._check, self._names))

    def _check(self, name: str) -> Check:
        shown, why_not = _CHECKS[name]
        if name in self._failed:
            return self._failed[name]
        if not self._held[name]:
            return Check(name, "skipped", why_not if self._has_answered else "it gave no answer")
        detail = f"{shown}, in {counted(self._held[name], 'trial')}"
        if name == "feasibility" and self._declined:
            detail += f"; it declined {len(self._declined):,} more"
        return Check(name, "passed", detail)

    def _is_open(self, name: str) -> bool:
        return name in self._names and name not in self._failed

    def _examine(self, case: Case) -> RunOutcome:
        outcome = self._run(case)
        if outcome.declined:
            self._declined.append(outcome.declined)
        for name in JUDGES:
            self._try(name, case, partial(self._judged, name), outcome)
        if outcome.solution and case.seed % 2 == self._settings.seed % 2:
            self._try("seed", case, self._repeated, outcome)
        elif outcome.solution and not self._failed.keys() & JUDGES.keys():
            self._try("deadline", case, self._without_time, outcome)
        return outcome

    def _try(
        self,
        name: str,
        case: Case,
        judge: Callable[[Case, RunOutcome], str | None],
        outcome: RunOutcome,
    ) -> None:
        if not self._is_open(name):
            return
        if fault := judge(case, outcome):
            case, fault = shrunk(case, fault, lambda step: judge(step, self._run(step)))
            self._failed[name] = Check(name, "failed", fault, self._code(case, name == "deadline"))
        elif fault is not None:
            self._held[name] += 1

    def _judged(self, name: str, case: Case, outcome: RunOutcome) -> str | None:
        return JUDGES[name](case, outcome, self._guarantee)

    def _repeated(self, case: Case, first: RunOutcome) -> str | None:
        if not first.solution or first.cut_short:
            return None
        second = self._run(case)
        if not second.solution or second.cut_short:
            return None
        one, other = first.solution.vertices.tolist(), second.solution.vertices.tolist()
        if one == other:
            return HOLDS
        return f"One seed gave {one} and then {other}. Draw only from context.rng; keep no state."

    def _without_time(self, case: Case, _: RunOutcome) -> str | None:
        outcome = self._run(case, seconds=0)
        faults = (self._judged(name, case, outcome) for name in JUDGES if name in self._names)
        if fault := next(filter(None, faults), None):
            return f"With no time left: {fault}"
        return HOLDS if outcome.solution else None

    def _try_amounts(self, kind: type[Problem], amounts: str) -> None:
        """A heuristic may miss the better twin, but only a blind one never tells them apart."""
        blind = []
        for pair in questions.twins(kind, amounts, self._settings.seed):
            if not self._is_open("weights"):
                return
            one, other = (self._examine(case).solution for case in pair)
            if one and other:
                if one.vertices.tolist() != other.vertices.tolist():
                    self._held["weights"] += 1
                    return
                blind.append((pair, one.vertices.tolist()))
        if blind:
            pair, vertices = blind[0]
            detail = (
                f"It ignores {amounts}: it answers {vertices} to both of these. "
                f"Use h.{amounts}, or refuse them in decline(problem)."
            )
            example = "\n".join(map(self._code, pair))
            self._failed["weights"] = Check("weights", "failed", detail, example)

    def _try_large(self, kind: type[Problem]) -> None:
        if not self._is_open("deadline") or "feasibility" in self._failed:
            return
        seed = self._settings.seed
        for problem, code in questions.large(kind, seed, self._keywords(seed, _LARGE_SECONDS)):
            outcome = run(problem, self._settings, seed, _LARGE_SECONDS, self._grace)
            if outcome.hung:
                raise _HungError(code)
            if outcome.error:
                self._failed["deadline"] = Check("deadline", "failed", outcome.error, code)
            if not outcome.declined:
                self._held["deadline"] += 1
                return

    def _run(self, case: Case, seconds: float | None = None) -> RunOutcome:
        hurried = self._runs_cut_short >= _RUNS_BEFORE_HURRYING
        usual = _HURRIED_SECONDS if hurried else _SMALL_SECONDS
        grace = self._grace * (1 if self._runs else _FIRST_RUN_GRACES)
        outcome = run(
            case.problem(), self._settings, case.seed, usual if seconds is None else seconds, grace
        )
        if outcome.hung:
            raise _HungError(self._code(case, seconds == 0))
        self._runs += not outcome.declined
        self._has_answered |= outcome.solution is not None
        self._runs_cut_short += outcome.cut_short and seconds is None
        return outcome

    def _code(self, case: Case, without_time: bool = False) -> str:
        keywords = self._keywords(case.seed, 1e-9 if without_time else None)
        return (
            f"{case.code()}\n{call_code(case.kind, case.limit, keywords, case.rows, case.leeway)}"
        )

    def _keywords(self, seed: int, seconds: float | None) -> str:
        keywords = f"solver={self._settings.solver!r}, seed={seed}, workers=1"
        keywords += f", time_limit={seconds}" if seconds else ""
        options = dict(self._settings.options)
        return keywords + (f", options={options!r}" if options else "")


def _nothing_tried(reason: str) -> Check:
    return Check("feasibility", "failed", f"It declined every instance: {reason.rstrip('.')}.")

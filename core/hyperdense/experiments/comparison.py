"""`compare`: every solver on one problem, each in a process that it cannot take down with it."""

import os
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from typing import TYPE_CHECKING, Any, Unpack

from hyperdense.api.call import Call
from hyperdense.api.placement import connecting, whole
from hyperdense.experiments.schedule import Job, finished
from hyperdense.experiments.standings import Comparison, Trial
from hyperdense.model.errors import InputError, Interrupted
from hyperdense.model.posed import Posed, pose
from hyperdense.model.problems import Problem
from hyperdense.model.question import Question
from hyperdense.options.catalogue import taking_keywords
from hyperdense.plugin import roles
from hyperdense.plugin.options import declared, listing
from hyperdense.plugin.registry import Registry
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Progress, Settings

if TYPE_CHECKING:
    from hyperdense.options import typed


@taking_keywords("compare", solver=roles.DEFAULT)
def compare(
    data: Any = None, k: int | None = None, **keywords: "Unpack[typed.CompareKeywords]"
) -> Comparison:
    """Run several solvers on one question, and rank them.

    Give at most one of `k`, `budget` and `p`. With none, the question is `min_exp`. Each solver has
    the whole time limit, in a process of its own, so one that crashes or hangs does not stop the
    others. A plain name in `options` is for every solver that has it, and "SOLVER.NAME" for one.

    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> comparison = hd.compare(orders, k=2, solvers=["popular", "auto"])
    >>> [(trial.solver, trial.objective) for trial in comparison.ranked]
    [('auto', 2), ('popular', 0)]
    """
    call = Call("compare", data, without_solver("compare", keywords), k=k)
    question, (first, names) = Question.sized(**call.asked()), contestants(call)
    with connecting(first, names) as how:
        try:
            h = whole(call.scan, how, "A comparison")
        except InputError as error:
            first_item = data[0] if isinstance(data, list | tuple) and data else None
            if not isinstance(first_item, str | os.PathLike):
                raise
            raise InputError(
                f"{error} For a row on each of several files, use hd.bench. To join them, pass "
                "hd.load(first, second)."
            ) from None
        found = _run_all(pose(question, h), names, how, named="solvers" in call.given)
    if found.unfinished:
        raise Interrupted(found)
    return found


def without_solver(caller: str, keywords: Mapping[str, Any]) -> dict[str, Any]:
    if keywords.get("solver", roles.DEFAULT) != roles.DEFAULT:
        raise InputError(f"{caller} takes solvers, a list of names, and not solver.")
    return {name: value for name, value in keywords.items() if name != "solver"}


def contestants(call: Call) -> tuple[Settings, list[str]]:
    """What several solvers share, and their names."""
    names = chosen(call.given.get("solvers"), call.registry)
    options = qualified(call.given.get("options", {}), names, call.registry)
    return call.settings(options=options, solver=names[0]), names


def chosen(solvers: Iterable[str] | None, registry: Registry) -> list[str]:
    asked = [solvers] if isinstance(solvers, str) else solvers
    if asked is None:
        # The first one's options are checked up front, where a missing one would end the whole run.
        asked = sorted(registry.solvers, key=lambda name: (_needs_option(name, registry), name))
    names = list(dict.fromkeys(asked))
    if not names:
        raise InputError("There is no solver to compare.")
    return [registry.solver(name).name for name in names]


def _needs_option(solver: str, registry: Registry) -> bool:
    return any(option["required"] for option in listing(registry.solver(solver)))


def qualified(options: Mapping[str, Any], names: list[str], registry: Registry) -> dict[str, Any]:
    """Every option as SOLVER.NAME. A bare name is for each solver that declares it."""
    own = {name: declared(registry.solver(name)) for name in names}
    shared: dict[str, Any] = {}
    for key in (key for key in options if "." not in key):
        if not (owners := [name for name in names if key in own[name]]):
            raise InputError.unknown("option", key, sorted(set[str]().union(*own.values())))
        shared |= {f"{name}.{key}": options[key] for name in owners}
    return shared | {key: value for key, value in options.items() if "." in key}


def _run_all(posed: Posed, names: list[str], settings: Settings, *, named: bool) -> Comparison:
    """Ctrl-C leaves some unfinished."""
    contest = Contest.of(posed.problem, settings, posed.include, posed.exclude)
    left = contest.remaining()
    if left is None:
        raise InputError("This question leaves no choice to a solver, so all would tie.")
    names = entered(left, names, settings, named=named)
    done: dict[str, Trial] = {}

    def show(stage: str) -> None:
        if settings.progress:
            spent = sum(trial.seconds or 0 for trial in done.values())
            settings.progress(Progress(stage, None, None, spent))

    def starting(job: Job) -> None:
        show(f"{job.solver} ({len(done) + 1} of {len(names)})")

    ending = finished([[Job(contest, name) for name in names]], settings.scheduler, starting)
    with suppress(KeyboardInterrupt), closing(ending):
        for job, trial in ending:
            done[job.solver] = trial
            if settings.scheduler is not None:
                show(f"{len(done)} of {len(names)} done")
    return Comparison(
        posed.question.kind,
        posed.question.parameters,
        posed.problem.maximise,
        tuple(done[name] for name in names if name in done),
        unfinished=tuple(name for name in names if name not in done),
    )


def entered(problem: Problem, names: list[str], settings: Settings, *, named: bool) -> list[str]:
    """Solvers of other problems are left out, unless the user has `named` them."""
    solvers = settings.registry.solvers
    return [name for name in names if named or isinstance(problem, tuple(solvers[name].problems))]

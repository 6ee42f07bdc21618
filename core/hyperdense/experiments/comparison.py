"""`compare`: every solver on one problem, each in a process that it cannot take down with it."""

import os
from contextlib import closing, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Unpack

from hyperdense.api.call import Call
from hyperdense.api.placement import connecting, whole
from hyperdense.experiments.contestants import Contestant, entered, lined_up, without_solver
from hyperdense.experiments.schedule import Job, finished
from hyperdense.experiments.standings import Comparison, Trial
from hyperdense.model.errors import InputError, Interrupted
from hyperdense.model.posed import Posed, pose
from hyperdense.model.question import Question
from hyperdense.options.catalogue import taking_keywords
from hyperdense.plugin import roles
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
    A list of values, such as `options={"heat": [0.1, 1]}`, gives the solver a trial with each. An
    option that could take the list itself does so, unless `vary` names it.

    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> comparison = hd.compare(orders, k=2, solvers=["popular", "auto"])
    >>> [(trial.solver, trial.objective) for trial in comparison.ranked]
    [('auto', 2), ('popular', 0)]
    """
    call = Call("compare", data, without_solver("compare", keywords), k=k)
    question, (first, contestants) = Question.sized(**call.asked()), lined_up(call)
    with connecting(first, [each.solver for each in contestants]) as how:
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
        found = _run_all(pose(question, h), contestants, how, named="solvers" in call.given)
    if found.unfinished:
        raise Interrupted(found)
    return found


def _run_all(
    posed: Posed, contestants: list[Contestant], settings: Settings, *, named: bool
) -> Comparison:
    """Ctrl-C leaves some unfinished."""
    contest = Contest.of(posed.problem, settings, posed.include, posed.exclude)
    left = contest.remaining()
    if left is None:
        raise InputError("This question leaves no choice to a solver, so all would tie.")
    contestants = entered(left, contestants, settings.registry, named=named)
    names = [each.name for each in contestants]
    done: dict[str, Trial] = {}

    def show(stage: str) -> None:
        if settings.progress:
            spent = sum(trial.seconds or 0 for trial in done.values())
            settings.progress(Progress(stage, None, None, spent))

    def starting(job: Job) -> None:
        show(f"{job.tag} ({len(done) + 1} of {len(names)})")

    jobs = [Job(each.entering(contest), each.solver, each.name) for each in contestants]
    ending = finished([jobs], settings.scheduler, starting)
    with suppress(KeyboardInterrupt), closing(ending):
        for job, trial in ending:
            done[job.tag] = replace(trial, solver=job.tag)
            if settings.scheduler is not None:
                show(f"{len(done)} of {len(names)} done")
    return Comparison(
        posed.question.kind,
        posed.question.parameters,
        posed.problem.maximise,
        tuple(done[name] for name in names if name in done),
        unfinished=tuple(name for name in names if name not in done),
    )

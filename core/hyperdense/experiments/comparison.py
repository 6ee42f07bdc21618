"""`compare`: every solver on one problem, each in a process that it cannot take down with it."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from typing import Any, Unpack

from hyperdense.api.keywords import Asked, spelling_out_settings
from hyperdense.api.placement import connecting, in_memory, opened
from hyperdense.experiments.schedule import Job, finished
from hyperdense.experiments.standings import Comparison, Trial
from hyperdense.model.errors import InputError, Interrupted
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Amount
from hyperdense.model.parameters import ask_mpu, pose_dksh
from hyperdense.model.problems import BudgetedDkSH, DkSH, MinExp, Posed, Problem
from hyperdense.plugin.options import declared, listing
from hyperdense.plugin.registry import Registry, installed
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Progress, Settings


@spelling_out_settings(but="solver")
def compare(
    data: Any,
    k: int | None = None,
    *,
    budget: Amount | None = None,
    p: Amount | None = None,
    solvers: Iterable[str] | None = None,
    **settings: Unpack[Asked],
) -> Comparison:
    """Run several solvers on one question, and rank them.

    Each solver has the whole time limit. It runs in a separate process, so one that crashes or
    hangs does not stop the others. Give at most one of `k`, `budget` and `p`. With none of them,
    the question is `min_exp`.

    Parameters
    ----------
    data : Hypergraph, or anything that `load` reads
        The input, such as a path, a list of sets or a data frame.
    k : int, optional
        Ask `dksh` for this many vertices.
    budget : number, optional
        Ask `dksh` within this budget.
    p : number or str, optional
        Ask `mpu` for this weight, or for a share such as "80%".
    solvers : iterable of str, optional
        The names of the solvers to run. By default, all that answer this question.
    **settings
        How to solve, such as `time_limit`, `include` and `seed`. ``help()`` lists them all.

    Returns
    -------
    Comparison
        A `Trial` for each solver, and the best objective and bound among them.

    Raises
    ------
    InputError
        If the input cannot be read, or the question leaves no choice to a solver.
    Interrupted
        On Ctrl-C. Its `result` holds the comparison so far.

    Notes
    -----
    A plain name in `options` is for every solver that has that option, and "SOLVER.NAME" is for
    one.

    Examples
    --------
    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> comparison = hd.compare(orders, k=2, solvers=["popular", "auto"])
    >>> [(trial.solver, trial.objective) for trial in comparison.ranked]
    [('auto', 2), ('popular', 0)]
    """
    pose, (first, names) = question(k, budget, p), settings_for("compare", solvers, settings)
    with connecting(first, names) as how:
        try:
            h = in_memory(opened(data, how.registry, how.scheduler), how, "A comparison")
        except InputError as error:
            first_item = data[0] if isinstance(data, list | tuple) and data else None
            if not isinstance(first_item, str | os.PathLike):
                raise
            raise InputError(
                f"{error} For a row on each of several files, use hd.bench. To join them, pass "
                "hd.load(first, second)."
            ) from None
        found = run_all(*pose(h), names, how, named=solvers is not None)
    if found.unfinished:
        raise Interrupted(found)
    return found


def settings_for(
    caller: str, solvers: Iterable[str] | None, keywords: Mapping[str, Any]
) -> tuple[Settings, list[str]]:
    """What several solvers share, and their names."""
    if "solver" in keywords:
        raise InputError(f"{caller} takes solvers, a list of names, and not solver.")
    registry = keywords.get("registry") or installed()
    names = chosen(solvers, registry)
    options = qualified(keywords.get("options", {}), names, registry)
    return Settings.of({**keywords, "options": options, "solver": names[0]}), names


def question(
    k: int | None, budget: Amount | None, p: Amount | None
) -> Callable[[Hypergraph], Posed]:
    if sum(limit is not None for limit in (k, budget, p)) > 1:
        raise InputError("Give only one of k (-k), a budget (--budget) and p (-p).")
    if p is not None:
        return lambda h: ask_mpu(h, p)
    if k is None and budget is None:
        return lambda h: (MinExp(h), {})
    return lambda h: pose_dksh(h, k, budget)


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


def run_all(
    problem: Problem,
    parameters: Mapping[str, Any],
    names: list[str],
    settings: Settings,
    *,
    named: bool,
) -> Comparison:
    """Ctrl-C leaves some unfinished."""
    if not problem.hypergraph.n_edges:
        raise InputError("The input has no hyperedges, so there is nothing to compare.")
    contest = Contest.of(problem, settings)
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
    labels = problem.hypergraph.vertex_labels
    decided = {name: tuple(labels.take(contest.settings[name])) for name in ("include", "exclude")}
    return Comparison(
        DkSH.name if isinstance(problem, BudgetedDkSH) else problem.name,
        {**parameters, **{name: vertices for name, vertices in decided.items() if vertices}},
        problem.maximise,
        tuple(done[name] for name in names if name in done),
        unfinished=tuple(name for name in names if name not in done),
    )


def entered(problem: Problem, names: list[str], settings: Settings, *, named: bool) -> list[str]:
    """Solvers of other problems are left out, unless the user has `named` them."""
    solvers = settings.registry.solvers
    return [name for name in names if named or isinstance(problem, tuple(solvers[name].problems))]

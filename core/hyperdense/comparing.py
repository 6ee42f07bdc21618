"""`compare`: every solver on one problem, each in a process that it cannot take down with it."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from typing import Any, Unpack, cast

from hyperdense.api import Amount, Posed, pose_dksh, pose_mpu
from hyperdense.comparison import Comparison, Trial
from hyperdense.errors import InputError, Interrupted
from hyperdense.hypergraph import Hypergraph
from hyperdense.loading import load
from hyperdense.options import declared, listing
from hyperdense.problems import BudgetedDkSH, DkSH, MinExp, Problem
from hyperdense.registry import Registry, installed
from hyperdense.settings import Keywords, Progress, Settings
from hyperdense.trial import Contest
from hyperdense.worker import Worker


def compare(
    data: Any,
    k: int | None = None,
    *,
    budget: Amount | None = None,
    p: Amount | None = None,
    solvers: Iterable[str] | None = None,
    **settings: Unpack[Keywords],
) -> Comparison:
    """Run `solvers`, or all that solve the problem, with the time limit for each.

    `k` or `budget` asks for DkSH, `p` for MpU, and none of them for Min-Exp. Ctrl-C raises
    `Interrupted`, whose `result` is the comparison so far.
    """
    if "solver" in settings:
        raise InputError("compare takes solvers, a list of names, and not solver.")
    registry = settings.get("registry") or installed()
    pose, names = question(k, budget, p), chosen(solvers, registry)
    settings["options"] = qualified(settings.get("options", {}), names, registry)
    settings["solver"] = names[0]
    how = Settings(**settings)
    found = run_all(*pose(load(data, registry=registry)), names, how, named=solvers is not None)
    if found.unfinished:
        raise Interrupted(cast(Any, found))
    return found


def question(
    k: int | None, budget: Amount | None, p: Amount | None
) -> Callable[[Hypergraph], Posed]:
    if sum(limit is not None for limit in (k, budget, p)) > 1:
        raise InputError("Give only one of k (-k), a budget (--budget) and p (-p).")
    if p is not None:
        return lambda h: pose_mpu(h, p)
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
    """Solvers of other problems are left out, unless `named`. Ctrl-C leaves some unfinished."""
    if not problem.hypergraph.n_edges:
        raise InputError("The input has no hyperedges, so there is nothing to compare.")
    contest = Contest.of(problem, settings)
    left = contest.remaining()
    if left is None:
        raise InputError("This question leaves no choice to a solver, so all would tie.")
    if not named:
        solvers = settings.registry.solvers
        names = [name for name in names if isinstance(left, tuple(solvers[name].problems))]
    trials: list[Trial] = []
    with closing(Worker(contest)) as worker:
        try:
            for name in names:
                if settings.progress:
                    spent = sum(trial.seconds or 0 for trial in trials)
                    stage = f"{name} ({len(trials) + 1} of {len(names)})"
                    settings.progress(Progress(stage, None, None, spent))
                trials.append(worker.run(name))
        except KeyboardInterrupt:
            pass
    labels = problem.hypergraph.vertex_labels
    decided = {name: tuple(labels.take(contest.settings[name])) for name in ("include", "exclude")}
    return Comparison(
        DkSH.name if isinstance(problem, BudgetedDkSH) else problem.name,
        {**parameters, **{name: vertices for name, vertices in decided.items() if vertices}},
        problem.maximise,
        tuple(trials),
        unfinished=tuple(names[len(trials) :]),
    )

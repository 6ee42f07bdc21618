"""Who takes part: each solver, once for each of its settings.

A value that an option can take is one setting. Any other is a list of settings, and so is the
value of an option that `vary` names.
"""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from hyperdense.api.call import Call
from hyperdense.model.errors import InputError
from hyperdense.model.problems import Problem
from hyperdense.plugin import roles
from hyperdense.plugin.options import Option, canonical, declared, listing, takes
from hyperdense.plugin.registry import Registry
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Settings

_log = logging.getLogger("hyperdense")


class Contestant(NamedTuple):
    name: str
    """The solver's, and then whatever tells this setting from its others: "anneal heat=0.1"."""
    solver: str
    options: Mapping[str, Any]
    """Each as SOLVER.NAME, for all the solvers, since this one may call any."""

    def entering(self, contest: Contest) -> Contest:
        """The same contest if nothing differs, which a worker then need not be sent again."""
        if self.options is contest.settings["options"]:
            return contest
        return replace(contest, settings={**contest.settings, "options": self.options})


class _Setting(NamedTuple):
    key: str
    value: Any
    shown: str


def without_solver(caller: str, keywords: Mapping[str, Any]) -> dict[str, Any]:
    if keywords.get("solver", roles.DEFAULT) != roles.DEFAULT:
        raise InputError(f"{caller} takes solvers, a list of names, and not solver.")
    return {name: value for name, value in keywords.items() if name != "solver"}


def lined_up(call: Call) -> tuple[Settings, list[Contestant]]:
    """What the contestants share, and the contestants. Every setting is checked before any runs.

    The settings of a solver that takes part multiply its own runs, and those that call it get the
    first. The settings of any other solver can only be meant for its callers, and multiply all.
    """
    registry = call.registry
    names = _chosen(call.given.get("solvers"), registry)
    given = _qualified(call.given.get("options", {}), names, registry)
    varied = _varied(call.given.get("vary", ()), given)
    axes = {key: _settings(key, value, key in varied, registry) for key, value in given.items()}
    first = {key: axis[0].value for key, axis in axes.items()}
    shared, contestants = call.settings(options=first, solver=names[0]), []
    for name in names:
        others = set(names) - {name}
        own = (x for key, x in axes.items() if len(x) > 1 and key.rpartition(".")[0] not in others)
        for settings in product(*own):
            options = first | {each.key: each.value for each in settings}
            words = (f"{each.key.removeprefix(f'{name}.')}={each.shown}" for each in settings)
            checked = replace(shared, options=options) if settings else shared
            contestants.append(Contestant(" ".join([name, *words]), name, checked.options))
    return shared, contestants


def entered(
    problem: Problem, contestants: list[Contestant], registry: Registry, *, named: bool
) -> list[Contestant]:
    """Solvers of other problems are left out, unless the user has `named` them."""
    solvers = registry.solvers
    return [
        x for x in contestants if named or isinstance(problem, tuple(solvers[x.solver].problems))
    ]


def _chosen(solvers: Iterable[str] | None, registry: Registry) -> list[str]:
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


def _qualified(options: Mapping[str, Any], names: list[str], registry: Registry) -> dict[str, Any]:
    """Every option as SOLVER.NAME. A bare name is for each solver that declares it."""
    own = {name: declared(registry.solver(name)) for name in names}
    shared: dict[str, Any] = {}
    for key in (key for key in options if "." not in key):
        if not (owners := [name for name in names if key in own[name]]):
            raise InputError.unknown("option", key, sorted(set[str]().union(*own.values())))
        shared |= {f"{name}.{key}": options[key] for name in owners}
    dotted = {key: value for key, value in options.items() if "." in key}
    return shared | {names[0] * key.startswith(".") + key: x for key, x in dotted.items()}


def _varied(names: Iterable[str], keys: Iterable[str]) -> set[str]:
    found: set[str] = set()
    for name in [names] if isinstance(names, str) else names:
        solver, _, bare = str(name).rpartition(".")
        ending = f".{bare.replace('-', '_')}"
        meant = {x for x in keys if x.endswith(ending) and solver in ("", x.rpartition(".")[0])}
        if not meant:
            raise InputError(f"There are no values of {name} to vary. Add --set {name}=A,B.")
        found |= meant
    return found


def _settings(key: str, value: Any, is_varied: bool, registry: Registry) -> list[_Setting]:
    solver, _, name = key.rpartition(".")
    option = declared(registry.solver(solver)).get(name)
    if option is None:  # Building the options tells what is wrong.
        return [_Setting(key, value, "")]
    values = _listed(value)
    if takes(option, value) and not is_varied:
        if isinstance(value, str) and len(values) > 1 and all(takes(option, x) for x in values):
            note = "The option %s of %r takes its list as one value. For a run with each, add %s."
            _log.warning(note, name, solver, f"--vary {name}")
        return [_Setting(key, value, "")]
    if not values:
        raise InputError(f"The list for {name} is empty. Give at least one value.")
    values = _distinct(option, values)
    texts = [",".join(map(str, x)) if isinstance(x, list | tuple) else str(x) for x in values]
    if option.secret or len(set(texts)) < len(texts):
        texts = [f"#{number}" for number in range(1, len(texts) + 1)]
    return [_Setting(key, *each) for each in zip(values, texts, strict=True)]


def _listed(value: Any) -> list[Any]:
    """Semicolons separate settings that have commas of their own."""
    if isinstance(value, str):
        return [part.strip() for part in value.split(";" if ";" in value else ",")]
    value = value.tolist() if hasattr(value, "tolist") else value
    is_several = isinstance(value, Iterable) and not isinstance(value, Mapping | bytes)
    return list(value) if is_several else [value]


def _distinct(option: Option, values: list[Any]) -> list[Any]:
    """1 and 1.0 are one setting of a number."""
    firsts: dict[object, Any] = {}
    for value in values:
        typed = canonical(option, value)
        is_plain = isinstance(typed, int | float | str)
        firsts.setdefault((typed,) if is_plain else id(value), value)
    return list(firsts.values())

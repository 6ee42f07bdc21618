"""The solvers, sources, sinks and commands that plugins have registered."""

from __future__ import annotations

import logging
import os
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from hyperdense.model.errors import InputError, PluginError, blamed_on, located
from hyperdense.model.text import joined
from hyperdense.plugin import contributions

if TYPE_CHECKING:
    from hyperdense.model.problems import Problem
    from hyperdense.plugin.protocols import Command, Sink, Solver, Source

_log = logging.getLogger("hyperdense")
_OFF_SWITCH = "HYPERDENSE_NO_PLUGINS"


@dataclass(frozen=True)
class PluginInfo:
    """What one plugin added, or why it was skipped."""

    name: str
    distribution: str | None = None
    version: str | None = None
    solvers: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    commands: tuple[str, ...] = ()
    error: str | None = None


class Registry:
    """The solvers, sources, sinks and commands that can be used, each by its name.

    A new registry is empty, and `Registry.discover()` makes one that holds what is installed. Pass
    it as `registry` to a question, `load` or `save`.

    Attributes
    ----------
    solvers, sources, sinks, commands : dict
        The parts of each kind, by name.
    plugins : list
        For each plugin, its `name`, `distribution` and `version`, the names of the parts that it
        added, and the `error` for which it was skipped, if any.
    """

    _kinds = contributions.KINDS

    def __init__(self) -> None:
        self.solvers: dict[str, Solver] = {}
        self.sources: dict[str, Source] = {}
        self.sinks: dict[str, Sink] = {}
        self.commands: dict[str, Command] = {}
        self.plugins: list[PluginInfo] = []

    @classmethod
    def discover(cls) -> Registry:
        """Make a new registry of the plugins in the entry-point group "hyperdense".

        The built-in plugins are loaded first, so they keep their names. A faulty plugin is logged
        and skipped. Outside plugins that the variable HYPERDENSE_NO_PLUGINS turns off are not
        imported.
        """
        from importlib.metadata import entry_points

        return cls()._with_installed(
            (PluginInfo(point.name, point.dist.name, point.dist.version), point.load)
            for point in entry_points(group="hyperdense")
            if point.dist
        )

    def _with_installed(self, found: Iterable[tuple[PluginInfo, Callable[[], object]]]) -> Self:
        for info, load in sorted(
            found, key=lambda f: (f[0].distribution != "hyperdense", f[0].name)
        ):
            if is_turned_off(info):
                self.plugins.append(replace(info, error=f"Turned off by {_OFF_SWITCH}."))
            else:
                self._load(info, load)
        return self

    def add(self, plugin: object, name: str | None = None) -> PluginInfo:
        """Register a plugin that is not installed, and return what it added or why it was skipped.

        It is a module or object with hooks, a lone solver, source or sink, or the path of a .py
        file. A faulty one is logged and skipped whole, but a missing file is an `InputError`.
        Messages call it `name`, or else by its own name or that of its file.
        """
        if not isinstance(plugin, str | os.PathLike):
            own = getattr(plugin, "__name__", None) or getattr(plugin, "name", None)
            return self._load(PluginInfo(name or str(own or type(plugin).__name__)), lambda: plugin)
        if not (path := Path(plugin)).is_file():
            raise InputError(f"There is no plugin file {path}. Give the path of a .py file.")
        return self._load(PluginInfo(name or path.name), lambda: contributions.module_from(path))

    def _load(self, info: PluginInfo, load: Callable[[], object]) -> PluginInfo:
        try:
            # What a plugin prints as it loads must not end up in --json.
            with redirect_stdout(sys.stderr):
                added = self._contributions(load())
            if not info.distribution and not any(added.values()):
                raise PluginError("It adds nothing. Write a hook, such as hyperdense_solvers().")
        except (Exception, SystemExit) as error:
            reason = str(error) if isinstance(error, PluginError) else located(error)
            info = replace(info, error=reason)
            _log.warning("Skipped the plugin %r. %s", info.name, info.error)
        else:
            for kind, parts in added.items():
                getattr(self, kind).update(parts)
            names: dict[str, Any] = {kind: tuple(parts) for kind, parts in added.items()}
            info = replace(info, **names)
        self.plugins.append(info)
        return info

    def _contributions(self, plugin: object) -> dict[str, dict[str, Any]]:
        added: dict[str, dict[str, Any]] = {kind: {} for kind in contributions.KINDS}
        for kind, part in contributions.offered(plugin, self._kinds):
            if part.name in added[kind] or part.name in getattr(self, kind):
                owners = [info.name for info in self.plugins if part.name in getattr(info, kind)]
                by = f", by the plugin {owners[0]!r}" if owners else ""
                raise PluginError(f"The name {part.name!r} is taken among the {kind}{by}.")
            added[kind][part.name] = part
        return added

    def solver(self, name: str) -> Solver:
        """Look up a solver, or raise an `InputError` that lists those that there are."""
        if name not in self.solvers:
            raise InputError.unknown("solver", name, sorted(self.solvers))
        return self.solvers[name]

    def declines(self, name: str, problem: Problem) -> str | None:
        """Why a solver does not take a problem, or None if it does, without running it."""
        solver = self.solver(name)
        with blamed_on("solver", name):
            is_unnamed = problem._by_name and type(problem) not in tuple(solver.problems)
            if is_unnamed and hasattr(problem, "rows"):
                gates = "substitutes, parts or near misses"
                return f"it cannot honour {gates if hasattr(problem, 'gates') else 'rules'}"
            if is_unnamed or not isinstance(problem, tuple(solver.problems)):
                taken = joined((kind.name for kind in solver.problems), "and")
                return f"it solves {taken}, not {problem.name}"
            reason = solver.decline(problem) if hasattr(solver, "decline") else None
        return str(reason) if reason else None

    def solvers_for(self, problem: Problem) -> list[str]:
        """The names of the solvers that take a problem, in alphabetical order.

        One that fails to say is logged and left out.
        """
        names = []
        for name in sorted(self.solvers):
            try:
                if not self.declines(name, problem):
                    names.append(name)
            except PluginError as error:
                _log.warning("%s", error)
        return names


def require_added_plugins(registry: Registry) -> None:
    """For whatever judges a plugin. An installed one must not stand in for one that was skipped."""
    latest = {info.name: info.error for info in registry.plugins if info.distribution is None}
    for name, error in latest.items():
        if error:
            way = "Mend it and try again."
            if " is taken among " in error:
                way = f"Rename it, or turn an installed copy off with {_OFF_SWITCH}=1."
            raise PluginError(f"Nothing was run, since {name} was skipped. {way}")


def is_turned_off(info: PluginInfo) -> bool:
    """The switch holds 1 for every outside plugin, or names of plugins or distributions."""
    asked = {_normal(name) for name in os.environ.get(_OFF_SWITCH, "").split(",")}
    answers_to = {"1", "true", "all", _normal(info.name), _normal(str(info.distribution))}
    return info.distribution != "hyperdense" and bool(asked & answers_to)


def _normal(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name.strip().lower())


@cache
def installed() -> Registry:
    """The registry for callers that pass none."""
    return Registry.discover()

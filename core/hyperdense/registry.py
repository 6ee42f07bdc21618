"""The solvers, sources and sinks that plugins have registered."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import entry_points
from typing import TYPE_CHECKING, Any

import pluggy

from hyperdense import hooks, options
from hyperdense.errors import InputError, blamed_on

if TYPE_CHECKING:
    from hyperdense.problems import Problem
    from hyperdense.protocols import Sink, Solver, Source

_log = logging.getLogger("hyperdense")
_REQUIRED = {
    "solvers": ("name", "summary", "problems", "solve"),
    "sources": ("name", "summary", "recognise", "read"),
    "sinks": ("name", "summary", "writes", "recognise", "write"),
}


@dataclass(frozen=True)
class PluginInfo:
    """What one plugin added, or why it was skipped."""

    name: str
    distribution: str | None = None
    version: str | None = None
    solvers: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    error: str | None = None


class Registry:
    """Starts empty. `Registry.discover()` holds what is installed."""

    def __init__(self) -> None:
        self.solvers: dict[str, Solver] = {}
        self.sources: dict[str, Source] = {}
        self.sinks: dict[str, Sink] = {}
        self.plugins: list[PluginInfo] = []

    @classmethod
    def discover(cls) -> Registry:
        """Load the `hyperdense` entry-point group. Built-ins go first, to keep their names."""
        registry = cls()
        found = [
            (PluginInfo(point.name, point.dist.name, point.dist.version), point)
            for point in entry_points(group="hyperdense")
            if point.dist
        ]
        found.sort(key=lambda pair: (pair[0].distribution != "hyperdense", pair[0].name))
        for info, point in found:
            registry._load(info, point.load)
        return registry

    def add(self, plugin: object, name: str | None = None) -> PluginInfo:
        """Register a module or object with `hookimpl` functions. A faulty one is skipped whole."""
        name = name or str(getattr(plugin, "__name__", type(plugin).__name__))
        return self._load(PluginInfo(name), lambda: plugin)

    def _load(self, info: PluginInfo, load: Callable[[], object]) -> PluginInfo:
        try:
            added = self._contributions(load())
        except (Exception, SystemExit) as error:
            info = replace(info, error=f"{type(error).__name__}: {error}")
            _log.warning("Skipped the plugin %r. %s", info.name, info.error)
        else:
            for kind, parts in added.items():
                getattr(self, kind).update(parts)
            names: dict[str, Any] = {kind: tuple(parts) for kind, parts in added.items()}
            info = replace(info, **names)
        self.plugins.append(info)
        return info

    def _contributions(self, plugin: object) -> dict[str, dict[str, Any]]:
        if (needed := getattr(plugin, "hyperdense_api", 1)) > hooks.PLUGIN_API:
            raise ValueError(
                f"it needs plugin API {needed} and this is {hooks.PLUGIN_API}. Upgrade hyperdense."
            )
        # A manager of its own pins any fault on this plugin and leaves nothing half registered.
        manager = pluggy.PluginManager("hyperdense")
        manager.add_hookspecs(hooks)
        manager.register(plugin)
        manager.check_pending()
        added: dict[str, dict[str, Any]] = {kind: {} for kind in _REQUIRED}
        for kind, required in _REQUIRED.items():
            for parts in getattr(manager.hook, f"hyperdense_{kind}")():
                for part in parts:
                    if missing := [name for name in required if not hasattr(part, name)]:
                        raise TypeError(f"{type(part).__name__} lacks {', '.join(missing)}.")
                    if part.name in added[kind] or part.name in getattr(self, kind):
                        raise ValueError(f"the name {part.name!r} is taken among the {kind}.")
                    options.declared(part)
                    added[kind][part.name] = part
        return added

    def solver(self, name: str) -> Solver:
        if name not in self.solvers:
            raise InputError.unknown("solver", name, sorted(self.solvers))
        return self.solvers[name]

    def declines(self, name: str, problem: Problem) -> str | None:
        """Why that solver does not take `problem`, or None if it does."""
        solver = self.solver(name)
        with blamed_on("solver", name):
            if not isinstance(problem, tuple(solver.problems)):
                taken = " and ".join(kind.name for kind in solver.problems)
                return f"it solves {taken}, not {problem.name}"
            reason = solver.decline(problem) if hasattr(solver, "decline") else None
        return str(reason) if reason else None

    def solvers_for(self, problem: Problem) -> list[str]:
        """The names of the solvers that take `problem`."""
        return [name for name in sorted(self.solvers) if not self.declines(name, problem)]


@cache
def installed() -> Registry:
    """The registry for callers that pass none."""
    return Registry.discover()

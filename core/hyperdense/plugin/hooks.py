"""The hooks. They only register, so they must be cheap: import heavy libraries on use."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from hyperdense.plugin.protocols import Command, Sink, Solver, Source

PLUGIN_API = 3
"""2 brought flags and commands, and 3 `present` and `draws`. A plugin says in its module what it
needs: `hyperdense_api = 3`."""

hookspec = pluggy.HookspecMarker("hyperdense")
hookimpl = pluggy.HookimplMarker("hyperdense")


@hookspec
def hyperdense_solvers() -> Iterable[Solver]:  # type: ignore[empty-body]
    """The solvers that this plugin adds."""


@hookspec
def hyperdense_sources() -> Iterable[Source]:  # type: ignore[empty-body]
    """The sources that this plugin adds."""


@hookspec
def hyperdense_sinks() -> Iterable[Sink]:  # type: ignore[empty-body]
    """The sinks that this plugin adds."""


@hookspec
def hyperdense_commands() -> Iterable[Command]:  # type: ignore[empty-body]
    """The commands that this plugin adds to the command line."""

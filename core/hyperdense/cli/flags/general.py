"""Flags of every command."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from hyperdense.cli.flags.plugins import PluginFlags
from hyperdense.cli.help import HelpAll

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry

_flag = partial(typer.Option, rich_help_panel="General", show_default=False)

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a summary.")]


@dataclass
class General:
    flags: PluginFlags
    plugin: Annotated[
        list[str] | None,
        _flag(metavar="FILE", help="Load a plugin from a .py file."),
    ] = None
    debug: Annotated[bool, _flag("--debug", help="Show the traceback of an error.")] = False
    help_all: HelpAll = False

    @property
    def registry(self) -> "Registry":
        return self.flags.registry()

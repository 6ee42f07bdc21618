"""`plugins`."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from hyperdense.cli import terminal
from hyperdense.cli.commands.solvers import show_options
from hyperdense.cli.line import CommandLine
from hyperdense.model.errors import InputError
from hyperdense.model.text import printable
from hyperdense.plugin.contributions import KINDS

if TYPE_CHECKING:
    from hyperdense.plugin.registry import PluginInfo, Registry


def plugins(line: CommandLine) -> None:
    registry, name = line.registry, line.get("plugin_name")
    found = [plugin for plugin in registry.plugins if name in (None, plugin.name)]
    if name is not None and not found:
        raise InputError.unknown("plugin", name, [plugin.name for plugin in registry.plugins])
    parts = [] if name is None else [part for each in found for part in _parts(each, registry)]
    for report in line.clashes():
        terminal.say(report, "warning")
    if line.get("json"):
        listed = {"plugins": [asdict(plugin) for plugin in found]}
        terminal.print_json(listed if name is None else listed | {"parts": parts})
        return
    _show(found)
    for part in parts:
        title = printable(f"{part['kind']} {part['name']}: {part['summary']}")
        terminal.console().print("\n" + title, style="bold")
        show_options(part["options"])


def _added(plugin: "PluginInfo") -> dict[str, tuple[str, ...]]:
    return {kind: getattr(plugin, kind) for kind in KINDS}


def _parts(plugin: "PluginInfo", registry: "Registry") -> list[dict[str, Any]]:
    from hyperdense.plugin.options import listing

    return [
        {"kind": kind[:-1], "name": part.name, "summary": part.summary, "options": listing(part)}
        for kind, names in _added(plugin).items()
        for part in map(getattr(registry, kind).get, names)
    ]


def _show(found: "list[PluginInfo]") -> None:
    from rich.table import Column, Table

    columns = (Column(name, overflow="fold") for name in ("plugin", "distribution", "adds"))
    table = Table(*columns, box=None, pad_edge=False)
    for plugin in found:
        adds = [f"{kind}: {', '.join(names)}" for kind, names in _added(plugin).items() if names]
        table.add_row(
            printable(plugin.name),
            printable(f"{plugin.distribution} {plugin.version}" if plugin.distribution else "-"),
            printable(f"skipped: {plugin.error}") if plugin.error else "\n".join(adds) or "nothing",
            style="yellow" if plugin.error else None,
        )
    terminal.console().print(table)

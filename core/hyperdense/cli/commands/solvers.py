"""`solvers`."""

import json
from typing import TYPE_CHECKING, Any

from hyperdense.cli import terminal
from hyperdense.cli.line import CommandLine
from hyperdense.model.text import printable

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry


def solvers(line: CommandLine) -> None:
    registry, name = line.registry, line.get("solver_name")
    names = sorted(registry.solvers) if name is None else [name]
    found = [_described(each, registry) for each in names]
    if line.get("json"):
        terminal.print_json({"solvers": found})
    elif name is None:
        _show_all(found)
    else:
        _show_one(found[0])


def _described(name: str, registry: "Registry") -> dict[str, Any]:
    from hyperdense.plugin.options import listing

    solver = registry.solver(name)
    return {
        "name": name,
        "summary": solver.summary,
        "problems": [kind.name for kind in solver.problems],
        "guarantee": getattr(solver, "guarantee", None),
        "plugin": next((info.name for info in registry.plugins if name in info.solvers), None),
        "options": listing(solver),
    }


def _show_all(found: list[dict[str, Any]]) -> None:
    from rich.table import Column, Table

    name = Column("solver", no_wrap=True)
    table = Table(name, "problems", "what it does", box=None, pad_edge=False)
    for solver in found:
        table.add_row(solver["name"], ", ".join(solver["problems"]), printable(solver["summary"]))
    terminal.console().print(table)
    terminal.say("`hyperdense solvers NAME` shows one's guarantee and options.", "quiet")


def _show_one(solver: dict[str, Any]) -> None:
    terminal.console().print(printable(f"{solver['name']}: {solver['summary']}"), style="bold")
    terminal.print_fields(
        [
            ("Problems", ", ".join(solver["problems"])),
            ("Guarantee", solver["guarantee"] or "none"),
            ("Plugin", solver["plugin"] or "none"),
            ("Options", "set with --set NAME=VALUE" if solver["options"] else "none"),
        ]
    )
    show_options(solver["options"])


def show_options(options: list[dict[str, Any]]) -> None:
    from rich.padding import Padding
    from rich.table import Column, Table

    name = Column("option", no_wrap=True)
    table = Table(name, "takes", "default", "meaning", box=None, pad_edge=False)
    for option in options:
        default = option["default"]
        if option["required"] or default in (None, []):
            default = "required" if option["required"] else "-"
        text = default if isinstance(default, str) else json.dumps(default)
        table.add_row(*map(printable, (option["name"], option["type"], text, option["help"])))
    if options:
        terminal.console().print(Padding(table, (0, 0, 0, 2), expand=False))

"""`solvers`."""

from hyperdense.cli import terminal
from hyperdense.cli.flags.general import AsJson, General


def solvers(*, as_json: AsJson = False, general: General) -> None:
    """List the solvers."""
    from rich.table import Table

    found = [
        {
            "name": name,
            "summary": solver.summary,
            "problems": [kind.name for kind in solver.problems],
            "guarantee": getattr(solver, "guarantee", None),
        }
        for name, solver in sorted(general.registry.solvers.items())
    ]
    if as_json:
        terminal.print_json({"solvers": found})
        return
    table = Table("solver", "problems", "what it does", box=None, pad_edge=False)
    for name, solver in sorted(general.registry.solvers.items()):
        table.add_row(name, ", ".join(kind.name for kind in solver.problems), solver.summary)
    terminal.console().print(table)

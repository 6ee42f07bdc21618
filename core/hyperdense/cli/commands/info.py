"""`info`."""

from typing import Any

from hyperdense.cli import terminal
from hyperdense.cli.flags.assignments import Assignments, route
from hyperdense.cli.flags.general import AsJson, General
from hyperdense.cli.flags.reading import Inputs, Reading


def info(
    *,
    inputs: Inputs,
    as_json: AsJson = False,
    assignments: Assignments = None,
    reading: Reading,
    general: General,
) -> None:
    """How an input is read, what it holds, and which solvers take it."""
    from hyperdense.facts import facts

    h = reading.load(inputs, general.registry, route(assignments, general.registry).source)
    with terminal.status("counting"):
        found = facts(h, general.registry)
    (terminal.print_json if as_json else _show)(found)


def _show(found: dict[str, Any]) -> None:
    number = terminal.number
    rows = [
        ("Read as", ": ".join(filter(None, (found["format"], found["reading"])))),
        ("Vertices", f"{found['vertices']:,}, of total cost {number(found['total_cost'])}"),
        ("Hyperedges", f"{found['edges']:,}, of total weight {number(found['total_weight'])}"),
        ("Incidences", f"{found['incidences']:,}"),
        ("Sizes", ", ".join(f"{name} {size:,}" for name, size in found["edge_sizes"].items())),
        ("Repeats", f"{found['repeats']:,}"),
        ("Singletons", f"{found['singletons']:,}"),
        *((f"For {problem}", ", ".join(names)) for problem, names in found["solvers"].items()),
    ]
    terminal.print_fields((name, value or "none") for name, value in rows)

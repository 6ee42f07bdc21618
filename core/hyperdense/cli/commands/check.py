"""`check`."""

import faulthandler
import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated

import typer

from hyperdense.cli import terminal
from hyperdense.cli.flags.assignments import Assignments, route
from hyperdense.cli.flags.general import AsJson, General
from hyperdense.model.errors import InputError
from hyperdense.model.text import printable
from hyperdense.plugin.registry import require_added_plugins

if TYPE_CHECKING:
    from hyperdense.testing import Report

_STYLES = {"passed": "green", "failed": "bold red", "skipped": "dim"}


def check(
    *,
    solver: Annotated[
        str | None, typer.Argument(metavar="[SOLVER]", help="The solver to check.")
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Instead, write with this sink and read back."),
    ] = None,
    instances: Annotated[
        int, typer.Option(metavar="N", help="Random instances for each problem.")
    ] = 60,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed, other instances.")] = 0,
    grace: Annotated[
        float, typer.Option(metavar="SECONDS", help="How late a solver may return.")
    ] = 3,
    skip: Annotated[
        list[str] | None, typer.Option(metavar="CHECK", help="Leave out this check.")
    ] = None,
    assignments: Assignments = None,
    as_json: AsJson = False,
    general: General,
    context: typer.Context,
) -> None:
    from hyperdense import testing

    if (solver is None) == (format is None):
        raise InputError("Name a solver (`hyperdense solvers` lists them), or give --format NAME.")
    for name in ("instances", "seed", "grace") if format else ():
        if getattr(context.get_parameter_source(name), "name", None) == "COMMANDLINE":
            terminal.unused(f"--{name}", "with --format. It is for checking a solver")
    require_added_plugins(registry := general.registry)
    if not faulthandler.is_enabled():
        # A solver that kills the process then shows where.
        faulthandler.enable(2)
    sinks = [sink for name, sink in registry.sinks.items() if name == format]
    routed = route(assignments, registry, solver, sinks)
    if solver is not None and (stray := [*routed.source, *routed.sink]):
        raise InputError(f"{stray[0]} is no option of {solver!r}: `hyperdense solvers {solver}`.")
    try:
        with terminal.status("checking"), redirect_stdout(sys.stderr):
            if format is None:
                report = testing.check_solver(
                    str(solver),
                    options=routed.solver,
                    instances=instances,
                    seed=seed,
                    grace=grace,
                    skip=skip or (),
                    registry=registry,
                )
            else:
                report = testing.check_round_trip(
                    format,
                    format,
                    source_options=routed.source,
                    sink_options=routed.sink,
                    skip=skip or (),
                    registry=registry,
                )
    except testing.ConformanceError as error:
        report = error.report
    if as_json:
        terminal.print_json(report.to_dict())
    else:
        _show(report)
    if not report.passed:
        raise typer.Exit(1)


def _show(report: "Report") -> None:
    for line in str(report).split("\n"):
        style = _STYLES.get(line.partition(" ")[0], "" if line.startswith(" ") else "bold")
        # Unwrapped, so that an example can be pasted whole.
        terminal.console().print(printable(line), style=style, soft_wrap=True)

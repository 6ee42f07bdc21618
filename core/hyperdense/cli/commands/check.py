"""`check`."""

import faulthandler
import sys
from contextlib import redirect_stdout

import typer

from hyperdense import testing
from hyperdense.cli import terminal
from hyperdense.cli.line import CommandLine
from hyperdense.model.errors import InputError
from hyperdense.model.intervals import Intervals
from hyperdense.model.text import printable
from hyperdense.options.assignments import route, unused
from hyperdense.plugin.registry import require_added_plugins

_STYLES = {"passed": "green", "failed": "bold red", "skipped": "dim"}


def check(line: CommandLine) -> None:
    solver, format, skip = line.get("solver"), line.get("format"), line.get("skip", ())
    if (solver is None) == (format is None):
        raise InputError("Name a solver (`hyperdense solvers` lists them), or give --format NAME.")
    trying = {name: line.own[name] for name in ("instances", "seed", "grace") if name in line.own}
    for name in trying if format else ():
        unused(f"--{name}", "with --format. It is for checking a solver")
    if (samples := line.get("sample", [])) and format is None:
        raise InputError("--sample is for a source. Name that with --format, in place of a solver.")
    require_added_plugins(registry := line.registry)
    if not faulthandler.is_enabled():
        # A solver that kills the process then shows where.
        faulthandler.enable(2)
    sinks = [sink for name, sink in registry.sinks.items() if name == format]
    routed = route(line.get("set", ()), registry, [solver] if solver else [], sinks)
    readable = any(issubclass(Intervals, tuple(sink.writes)) for sink in sinks)
    is_alone = bool(samples) or (format in registry.sources and not readable)
    for option in routed.sink if is_alone else ():
        unused(f"--set {option}", "here: no sink runs")
    if solver is not None and (stray := [*routed.source, *routed.sink]):
        raise InputError(f"{stray[0]} is no option of {solver!r}: `hyperdense solvers {solver}`.")
    try:
        with terminal.status("checking"), redirect_stdout(sys.stderr):
            if format is None:
                report = testing.check_solver(
                    solver, options=routed.solver, skip=skip, registry=registry, **trying
                )
            elif is_alone:
                report = testing.check_source(
                    format, samples, options=routed.source, skip=skip, registry=registry
                )
            else:
                report = testing.check_round_trip(
                    format,
                    format,
                    source_options=routed.source,
                    sink_options=routed.sink,
                    skip=skip,
                    registry=registry,
                )
    except testing.ConformanceError as error:
        report = error.report
    if line.get("json"):
        terminal.print_json(report.to_dict())
    else:
        _show(report)
    if not report.passed:
        raise typer.Exit(1)


def _show(report: testing.Report) -> None:
    for line in str(report).split("\n"):
        style = _STYLES.get(line.partition(" ")[0], "" if line.startswith(" ") else "bold")
        # Unwrapped, so that an example can be pasted whole.
        terminal.console().print(printable(line), style=style, soft_wrap=True)

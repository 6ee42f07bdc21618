"""`compare`."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from hyperdense.cli import terminal
from hyperdense.cli.flags.contestants import Contestants
from hyperdense.cli.flags.general import General
from hyperdense.cli.flags.reading import Inputs, Reading
from hyperdense.cli.flags.writing import Plot, Writing
from hyperdense.model.text import printable

if TYPE_CHECKING:
    from hyperdense.experiments.standings import Comparison


def compare(
    *,
    inputs: Inputs,
    k: Annotated[
        int | None, typer.Option("-k", "--k", metavar="K", help="Compare on dksh with this k.")
    ] = None,
    budget: Annotated[
        str | None, typer.Option(metavar="B", help="Compare on dksh with this budget.")
    ] = None,
    p: Annotated[
        str | None, typer.Option("-p", "--p", metavar="P", help="Compare on mpu with this p.")
    ] = None,
    contestants: Contestants,
    reading: Reading,
    writing: Writing,
    plot: Plot,
    general: General,
) -> None:
    from hyperdense.api.placement import connecting, in_memory
    from hyperdense.experiments.comparison import question, run_all
    from hyperdense.experiments.standings import Comparison

    registry, pose, solving = general.registry, question(k, budget, p), contestants.solving
    asked = writing.outputs(Comparison, registry) + plot.outputs(registry)
    names, settings, source_options, outputs = contestants.field(registry, asked)
    for output in outputs:
        output.check([*inputs, *solving.files])
    if len(inputs) > 1 or os.path.isdir(inputs[0]):
        parts = f"{len(inputs):,} inputs" if len(inputs) > 1 else "files of a folder"
        terminal.say(
            f"The {parts} are joined into one hypergraph. "
            "For a row on each of them, use `hyperdense bench`.",
            "yellow",
        )

    with connecting(settings, names) as settings:
        data = reading.open(inputs, registry, source_options, settings.scheduler)
        h = in_memory(data, settings, "A comparison")
        settings = solving.with_vertices(settings, h, reading.encoding)
        with terminal.status("comparing") as update:
            settings = replace(settings, progress=lambda p: update(p.stage))
            comparison = run_all(*pose(h), names, settings, named=bool(contestants.solver))
    if writing.json:
        terminal.print_json(comparison.to_dict())
    else:
        _show(comparison)
    for output in outputs:
        output.write(comparison, registry)
    if comparison.unfinished:
        raise KeyboardInterrupt


def _show(comparison: "Comparison") -> None:
    from rich.table import Column, Table

    terminal.console().print(comparison._headline(), style="bold")
    names = ("objective", "gap", "bound", "seconds")
    numbers = (Column(name, justify="right", no_wrap=True) for name in names)
    guarantee = Column("guarantee", overflow="fold")
    table = Table(Column("solver", no_wrap=True), *numbers, guarantee, box=None, pad_edge=False)
    notes = []
    for trial in comparison.ranked:
        if trial.objective is None:
            notes.append((trial.solver, f"{trial.status}: {trial.reason}"))
            continue
        if comparison.refutes(trial):
            notes.append((trial.solver, "its bound is false: another solver's answer beats it"))
        gap = comparison.gap_to_bound(trial)
        table.add_row(
            printable(trial.solver),
            terminal.number(trial.objective),
            "-" if gap is None else terminal.percent(gap),
            "-" if trial.bound is None else terminal.number(trial.bound),
            f"{trial.seconds:.3f}",
            printable(trial.guarantee or "-"),
            style="green" if trial.objective == comparison.objective else None,
        )
    if table.row_count:
        terminal.console().print(table)
    notes += [(name, "interrupted") for name in comparison.unfinished]
    if notes:
        terminal.console().print()
        terminal.print_fields(notes)

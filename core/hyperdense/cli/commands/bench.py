"""`bench`."""

import os
import re
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hyperdense.cli import terminal
from hyperdense.cli.flags.contestants import Contestants, values_in
from hyperdense.cli.flags.general import General
from hyperdense.cli.flags.reading import Reading
from hyperdense.cli.flags.writing import Plot, Writing
from hyperdense.model.errors import InputError
from hyperdense.model.text import counted, printable
from hyperdense.plugin.registry import require_added_plugins

if TYPE_CHECKING:
    from hyperdense.experiments.bench.table import Benchmark

_flag = partial(typer.Option, show_default=False)
_Texts = list[str] | None


def bench(
    *,
    inputs: Annotated[
        list[str],
        typer.Argument(metavar="SOURCE", help="Files or folders. Each file is an instance."),
    ],
    k: Annotated[_Texts, _flag("-k", "--k", metavar="K,K,...", help="Ask dksh for each k.")] = None,
    budget: Annotated[_Texts, _flag(metavar="B,B,...", help="Ask dksh within each budget.")] = None,
    p: Annotated[_Texts, _flag("-p", "--p", metavar="P,P,...", help="Ask mpu for each p.")] = None,
    seeds: Annotated[
        _Texts, _flag(metavar="N,N,...", help="Run with each of these seeds, such as 1,2 or 1-10.")
    ] = None,
    best_known: Annotated[
        str | None, _flag(metavar="FILE", help="A CSV file with columns instance and best_known.")
    ] = None,
    resume: Annotated[
        str | None, _flag(metavar="FILE", help="Keep finished runs here; beside -o if left out.")
    ] = None,
    contestants: Contestants,
    reading: Reading,
    writing: Writing,
    plot: Plot,
    general: General,
) -> None:
    from hyperdense.api.placement import connecting, in_memory
    from hyperdense.experiments.bench.campaign import Campaign, Plan
    from hyperdense.experiments.bench.instances import named, side_files
    from hyperdense.experiments.bench.journal import Journal
    from hyperdense.experiments.bench.records import Records
    from hyperdense.experiments.bench.request import seeds_of
    from hyperdense.experiments.bench.sizes import sizes_of
    from hyperdense.experiments.bench.table import Benchmark

    registry, solving = general.registry, contestants.solving
    require_added_plugins(registry)
    sizes = sizes_of(_numbers(k, "-k"), values_in(budget), values_in(p))
    asked = writing.outputs(Benchmark, registry) + plot.outputs(registry)
    names, settings, source_options, outputs = contestants.field(registry, asked)
    if seeds and solving.seed:
        terminal.unused("--seed", "with --seeds")
    targets = [output.target for output in outputs]
    resume = resume or _beside(targets)
    read_too = [*solving.files, *side_files(reading.said), *filter(None, (best_known, resume))]
    instances = named(inputs, read_too)
    for output in outputs:
        output.check([*instances.values(), *read_too])
    if resume and os.path.abspath(resume) in map(os.path.abspath, targets):
        raise InputError(f"{resume} is also an output. Give --resume another file.")
    chosen, records = seeds_of(_numbers(seeds, "--seeds"), settings), Records(best_known, sizes)
    plan = Plan(instances, sizes, names, bool(contestants.solver), chosen, records)
    journal = Journal(resume)

    with connecting(settings, names) as how:

        def read(source: Any) -> Any:
            data = reading.open([str(source)], registry, source_options, how.scheduler)
            h = in_memory(data, how, "A benchmark")
            return h, solving.with_vertices(how, h, reading.encoding)

        telling = replace(how, progress=lambda progress: terminal.say(progress.stage))
        benchmark = Campaign(plan, telling, journal).run(read)
    if writing.json:
        terminal.print_json(benchmark.to_dict())
    elif "-" not in targets:
        _show(benchmark)
    for output in outputs if benchmark.rows else ():
        output.write(benchmark, registry)
    if not benchmark.complete:
        terminal.say("Run the same command to go on." if resume else "With -o, a run can resume.")
        raise KeyboardInterrupt


def _numbers(texts: _Texts, flag: str) -> list[int] | None:
    numbers: list[int] = []
    for text in values_in(texts) or ():
        found = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", text)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not 0 < len(span) <= 100_000:
            raise InputError(f"{flag} takes whole numbers, such as 10,30 or 1-5, not {text!r}.")
        numbers += span
    return numbers or None


def _beside(targets: list[str]) -> str | None:
    """The resume file that goes with the first file written: table.resume.jsonl for table.csv."""
    from hyperdense.experiments.bench.journal import ENDING

    for target in map(os.path.expanduser, targets):
        is_special = target == "-" or "://" in target or target.startswith("/dev/")
        if not is_special and (os.path.isfile(target) or not os.path.exists(target)):
            return os.path.splitext(target)[0] + ENDING
    return None


def _show(benchmark: "Benchmark") -> None:
    from rich.table import Column, Table

    run = [row for row in benchmark.rows if row["status"] != "skipped"]
    instances = counted(len({row["instance"] for row in run}), "instance")
    skipped = len(benchmark.rows) - len(run)
    rest = f", {skipped:,} skipped" if skipped else ""
    terminal.console().print(f"{counted(len(run), 'run')} on {instances}{rest}", style="bold")
    counts = "runs", "answered", "optimal", "wins"
    numbers = (Column(name, justify="right") for name in (*counts, "mean gap", "mean seconds"))
    table = Table(Column("solver", no_wrap=True), *numbers, box=None, pad_edge=False)
    for line in benchmark.summary:
        gap, seconds = line["mean_gap"], line["mean_seconds"]
        means = ("-", "-") if gap is None else (terminal.percent(gap), f"{seconds:.3f}")
        table.add_row(printable(line["solver"]), *(f"{line[name]:,}" for name in counts), *means)
    terminal.console().print(table)

"""The commands that answer. Each calls the public function of its name."""

import os
from contextlib import suppress
from typing import Any

import typer

import hyperdense as hd
from hyperdense.cli import terminal
from hyperdense.cli.line import CommandLine
from hyperdense.cli.outputs import Output, deliver
from hyperdense.cli.summary import show
from hyperdense.model.errors import Interrupted


def ask(line: CommandLine) -> None:
    function = getattr(hd, line.command.replace("-", "_"))
    outputs = line.prepare(function.__annotations__["return"])
    for output in outputs:
        _require_program(line, output)
    with line.running("reading") as update:
        progress = {"progress": lambda progress: update(_progress_line(progress))}
        value, interrupted = _call(function, hd.scan(*line.inputs), line.keywords() | progress)
    _deliver(line, value, value.present, outputs, interrupted)


def _require_program(line: CommandLine, output: Output) -> None:
    """What `Result.program` would refuse is refused before the solve."""
    from hyperdense.api.saving import form_for
    from hyperdense.model.program import Program, refuse_program
    from hyperdense.model.question import Question

    if form_for(output.sink) is Program:
        asked = Question(line.command, smooth=line.get("smooth"), half_life=line.get("half_life"))
        refuse_program(asked.kind, asked.for_new_data, f"The format {output.sink.name}")
        if line.get("scheduler"):
            raise hd.InputError(
                f"The format {output.sink.name} needs the whole input. Leave out --scheduler."
            )


def compare(line: CommandLine) -> None:
    outputs, inputs = line.prepare(hd.Comparison), line.inputs
    if len(inputs) > 1 or os.path.isdir(inputs[0]):
        parts = f"{len(inputs):,} inputs" if len(inputs) > 1 else "files of a folder"
        advice = "For a row on each of them, use `hyperdense bench`."
        terminal.say(f"The {parts} are joined into one hypergraph. {advice}", "warning")
    with line.running("reading") as update:
        progress = {"progress": lambda progress: update(progress.stage)}
        value, interrupted = _call(hd.compare, hd.scan(*inputs), line.keywords() | progress)
    _deliver(line, value, value._present, outputs, interrupted)


def bench(line: CommandLine) -> None:
    from hyperdense.api.call import Call
    from hyperdense.experiments.bench.instances import files_in, named
    from hyperdense.options.assignments import unused

    if line.get("seeds") and line.get("seed"):
        unused("--seed", "with --seeds")
    targets = [*line.get("output", []), *line.get("plot", [])]
    resume = line.own["resume"] = line.get("resume") or _beside(targets)
    if resume and os.path.abspath(resume) in map(os.path.abspath, targets):
        raise hd.InputError(f"{resume} is also an output. Give --resume another file.")
    outputs, keywords = line.prepare(hd.Benchmark), line.keywords()
    instances = named(line.inputs, Call("bench", None, keywords), line.get("config"))
    line.guard(outputs, list(files_in(instances.values())))
    with line.running(None):
        progress = {"progress": lambda progress: terminal.say(progress.stage)}
        value, interrupted = _call(hd.bench, instances, keywords | progress)
    if interrupted:
        terminal.say("Run the same command to go on." if resume else "With -o, a run can resume.")
    _deliver(line, value, value._present, outputs if value.rows else [], interrupted)


def verify(line: CommandLine) -> None:
    line.prepare(None)
    with line.running("verifying"):
        found = hd.verify(hd.scan(*line.inputs), line.get("result"), **line.keywords())
    _deliver(line, found, found._present, [], interrupted=False)
    if not found.passed:
        raise typer.Exit(1)


def publish(line: CommandLine) -> None:
    if not (outputs := line.prepare(hd.Result, [line.get("result")])):
        raise hd.InputError("Say where to publish: -o FILE, or a flag such as --write-property.")
    with line.running("checking"):
        value = hd.publish(hd.scan(*line.inputs), line.get("result"), **line.keywords())
    _deliver(line, value, value.present, outputs, interrupted=False)


def _call(function: Any, data: Any, keywords: dict[str, Any]) -> tuple[Any, bool]:
    try:
        return function(data, **keywords), False
    except Interrupted as interruption:
        return interruption.result, True


def _deliver(
    line: CommandLine, value: Any, present: Any, outputs: list[Output], interrupted: bool
) -> None:
    def tell() -> None:
        printed = {output.target for output in outputs if output.is_printed}
        if line.get("json") and printed <= {"-"}:
            terminal.print_json(value.to_dict())
        elif not printed:
            show(present())

    # Ctrl-C also ends the reader of a pipe.
    with suppress(*[BrokenPipeError] * interrupted):
        deliver(value, outputs, line.registry, tell)
    if interrupted:
        raise KeyboardInterrupt


def _progress_line(progress: "hd.Progress") -> str:
    figures = {"best": progress.objective, "bound": progress.bound}
    known = (f"{name} {terminal.number(x)}" for name, x in figures.items() if x is not None)
    return "  ".join([f"{progress.seconds:.1f} s", progress.stage, *known])


def _beside(targets: list[str]) -> str | None:
    """The resume file that goes with the first file written: table.resume.jsonl for table.csv."""
    from hyperdense.experiments.bench.journal import ENDING

    for target in map(os.path.expanduser, targets):
        is_special = target == "-" or "://" in target or target.startswith("/dev/")
        if not is_special and (os.path.isfile(target) or not os.path.exists(target)):
            return os.path.splitext(target)[0] + ENDING
    return None

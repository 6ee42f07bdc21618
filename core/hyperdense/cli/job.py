"""What the solving commands share: check the request, read, solve, show and write."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from hyperdense.cli import terminal
from hyperdense.cli.flags.assignments import Assignments, route
from hyperdense.cli.flags.general import General
from hyperdense.cli.flags.reading import Inputs, Reading
from hyperdense.cli.flags.solving import SolverName, Solving
from hyperdense.cli.flags.writing import Output, Writing
from hyperdense.errors import Interrupted

if TYPE_CHECKING:
    from hyperdense.api import Posed
    from hyperdense.hypergraph import Hypergraph
    from hyperdense.settings import Progress, Settings


@dataclass(kw_only=True)
class Job:
    inputs: Inputs
    solver: SolverName = "auto"
    solving: Solving
    assignments: Assignments = None
    reading: Reading
    writing: Writing
    general: General

    def prepare(self, kind: type) -> "tuple[Hypergraph, Settings, list[Output]]":
        """Refuse a bad request before any long work, then read. `kind` is the type to write."""
        registry = self.general.registry
        outputs = self.writing.outputs(kind, registry)
        routed = route(self.assignments, registry, self.solver, [out.sink for out in outputs])
        settings = self.solving.settings(self.solver, routed.solver, registry)
        outputs = [output.with_assignments(routed.sink) for output in outputs]
        for output in outputs:
            output.check(self.inputs)
        h = self.reading.load(self.inputs, registry, routed.source)
        return h, self.solving.with_vertices(settings, h), outputs

    def answer(self, pose: "Callable[[Hypergraph], Posed]") -> None:
        from hyperdense.cli.summary import show
        from hyperdense.result import Result
        from hyperdense.solving import solve

        h, settings, outputs = self.prepare(Result)
        interrupted = False
        try:
            with terminal.status("solving") as update:
                watched = replace(settings, progress=lambda now: update(progress_line(now)))
                result = solve(*pose(h), watched)
        except Interrupted as interruption:
            result, interrupted = interruption.result, True
        if self.writing.json:
            terminal.print_json(result.to_dict())
        else:
            show(result)
        for output in outputs:
            output.write(result, settings.registry)
        if interrupted:
            raise KeyboardInterrupt


def progress_line(progress: "Progress") -> str:
    parts = [f"{progress.seconds:.1f} s", progress.stage]
    if progress.objective is not None:
        parts.append(f"best {terminal.number(progress.objective)}")
    if progress.bound is not None:
        parts.append(f"bound {terminal.number(progress.bound)}")
    return "  ".join(parts)

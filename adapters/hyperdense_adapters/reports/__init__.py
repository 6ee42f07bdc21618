"""Sinks for people: pictures, a self-contained page, and the frontier as a table."""

from dataclasses import dataclass
from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing


@dataclass(frozen=True)
class ReportSink:
    name: str
    summary: str
    writer: str
    """'module:function', called with the value and the target."""
    suffixes: tuple[str, ...]
    kinds: tuple[str, ...]
    """Names in `hyperdense`, which are imported only when something is to be written."""
    priority: int = -10

    @property
    def writes(self) -> tuple[type, ...]:
        return tuple(getattr(hd, kind) for kind in self.kinds)

    def recognise(self, target: Any) -> bool:
        return writing.suffix_of(target) in self.suffixes

    def check(self, target: Any, options: None) -> None:
        writing.check_target(target)

    def write(self, value: Any, target: Any, options: None) -> None:
        resolve_name(f"{__name__}.{self.writer}")(value, target)


class PlotSink(ReportSink):
    def check(self, target: Any, options: None) -> None:
        super().check(target, options)
        if not self.recognise(target):
            raise hd.InputError(f"A picture's name must end in {' or '.join(self.suffixes)}.")
        if not find_spec("matplotlib"):
            raise hd.InputError("Pictures need matplotlib: pip install 'hyperdense[plot]'.")


@hd.hookimpl
def hyperdense_sinks() -> list[hd.Sink]:
    both, drawn = ("Result", "Frontier"), ("Result", "Frontier", "Comparison")
    return [
        ReportSink("html", "A self-contained report.", "page:write", (".html", ".htm"), both),
        PlotSink("plot", "A picture.", "plotting:write", (".png", ".svg", ".pdf"), drawn),
        ReportSink(
            "frontier-csv",
            "Every row of a frontier.",
            "records:write_frontier_csv",
            (".csv", ".tsv"),
            ("Frontier",),
        ),
        ReportSink(
            "frontier-json",
            "A frontier as --json prints it.",
            "records:write_json",
            (".json",),
            ("Frontier",),
        ),
        ReportSink(
            "comparison-json",
            "A comparison as --json prints it.",
            "records:write_json",
            (".json",),
            ("Comparison",),
        ),
    ]

"""Sinks for people: pictures, a self-contained page, and the frontier as a table."""

from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Any

import hyperdense as hd
from hyperdense_adapters.files.plugin import FileSink


class ReportSink(FileSink):
    """Its writer is a module of this package."""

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
    curve, table = (hd.Frontier,), (hd.Comparison,)
    both, pictures = (hd.Result, *curve), (".png", ".svg", ".pdf")
    rows, document = ("records:write_csv", (".csv", ".tsv")), ("records:write_json", (".json",))
    return [
        ReportSink("html", "A self-contained report.", "page:write", (".html", ".htm"), both),
        PlotSink("plot", "A picture.", "plotting:write", pictures, both + table),
        ReportSink("frontier-csv", "Every row of a frontier.", *rows, curve),
        ReportSink("frontier-json", "A frontier as --json prints it.", *document, curve),
        ReportSink("comparison-json", "A comparison as --json prints it.", *document, table),
    ]

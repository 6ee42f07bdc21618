"""Sinks for people: pictures, a page, a workbook, and other results than answers as tables."""

from dataclasses import dataclass
from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Any

import hyperdense as hd
from hyperdense_adapters.files.plugin import FileSink
from hyperdense_adapters.reports.cover import MOST_DRAWN, CoverOptions


@dataclass(frozen=True)
class ReportSink(FileSink):
    """Its writer is a module of this package."""

    for_groups: str | None = None
    """Another writer, for groups and levels."""
    for_benchmarks: str | None = None

    def write(self, value: Any, target: Any, options: Any) -> None:
        other = isinstance(value, hd.Groups | hd.Levels) and self.for_groups
        other = self.for_benchmarks if isinstance(value, hd.Benchmark) else other
        write = resolve_name(f"{__name__}.{other or self.writer}")
        write(value, target, *filter(None, [options]))


class CoveredSink(ReportSink):
    """A document with a title."""

    options = CoverOptions


class PageSink(CoveredSink):
    def draws(self, result: "hd.Result") -> bool:
        return True


class WorkbookSink(CoveredSink):
    def check(self, target: Any, options: Any) -> None:
        super().check(target, options)
        if not find_spec("xlsxwriter"):
            raise hd.InputError("A workbook needs XlsxWriter: pip install 'hyperdense[excel]'.")


class PlotSink(ReportSink):
    def draws(self, result: "hd.Result") -> bool:
        return not 0 < len(result.vertex_ids) <= MOST_DRAWN

    def check(self, target: Any, options: None) -> None:
        super().check(target, options)
        if not self.recognise(target):
            raise hd.InputError(f"A picture's name must end in {' or '.join(self.suffixes)}.")
        if not find_spec("matplotlib"):
            raise hd.InputError("Pictures need matplotlib: pip install 'hyperdense[plot]'.")


@hd.hookimpl
def hyperdense_sinks() -> list[hd.Sink]:
    curve, table, runs = (hd.Frontier,), (hd.Comparison,), (hd.Benchmark,)
    dense = (hd.Groups, hd.Levels)
    page, picture = ("page:write", (".html", ".htm")), ("plotting:write", (".png", ".svg", ".pdf"))
    shown = (hd.Result, *curve, hd.Plan, *dense)
    rows, document = ("records:write_csv", (".csv", ".tsv")), ("records:write_json", (".json",))
    return [
        PageSink("html", "A self-contained report.", *page, shown, for_groups="group_page:write"),
        WorkbookSink("xlsx", "A workbook.", "workbook:write", (".xlsx",), shown),
        PlotSink(
            "plot",
            "A picture.",
            *picture,
            shown + table + runs,
            for_groups="group_plots:write",
            for_benchmarks="profiles:write",
        ),
        ReportSink("frontier-csv", "Every row of a frontier.", *rows, curve),
        ReportSink("frontier-json", "A frontier as --json prints it.", *document, curve),
        ReportSink("plan-csv", "Every vertex of a plan, in order.", *rows, (hd.Plan,)),
        ReportSink("plan-json", "A plan as --json prints it.", *document, (hd.Plan,)),
        ReportSink("comparison-json", "A comparison as --json prints it.", *document, table),
        ReportSink("groups-csv", "Every member of some groups or levels.", *rows, dense),
        ReportSink("groups-json", "Groups or levels as --json prints them.", *document, dense),
        ReportSink(
            "bench-csv", "Every run of a benchmark.", "benchmarks:write_csv", (".csv", ".tsv"), runs
        ),
        ReportSink("bench-json", "A benchmark as --json prints it.", *document, runs),
        ReportSink(
            "bench-markdown",
            "The tables of a benchmark.",
            "benchmarks:write_markdown",
            (".md",),
            runs,
        ),
        ReportSink(
            "bench-latex", "The tables of a benchmark.", "benchmarks:write_latex", (".tex",), runs
        ),
    ]

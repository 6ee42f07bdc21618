"""A benchmark as CSV, with a row for each run, and as the two tables of a paper."""

from collections.abc import Iterator
from statistics import fmean
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.reports import typesetting
from hyperdense_adapters.reports.typesetting import Bold, Tabular

_SIZES = ("k", "budget", "p")


class _Entrant(NamedTuple):
    instance: str
    size: str


def write_csv(benchmark: hd.Benchmark, target: Any) -> None:
    rows = ([_cell(row[name]) for name in benchmark.columns] for row in benchmark.rows)
    writing.write_csv(target, benchmark.columns, rows)


def _cell(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


def write_markdown(benchmark: hd.Benchmark, target: Any) -> None:
    with writing.replacing_text(target) as file:
        file.write("\n".join(map(typesetting.markdown, _tables(benchmark))))


def write_latex(benchmark: hd.Benchmark, target: Any) -> None:
    with writing.replacing_text(target) as file:
        file.write("\n".join(map(typesetting.latex, _tables(benchmark))))


def _tables(benchmark: hd.Benchmark) -> Iterator[Tabular]:
    rows, summary = benchmark.rows, benchmark.summary
    solvers = [line["solver"] for line in summary]
    questions: dict[_Entrant, list[dict[str, Any]]] = {}
    for row in rows:
        size = [f"{name} = {row[name]}" for name in _SIZES if row[name] is not None]
        questions.setdefault(_Entrant(row["instance"], *size or [row["problem"]]), []).append(row)
    seeds, limit = len({row["seed"] for row in rows}), rows[0]["time_limit"] if rows else None
    caption = "Objectives" if seeds <= 1 else f"Mean objectives over {seeds} seeds"
    caption += f", with {limit:g} s for each run." if limit else "."
    if not benchmark.maximise:
        caption += " Lower is better."
    caption += " The best solvers of each line are bold."
    unfinished = (
        "" if benchmark.complete else " The benchmark was interrupted, so runs are missing."
    )
    yield Tabular(
        caption + unfinished,
        ["instance", "question", "best known", *solvers],
        [
            [*question, *_objectives(runs, solvers, benchmark.maximise)]
            for question, runs in questions.items()
        ],
        text_columns=2,
    )
    refuted = dict.fromkeys(row["solver"] for row in rows if row["refuted"])
    false = "".join(f" A bound of {name} is false: another answer beats it." for name in refuted)
    counts = ["runs", "answered", "optimal", "wins"]
    yield Tabular(
        "A win is a run that reaches the best known objective, and gaps are measured to that. "
        f"Means are over the runs that answered.{false}{unfinished}",
        ["solver", *counts, "mean gap", "mean found after", "mean seconds"],
        [[s["solver"], *(f"{s[name]:,}" for name in counts), *_means(s)] for s in summary],
        text_columns=1,
    )


def _objectives(runs: list[dict[str, Any]], solvers: list[str], maximise: bool) -> Iterator[str]:
    """The best known, and each solver's mean. One that missed a seed cannot be the best."""
    best = runs[0]["best_known"]
    yield "-" if best is None else _number(best)
    own = {solver: [run for run in runs if run["solver"] == solver] for solver in solvers}
    found = {s: [run["objective"] for run in own[s] if run["objective"] is not None] for s in own}
    means = {solver: _mean(values) for solver, values in found.items() if values}
    whole = [means[solver] for solver in means if len(found[solver]) == len(own[solver])]
    top = (max if maximise else min)(whole, default=None)
    for solver in solvers:
        if solver not in means:
            yield own[solver][0]["status"] if own[solver] else "-"
        elif len(found[solver]) < len(own[solver]):
            yield f"{_number(means[solver])} ({len(found[solver])} of {len(own[solver])})"
        else:
            yield (Bold if means[solver] == top else str)(_number(means[solver]))


def _mean(values: list[Any]) -> Any:
    return values[0] if len(set(values)) == 1 else fmean(values)


def _number(value: int | float) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:,.2f}".rstrip("0").rstrip(".") if 1000 <= value < 1e15 else f"{value:.6g}"


def _means(line: dict[str, Any]) -> list[str]:
    if (gap := line["mean_gap"]) is None:
        return ["-", "-", "-"]
    times = (line["mean_found_after"], line["mean_seconds"])
    shown = ("-" if seconds is None else f"{seconds:,.3f}" for seconds in times)
    return ["<0.01%" if 0 < gap < 0.0001 else f"{gap:.2%}", *shown]

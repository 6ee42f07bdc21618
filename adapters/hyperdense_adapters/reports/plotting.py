"""Pictures by matplotlib, without pyplot: no window opens and no global state changes."""

import logging
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.reports.cover import MOST_DRAWN

BLUE, PALE, GREY, _ORANGE, _INK = "#1f63b5", "#a9c8ee", "#868e96", "#d9730d", "#212529"
_STYLE: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "hyperdense",
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "grid.color": "#e9ecef",
    "legend.frameon": False,
}
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_MOST_EDGES, _MOST_POINTS, _FEW_POINTS = 45, 3000, 25
_LONGEST_LABEL = 32
NUMBERS = FuncFormatter(lambda value, _: f"{value:,.10g}")


def write(value: hd.Result | hd.Frontier | hd.Plan | hd.Comparison, target: Any) -> None:
    save(lambda: _figure(value), target)


def save(draw: Callable[[], Figure], target: Any) -> None:
    kind = writing.suffix_of(target).removeprefix(".")
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        figure = draw()
        with writing.replacing(target) as stream:
            figure.savefig(stream, format=kind, dpi=160, metadata=_UNDATED.get(kind))
    if kind != "svg" and any("missing from" in str(warning.message) for warning in raised):
        logging.getLogger("hyperdense").warning(
            "The picture's font lacks some characters of the labels. An .svg keeps them as text."
        )


def _figure(value: hd.Result | hd.Frontier | hd.Plan | hd.Comparison) -> Figure:
    if isinstance(value, hd.Comparison):
        return _comparison(value)
    title = value.describe().headline
    if not isinstance(value, hd.Result) or value.chart:
        return _curve(value.chart, title)
    return _incidences(value.subhypergraph().merged(), title, hd.Wording(value.hypergraph))


def titled(title: str, height: float) -> Figure:
    figure = Figure((8, height), layout=ConstrainedLayoutEngine(w_pad=0.12, h_pad=0.08))
    figure.suptitle(textwrap.fill(title, 84), x=0.015, ha="left", size=11, weight="bold")
    return figure


def _curve(curve: Any, title: str) -> Figure:
    figure, table = titled(title, 4.6), curve.table.spread(_MOST_POINTS)
    columns = {column.key: np.array(column.values) for column in table.columns}
    axes, x, share = figure.subplots(), columns[curve.axis], columns["share"]
    line: dict[str, Any] = {"marker": "o", "markersize": 3} if len(x) <= _FEW_POINTS else {}
    for name, column, style, is_share in curve.series:
        values = columns[column] if is_share else columns[column] / curve.total
        colour, _, dashes = style.partition(" ")
        if style == "band":
            axes.fill_between(x, share, values, color=PALE, label=name)
            continue
        look = {"linestyle": dashes, "linewidth": 1} if dashes else {"linewidth": 1.6, **line}
        axes.plot(x, values, color=BLUE if colour == "best" else GREY, label=name, **look)
    for mark in curve.marks:
        axes.plot(mark.x, mark.share, "o", color=_ORANGE, zorder=4, clip_on=False)
        if mark.bound:
            axes.plot(
                [mark.x] * 2, [mark.share, mark.bound], "-_", color=_ORANGE, label="up to its bound"
            )
        left = mark.x > 0.15 * x[-1]
        axes.annotate(
            mark.text,
            (mark.x, mark.share),
            xytext=(-7, 5) if left else (9, -11),
            textcoords="offset points",
            ha="right" if left else "left",
            color=_INK,
            bbox={"color": "white", "alpha": 0.8, "pad": 0.5},
        )
    axes.set(xlabel=curve.axis_title, ylabel=curve.share_title, xlim=(0, None), ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5], integer=x.dtype.kind == "i"))
    axes.xaxis.set_major_formatter(NUMBERS)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(axis="y")
    axes.legend(loc="lower right")
    return figure


def _incidences(h: hd.Hypergraph, title: str, words: hd.Wording) -> Figure:
    """A row for each vertex and a column for each distinct hyperedge, under a bar of its weight."""
    vertices = np.argsort(-h.degrees, kind="stable")[:MOST_DRAWN]
    edges = np.argsort(-h.weight_amounts.numerators, kind="stable")[:_MOST_EDGES]
    height = 0.22 * max(len(vertices), 3)
    figure = titled(title, 2.2 + height)
    bars, dots = figure.subplots(2, sharex=True, height_ratios=[1.3, height])
    bars.bar(range(len(edges)), h.weight_amounts.subset(edges).floats(), 0.6, color=PALE)
    bars.set_ylabel(words.measure)
    bars.yaxis.set_major_locator(MaxNLocator(4, integer=h.weight_amounts.denominator == 1))
    bars.yaxis.set_major_formatter(NUMBERS)
    bars.grid(axis="y")
    for column, edge in enumerate(edges.tolist()):
        rows = np.flatnonzero(np.isin(vertices, h.edge(edge)))
        dots.plot([column] * len(rows), rows, "o-", color=BLUE, markersize=5.5, linewidth=1.2)
    name_rows(dots, [*map(words.named, h.vertex_labels.take(vertices))])
    dots.grid(axis="y")
    shown = "" if len(edges) == h.n_edges else f": the {len(edges)} heaviest of {h.n_edges:,}"
    dots.set(xticks=[], xlabel=f"{words.verb}ed {words.edge.plural}, with repeats as one{shown}")
    dots.set_xlim(-0.7, max(len(edges), 6) - 0.3)
    dots.spines[:].set_visible(False)
    return figure


def _comparison(comparison: hd.Comparison) -> Figure:
    trials = [trial for trial in comparison.ranked if trial.status != "declined"]
    asked = ", ".join(f"{name} = {short(v)}" for name, v in comparison.parameters.items())
    better = "higher" if comparison.maximise else "lower"
    title = f"Solvers on {comparison.problem}{' with ' * bool(asked)}{asked}"
    figure = titled(title, 1.5 + 0.3 * len(trials))
    values, times = figure.subplots(1, 2, sharey=True, width_ratios=[2.4, 1])
    rows, best = range(len(trials)), comparison.objective
    colours = [BLUE if trial.objective == best else PALE for trial in trials]
    bars = values.barh(rows, [trial.objective or 0 for trial in trials], 0.65, color=colours)
    texts = [t.status if t.objective is None else f"{t.objective:,.10g}" for t in trials]
    values.bar_label(bars, texts, padding=4, bbox={"color": "white", "pad": 0.5})
    measure = f"objective ({better} is better)"
    if comparison.bound is not None:
        values.axvline(comparison.bound, color=_ORANGE, linestyle="--", linewidth=1)
        measure += f"; dashed: the proven bound, {comparison.bound:,.10g}"
    values.set_xlabel(measure)
    bars = times.barh(rows, [trial.seconds or 0 for trial in trials], 0.65, color=GREY)
    texts = ["" if trial.seconds is None else f"{trial.seconds:.2f}" for trial in trials]
    times.bar_label(bars, texts, padding=4)
    times.set_xlabel("seconds")
    for axes, margin in ((values, 0.15), (times, 0.3)):
        axes.margins(x=margin)
        axes.xaxis.set_major_formatter(NUMBERS)
        axes.tick_params(axis="y", length=0)
    name_rows(values, [trial.solver for trial in trials])
    return figure


def name_rows(axes: Axes, labels: list[Any]) -> None:
    axes.set_yticks(range(len(labels)), [short(label) for label in labels])
    axes.set_ylim(max(len(labels), 1) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)


def short(label: object, longest: int = _LONGEST_LABEL) -> str:
    text = hd.printable(label)
    return text if len(text) <= longest else text[: longest - 1] + "…"

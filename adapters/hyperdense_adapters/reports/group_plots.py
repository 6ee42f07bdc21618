"""Pictures of groups and of levels."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

import hyperdense as hd
from hyperdense_adapters.reports import plotting
from hyperdense_adapters.reports.grids import Grid, grid
from hyperdense_adapters.reports.plotting import BLUE, GREY, NUMBERS, PALE

_MOST_GROUPS, _ACROSS = 20, 2
_INCHES_PER_ROW, _INCHES_BETWEEN = 0.15, 1.15
_LEAST_COLUMNS, _LONGEST_COLUMN_NAME = 16, 14
_WIDE_RANGE = 100


def write(found: hd.Groups | hd.Levels, target: Any) -> None:
    plotting.save(
        lambda: _groups(found) if isinstance(found, hd.Groups) else _levels(found), target
    )


def _groups(found: hd.Groups) -> Figure:
    title, grids = found.describe().headline, [grid(g) for g in found[:_MOST_GROUPS]]
    if len(grids) < len(found):
        title += f" These are the first {len(grids)}."
    lines = [grids[at : at + _ACROSS] for at in range(0, len(grids), _ACROSS)]
    rows = [max(3, *(len(each.rows) for each in line)) for line in lines]
    figure = plotting.titled(title, 0.7 + _INCHES_PER_ROW * sum(rows) + _INCHES_BETWEEN * len(rows))
    figure.set_figwidth(11)
    if grids:
        places = figure.add_gridspec(len(rows), _ACROSS, height_ratios=rows)
        for at, each in enumerate(grids):
            _draw(figure.add_subplot(places[at]), each, rows[at // _ACROSS])
    return figure


def _draw(axes: Axes, drawn: Grid, height: int) -> None:
    rows, columns = np.nonzero(drawn.held)
    axes.scatter(columns, rows, 26, [GREY if drawn.borrowed[row] else BLUE for row in rows])
    names = [plotting.short(name, _LONGEST_COLUMN_NAME) for name in drawn.columns]
    axes.set_xticks(range(len(names)), names, rotation=90)
    axes.xaxis.tick_top()
    plotting.name_rows(axes, drawn.rows)
    axes.set(xlim=(-0.7, max(len(names), _LEAST_COLUMNS) - 0.3), ylim=(height - 0.4, -0.6))
    axes.tick_params(length=0, labelsize=7)
    axes.hlines(range(len(drawn.rows)), -0.5, len(names) - 0.5, "#e9ecef", zorder=0)
    axes.spines[:].set_visible(False)
    lines = (textwrap.fill(text, 66) for text in (drawn.title, drawn.note))
    axes.set_title("\n".join(lines), loc="left", size=8.5)


def _levels(found: hd.Levels) -> Figure:
    figure = plotting.titled(found.describe().headline, 4.6)
    axes, densities = figure.subplots(), np.array([level.float_density for level in found])
    ends = np.cumsum([0, *(len(level.vertex_ids) for level in found)])
    axes.stairs(densities, ends, color=PALE, fill=True)
    axes.stairs(densities, ends, color=BLUE, baseline=None, linewidth=1.6)
    vertices = hd.Wording(found.hypergraph).vertex.plural
    axes.set(xlabel=f"{vertices}, the densest first", ylabel="density of the level")
    axes.xaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5], integer=True))
    if len(found) and ends[-1] > _WIDE_RANGE * ends[1]:
        axes.set(xscale="log", xlim=(0.8, ends[-1]))
    if densities.any() and densities[0] > _WIDE_RANGE * densities[densities > 0][-1]:
        axes.set_yscale("log")
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter(NUMBERS)
    axes.grid(axis="y")
    return figure

"""A benchmark's performance profiles: the share of runs within each factor of the best."""

import math
from bisect import bisect_right
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter

import hyperdense as hd
from hyperdense_adapters.reports import plotting

_DASHES = ("-", "--", "-.", ":")
_NUMBERS = FuncFormatter(lambda value, _: f"{value:,.6g}")


def write(benchmark: hd.Benchmark, target: Any) -> None:
    plotting.save(lambda: _profiles(benchmark), target)


def _profiles(benchmark: hd.Benchmark) -> Figure:
    title = "Performance profiles" + ("" if benchmark.complete else " of an interrupted benchmark")
    figure = plotting.titled(title, 4.0)
    quality, time = figure.subplots(1, 2, sharey=True)
    by_objective = benchmark.profile("objective")
    lines = _steps(quality, by_objective)
    _steps(time, benchmark.profile("found_after"))
    quality.set(xlabel="factor from the best known objective", ylabel="runs within that factor")
    time.set(xlabel="factor from the soonest find, for wins", ylim=(-0.02, 1.02))
    quality.yaxis.set_major_formatter(PercentFormatter(1))
    names = [hd.printable(solver) for solver in by_objective]
    figure.legend(lines, names, loc="outside right center")
    return figure


def _steps(axes: Axes, profile: dict[str, list[float]]) -> list[Line2D]:
    worst = max((r for ratios in profile.values() for r in ratios if r < math.inf), default=1)
    end, lines = worst**1.08 if worst > 1 else 2, []
    for number, ratios in enumerate(profile.values()):
        factors = sorted({1, end, *(ratio for ratio in ratios if ratio < math.inf)})
        shares = [bisect_right(ratios, factor) / len(ratios) for factor in factors]
        # Dashes show where lines coincide, and survive a print without colours.
        lines += axes.step(factors, shares, _DASHES[number % 4], where="post", linewidth=1.6)
    if worst > 10:
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.locator_params(axis="x", nbins=4)
    axes.set_xlim(1, end)
    axes.xaxis.set_major_formatter(_NUMBERS)
    axes.grid(axis="y")
    return lines

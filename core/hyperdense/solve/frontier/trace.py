"""Tracing a frontier: reduce, run a solver of sweeps under the clock, and lift what it found."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import FLOAT_DIGITS
from hyperdense.model.posed import Posed
from hyperdense.model.problems import BudgetedDkSH
from hyperdense.model.sweep import Sweep
from hyperdense.model.text import percent
from hyperdense.solve import clock
from hyperdense.solve.context import Run
from hyperdense.solve.frontier import axis
from hyperdense.solve.frontier.incumbents import Incumbents, gaps
from hyperdense.solve.frontier.rounded import rounded_findings
from hyperdense.solve.frontier.traced import Traced
from hyperdense.solve.grid import fits
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import follow, stream, winding_down


def trace(posed: Posed, settings: Settings) -> Traced:
    started = clock.now()
    priced, by_budget = axis.priced(posed.hypergraph, posed.question.by_budget)
    reduction, cost = _reduced(priced, posed)
    budgets = axis.budgets(posed.question, reduction.remainder, cost, by_budget)
    # A row that the solver adds must have a budget that a float can name.
    costs = priced.cost_amounts
    nameable = not costs.wide and (costs.scale == 1 or budgets[-1] < 10**FLOAT_DIGITS)
    extensible = bool(by_budget and not posed.question.listed_rows and nameable)
    sweep = Sweep(reduction.remainder, budgets - cost, extensible)
    return _tabulate(sweep, reduction, cost, by_budget, settings, started)


def retrace(
    posed: Posed, priced: Hypergraph, budgets: Ints, by_budget: bool, settings: Settings
) -> Traced:
    """Exactly these rows, for other hyperedges on the same vertices and costs."""
    started, (reduction, cost) = clock.now(), _reduced(priced, posed)
    sweep = Sweep(reduction.remainder, budgets - cost, False)
    return _tabulate(sweep, reduction, cost, by_budget, settings, started)


def through(posed: Posed, table: Traced, chosen: Ints, settings: Settings) -> Ints:
    """For each row, what a part of `chosen` covers, or `chosen` with more, without search.

    A quick frontier falls short of a well-searched answer, and so would jump at its size.
    """
    priced, quick = table.priced, replace(settings, options={"search": False})
    cut = int(np.searchsorted(table.budgets, table.prefix_costs(chosen)[-1]))
    fewer = replace(posed, exclude=np.setdiff1d(np.arange(priced.n_vertices), chosen))
    sides = (fewer, table.budgets[:cut]), (replace(posed, include=chosen), table.budgets[cut:])
    found = [retrace(x, priced, rows, table.by_budget, quick) for x, rows in sides if len(rows)]
    if any(each.interrupted for each in found):
        raise KeyboardInterrupt
    return np.concatenate([each.weights for each in found])


def _reduced(priced: Hypergraph, posed: Posed) -> tuple[Reduction, int]:
    """With what the included vertices cost, in numerators."""
    reduction = Reduction(BudgetedDkSH(priced, priced.total_cost), posed.include, posed.exclude)
    costs = priced.cost_amounts
    return reduction, int(costs._in_numerators(costs.total(posed.include)))


def _tabulate(
    sweep: Sweep,
    reduction: Reduction,
    cost: int,
    by_budget: bool,
    settings: Settings,
    started: float,
) -> Traced:
    priced = reduction.original.hypergraph
    weight = int(priced.weight_amounts._in_numerators(reduction.lift_value(0)))
    rows, interrupted = Incumbents(sweep, reduction, settings.solver, by_budget), False
    if sweep.hypergraph.n_edges and sweep.budgets[-1]:
        interrupted = _watch(sweep, rows, weight, settings, started)
    return Traced(
        priced,
        by_budget,
        rows.budgets + cost,
        rows.weights + weight,
        rows.bounds + weight,
        rows.sets,
        reduction.lift_order(rows.nested),
        reduction.lift_order(rows.popular),
        rows.rounding_only,
        interrupted,
    )


def _watch(sweep: Sweep, rows: Incumbents, taken: int, settings: Settings, started: float) -> bool:
    """Fill `rows` from the solver's thread. Returns whether Ctrl-C ended it."""
    run = Run(settings, winding_down(settings, started))
    solve, direct, mean_gap = partial(stream, run), fits(sweep.hypergraph), 1.0

    def findings() -> Iterable[Any]:
        return solve(sweep) if direct else rounded_findings(sweep, rows, solve, settings.solver)

    def take(found: Any) -> None:
        nonlocal mean_gap
        (rows.offer if direct else rows.enter)(found)
        left = gaps(rows.weights + taken, rows.bounds + taken)
        mean_gap = float(left.mean())
        if left.max() <= settings.gap_share:
            run.stop()

    ending = follow(run, findings, take, started, lambda: f", mean gap {percent(mean_gap)}")
    return ending == "interrupted"

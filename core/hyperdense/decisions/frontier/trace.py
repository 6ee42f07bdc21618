"""Tracing a frontier: reduce, run a solver of sweeps under the clock, and lift what it found."""

from collections.abc import Iterable
from functools import partial
from types import MappingProxyType
from typing import Any

from hyperdense.decisions.frontier.axis import Axis
from hyperdense.decisions.frontier.curve import Table
from hyperdense.decisions.frontier.result import Frontier
from hyperdense.decisions.frontier.rounded import rounded_findings
from hyperdense.decisions.frontier.rows import Rows, gaps
from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.errors import Interrupted
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import FLOAT_DIGITS
from hyperdense.model.problems import BudgetedDkSH
from hyperdense.model.sweep import Sweep
from hyperdense.model.text import percent
from hyperdense.solve import clock
from hyperdense.solve.constraints import decided
from hyperdense.solve.context import Run
from hyperdense.solve.grid import fits
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import follow, stream

DEFAULT_SOLVER = "levels"
_WINDING_DOWN = 0.3
"""Seconds kept back from the limit, for scoring what the solver has in hand when it is stopped."""


def trace(h: Hypergraph, axis: Axis, settings: Settings) -> Frontier:
    include, exclude, named = decided(h, settings)
    started = clock.now()
    priced, by_budget = axis.priced(h)
    reduction, costs = _reduced(priced, include, exclude), priced.cost_amounts
    cost = int(costs._in_numerators(costs.total(include)))
    budgets = axis.budgets(reduction.remainder, cost, by_budget)
    # A row that the solver adds must have a budget that a float can name.
    nameable = not costs.wide and (costs.scale == 1 or budgets[-1] < 10**FLOAT_DIGITS)
    extensible = bool(by_budget and not axis.listed and nameable)
    sweep = Sweep(reduction.remainder, budgets - cost, extensible)
    table, interrupted = _tabulate(sweep, reduction, cost, by_budget, settings, started)
    parameters = MappingProxyType(axis.parameters() | named)
    curve = Frontier(parameters, settings.solver, clock.now() - started, by_budget, h, table)
    if interrupted:
        raise Interrupted(curve)
    return curve


def retrace(
    priced: Hypergraph,
    budgets: Ints,
    by_budget: bool,
    include: Ids,
    exclude: Ids,
    settings: Settings,
) -> Table:
    """Exactly these rows of a frontier, for other hyperedges on the same vertices and costs."""
    started, reduction = clock.now(), _reduced(priced, include, exclude)
    cost = int(priced.cost_amounts._in_numerators(priced.cost_amounts.total(include)))
    sweep = Sweep(reduction.remainder, budgets - cost, False)
    table, interrupted = _tabulate(sweep, reduction, cost, by_budget, settings, started)
    if interrupted:
        raise KeyboardInterrupt
    return table


def _reduced(priced: Hypergraph, include: Ids, exclude: Ids) -> Reduction:
    return Reduction(BudgetedDkSH(priced, priced.total_cost), include, exclude)


def _tabulate(
    sweep: Sweep,
    reduction: Reduction,
    cost: int,
    by_budget: bool,
    settings: Settings,
    started: float,
) -> tuple[Table, bool]:
    """The rows, and whether Ctrl-C ended the search. What is included costs `cost`."""
    priced = reduction.original.hypergraph
    weight = int(priced.weight_amounts._in_numerators(reduction.lift_value(0)))
    rows, interrupted = Rows(sweep, reduction, settings.solver, by_budget), False
    if sweep.hypergraph.n_edges and sweep.budgets[-1]:
        interrupted = _watch(sweep, rows, weight, settings, started)
    table = Table(
        priced,
        rows.budgets + cost,
        rows.weights + weight,
        rows.bounds + weight,
        rows.sets,
        reduction.lift_order(rows.nested),
        reduction.lift_order(rows.popular),
        rows.rounding_only,
    )
    return table, interrupted


def _watch(sweep: Sweep, rows: Rows, taken: int, settings: Settings, started: float) -> bool:
    """Fill `rows` from the solver's thread. Returns whether Ctrl-C ended it."""
    limit = settings.time_limit
    run = Run(settings, started + max(limit - _WINDING_DOWN, 0.95 * limit))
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

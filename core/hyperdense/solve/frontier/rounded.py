"""A sweep whose numbers are too large for a solver, traced on rounded ones.

Weights are rounded up and costs down, so the solver's bounds hold for the true numbers. Its orders
are scored on the true numbers, so each row keeps to its budget. The grid suits the largest budget.
If it was too coarse for some smaller ones, those are traced again by themselves.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.problems import BudgetedDkSH
from hyperdense.model.sweep import Bounds, Sweep
from hyperdense.solve.frontier.incumbents import Incumbents, gaps
from hyperdense.solve.grid import affordable, steps
from hyperdense.solve.reduction import Reduction

_CLOSE_ENOUGH = 1e-7
_FINER = 4
"""Another pass must have a grid that is this many times finer."""


class _Pass:
    def __init__(self, h: Hypergraph, budgets: Exact) -> None:
        h = affordable(h, int(budgets[-1]))
        self._budgets, self._ids = budgets, h.union(np.arange(h.n_edges))
        self._h = h = h.project(mask_of(self._ids, h.n_vertices))
        self.weight, self.cost = steps(h.weight_amounts.numerators, h.cost_amounts.numerators)
        self.top, self.complete = budgets[-1], False

    def is_finer(self, than: "_Pass") -> bool:
        pairs = (self.weight, than.weight), (self.cost, than.cost)
        return any(
            not old.exact and (new.exact or _FINER * new.size <= old.size) for new, old in pairs
        )

    def findings(
        self, solve: Callable[[Sweep], Iterable[object]], solver: str, extensible: bool
    ) -> Iterator[Ints | Bounds]:
        weights, costs = self._h.weight_amounts.numerators, self._h.cost_amounts.numerators
        total = exact_arrays.total(weights)
        h = self._h.replace(
            weights=Amounts(self.weight.up(weights)), costs=Amounts(self.cost.down(costs))
        )
        reduction = Reduction(BudgetedDkSH(h, h.total_cost))
        budgets = np.minimum(self._budgets.astype(object) // self.cost.size, h.total_cost).astype(
            np.int64
        )
        sweep = Sweep(reduction.remainder, np.unique(budgets), extensible and self.cost.exact)
        rows = Incumbents(sweep, reduction, solver, by_budget=True)

        def bounds(true: Exact, rounded: Ints) -> Bounds:
            limits = rows.bounds[rows.budgets.searchsorted(rounded)] + reduction.lift_value(0)
            return Bounds(true, np.minimum(limits.astype(object) * self.weight.size, total))

        yield self._ids[reduction.lift_order(rows.popular)]
        yield bounds(self._budgets, budgets)
        for found in solve(sweep) if rows.is_open else ():
            order = rows.offer(found)
            if order is not None:
                yield self._ids[reduction.lift_order(order)]
            else:
                if sweep.extensible:
                    yield bounds(rows.budgets * self.cost.size, rows.budgets)
                yield bounds(self._budgets, budgets)
            if not rows.is_open:
                break
        self.complete = not rows.is_open


def rounded_findings(
    sweep: Sweep, rows: Incumbents, solve: Callable[[Sweep], Iterable[object]], solver: str
) -> Iterator[Ints | Bounds]:
    """What the solver finds, in the true numerators. The caller enters each in `rows`."""
    h, extensible = sweep.hypergraph, sweep.extensible
    current = _Pass(h, sweep.budgets)
    while True:
        yield from current.findings(solve, solver, extensible)
        if not current.complete:
            return
        ends = 1 + np.flatnonzero(gaps(rows.weights, rows.bounds) > _CLOSE_ENOUGH)
        if (finer := _finer(h, [rows.budgets[:end] for end in ends], current)) is None:
            rows.rounding_only = rows.is_open
            return
        current, extensible = finer, False


def _finer(h: Hypergraph, choices: list[Exact], than: _Pass) -> _Pass | None:
    """The last of these rising lists of budgets that is worth a pass of its own."""
    choices = [budgets for budgets in choices if budgets[-1] < than.top]
    count = bisect_left(choices, True, key=lambda budgets: not _Pass(h, budgets).is_finer(than))
    return _Pass(h, choices[count - 1]) if count else None

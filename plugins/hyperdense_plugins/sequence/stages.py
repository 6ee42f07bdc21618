"""Where a plan stands: its stages, and the best order and the lowest waiting of each.

Some best order takes the levels of the dense decomposition one after another (Sidney, 1975), and
the connected parts of a level in any order. So each such part is a stage, whose own order is a
problem apart. Until the levels are known, and with gates, everything is one stage.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.circuits import circuit_of, wired
from hyperdense_plugins.kernels.ordering import gains_along, linked
from hyperdense_plugins.kernels.split import LevelArrays
from hyperdense_plugins.kernels.switching import all_off


class Shortfall:
    """The waiting is the sum, over each unit that is spent, of the weight that is not yet covered.

    So the frontier's bounds give a least waiting for every stretch of the spending.
    """

    def __init__(self, weight: int, budgets: hd.Ints) -> None:
        self._weight, self._budgets = weight, np.append(0, budgets)
        self._starts = np.append(0, self._budgets[:-1] + 1)
        self._covered = np.append(0, np.full(len(budgets), weight))
        self.cap(hd.Bounds(budgets[:0], budgets[:0]))

    def cap(self, bounds: hd.Bounds) -> None:
        np.minimum.at(self._covered, self._budgets.searchsorted(bounds.budgets), bounds.weights)
        self._covered = np.minimum.accumulate(self._covered[::-1])[::-1]
        self._left = self._weight - self._covered
        self._sums = np.append(0, np.cumsum(self._left[:-1] * np.diff(self._starts)))

    def until(self, spent: hd.Ints) -> hd.Ints:
        at = self._starts.searchsorted(spent, "right") - 1
        return np.asarray(self._sums[at] + (spent - self._starts[at]) * self._left[at])


class SidneyStage(NamedTuple):
    """Its `order` is a view of the plan's. Its waiting counts from its own start."""

    number: int
    order: hd.Ints
    weight: int
    cost: int


class Stages:
    def __init__(
        self, problem: hd.Ordering, shortfall: Shortfall, order: hd.Ints, levels: LevelArrays | None
    ) -> None:
        h, n = problem.hypergraph, problem.gates.first
        self._shortfall, self._are_level = shortfall, levels is not None
        self._stage: hd.Ints = np.zeros(n, np.int64)
        if levels is not None:
            h, self._stage = _by_level(h, levels)
        self.costs = h.costs[:n].astype(np.int64)
        self.wires = wired(circuit_of(h, problem.gates), False)
        self.state = all_off(self.wires, n)
        if levels is not None:
            self._stage = np.unique(self._stage * n + linked(self.wires, n), return_inverse=True)[1]
        self._ptr = np.append(0, np.cumsum(np.bincount(self._stage)))
        self.order = self._sorted(order)
        self._spent = np.append(0, np.cumsum(self.costs[self.order]))[self._ptr]
        gains = gains_along(self.wires, self.state, self.order)
        self._weights = np.add.reduceat(gains, self._ptr[:-1])
        self._later = h.total_weight - np.cumsum(self._weights)
        self.waiting = self._waiting(self.order)
        self.floors = np.zeros_like(self.waiting)
        if levels is not None:
            edges = np.bincount(
                self._stage[h.edge_vertices[h.edge_ptr[:-1]]], None, len(self.floors)
            )
            self.floors = np.where((edges < 2) | (np.diff(self._ptr) < 2), self.waiting, 0)
        self.raise_floors()

    def __getitem__(self, number: int) -> SidneyStage:
        order = self.order[self._ptr[number] : self._ptr[number + 1]]
        cost = self._spent[number + 1] - self._spent[number]
        return SidneyStage(number, order, int(self._weights[number]), int(cost))

    @property
    def bound(self) -> int:
        return int((self._spent[:-1] * self._weights + self.floors).sum())

    @property
    def total(self) -> int:
        return int((self._spent[:-1] * self._weights + self.waiting).sum())

    def offer(self, some: hd.Ints) -> None:
        """Each stage takes its own vertices in this order, if that is better."""
        is_given = np.zeros(len(self.order), np.bool_)
        is_given[some] = True
        order = self._sorted(np.append(some, self.order[~is_given[self.order]]))
        waiting = self._waiting(order)
        np.copyto(self.order, order, where=np.repeat(waiting < self.waiting, np.diff(self._ptr)))
        self.waiting = np.minimum(self.waiting, waiting)

    def offer_for(self, stage: SidneyStage, order: hd.Ints) -> int:
        """Returns the waiting of that order."""
        waiting = int(gains_along(self.wires, self.state, order) @ np.cumsum(self.costs[order]))
        if waiting <= self.waiting[stage.number]:
            stage.order[:], self.waiting[stage.number] = order, waiting
        return waiting

    def raise_floors(self) -> None:
        numbers = np.arange(len(self.floors))
        self.floors = np.maximum(self.floors, self.ahead(numbers, np.zeros_like(numbers)))

    def ahead(self, numbers: hd.Ints | int, spent: hd.Ints) -> hd.Ints:
        """The least waiting that stages still have, once so much has been spent on each.

        No part of a level is denser than the whole, so it covers at most its share of the weight.
        """
        start, end = self._spent[numbers], self._spent[numbers + 1]
        left, until = np.maximum(end - start - spent, 0), self._shortfall.until
        by_rows = until(end) - until(end - left) - left * self._later[numbers]
        by_density = self._weights[numbers] * left // (end - start) * (left + 1) // 2
        return np.asarray(np.maximum(by_rows, by_density * self._are_level))

    def _sorted(self, order: hd.Ints) -> hd.Ints:
        return order[np.argsort(self._stage[order], kind="stable")].astype(np.int64)

    def _waiting(self, order: hd.Ints) -> hd.Ints:
        sums = gains_along(self.wires, self.state, order) * np.cumsum(self.costs[order])
        return np.asarray(np.add.reduceat(sums, self._ptr[:-1]) - self._spent[:-1] * self._weights)


def _by_level(h: hd.Hypergraph, levels: LevelArrays) -> tuple[hd.Hypergraph, hd.Ints]:
    """Each hyperedge with only the vertices of its last level, and each vertex's level."""
    level = np.full(h.n_vertices, len(levels.ends))
    level[levels.order] = np.repeat(np.arange(len(levels.ends)), np.diff(levels.ends, prepend=0))
    own = level[h.edge_vertices]
    kept = own == np.repeat(np.maximum.reduceat(own, h.edge_ptr[:-1]), h.edge_sizes)
    ptr, amounts = np.append(0, np.cumsum(kept))[h.edge_ptr], (h.weight_amounts, h.cost_amounts)
    return hd.Hypergraph.from_csr(
        ptr, h.edge_vertices[kept], range(h.n_vertices), weights=amounts[0], costs=amounts[1]
    ).merged(), level

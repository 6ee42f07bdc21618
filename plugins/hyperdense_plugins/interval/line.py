"""The problem on a line of cells. A cell is a run of vertices with no interval's end inside it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.order import runs_of


class CellChoice(NamedTuple):
    cells: hd.Mask
    cost: int
    weight: int


class Track(NamedTuple):
    """A line as kernels read it. The intervals that end at cell x are `ending[x]:ending[x + 1]`."""

    cost_before: hd.Ints
    ending: hd.Ints
    first: hd.Ints
    """Rising among the intervals that end at one cell."""
    weight_before: hd.Ints


@dataclass(frozen=True)
class Line:
    order: hd.Ints
    cuts: hd.Ints
    """Cell x holds the vertices `order[cuts[x]:cuts[x + 1]]`."""
    cost_before: hd.Ints
    first: hd.Ints
    last: hd.Ints
    weights: hd.Ints
    most_cost: int

    @classmethod
    def of(cls, problem: hd.Problem) -> Line:
        """Intervals that are too costly to be covered are left out."""
        h = problem.hypergraph
        runs = runs_of(h)
        if runs is None:
            raise hd.DeclinedError("No order of the vertices makes every hyperedge a run.")
        costs, most_cost = h.costs[runs.order], h.total_cost
        if isinstance(problem, hd.DkSH):
            costs, most_cost = np.ones_like(costs), problem.k
        elif isinstance(problem, hd.BudgetedDkSH):
            most_cost = problem.budget
        before, cuts = _sums_before(costs), np.arange(h.n_vertices + 1)
        first, last = runs.first.astype(np.int64), runs.last.astype(np.int64)
        line = cls(runs.order, cuts, before, first, last, h.weights, most_cost)
        fits = before[last + 1] - before[first] <= most_cost
        return line.coarser(fits, np.zeros(line.size, np.bool_))

    def coarser(self, kept: hd.Mask, joined: hd.Mask) -> Line:
        """Only the `kept` intervals, with neighbouring `joined` cells as one."""
        first, last = self.first[kept], self.last[kept]
        begins = np.zeros(self.size + 1, np.bool_)
        begins[first] = begins[last + 1] = begins[0] = begins[-1] = True
        begins[1:-1] &= ~(joined[:-1] & joined[1:])
        cell, cuts, before = np.cumsum(begins) - 1, self.cuts[begins], self.cost_before[begins]
        weights = self.weights[kept]
        return Line(self.order, cuts, before, cell[first], cell[last], weights, self.most_cost)

    def refined(self, choice: CellChoice, coarser: Line) -> CellChoice:
        """A choice on a coarser line as one on this line."""
        counts = np.diff(np.searchsorted(self.cuts, coarser.cuts))
        return self.choice(np.repeat(choice.cells, counts))

    @property
    def size(self) -> int:
        return len(self.cuts) - 1

    @cached_property
    def track(self) -> Track:
        return self._track(self.first, self.last, self.cost_before)

    @cached_property
    def mirror(self) -> Track:
        """The track from right to left."""
        end, before = self.size - 1, self.cost_before
        return self._track(end - self.last, end - self.first, before[-1] - before[::-1])

    def _track(self, first: hd.Ints, last: hd.Ints, cost_before: hd.Ints) -> Track:
        by_end = np.argsort(last * self.size + first)
        ending = _sums_before(np.bincount(last, minlength=self.size))
        return Track(cost_before, ending, first[by_end], _sums_before(self.weights[by_end]))

    def covered(self, cells: hd.Mask) -> hd.Mask:
        gaps = _sums_before(~cells)
        return np.equal(gaps[self.first], gaps[self.last + 1])

    def choice(self, cells: hd.Mask) -> CellChoice:
        cost, weight = np.diff(self.cost_before) @ cells, self.weights @ self.covered(cells)
        return CellChoice(cells, int(cost), int(weight))

    def union(self, first: hd.Ints, last: hd.Ints) -> CellChoice:
        """The cells in any of these runs."""
        opened, closed = (np.bincount(at, minlength=self.size + 1) for at in (first, last + 1))
        return self.choice(np.cumsum(opened - closed)[:-1] > 0)

    def trimmed(self, cells: hd.Mask) -> CellChoice:
        """Without the cells that complete nothing."""
        covered = self.covered(cells)
        return self.union(self.first[covered], self.last[covered])

    def vertices(self, choice: CellChoice) -> hd.Ints:
        return self.order[np.repeat(choice.cells, np.diff(self.cuts))]


def _sums_before(values: hd.Ints | hd.Mask) -> hd.Ints:
    sums = np.zeros(len(values) + 1, np.int64)
    np.cumsum(values, out=sums[1:])
    return sums

"""The problem on a line of cells. A cell is a run of vertices with no interval's end inside it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.order import runs_of


class Choice(NamedTuple):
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
        cost_before = _sums_before(costs)
        fits = cost_before[runs.last + 1] - cost_before[runs.first] <= most_cost
        begin, end = runs.first[fits], runs.last[fits] + 1
        is_cut = np.zeros(h.n_vertices + 1, np.bool_)
        is_cut[begin] = is_cut[end] = is_cut[0] = is_cut[-1] = True
        cuts, cell = np.flatnonzero(is_cut), np.cumsum(is_cut) - 1
        first, last = cell[begin], cell[end] - 1
        return cls(runs.order, cuts, cost_before[cuts], first, last, h.weights[fits], most_cost)

    @property
    def size(self) -> int:
        return len(self.cuts) - 1

    def track(self, *, mirrored: bool = False) -> Track:
        first, last, cost_before = self.first, self.last, self.cost_before
        if mirrored:
            first, last = self.size - 1 - last, self.size - 1 - first
            cost_before = cost_before[-1] - cost_before[::-1]
        by_end = np.argsort(last * self.size + first, kind="stable")
        ending = _sums_before(np.bincount(last, minlength=self.size))
        return Track(cost_before, ending, first[by_end], _sums_before(self.weights[by_end]))

    def covered(self, cells: hd.Mask) -> hd.Mask:
        gaps = _sums_before(~cells)
        return np.equal(gaps[self.first], gaps[self.last + 1])  # type: ignore[no-any-return]

    def choice(self, cells: hd.Mask) -> Choice:
        cost, weight = np.diff(self.cost_before) @ cells, self.weights @ self.covered(cells)
        return Choice(cells, int(cost), int(weight))

    def union(self, first: hd.Ints, last: hd.Ints) -> Choice:
        """The cells in any of these runs."""
        opened, closed = (np.bincount(at, minlength=self.size + 1) for at in (first, last + 1))
        return self.choice(np.cumsum(opened - closed)[:-1] > 0)

    def trimmed(self, cells: hd.Mask) -> Choice:
        """Without the cells that complete nothing."""
        covered = self.covered(cells)
        return self.union(self.first[covered], self.last[covered])

    def vertices(self, choice: Choice) -> hd.Ints:
        return self.order[np.repeat(choice.cells, np.diff(self.cuts))]


def _sums_before(values: hd.Ints | hd.Mask) -> hd.Ints:
    sums = np.zeros(len(values) + 1, np.int64)
    np.cumsum(values, out=sums[1:])
    return sums

"""`interval-dp`: Section 7, the table for interval hypergraphs."""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.interval.order import Runs, runs_of

_MOST_STEPS, _MOST_ENTRIES = 10**9, 5 * 10**6

Limited = hd.DkSH | hd.BudgetedDkSH | hd.MpU


class IntervalDp:
    """A[i, j] is the cheapest union of at least j of the hyperedges e_1 … e_i, e_i among them.

    A hyperedge of weight w counts as w copies, in units of the weights' greatest common divisor.
    MpU reads column p, and DkSH the last column that has an entry within k (Observation 2.4).
    """

    name = "interval-dp"
    summary = "The paper's O(m³) table for intervals. Small inputs."
    guarantee = "exact"
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU)

    def decline(self, problem: Limited) -> str | None:
        if runs_of(problem.hypergraph) is None:
            return "no order of the vertices makes every hyperedge a run"
        m, columns = problem.hypergraph.n_edges, _columns(problem)
        if m * columns > _MOST_ENTRIES or m * m * columns > _MOST_STEPS:
            return f"its table of {m:,} hyperedges by {columns:,} units of weight is too large"
        return None

    def solve(self, problem: Limited, context: hd.Context) -> hd.Answer:
        h, runs = problem.hypergraph, runs_of(problem.hypergraph)
        assert runs is not None
        costs = np.ones_like(h.costs) if isinstance(problem, hd.DkSH) else h.costs
        table = UnionTable(runs, h.weights // _unit(h), costs, _columns(problem))
        done = 0
        while done < h.n_edges and not context.should_stop():
            table.fill(done)
            done += 1

        # The paper leaves open which e_i comes last, so each column's least entry is taken.
        least = table.entries.min(axis=0)
        if isinstance(problem, hd.MpU):
            reached = least[-1] < table.impossible
            vertices = table.union(len(least) - 1) if reached else np.flatnonzero(h.degrees)
        else:
            most = problem.k if isinstance(problem, hd.DkSH) else problem.budget
            within = np.flatnonzero(least <= min(most, table.impossible - 1))
            vertices = table.union(int(within.max(initial=0)))
        if isinstance(problem, hd.DkSH):
            vertices = problem.filled(vertices)
        if done < h.n_edges:
            return hd.Answer(vertices)
        return hd.Answer(vertices, optimal=True, guarantee=self.guarantee, ratio=1.0)


def _unit(h: hd.Hypergraph) -> int:
    return int(np.gcd.reduce(h.weights)) or 1


def _columns(problem: Limited) -> int:
    """The largest j that the question can need."""
    h = problem.hypergraph
    return -(-(problem.p if isinstance(problem, hd.MpU) else h.total_weight) // _unit(h))


class Choices(NamedTuple):
    """The candidates for i* in Equation 2, for one i."""

    inside: int
    """|C_i|."""
    stars: hd.Ints
    gained: hd.Ints
    """|C_i ∖ C_i*| for each."""
    added: hd.Ints
    """|e_i ∖ e_i*| for each."""


class UnionTable:
    """Hyperedge i runs from place a[i] to place b[i] of the line, and b rises with i."""

    def __init__(self, runs: Runs, weights: hd.Ints, costs: hd.Ints, columns: int) -> None:
        by_end = np.argsort(runs.last, kind="stable")
        self.a, self.b, self.weights = runs.first[by_end], runs.last[by_end], weights[by_end]
        self._order, self._cost_before = runs.order, np.append(0, np.cumsum(costs[runs.order]))
        self.impossible = int(self._cost_before[-1]) + 1
        self.entries = np.full((len(by_end), columns + 1), self.impossible)
        """A."""

    def fill(self, i: int) -> None:
        """Row i, from the rows before it."""
        row, choices = self.entries[i], self._choices(i)
        row[: choices.inside + 1] = self._cost_before[self.b[i] + 1] - self._cost_before[self.a[i]]
        j = np.arange(choices.inside + 1, min(len(row), int(self.weights[: i + 1].sum()) + 1))
        row[j] = self._recurrence(choices, j).min(axis=0, initial=self.impossible)

    def union(self, j: int) -> hd.Ints:
        """The vertices behind the least entry of column j."""
        chosen = np.zeros(len(self._order), np.bool_)
        i = int(self.entries[:, j].argmin())
        while j:
            chosen[self.a[i] : self.b[i] + 1] = True
            if j <= (choices := self._choices(i)).inside:
                break
            best = self._recurrence(choices, np.array([j])).argmin()
            i, j = int(choices.stars[best]), j - int(choices.gained[best])
        return self._order[chosen]

    def _choices(self, i: int) -> Choices:
        in_c = self.a[: i + 1] >= self.a[i]
        # The paper allows every i' < i. With one in C_i, it can count a hyperedge twice.
        stars = np.flatnonzero(~in_c)
        # Of the hyperedges in C_i, exactly those before i* are in C_i* too.
        so_far = np.cumsum(self.weights[: i + 1] * in_c)
        new_from = np.maximum(self.a[i], self.b[stars] + 1)
        added = self._cost_before[self.b[i] + 1] - self._cost_before[new_from]
        return Choices(int(so_far[i]), stars, so_far[i] - so_far[stars], added)

    def _recurrence(self, choices: Choices, j: hd.Ints) -> hd.Ints:
        """A[i*, j − |C_i ∖ C_i*|] + |e_i ∖ e_i*|, by i* down and by j across."""
        earlier: hd.Ints = self.entries[choices.stars[:, None], j - choices.gained[:, None]]
        return earlier + choices.added[:, None]

"""The three sizing problems as one question: is there a set within `budget` of weight `need`?"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import (
    FREE,
    UNLIMITED,
    Graph,
    States,
    free_where,
    from_hypergraph,
    marginal_weights,
    restrict,
    total_weight,
)

Sizing = hd.DkSH | hd.BudgetedDkSH | hd.MpU


class Choice(NamedTuple):
    """Vertices by their ids in the problem's hypergraph, with what they cover and cost."""

    vertices: hd.Ints
    weight: int
    cost: int

    def plus(self, other: Choice) -> Choice:
        vertices = np.concatenate((self.vertices, other.vertices))
        return Choice(vertices, self.weight + other.weight, self.cost + other.cost)


NOTHING = Choice(np.zeros(0, np.int64), 0, 0)


@dataclass(frozen=True)
class Goal:
    """To beat `best`. Each improvement raises the need, or when minimising lowers the budget.

    A goal only ever tightens, so whatever was ruled out for one stays ruled out for the next.
    A score is a weight, or minus a cost when minimising: higher is always better.
    """

    budget: int
    need: int
    minimise: bool
    best: Choice

    @property
    def score(self) -> int:
        return -self.best.cost if self.minimise else self.best.weight

    def offered(self, choice: Choice) -> Goal:
        if choice.cost > self.budget or choice.weight < self.need:
            return self
        if self.minimise:
            return replace(self, budget=choice.cost - 1, best=choice)
        return replace(self, need=choice.weight + 1, best=choice)

    def narrowed(self, part: Remainder) -> Remainder | None:
        """What of a part may hold such a set, if anything. A goal with rows knows more."""
        return part if part.taken.cost <= self.budget else None

    def ceiling(self, intercept: Fraction, slope: Fraction) -> int:
        """No score is higher, if weight <= intercept + slope * cost for each set within budget."""
        if intercept + slope * self.budget < self.need:
            return self.score
        if not self.minimise:
            return math.floor(intercept + slope * self.budget)
        return -max(0, math.ceil((self.need - intercept) / slope)) if slope else 0


class Remainder(NamedTuple):
    """What is left to decide, once `taken` is chosen and other vertices are ruled out."""

    graph: Graph
    taken: Choice = NOTHING

    def decided(self, states: States, budget: int) -> Remainder:
        """With these states applied, and without what the rest of `budget` cannot pay for."""
        graph, inside = self.graph, states > FREE
        cost = int(graph.costs[inside].sum())
        left = max(0, budget - self.taken.cost - cost)
        rest, weight = restrict(graph, states * (inside | (graph.costs <= left)), left)
        return Remainder(rest, self.taken.plus(Choice(graph.ids[inside], weight, cost)))

    def completed(self, chosen: hd.Mask) -> Choice:
        return self.decided(2 * free_where(chosen), UNLIMITED).taken

    def best_prefix(self, order: hd.Ints, goal: Goal) -> Choice:
        """The start of `order`, a permutation, that just fits the budget or just meets the need."""
        weights = np.cumsum(marginal_weights(self.graph, order.astype(np.int64)))
        costs = np.cumsum(self.graph.costs[order])
        if goal.minimise:
            missing = goal.need - self.taken.weight
            size = min(len(order), int(weights.searchsorted(missing)) + 1) if missing > 0 else 0
        else:
            size = int(costs.searchsorted(goal.budget - self.taken.cost, "right"))
        if not size:
            return self.taken
        ids = self.graph.ids[order[:size]]
        return self.taken.plus(Choice(ids, int(weights[size - 1]), int(costs[size - 1])))


class Task:
    """A problem in the engine's terms, and the way back.

    Weights and costs are divided by their common factors, so that 'one better' is a real step.
    """

    def __init__(self, problem: Sizing) -> None:
        self.problem = problem
        h = problem.hypergraph
        self._weight_unit = int(np.gcd.reduce(h.weights))
        self._cost_unit = int(np.gcd.reduce(h.costs))
        if isinstance(problem, hd.MpU):
            graph = self._graph(UNLIMITED)
            everything = Choice(graph.ids, total_weight(graph), int(graph.costs.sum()))
            need = -(-problem.p // self._weight_unit)
            self.goal = Goal(everything.cost - 1, need, True, everything)
        else:
            budget = problem.k if isinstance(problem, hd.DkSH) else problem.budget
            graph = self._graph(budget)
            self.goal = Goal(budget // self._cost_unit, 1, False, NOTHING)
        self.whole = Remainder(graph)

    def _graph(self, budget: int) -> Graph:
        graph = from_hypergraph(self.problem.hypergraph, budget)
        for amounts in (graph.weights, graph.own):
            amounts //= self._weight_unit
        graph.costs[:] //= self._cost_unit
        return graph

    def vertices(self, goal: Goal) -> hd.Ints:
        """The best answer: made up to k, or rid of vertices that cost and cover nothing."""
        if isinstance(self.problem, hd.DkSH):
            return self.problem.filled(goal.best.vertices)
        h = self.problem.hypergraph
        return h.union(h.covered(goal.best.vertices))

    def bound(self, ceiling: int) -> int:
        return -ceiling * self._cost_unit if self.goal.minimise else ceiling * self._weight_unit

"""The plain engine's proof, for where the linear relaxation is weak.

The rows at their prices add up to one budget that every choice meets, and under one budget the
engine's bounds by pairs hold. Its tree also keeps to what the rows say of every subset of a choice.
For rows that only limit, that is all that they say, and the proof is complete.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.bounds.methods import Method
from hyperdense_plugins.engine.goal import NOTHING, Choice, Goal, Remainder
from hyperdense_plugins.engine.tree import Root, Tree
from hyperdense_plugins.kernels.graph import (
    FREE,
    IN,
    UNLIMITED,
    Amounts,
    Reals,
    States,
    renumbered,
    total_weight,
)
from hyperdense_plugins.kernels.limits import Limits, columns, fitting, narrow, propagate
from hyperdense_plugins.ruled.residues import Residue, sums
from hyperdense_plugins.ruled.walking import Walker

_GRAIN = 1 << 10
"""About the cost of a vertex, in the one budget."""
_NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class _Packed(Goal):
    """Its `limits` have no negative amount, and its vertices are numbered as the root's are."""

    limits: Limits
    n: int

    def offered(self, choice: Choice) -> Goal:
        if (goal := super().offered(choice)) is self:
            return self
        return goal if propagate(self.limits, self._states(choice.vertices)) else self

    def narrowed(self, part: Remainder) -> Remainder | None:
        states = self._states(part.taken.vertices)
        states[part.graph.ids] = FREE
        if part.taken.cost > self.budget or not propagate(self.limits, states):
            return None
        ids = part.graph.ids
        part = part.decided(states[ids], self.budget)
        states[ids] = 0
        states[part.graph.ids] = FREE
        limits = narrow(self.limits, states)
        return part._replace(
            graph=fitting(part.graph, limits, columns(limits, len(part.graph.own)))
        )

    def _states(self, taken: hd.Ints) -> States:
        states = np.zeros(self.n, np.int8)
        states[taken] = IN
        return states


class Packing:
    """A worker. What its tree finds may still lack what a minimum needs, which `walker` adds."""

    def __init__(
        self, root: Residue, prices: Reals, walker: Walker, stop: hd.Ints, method: Method
    ) -> None:
        self.goal, self._root, self._walker = walker.goal, root, walker
        graph, taken = renumbered(root.rest.graph), root.rest.taken
        own_costs = graph.costs, self.goal.budget - taken.cost
        costs, budget = own_costs if self.goal.minimise else _one_budget(root, prices)
        limits = root.within(0)
        amounts = limits.amounts * (np.arange(len(limits.amounts)) >= limits.ptr[1])
        room = np.append(0, (limits.room - sums(limits, np.minimum(amounts, 0)))[1:])
        limits = limits._replace(amounts=np.maximum(amounts, 0), room=room)
        own = _Packed(budget, 0, self.goal.minimise, NOTHING, limits, root.n)
        part = Remainder(graph._replace(costs=costs))
        part = part.decided(np.full(root.n, FREE, np.int8), budget)
        ceiling = 0 if self.goal.minimise else total_weight(graph)
        self._tree = Tree(Root(part, ceiling), self._following(own), stop, method)
        self.steps = self._steps()

    @staticmethod
    def takes(root: Residue, goal: Goal) -> bool:
        """The engine's bounds need every cost to be above 0."""
        graph = root.rest.graph
        if not len(graph.weights) or (goal.minimise and goal.need <= root.rest.taken.weight):
            return False
        return bool(graph.costs.all()) and total_weight(graph) * 4 * root.n < UNLIMITED

    @property
    def is_busy(self) -> bool:
        return self._tree.busy

    def ceiling(self, goal: Goal) -> int:
        taken = self._root.rest.taken
        own = self._tree.ceiling(self._tree.goal)
        return max(goal.score, own - taken.cost if goal.minimise else own + taken.weight)

    def _following(self, own: Goal) -> Goal:
        """To beat the best true answer, without what the root has taken."""
        goal, taken = self.goal, self._root.rest.taken
        best = Choice(
            taken.vertices[:0], goal.best.weight - taken.weight, goal.best.cost - taken.cost
        )
        need = goal.need - taken.weight
        if goal.minimise:
            return replace(own, budget=goal.budget - taken.cost, need=need, best=best)
        return replace(own, need=need, best=best)

    def _steps(self) -> Iterator[int]:
        tree, walker = self._tree, self._walker
        while True:
            before = tree.goal = max(tree.goal, self._following(tree.goal), key=lambda x: x.score)
            work = next(tree.steps, None)
            if tree.goal.score > before.score:
                chosen = np.zeros(self._root.n, np.bool_)
                chosen[tree.goal.best.vertices] = True
                if choice := self._root.choice(chosen):
                    self.goal = self.goal.offered(choice)
                else:
                    walker.goal = self.goal
                    for more in walker.completing(chosen):
                        self.goal = self.goal.offered(walker.goal.best)
                        yield more
            if work is None:
                return
            yield work


def _one_budget(root: Residue, prices: Reals) -> tuple[Amounts, int]:
    """Costs above 0 and a budget that every choice meets, in whole numbers that fit the engine."""
    limits, n = root.limits, root.n
    sizes = np.diff(limits.ptr)
    charged = prices * sums(limits, np.abs(limits.amounts)) / np.maximum(sizes, 1)
    if not charged.any():
        return np.ones(n, np.int64), n
    weights = np.where(charged >= _NEGLIGIBLE * charged.max(), prices / charged.max(), 0)
    fine = _GRAIN << 62
    factors = np.array([int(x * fine) for x in weights.tolist()], object)
    if np.count_nonzero(factors) == 1:
        factors = np.minimum(factors, 1)
    costs = np.zeros(n, object)
    np.add.at(costs, limits.vertices, np.repeat(factors, sizes) * limits.amounts)
    budget = int((factors * limits.room).sum() - np.minimum(costs, 0).sum())
    costs = np.maximum(costs, 0)
    room = min(4 * _GRAIN * n, UNLIMITED // total_weight(root.rest.graph) // 2)
    step = max(-(-int(costs.sum()) // room), 1)
    costs = (costs // step).astype(np.int64)
    budget, costs = budget // step + int(np.count_nonzero(costs == 0)), np.maximum(costs, 1)
    return costs, min(budget, int(costs.sum()))

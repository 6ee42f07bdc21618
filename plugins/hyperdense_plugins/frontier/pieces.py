"""The units of work. Each is a small value that can be run anywhere, given the `Ground`.

`piece.run(ground, stop)` reads nothing else and changes nothing, so pieces may run side by side
on threads or on other machines, and one that is lost can be run again.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.bounds.focus import Focus, floor_for
from hyperdense_plugins.engine.bounds.methods import PAIRS, SEMIDEFINITE
from hyperdense_plugins.engine.bounds.pairs import PairBound
from hyperdense_plugins.engine.decomposition import relaxed
from hyperdense_plugins.engine.goal import NOTHING, Choice, Goal, Remainder
from hyperdense_plugins.engine.local_search import Searcher
from hyperdense_plugins.engine.tree import Root, Tree
from hyperdense_plugins.frontier.outline import load_bounds, peeled_in_tiers
from hyperdense_plugins.kernels.graph import FREE, IN, UNLIMITED, Graph, total_weight
from hyperdense_plugins.kernels.split import LevelArrays

_OVERHEAD = 500_000
"""The work of starting any piece, beside a few passes over the hypergraph."""
_ROOT_WORK = 200
"""Of bounding the root of a proof, for each incidence."""
_FIRST_PAIR_STEPS = 8
_FLOOR = 0.5


class Ground(NamedTuple):
    """What every piece reads. Vertex ids are places in `graph`."""

    graph: Graph
    levels: LevelArrays

    @property
    def overhead(self) -> int:
        return _OVERHEAD + 4 * len(self.graph.members)


class Finding(NamedTuple):
    order: hd.Ints | None
    bounds: hd.Bounds | None
    work: int


class WindowSearch(NamedTuple):
    """Improve the prefix of `order` that fits `budget`, moving only `order[low:high]`.

    The better set is peeled, and so is what it leaves of that window, which gives an order that
    serves the budgets nearby as well.
    """

    order: hd.Ints
    budget: int
    low: int
    high: int
    sweeps: int
    """The work, in passes over the window's hyperedges."""
    seed: int

    def run(self, ground: Ground, stop: hd.Ints) -> Finding:
        states = np.zeros(len(self.order), np.int8)
        states[self.order[: self.low]], states[self.order[self.low : self.high]] = IN, FREE
        part = Remainder(ground.graph).decided(states, UNLIMITED)
        ids = part.graph.ids
        window = ids.searchsorted(self.order[self.low : self.high])
        start = part.best_prefix(window, Goal(self.budget, 0, False, part.taken))
        arena, rng = Arena(part), np.random.default_rng(self.seed)
        searcher = Searcher(arena, _to_beat(start, self.budget), [], rng, stop)
        work = _advance(searcher.steps, self.sweeps * arena.size + _OVERHEAD, stop)
        left_out = ~np.isin(ids, searcher.goal.best.vertices)
        order = self.order.copy()
        order[self.low : self.high] = ids[peeled_in_tiers(part.graph, left_out.view(np.int8), stop)]
        return Finding(order, None, work + ground.overhead)


class BudgetProof(NamedTuple):
    """Branch and bound on one budget, for about `work`, to beat `weight` or lower `ceiling`."""

    order: hd.Ints
    budget: int
    weight: int
    ceiling: int
    work: int
    semidefinite: bool

    def run(self, ground: Ground, stop: hd.Ints) -> Finding:
        whole, known = Remainder(ground.graph), Choice(self.order[:0], self.weight, 0)
        goal = _to_beat(known, self.budget)
        relaxation = relaxed(whole, ground.levels, goal)
        assert relaxation is not None
        root = whole.decided(relaxation.states(whole, goal), self.budget)
        if _ROOT_WORK * len(root.graph.members) > self.work:
            return Finding(None, None, ground.overhead)
        tree = Tree(
            Root(root, self.ceiling), goal, stop, SEMIDEFINITE if self.semidefinite else PAIRS
        )
        work = _advance(tree.steps, self.work, stop)
        order = None
        if tree.goal.best is not known:
            order = self.order[
                np.argsort(~np.isin(self.order, tree.goal.best.vertices), stable=True)
            ]
        return Finding(
            order, hd.Bounds([self.budget], [tree.ceiling(tree.goal)]), work + ground.overhead
        )


class Tightening(NamedTuple):
    """The pair bound for the last of `budgets`, whose loads hold for the smaller ones too."""

    budgets: hd.Ints
    ceiling: int
    """The bound to beat at the last budget."""
    steps: int
    weight: int = 0
    """The best answer there."""

    def run(self, ground: Ground, stop: hd.Ints) -> Finding:
        budget = int(self.budgets[-1])
        whole, goal = Remainder(ground.graph), Goal(budget, self.weight + 1, False, NOTHING)
        flow = relaxed(whole, ground.levels, goal)
        assert flow is not None
        affordable = ground.graph.costs <= budget
        part = whole.decided(np.full(len(affordable), FREE, np.int8), budget)
        flow = flow._replace(loads=flow.loads[affordable], chosen=flow.chosen[affordable])
        focus = Focus(
            part, goal, flow, floor_for(part, goal, flow, _FLOOR) if affordable.any() else 0
        )
        if not focus.has_pairs:
            return Finding(None, None, 10 * ground.overhead)
        pairs, steps = PairBound(focus), 0
        bounds = np.full(len(self.budgets), total_weight(part.graph))
        while steps < self.steps and not stop[0]:
            before = int(bounds[-1])
            for _ in range(max(steps, _FIRST_PAIR_STEPS)):
                if not stop[0]:
                    pairs.step()
                    steps += 1
            if relaxation := pairs.relaxation():
                bounds = np.minimum(bounds, load_bounds(part.graph, relaxation.loads, self.budgets))
            # Each doubling of the steps gains less than the last, so this one would stay useless.
            if int(bounds[-1]) - 2 * (before - int(bounds[-1])) >= self.ceiling:
                break
        work = (steps + 10) * pairs.step_work + focus.layout.work + ground.overhead
        return Finding(None, hd.Bounds(self.budgets, bounds), work)


Piece = WindowSearch | BudgetProof | Tightening


def _to_beat(choice: Choice, budget: int) -> Goal:
    return Goal(budget, choice.weight + 1, False, choice)


def _advance(steps: Iterator[int], limit: int, stop: hd.Ints) -> int:
    work = 0
    while work < limit and not stop[0] and (step := next(steps, None)) is not None:
        work += step
    return work

"""The exact finish: best-first branch and bound, on the flow bound and the pair bound."""

import heapq
from collections.abc import Generator, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.decomposition import all_levels, relaxed
from hyperdense_plugins.engine.goal import Goal, Part
from hyperdense_plugins.engine.pair_bound import MOST_EDGES, PairBound
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, States, degrees

_CUT_WORK = 40
"""The work of one incidence in one cut."""
_NODE_WORK = 100_000
_FIRST_PAIR_STEPS, _PAIR_STEPS_AT_ONCE = 8, 16


class Effort(NamedTuple):
    """Steps on the pair bound double for as long as the last doubling closed enough slack."""

    least_gain: float
    most_steps: int


_AT_ROOT, _BELOW_ROOT = Effort(0.03, 256), Effort(0.3, 64)


class Node(NamedTuple):
    """The sets that agree with these decisions. Ids are the problem's own."""

    ceiling: int
    inside: hd.Ints
    free: hd.Ints


class Tree:
    """A worker. Every set that meets the goal lies in an open node, so none open is a proof."""

    def __init__(self, root: Part, goal: Goal, ceiling: int, stop: hd.Ints) -> None:
        self.goal, self._root, self._stop = goal, root, stop
        self._open: list[tuple[int, int, Node]] = []
        self._serial = count()
        self._working_ceiling = ceiling
        self.steps = self._explore()

    def ceiling(self, goal: Goal) -> int:
        """No set scores more."""
        waiting = self._open[0][2].ceiling if self._open else goal.score
        return max(goal.score, self._working_ceiling, waiting)

    def _explore(self) -> Iterator[int]:
        yield from self._expand(self._root, _AT_ROOT)
        while self._open and self._open[0][2].ceiling > self.goal.score:
            node = heapq.heappop(self._open)[2]
            self._working_ceiling = node.ceiling
            yield from self._expand(self._part_of(node), _BELOW_ROOT)
        self._working_ceiling = self.goal.score

    def _part_of(self, node: Node) -> Part:
        ids = self._root.graph.ids
        states = np.zeros(len(ids), np.int8)
        states[ids.searchsorted(node.free)], states[ids.searchsorted(node.inside)] = FREE, IN
        return self._root.decided(states, self.goal.budget)

    def _expand(self, part: Part, effort: Effort) -> Iterator[int]:
        """Bound a part, shrink it for as long as that pays, and branch on what is left."""
        is_root = part is self._root
        yield _NODE_WORK + len(self._root.graph.members)
        while True:
            self.goal = self.goal.offered(part.taken)
            if part.taken.cost > self.goal.budget or not len(part.graph.own):
                return
            relaxation = yield from self._flow_bound(part)
            if self._is_closed(relaxation):
                return
            states = relaxation.states(part, self.goal)
            if not _settles_much(states):
                relaxation = yield from self._pair_bound(part, relaxation, effort)
                if self._is_closed(relaxation):
                    return
                states = np.where(states == FREE, relaxation.states(part, self.goal), states)
            if not _settles_much(states):
                break
            part = part.decided(states, self.goal.budget)
        if is_root:
            self._root = part
        self._branch(part, states, relaxation)

    def _is_closed(self, relaxation: Relaxation) -> bool:
        self._working_ceiling = min(self._working_ceiling, relaxation.ceiling(self.goal))
        return self._working_ceiling <= self.goal.score

    def _flow_bound(self, part: Part) -> Generator[int, None, Relaxation]:
        levels = all_levels(part.graph, self._stop)
        yield _NODE_WORK + _CUT_WORK * levels.work
        self.goal = self.goal.offered(part.best_prefix(levels.order, self.goal))
        relaxation = relaxed(part, levels, self.goal)
        assert relaxation is not None
        return relaxation

    def _pair_bound(
        self, part: Part, flow: Relaxation, effort: Effort
    ) -> Generator[int, None, Relaxation]:
        """The better of `flow` and the pair bound."""
        graph, budget = part.graph, self.goal.budget
        if not 0 < len(graph.weights) <= MOST_EDGES or graph.costs.max() > budget - part.taken.cost:
            return flow
        bound = PairBound(part, budget)
        bound.advance(0, self._stop)
        best = latest = bound.relaxation()
        yield _NODE_WORK + 10 * bound.step_work
        while not self._is_closed(best):
            before = latest.slack(self.goal)
            for _ in range(max(1, bound.steps // _PAIR_STEPS_AT_ONCE)):
                steps = min(max(bound.steps, _FIRST_PAIR_STEPS), _PAIR_STEPS_AT_ONCE)
                bound.advance(steps, self._stop)
                latest = bound.relaxation()
                best = min(best, latest, key=lambda relaxation: relaxation.slack(self.goal))
                closed = self._is_closed(best)
                yield _NODE_WORK // 2 + (steps + 3) * bound.step_work
                if closed:
                    return best
            slack = latest.slack(self.goal)
            gained = before - slack
            hopeless = slack - 2 * gained > flow.slack(self.goal)
            stalled = bound.steps > _FIRST_PAIR_STEPS and (
                hopeless or gained <= effort.least_gain * slack
            )
            if stalled or bound.steps >= effort.most_steps:
                break
        return min(flow, best._replace(chosen=latest.chosen), key=lambda r: r.slack(self.goal))

    def _branch(self, part: Part, states: States, relaxation: Relaxation) -> None:
        """On the undecided vertex that has most weight hanging on it."""
        graph = part.graph
        at_stake = degrees(graph) * (relaxation.chosen + 1e-3)
        vertex = np.argmax(np.where(states == FREE, at_stake, -1))
        decided = part.taken.vertices[len(self._root.taken.vertices) :]
        for state in (OUT, IN):
            states[vertex] = state
            inside = np.concatenate((decided, graph.ids[states == IN]))
            node = Node(self._working_ceiling, inside, graph.ids[states == FREE])
            # Among equal ceilings the newest comes first, which dives and keeps the heap small.
            heapq.heappush(self._open, (-node.ceiling, -next(self._serial), node))


def _settles_much(states: States) -> bool:
    return bool(np.count_nonzero(states != FREE) > 0.2 * len(states))

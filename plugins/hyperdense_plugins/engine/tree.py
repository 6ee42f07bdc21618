"""The exact finish: best-first branch and bound, on the flow bound and one stronger method."""

import heapq
from collections.abc import Generator, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.bounds.focus import Focus, floor_for
from hyperdense_plugins.engine.bounds.methods import SQUARES, Method
from hyperdense_plugins.engine.bounds.pairing import Memory
from hyperdense_plugins.engine.bounds.squares import Squares
from hyperdense_plugins.engine.bounds.tightening import tightened
from hyperdense_plugins.engine.flow_bound import FlowBound, flow_bound
from hyperdense_plugins.engine.following import followed
from hyperdense_plugins.engine.goal import Goal, Remainder
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, Reals, States, degrees

_NODE_WORK = 100_000
_MOST_MEMORY = 200_000_000
"""Bytes that the open nodes of one tree may keep for their bounds to start from."""
_LONGEST_REST = 6
_FEW = 60
"""With no more vertices than this, branching gains more than a long time on one bound."""


class Root(NamedTuple):
    part: Remainder
    ceiling: int
    flow: FlowBound | None = None
    """Its flow bound, if that is at hand."""


class OpenNode(NamedTuple):
    """The sets of `root` that agree with these decisions. Ids are the problem's own."""

    ceiling: int
    root: Remainder
    inside: hd.Ints
    free: hd.Ints
    memory: Memory | None = None
    failures: int = 0
    """How many nodes in a row, above this one, gained little from the method."""


class _Tightened(NamedTuple):
    relaxation: Relaxation
    urgency: Reals
    memory: Memory | None


class Tree:
    """A worker. If any set meets the goal, one lies in an open node, so none open is a proof.

    With no `root`, it only works on the nodes that it is handed.
    """

    def __init__(self, root: Root | None, goal: Goal, stop: hd.Ints, method: Method) -> None:
        self.goal, self.method, self._stop = goal, method, stop
        self._open: list[tuple[int, int, OpenNode]] = []
        self._serial, self._remembered = count(), 0
        self._working_ceiling = root.ceiling if root else goal.score
        self.busy = root is not None
        self.undecided = root.part if root else None
        """What is left of the root, after the fixing so far."""
        self.is_past_flow = False
        """Whether the flow bound has fixed all that it can there."""
        self.has_branched = False
        self.is_past_squares = method is not SQUARES
        """Whether it has no use for squares, which leave nothing for a second tree to gain."""
        self.steps = self._in_setting(self._explore(root))

    @property
    def width(self) -> int:
        """The nodes that are open or in work."""
        return len(self._open) + (self._working_ceiling > self.goal.score)

    def ceiling(self, goal: Goal) -> int:
        """No set in its nodes scores more."""
        waiting = self._open[0][2].ceiling if self._open else goal.score
        return max(goal.score, self._working_ceiling, waiting)

    def take(self, most: int) -> list[OpenNode]:
        """Give up the most promising open nodes."""
        return [self._pop() for _ in range(min(most, len(self._open)))]

    def give(self, node: OpenNode) -> None:
        if node.memory and self._remembered + node.memory.size > _MOST_MEMORY:
            node = node._replace(memory=None)
        self._remembered += node.memory.size if node.memory else 0
        # Among equal ceilings the newest comes first, which dives and keeps the heap small.
        heapq.heappush(self._open, (-node.ceiling, -next(self._serial), node))
        if not self.busy:
            self.busy, self.steps = True, self._in_setting(self._explore(None))

    def _pop(self) -> OpenNode:
        node = heapq.heappop(self._open)[2]
        self._remembered -= node.memory.size if node.memory else 0
        return node

    def _in_setting(self, steps: Iterator[int]) -> Iterator[int]:
        while not self._stop[0]:
            with self.method.setting():
                work = next(steps, None)
            if work is None:
                return
            yield work

    def _explore(self, root: Root | None) -> Iterator[int]:
        if root:
            yield from self._expand(root.part, None, root.flow)
        while self._open and self._open[0][2].ceiling > self.goal.score:
            node = self._pop()
            self._working_ceiling = node.ceiling
            ids = node.root.graph.ids
            states = np.zeros(len(ids), np.int8)
            states[ids.searchsorted(node.free)], states[ids.searchsorted(node.inside)] = FREE, IN
            part = node.root.decided(states, self.goal.budget)
            yield _NODE_WORK + len(node.root.graph.members)
            yield from self._expand(part, node, None)
        self._working_ceiling, self.busy = self.goal.score, False

    def _expand(
        self, part: Remainder, node: OpenNode | None, flow: FlowBound | None
    ) -> Iterator[int]:
        """Bound a part, shrink it for as long as that pays, and branch on what is left."""
        memory, failures = (node.memory, node.failures) if node else (None, 0)
        while True:
            self.goal = self.goal.offered(part.taken)
            if (narrower := self.goal.narrowed(part)) is None or not len(narrower.graph.own):
                return
            part = narrower
            flow = flow or (yield from flow_bound(part, self.goal, self._stop))
            while flow is None:
                # Stopped. The node must stay open, or its ceiling would be lost.
                yield _NODE_WORK
            self.goal = self.goal.offered(part.best_prefix(flow.order, self.goal))
            if self._is_closed(flow.relaxation):
                return
            yield _NODE_WORK + 2 * len(part.graph.members)
            states, urgency = flow.relaxation.states(part, self.goal), flow.relaxation.chosen
            self.is_past_flow |= not _settles_much(states)
            if not _settles_much(states) and not failures % _LONGEST_REST:
                best, urgency, memory = yield from self._tighten(part, flow, memory, not node)
                if self._is_closed(best):
                    return
                if best.slack(self.goal) < flow.relaxation.slack(self.goal) * 4 / 5:
                    failures = -1
                states = np.where(states == FREE, best.states(part, self.goal), states)
            if not _settles_much(states):
                break
            part, failures = part.decided(states, self.goal.budget), max(failures, 0)
            flow, self.undecided = None, self.undecided if node else part
        root, self.has_branched = node.root if node else part, True
        at_stake = degrees(part.graph) * (urgency + 1e-3)
        vertex = np.argmax(np.where(states == FREE, at_stake, -1))
        decided = part.taken.vertices[len(root.taken.vertices) :]
        for state in (OUT, IN):
            states[vertex], ids = state, part.graph.ids
            inside, free = np.concatenate((decided, ids[states == IN])), ids[states == FREE]
            self.give(OpenNode(self._working_ceiling, root, inside, free, memory, failures + 1))

    def _is_closed(self, relaxation: Relaxation) -> bool:
        self._working_ceiling = min(self._working_ceiling, relaxation.ceiling(self.goal))
        return self._working_ceiling <= self.goal.score

    def _tighten(
        self, part: Remainder, flow: FlowBound, memory: Memory | None, is_root: bool
    ) -> Generator[int, None, _Tightened]:
        """The better of `flow` and the method's bounds."""
        method, best = self.method, flow.relaxation
        floor = floor_for(part, self.goal, best, method.floor) if flow.by_levels else 0
        focus = Focus(part, self.goal, best, floor)
        found = _Tightened(best, best.chosen, None)
        if not focus.has_pairs:
            return found
        for bound, effort in method.stages(focus, memory, is_root and len(focus.graph.own) > _FEW):
            self.is_past_squares |= not isinstance(bound, Squares)
            yield _NODE_WORK + bound.first_work
            for news in tightened(bound, best, effort, lambda: self.goal):
                if not isinstance(news, Relaxation):
                    yield news
                    continue
                best = news
                if is_root and isinstance(bound, Squares) and not self._is_closed(best):
                    choice = yield from followed(part, self.goal, best.chosen, self._stop)
                    self.goal = self.goal.offered(choice)
                # To settle the rest would leave the bound the same work, from the beginning.
                settled = best.states(part, self.goal)[focus.inside]
                if self._is_closed(best) or _settles_much(settled, 0.4):
                    return _Tightened(best, bound.urgency(best), bound.memory())
            if best is not found.relaxation:
                found = _Tightened(best, bound.urgency(best), bound.memory())
        return found


def _settles_much(states: States, share: float = 0.2) -> bool:
    return bool(np.count_nonzero(states != FREE) > share * len(states))

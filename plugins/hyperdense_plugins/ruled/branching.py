"""The exact finish under any rows: best-first branch and bound on the linear relaxation."""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, degrees
from hyperdense_plugins.ruled.linear import Lead, Linear
from hyperdense_plugins.ruled.residues import Residue

_NODE_WORK = 100_000
_PATIENCE = 0.1
_MOST_HELD = 8_000_000
"""With more vertices than this in its open nodes, it goes depth first, which opens no more."""


class _Fork(NamedTuple):
    """The choices of the root that agree with these decisions. Ids are the problem's own."""

    ceiling: int
    inside: hd.Ints
    free: hd.Ints
    lead: Lead


class Branching:
    """A worker. If any choice meets the goal, one lies in an open node, so none open is a proof."""

    def __init__(self, root: Residue, lead: Lead, ceiling: int, goal: Goal, stop: hd.Ints) -> None:
        self.goal, self._root, self._stop = goal, root, stop
        self._open: list[tuple[int, int, _Fork]] = []
        self._deep: list[_Fork] = []
        self._serial, self._held, self._working = count(), 0, ceiling
        self.steps = self._explore(lead)

    @property
    def is_busy(self) -> bool:
        return self.ceiling(self.goal) > self.goal.score

    def ceiling(self, goal: Goal) -> int:
        waiting = [fork.ceiling for *_, fork in self._open[:1]] + [x.ceiling for x in self._deep]
        return max(goal.score, self._working, *waiting)

    def _explore(self, lead: Lead) -> Iterator[int]:
        yield from self._expand(self._root, lead, is_root=True)
        while self._deep or (self._open and self._open[0][2].ceiling > self.goal.score):
            fork = self._deep.pop() if self._deep else heapq.heappop(self._open)[2]
            self._held -= len(fork.free) + len(fork.inside) + len(fork.lead.prices)
            self._working, ids = fork.ceiling, self._root.rest.graph.ids
            states = np.zeros(len(ids), np.int8)
            states[ids.searchsorted(fork.free)], states[ids.searchsorted(fork.inside)] = FREE, IN
            if fork.ceiling > self.goal.score:
                yield _NODE_WORK + 4 * self._root.size
                yield from self._expand(self._root.decided(states, self.goal), fork.lead)
        self._working = self.goal.score

    def _expand(
        self, residue: Residue | None, lead: Lead, *, is_root: bool = False
    ) -> Iterator[int]:
        """Bound a residue, shrink it for as long as that pays, and branch on what is left."""
        while True:
            if residue is None:
                return
            self._offer(residue, np.zeros(residue.n, np.bool_))
            if not residue.n:
                return
            linear = Linear(residue, self.goal, lead)
            for work in linear.steps(lambda: self.goal, self._stop, _PATIENCE):
                self._working = min(self._working, linear.ceiling)
                yield _NODE_WORK // 2 + work
            lead = linear.lead
            self._offer(residue, lead.chosen > 0.5)
            if self._working <= self.goal.score:
                return
            states = linear.states(self.goal)
            if 5 * np.count_nonzero(states != FREE) <= residue.n:
                break
            residue = residue.decided(states, self.goal)
        self._root = residue if is_root else self._root
        graph, doubt = residue.rest.graph, lead.chosen * (1 - lead.chosen) + 1e-3
        vertex = np.argmax(np.where(states == FREE, (degrees(graph) + lead.typical) * doubt, -1))
        decided = residue.rest.taken.vertices[len(self._root.rest.taken.vertices) :]
        for state in (OUT, IN):
            states[vertex] = state
            inside = np.concatenate((decided, graph.ids[states == IN]))
            self._keep(_Fork(self._working, inside, graph.ids[states == FREE], lead))

    def _keep(self, fork: _Fork) -> None:
        self._held += len(fork.free) + len(fork.inside) + len(fork.lead.prices)
        if self._held > _MOST_HELD:
            self._deep.append(fork)
        else:
            heapq.heappush(self._open, (-fork.ceiling, -next(self._serial), fork))

    def _offer(self, residue: Residue, chosen: hd.Mask) -> None:
        if choice := residue.choice(chosen):
            self.goal = self.goal.offered(choice)

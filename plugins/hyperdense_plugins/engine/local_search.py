"""Local search: an endless series of tabu and annealing runs, each longer than the last."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal, Part
from hyperdense_plugins.kernels.graph import Graph, Incidence, States, free_where, incidence
from hyperdense_plugins.kernels.moves import BUDGET, FOUND, NEED, RANDOM, Space, Walk, move_to
from hyperdense_plugins.kernels.walks import NOISE, anneal, tabu

_STAGES = 24
_LONGEST_STEP = 2_000_000
_LONGEST_RUN = 400_000_000
_NOISE = -np.log((np.random.default_rng(0).permutation(NOISE) + 0.5) / NOISE)


class Arena:
    """A part, laid out for moves by vertices and by hyperedges. Searchers share one."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.size = len(part.graph.members) + len(part.graph.own)

    @cached_property
    def _at(self) -> Incidence:
        return incidence(self.part.graph)

    @cached_property
    def _unfolded(self) -> tuple[Graph, Incidence]:
        """With the singletons as hyperedges again, since they too are moves."""
        graph = self.part.graph
        alone = np.flatnonzero(graph.own).astype(np.uint32)
        ends = graph.edge_ptr[-1] + np.arange(1, len(alone) + 1, dtype=np.uint32)
        graph = graph._replace(
            edge_ptr=np.concatenate((graph.edge_ptr, ends)),
            members=np.concatenate((graph.members, alone)),
            weights=np.concatenate((graph.weights, graph.own[alone])),
        )
        return graph, incidence(graph)

    def empty_walk(self, by_edges: bool, minimise: bool) -> tuple[Space, Walk]:
        graph, at = self._unfolded if by_edges else (self.part.graph, self._at)
        starts = graph.edge_ptr[:-1]
        if by_edges:
            sides = graph.edge_ptr, graph.members, at.ptr, at.edges, graph.costs
            gain = graph.weights
            price = at_stake = np.add.reduceat(graph.costs[graph.members], starts)
            hits = np.zeros((len(graph.own), 2), np.uint32)
        else:
            sides = at.ptr, at.edges, graph.edge_ptr, graph.members, graph.weights
            gain = at_stake = graph.own.copy()
            price = graph.costs
            names = np.bitwise_xor.reduceat(graph.members, starts)
            hits = np.stack((np.diff(graph.edge_ptr), names), axis=1)
        chosen, tally = np.zeros(len(gain), np.int8), np.zeros(7, np.int64)
        walk = Walk(chosen, gain, price, at_stake, hits, tally, chosen.copy())
        return Space(*sides, by_edges, minimise), walk

    def items(self, choice: Choice, by_edges: bool) -> States:
        inside = np.isin(self.part.graph.ids, choice.vertices)
        if by_edges:
            graph = self._unfolded[0]
            inside = np.logical_and.reduceat(inside[graph.members], graph.edge_ptr[:-1])
        return free_where(inside)

    def choice(self, items: States, by_edges: bool) -> Choice:
        inside = items > 0
        if by_edges:
            graph = self._unfolded[0]
            members = graph.members[np.repeat(inside, np.diff(graph.edge_ptr))]
            inside = np.bincount(members, minlength=len(graph.own)) > 0
        return self.part.completed(inside)


class Searcher:
    """A worker. It begins from each of `starts`, and moves to `arena` as each run ends."""

    def __init__(
        self, arena: Arena, goal: Goal, starts: Sequence[Choice], context: hd.Context
    ) -> None:
        self.arena, self.goal = arena, goal
        self._rng, self._stop = context.rng.spawn(1)[0], context.stop_flag
        self.steps = self._search(starts)

    def _search(self, starts: Sequence[Choice]) -> Iterator[int]:
        for start in starts:
            yield from self._run(start, 0, by_edges=False, hottest=None)
        for number in count():
            if not (self.arena.part.graph.own.any() or len(self.arena.part.graph.weights)):
                return
            by_edges = self._edges_suit(often=self._rng.random() > 0.1)
            # Tabu search digs where it stands, a warm anneal reshapes, and a hot one starts afresh.
            hottest = (0.1, None, 0.5, None)[number % 4]
            yield from self._run(self.goal.best, number, by_edges, None if by_edges else hottest)

    def _edges_suit(self, *, often: bool) -> bool:
        """Where an answer has fewer hyperedges than vertices, a vertex alone seldom gains."""
        graph, best = self.arena.part.graph, self.goal.best
        if not len(graph.weights) or len(graph.weights) > 50 * len(graph.own):
            return False
        edges, vertices = (self.arena.items(best, by_edges).sum() for by_edges in (True, False))
        return bool(edges <= vertices) == often

    def _run(
        self, start: Choice, number: int, by_edges: bool, hottest: float | None
    ) -> Iterator[int]:
        arena, rng = self.arena, self._rng
        space, walk = arena.empty_walk(by_edges, self.goal.minimise)
        walk.tally[RANDOM] = rng.integers(1 << 62)
        items = arena.items(start, by_edges)
        if hottest is None and number % 4 > 1:
            items[rng.random(len(items)) < rng.random()] = 0
        self._aim(arena, walk)
        yield 4 * arena.size + move_to(space, walk, items)
        self._collect(arena, space, walk)

        least = 10 * arena.size + 500 * len(items)
        work = int(min(least * 1.3 ** min(number, 100), max(least, _LONGEST_RUN)))
        steps_per_stage = 1 + work // (_STAGES * _LONGEST_STEP)
        step = work // (_STAGES * steps_per_stage)
        frozen_until = np.zeros(len(items), np.int64)
        tenure = int(2 ** rng.uniform(1, 5))
        dials = None
        for stage in np.repeat(np.linspace(0, 1, _STAGES), steps_per_stage):
            self._aim(arena, walk)
            chosen = walk.chosen > 0
            if hottest is None or not stage or not chosen.any():
                left = tabu(space, walk, frozen_until, tenure, step, self._stop)
            else:
                if dials is None:
                    unit, dials = _first_dials(walk, chosen)
                    movable = max(1, min(chosen.sum(), len(chosen) - chosen.sum()))
                flips = movable * hottest * (0.004 / hottest) ** stage
                left = anneal(space, walk, dials, _NOISE, flips, unit, step, self._stop)
            self._collect(arena, space, walk)
            yield step - left + 5_000

    def _aim(self, arena: Arena, walk: Walk) -> None:
        taken = arena.part.taken
        walk.tally[BUDGET] = self.goal.budget - taken.cost
        walk.tally[NEED] = self.goal.need - taken.weight

    def _collect(self, arena: Arena, space: Space, walk: Walk) -> None:
        if walk.tally[FOUND]:
            walk.tally[FOUND] = 0
            self.goal = self.goal.offered(arena.choice(walk.found, space.by_edges))


def _first_dials(walk: Walk, chosen: hd.Mask) -> tuple[float, np.ndarray]:
    """A typical price; and the temperature, its floor and the rate, from the weakest choices."""
    unit = float(walk.price[chosen].mean())
    ratios = walk.gain[chosen] / walk.price[chosen]
    rate = max(float(np.partition(ratios, len(ratios) // 10)[len(ratios) // 10]), 0.1 / unit)
    return unit, np.array([0.1 * rate * unit, 0.001 * rate * unit, rate])

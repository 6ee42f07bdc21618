"""Local search: an endless series of tabu and annealing runs, each longer than the last."""

from collections.abc import Iterator, Sequence
from itertools import count, cycle

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.goal import Choice, Goal
from hyperdense_plugins.engine.melting import melted
from hyperdense_plugins.kernels.graph import UNLIMITED, has_large_hyperedges, is_pairwise
from hyperdense_plugins.kernels.hidden import largest_clique, new_hunt
from hyperdense_plugins.kernels.moves import BUDGET, FOUND, NEED, RANDOM, Space, Walk, move_to
from hyperdense_plugins.kernels.walks import NOISE, anneal, tabu

_CALL_WORK = 20_000
"""What the Python around one kernel call costs."""
_STAGES = 24
_NEAR_RUNS = (0.3, None, None, 0.1, None, None)
_TINY = 1e-9
_SMALL_ANSWER, _LARGE_ARENA = 100, 800
_LONGEST_STEP = 2_000_000
_LONGEST_RUN = 400_000_000
_CLIQUES_FROM, _CLIQUE_STEP, _MOST_FOR_CLIQUES = 7, 10_000_000, 10_000
_ADOPTIONS, _ADOPTION_PASSES, _NEARLY = 2, 24, 0.001
NOISE_TABLE = -np.log((np.random.default_rng(0).permutation(NOISE) + 0.5) / NOISE)


class Searcher:
    """A worker. It begins from each of `starts`, and then from the best answer so far."""

    def __init__(
        self,
        arena: Arena,
        goal: Goal,
        starts: Sequence[Choice],
        rng: np.random.Generator,
        stop: hd.Ints,
    ) -> None:
        self.arena, self.goal = arena, goal
        self._rng, self._stop = rng.spawn(1)[0], stop
        self.steps = self._search(starts)

    def _search(self, starts: Sequence[Choice]) -> Iterator[int]:
        for start in starts:
            yield from self._run(self.arena, start, 0, by_edges=False, hottest=None)
        for number in count():
            if not (self.arena.part.graph.own.any() or len(self.arena.part.graph.weights)):
                return
            by_edges = self._edges_suit(often=self._rng.random() > 0.1)
            graph = self.arena.part.graph
            if len(graph.own) >= _LARGE_ARENA and has_large_hyperedges(graph):
                yield from self._regroup(number)
                yield from self._adopt(number)
            if not by_edges:
                yield from self._refine(number)
            if number % 4 == 3:
                yield from self._explore(number, by_edges)
                yield from self._seek_clique(number)
            # Tabu search digs where it stands, a warm anneal reshapes, and a hot one starts afresh.
            hottest = (0.1, None, 0.5, None)[number % 4]
            if hottest and by_edges:
                yield from self._restart(number)
            else:
                yield from self._run(self.arena, self.goal.best, number, by_edges, hottest)

    def _restart(self, number: int) -> Iterator[int]:
        """Hot anneals, mostly by hyperedges. Many short ones end in more places than a long one."""
        rng, left = self._rng, 2 * self._length(self.arena, number)
        while left > 0:
            hottest, length = 2 ** rng.uniform(-1.5, 0.3), int(rng.integers(min(number, 10) + 1))
            for work in self._run(self.arena, self.goal.best, length, rng.random() < 0.75, hottest):
                left -= work
                yield work

    def _refine(self, number: int) -> Iterator[int]:
        """Runs on the few vertices that are nearest to joining the best answer or leaving it."""
        arena, rng, n = self.arena, self._rng, len(self.arena.part.graph.own)
        left = self._length(arena, number)
        while left > 0 and n >= _LARGE_ARENA:
            size = int(arena.items(self.goal.best, False).sum())
            free = int(max(30, min(n / 6, min(size, n - size) * 2 ** rng.uniform(-4, 1))))
            near = arena.near(self.goal.best, free, self.goal.budget, rng)
            yield (setting_up := 10 * _CALL_WORK + 4 * arena.size + 60 * n)
            spent = 0
            for turn, hottest in enumerate(
                cycle(_NEAR_RUNS) if len(near.part.graph.weights) else ()
            ):
                if turn >= len(_NEAR_RUNS) and spent > 3 * setting_up:
                    break
                for work in self._run(near, self.goal.best, number + 6 + turn // 2, False, hottest):
                    spent += work
                    yield work
            left -= setting_up + spent

    def _regroup(self, number: int) -> Iterator[int]:
        """For as long as it gains."""
        left = self._length(self.arena, number + 2)
        while left > 0:
            before = self.goal.score
            for work in self._trade(self.goal.best, number):
                left -= work
                yield work
            if self.goal.score > before:
                left = self._length(self.arena, number + 6)

    def _trade(self, start: Choice, number: int) -> Iterator[int]:
        """An anneal that trades whole large hyperedges, with the hubs in and the hopeless out."""
        arena, rng = self.arena, self._rng
        free = max(10, int(arena.items(start, False).sum() * (1 - rng.random() ** 2 * 0.7)))
        wide = arena.wide(start, free, self.goal.budget, rng)
        yield 10 * _CALL_WORK + 6 * arena.size + 60 * len(arena.part.graph.own)
        if len(wide.part.graph.weights):
            length, hottest = number + int(rng.integers(3, 10)), rng.uniform(0.3, 1.0)
            yield from self._run(wide, start, length, rng.random() < 0.55, hottest)

    def _adopt(self, number: int) -> Iterator[int]:
        """New starts around heavy hyperedges that no walk reaches, as they pay only together."""
        near = _NEARLY * abs(self.goal.score)
        for rank in self._rng.integers(0, 4 * (number + 3), _ADOPTIONS):
            arena = self.arena
            if part := arena.adopting(self.goal.best, int(rank), self.goal.budget):
                start = melted(part, self.goal, self._stop, _ADOPTION_PASSES)
                self.goal = self.goal.offered(start)
                yield _ADOPTION_PASSES * (2 * arena.size + 15 * len(part.graph.own))
                if (-start.cost if self.goal.minimise else start.weight) > self.goal.score - near:
                    yield from self._trade(start, number)

    def _edges_suit(self, *, often: bool) -> bool:
        """Where an answer has fewer hyperedges than vertices, a vertex alone seldom gains."""
        graph, best = self.arena.part.graph, self.goal.best
        if not len(graph.weights) or len(graph.weights) > 50 * len(graph.own):
            return False
        edges, vertices = (self.arena.items(best, by_edges).sum() for by_edges in (True, False))
        return bool(edges <= vertices) == often

    def _run(
        self, arena: Arena, start: Choice, number: int, by_edges: bool, hottest: float | None
    ) -> Iterator[int]:
        rng = self._rng
        space, walk = arena.empty_walk(by_edges, self.goal.minimise)
        walk.tally[RANDOM] = rng.integers(1 << 62)
        items = arena.items(start, by_edges)
        if hottest is None and number % 4 > 1:
            items[rng.random(len(items)) < rng.random()] = 0
        self._aim(arena, walk)
        yield 10 * _CALL_WORK + 4 * arena.size + move_to(space, walk, items)
        self._collect(arena, space, walk)

        work = self._length(arena, number)
        steps_per_stage = 1 + work // (_STAGES * _LONGEST_STEP)
        step = work // (_STAGES * steps_per_stage)
        frozen_until = np.zeros(len(items), np.int64)
        tenure = int(2 ** rng.uniform(1, 5))
        dials = None
        for stage in np.repeat(np.linspace(0, 1, _STAGES), steps_per_stage):
            self._aim(arena, walk)
            chosen = walk.chosen > 0
            if hottest is None or not stage or not chosen.any():
                surcharge = _TINY if by_edges or not len(items) else self._surcharge(walk)
                left = tabu(space, walk, frozen_until, tenure, surcharge, step, self._stop)
            else:
                if dials is None:
                    unit, dials = _first_dials(walk, chosen)
                    movable = max(1, min(chosen.sum(), len(chosen) - chosen.sum()))
                flips = movable * hottest * (0.004 / hottest) ** stage
                left = anneal(space, walk, dials, NOISE_TABLE, flips, unit, step, self._stop)
            self._collect(arena, space, walk)
            yield step - left + _CALL_WORK

    def _surcharge(self, walk: Walk) -> float:
        """To spend the budget to the last, it can pay to lean towards dear or cheap vertices."""
        return float(walk.price.min() * (2 ** self._rng.normal(0, 0.6) - 1))

    def _explore(self, number: int, by_edges: bool) -> Iterator[int]:
        """Short searches around one or two random items, for a tight group far from the best.

        Only a small answer can be built again and again from nothing.
        """
        arena, rng = self.arena, self._rng
        chosen = arena.items(self.goal.best, by_edges)
        size, n = int(chosen.sum()), len(chosen)
        if size > min(_SMALL_ANSWER, n // 2):
            return
        space, walk = arena.empty_walk(by_edges, self.goal.minimise)
        walk.tally[RANDOM] = rng.integers(1 << 62)
        left, step = 4 * self._length(arena, number), 8 * (size + 1) * (n + arena.size // n)
        while left > 0:
            held = [int(rng.integers(n))]
            near = np.ones(n, np.bool_) if by_edges else arena.neighbours(held[0])
            if near.any() and rng.random() < 0.5:
                others = np.flatnonzero(near)
                held.append(int(others[rng.integers(len(others))]))
                near = near if by_edges else near & arena.neighbours(held[1])
            items, frozen_until = np.zeros(n, np.int8), np.where(near, 0, UNLIMITED)
            items[held], frozen_until[held] = 1, UNLIMITED
            self._aim(arena, walk)
            work = 3 * _CALL_WORK + move_to(space, walk, items) + step
            tabu(space, walk, frozen_until, 3, _TINY, step, self._stop)
            self._collect(arena, space, walk)
            left -= work
            yield work

    def _seek_clique(self, number: int) -> Iterator[int]:
        """Where the best answer is nearly a clique of a graph, a whole one may lie elsewhere."""
        arena, graph = self.arena, self.arena.part.graph
        size, n = int(arena.items(self.goal.best, False).sum()), len(graph.own)
        if number < _CLIQUES_FROM or size > _SMALL_ANSWER or n > _MOST_FOR_CLIQUES:
            return
        if not is_pairwise(graph) or arena.items(self.goal.best, True).sum() < 0.45 * size * (
            size - 1
        ):
            return
        hunt = new_hunt(graph, int(self._rng.integers(1 << 62)))
        space, walk = arena.empty_walk(False, self.goal.minimise)
        yield 30 * arena.size
        for _ in range(1 + 24 * self._length(arena, number) // _CLIQUE_STEP):
            items = np.zeros(n, np.int8)
            items[hunt.best[: largest_clique(hunt, _CLIQUE_STEP, self._stop)]] = 1
            self._aim(arena, walk)
            work = move_to(space, walk, items)
            self._collect(arena, space, walk)
            yield work + _CLIQUE_STEP

    def _length(self, arena: Arena, number: int) -> int:
        least = 10 * arena.size + 500 * len(arena.part.graph.own)
        return int(min(least * 1.3 ** min(number, 100), max(least, _LONGEST_RUN)))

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
    paid = chosen & (walk.price > 0)  # A hyperedge within the others costs nothing.
    if not paid.any():
        paid = chosen
    prices = np.maximum(walk.price[paid], 1)
    unit, ratios = float(prices.mean()), walk.gain[paid] / prices
    rate = max(float(np.partition(ratios, len(ratios) // 10)[len(ratios) // 10]), 0.1 / unit)
    return unit, np.array([0.1 * rate * unit, 0.001 * rate * unit, rate])

"""Local search under rows: an endless series of runs, each on the vertices that are in doubt."""

from collections.abc import Callable, Generator, Iterator
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.local_search import NOISE_TABLE
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, UNLIMITED, Reals, degrees, free_where
from hyperdense_plugins.kernels.limits import columns
from hyperdense_plugins.kernels.moves import FOUND, NEED, RANDOM, gains, move_to
from hyperdense_plugins.kernels.straining import Strain, anneal_strained, tabu_strained
from hyperdense_plugins.ruled.linear import Lead, Linear
from hyperdense_plugins.ruled.residues import Residue, sums

_CALL_WORK = 20_000
_STAGES = 24
_LONGEST_STEP, _LONGEST_RUN = 2_000_000, 300_000_000
_FEW, _REMEMBERED = 60, 200
_HOT, _COLD = 0.08, 0.004
"""As shares of what the rows charge a vertex."""
_SOFT, _STIFF = 0.3, 9.0


class Walker:
    """A worker. Its `lead` is the relaxation that last led it to a better answer."""

    def __init__(
        self, root: Residue, lead: Lead, goal: Goal, rng: np.random.Generator, stop: hd.Ints
    ) -> None:
        self.goal, self._root = goal, root
        self.relaxed = self.lead = lead = self.own(lead)
        self._felt, self._samples = np.zeros(len(lead.prices)), np.zeros(len(lead.prices))
        self._rng, self._stop = rng.spawn(1)[0], stop
        self._degrees = self._reach()
        self.steps = self._search()

    def own(self, lead: Lead) -> Lead:
        """From a relaxation of the problem as rows, what is about its own root."""
        return lead

    def _reach(self) -> NDArray[Any]:
        return degrees(self._root.rest.graph)

    def _gains(self, chosen: hd.Mask) -> hd.Ints:
        return gains(self._root.rest.graph, free_where(chosen))

    def _placed(self, residue: Residue, start: hd.Mask) -> tuple[Any, Any, int]:
        """The space and the walk for the kernels, and the work that it took to make them."""
        space, walk = Arena(residue.rest).empty_walk(False, self.goal.minimise)
        walk.tally[NEED] = UNLIMITED
        return space, walk, move_to(space, walk, free_where(start))

    @property
    def felt(self) -> Reals:
        """The prices at which its anneals near the best answer kept to the rows.

        Where the relaxation is weak, they say more of what room is worth than its own do.
        """
        return np.where(self._samples > 0, self._felt, self.lead.prices)

    def _feel(self, prices: Reals, is_live: hd.Mask) -> None:
        self._samples = np.minimum(self._samples + is_live, _REMEMBERED)
        self._felt += (prices - self._felt) * is_live / np.maximum(self._samples, 1)

    def completing(self, chosen: hd.Mask) -> Iterator[int]:
        """One run that looks for what these vertices of the root need to meet the rows."""
        if residue := self._root.decided(np.where(chosen, IN, FREE).astype(np.int8), self.goal):
            yield from self._run(residue, self.lead, np.zeros(residue.n, np.bool_), 0)

    def _search(self) -> Iterator[int]:
        rng, root = self._rng, self._root
        for number in count():
            lead, has_answer = self.lead, self.goal.best.weight >= 0
            if is_near := has_answer and number > 1 and rng.random() < 0.5:
                base = np.isin(root.rest.graph.ids, self.goal.best.vertices)
            else:
                lead = self.relaxed
                if number and lead.is_vague:
                    lead = yield from self._sceptical()
                base = lead.chosen > 0.5
            size = max(int(base.sum()), int(lead.chosen.sum()))
            doublings = rng.uniform(*((-2, 5) if self.relaxed.is_vague else (-4, 2)))
            wanted = _FEW + int(size * 2 ** (doublings if number else 0))
            wanted <<= 0 if has_answer else min(number, 20)
            free = (self._near if is_near else self._in_doubt)(lead, base, wanted)
            states = np.where(free, FREE, np.where(base, IN, OUT)).astype(np.int8)
            yield 10 * _CALL_WORK + 10 * root.size
            if residue := root.decided(states, self.goal):
                before = self.goal
                for work in self._run(residue, lead, lead.on(residue, base), number, is_near):
                    self.lead = self.lead if self.goal is before else lead
                    yield work
                    before = self.goal

    def _sceptical(self) -> Generator[int, None, Lead]:
        """The relaxation takes a little of many large hyperedges, which no choice can.

        Without the largest it points to other vertices, and is often nearly whole.
        """
        root, graph = self._root, self._root.rest.graph
        if not len(sizes := np.diff(graph.edge_ptr)):
            return self.relaxed
        keep = sizes <= np.quantile(sizes, self._rng.uniform(0.1, 0.9))
        ptr = np.append(0, np.cumsum(sizes[keep])).astype(np.uint32)
        members = graph.members[np.repeat(keep, sizes)]
        graph = graph._replace(edge_ptr=ptr, members=members, weights=graph.weights[keep])
        linear = Linear(root._replace(rest=root.rest._replace(graph=graph)), self.goal, self.lead)
        for passes in (4, 4, 8, 8):
            yield linear.improve(passes, self.goal, self._stop)
        return linear.lead

    def _in_doubt(self, lead: Lead, base: hd.Mask, wanted: int) -> hd.Mask:
        """By the relaxation: what it takes in part, and what has the least surplus either way."""
        noise, apart = self._rng.uniform(0, 0.2, len(base)), np.abs(lead.chosen - base)
        doubt = np.abs(lead.surplus) + lead.typical * (noise - apart)
        # Where a whole level is taken a little, its vertices of high degree are the likeliest.
        doubt -= 0.01 * self._degrees * (lead.chosen > 0.001) * ~base
        free = apart > 0.3
        free[np.argsort(doubt)[:wanted]] = True
        return free

    def _near(self, lead: Lead, base: hd.Mask, wanted: int) -> hd.Mask:
        """The chosen vertices that gain least for their price, and the others that gain most."""
        limits = self._root.limits
        charges = np.repeat(lead.prices, np.diff(limits.ptr)) * limits.amounts
        # A little of the degree tells apart the many vertices that alone would complete nothing.
        hope = self._degrees * self._rng.uniform(0.01, 0.02, len(base))
        worth = self._gains(base) + hope
        order = np.argsort(worth - np.bincount(limits.vertices, charges, len(base)))
        free = np.zeros(len(base), np.bool_)
        free[order[base[order]][: wanted // 2]] = free[order[~base[order]][-wanted:]] = True
        return free

    def _run(
        self, residue: Residue, lead: Lead, start: hd.Mask, number: int, is_near: bool = False
    ) -> Iterator[int]:
        """Anneal, unless it is the first run, and then mend and polish by tabu search."""
        if not residue.n:
            self._offer(residue, start)
            yield _CALL_WORK
            return
        rng, strain = self._rng, _strain(residue, start, lead.prices)
        space, walk, work = self._placed(residue, start)
        walk.tally[RANDOM] = rng.integers(1 << 62)
        yield _CALL_WORK + work

        def step(kernel: Callable[..., int], work: int, *dials: object) -> int:
            self._aim(residue, strain, walk.chosen[: residue.n] > 0)
            left = kernel(space, walk, strain, *dials, work, self._stop)
            if walk.tally[FOUND]:
                walk.tally[FOUND] = 0
                self._offer(residue, walk.found > 0)
            return work - left + 2 * _CALL_WORK

        least = 20 * residue.size + 2000 * residue.n
        length = int(min(least * 1.3 ** min(number, 50), max(least, _LONGEST_RUN)))
        charged = float(np.abs(strain.prices[strain.at.rows] * strain.at.amounts).sum())
        typical = max(charged / residue.n, 0.01 * lead.typical) if charged else lead.typical
        hottest, repeats = _HOT * 2 ** rng.uniform(-1.5, 3), 1 + length // (_STAGES * _LONGEST_STEP)
        for stage in np.repeat(np.linspace(0, 1, _STAGES), repeats) if number else ():
            heat = typical * hottest * (_COLD / hottest) ** stage
            dials = heat, _SOFT * (_STIFF / _SOFT) ** stage, NOISE_TABLE
            yield step(anneal_strained, length // (_STAGES * repeats), *dials)
            if is_near and 0.5 < stage < 0.85:
                self._feel(strain.prices, np.diff(residue.limits.ptr) > 0)
        frozen_until, tenure = np.zeros(residue.n, np.int64), int(2 ** rng.uniform(1, 5))
        fines, off = typical / strain.units, np.abs(strain.over) / strain.units
        to_mend = min(int(off[(strain.prices > 0) | (strain.over > 0)].sum()), residue.n)
        left = min(length // 4 + to_mend * residue.size, _LONGEST_RUN)
        while left > 0:
            work = min(left, _LONGEST_STEP)
            left -= (work := step(tabu_strained, work, frozen_until, tenure, fines, typical))
            yield work

    def _aim(self, residue: Residue, strain: Strain, chosen: hd.Mask) -> None:
        taken, goal = residue.rest.taken, self.goal
        if goal.minimise:
            strain.over[0] = taken.cost + residue.rest.graph.costs[chosen].sum() - goal.budget
        strain.tally[:] = np.count_nonzero(strain.over > 0), goal.need - taken.weight

    def _offer(self, residue: Residue, chosen: hd.Mask) -> None:
        if choice := residue.choice(chosen):
            self.goal = self.goal.offered(choice)


def _strain(residue: Residue, chosen: hd.Mask, prices: Reals) -> Strain:
    limits, sizes = residue.limits, np.diff(residue.limits.ptr)
    over = sums(limits, limits.amounts * chosen[limits.vertices]) - limits.room
    over[0] = 0
    units = np.maximum(sums(limits, np.abs(limits.amounts)) / np.maximum(sizes, 1), 1)
    at = columns(limits, residue.n)
    return Strain(at, over, prices * (sizes > 0), units, np.zeros(2, np.int64))

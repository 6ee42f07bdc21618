"""Best-first branch and bound that keeps, for each case, what the checker needs to close it.

Whatever is stated against the answer in hand holds against any higher bound too. So the tree can be
cut off at any time, and then proves the highest bound among its open cases.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_plugins.proof.multipliers import Combination, combination
from hyperdense_plugins.proof.narrowing import FREE, IN, OUT, Preamble, Rest, narrowed, whole
from hyperdense_plugins.proof.relaxing import Ascent, Hint

_PASSES = (10, 10, 20, 20, 40, 40, 80, 80)
_PATIENCE = 0.05
_SETTLED = 0.3
"""A case in which this share of the vertices is decided is relaxed again before it is split."""
_LEFT_BY_PAIRS = 0.7
_SECONDS_TO_WRITE_A_TERM = 1e-6
_MOST_TERMS = 20_000_000
"""Some 300 MB of steps."""
_MOST_HELD = 100_000_000
"""Entries of the open cases: some 1 GB."""


class Argument(NamedTuple):
    """Its `bound` follows from the combination, or without one from propagation alone."""

    bound: int
    preamble: Preamble | None = None
    combination: Combination | None = None
    settles: bool = False
    """Whether the combination decides vertices, on which the children rely."""
    split: int | None = None
    children: tuple["Supposition", ...] = ()
    """With the vertex `split` and without it; or if there is none, the one case that is left."""


@dataclass
class Supposition:
    argument: Argument | None = None
    """It is set in one step, so that steps can be written while the tree grows."""


class _Opening(NamedTuple):
    case: Supposition
    rest: Rest
    """That of its parent."""
    states: NDArray[np.int8]
    hint: Hint | None


class Cases:
    """Inside, weights are counted in their greatest common divisor, `unit`."""

    def __init__(self, program: hd.Program, answer: hd.Ints) -> None:
        h = program.hypergraph
        weights = h.weight_amounts.numerators
        self.program, self.answer = program, answer
        self.unit = int(np.gcd.reduce(weights)) or 1
        self.reached = sum(weights[h.covered(answer)].tolist())
        self._weights, self._best = weights // self.unit, self.reached // self.unit
        self.root, self.total = Supposition(), sum(self._weights.tolist())
        self._open: list[tuple[int, int, _Opening]] = []
        self._turns, self._terms, self._held = count(), 0, 0
        self._paired: bool | None = None

    def bounds(self, context: hd.Context) -> Iterator[int]:
        """Each stays provable from `root` as the tree grows."""
        yield (bound := self.total) * self.unit
        rest = whole(self.program, self._weights)
        self._push(bound, _Opening(self.root, rest, np.full(len(rest.own), FREE, np.int8), None))
        while bound > self._best and self._has_room(context):
            opening = heapq.heappop(self._open)[2]
            self._held -= opening.rest.size
            opening.case.argument = argument = self._argue(opening, bound, context.stop_flag)
            self._terms += argument.combination.size if argument.combination else 0
            if preamble := argument.preamble:
                self._terms += len(preamble.places) + 5 * len(preamble.unaffordable)
                self._terms += len(preamble.budget.costs) if preamble.budget else 0
            if (highest := max(-self._open[0][0] if self._open else 0, self._best)) < bound:
                yield (bound := highest) * self.unit

    def _has_room(self, context: hd.Context) -> bool:
        writing = _SECONDS_TO_WRITE_A_TERM * (self._terms + self.program.hypergraph.n_incidences)
        return context.time_left > writing and self._terms < _MOST_TERMS and self._held < _MOST_HELD

    def _push(self, bound: int, opening: _Opening) -> None:
        self._held += opening.rest.size
        heapq.heappush(self._open, (-bound, -next(self._turns), opening))

    def _argue(self, opening: _Opening, above: int, stop: hd.Ints) -> Argument:
        """Also opens the children. `above` is the bound that the case came with."""
        if not (found := narrowed(opening.rest, opening.states)):
            return Argument(-1)
        rest, preamble = found
        if rest.total <= self._best or not len(rest.vertices):
            # If this choice beats the answer, no proof can rule it out.
            self._best = max(self._best, rest.total)
            return Argument(rest.total, preamble)
        ascent = self._relaxed(rest, opening.hint, stop)
        multipliers, scaled, surplus = combination(ascent)
        argument = Argument(scaled // multipliers.scale, preamble, multipliers)
        if argument.bound <= self._best:
            return argument
        settled = abs(surplus) > scaled - multipliers.scale * (self._best + 1)
        states = np.where(settled, np.where(surplus > 0, IN, OUT), FREE).astype(np.int8)
        hint, split, options = ascent.hint, None, [states]
        if settled.mean() < _SETTLED:
            doubt = (np.minimum(hint.chosen, 1 - hint.chosen) + 0.01) * ascent.degrees
            vertex = int(np.argmax(np.where(settled, -1, doubt)))
            split, options = int(rest.vertices[vertex]), [states, states.copy()]
            options[0][vertex], options[1][vertex] = IN, OUT
        children = tuple(Supposition() for _ in options)
        for child, option in zip(children, options, strict=True):
            self._push(min(above, argument.bound), _Opening(child, rest, option, hint))
        return argument._replace(settles=bool(settled.any()), split=split, children=children)

    def _relaxed(self, rest: Rest, hint: Hint | None, stop: hd.Ints) -> Ascent:
        """Pairs are slow and long to state, so they are used only if they help much at first."""
        ascent = Ascent(rest, hint, paired=bool(self._paired))
        gap = self._descend(ascent, stop)
        if self._paired is None and hint and gap > 0:
            other = Ascent(rest, ascent.hint, paired=True)
            self._paired = self._descend(other, stop) < _LEFT_BY_PAIRS * gap
            return other if self._paired else ascent
        return ascent

    def _descend(self, ascent: Ascent, stop: hd.Ints) -> float:
        """Until the case is closed, or a step does little. Returns the gap that is left."""
        wanted, gap = (self._best + 1 - ascent.rest.taken) / (1 << ascent.shift), math.inf
        for passes in _PASSES:
            before, gap = gap, ascent.improve(passes, stop) - wanted
            if gap < -0.02 or abs(before - gap) < _PATIENCE * gap:
                break
        return gap

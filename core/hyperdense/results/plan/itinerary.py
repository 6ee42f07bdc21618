"""An order cut into steps and waves."""

from bisect import bisect_right
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hyperdense.analysis.meeting import Met, meetings_at
from hyperdense.model.arrays import Ints
from hyperdense.model.gates.ways import priced
from hyperdense.model.labels import Label
from hyperdense.model.numbers import exact, plain
from hyperdense.solve.plan.course import Course, Timeline


class Step(NamedTuple):
    add: tuple[Label, ...]
    unlocks: tuple[Label, ...]
    covered_weight: int | float
    spent: int | float


class Itinerary:
    """A length, and the end of a step or a wave, is that of a prefix of the order."""

    def __init__(self, course: Course, timeline: Timeline) -> None:
        self.course, self.timeline, self.posed, self.h = (
            course,
            timeline,
            course.posed,
            course.priced,
        )
        self.order = tuple(self.h.vertex_labels.take(timeline.order))
        edges = np.argsort(timeline.lengths, kind="stable")
        self._ptr = timeline.lengths[edges].searchsorted(np.arange(len(self.order) + 2))
        self.unlocked: Ints = edges[: self._ptr[-1]]
        """The hyperedges, by when they are covered."""
        self.uncovered: Ints = edges[self._ptr[-1] :]
        self.start = Step((), self.unlocked_by(0, 0), *self.totals(0))
        self.step_ends: list[int] = (1 + np.flatnonzero(np.diff(self._ptr[1:]))).tolist()

    @cached_property
    def wave_ends(self) -> list[int]:
        """No wave ends within a circle of prerequisites."""
        ranks, ends = self.course.ranks[self.timeline.order], np.ones(len(self.order) + 1, np.bool_)
        ends[1:-1] = (ranks[1:] != ranks[:-1]) | (ranks[1:] == 0)
        lengths, spent = np.flatnonzero(ends), self.timeline.spent[ends].tolist()
        scale, limits = self.h.cost_amounts.denominator, self.posed.question.waves or ()
        return [int(lengths[bisect_right(spent, exact(x, "wave") * scale) - 1]) for x in limits]

    @cached_property
    def meetings(self) -> list[Met]:
        """For each of `unlocked`, if the question has gates."""
        if not (gating := self.posed.gating):
            return []
        places = self.course.problem._places(self.timeline.order, self.course.owned)
        since = priced(gating.gates, places, np.maximum)[0]
        return meetings_at(gating, since, self.unlocked, self.timeline.lengths[self.unlocked])

    def cut(self, ends: list[int]) -> tuple[Step, ...]:
        return tuple(
            Step(self.order[start:end], self.unlocked_by(start + 1, end), *self.totals(end))
            for start, end in pairwise([0, *ends])
        )

    def unlocked_by(self, shortest: int, longest: int) -> tuple[Label, ...]:
        edges = self.unlocked[self._ptr[shortest] : self._ptr[longest + 1]]
        return tuple(self.h.edge_labels.take(edges))

    def totals(self, length: int) -> tuple[int | float, int | float]:
        """The weight that is covered, and what is spent."""
        weight = Fraction(int(self.timeline.covered[length]), self.h.weight_amounts.denominator)
        spent = Fraction(int(self.timeline.spent[length]), self.h.cost_amounts.denominator)
        return plain(weight), plain(spent)

    def in_units(self, waiting: int) -> Fraction:
        return Fraction(
            waiting, self.h.weight_amounts.denominator * self.h.cost_amounts.denominator
        )

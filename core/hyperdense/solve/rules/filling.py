"""Choosing under rows as a person would: down a list, passing over whatever does not fit."""

from collections.abc import Callable

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ids, Ints, Mask, mask_of
from hyperdense.model.rules.rows import Rows, direct_needs, row_sums, selected, with_needs

_PATIENCE = 200_000
_BATCH = 200
"""After so many vertices in vain, the rest of the list is sifted in one go."""


class Filling:
    """It is quick and proves nothing: it may find no choice where there is one.

    It knows `count` vertices, and passes over the rows that hold a gate.
    """

    def __init__(self, rows: Rows, count: int, include: Ids = (), exclude: Ids = ()) -> None:
        self._needs = direct_needs(rows)
        is_plain = row_sums(rows, (rows.vertices >= count).astype(int)) == 0
        self._rows = rows = selected(rows, np.flatnonzero(is_plain & ~rows.prerequisites))
        self._owners = np.repeat(np.arange(len(rows)), np.diff(rows.ptr))
        ptr, at = csr.grouped(rows.vertices, np.arange(len(rows.vertices)), count)
        self._columns = ptr.tolist(), self._owners[at].tolist(), rows.amounts[at].tolist()
        self._allowed = ~mask_of(exclude, count)
        room = rows.limits - row_sums(rows, np.minimum(rows.amounts, 0))
        forced = rows.vertices[-rows.amounts > room[self._owners]]
        self._first = [*np.asarray(include, np.int64).tolist(), *forced.tolist()]
        counts = (np.diff(rows.ptr) == count) & (
            row_sums(rows, (rows.amounts < 1).astype(int)) == 0
        )
        self._most = int(min(rows.limits[counts], default=count))
        """No choice has more vertices."""
        self._patience = 0
        self._chosen, self._slack = set[int](), list[int]()

    def filled(self, order: Ints, start: Ids = (), wanted: Ints | None = None) -> Ints | None:
        """From `start`, the first of `order` that minimums call for, and then all that fit.

        With `wanted`, only those are taken for no other reason than that they fit.
        """
        self._chosen = with_needs([*self._first, *np.asarray(start, int).tolist()], self._needs)
        if not self._allowed[list(self._chosen)].all():
            return None
        self._slack = (self._rows.limits - self._rows.used(list(self._chosen))).tolist()
        self._patience = _PATIENCE + 2 * len(self._allowed)
        self._take(order, self._helping, only_to_help=True)
        self._take(order if wanted is None else wanted, self._fitting, only_to_help=False)
        return None if min(self._slack, default=0) < 0 else np.array(sorted(self._chosen), np.int64)

    def room_beside(self, chosen: Ints) -> Callable[[Ints], bool]:
        """A test of whether some vertices can be added to a choice, with nothing else."""
        had, slack = set(chosen.tolist()), (self._rows.limits - self._rows.used(chosen)).tolist()

        def fits(more: Ints) -> bool:
            group = with_needs(more.tolist(), self._needs, had)
            return len(group) == len(more) and all(
                x <= slack[r] for r, x in self._sums(group).items()
            )

        return fits

    def _sums(self, group: set[int]) -> dict[int, int]:
        (ptr, rows, amounts), sums = self._columns, dict[int, int]()
        for vertex in group:
            for at in range(ptr[vertex], ptr[vertex + 1]):
                sums[rows[at]] = sums.get(rows[at], 0) + amounts[at]
        return sums

    def _take(self, order: Ints, sift: Callable[[], Mask], *, only_to_help: bool) -> None:
        while len(order := order[(sift() & self._allowed)[order]]):
            in_vain = done = 0
            for vertex in order[: 50 * _BATCH].tolist():
                done += 1
                if (in_vain := in_vain + (not self._add(vertex, only_to_help))) > _BATCH:
                    break
            order = order[done:]

    def _helping(self) -> Mask:
        is_broken = np.array([room < 0 for room in self._slack], np.bool_)
        helps = is_broken[self._owners] & (self._rows.amounts < 0)
        return mask_of(self._rows.vertices[helps], len(self._allowed)) & self._fitting()

    def _fitting(self) -> Mask:
        room = np.maximum(np.array(self._slack, self._rows.limits.dtype), 0)
        too_large = self._rows.amounts > room[self._owners]
        return ~mask_of(self._rows.vertices[too_large], len(self._allowed))

    def _group(self, vertex: int) -> set[int] | None:
        """With what it needs, if that may be chosen. Long chains use up a store of patience."""
        found, waiting = {vertex}, [vertex]
        while waiting:
            for needed in self._needs.get(waiting.pop(), ()):
                if needed not in found and needed not in self._chosen:
                    self._patience -= 1
                    if len(found) >= self._most or self._patience < 0 or not self._allowed[needed]:
                        return None
                    found.add(needed)
                    waiting.append(needed)
        return found

    def _add(self, vertex: int, only_to_help: bool) -> bool:
        """With its prerequisites, unless that would make a row worse than it may be."""
        if vertex in self._chosen:
            return False
        if (group := self._group(vertex)) is None:
            return False
        slack, taken = self._slack, self._sums(group)
        if any(amount > max(slack[row], 0) for row, amount in taken.items()):
            return False
        if only_to_help and not any(x < 0 and slack[row] < 0 for row, x in taken.items()):
            return False
        self._chosen |= group
        for row, amount in taken.items():
            slack[row] -= amount
        return True

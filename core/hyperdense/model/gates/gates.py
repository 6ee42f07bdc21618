"""The gate: a derived vertex that is on when enough of its members are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ids, Ints, Mask, mask_of


@dataclass(frozen=True, eq=False)
class Gates:
    """Vertices that cannot be chosen, but are on when enough of their members are chosen or on.

    They are the last vertices of a problem's hypergraph, from the id `first` on. Gate ``first + g``
    has the members ``members[ptr[g]:ptr[g + 1]]``, which are distinct and have lower ids, and needs
    ``thresholds[g]`` of them. For a solver, that is from one to all.

    Examples
    --------
    >>> gates = hd.Gates.of(3, [([0, 1], 1), ([2, 3], 2)])
    >>> gates.on([1]).tolist(), gates.on([1, 2]).tolist()
    ([1, 3], [1, 2, 3, 4])
    """

    first: int
    ptr: Ints
    members: Ints
    thresholds: Ints

    @staticmethod
    def of(first: int, gates: Iterable[tuple[Sequence[int], int]]) -> "Gates":
        """Make gates from pairs of their members and their threshold."""
        gates = list(gates)
        sizes = np.array([len(members) for members, _ in gates], np.int64)
        members = np.array([v for members, _ in gates for v in members], np.int64)
        return Gates(first, csr.pointers(sizes), members, np.array([t for _, t in gates], np.int64))

    def __len__(self) -> int:
        return len(self.thresholds)

    def on(self, vertices: Ids) -> Ints:
        """The ids of a choice and of the gates that it turns on, in rising order."""
        return np.flatnonzero(self._states(vertices))

    def _states(self, vertices: Ids) -> Mask:
        states = mask_of(vertices, self.first + len(self))
        for gates, slots in self._by_layer():
            sums = csr.pointers(states[self.members[slots]].astype(np.int64))
            counts = np.diff(sums[self.ptr[gates.start : gates.stop + 1] - slots.start])
            states[self.first :][gates] = counts >= self.thresholds[gates]
        return states

    @cached_property
    def _owners(self) -> Ints:
        """For each place in `members`, the number of its gate."""
        return np.repeat(np.arange(len(self)), np.diff(self.ptr))

    @cached_property
    def _layers(self) -> list[int]:
        highest = np.append(-1, np.maximum.accumulate(self.members))[self.ptr[1:]]
        ends = [0]
        while ends[-1] < len(self):
            ends.append(max(int(highest.searchsorted(self.first + ends[-1])), ends[-1] + 1))
        return ends

    def _by_layer(self) -> Iterator[tuple[slice, slice]]:
        """Runs of gates that are no members of one another, with their places in `members`."""
        for start, stop in zip(self._layers, self._layers[1:], strict=False):
            yield slice(start, stop), slice(int(self.ptr[start]), int(self.ptr[stop]))


def joined(gates: Gates, ptr: Ints, members: Ints, thresholds: Ints) -> Gates:
    """With further gates after them."""
    return Gates(
        gates.first,
        np.append(gates.ptr, gates.ptr[-1] + ptr[1:]),
        np.append(gates.members, members).astype(np.int64),
        np.append(gates.thresholds, thresholds).astype(np.int64),
    )


def projected(gates: Gates, keep: Mask, taken: Ids) -> Gates:
    """On the vertices and gates in `keep`, under new ids, where `taken` are on and the rest off."""
    owners, kept = gates._owners, keep[gates.first :]
    met = np.bincount(owners[mask_of(taken, len(keep))[gates.members]], minlength=len(gates))
    stays = keep[gates.members] & kept[owners]
    return Gates(
        int(keep[: gates.first].sum()),
        csr.pointers(np.bincount(owners[stays], minlength=len(gates))[kept]),
        (np.cumsum(keep) - 1)[gates.members[stays]],
        (gates.thresholds - met)[kept],
    )


def passed_down(gates: Gates, values: np.ndarray) -> np.ndarray:
    """From a number for each vertex and gate: each one's own, plus those of all that it serves."""
    values = values.astype(np.float64)
    for _, slots in reversed(list(gates._by_layer())):
        above = values[gates.first + gates._owners[slots]]
        np.add.at(values, gates.members[slots], np.minimum(above, 1e200))
    return values

"""Many vertex sets as prefixes of a few orders: scoring them, and keeping them in little room."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperdense.model import csr
from hyperdense.model.arrays import Ints, Mask, mask_of
from hyperdense.model.hypergraph import Hypergraph


def prefix_weights(h: Hypergraph, order: Ints) -> Ints:
    """The weight of each prefix, in numerators. A -1 stands for a vertex that `h` lacks."""
    place = np.full(h.n_vertices + 1, len(order), np.int32)
    place[order] = np.arange(len(order), dtype=np.int32)
    weights = h.weight_amounts.numerators
    gains = np.zeros(len(order) + 1, weights.dtype)
    np.add.at(gains, csr.reduce_rows(np.maximum, place, h.edge_ptr, h.edge_vertices), weights)
    return csr.pointers(gains[:-1])


class Stretch(NamedTuple):
    """The prefixes of an order from length `start` on: a bit for each vertex, and what follows."""

    start: int
    bits: NDArray[np.uint8]
    following: Ints

    @classmethod
    def of(cls, order: Ints, shortest: int, longest: int, n: int) -> "Stretch":
        bits = np.packbits(mask_of(order[:shortest], n))
        return cls(shortest, bits, order[shortest:longest].astype(np.int32))

    def order(self) -> Ints:
        return np.concatenate((np.flatnonzero(np.unpackbits(self.bits)), self.following))

    def mask(self, length: int) -> Mask:
        mask = np.unpackbits(self.bits).view(np.bool_)
        mask[self.following[: length - self.start]] = True
        return mask


class Prefixes(NamedTuple):
    """Set i is the first `lengths[i]` vertices of `stretches[owners[i]]`."""

    stretches: Mapping[int, Stretch]
    owners: Ints
    lengths: Ints

    def vertices(self, row: int) -> Ints:
        return np.flatnonzero(self.stretches[self.owners[row]].mask(self.lengths[row]))

    def scored(self, score: Any) -> Ints:
        """A number for each set, where `score(order)` gives one for each prefix of an order."""
        values = np.zeros(len(self.owners), np.int64)
        for owner, stretch in self.stretches.items():
            rows, scores = self.owners == owner, score(stretch.order())
            values = values.astype(scores.dtype, copy=False)
            values[rows] = scores[self.lengths[rows]]
        return values

    def changes(self) -> Iterator[tuple[Ints, Ints]]:
        """For each set, the vertices to add to the one before it, and those to drop."""
        last, reached = None, 0
        for owner, length in zip(self.owners.tolist(), self.lengths.tolist(), strict=True):
            stretch = self.stretches[owner]
            if stretch is last:
                added = stretch.following[reached - stretch.start : length - stretch.start]
                yield added, added[:0]
            else:
                now = stretch.mask(length)
                before = np.zeros_like(now) if last is None else last.mask(reached)
                yield np.flatnonzero(now & ~before), np.flatnonzero(before & ~now)
            last, reached = stretch, length

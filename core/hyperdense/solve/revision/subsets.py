"""Trying every way to choose among a few vertices, while all the others stay as they are."""

import numpy as np
from numpy.typing import NDArray

from hyperdense.model import csr
from hyperdense.model.arrays import Ints, Mask, mask_of
from hyperdense.model.hypergraph import Hypergraph

POOL = 16


def best_subset(
    h: Hypergraph, chosen: Mask, pool: Ints, current: Mask, budget: float, most: int
) -> Mask:
    """The heaviest within the budget and `most` changes. It works in floats, so check it."""
    fixed = chosen & ~mask_of(pool, len(chosen))
    near = h.select_edges(h.covered(np.union1d(np.flatnonzero(fixed), pool)))
    bits = np.zeros(len(chosen), np.int64)
    bits[pool] = 1 << np.arange(len(pool))
    needs = csr.reduce_rows(np.add, bits, near.edge_ptr, near.edge_vertices)
    weights = np.bincount(needs, near.weights, 1 << len(pool)).astype(np.float64)
    for bit in range(len(pool)):
        # Each subset gains the weight of the same subset without this vertex.
        halves = weights.reshape(-1, 2, 1 << bit)
        halves[:, 1] += halves[:, 0]
    costs = h.costs[fixed].sum() + _sums(h.costs[pool])
    changes = np.count_nonzero(fixed != current) + _sums(np.where(current[pool], -1, 1))
    best = int(np.argmax(np.where((costs <= budget) & (changes <= most), weights, -1)))
    return np.asarray(fixed | (bits & best > 0))


def _sums(values: Ints) -> NDArray[np.int64]:
    """Of every subset, by its bits."""
    sums = np.zeros(1, np.int64)
    for value in values.tolist():
        sums = np.concatenate((sums, sums + value))
    return sums

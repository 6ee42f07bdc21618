"""The semidefinite relaxation in low rank: each vertex is a vector in place of a 0 or a 1.

The vector p lies on the sphere |p|² = p[0], and p[0] says how far the vertex is chosen. A pair is
chosen as far as the product of its vectors. Nothing here is a proof: it only suggests one.
"""

import numpy as np

from hyperdense_plugins.kernels.graph import Index, Reals, Singles
from hyperdense_plugins.kernels.jit import kernel, leaf, vectorised
from hyperdense_plugins.kernels.lanes import RANK, axis, dot, load, store
from hyperdense_plugins.kernels.partners import Partners
from hyperdense_plugins.kernels.sharing import FIRMNESS, LEVEL


@kernel
def turn(
    partners: Partners,
    weights: Singles,
    own: Reals,
    costs: Reals,
    inertia: Reals,
    vectors: Singles,
    price: Reals,
    spring: float,
) -> None:
    """Turn each vector to where it gains most. `weights` are by arc.

    `price` is a vector too, and rises by `spring` for each cost that the vectors add to their sum.
    """
    near, force = np.empty(RANK, np.float32), np.empty(RANK)
    for v in range(len(own)):
        _gather(partners, weights, vectors, v, near)
        held = inertia[v] + spring * costs[v] * costs[v]
        length = 1e-300
        for i in range(RANK):
            force[i] = near[i] - costs[v] * price[i] + own[v] * (i == 0)
            force[i] += held * (vectors[v, i] - 0.5 * (i == 0))
            length += force[i] * force[i]
        scale = 0.5 / np.sqrt(length)
        for i in range(RANK):
            before = np.float64(vectors[v, i])
            # The small term keeps vectors that have come to rest away from subnormal numbers.
            vectors[v, i] = force[i] * scale + (0.5 if i == 0 else 1e-12)
            price[i] += spring * costs[v] * (vectors[v, i] - before)


@kernel
def gathered(partners: Partners, weights: Singles, vectors: Singles) -> Singles:
    """For each vertex, the sum over its partners of weight times vector."""
    sums = np.empty((len(vectors), RANK), np.float32)
    for v in range(len(sums)):
        _gather(partners, weights, vectors, v, sums[v])
    return sums


@leaf
def _gather(partners: Partners, weights: Singles, vectors: Singles, v: int, total: Singles) -> None:
    near = axis(0)
    for arc in range(np.uint64(partners.ptr[v]), np.uint64(partners.ptr[v + 1])):
        near += weights[arc] * load(vectors, partners.vertices[arc])
    store(total, 0, near)


@kernel
def product(partners: Partners, weights: Singles, values: Reals) -> Reals:
    """For each vertex, the sum over its partners of weight times value."""
    sums = np.empty(len(values))
    for v in range(len(sums)):
        sums[v] = _weighted(partners, weights, values, v)
    return sums


@vectorised
def _weighted(partners: Partners, weights: Singles, values: Reals, v: int) -> float:
    total = 0.0
    for arc in range(np.uint64(partners.ptr[v]), np.uint64(partners.ptr[v + 1])):
        total += weights[arc] * values[partners.vertices[arc]]
    return total


@kernel
def stand_at(ends: Index, vectors: Singles, table: Singles, centres: Singles) -> None:
    """Pull each pair towards the product of its vectors."""
    for pair in range(len(centres)):
        centres[pair] = dot(load(vectors, ends[2 * pair]), load(vectors, ends[2 * pair + 1]))
        table[pair, LEVEL] = centres[pair] + min(0.0, table[pair, LEVEL])


@kernel
def reweigh(
    sides: Index, table: Singles, centres: Singles, left: Singles, weights: Singles
) -> None:
    """Update what is `left` to the vectors of each pair, and aim `weights` as far again beyond."""
    for pair in range(len(left)):
        change = table[pair, FIRMNESS] * (max(0.0, table[pair, LEVEL]) - centres[pair])
        left[pair] += change
        centres[pair] = left[pair] + change
    for arc in range(len(sides)):
        weights[arc] = centres[sides[arc] >> 1]


@kernel
def press(ends: Index, vectors: Singles, pace: float, extra: Singles, aims: Singles) -> None:
    """Raise the `extra` weight of a pair whose product is negative, and aim as far again beyond."""
    for pair in range(len(extra)):
        chosen = dot(load(vectors, ends[2 * pair]), load(vectors, ends[2 * pair + 1]))
        raised = max(0.0, extra[pair] - pace * chosen)
        extra[pair], aims[pair] = raised, 2 * raised - extra[pair]

"""A hyperedge as a square: its weight, if covered, is at most (√w - Σ s (1 - x))², for any s.

That is exact where all its vertices are chosen, and never negative. Unlike a pair, it falls with
every vertex that is in doubt, which matters in a large hyperedge. The `amounts` s are by slot.
Vertices are vectors as in `vectors`, but kept as what they lack of the first axis. Nothing here is
a proof: it only suggests one.
"""

from typing import NamedTuple

import numpy as np

from hyperdense_plugins.kernels.graph import Incidence, Index, Reals, Singles, row
from hyperdense_plugins.kernels.jit import kernel, vectorised
from hyperdense_plugins.kernels.lanes import axis, dot, height, load, store

_PACE, _FLOOR = np.float32(0.3), np.float32(0.15)
"""An amount changes by a share of itself: the pace, times its vertex's lead over the level."""
_LEAST, _MOST = np.float32(1e-4), 10.0
_SCALING, _OVERSHOOT = 0.3, 0.2


class Terms(NamedTuple):
    """The first `len(residues)` hyperedges are squares. The others only share out their weight."""

    ptr: Index
    members: Index
    roots: Singles
    """Of the weights."""
    amounts: Singles
    residues: Singles
    """The vectors whose squares they are."""


class Spheres(NamedTuple):
    """By vertex."""

    lacks: Singles
    costs: Singles
    loads: Singles
    """Its own weight, and what the hyperedges that are no squares give it."""
    pulls: Singles


@kernel
def reshape(terms: Terms, spheres: Spheres, leads: Singles) -> None:
    """Each hyperedge leans towards the vertices that hold it back, and adds any `loads`."""
    for e in range(len(terms.residues)):
        _reshape_square(terms, spheres.lacks, leads, e)
    wanting = spheres.lacks[:, 0].copy()
    for e in range(len(terms.residues), len(terms.roots)):
        _reshare(terms, wanting, spheres.loads, e)


@vectorised
def _reshape_square(terms: Terms, lacks: Singles, leads: Singles, e: int) -> None:
    first, last, root = np.uint64(terms.ptr[e]), np.uint64(terms.ptr[e + 1]), terms.roots[e]
    amounts, residue = terms.amounts, (np.float32(1) / root) * load(terms.residues, e)
    level = before = after = np.float32(0)
    for slot in range(first, last):
        leads[slot - first] = lead = dot(residue, load(lacks, terms.members[slot]))
        level += amounts[slot] * lead
        before += amounts[slot]
    level, pace, lack = level / before, _PACE / (dot(residue, residue) + _FLOOR), axis(0)
    for slot in range(first, last):
        amounts[slot] = max(
            amounts[slot] * _growth(pace * (leads[slot - first] - level)), _LEAST * root
        )
        after += amounts[slot]
        lack += amounts[slot] * load(lacks, terms.members[slot])
    # All of them together move a part of the way to the scale that makes the square least.
    length, scale = dot(lack, lack), before / after
    scale += _SCALING * (root * height(lack) - scale * length) / (length + 0.02 * root * root)
    factor = np.float32(min(max(scale, root / after), _MOST * root / after))
    for slot in range(first, last):
        amounts[slot] *= factor
    store(terms.residues, e, axis(root) - factor * lack)


@vectorised
def _reshare(terms: Terms, wanting: Singles, loads: Singles, e: int) -> None:
    first, last, root = np.uint64(terms.ptr[e]), np.uint64(terms.ptr[e + 1]), terms.roots[e]
    amounts, level, after = terms.amounts, np.float32(0), np.float32(0)
    for slot in range(first, last):
        level += amounts[slot] * wanting[terms.members[slot]]
    level /= root
    pace = _PACE / (np.float32(1) - level + _FLOOR)
    for slot in range(first, last):
        lead = wanting[terms.members[slot]] - level
        amounts[slot] = max(amounts[slot] * _growth(pace * lead), _LEAST * root)
        after += amounts[slot]
    factor = root / after
    for slot in range(first, last):
        amounts[slot] *= factor
        loads[terms.members[slot]] += root * amounts[slot]


@vectorised
def _growth(change: np.float32) -> np.float32:
    return np.float32(1) + min(max(change, np.float32(-0.5)), np.float32(0.5))


@kernel
def swing(
    terms: Terms, at: Incidence, spheres: Spheres, price: Singles, spring: float, noise: Singles
) -> None:
    """Turn each vector a little past where it gains most. `at` is that of the squares.

    `price` is a vector too, and rises by `spring` for each cost that the vectors add to their sum.
    """
    _swing(terms, at, spheres, price, np.float32(spring), noise)


@vectorised
def _swing(
    terms: Terms,
    at: Incidence,
    spheres: Spheres,
    price: Singles,
    spring: np.float32,
    noise: Singles,
) -> None:
    felt, residues = load(price, 0), terms.residues
    for v in range(len(spheres.costs)):
        first, last, cost = np.uint64(at.ptr[v]), np.uint64(at.ptr[v + 1]), spheres.costs[v]
        near, own, spoke = axis(0), np.float32(0), axis(0.5) - load(spheres.lacks, v)
        for arc in range(first, last):
            amount = terms.amounts[at.slots[arc]]
            near += amount * load(residues, at.edges[arc])
            own += amount * amount
        held = spring * cost * cost - 2 * own
        force = 2 * near + held * spoke + axis(spheres.loads[v]) - cost * felt
        pull = np.sqrt(dot(force, force))
        force += pull * (load(noise, v & 1023) - 2 * _OVERSHOOT * spoke)
        length = np.sqrt(dot(force, force)) + np.float32(1e-18)
        spheres.pulls[v] = length + _OVERSHOOT * pull - held / 2
        move = (np.float32(0.5) / length) * force - spoke
        store(spheres.lacks, v, axis(0.5) - spoke - move)
        felt += (spring * cost) * move
        for arc in range(first, last):
            e = at.edges[arc]
            store(residues, e, load(residues, e) + terms.amounts[at.slots[arc]] * move)
    store(price, 0, felt)


class Sparse(NamedTuple):
    """A matrix by rows."""

    ptr: Index
    columns: Index
    values: Reals


@kernel
def times(matrix: Sparse, vector: Reals) -> Reals:
    sums = np.empty(len(matrix.ptr) - 1)
    for i in range(len(sums)):
        total = 0.0
        for slot in range(np.uint64(matrix.ptr[i]), np.uint64(matrix.ptr[i + 1])):
            total += matrix.values[slot] * vector[matrix.columns[slot]]
        sums[i] = total
    return sums


@kernel
def subtract_gram(matrix: Sparse, transposed: Sparse, first: int, block: Reals) -> int:
    """Of MᵀM from row and column `first` on, as far as `block` reaches. Returns the work."""
    work, column = 0, np.empty(len(block))
    for j in range(block.shape[1]):
        column[:] = 0
        for arc in row(transposed.ptr, first + j):
            i, value = transposed.columns[arc], transposed.values[arc]
            for slot in row(matrix.ptr, i):
                if matrix.columns[slot] >= first:
                    column[matrix.columns[slot] - first] += value * matrix.values[slot]
                work += 1
        for i in range(len(column)):
            block[i, j] -= column[i]
    return work // 2 + 2 * block.size

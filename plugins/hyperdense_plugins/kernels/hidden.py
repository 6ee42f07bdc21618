"""A search for a large clique that steers away from the vertices that it has met most often.

Near-cliques of popular vertices draw in any search that counts edges. This one keeps to true
cliques, by the dynamic local search of Pullan and Hoos (2006), on rows of bits.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.core import types
from numba.extending import intrinsic
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Amounts, Graph
from hyperdense_plugins.kernels.jit import inlined, kernel, leaf, stopped
from hyperdense_plugins.kernels.moves import RANDOM, random_bits

Bits = NDArray[np.uint64]
_ONE = np.uint64(1)
_PENALISED = 0.75
"""Penalties fade at the pace that leaves this share of the vertices with one."""


class Hunt(NamedTuple):
    """Each row of bits has one for each vertex."""

    adjacent: Bits
    members: Amounts
    fitting: Bits
    """The vertices that are adjacent to all members."""
    nearly: Bits
    """Those that are adjacent to all but one."""
    unused: Bits
    """A vertex may join once in a round."""
    penalties: Amounts
    best: Amounts
    tally: Amounts


def new_hunt(graph: Graph, seed: int) -> Hunt:
    n, ends = len(graph.own), graph.members.reshape(-1, 2).astype(np.uint64)
    adjacent, tally = np.zeros((n, -(-n // 64)), np.uint64), np.zeros(RANDOM + 1, np.int64)
    for u, v in (ends.T, ends.T[::-1]):
        np.bitwise_or.at(adjacent, (u, v >> 6), _ONE << (v & 63))
    members, penalties, best = np.zeros((3, n), np.int64)
    tally[RANDOM] = seed
    fitting, nearly, unused = np.zeros((3, adjacent.shape[1]), np.uint64)
    return Hunt(adjacent, members, fitting, nearly, unused, penalties, best, tally)


@kernel
def largest_clique(hunt: Hunt, work: int, stop: hd.Ints) -> int:
    """The size of the largest that it meets, which is the start of `best`."""
    n, words = hunt.adjacent.shape
    # Plain constants would make numba compile the inner kernels again, for those values.
    zero: Any = np.int64(0)
    most = size = rounds = zero
    delay, last = 2, random_bits(hunt.tally) % n
    while work > 0 and not stopped(stop):
        for word in range(words):
            hunt.unused[word] = ~np.uint64(0)
        size, swaps, v, grows = zero, 0, last, True
        _recount(hunt, size)
        while v < n and swaps <= size:
            hunt.unused[v >> 6] &= ~(_ONE << np.uint64(v & 63))
            if grows:
                hunt.members[size], size = v, size + 1
                _meet(hunt, v)
            else:
                _swap_in(hunt, v, size)
                swaps, work = swaps + 1, work - size * (2 + words // 8)
            if size > most:
                most = size
                for i in range(size):
                    hunt.best[i] = hunt.members[i]
            last, work = v, work - 30 - 2 * words
            v = _least_penalised(hunt, hunt.fitting)
            grows = v < n
            if not grows:
                v = _least_penalised(hunt, hunt.nearly)
        for i in range(size):
            hunt.penalties[hunt.members[i]] += 1
        if size < 2 or not random_bits(hunt.tally) & 1023:
            last = random_bits(hunt.tally) % n
        rounds += 1
        if rounds >= delay:
            rounds, work = zero, work - n // 4
            delay = max(2, delay + (1 if _faded(hunt.penalties) < _PENALISED * n else -1))
    return int(most)


@leaf
def _faded(penalties: Amounts) -> int:
    """Lower each by one. Returns how many are left."""
    count = 0
    for v in range(len(penalties)):
        penalties[v] = max(0, penalties[v] - 1)
        count += penalties[v] > 0
    return count


@inlined
def _meet(hunt: Hunt, v: int) -> None:
    for word in range(np.uint64(len(hunt.fitting))):
        near, fitting = hunt.adjacent[np.uint64(v), word], hunt.fitting[word]
        hunt.nearly[word] = hunt.nearly[word] & near | fitting & ~near
        hunt.fitting[word] = fitting & near


@inlined
def _recount(hunt: Hunt, size: int) -> None:
    spare = np.uint64(-len(hunt.adjacent) & 63)
    for word in range(len(hunt.fitting)):
        nearly, fitting = np.uint64(0), ~np.uint64(0)
        if word == len(hunt.fitting) - 1:
            fitting >>= spare
        for i in range(np.uint64(size)):
            near = hunt.adjacent[np.uint64(hunt.members[i]), np.uint64(word)]
            nearly, fitting = nearly & near | fitting & ~near, fitting & near
        hunt.nearly[word], hunt.fitting[word] = nearly, fitting


@inlined
def _swap_in(hunt: Hunt, v: int, size: int) -> None:
    for i in range(size):
        u = hunt.members[i]
        if not hunt.adjacent[v, u >> 6] >> np.uint64(u & 63) & _ONE:
            hunt.members[i] = v
            break
    _recount(hunt, size)


@inlined
def _least_penalised(hunt: Hunt, among: Bits) -> int:
    """One that is unused, with ties settled by chance. The number of vertices if there is none."""
    least, salt = 1 << 62, random_bits(hunt.tally) | 1
    for word in range(len(among)):
        bits = among[word] & hunt.unused[word]
        while bits:
            v = 64 * word + _lowest_bit(bits)
            bits &= bits - _ONE
            least = min(least, hunt.penalties[v] << 40 | ((v + 1) * salt >> 8 & 0xFFFF) << 24 | v)
    return least & 0xFFFFFF if least < 1 << 62 else len(hunt.adjacent)


_lowest_bit: Callable[[Any], int] = intrinsic(
    lambda _typing, bits: (
        types.int64(bits),
        lambda context, builder, _signature, given: builder.cttz(
            given[0], context.get_constant(types.boolean, True)
        ),
    )
)

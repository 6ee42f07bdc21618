"""Seeded instances for experiments, with a planted set where one is asked for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Unpack, get_args

import numpy as np

from hyperdense.model import csr
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.numbers import whole
from hyperdense.model.origin import Origin
from hyperdense.options.catalogue import taking_keywords
from hyperdense.options.experiments import Generating

if TYPE_CHECKING:
    from hyperdense.options import typed

Kind = Literal["random", "planted", "intervals", "baskets"]
_BLOCK = 1 << 20
_MOST = (1 << 31) - 1
_USUAL_SIZE = {"random": 3, "planted": 3, "intervals": 10, "baskets": 10}


@dataclass(frozen=True)
class Generated:
    """A hypergraph that `generate` made, with the labels 1 to n, and the set planted in it.

    The `planted` vertices cover much weight, but they are not proven to be the optimum.
    """

    hypergraph: Hypergraph
    planted: tuple[int, ...]


@taking_keywords("generate")
def generate(kind: Kind, **keywords: "Unpack[typed.GenerateKeywords]") -> Generated:
    """Make a random hypergraph, with a dense set planted in it if you wish.

    In "random", each hyperedge is a uniform choice of exactly `size` vertices. "planted" is the
    same, with a planted set of √n vertices by default. "intervals" are runs of consecutive
    vertices, of uniform place and length. In "baskets", the r-th most popular vertex is drawn with
    odds near ``r ** -skew``. The same seed and numpy version give the same hypergraph.

    >>> made = hd.generate("planted", vertices=100, edges=400, planted=8, planted_edges=50)
    >>> made.hypergraph, len(made.planted)
    (Hypergraph(100 vertices, 400 hyperedges, 1,200 incidences), 8)
    """
    asked = Generating(kind, **keywords)
    size, planted, planted_edges, skew = asked.size, asked.planted, asked.planted_edges, asked.skew
    if kind not in get_args(Kind):
        raise InputError.unknown("kind of instance", kind, get_args(Kind))
    n, m = _within(asked.vertices, "vertices", 1, _MOST), _within(asked.edges, "edges", 1, _MOST)
    size = min(_USUAL_SIZE[kind], n) if size is None else _within(size, "size", 1, n)
    least = size if kind in ("random", "planted") else 1
    if planted is None and kind == "planted":
        planted = max(math.isqrt(n), least)
    if planted is None and planted_edges is not None:
        raise InputError("Planted hyperedges need a planted set. Give its size with --planted.")
    if skew is not None and (kind != "baskets" or not 0 <= skew <= 10):
        raise InputError("The skew is for baskets only, and goes from 0 to 10.")
    k = inside = 0
    if planted is not None:
        k = _within(planted, "planted", least, n)
        inside = -(-m // 20) if planted_edges is None else planted_edges
        _within(inside, "planted edges", 1, m)
    heaviest = _within(asked.max_weight, "max weight", 1, _MOST)

    rng = np.random.default_rng(whole(asked.seed, "The seed", least=0))
    chosen = rng.choice(m, inside, replace=False)
    if kind == "intervals":
        h, hidden = _intervals(rng, n, m, size, k, chosen)
    else:
        hidden = np.sort(rng.choice(n, k, replace=False))
        if kind == "baskets":
            ptr, ids = _baskets(rng, n, m, size, 1.0 if skew is None else skew, hidden, chosen)
        else:
            rows = _subsets(rng, n, m, size)
            rows[chosen] = hidden[_subsets(rng, k or n, inside, size)]
            ptr, ids = np.arange(m + 1) * size, rows.ravel()
        h = Hypergraph.from_csr(ptr, ids, range(1, n + 1))
    weights = Amounts(rng.integers(1, heaviest + 1, m)) if heaviest > 1 else None
    origin = Origin("generated", f"{kind}, seed {asked.seed}")
    return Generated(h.replace(weights=weights, origin=origin), tuple((hidden + 1).tolist()))


def _within(value: int, name: str, least: int, most: int) -> int:
    if whole(value, f"The value of {name!r}", least=least) > most:
        raise InputError(f"The value of {name!r} can be at most {most:,} here, not {value:,}.")
    return int(value)


def _subsets(rng: np.random.Generator, n: int, count: int, size: int) -> Ints:
    """`count` rows of `size` distinct ids below n."""
    if 2 * size > n:
        return rng.permuted(np.tile(np.arange(n, dtype=np.int32), (count, 1)), axis=1)[:, :size]
    rows = rng.integers(0, n, (count, size), np.int32)
    rows.sort(axis=1)
    unsure = np.flatnonzero((rows[:, 1:] == rows[:, :-1]).any(axis=1))
    while len(unsure):
        redrawn = np.sort(rows[unsure], axis=1)
        repeats = redrawn[:, 1:] == redrawn[:, :-1]
        redrawn[:, 1:][repeats] = rng.integers(0, n, np.count_nonzero(repeats))
        rows[unsure] = redrawn
        unsure = unsure[repeats.any(axis=1)]
    return rows


def _baskets(
    rng: np.random.Generator, n: int, m: int, size: int, skew: float, hidden: Ints, chosen: Ints
) -> tuple[Ints, Ints]:
    ptr = csr.pointers(rng.geometric(1 / size, m))
    ids, by_popularity = np.empty(ptr[-1], np.int32), rng.permutation(n).astype(np.int32)
    rank = _power_law(n, skew)
    for start in range(0, len(ids), _BLOCK):
        block = ids[start : start + _BLOCK]
        block[:] = by_popularity.take(rank(rng.random(len(block))), mode="clip")
    if len(chosen):
        inside = np.repeat(np.bincount(chosen, minlength=m) > 0, np.diff(ptr))
        ids[inside] = rng.choice(hidden, np.count_nonzero(inside))
    return ptr, ids


def _power_law(n: int, skew: float) -> Callable[[np.ndarray], Ints]:
    """Uniform numbers to ranks from 0, by inverting the density x ** -skew on 1 to n + 1."""
    if math.isclose(skew, 1):
        return lambda share: np.exp(share * math.log(n + 1)).astype(np.int64) - 1
    power = 1 - skew
    top = (n + 1) ** power - 1
    return lambda share: ((1 + share * top) ** (1 / power)).astype(np.int64) - 1


def _intervals(
    rng: np.random.Generator, n: int, m: int, size: int, k: int, chosen: Ints
) -> tuple[Hypergraph, Ints]:
    window = int(rng.integers(0, n - k + 1))
    low, room = np.zeros(m, np.int64), np.full(m, n)
    low[chosen], room[chosen] = window, k
    lengths = rng.integers(1, np.minimum(2 * size - 1, room) + 1)
    first = low + rng.integers(0, room - lengths + 1)
    return Intervals(first, first + lengths - 1, range(1, n + 1)), np.arange(window, window + k)

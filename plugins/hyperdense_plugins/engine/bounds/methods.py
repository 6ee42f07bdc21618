"""The ways to bound a node of the tree, beyond the flow."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.bounds.crowding import CrowdedEmbedding, is_crowded
from hyperdense_plugins.engine.bounds.embedding import Embedding, JointEmbedding
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.pairing import Memory
from hyperdense_plugins.engine.bounds.pairs import PairBound
from hyperdense_plugins.engine.bounds.semidefinite import MOST_VERTICES, Semidefinite
from hyperdense_plugins.engine.bounds.squares import Squares
from hyperdense_plugins.engine.bounds.squaring import Squaring, promise
from hyperdense_plugins.engine.bounds.tightening import Effort, StrongBound
from hyperdense_plugins.kernels.graph import Graph, has_large_hyperedges, is_pairwise

_MANY_PAIRS = 80_000
_TOO_MANY_PAIRS = 500_000
_SQUARES = (6_000, MOST_VERTICES)
"""Each is tried in its turn, as the size of the factor."""


_BY_PAIRS = Effort(0.4, 8, 128), Effort(0.15, 8, 512)
_BY_VECTORS = Effort(0.4, 32, 128), Effort(0.1, 32, 1024)
_BY_SQUARES = Effort(0.4, 32, 128), Effort(0.1, 64, 4096)

Stages = Iterator[tuple[StrongBound, Effort]]


class Method(NamedTuple):
    stages: Callable[[Focus, Memory | None, bool], Stages]
    """The bounds to run on a node, one after the other, and thoroughly if the flag is set.

    Its parent may have left a memory.
    """
    floor: float
    """The focus is on the vertices of at least this share of the goal's density."""
    setting: Callable[[], AbstractContextManager[object]] = nullcontext
    """Entered around each step."""


def _by_pairs(focus: Focus, memory: Memory | None, thorough: bool) -> Stages:
    yield PairBound(focus, memory), _BY_PAIRS[thorough]


def suits_squares(graph: Graph) -> bool:
    """The pairs of large hyperedges are weak, and many are slow to work through."""
    sizes = np.diff(graph.edge_ptr).astype(np.float64)
    return has_large_hyperedges(graph) and bool((sizes * (sizes - 1)).sum() > 2 * _TOO_MANY_PAIRS)


def _by_squares(focus: Focus, memory: Memory | None, thorough: bool) -> Stages:
    """Where pairs could do the job, squares must close half the gap to take their place."""
    slack, sufficed = float(focus.flow.slack(focus.goal)), False
    gap, rivalled = (
        slack / float(focus.flow.slope * focus.budget),
        len(focus.graph.own) <= MOST_VERTICES,
    )
    # The wider the gap, the more could be spent on the rest, which would soften the spring.
    floor = min(0.93, 1 - gap**0.5 - 3 * gap)
    # Vectors of many vertices that are hardly chosen can cancel the spring too, but pairs cannot.
    swamped = rivalled and floor <= 0 and focus.inside.mean() < 0.5
    if not memory and not swamped and suits_squares(focus.graph):
        inner = focus.moved(floor)
        squaring = Squaring(inner if inner.has_pairs else focus)
        # Below the root, pairs have had their try: had they gained, they would have left a memory.
        enough = slack / 2 if rivalled and thorough else slack
        slowly = _BY_SQUARES[True]._replace(least_steps=128, worthwhile=enough)
        for count in _counts(squaring.graph):
            bound = Squares(squaring, count)
            yield bound, slowly if bound.is_slow else _BY_SQUARES[thorough]
            sufficed |= bound.slack < enough
    if not sufficed:
        yield from _by_pairs(focus, memory, thorough)


def _counts(graph: Graph) -> Iterator[int]:
    """How many of these hyperedges, the most promising first, to try as squares."""
    gains = np.cumsum(promise(graph))
    for size in _SQUARES:
        if min(len(graph.own), len(gains)) <= min(1.5 * size, MOST_VERTICES):
            yield len(gains)
            return
        if 3 * gains[size - 1] >= gains[-1]:
            yield size


def _by_vectors(focus: Focus, memory: Memory | None, thorough: bool) -> Stages:
    """A large graph gets the vectors alone at first, since their steps are ten times as quick."""
    if len(focus.graph.own) > MOST_VERTICES:
        return
    if is_crowded(focus):
        yield Semidefinite(CrowdedEmbedding(focus, memory)), _BY_VECTORS[thorough]
        return
    graph = focus.graph
    if not memory and len(graph.weights) > _MANY_PAIRS and is_pairwise(graph):
        yield (plain := Semidefinite(Embedding(focus, None))), _BY_VECTORS[thorough]
        memory = plain.memory()
    yield Semidefinite(JointEmbedding(focus, memory)), _BY_VECTORS[thorough]


class _OneThread:
    """Keeps BLAS from starting threads beside the engine's. The setting is the whole process's."""

    def __init__(self) -> None:
        self._lock, self._users, self._limit = threading.Lock(), 0, ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._users:
                self._limit.enter_context(_blas().limit(limits=1))
            self._users += 1
        try:
            with np.errstate(all="ignore"):
                yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    self._limit.close()


@cache
def _blas() -> Any:
    with hd.off_clock():
        from threadpoolctl import ThreadpoolController

        return ThreadpoolController().select(user_api="blas")


PAIRS = Method(_by_pairs, 0.7)
SEMIDEFINITE = Method(_by_vectors, 0.8, _OneThread())
SQUARES = Method(_by_squares, 0.7, SEMIDEFINITE.setting)

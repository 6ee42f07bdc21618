"""The ways to bound a node of the tree, beyond the flow."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.bounds.embedding import Embedding, JointEmbedding
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.pairing import Memory
from hyperdense_plugins.engine.bounds.pairs import PairBound
from hyperdense_plugins.engine.bounds.semidefinite import MOST_VERTICES, Semidefinite
from hyperdense_plugins.engine.bounds.tightening import Effort, StrongBound
from hyperdense_plugins.kernels.graph import is_pairwise

_MANY_PAIRS = 80_000


class Method(NamedTuple):
    stages: Callable[[Focus, Memory | None], Iterator[StrongBound]]
    """The bounds to run on a node, one after the other. Its parent may have left a memory."""
    floor: float
    """The focus is on the vertices of at least this share of the goal's density."""
    at_root: Effort
    below_root: Effort
    setting: Callable[[], AbstractContextManager[object]] = nullcontext
    """Entered around each step."""


def _by_pairs(focus: Focus, memory: Memory | None) -> Iterator[StrongBound]:
    yield PairBound(focus, memory)


def _by_vectors(focus: Focus, memory: Memory | None) -> Iterator[StrongBound]:
    """A large graph gets the vectors alone at first, since their steps are ten times as quick."""
    if len(focus.graph.own) > MOST_VERTICES:
        return
    graph = focus.graph
    if not memory and len(graph.weights) > _MANY_PAIRS and is_pairwise(graph):
        yield (plain := Semidefinite(Embedding(focus, None)))
        memory = plain.memory()
    yield Semidefinite(JointEmbedding(focus, memory))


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


PAIRS = Method(_by_pairs, 0.7, Effort(0.15, 8, 512), Effort(0.4, 8, 128))
SEMIDEFINITE = Method(_by_vectors, 0.8, Effort(0.1, 32, 1024), Effort(0.4, 32, 128), _OneThread())

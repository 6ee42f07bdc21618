"""Where an input is read and solved: in this process, or with a cluster."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from hyperdense.io.inputs import Scan
from hyperdense.io.sample import announce, sample_in_words
from hyperdense.io.sources import patience
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.solve.settings import Settings

if TYPE_CHECKING:
    from hyperdense.cluster.shards import Sharded

_LEAST_PATIENCE = 1.0


@contextmanager
def connecting(settings: Settings, solvers: Sequence[str] = ()) -> Iterator[Settings]:
    """`settings` with an open Client for its scheduler, whose workers all have the solvers."""
    if settings.scheduler is None:
        yield settings
        return
    from hyperdense.cluster.connection import connected
    from hyperdense.cluster.settings import ClusterSettings
    from hyperdense.cluster.sizes import memory_for

    memory_for(settings.memory)
    with connected(settings.scheduler) as cluster:
        cluster.require(settings.registry, [*solvers, *settings.options_by_solver])
        yield ClusterSettings(**vars(settings) | {"scheduler": cluster.client})


def opened(scan: Scan, settings: Settings) -> Hypergraph | Sharded:
    """An input in several parts stays on the workers, if there are any."""
    if settings.scheduler is not None and scan.inputs:
        from hyperdense.cluster.reader import read

        if sharded := read(scan, settings.registry, settings.scheduler):
            announce(sharded.origin, sharded.sample)
            return sharded
    before = patience.set(max(settings.time_limit, _LEAST_PATIENCE))
    try:
        h = scan.read(settings.registry)
    finally:
        patience.reset(before)
    if h is not scan.inputs[0]:
        announce(h.origin, partial(sample_in_words, h))
    return h


def whole(scan: Scan, settings: Settings, reason: str) -> Hypergraph:
    """`reason` names what needs all of the input here."""
    if isinstance(data := opened(scan, settings), Hypergraph):
        return data
    from hyperdense.cluster.sizes import memory_for

    return data.whole(memory_for(settings.memory), reason)

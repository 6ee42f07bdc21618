"""Tries the advice of an input error, so that what is offered is known to work."""

import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from hyperdense.io.sample import sample_in_words
from hyperdense.model.errors import HyperdenseError, InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted

_BREADTH, _DEPTH = 4, 3
_PATIENCE = 5.0
"""Seconds, after which no further reading is tried."""

Reader = Callable[[Mapping[str, Any]], Hypergraph]
"""Reads and judges the input, with some changes to the user's keywords."""


def tried(error: InputError, read: Reader, seconds: float) -> InputError:
    """`error` with the first advice that ends in a plausible reading, or with none.

    Advice that leads to a further question takes that one's advice too. `seconds` is how long the
    failed reading took: where trying would keep the user waiting, the likeliest advice stands.
    """
    if seconds > _PATIENCE:
        return error.advising(*error.advice[:1])
    deadline = time.monotonic() + _PATIENCE
    for changes, h in _readings(error, {}, read, deadline, _DEPTH):
        sizes = f"{counted(h.n_edges, 'hyperedge')} on {counted(h.n_vertices, 'vertex')}"
        error._outcome = f"{sizes}, such as {sample_in_words(h)}"
        return error.advising(changes)
    return error.advising()


def _readings(
    error: InputError, before: Mapping[str, Any], read: Reader, deadline: float, depth: int
) -> Iterator[tuple[Mapping[str, Any], Hypergraph]]:
    for advice in error.advice[:_BREADTH] if depth else ():
        changes = {**before, **advice}
        if changes == before or time.monotonic() > deadline:
            continue
        try:
            h = read(changes)
        except InputError as further:
            yield from _readings(further, changes, read, deadline, depth - 1)
        except HyperdenseError:
            continue
        else:
            if h.n_edges:
                yield changes, h

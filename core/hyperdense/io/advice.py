"""Tries the advice of an input error, so that what is offered is known to work."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from hyperdense.io.sample import sample_in_words
from hyperdense.model.errors import HyperdenseError, InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted
from hyperdense.options.flags import spelling

_DEPTH = 3
_PATIENCE = 5.0
"""Seconds, after which no further reading is tried."""

Changes = Mapping[str, Any]
Reader = Callable[[Changes], Hypergraph]
"""Reads and judges the input, with some changes to the user's keywords."""


def tried(error: InputError, read: Reader, seconds: float) -> InputError:
    """`error` without the advice that fails, and with what the rest gives.

    `seconds` is how long the failed reading took: where trying would keep the user waiting, the
    advice stands untried. Advice that is left alone but leads to a question gives way to that.
    """
    if seconds > _PATIENCE:
        return error
    deadline = time.monotonic() + _PATIENCE
    ends = [end for advice in error.advice if (end := _followed(advice, read, deadline))]
    if len(ends) == 1 and isinstance(further := ends[0][1], InputError):
        ways: dict[str, Changes] = {}
        for number, (words, way) in enumerate(further._choices, 1):
            ways[words or f"guess {number}"] = {**ends[0][0], **way}
        ways |= {words: way for words, way in error.ways.items() if way not in error.advice}
        message = f"{error.args[0]}\nWith {spelling.get()(ends[0][0])}: {further.args[0]}"
        return InputError(message).asking(ways, further.columns)
    error.advising(*(changes for changes, _ in ends))
    error._outcomes = tuple(end if isinstance(end, str) else "" for _, end in ends)
    return error


def _followed(
    changes: Changes, read: Reader, deadline: float
) -> tuple[Changes, str | InputError] | None:
    """The changes with any further advice, and what they give or the question that is left."""
    for _ in range(_DEPTH):
        if time.monotonic() > deadline:
            return changes, ""
        try:
            h = read(changes)
        except InputError as further:
            if len(further.advice) != 1:
                return (changes, further) if further._choices else None
            changes = {**changes, **further.advice[0]}
        except HyperdenseError:
            break
        else:
            sizes = f"{counted(h.n_edges, 'hyperedge')} on {counted(h.n_vertices, 'vertex')}"
            return (changes, f"{sizes}, such as {sample_in_words(h)}") if h.n_edges else None
    return None


@contextmanager
def unadvised() -> Iterator[None]:
    """For a file beside the input. Flags that would read it rightly might misread the input."""
    try:
        yield
    except InputError as error:
        raise error.advising().asking({}, error.columns) from None

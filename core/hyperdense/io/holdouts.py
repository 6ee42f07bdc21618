"""Reading a holdout exactly as its input was read."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from hyperdense.io.inputs import Scan
from hyperdense.io.memory import FOR_COSTS, SHOWN, STEPS
from hyperdense.io.recall import ways
from hyperdense.io.relabelling import Likeness
from hyperdense.io.sample import announce, sample_in_words
from hyperdense.io.sources import Loading, can_be_read_again
from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.options.reading import reading_with
from hyperdense.plugin.options import UnknownOptionError, declared
from hyperdense.plugin.registry import Registry, installed

_GUESSES = ("edge_column", "vertex_column")
_DATE, _LATEST, _EARLIER = "date_column", "latest", "without_latest"
_OF_INPUT = {*reading_with("of_input"), *FOR_COSTS, *SHOWN, _DATE, _LATEST, _EARLIER}


def periods(data: Scan, holdout: Any) -> tuple[Scan, Any, dict[str, Any]]:
    """The input, the holdout, and the keywords that make it one. A share cuts the input by date."""
    if isinstance(holdout, list | tuple) and holdout and all(map(_is_name, holdout)):
        holdout = holdout[0] if len(holdout) == 1 else Scan(tuple(holdout), {})
    if not (share := _latest_share(holdout)):
        return data, holdout, {}
    if not all(can_be_read_again(x) and not isinstance(x, Hypergraph) for x in data.inputs):
        raise InputError(
            "A holdout by date reads the table twice. Give the file or the frame itself, and not "
            "a stream or a hypergraph."
        )
    later = {_LATEST: share, _DATE: data.options.get(_DATE)}
    return data.adding(**{_EARLIER: share}), Scan(data.inputs, {}), later


@contextmanager
def explaining_dates(holdout_keywords: Mapping[str, Any]) -> Iterator[None]:
    """A source that cannot cut by date would complain of an option that the user never gave."""
    try:
        yield
    except UnknownOptionError as error:
        if error.option != _EARLIER or not holdout_keywords:
            raise
        raise InputError(
            f"A holdout by date needs a table with a column of dates, and this input is read as "
            f"{error.part}. Give the later data as a holdout of its own."
        ) from None


def read_like(
    h: Hypergraph, other: Any, given: Mapping[str, Any], first: Mapping[str, Any] | None = None
) -> Hypergraph:
    """`other`, read as `h` was but for the keywords `given`, as far as its format allows.

    `first` are the keywords that `h` was read with, which unlike its origin hold the secrets.
    """
    scan = other if isinstance(other, Scan) else Scan((other,), {})
    given = {**scan.options, **given}
    registry, origin, hubs = given.pop("registry", None) or installed(), h.origin, list[Any]()
    known = {name: origin.guessed[name] for name in _GUESSES if name in origin.guessed}
    known |= {name: x for name, x in (first or {}).items() if x is not None} | origin._keywords
    for name in _OF_INPUT | _marked("of_input", registry) | _marked("shown", registry):
        known.pop(name, None)
    # A hub is one of the input. Few hyperedges of the holdout may hold it, and many hold another.
    if known.pop("max_degree", None) and "max_degree" not in given:
        hubs = [label for label, new in origin.relabelled.items() if new is None]
    like = Likeness(h.vertex_labels, tuple(hubs))

    def read(way: Mapping[str, Any]) -> Hypergraph:
        return Loading(scan.inputs, registry, {**way, **given}, like).loaded()

    if isinstance(other, Hypergraph) or scan.options:
        # Its source has been told how to read it, so only the steps that follow are left to take.
        done = (
            other.origin._keywords.keys() - {"merge_twins"} if isinstance(other, Hypergraph) else ()
        )
        loaded = read({name: x for name, x in known.items() if name in STEPS and name not in done})
    else:
        if _suffixes(scan.inputs[0]) != (origin.paths[0].suffixes if origin.paths else None):
            known.pop("format", None)
        tried = [*ways(scan.inputs, known, given, registry, trusted=True)]
        needed = (known.keys() - given.keys()) & {*STEPS, *_marked("selects", registry)}
        loaded = _first_that_reads(h, tried, needed, read)
    if loaded is not other:
        announce(loaded.origin, partial(sample_in_words, loaded), "Read the holdout as")
    if _lost_weights(h, loaded):
        _warn("The input has weights and the holdout has none, so there each hyperedge counts 1.")
    return loaded


def _first_that_reads(
    h: Hypergraph, tried: list[dict[str, Any]], needed: set[str], read: Any
) -> Hypergraph:
    """It may have other columns or another layout, but must not count other rows or weights."""
    failure = None
    for way in (way for way in tried if needed & tried[0].keys() <= way.keys()):
        try:
            loaded: Hypergraph = read(way)
        except InputError as error:
            failure = failure or error
            continue
        if failure and _lost_weights(h, loaded):
            break
        if lost := sorted((tried[0].keys() & h.origin._keywords.keys() | needed) - way.keys()):
            _warn(f"The holdout could be read only without the input's {', '.join(lost)}.")
        return loaded
    assert failure
    raise failure


def _marked(mark: str, registry: Registry) -> set[str]:
    options = (each for source in registry.sources.values() for each in declared(source).values())
    return {option.name for option in options if option.metadata.get(mark)}


def _lost_weights(h: Hypergraph, loaded: Hypergraph) -> bool:
    return loaded.weight_amounts.all_one and not h.weight_amounts.all_one


def _warn(message: str) -> None:
    warnings.warn(message, QuestionWarning, stacklevel=4)


def _is_name(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def _suffixes(value: Any) -> list[str] | None:
    return Path(value).suffixes if _is_name(value) else None


def _latest_share(holdout: Any) -> str | None:
    """The holdout, if it is a share of the input such as '20%', and not other data."""
    if not isinstance(holdout, str) or os.path.exists(holdout):
        return None
    if re.fullmatch(r"\d[\d./:T -]*", holdout):
        raise InputError(
            f"There is no file {holdout}, and a holdout cannot be a date or a number. To set aside "
            "the latest part of the input by date, give a share, such as --holdout 25%."
        )
    return holdout if re.fullmatch(r"[\d.]+ ?%", holdout) else None

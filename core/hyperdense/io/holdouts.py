"""Reading a holdout exactly as its input was read."""

import os
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from hyperdense.io.advice import unadvised
from hyperdense.io.inputs import Scan
from hyperdense.io.memory import FOR_COSTS, SHOWN, STEPS
from hyperdense.io.recall import ways
from hyperdense.io.relabelling import Likeness
from hyperdense.io.sample import announce, sample_in_words
from hyperdense.io.sources import Loading, can_be_read_again, find_source
from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted
from hyperdense.options.reading import reading_with
from hyperdense.plugin import roles
from hyperdense.plugin.options import UnknownOptionError, declared
from hyperdense.plugin.protocols import Request
from hyperdense.plugin.registry import Registry, installed

_GUESSES = ("edge_column", "vertex_column")
_SAMPLE = 20
_HELD = "holdout_where"
_DATE, _LATEST, _EARLIER = "date_column", "latest", "without_latest"
_OF_INPUT = {*reading_with("of_input"), *FOR_COSTS, *SHOWN, _DATE, _LATEST, _EARLIER, "max_degree"}
_SPELLING, _IGNORING = ("drop_amounts", "merge_twins", "merge"), ("ignore", "ignore_file")


def periods(data: Scan, holdout: Any) -> tuple[Scan, Any, dict[str, Any]]:
    """The input, the holdout, and the keywords that make it one. The input may hold both."""
    if isinstance(holdout, list | tuple) and holdout and all(map(_is_name, holdout)):
        holdout = holdout[0] if len(holdout) == 1 else Scan(tuple(holdout), {})
    share, test = _latest_share(holdout), data.options.get(_HELD)
    if test and holdout is not None:
        raise InputError("Give either --holdout or --holdout-where.")
    if not share and not test:
        return data, holdout, {}
    if not all(can_be_read_again(x) and not isinstance(x, Hypergraph) for x in data.inputs):
        raise InputError(
            "A holdout within the input reads it twice. Give the file or the frame itself, and not "
            "a stream or a hypergraph."
        )
    if test:
        where = data.options.get("where") or ()
        tests = [*([where] if isinstance(where, str) else where), test]
        return data, Scan(data.inputs, {}), {"where": tests, _HELD: None}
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
    if _latest_share(other):
        raise InputError(f"A share is set aside before solving. Ask with holdout={other!r}.")
    scan = Scan.of(other)
    given = {**scan.options, **given}
    registry, origin = given.pop("registry", None) or installed(), h.origin
    inputs, selecting = scan.unnested(registry), _marked("selects", registry)
    known = {name: origin.guessed[name] for name in _GUESSES if name in origin.guessed}
    known |= {name: x for name, x in (first or {}).items() if x is not None} | origin._keywords
    # A hub is one of the input. Few hyperedges of the holdout may hold it, and many hold another.
    hubs = () if "max_degree" in given else origin._hubs
    for name in _OF_INPUT | _marked("of_input", registry) | _marked("shown", registry):
        known.pop(name, None)

    def read(way: Mapping[str, Any]) -> Hypergraph:
        return Loading(inputs, registry, {**way, **given}, Likeness(h.vertex_labels, hubs)).loaded()

    if isinstance(whole := inputs[0], Hypergraph):
        # It has been read, so only its vertices are made to match. No clique may lose one.
        steps = {*_SPELLING, *_IGNORING} - (whole.origin._keywords.keys() - {"merge_twins"})
        if origin.cliques or whole.origin.cliques:
            steps, hubs = steps - {*_IGNORING}, ()
        loaded = read({name: x for name, x in known.items() if name in steps})
    else:
        if scan.options:
            # Its layout has been told, and need not be that of the input.
            known = {name: x for name, x in known.items() if name in {*STEPS, *selecting}}
        tried = [*ways(inputs, known, given, registry, trusted=True)]
        if "format" in known.keys() - given.keys() and _says_its_format(h, inputs, registry):
            del known["format"]
            tried = [*ways(inputs, known, given, registry, trusted=True), tried[0]]
        needed = (known.keys() - given.keys()) & {*STEPS, *(() if scan.options else selecting)}
        with unadvised():
            loaded = _first_that_reads(h, tried, needed, read)
    if loaded is not other:
        announce(loaded.origin, partial(sample_in_words, loaded), "Read the holdout as")
    if _has_same_edges(h, loaded):
        _warn("The holdout has the very hyperedges of the input, so it says nothing of new data.")
    elif _overlaps(h, loaded):
        _warn("Most of the holdout is in the input too, by name, so it says little of new data.")
    if _lost_weights(h, loaded):
        _warn("The input has weights and the holdout has none, so there each hyperedge counts 1.")
    return loaded


def warn_of_straddling(h: Hypergraph, held: Hypergraph) -> None:
    """Where rows with one key are on both sides of a test. Other hyperedges are only numbered."""
    if h.origin.edge_kinds and (count := len(set(h.edge_labels).intersection(held.edge_labels))):
        _warn(f"The test cuts {counted(count, 'hyperedge')} in two, with rows in either period.")


def _says_its_format(h: Hypergraph, inputs: tuple[Any, ...], registry: Registry) -> bool:
    """Whether a holdout is of another kind than the input, so that --format is not for it."""
    if not h.origin.paths or not can_be_read_again(first := inputs[0]):
        return False
    if not _is_name(first):
        return not hasattr(first, "columns")
    if (endings := {*Path(first).suffixes}) & {*h.origin.paths[0].suffixes}:
        return False
    if endings & {".csv", ".tsv"}:
        return True
    with suppress(InputError):
        source = find_source(Request(inputs, {}), None, registry)
        return source is not None and source.name != roles.ANY_TEXT
    return False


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
        wanted = tried[0].keys() & h.origin._keywords.keys() - {"format"} | needed
        if lost := sorted(wanted - way.keys()):
            _warn(f"The holdout could be read only without the input's {', '.join(lost)}.")
        return loaded
    assert failure
    raise failure


def _marked(mark: str, registry: Registry) -> set[str]:
    options = (each for source in registry.sources.values() for each in declared(source).values())
    return {option.name for option in options if option.metadata.get(mark)}


def _has_same_edges(h: Hypergraph, loaded: Hypergraph) -> bool:
    arrays = (h.edge_ptr, loaded.edge_ptr), (h.edge_vertices, loaded.edge_vertices)
    return all(np.array_equal(*pair) for pair in arrays) and h.vertex_labels == loaded.vertex_labels


def _overlaps(h: Hypergraph, loaded: Hypergraph) -> bool:
    """Whether over half of a sample have a namesake in the input, with the same vertices."""
    if not (h.origin.edge_kinds and loaded.origin.edge_kinds and loaded.n_edges >= _SAMPLE):
        return False
    sample = loaded.select_edges(np.arange(_SAMPLE) * loaded.n_edges // _SAMPLE)
    pairs = zip(h.edge_labels.find(sample.edge_labels), sample.labelled_edges(), strict=True)
    same = (e is not None and {*h.vertex_labels.take(h.edge(e))} == {*own} for e, own in pairs)
    return 2 * sum(same) > _SAMPLE


def _lost_weights(h: Hypergraph, loaded: Hypergraph) -> bool:
    return loaded.weight_amounts.all_one and not h.weight_amounts.all_one


def _warn(message: str) -> None:
    warnings.warn(message, QuestionWarning, stacklevel=4)


def _is_name(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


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

"""`load` and `scan`: read an input, and apply the steps that every source shares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hyperdense.io.sources import Loading
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.question import GATES, RULES
from hyperdense.options.catalogue import keywords_of, taking_keywords
from hyperdense.options.keywords import FOR_SOURCE, configured
from hyperdense.options.reading import reading_with
from hyperdense.plugin.options import declared
from hyperdense.plugin.registry import Registry, installed


@dataclass(frozen=True)
class Scan:
    """The arguments of a `load` that has not been run."""

    inputs: tuple[Any, ...]
    options: Mapping[str, Any] = field(repr=False)

    @classmethod
    def of(cls, data: Any) -> "Scan":
        return data if isinstance(data, Scan) else cls((data,), {})

    def adding(self, **options: Any) -> "Scan":
        return Scan(self.inputs, {**self.options, **options})

    def read(self, registry: Registry) -> Hypergraph:
        if not self.inputs:
            raise InputError(NO_INPUT)
        return Loading(self.unnested(registry), registry, self.options).loaded()

    def unnested(self, registry: Registry) -> tuple[Any, ...]:
        """The inputs, with those that are scans themselves read."""
        return tuple(load(x, registry=registry) if isinstance(x, Scan) else x for x in self.inputs)


_LATE = {"config", "explain", "uncovered", "include_file", "exclude_file", "breakdown"}
_LATE |= {*RULES, *GATES, "known", "since", "vary", "whole"}
"""Keywords that once reached only sources. One that has such an option keeps it."""
NO_INPUT = "Name the input: a file, a database's URI, or a configuration that has a source."


def sorted_out(
    command: str, data: Any, given: Mapping[str, Any], *more: Any
) -> tuple[Scan, dict[str, Any]]:
    """A call's arguments, with its `config`, as its input and the keywords that do not read.

    The latter always hold the registry.
    """
    data = Scan((), {}) if data is None else Scan.of(data)
    is_read = any(isinstance(each, Hypergraph) for each in data.inputs)
    ours = keywords_of(command).keys() - set(reading_with())
    ours -= _of_sources(_LATE & {*given, *data.options}, given.get("registry"))
    scanned = {
        FOR_SOURCE * (name in ours - {"config"}) + name: x for name, x in data.options.items()
    }
    sources, keywords = list[str](), {**scanned, **given}
    if "config" in ours:
        sources, keywords = configured(command, keywords, is_read=is_read)
    own = {name: x for name in ours & keywords.keys() if (x := keywords.pop(name)) is not None}
    own["registry"] = own.get("registry") or installed()
    reading = {name.removeprefix(FOR_SOURCE): value for name, value in keywords.items()}
    return Scan((*(data.inputs or sources), *more), reading), own


def _of_sources(names: set[str], registry: Registry | None) -> set[str]:
    sources = (registry or installed()).sources.values() if names else ()
    return {name for source in sources for name in names & declared(source).keys()}


@taking_keywords("load")
def load(data: Any = None, *more: Any, **keywords: Any) -> Hypergraph:
    """Read a hypergraph from files, a database, a Python object or a list of hyperedges.

    Several inputs of one format are read as one, and '-' is standard input. Whatever the source had
    to guess is checked against the hypergraph that it gives. Vertices are then merged and ignored,
    hyperedges are dropped by size and as repeats, cliques take their place, and costs come last.
    The hypergraph's `origin` says how it was read, and counts what was dropped. An `InputError` may
    hold `advice`: the keywords that are likely to be right.

    >>> h = hd.load([["gin", "Tonic", "ice"], ["tonic", "ice"]], ignore=["ice"], merge_twins=True)
    >>> list(h.labelled_edges())
    [['gin', 'Tonic'], ['Tonic']]
    """
    if isinstance(data, Scan) and keywords.keys() - {"registry"}:
        data = load(data, registry=keywords.get("registry"))
    scanned, own = sorted_out("load", data, keywords, *more)
    return scanned.read(own["registry"])


def scan(data: Any, *more: Any, **options: Any) -> Any:
    """Name an input as for `load` without reading it, so that a cluster can read it in parts."""
    if "registry" in options:
        raise InputError("Give the registry to the question, not to scan.")
    return Scan((data, *more), options)

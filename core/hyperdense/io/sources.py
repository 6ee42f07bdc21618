"""Finds the source for an input, gives it its own keywords, and judges what it reads."""

import io
import math
import os
import pathlib
import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from hyperdense.io.advice import tried, unadvised
from hyperdense.io.catalogs import FOR_CATALOG, GivenCatalog
from hyperdense.io.memory import FOR_COSTS, FOR_TEXT, remembering
from hyperdense.io.names import as_mapping, parsed_words, with_names
from hyperdense.io.plausibility import judged
from hyperdense.io.relabelling import Likeness, Relabelling
from hyperdense.io.steps import Steps
from hyperdense.model.amounts import Amounts
from hyperdense.model.errors import InputError, PluginError, blamed_on
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Labels
from hyperdense.model.numbers import whole
from hyperdense.model.origin import Origin
from hyperdense.model.rules.catalog import Shelved
from hyperdense.options.reading import Reading, reading_with
from hyperdense.plugin import options as plugin_options
from hyperdense.plugin import roles
from hyperdense.plugin.protocols import Request, Source
from hyperdense.plugin.registry import Registry

patience: ContextVar[float] = ContextVar("patience", default=math.inf)
"""The time limit of the question that is reading, for the one step that is a search."""

_FOR_NAMES = ("name_key", "name_column")
_ALWAYS = ("format", "costs", "distinct", "min_edge_size", "max_edge_size", "decimals")
_SHARED = tuple(name for name in reading_with() if name not in _ALWAYS)
"""A source that has an option of one of these names keeps it for itself."""
_TAKEN = (
    "An input is a path, a list or dict of lists of vertices, a data frame, a graph or a matrix."
)


class Loading:
    """The arguments of `load`, sorted into those of the source and those that all sources share.

    With `like`, the vertices are spelt, and the hubs left out, as they were in that input.
    """

    def __init__(
        self,
        inputs: tuple[Any, ...],
        registry: Registry,
        keywords: Mapping[str, Any],
        like: Likeness | None = None,
    ) -> None:
        given = {name: value for name, value in keywords.items() if not _is_unset(name, value)}
        given |= {name: list(x) for name, x in given.items() if name in _SHARED and _is_lazy(x)}
        if "costs" in given:
            given["costs"] = as_mapping(given["costs"], "cost")
        self._keywords, self._registry, self._like = dict(given), registry, like
        self._own = own = Reading(**{name: given.pop(name) for name in _ALWAYS if name in given})
        if own.decimals is not None:
            whole(own.decimals, "The number of decimals", least=0)
        self._side_paths: list[pathlib.Path] = []
        self._for_names: dict[str, Any] = {}
        if "names" in given:
            self._for_names = {name: given.pop(name) for name in _FOR_NAMES if name in given}
        self._for_costs: dict[str, Any] = {}
        if own.costs is not None and not isinstance(own.costs, Mapping):
            self._for_costs = {name: given.pop(name) for name in FOR_COSTS if name in given}
            self._for_costs |= {name: given[name] for name in FOR_TEXT if name in given}
        self._shared = {name: given.pop(name) for name in _SHARED if name in given}
        self.request = Request(inputs, given, own.decimals)

    @cached_property
    def source(self) -> Source | None:
        data = self.request.inputs[0]
        if isinstance(data, Hypergraph) and self._is_alone:
            return None
        return find_source(self.request, self._own.format, self._registry)

    @property
    def _is_alone(self) -> bool:
        """Whether it is one input with nothing said about how to read it."""
        others = {*self._for_costs, *(FOR_CATALOG if "catalog" in self._shared else ())}
        plain = self._own.format is None and set(self.request.given) <= others
        return plain and len(self.request.inputs) == 1

    @cached_property
    def asked(self) -> dict[str, Any]:
        """The shared steps that the source leaves to core."""
        own = plugin_options.declared(self.source)
        return {name: value for name, value in self._shared.items() if name not in own}

    @cached_property
    def relabelling(self) -> Relabelling:
        asked = self.asked
        ignore, merge = _several(asked.get("ignore")), asked.get("merge")
        if files := _several(asked.get("ignore_file")):
            ignore += self._side_table(files, roles.LABELS).vertex_labels
        if merge is not None and not isinstance(merge, Mapping):
            table = self._side_table(_several(merge), roles.MERGES)
            rows = zip(table.edge_labels, table.labelled_edges(), strict=True)
            merge = {old: new for new, labels in rows for old in labels}
        twins, amounts = bool(asked.get("merge_twins")), asked.get("drop_amounts")
        return Relabelling(tuple(ignore), merge or {}, twins, amounts, self._like or Likeness())

    @property
    def steps(self) -> Steps:
        """They lack the plan of `relabelling`, which needs the labels of the whole input."""
        cliques = None if self.asked.get("cliques") is None else self._cliques
        sizes = self._own.min_edge_size, self._own.max_edge_size
        return Steps(None, self.asked.get("max_degree"), sizes, self._own.distinct, cliques)

    def loaded(self) -> Hypergraph:
        h, table, steps = self.read(), self.cost_table(), self.steps
        if self._catalog:
            h, listed = self._catalog.joined(h, priced=table is not None)
            table = table or listed
        if self.relabelling:
            plan = self.relabelling.plan(h.vertex_labels)
            h, steps = h.replace(origin=plan.noted(h.origin)), steps._replace(plan=plan)
        h = steps.applied(h, table)
        origin = self.finished(h.origin, h.vertex_labels)
        return h if origin is h.origin else h.replace(origin=origin)

    @cached_property
    def _catalog(self) -> GivenCatalog | None:
        if (catalog := self.asked.get("catalog")) is None:
            return None
        if hasattr(catalog, "to_frame") and not hasattr(catalog, "columns"):
            catalog = catalog.to_frame()
        files, given = (
            catalog if isinstance(catalog, list | tuple) else [catalog],
            self.request.given,
        )
        read = self._side_table(list(files), roles.CATALOG, decimal_mark=given.get("decimal_mark"))
        return GivenCatalog(read.origin, given)

    def _fetched(self, fetch: Callable[[], Any]) -> Any:
        """The table of the catalog that the source has."""
        read = Loading((fetch(),), self._registry, {"format": roles.CATALOG}).unjudged()
        return read.origin.details["table"]

    def _cliques(self, h: Hypergraph) -> Hypergraph:
        size = whole(self.asked["cliques"], "The size of the cliques (--cliques)", least=2)
        return Loading(
            (h, size, patience.get()), self._registry, {"format": roles.CLIQUES}
        ).unjudged()

    def finished(self, origin: Origin, labels: Labels) -> Origin:
        """`origin` with the names, the words, the keywords and the further files given."""
        if fetch := origin.details.get("catalog"):
            details = {name: x for name, x in origin.details.items() if name != "catalog"}
            shelved = origin._catalog or Shelved(partial(self._fetched, fetch))
            origin = replace(origin, details=details, _catalog=shelved)
        if (names := as_mapping(self.asked.get("names"), "name")) is not None:
            table = Origin(names=names)
            if not isinstance(names, Mapping):
                table = self._side_table(_several(names), roles.NAMES, **self._for_names).origin
            origin = with_names(origin, labels, table)
        if (words := self.asked.get("words")) is not None:
            origin = replace(origin, words=parsed_words(words))
        if self._side_paths:
            origin = replace(origin, paths=(*origin.paths, *self._side_paths))
        return remembering(origin, self.source, self._keywords) if self._keywords else origin

    def _side_table(self, files: list[Any], format: str, **options: Any) -> Hypergraph:
        if not hasattr(files[0], "columns"):
            options["encoding"] = self.request.given.get("encoding")
        with unadvised():
            table = Loading(tuple(files), self._registry, {"format": format, **options}).unjudged()
        self._side_paths += table.origin.paths
        return table

    def options_of(self, source: Source) -> dict[str, Any]:
        """A source need not know the options that the costs file uses."""
        unused = {*self._for_costs, *self._shared} - plugin_options.declared(source).keys()
        unused |= {*self._catalog.taken} if self._catalog else set()
        given = {**self.request.given, **self._shared}
        return {name: value for name, value in given.items() if name not in unused}

    def cost_table(self) -> Hypergraph | None:
        """The costs as a hypergraph of lone vertices."""
        costs, decimals = self._own.costs, self.request.decimals
        if costs is None:
            return None
        if isinstance(costs, Mapping):
            return Hypergraph.from_edges([], costs=costs, decimals=decimals)
        files = tuple(costs) if isinstance(costs, list | tuple) else (costs,)
        options = self._for_costs
        if hasattr(costs, "columns"):
            options = {name: value for name, value in options.items() if name in FOR_COSTS}
        keywords = {"format": roles.COSTS, "decimals": decimals, **options}
        with unadvised():
            return Loading(files, self._registry, keywords).unjudged()

    def read(self) -> Hypergraph:
        """The source's hypergraph, once it is judged. An error's advice has been tried."""
        started = time.monotonic()
        try:
            return self._judged()
        except InputError as error:
            if not error.advice:
                raise
            again = all(map(can_be_read_again, self.request.inputs))
            seconds = time.monotonic() - started if again else math.inf
            raise tried(error, self._changed, seconds) from None

    def _changed(self, changes: Mapping[str, Any]) -> Hypergraph:
        keywords = {**self._keywords, **changes}
        return Loading(self.request.inputs, self._registry, keywords, self._like)._judged(changes)

    def _judged(self, doubted: Mapping[str, Any] | None = None) -> Hypergraph:
        h = self.unjudged()
        if self.source is None:
            return h
        if doubted:
            h = h.replace(origin=replace(h.origin, guessed={**h.origin.guessed, **doubted}))
        return judged(h, self.relabelling, self._own.distinct)

    def unjudged(self) -> Hypergraph:
        request, data, source = self.request, self.request.inputs[0], self.source
        if source is None:
            self._require_taken()
            if isinstance(data, Hypergraph) and self._is_alone:
                return data if request.decimals is None else _rounded(data, request.decimals)
            if self._is_alone and _is_collection(data):
                return _listed(data)
            raise self._unreadable()
        options = plugin_options.build(source, self.options_of(source))
        with blamed_on("source", source.name):
            h = source.read(request, options)
        if not isinstance(h, Hypergraph):
            raise PluginError(f"The source {source.name!r} returned {h!r:.60}, not a Hypergraph.")
        return stamped(h, source.name, request.decimals)

    def _require_taken(self) -> None:
        """With no source, a column can only be the catalog's."""
        given = self.request.given
        for name in (
            (given.keys() & FOR_CATALOG) - self._catalog.taken.keys() if self._catalog else ()
        ):
            raise InputError(f"The catalog has no column {given[name]!r}.")

    def _unreadable(self) -> InputError:
        """Why no source takes the inputs."""
        for data in self.request.inputs:
            if isinstance(data, str) and (scheme := re.match(r"[\w+.-]+://", data)):
                return InputError(
                    f"No source reads {scheme[0]} addresses. Download the file, or pipe it to -."
                )
            known = isinstance(data, Hypergraph | str | os.PathLike) or _is_collection(data)
            if not known and not find_source(Request((data,), {}, None), None, self._registry):
                return InputError(f"Cannot read an input of type {type(data).__name__}. {_TAKEN}")
        kinds = " and ".join(dict.fromkeys(type(data).__name__ for data in self.request.inputs))
        if len(self.request.inputs) > 1:
            return InputError(
                f"Cannot read several inputs of type {kinds} as one. Give files of one format or "
                "objects of one kind, or join the hyperedges in one list."
            )
        return InputError(
            f"An input of type {kinds} is read as it stands, and takes no "
            f"{', '.join(self.request.given)}. For columns, give a data frame; for weights, use "
            "hd.Hypergraph.from_edges."
        )


def _is_collection(data: Any) -> bool:
    return (
        isinstance(data, Iterable)
        and not isinstance(data, str | bytes)
        and (getattr(data, "ndim", 1) != 0)
    )


def _listed(data: Any) -> Hypergraph:
    try:
        return Hypergraph.from_edges(data)
    except InputError as error:
        way = "For a table, pass its .to_frame()." if hasattr(data, "to_frame") else _TAKEN
        kind = type(data).__name__
        raise InputError(f"Cannot read this {kind} as hyperedges. {error} {way}") from None


def stamped(h: Hypergraph, format: str, decimals: int | None) -> Hypergraph:
    """`h` with what a source need not put in its origin."""
    if h.origin.format == Origin.format:
        h = h.replace(origin=replace(h.origin, format=format))
    return h if decimals is None else h.replace(origin=replace(h.origin, decimals=decimals))


def _rounded(h: Hypergraph, decimals: int) -> Hypergraph:
    """As a source would have read it."""

    def rounded(amounts: Amounts, what: str) -> Amounts:
        distinct, codes = np.unique(amounts.numerators, return_inverse=True)
        exact = (Fraction(each, amounts.denominator) for each in distinct.tolist())
        return Amounts.coded(exact, codes, what, decimals)

    weights, costs = rounded(h.weight_amounts, "weight"), rounded(h.cost_amounts, "cost")
    return h.replace(weights=weights, costs=costs, origin=replace(h.origin, decimals=decimals))


def _is_unset(name: str, value: Any) -> bool:
    if name in ("distinct", "merge_twins"):
        return not value
    return value is None or (name == "costs" and isinstance(value, list | tuple) and not value)


def _is_lazy(value: Any) -> bool:
    return isinstance(value, Iterator | set | frozenset) and not isinstance(value, io.IOBase)


def _several(value: Any) -> list[Any]:
    if hasattr(value, "columns"):
        return [value]
    if isinstance(value, Iterable) and not isinstance(value, str | io.IOBase):
        return list(value)
    return [] if value is None else [value]


def is_path(data: Any) -> bool:
    """As against an address, standard input or an object."""
    if isinstance(data, str):
        return data != "-" and (os.path.exists(data) or not re.match(r"[\w+.-]{2,}:", data))
    return isinstance(data, os.PathLike)


def can_be_read_again(value: Any) -> bool:
    """Reading a stream uses it up."""
    if not isinstance(value, str | os.PathLike):
        return not isinstance(value, io.IOBase | Iterator)
    is_pipe = os.path.exists(value) and not os.path.isfile(value) and not os.path.isdir(value)
    return value != "-" and not is_pipe


def find_source(request: Request, format: str | None, registry: Registry) -> Source | None:
    if format is not None:
        if format not in registry.sources:
            raise InputError.unknown("format", format, sorted(registry.sources))
        return registry.sources[format]
    for source in sorted(registry.sources.values(), key=lambda s: -getattr(s, "priority", 0)):
        with blamed_on("source", source.name):
            if source.recognise(request):
                return source
    return None

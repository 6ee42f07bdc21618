"""`check_round_trip`."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hyperdense.api.saving import save
from hyperdense.io.inputs import load
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.text import counted
from hyperdense.plugin.options import build
from hyperdense.plugin.protocols import Sink, Source
from hyperdense.plugin.registry import Registry, installed
from hyperdense.testing.listening import told, warnings_kept
from hyperdense.testing.report import Check, Report, concluded, wanted
from hyperdense.testing.samples import ASPECTS, PLAIN, outline
from hyperdense.testing.sources import on_strangers
from hyperdense.testing.subjects import enlisted

_CHECKS = (*ASPECTS, "recognition")


def check_round_trip(
    source: Source | str | Callable[[Any], Hypergraph],
    sink: Sink | str | Callable[[Hypergraph, Any], object],
    *,
    target: Any = None,
    source_options: Mapping[str, Any] | None = None,
    sink_options: Mapping[str, Any] | None = None,
    skip: Iterable[str] = (),
    registry: Registry | None = None,
) -> Report:
    """Test a format by writing hypergraphs with a sink and reading them back with a source.

    The checks are "hyperedges", "vertex labels", "hyperedge names", "weights", "costs", "lone
    vertices" and "recognition". If the format cannot hold something, its sink must refuse with an
    `InputError`, or log a warning to the logger "hyperdense".

    The source and the sink are each the object itself, or its name in `registry`, which by default
    holds the installed plugins. If your plugin has only one, pass a function for the other:
    ``source(target)`` returns a hypergraph, and ``sink(h, target)`` may return an object, which is
    then read in place of the target. `target` is overwritten again and again; by default, each
    hypergraph gets a temporary file.

    `skip` names checks to leave out. If a check fails, this raises `ConformanceError`.

    Examples
    --------
    >>> from hyperdense.testing import check_round_trip
    >>> check_round_trip("hif", "hif").passed
    True
    """
    __tracebackhide__ = True
    registry, names = registry or installed(), wanted(_CHECKS, skip)
    reader, registry = _half("sources", source, "read", source_options, registry)
    writer, registry = _half("sinks", sink, "write", sink_options, registry)
    # Windows cannot delete a file that the plugin has left open.
    with TemporaryDirectory(prefix="hyperdense-check-", ignore_cleanup_errors=True) as folder:
        paths = (Path(folder, f"sample{number}.{writer.name}") for number in count(1))
        trip = _Trip(reader, writer, registry, lambda: next(paths) if target is None else target)
        checks = [trip.check(name) for name in names if name in ASPECTS]
        if "recognition" in names:
            checks.append(trip.recognition(Path(folder, "other.txt")))
    return concluded(f"The round trip from {writer.name!r} to {reader.name!r}", _CHECKS, checks)


@dataclass(frozen=True)
class _Half:
    name: str
    options: Mapping[str, Any]
    function: Callable[..., Any] | None = None


def _half(
    kind: str, part: Any, method: str, options: Mapping[str, Any] | None, registry: Registry
) -> tuple[_Half, Registry]:
    if callable(part) and not hasattr(part, method):
        return _Half(getattr(part, "__name__", "function").strip("<>"), {}, part), registry
    either = {*registry.sources, *registry.sinks}
    if isinstance(part, str) and part in either and part not in getattr(registry, kind):
        raise InputError(
            f"A round trip needs a source and a sink, and {part!r} has no {kind[:-1]}. "
            "In Python, check_round_trip takes a function in its place."
        )
    name, registry = enlisted(kind, part, registry)
    registered = getattr(registry, kind)[name]
    build(registered, options or {})
    if kind == "sinks" and not issubclass(Intervals, tuple(registered.writes)):
        raise InputError(f"The sink {name!r} writes no hypergraph, so nothing can be read back.")
    return _Half(name, options or {}), registry


@dataclass(frozen=True)
class _Trip:
    reader: _Half
    writer: _Half
    registry: Registry
    new_target: Callable[[], Any]

    def check(self, name: str) -> Check:
        kept, excuses = 0, []
        for sample in ASPECTS[name].samples:
            try:
                excuse = self._travel(name, Hypergraph.from_edges(**sample))
            except _LossError as loss:
                given = ", ".join(f"{key}={value!r}" for key, value in sample.items())
                return Check(name, "failed", str(loss), f"h = hd.Hypergraph.from_edges({given})")
            kept += not excuse
            excuses += [excuse] if excuse else []
        if kept:
            more = f"; {len(excuses)} more refused or reported" if excuses else ""
            return Check(name, "passed", f"kept, in {counted(kept, 'trial')}{more}")
        return Check(name, "failed" if name == "hyperedges" else "skipped", excuses[0])

    def _travel(self, name: str, h: Hypergraph) -> str | None:
        """None if the aspect came back, and otherwise what the sink said."""
        target = self.new_target()
        try:
            with warnings_kept() as warnings:
                written = self._write(h, target)
        except InputError as error:
            return f"refused: {error}"
        except Exception as error:
            raise _LossError(f"Writing failed. {told(error)}") from error
        try:
            with warnings_kept():
                back = self._read(target if written is None else written)
        except Exception as error:
            raise _LossError(f"Reading back failed. {told(error)}") from error
        sent, received = ASPECTS[name].of(h), ASPECTS[name].of(back)
        if outline(h) != outline(back):
            sent, received = (ASPECTS["hyperedges"].of(each) for each in (h, back))
        elif sent == received:
            return None
        elif particular := [text for text in warnings if _gist(text) not in self._usual_warnings]:
            return f"reported: {particular[0]}"
        raise _LossError(f"Wrote {sent} and read back {received}.")

    @cached_property
    def _usual_warnings(self) -> set[str]:
        """What the sink says of a plain hypergraph too is no report of a loss."""
        with warnings_kept() as warnings, suppress(Exception):
            self._write(Hypergraph.from_edges(PLAIN), self.new_target())
        return set(map(_gist, warnings))

    def _write(self, h: Hypergraph, target: Any) -> object:
        if self.writer.function:
            return self.writer.function(h, target)
        if not isinstance(h, tuple(self.registry.sinks[self.writer.name].writes)):
            h = _as_intervals(h)
        save(h, target, format=self.writer.name, registry=self.registry, **self.writer.options)
        return None

    def _read(self, data: Any) -> Hypergraph:
        if self.reader.function:
            return load(self.reader.function(data), registry=self.registry)
        return load(data, format=self.reader.name, registry=self.registry, **self.reader.options)

    def recognition(self, file: Path) -> Check:
        if self.reader.function:
            return Check("recognition", "skipped", "a function reads")
        return on_strangers(self.registry.sources[self.reader.name], file)


class _LossError(Exception):
    """A hypergraph did not come back, and nobody was told."""


def _gist(warning: str) -> str:
    return re.sub(r"\d+", "", warning)


def _as_intervals(h: Hypergraph) -> Intervals:
    first, last = h.edge_vertices[h.edge_ptr[:-1]], h.edge_vertices[h.edge_ptr[1:] - 1]
    if (last - first + 1 != h.edge_sizes).any():
        raise InputError("It writes only intervals.")
    runs = Intervals(first, last, h.vertex_labels, edge_labels=h.edge_labels)
    return runs.replace(weights=h.weight_amounts, costs=h.cost_amounts)

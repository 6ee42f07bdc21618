"""The one source class and the one sink class, which import a format's module on first use."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from pkgutil import resolve_name
from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.files.detection import format_of
from hyperdense_adapters.reading.files import files_of, is_file
from hyperdense_adapters.tables.options import TableOptions, TextOptions


def _function(address: str) -> Callable[..., Any]:
    function: Callable[..., Any] = resolve_name(f"{__package__}.{address}")
    return function


def _is_frame(value: Any) -> bool:
    """By its class, since asking a lazy frame for its columns runs its query."""
    return any(hasattr(type(value), x) for x in ("columns", "__arrow_c_stream__", "to_table"))


@dataclass(frozen=True)
class FileSource:
    name: str
    summary: str
    reader: str
    """'module:function', called with all the files, the options and `decimals`."""
    options: type = TextOptions
    one_by_one: bool = False
    """Whether the reader takes one `Text` instead, and several files are joined afterwards."""
    typed: bool = False
    """Whether labels come with their types and blanks, and not as the cells of a table."""
    priority: int = -10

    def recognise(self, request: hd.Request) -> bool:
        return all(map(is_file, request.inputs)) and format_of(request) == self.name

    def read(self, request: hd.Request, options: Any) -> hd.Hypergraph:
        from hyperdense_adapters.reading.joining import joined
        from hyperdense_adapters.reading.text import Text

        read, files = _function(self.reader), files_of(request)
        if not self.one_by_one:
            whole: hd.Hypergraph = read(files, options, request.decimals)
            return whole
        parts = []
        for file in files:
            h = read(Text(file, options.encoding), options, request.decimals)
            parts.append(h.replace(origin=replace(h.origin, paths=file.paths)))
        h = joined(parts)
        if not self.typed:
            return h
        from hyperdense_adapters.tables.cells.remarks import on_typed_labels

        return h.replace(origin=h.origin.noting(*on_typed_labels(h.vertex_labels)))


class VertexSource(FileSource):
    """A table of vertices, in a file, a frame or a mapping."""

    def read(self, request: hd.Request, options: Any) -> hd.Hypergraph:
        if not all(isinstance(each, Mapping) or _is_frame(each) for each in request.inputs):
            return super().read(request, options)
        from hyperdense_adapters.files.catalogs import table_of
        from hyperdense_adapters.interop.columns import as_table

        tables = [(table_of if isinstance(x, Mapping) else as_table)(x) for x in request.inputs]
        h: hd.Hypergraph = _function(self.reader)(tables, options, request.decimals)
        return h


class TableSource(FileSource):
    """A format that a cluster can read in parts. Those that name a shape take frames too."""

    def read(self, request: hd.Request, options: Any) -> hd.Hypergraph:
        frames = all(map(_is_frame, request.inputs))
        if not frames or self.name not in ("baskets", "pairs", "onehot", "edges"):
            return super().read(request, options)
        from hyperdense_adapters.interop.frames import from_frame
        from hyperdense_adapters.reading.joining import joined

        for name in request.given.keys() & {field.name for field in fields(TableOptions)}:
            raise hd.InputError(f"The option {name} is for files, and this is a frame.")
        shape: Any = self.name
        return joined(
            [from_frame(each, options, request.decimals, shape) for each in request.inputs]
        )

    def shards(self, request: hd.Request, options: Any) -> Any:
        from hyperdense_adapters.tables.sharding import shards

        return _function(self.reader)(files_of(request), options, request.decimals, read=shards)


@dataclass(frozen=True)
class FileSink:
    name: str
    summary: str
    writer: str
    """'module:function', called with the value and the target."""
    suffixes: tuple[str, ...]
    writes: tuple[type, ...]
    priority: int = -10

    def recognise(self, target: Any) -> bool:
        return writing.suffix_of(target) in self.suffixes

    def check(self, target: Any, options: None) -> None:
        writing.check_target(target)

    def write(self, value: Any, target: Any, options: None) -> None:
        _function(self.writer)(value, target)

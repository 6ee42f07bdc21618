"""`save`: find the sink for a value and a target, and write it."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from hyperdense.model.choice import Choice
from hyperdense.model.errors import InputError, blamed_on
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.plugin import options as plugin_options
from hyperdense.plugin.protocols import Sink
from hyperdense.plugin.registry import Registry, installed


def save(
    value: Any,
    target: Any,
    *,
    format: str | None = None,
    registry: Registry | None = None,
    **options: Any,
) -> None:
    """Write a hypergraph, a result or a frontier to a file or a database.

    If the format is one for hypergraphs, a result is written as its chosen vertices and the
    hyperedges that they cover. Whatever a format cannot hold is refused, or reported as a warning
    to the logger "hyperdense".

    Parameters
    ----------
    value : Hypergraph, Result, Frontier, Levels, Groups, Comparison or Benchmark
        What to write. A comparison can be written only as a picture.
    target : path, URI or driver
        Where to write it. An existing file is replaced, unless the value was read from it.
    format : str, optional
        The name of the sink, such as "hif". By default it is told from the target, as from a file's
        ending.
    registry : Registry, optional
        The plugins to use. By default, those that are installed.
    **options
        The sink's own options, such as `write_property` for Neo4j. `hyperdense plugins NAME` lists
        those of a plugin.

    Raises
    ------
    InputError
        If no sink takes this value and target, or the format cannot hold the value.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> result = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
    >>> with TemporaryDirectory() as folder:
    ...     hd.save(result, f"{folder}/covered.hif")
    ...     hd.load(f"{folder}/covered.hif")
    Hypergraph(2 vertices, 2 hyperedges, 3 incidences)
    """
    sink = find_sink(type(value), target, format, registry or installed())
    h = value if isinstance(value, Hypergraph) else getattr(value, "hypergraph", None)
    built = check(sink, target, options, h.origin.paths if h else ())
    if not isinstance(value, tuple(sink.writes)):
        value = value.subhypergraph()
    with blamed_on("sink", sink.name):
        sink.write(value, target, built)


def find_sink(kind: type, target: Any, format: str | None, registry: Registry) -> Sink:
    ranked = sorted(registry.sinks.values(), key=lambda sink: -getattr(sink, "priority", 0))
    able = {
        sink.name: sink
        for wanted in ((kind, Hypergraph) if issubclass(kind, Choice) else (kind,))
        for sink in ranked
        if issubclass(wanted, tuple(sink.writes))
    }
    if format is not None:
        if format not in able:
            raise InputError.unknown(f"format for a {kind.__name__.lower()}:", format, able)
        return able[format]
    for sink in able.values():
        with blamed_on("sink", sink.name):
            if sink.recognise(target):
                return sink
    # Only the ending is shown: a mistyped address may hold a password.
    ending = Path(target).suffix[:12] if isinstance(target, str | os.PathLike) else ""
    raise InputError(
        f"Cannot tell which format to write from the ending {ending!r}. "
        f"Name one with --output-format: {', '.join(able)}."
    )


def check(sink: Sink, target: Any, options: Mapping[str, Any], inputs: Iterable[Any]) -> Any:
    """Raise if the write is sure to fail or would replace an input. Returns the sink's options."""
    if (file := _file(target)) and any(map(file.samefile, filter(None, map(_file, inputs)))):
        raise InputError(f"{target} is also an input. Write to another file.")
    given = {name: value for name, value in options.items() if value is not None}
    built = plugin_options.build(sink, given)
    if hasattr(sink, "check"):
        with blamed_on("sink", sink.name):
            sink.check(target, built)
    return built


def _file(value: Any) -> Path | None:
    if isinstance(value, str | os.PathLike) and os.path.isfile(path := os.path.expanduser(value)):
        return Path(path)
    return None

"""`save`: find the sink for a value and a target, and write it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from hyperdense.api.run import answered
from hyperdense.io.output import Target
from hyperdense.model.errors import InputError, blamed_on
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.program import Program
from hyperdense.model.question import Question
from hyperdense.plugin import options as plugin_options
from hyperdense.plugin import roles
from hyperdense.plugin.protocols import Sink
from hyperdense.plugin.registry import Registry, installed
from hyperdense.results.answer.result import Result
from hyperdense.results.frontier import charts
from hyperdense.solve.frontier.trace import through
from hyperdense.solve.settings import Settings

_CHART_SECONDS, _CHART_GAP = 2.0, 0.005


def save(
    value: Any,
    target: Any,
    *,
    format: str | None = None,
    registry: Registry | None = None,
    **options: Any,
) -> None:
    """Write a hypergraph, or what a question returned, to a file or a database.

    The sink is told from the target unless `format` names it, and `options` are its flags. A file
    is replaced, unless the value was read from it. A format for hypergraphs gets a result's chosen
    vertices and the hyperedges that they cover, and one for programs gets its question. Whatever a
    format cannot hold is refused, or logged as a warning to "hyperdense".
    """
    registry = registry or installed()
    sink = find_sink(type(value), target, format, registry)
    asked = value._posed or value if isinstance(value, Program) else value
    h = value if isinstance(value, Hypergraph) else getattr(asked, "hypergraph", None)
    built = check(sink, target, options, h.origin.paths if h else ())
    if not isinstance(value, tuple(sink.writes)):
        value = value.program() if form_for(sink) is Program else value.subhypergraph()
    with blamed_on("sink", sink.name):
        draws = isinstance(value, Result) and hasattr(sink, "draws") and sink.draws(value)
    value = _with_chart(value, registry) if draws else value
    with blamed_on("sink", sink.name):
        sink.write(value, target, built)


def _with_chart(result: Result, registry: Registry) -> Result:
    """From a quick frontier to twice the answer's size, if the question has a frontier."""
    if result.whole or result.chart or result._posed.from_scratch.ruling:
        return result
    h, asked = result.hypergraph, result._posed.question
    by_count = asked.k is not None or h.cost_amounts.all_one
    size = asked.k or (result.cost if by_count else result.parameters.get("budget", result.cost))
    rows: Any = {"max_k": max(int(2 * size), 10)} if by_count else {"max_budget": 2 * size}
    try:
        question = Question("frontier", include=asked.include, exclude=asked.exclude, **rows)
        settings = Settings(roles.FRONTIER, _CHART_SECONDS, gap=_CHART_GAP, registry=registry)
        quick, interrupted = answered(question, h, settings)
        near = through(quick._posed, quick._traced, result.vertex_ids, settings)
    except InputError:
        return result
    if interrupted:
        raise KeyboardInterrupt
    return replace(result, chart=charts.around(result, size, quick.columns, near))


def form_for(sink: Sink) -> type | None:
    """What a sink gets of a result."""
    return next((x for x in (Result, Hypergraph, Program) if issubclass(x, (*sink.writes,))), None)


def find_sink(kind: type, target: Any, format: str | None, registry: Registry) -> Sink:
    ranked = sorted(registry.sinks.values(), key=lambda sink: -getattr(sink, "priority", 0))
    able = {
        sink.name: sink
        for wanted in ((kind, Hypergraph, Program) if issubclass(kind, Result) else (kind,))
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
    for sink in (sink for sink in ranked if form_for(sink) is Program):
        with blamed_on("sink", sink.name):
            if sink.recognise(target):
                raise InputError(f"The format {sink.name} holds one question of dksh or mpu.")
    # Only the ending is shown: a mistyped address may hold a password.
    ending = Path(target).suffix[:12] if isinstance(target, str | os.PathLike) else ""
    raise InputError(
        f"Cannot tell which format to write from the ending {ending!r}. "
        f"Name one with --output-format: {', '.join(able)}."
    )


def check(sink: Sink, target: Any, options: Mapping[str, Any], inputs: Iterable[Any]) -> Any:
    """Raise if the write is sure to fail or would replace an input. Returns the sink's options."""
    if _is_name(target):
        Target(target)._require_apart(inputs)
    given = {name: value for name, value in options.items() if value is not None}
    built = plugin_options.build(sink, given)
    if hasattr(sink, "check"):
        with blamed_on("sink", sink.name):
            sink.check(target, built)
    return built


def _is_name(target: Any) -> bool:
    return isinstance(target, str | os.PathLike) and "\0" not in str(target)

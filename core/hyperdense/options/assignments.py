"""`--set NAME=VALUE`, and which plugin each one is for."""

import warnings
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.plugin.options import Option, declared

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry


class Routed(NamedTuple):
    solver: dict[str, str]
    source: dict[str, str]
    sink: dict[str, str]


def unused(flag: str, reason: str) -> None:
    """For a flag that does nothing here. It is no error, since scripts may rely on passing it."""
    warnings.warn(f"{flag} has no effect {reason}.", QuestionWarning, stacklevel=2)


def key_of(assignment: str) -> str:
    return assignment.partition("=")[0].strip().replace("-", "_")


def bare_name(assignment: str) -> str:
    """Its key, without the word that sends it to the source or to a sink."""
    return key_of(assignment).removeprefix("source.").removeprefix("sink.")


def options_named(assignment: str, registry: "Registry") -> list[Option]:
    """Whatever it could set, in any plugin."""
    name = key_of(assignment).rpartition(".")[2]
    parts = (*registry.solvers.values(), *registry.sources.values(), *registry.sinks.values())
    return [option for part in parts if (option := declared(part).get(name))]


def route(
    assignments: Iterable[str],
    registry: "Registry",
    solvers: Sequence[str] = (),
    sinks: Iterable[Any] = (),
    back: Iterable[Any] = (),
    spare: Collection[str] = (),
) -> Routed:
    """A name goes to the solvers that declare it, else to a sink that does, else to the source.

    'source.NAME' and 'sink.NAME' settle a name that more than one of them declares. The sinks in
    `back` get only the latter. The assignments in `spare` may be for a part that is not in use.
    """
    routed, of_sinks = Routed({}, {}, {}), _names(sinks)
    of_solvers = _names(map(registry.solver, solvers))
    of_sources = _names(registry.sources.values())
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {assignment!r}.")
        owner, _, name = key.strip().rpartition(".")
        name = name.replace("-", "_")
        if owner in ("source", "sink"):
            getattr(routed, owner)[name] = value
        elif owner or name in of_solvers:
            routed.solver[f"{owner}.{name}" if owner else name] = value
        elif name in of_sinks:
            routed.sink[name] = value
        elif name in of_sources:
            routed.source[name] = value
        elif assignment in spare and options_named(name, registry):
            unused(f"--set {name}", "here: nothing that runs has this option")
        elif len(solvers) == 1:
            raise InputError.unknown(f"option of {solvers[0]!r}:", name, [*of_solvers, *of_sinks])
        else:
            raise InputError.unknown("option", name, [*of_solvers, *of_sinks, *sorted(of_sources)])
    for name in routed.sink.keys() - {*of_sinks, *_names(back)}:
        unused(f"--set sink.{name}", "here: nothing that is written has this option")
    for name in () if solvers else routed.solver:
        unused(f"--set {name}", "here: no solver runs")
    return routed


def _names(parts: Iterable[Any]) -> list[str]:
    return list(dict.fromkeys(name for part in parts for name in declared(part)))

"""Where a result goes, and which of the plugins' flags each sink and the source get."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from hyperdense.cli import terminal
from hyperdense.io.output import Target
from hyperdense.model.errors import HyperdenseError, InputError, blamed_on
from hyperdense.options.flag import Flag
from hyperdense.plugin import roles
from hyperdense.plugin.options import declared
from hyperdense.plugin.protocols import Request, Sink
from hyperdense.plugin.registry import Registry


class Output(NamedTuple):
    """One write that the user asked for."""

    sink: Sink
    target: Any
    options: Mapping[str, Any]
    back: bool = False
    """Whether it goes to the input."""

    def with_assignments(self, assigned: Mapping[str, Any]) -> "Output":
        own = {name: value for name, value in assigned.items() if name in declared(self.sink)}
        return self._replace(options={**self.options, **own})

    @property
    def is_printed(self) -> bool:
        """Whether it goes to standard output, under any name."""
        return not self.back and Target(self.target)._is_standard

    @property
    def is_file(self) -> bool:
        return not (getattr(self.sink, "writes_back", False) or Target(self.target)._is_stream)

    def write(self, value: object, registry: Registry) -> None:
        from hyperdense.api.saving import save

        save(value, self.target, format=self.sink.name, registry=registry, **self.options)


def deliver(
    value: object, outputs: Sequence[Output], registry: Registry, show: Callable[[], None]
) -> None:
    """Files come first, since a reader may leave, and no failure keeps the rest from being done."""
    writes = [(x.is_printed, partial(x.write, value, registry)) for x in outputs]
    steps: list[Callable[[], None]] = [write for is_printed, write in writes if not is_printed]
    steps += [show, *(write for is_printed, write in writes if is_printed)]
    failures: list[Exception] = []
    for step in steps:
        try:
            step()
        except (HyperdenseError, OSError) as error:
            failures.append(error)
        except KeyboardInterrupt:
            if steps.index(step) < steps.index(show):
                show()
            raise
    for later in (x for x in failures[1:] if isinstance(x, HyperdenseError)):
        terminal.say(f"Error: {later}", "bad")
    if failures:
        raise failures[0]


class Dealing:
    """Deals out the values that were `given` for the plugins' flags: first to the sinks."""

    def __init__(self, flags: Mapping[str, Flag], given: Mapping[str, Any], registry: Registry):
        self._flags, self._given, self._registry = flags, given, registry
        self._written: dict[str, str] = {}
        """The flags that a sink has taken, and its plugin."""

    def outputs(self, kind: type, own: Mapping[str, Any], inputs: Sequence[str]) -> list[Output]:
        """The writes of a `kind` that `own` asks for, each with the flags that it takes.

        A flag that none of them takes may ask for a write back to the first of `inputs`.
        """
        from hyperdense.api.saving import find_sink

        outputs, sinks = [], self._registry.sinks
        for target in own.get("output", ()):
            sink = find_sink(kind, target, own.get("output_format"), self._registry)
            outputs.append(Output(sink, target, self._for_sink(sink)))
        for name, flag in self._flags.items():
            if name in self._given.keys() - self._written.keys() and "sources" not in flag.kinds:
                sink = self._writing_back(flag, kind, inputs)
                outputs.append(Output(sink, inputs[0], self._for_sink(sink), back=True))
        if own.get("plot") and roles.PICTURE not in sinks:
            raise InputError(f"--plot needs the sink {roles.PICTURE!r}. See `hyperdense plugins`.")
        return outputs + [
            Output(sinks[roles.PICTURE], target, {}) for target in own.get("plot", ())
        ]

    def _writing_back(self, flag: Flag, kind: type, inputs: Sequence[str]) -> Sink:
        sinks = (self._registry.sinks[name] for name in flag.sinks)
        if not (able := [sink for sink in sinks if issubclass(kind, tuple(sink.writes))]):
            raise InputError(f"{flag.word} is not for writing a {kind.__name__.lower()}.")
        back = [sink for sink in able if inputs and getattr(sink, "writes_back", False)]
        for sink in back:
            with blamed_on("sink", sink.name):
                if sink.recognise(inputs[0]):
                    return sink
        way = (
            "Read from there, or name it with -o" if back else "No target of this command is there"
        )
        raise InputError(f"{flag.word} is for writing to {flag.title}. {way}.")

    def _plugin_of(self, part: Any, kind: str) -> str:
        return next((p.name for p in self._registry.plugins if part.name in getattr(p, kind)), "")

    def _for_sink(self, sink: Sink) -> dict[str, Any]:
        names = [name for name in self._given if sink.name in self._flags[name].sinks]
        self._written |= dict.fromkeys(names, self._plugin_of(sink, "sinks"))
        return {name: self._given[name] for name in names} | prompts(sink)

    def for_source(self, inputs: Sequence[str], format: str | None) -> dict[str, Any]:
        """The values for whichever source reads `inputs`.

        What a sink has taken goes to a source only if both are of one plugin, as a login does.
        """
        given = {name: value for name, value in self._given.items() if name not in self._written}
        request = Request(tuple(inputs), dict(given))
        for source in self._registry.sources.values() if inputs else ():
            plugin = self._plugin_of(source, "sources") if self._written else None
            shared = prompts(source) | {
                name: self._given[name]
                for name, option in declared(source).items()
                if name in self._written
                and self._written[name] == plugin
                and not self._given.keys() & set(option.metadata.get("excludes", ()))
            }
            with blamed_on("source", source.name):
                if not shared or not (source.name == format or source.recognise(request)):
                    continue
            if format in (None, source.name):
                return given | shared
            if prompts(source):
                # The other source would repeat the address, which may hold a password.
                title = getattr(source, "title", source.name)
                raise InputError(f"--format {format} cannot read from {title}. Leave it out.")
        return given


def prompts(part: Any) -> dict[str, Any]:
    """For each option that wants one, the function that asks the user for a secret."""
    options = declared(part).values()
    return {option.name: terminal.ask_secret for option in options if option.metadata.get("prompt")}

"""A parsed command line, with its configuration: its input, its outputs and its keywords."""

import os
import shlex
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout
from typing import Any

from hyperdense.cli import config_file, terminal
from hyperdense.cli.advice import AdvisedError
from hyperdense.cli.outputs import Dealing, Output
from hyperdense.io.output import Target
from hyperdense.model.errors import InputError
from hyperdense.options.assignments import Routed, route, unused
from hyperdense.options.config import Config
from hyperdense.options.flag import Entry
from hyperdense.options.flags import Flags, spelling
from hyperdense.options.keywords import as_keywords, solvers_in
from hyperdense.options.layers import amended
from hyperdense.plugin.options import UnknownOptionError
from hyperdense.plugin.registry import Registry


class CommandLine:
    """`own` has the values of core's options that were given, and `added` those of plugins."""

    def __init__(
        self,
        flags: Flags,
        typed: Mapping[str, Entry],
        registry: Registry,
        clashes: Callable[[], list[str]],
        config: Callable[[str], Config],
    ) -> None:
        self.flags, self.command, self.registry, self.clashes = (
            flags,
            flags.command,
            registry,
            clashes,
        )
        self._config = (
            config(str(typed["config"])) if "config" in typed.keys() & flags.own.keys() else None
        )
        self._typed = typed = (
            _with_target(typed, self._config) if self.command == "convert" else typed
        )
        usable = dict(typed)
        if self._config:
            entries = self._config.beside(typed, flags, registry)
            usable = self._config.only(entries, flags.by_key, self.command)
        self.own, self.added = flags.values(usable)
        self.inputs: list[str] = self.own.get("source", [])
        if "source" in flags.own and not self.inputs:
            raise InputError("Missing argument SOURCE. Name the input, or a --config that has one.")
        self._dealing = Dealing(flags.added, self.added, registry)
        self.routed, self._targets = Routed({}, {}, {}), list[str]()

    def get(self, name: str, default: Any = None) -> Any:
        return self.own.get(name, default)

    def prepare(self, kind: type | None, read_too: Sequence[str] = ()) -> list[Output]:
        """The writes of a value of type `kind`. One that must fail does so before any long work."""
        if self.get("output_format") and not self.get("output"):
            unused("--output-format", "without -o. For standard output, add -o -")
        outputs = self._dealing.outputs(kind, self.own, self.inputs) if kind else []
        assigned, solvers = self.get("set", ()), solvers_in(self.command, self.own, self.registry)
        sinks, back = (
            [each.sink for each in outputs if each.back == back] for back in (False, True)
        )
        spare = set(assigned) - set(_listed(self._typed.get("set", [])))
        self.routed = routed = route(assigned, self.registry, solvers, sinks, back, spare)
        # What --set tells the source holds for the way back too.
        outputs = [
            output.with_assignments(routed.source | routed.sink if output.back else routed.sink)
            for output in outputs
        ]
        files = {(os.path.realpath(x.target), x.sink.name) for x in outputs if x.is_file}
        proofs = self._proof_files(read := [*read_too, *self._paths()])
        files |= {(os.path.realpath(os.path.expanduser(name)), "--proof") for name in proofs}
        for path, uses in Counter(path for path, _ in files).items():
            if uses > 1:
                raise InputError(f"{path} is named for two formats. Give each a file of its own.")
        self.guard(outputs, read)
        self._targets = [*(str(output.target) for output in outputs), *proofs]
        if target := self.get("save_config"):
            self._check_saving(target)
        return outputs

    def guard(self, outputs: Sequence[Output], read: Sequence[str]) -> None:
        """Raise if a write must fail, or would replace a file that is `read`."""
        Target("-")._require_apart(read)
        for output in outputs:
            from hyperdense.api.saving import check

            check(output.sink, output.target, output.options, read)

    def _proof_files(self, read: Sequence[str]) -> Sequence[str]:
        if self.get("proof") is None:
            return ()
        from hyperdense.api.proving import proof_files

        return proof_files(self.get("proof"), read)

    def _check_saving(self, target: str) -> None:
        config_file.check(target, self._config, [*self._paths("config"), *self._targets])

    @property
    def can_run_again(self) -> bool:
        from hyperdense.io.sources import can_be_read_again

        return all(map(can_be_read_again, self._paths("config")))

    def _paths(self, *but: str) -> list[str]:
        """The files that it reads."""
        given = [
            (self.flags.own[name], value)
            for name, value in self.own.items()
            if name in self.flags.own
        ]
        given += [(self.flags.added[name], value) for name, value in self.added.items()]
        return [
            path
            for flag, value in given
            if flag.is_path and not flag.writes and flag.name not in ("save_config", *but)
            if not flag.metadata.get("stem")
            for path in _listed(value)
        ]

    def keywords(self) -> dict[str, Any]:
        """For the function of the command's name, once it is prepared."""
        for_source = self._dealing.for_source(self.inputs, self.get("format"))
        own = self.own | {"registry": self.registry}
        return as_keywords(self.command, own, for_source, self.routed)

    def finish(self) -> None:
        """Flags are worth saving once they have worked."""
        if target := self.get("save_config"):
            self.save(target)

    def save(self, target: str) -> None:
        self._check_saving(target)
        tables = self._config.tables(self.flags, self.registry) if self._config else {}
        tables = amended(tables, self._typed, self.flags)
        config_file.save(target, tables, self.flags, self.registry)

    @contextmanager
    def running(self, stage: str | None) -> Iterator[Callable[[str], None]]:
        """Shows a progress line, and puts what the call says in terms of flags."""

        def spell(keywords: Mapping[str, Any]) -> str:
            shown = {name: "..." if value is None else value for name, value in keywords.items()}
            return shlex.join(self.flags.spell(shown))

        before = spelling.set(spell)
        status: Any = terminal.status(stage) if stage else nullcontext()
        try:
            # Whatever a plugin prints stays out of the result.
            with status as update, redirect_stdout(sys.stderr):
                yield update
        except UnknownOptionError as error:
            flag = self.flags.added.get(error.option)
            readers = [each.name for each in self.registry.plugins if error.part in each.sources]
            if flag is None or error.option not in self.added or flag.plugin in readers:
                raise
            message = f"{flag.word} is for {flag.title}, and the input is read as {error.part}."
            raise InputError(message) from None
        except InputError as error:
            if not (error._choices or error.columns):
                raise
            raise AdvisedError(error, self.flags) from None
        finally:
            spelling.reset(before)


def _with_target(typed: Mapping[str, Entry], config: Config | None) -> Mapping[str, Entry]:
    """Without -o, the last argument of `convert` is its target."""
    if "output" in typed:
        return typed
    *inputs, target = _listed(typed.get("source", [])) or [""]
    if (
        not target
        or len(inputs) > 1
        or not (inputs or (config and config.has("source", "convert")))
    ):
        raise InputError("Give one source and one target, or name the target with -o.")
    rest = {key: entry for key, entry in typed.items() if key != "source"}
    return rest | {"output": [target]} | ({"source": inputs} if inputs else {})


def _listed(value: Any) -> list[str]:
    return value if isinstance(value, list) else [value] * isinstance(value, str)

"""All the commands by name: the built-in ones, and those of the plugins."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import pairwise
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from typer.core import TyperGroup

from hyperdense.cli import commands
from hyperdense.cli.help import write_sections
from hyperdense.model.errors import InputError, blamed_on

if TYPE_CHECKING:
    from hyperdense.cli.command import FlaggedCommand
    from hyperdense.cli.line import CommandLine
    from hyperdense.options.config import Config
    from hyperdense.plugin.registry import Registry

_BUILTINS = {entry.name: entry for section in commands.SECTIONS.values() for entry in section}


class Commands(Mapping[str, "FlaggedCommand"]):
    """Builds a command when it is asked for. `words` are its name and all that follows."""

    def __init__(self, words: Sequence[str] = ()) -> None:
        self._words = words[: words.index("--")] if "--" in words else words
        self._configs: dict[str, Config | InputError] = {}

    def config(self, name: str) -> "Config":
        """It is read once, since it may be a pipe."""
        from hyperdense.options.config import Config

        if name not in self._configs:
            try:
                self._configs[name] = Config(name)
            except InputError as error:
                self._configs[name] = error
        if isinstance(found := self._configs[name], InputError):
            raise found
        return found

    @cached_property
    def registry(self) -> "Registry":
        """A file's plugin may bring flags, so --plugin is read before the line is parsed."""
        from hyperdense.options.keywords import registry_with

        files = self._values("--plugin")
        # A fault in the file is reported once the line is parsed.
        with suppress(InputError):
            for config in () if files else self._values("--config")[-1:]:
                files = self.config(config).plugins
        return registry_with(files)

    def _values(self, flag: str) -> list[str]:
        values = [value for word, value in pairwise(self._words) if word == flag]
        return values + [x.partition("=")[2] for x in self._words if x.startswith(f"{flag}=")]

    def __getitem__(self, name: str) -> "FlaggedCommand":
        from hyperdense.cli.command import FlaggedCommand
        from hyperdense.options.flags import Flags

        entry: Any = _BUILTINS.get(name) or self.registry.commands[name]
        flags = Flags(name)
        if name not in _BUILTINS:
            flags.gather(self.registry, ["commands"])
        elif list(self._words) not in ([name, "-h"], [name, "--help"]):
            flags.gather(self.registry)

        def run(typed: Any) -> None:
            from hyperdense.cli.dialogue import asking
            from hyperdense.cli.line import CommandLine

            asking(
                typed,
                lambda typed: CommandLine(flags, typed, self.registry, self.clashes, self.config),
                resolve_name(f"{commands.__name__}.{entry.address}")
                if name in _BUILTINS
                else partial(_run_added, entry),
            )

        return FlaggedCommand.of(entry, flags, run)

    def __iter__(self) -> Iterator[str]:
        return iter(_BUILTINS | self.registry.commands)

    def __len__(self) -> int:
        return len(_BUILTINS | self.registry.commands)

    def clashes(self) -> list[str]:
        """A report on each command and each option of a plugin whose name is taken."""
        of_flags = {report: None for command in self.values() for report in command.flags.clashes}
        return [*_hidden(self.registry), *of_flags]


class CommandGroup(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.commands: Any = Commands()

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        own = {word for parameter in self.get_params(ctx) for word in parameter.opts}
        flag = next((word.partition("=")[0] for word in args if word not in own), "")
        name = next(filter(_BUILTINS.get, args), None)
        if name and flag.startswith("-") and flag != "--":
            ctx.fail(f"Put {flag} after the command: hyperdense {name} ... {flag}")
        ctx.meta["starts_with_command"] = bool(args) and not args[0].startswith("-")
        return super().parse_args(ctx, args)

    def get_params(self, ctx: Any) -> list[Any]:
        """Typer is slow to convert flags, even those that were not given."""
        return [] if ctx.meta.get("starts_with_command") else super().get_params(ctx)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        self.commands = Commands(args)
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        from hyperdense.plugin.listing import installed_commands

        rows: list[tuple[str, Any]] = [
            (title, entry) for title, section in commands.SECTIONS.items() for entry in section
        ]
        registry = installed_commands()
        for plugin in registry.plugins:
            added = (registry.commands[name] for name in plugin.commands if name not in _BUILTINS)
            rows += [(f"For {getattr(each, 'title', plugin.name)}", each) for each in added]
        write_sections(formatter, [(title, (each.name, each.summary)) for title, each in rows])
        for report in _hidden(registry):
            formatter.write_paragraph()
            formatter.write_text(report)


def _run_added(command: Any, line: "CommandLine") -> None:
    from hyperdense.cli.outputs import prompts
    from hyperdense.plugin.options import build

    options = build(command, line.added | prompts(command))
    with blamed_on("command", command.name):
        command.run(options, line.registry)


def _hidden(registry: "Registry") -> Iterator[str]:
    for plugin in registry.plugins:
        for name in filter(_BUILTINS.get, plugin.commands):
            yield f"The command {name!r} of the plugin {plugin.name!r} is left out: it is taken."

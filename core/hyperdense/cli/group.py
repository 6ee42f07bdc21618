"""All the commands by name: the built-in ones, and those of the plugins."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from typer.core import TyperGroup

from hyperdense.cli import commands
from hyperdense.cli.help import write_sections

if TYPE_CHECKING:
    from hyperdense.cli.command import Command
    from hyperdense.plugin.registry import Registry

_BUILTINS = {entry.name: entry for section in commands.SECTIONS.values() for entry in section}


class Commands(Mapping[str, "Command"]):
    """Builds a command when it is asked for. `words` are its name and all that follows."""

    def __init__(self, words: Sequence[str] = ()) -> None:
        self._words = words[: words.index("--")] if "--" in words else words

    @cached_property
    def registry(self) -> "Registry":
        """A file's plugin may bring flags, so --plugin is read before the line is parsed."""
        from hyperdense.plugin.registry import Registry, installed

        files = [file for flag, file in pairwise(self._words) if flag == "--plugin"]
        files += [word.partition("=")[2] for word in self._words if word.startswith("--plugin=")]
        registry = Registry.discover() if files else installed()
        for file in dict.fromkeys(files):
            registry.add(os.path.expanduser(file))
        return registry

    def __getitem__(self, name: str) -> "Command":
        from hyperdense.cli.command import Command, running
        from hyperdense.cli.flags.plugins import PluginFlags

        flags = PluginFlags(lambda: self.registry)
        if entry := _BUILTINS.get(name):
            function = resolve_name(f"{commands.__name__}.{entry.address}")
            brief = list(self._words) in ([name, "-h"], [name, "--help"])
            return Command.of(entry, function, flags, brief=brief)
        added = self.registry.commands[name]
        return Command.of(added, running(added), flags)

    def __iter__(self) -> Iterator[str]:
        return iter(_BUILTINS | self.registry.commands)

    def __len__(self) -> int:
        return len(_BUILTINS | self.registry.commands)

    def clashes(self) -> list[str]:
        """A report on each command and each option of a plugin whose name is taken."""
        of_flags = {report: None for command in self.values() for report in command.flags.clashes}
        return [*_hidden(self.registry), *of_flags]


class Group(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.commands: Any = Commands()

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        own = {word for parameter in self.get_params(ctx) for word in parameter.opts}
        flag = next((word.partition("=")[0] for word in args if word not in own), "")
        name = next(filter(_BUILTINS.get, args), None)
        if name and flag.startswith("-") and flag != "--":
            ctx.fail(f"Put {flag} after the command: hyperdense {name} ... {flag}")
        return super().parse_args(ctx, args)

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


def _hidden(registry: "Registry") -> Iterator[str]:
    for plugin in registry.plugins:
        for name in filter(_BUILTINS.get, plugin.commands):
            yield f"The command {name!r} of the plugin {plugin.name!r} is left out: it is taken."

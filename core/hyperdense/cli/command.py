"""One command for Typer, made from its flags."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING
from inspect import Parameter, Signature
from typing import Annotated, Any

import typer
from typer.main import get_command

from hyperdense.cli import repeats, terminal, windows
from hyperdense.cli.help import HelpAll, Helpful
from hyperdense.model.errors import InputError
from hyperdense.model.question import refuse_rules, unhonoured
from hyperdense.options.flag import Entry, Flag
from hyperdense.options.flags import Flags

_NEGATED = "negated__"
_NO_HOLDOUT = {"holdout": "It scores one choice."}
_NOT_OWNED = {"owned": "Name them with --include-file, and they count towards the size."}
_REFUSED = {
    "plan": _NO_HOLDOUT
    | dict.fromkeys(("current", "include"), "Name what you have with --owned.")
    | {"budget": "Cut the order with --waves, or ask dksh."},
    **dict.fromkeys(("levels", "groups"), _NO_HOLDOUT),
    **dict.fromkeys(("dksh", "mpu"), _NOT_OWNED),
}
"""Flags that a command knows only to say why they are not for it."""


class FlaggedCommand(Helpful):
    flags: Flags
    run: Callable[[dict[str, Entry]], None]

    @classmethod
    def of(
        cls, entry: Any, flags: Flags, run: Callable[[dict[str, Entry]], None]
    ) -> "FlaggedCommand":
        """`entry` has the name and the help, and `run` is given what was typed, by key."""
        every = [*flags.own.values(), *flags.added.values()]
        parameters = [parameter for flag in every for parameter in _parameters(flag)]
        parameters.append(_parameter("help_all", HelpAll, False))
        refused = *_REFUSED.get(flags.command, ()), *unhonoured(flags.command)
        for name in (x for x in refused if x not in flags.by_key):
            refusing = typer.Option(hidden=True, help="Refused.", callback=_refuser(flags, name))
            parameters.append(_parameter(name, Annotated[list[str] | None, refusing], None))

        def function(**_: Any) -> None: ...

        vars(function)["__signature__"] = Signature(parameters)
        function.__annotations__ = {each.name: each.annotation for each in parameters}
        app = typer.Typer(add_completion=False, rich_markup_mode=None)
        app.command("command", cls=cls)(function)
        command = get_command(app)
        assert isinstance(command, cls)
        command.name, command.flags, command.run = entry.name, flags, run
        command.help, command.examples = entry.summary, getattr(entry, "examples", ())
        return command

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if windows.IS_WINDOWS:
            args = list(windows.expanded(args, self.get_params(ctx)))
        typed = {word.partition("=")[0] for word in args}
        notes = [report for report, word in self.flags.clashes.items() if word in typed]
        parsed, extra, order = self.make_parser(ctx).parse_args(list(args))
        _note([*notes, *repeats.replaced(order, parsed)])
        given = {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in parsed.items()
            if isinstance(value, bool | str) or (isinstance(value, list | tuple) and value)
        }
        # Typer takes a tenth of a second to convert values, so it only helps and refuses.
        if extra or any(
            each.callback if each.name in given else each.required for each in self.get_params(ctx)
        ):
            super().parse_args(ctx, args)
        ctx.params = given
        return []

    def invoke(self, ctx: Any) -> None:
        entries = {key: _entry(flag, ctx.params) for key, flag in self.flags.by_key.items()}
        typed = {key: entry for key, entry in entries.items() if entry is not None}
        given = {flag.name: flag.word for flag in self.flags.added.values() if flag.key in typed}
        _note(repeats.overridden(ctx.params.get("set") or (), given))
        with terminal.warnings_as_notes():
            self.run(typed)


def _refuser(flags: Flags, name: str) -> Callable[[Any], None]:
    def refuse(value: Any) -> None:
        if value:
            refuse_rules(flags.command, [name])
            why = _REFUSED[flags.command][name]
            raise InputError(f"--{name} is not for {flags.command}. {why}")

    return refuse


def _note(notes: Iterable[str]) -> None:
    for note in notes:
        terminal.say(note, "warning")


def _name(flag: Flag) -> str:
    return f"given__{flag.name}" if flag.plugin else flag.name


def _parameters(flag: Flag) -> Iterator[Parameter]:
    """Values stay text, which the flag converts as it does that of a configuration."""
    option, is_commands = flag.option, "commands" in flag.kinds
    is_common = is_commands or flag.is_argument or (not flag.plugin and flag.metadata.get("common"))
    heading = None if is_common else f"For {option.applies_to or flag.title}"
    shown: dict[str, Any] = {"rich_help_panel": heading, "help": str(option.help)}
    kind: Any = bool if flag.is_switch else list[str] if flag.repeats else str
    default: Any = None
    if is_commands:
        default = Parameter.empty if option.default is MISSING else None
    elif flag.is_argument:
        default = Parameter.empty if flag.metadata.get("required") else None
    elif not flag.plugin and kind is str and option.default is not None:
        default = option.default if flag.types in ([int], [float]) else str(option.default)
    shown["show_default"] = default not in (None, Parameter.empty)
    if flag.is_argument:
        info = typer.Argument(metavar=flag.metadata.get("metavar", flag.name.upper()), **shown)
    elif flag.is_switch:
        info = typer.Option("/".join(flag.words), **shown)
    else:
        short = [flag.metadata["short"]] if not flag.plugin and "short" in flag.metadata else []
        info = typer.Option(*short, flag.word, metavar=flag.metavar, **shown)
    yield _parameter(_name(flag), Annotated[kind | None, info], default)
    if flag.has_negation and not flag.is_switch:
        shown["help"] = f"Never use {flag.word}."
        info = typer.Option(flag.words[1], **shown)
        yield _parameter(_NEGATED + flag.name, Annotated[bool | None, info], None)


def _parameter(name: str, annotation: Any, default: Any) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _entry(flag: Flag, given: Mapping[str, Entry]) -> Entry | None:
    if not (flag.plugin and given.get(_NEGATED + flag.name)):
        return given.get(_name(flag))
    if _name(flag) in given:
        raise InputError(f"Give either {' or '.join(flag.words)}.")
    return False

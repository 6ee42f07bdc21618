"""The application, and how failures become messages and exit codes."""

import logging
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Annotated, Any

import typer

import hyperdense
from hyperdense.cli import terminal, windows
from hyperdense.cli.advice import AdvisedError
from hyperdense.cli.group import CommandGroup
from hyperdense.model.errors import HyperdenseError, InputError


class _Application(CommandGroup):
    def invoke(self, ctx: Any) -> None:
        terminal.attach()
        # Typer keeps the command's name apart from the words after it.
        name = getattr(ctx, "_protected_args", None) or getattr(ctx, "protected_args", [])
        with _reporting_errors(
            [*name, *ctx.args], debug=ctx.params.get("debug") or "--debug" in ctx.args
        ):
            super().invoke(ctx)


app = typer.Typer(
    help="Which few things, taken together, complete the most?",
    no_args_is_help=True,
    cls=_Application,
    rich_markup_mode=None,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hyperdense {hyperdense.__version__}")
        raise typer.Exit


@app.callback()
def _before_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
    debug: Annotated[bool, typer.Option("--debug", hidden=True)] = False,
) -> None:
    """Only here for its flags."""


@contextmanager
def _reporting_errors(typed: list[str], *, debug: bool) -> Iterator[None]:
    if not debug:
        # Dask logs a traceback for each failure that also reaches us, and is put into words.
        logging.getLogger("distributed.client").disabled = True
    try:
        yield
        sys.stdout.flush()
    except KeyboardInterrupt:
        terminal.say("Interrupted.")
        _flushed()
        raise typer.Exit(130) from None
    except Exception as error:
        # Typer reports its own errors of usage, whose class it does not export.
        if hasattr(error, "exit_code") or isinstance(error, typer.Abort):
            raise
        if windows.is_broken_pipe(error):
            terminal.silence(sys.stdout)  # The reader has gone, as `head` does.
            raise typer.Exit(1) from None
        if not _flushed() and isinstance(error, OSError):
            error = terminal.unwritten(error)
        if debug:
            terminal.say(traceback.format_exc())
        terminal.say(f"Error: {_describe(error, typed)}", "bad")
        raise typer.Exit(2 if isinstance(error, InputError) else 1) from None


def _flushed() -> bool:
    try:
        sys.stdout.flush()
    except OSError:
        terminal.silence(sys.stdout)
        return False
    return True


def _describe(error: Exception, typed: list[str]) -> str:
    if isinstance(error, AdvisedError):
        return error.message(typed)
    if isinstance(error, HyperdenseError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. Use a larger machine, or a smaller input (--max-edge-size)."
    return f"{type(error).__name__}: {error}. Add --debug for the traceback."


def run() -> None:
    try:
        app(prog_name="hyperdense", windows_expand_args=False)
    except OSError as error:  # From --help or --version, which no command surrounds.
        with suppress(typer.Exit), _reporting_errors([], debug=False):
            raise error
        sys.exit(1)

"""Results go to stdout; notes, errors and progress go to stderr. Users' text is never markup."""

from __future__ import annotations

import json
import logging
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import IO, TYPE_CHECKING, Any

from hyperdense.cli import windows
from hyperdense.model.errors import HyperdenseError, QuestionWarning
from hyperdense.model.text import number as number
from hyperdense.model.text import percent as percent
from hyperdense.model.text import printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

STYLES = {"": "", "good": "green", "warning": "yellow", "bad": "red", "quiet": "dim"}
"""By tone."""
_progress_lines: list[Any] = []


@cache
def console(*, stderr: bool = False) -> Console:
    from rich.console import Console

    class Raising(Console):
        def on_broken_pipe(self) -> None:
            """rich would exit, with the files still unwritten."""
            raise BrokenPipeError

    return Raising(stderr=stderr, markup=False, emoji=False, highlight=False)


def silence(stream: IO[str]) -> None:
    """Send a stream that has failed nowhere, or Python would complain of it again at exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(message: str, tone: str = "") -> None:
    """A message on stderr, for the terminal to wrap. If nobody can hear it, the work goes on."""
    try:
        for line in message.split("\n"):
            console(stderr=True).print(printable(line), style=STYLES[tone], soft_wrap=True)
    except OSError:
        silence(sys.stderr)


def print_json(value: Any) -> None:
    try:
        sys.stdout.write(json.dumps(value) + "\n")
        sys.stdout.flush()
    except OSError as error:
        raise error if windows.is_broken_pipe(error) else unwritten(error) from None


def unwritten(error: OSError) -> HyperdenseError:
    return HyperdenseError(f"Cannot write standard output: {error.strerror}.")


def print_fields(rows: Iterable[tuple[str, str | Text]]) -> None:
    """Names and values in two columns."""
    from rich.table import Table

    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_column(overflow="fold")
    for name, value in rows:
        table.add_row(printable(name), printable(value) if isinstance(value, str) else value)
    console().print(table)


@contextmanager
def status(text: str) -> Iterator[Callable[[str], None]]:
    """A progress line, on a terminal only. Yields the function that rewrites it."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.text import Text

    with console(stderr=True).status(Text(printable(text))) as line:
        _progress_lines.append(line)
        try:
            yield lambda update: line.update(Text(printable(update)))
        finally:
            _progress_lines.remove(line)


def can_ask() -> bool:
    """A job in the background would be stopped if it read from its terminal."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return False
    with suppress(OSError, AttributeError):
        return os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    return True


def ask(prompt: str) -> str:
    """The line that is typed, which is empty if the input has ended."""
    sys.stdout.flush()
    console(stderr=True).print(printable(prompt), style="bold", end="", soft_wrap=True)
    if not (line := sys.stdin.readline()).endswith("\n"):
        say("")
    return line.rstrip("\r\n")


@cache
def ask_secret(prompt: str) -> str | None:
    """On a terminal only, and once, however many connections a command makes."""
    from getpass import getpass

    if not sys.stdin.isatty():
        return None
    for line in _progress_lines:
        line.stop()  # It would draw over the prompt.
    try:
        return getpass(prompt)
    except EOFError:
        return None
    finally:
        for line in _progress_lines:
            line.start()


@contextmanager
def warnings_as_notes() -> Iterator[None]:
    """Show each of the library's own warnings once, without a file and a line."""
    usual, note = warnings.showwarning, cache(say)

    def show(message: Warning | str, category: type[Warning], *rest: Any, **more: Any) -> None:
        if category is QuestionWarning:
            note(str(message), "warning")
        else:
            usual(message, category, *rest, **more)

    with warnings.catch_warnings(action="always", category=QuestionWarning):
        warnings.showwarning = show
        yield


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        usual = "warning" if record.levelno >= logging.WARNING else "quiet"
        say(record.getMessage(), getattr(record, "tone", usual))


@cache
def attach() -> None:
    """Show the library's notes, and survive labels that the terminal's encoding lacks."""
    logger = logging.getLogger("hyperdense")
    logger.addHandler(_Notes())
    logger.setLevel(logging.INFO)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")

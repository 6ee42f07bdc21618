"""Every error that hyperdense raises on purpose. A message gives cause, place and way out."""

from __future__ import annotations

import difflib
import traceback
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

_MOST_CHOICES = 40
_CALLERS_OF_PLUGINS = {"hyperdense", "contextlib", "importlib", "pluggy"}


class HyperdenseError(Exception):
    """The root of all errors, on which the command line exits with 1, or 2 for an `InputError`."""


class InputError(HyperdenseError, ValueError):
    """The data or the request cannot be used as given. The command line exits with 2.

    Attributes
    ----------
    advice : tuple of mappings
        Keywords of `load` that may read the input rightly, the likeliest set first. `load` tries
        those that a source offers, and keeps the first that gives a plausible hypergraph.
    """

    advice: tuple[Mapping[str, Any], ...] = ()
    _outcome = ""
    """In words, what the advice was seen to give."""

    def __str__(self) -> str:
        keywords = self.advice[0].items() if self.advice else ()
        call = ", ".join(f"{name}={value!r}" for name, value in keywords)
        return self._advised(f"hd.load(..., {call})")

    def _advised(self, way: str) -> str:
        """The message, ending in `way`, which spells out the advice."""
        if not self.advice:
            return super().__str__()
        lead = f"This gives {self._outcome}:" if self._outcome else "This is likely to be right:"
        return f"{super().__str__()}\n{lead}\n  {way}"

    def advising(self, *advice: Mapping[str, Any]) -> Self:
        """Set `advice` on this error and return it, ready to raise.

        Each mapping is a change to the keywords that `load` was given, in which None takes one
        away. The likeliest comes first.
        """
        self.advice = advice
        return self

    @classmethod
    def unknown(cls, kind: str, name: object, choices: Iterable[object]) -> Self:
        """The error for a name that is not among `choices`, which lists the nearest and then all.

        `kind` is what sort of name it is, such as "column".
        """
        names = [str(choice) for choice in choices]
        message = f"Unknown {kind} {name!r}."
        if near := difflib.get_close_matches(str(name), names[:100_000], n=3):
            message += f" Did you mean {' or '.join(map(repr, near))}?"
        if not names:
            return cls(f"{message} There is none to choose from.")
        more = f" and {len(names) - _MOST_CHOICES:,} more" if len(names) > _MOST_CHOICES else ""
        return cls(f"{message} Choose from: {', '.join(names[:_MOST_CHOICES])}{more}.")


class DeclinedError(InputError):
    """The solver does not take this problem or this input."""


class PluginError(HyperdenseError):
    """A solver, source or sink failed or broke its contract. The message names it."""


class QuestionWarning(UserWarning):
    """The question is answered as it was put, but another was probably meant."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve, with what was found before it as `result`.

    That is a `Result`, `Frontier`, `Levels`, `Groups`, `Comparison` or `Benchmark`, as the call
    would have returned.
    """

    def __init__(self, result: Any) -> None:
        super().__init__("interrupted")
        self.result = result


@contextmanager
def blamed_on(kind: str, name: str) -> Iterator[None]:
    """Turn whatever a plugin raises by accident into an error that names it."""
    try:
        yield
    except (HyperdenseError, MemoryError, BrokenPipeError):
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(f"The {kind} {name!r} failed: {located(error)}") from error


def located(error: BaseException) -> str:
    """An exception in one line, with the last place in the plugin's own file that it passed."""
    text = f"{type(error).__name__}: {error}"
    outside = [
        (Path(frame.f_code.co_filename), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if str(frame.f_globals.get("__name__")).partition(".")[0] not in _CALLERS_OF_PLUGINS
    ]
    own = [line for path, line in outside if path == outside[0][0]]
    return f"{text} ({outside[0][0].name}, line {own[-1]})" if own else text

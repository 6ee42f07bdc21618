"""Every error that hyperdense raises on purpose. A message gives cause, place and way out."""

from __future__ import annotations

import difflib
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import Any, Self

from hyperdense.model.asking import aligned, as_keywords, column_lines

_MOST_CHOICES = 40
_CALLERS_OF_PLUGINS = {"hyperdense", "contextlib", "importlib", "pluggy"}


class HyperdenseError(Exception):
    """The root of all errors, on which the command line exits with 1, or 2 for an `InputError`."""


class InputError(HyperdenseError, ValueError):
    """The data or the request cannot be used as given. The command line exits with 2.

    Attributes
    ----------
    advice : tuple of mappings
        Keywords of `load` that may read the input rightly. `load` tries those that a source offers,
        and drops those that fail. One alone is shown as the way to go on, and several as guesses.
    ways : mapping
        For each thing that the input may hold, in a few words, the keywords that say so. The value
        ``...`` is for the user to fill in.
    columns : tuple of mappings
        A table's columns, each with its "name", a few "values", and how many "distinct" ones it has
        in its first "rows".
    """

    advice: tuple[Mapping[str, Any], ...] = ()
    ways: Mapping[str, Mapping[str, Any]] = MappingProxyType({})
    columns: tuple[Mapping[str, Any], ...] = ()
    _outcomes: tuple[str, ...] = ()
    """In words, what each advice was seen to give, if it was tried."""

    def __str__(self) -> str:
        call = f"hd.load(..., {as_keywords(self.advice[0])})" if self.advice else ""
        return self._worded(as_keywords, call)

    def _worded(self, spell: Callable[[Mapping[str, Any]], str], call: str = "") -> str:
        """The message and its question. `call` is the whole call with the first advice."""
        lines = [super().__str__()]
        if call and len(self.advice) == 1:
            outcome = "".join(self._outcomes)
            lead = f"This gives {outcome}:" if outcome else "This is likely to be right:"
            return "\n".join([*lines, lead, f"  {call}"])
        lines += column_lines(self.columns)
        if choices := self._choices:
            lines.append("These are guesses:" if self.advice else "Add what fits:")
            lines += aligned((f"  {spell(way)}", words) for words, way in choices)
        return "\n".join(lines)

    @property
    def _choices(self) -> list[tuple[str, Mapping[str, Any]]]:
        """The advice and then the other ways, each with its words."""
        said = [each and f"gives {each}" for each in self._outcomes] or [""] * len(self.advice)
        others = [(words, way) for words, way in self.ways.items() if way not in self.advice]
        return [*zip(said, self.advice, strict=True), *others]

    def advising(self, *advice: Mapping[str, Any]) -> Self:
        """Set `advice` on this error and return it, ready to raise.

        Each mapping is a change to the keywords that `load` was given, in which None takes one
        away. Give one alone only if the input shows that it is right.
        """
        self.advice, self._outcomes = advice, ()
        return self

    def asking(
        self, ways: Mapping[str, Mapping[str, Any]], columns: Iterable[Mapping[str, Any]] = ()
    ) -> Self:
        """Set `ways` and `columns` on this error and return it, ready to raise.

        On a terminal, the command line asks which way is meant, and goes on with the answer.
        """
        self.ways, self.columns = dict(ways), tuple(columns)
        return self

    def _like(self, other: InputError) -> Self:
        """With the question of `other`."""
        self.advising(*other.advice).asking(other.ways, other.columns)._outcomes = other._outcomes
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


class ConflictError(InputError):
    """It is proven that no choice meets all the rules. A solver raises it to say so."""


class UnansweredError(HyperdenseError):
    """Time ended with no choice that meets the rules, and no proof that there is none."""

    def __init__(self, *_: object) -> None:
        super().__init__(
            "No choice that meets every rule was found in time, and none is proven impossible. "
            "Raise --time-limit, or loosen a rule, above all an equality."
        )


class PluginError(HyperdenseError):
    """A solver, source or sink failed or broke its contract. The message names it."""


class QuestionWarning(UserWarning):
    """The question is answered as it was put, but another was probably meant."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve, with what was found before it as `result`.

    That is a `Result`, `Frontier`, `Plan`, `Levels`, `Groups`, `Comparison` or `Benchmark`, as the
    call would have returned.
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

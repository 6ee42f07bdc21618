"""How core declares an option: as a field of a dataclass, as a plugin does.

Its flag, its keyword, its key in a configuration file and its help all follow from the field.
"""

import re
from dataclasses import field
from typing import Any

from hyperdense.model.errors import InputError

_LONGEST_RANGE = 100_000


def option(help: str, default: Any = None, metavar: str | None = None, **more: Any) -> Any:
    """The class names the commands that take its options in `of`, and their heading in help in
    `applies_to`. The metavar FILE makes a value a path. `more` may hold:

    of          The commands that take it, if not all those of its class.
    flag        Its spelling, if not its name. False makes it a keyword only.
    keyword     False makes it a flag only.
    short       A second spelling, such as "-k".
    argument    It is typed without a flag, and must be if it is `required`.
    repeats     The flag may be given several times, and its value is a list.
    parse       Turns what was typed, and the flag's spelling, into the keyword's value.
    negatable   False leaves a switch that may be None without its --no form.
    stem        Its value is a path, to which the files that it writes add their endings.
    common      `--help` shows it, and not only `--help-all`.
    excludes    Options that cannot stand beside it, and so give way to it in a configuration.
    yields      A plugin's flag of the same name wins, as it must over any option that is new.
    python      What else the keyword takes, as a sentence.
    """
    named = {"metavar": metavar} if metavar else {}
    return field(default=default, metadata={"help": help, **named, **more})


class Typed(str):
    """Labels as they were typed. Commas separate them, unless the whole text is one."""


def typed_labels(texts: list[str], flag: str) -> list[Typed]:
    return list(map(Typed, texts))


def items(texts: list[str], flag: str) -> list[str]:
    """The values of a flag that is repeated, or has commas, or both."""
    return [part.strip() for text in texts for part in text.split(",")]


def whole_numbers(texts: list[str], flag: str) -> list[int]:
    numbers: list[int] = []
    for text in items(texts, flag):
        found = re.fullmatch(r"([0-9]{1,18})(?:-([0-9]{1,18}))?", text)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
        if not 0 < len(span) <= _LONGEST_RANGE:
            raise InputError(f"{flag} takes whole numbers, such as 10,30 or 1-5, not {text!r}.")
        numbers += span
    return numbers

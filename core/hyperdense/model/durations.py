"""Lengths of time, such as a half-life, in seconds and as people write them."""

import math
import re
from fractions import Fraction

from hyperdense.model.errors import InputError
from hyperdense.model.text import counted

DAY = 86_400
_UNITS = {"y": 365 * DAY, "w": 7 * DAY, "d": DAY, "h": 3600, "min": 60, "s": 1}
_WORDS = {"y": "year", "w": "week", "d": "day", "h": "hour", "min": "minute", "s": "second"}
_ROUND: tuple[int, ...] = (1, 10, 60, 600, 3600, 3 * 3600, 8 * 3600)
_ROUND += tuple(DAY * days for days in (1, 2, 3, 5, 7, 10, 14, 20, 30, 45, 60, 90, 120, 180, 270))
_ROUND += tuple(365 * DAY * years for years in (1, 2, 3, 5, 10, 20, 50, 100))


def seconds_in(text: str) -> int:
    spelt = {name: key for key, word in _WORDS.items() for name in (key, word, f"{word}s")}
    found = re.fullmatch(r"(\d{1,9}(?:\.\d{1,9})?) ?([a-z]+)", text.strip().lower())
    if (
        found
        and found[2] in spelt
        and (seconds := Fraction(found[1]) * _UNITS[spelt[found[2]]]) >= 1
    ):
        return round(seconds)
    raise InputError(
        f"--half-life takes a time such as 30d, or auto or none, and not {text!r:.40}. The units "
        f"are {', '.join(_UNITS)}."
    )


def rounded(seconds: float) -> int:
    return min(_ROUND, key=lambda each: abs(math.log(each / max(seconds, 1))))


def short(seconds: int) -> str:
    """Such as '30d'."""
    return "{}{}".format(*_counted(seconds))


def in_words(seconds: int) -> str:
    count, unit = _counted(seconds)
    return counted(count, _WORDS[unit])


def _counted(seconds: int) -> tuple[int, str]:
    unit = next(key for key, size in _UNITS.items() if key != "w" and not seconds % size)
    return seconds // _UNITS[unit], unit

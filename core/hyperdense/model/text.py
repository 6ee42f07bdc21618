"""Labels and numbers as people read them."""

import unicodedata
from collections.abc import Iterable
from decimal import Context
from types import MappingProxyType

# Control characters, surrogates and line separators act on a terminal instead of showing in it.
_ACTIVE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_DIRECTION_OVERRIDES = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")

SEPARATORS = MappingProxyType(
    {"comma": ",", "semicolon": ";", "pipe": "|", "tab": "\t", "newline": "\n", "space": " "}
)
"""What separates cells, or the vertices within one, by the name that a flag may give it."""

MISSING_WORDS = frozenset(
    {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "NONE", "<NA>", "\\N", "undefined"}
    | {"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "unknown", "Unknown", "UNKNOWN", "?", "-"}
)
"""What programs and people write in a cell that has no value."""


def printable(label: object) -> str:
    """Turn a label into one line of text that is safe to show in a terminal.

    Control characters are spelt out, and the parts of a tuple are joined with " / ".
    """
    text = " / ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    if text.isprintable():
        return text
    return "".join(
        repr(char)[1:-1]
        if char in _DIRECTION_OVERRIDES or unicodedata.category(char) in _ACTIVE_CATEGORIES
        else char
        for char in text
    )


def counted(count: int, noun: str) -> str:
    """Write a count with its noun for a message, such as "1 row" or "2,000 vertices".

    `noun` is the singular. Every plural but that of "vertex" is made by adding "s".
    """
    if count != 1:
        noun = noun.removesuffix("ex") + "ices" if noun.endswith("vertex") else noun + "s"
    return f"{count:,} {noun}"


def joined(words: Iterable[str], conjunction: str) -> str:
    """For example "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def number(value: float) -> str:
    if not isinstance(value, int):
        return f"{value:,.10g}"
    return f"{value:,}" if abs(value) < 10**30 else f"{Context(prec=10).normalize(value):g}"


def percent(share: float) -> str:
    """A share, with digits enough that nearly none and nearly all do not look like 0 and 100."""
    if 0 < share < 1e-8:
        return f"{100 * share:.1e}%"
    if share > 1e12:
        return f"{number(100 * int(share))}%"
    for places in range(1, 8):
        text = f"{100 * share:.{places}f}"
        if share in (0, 1) or float(text) not in (0, 100):
            break
    return text.removesuffix(".0") + "%"

"""The question in an input error, as lines of text."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hyperdense.model.text import counted, printable

_MOST_COLUMNS, _WIDTH = 100, 28


def as_keywords(keywords: Mapping[str, Any]) -> str:
    def shown(value: Any) -> str:
        return repr(value)[:200].replace("Ellipsis", "...") if is_open(value) else repr(value)

    return ", ".join(f"{name}={shown(value)}" for name, value in keywords.items())


def is_open(value: Any) -> bool:
    """Whether the user must fill it in."""
    return value is ... or (isinstance(value, tuple) and any(each is ... for each in value))


def are_numbered(columns: Sequence[Mapping[str, Any]]) -> bool:
    """Numbers beside names that are numbers themselves would be taken for them."""
    return not any(str(column["name"]).isdecimal() for column in columns)


def column_lines(columns: Sequence[Mapping[str, Any]]) -> list[str]:
    if not columns:
        return []
    numbered, rows = are_numbered(columns), [("", "column", "distinct", "values")]
    for number, column in enumerate(columns[:_MOST_COLUMNS], 1):
        values = " | ".join(_short(printable(value)) for value in column["values"])
        name, count = printable(column["name"])[:80], f"{column['distinct']:>8,}"
        rows.append((f"{number:>4}" * numbered, name, count, values))
    more = len(columns) - _MOST_COLUMNS
    among = f" in the first {counted(columns[0]['rows'], 'row')}" if "rows" in columns[0] else ""
    return [f"Its columns{among}:", *aligned(rows)] + [f"  and {more:,} more"] * (more > 0)


def aligned(rows: Iterable[Sequence[str]]) -> list[str]:
    rows = list(rows)
    widths = [min(max(map(_width, cells)), 60) for cells in zip(*rows, strict=True)]
    padded = ((x + " " * (n - _width(x)) for x, n in zip(row, widths, strict=True)) for row in rows)
    return ["  ".join(row).rstrip() for row in padded]


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def _short(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."

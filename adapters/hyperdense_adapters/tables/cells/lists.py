"""A list of vertices inside one cell: in the notation of Python, JSON or R, or with a separator."""

import ast
import json
import re
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

import hyperdense as hd
from hyperdense_adapters.tables.storage.objects import field_of

SEPARATORS = hd.SEPARATORS | {"\\t": "\t", "\\n": "\n"}

_QUOTED = r"""u?'(?:[^'\\]|\\.)*+'|u?"(?:[^"\\]|\\.)*+\""""
_MISSING = "|".join(sorted(filter(str.isalpha, hd.MISSING_WORDS), key=len, reverse=True))
_ITEM = re.compile(rf"{_QUOTED}|-?\d+(?:\.\d+)?|{_MISSING}", re.DOTALL)
_ITEMS = rf"\s*+(?:(?:{_ITEM.pattern})(?:\s*+,\s*+|\s++|(?=[\])}}])))*+"
_LITERAL = re.compile(
    rf"(?:\[{_ITEMS}\]|\{{{_ITEMS}\}}|c\({_ITEMS}\)|frozenset\(\{{{_ITEMS}\}}\))", re.DOTALL
)
_EMPTY = {"set()", "character(0)", "frozenset()"}
_WRAPPED = re.compile(r"\[(.*)\]|\{(.*)\}|c?\(([^()]*)\)|[<【]([^<>【】]*)[>】]", re.DOTALL)
_RECORDS = re.compile(r"""\[\s*\{\s*u?["']""")


class Lists(NamedTuple):
    """How to take cells apart."""

    separator: str | None = None
    """Without one, only a cell in a language's notation is a list."""
    route: tuple[str, ...] = ()
    """The field to take, where a cell holds a list of records."""

    def pieces(self, cell: Any) -> list[Any]:
        """A missing value is None. Raises ValueError for a cell that is only part of a list."""
        if not isinstance(cell, str):
            return [cell]
        if self.route:
            found = records(cell)
            for key in self.route:
                found = field_of(found, key)
            return [x if x is None else str(x).strip() or None for x in found]
        if is_literal(cell):
            return [_unquoted(item) for item in _ITEM.findall(cell) if cell not in _EMPTY]
        if _RECORDS.match(cell):
            raise ValueError("a list of records. Name the field to read, as COLUMN.FIELD")
        if self.separator is None:
            if cell.startswith(("['", '["', 'c("')):
                raise ValueError("a list that is cut short or mistyped. Correct it")
            return [cell]
        return _split(cell, SEPARATORS.get(self.separator, self.separator))


def lists_in(cells: Iterable[Any], split: str | Literal[False] | None) -> Lists | None:
    """How a column that starts with `cells` holds lists, or None if each cell is one vertex."""
    if split is not None:
        return Lists(split) if split else None
    filled = [cell for cell in cells if cell is not None]
    opened = [cell for cell in filled if isinstance(cell, str) and cell[-1] in "]})"]
    return Lists() if 2 * sum(map(is_literal, opened)) > len(filled) else None


def is_literal(cell: Any) -> bool:
    return isinstance(cell, str) and (cell in _EMPTY or bool(_LITERAL.fullmatch(cell)))


def holds_records(cells: Sequence[Any]) -> bool:
    return any(isinstance(cell, str) and _RECORDS.match(cell) for cell in cells)


def records(cell: str) -> Any:
    """Nothing is evaluated: both parsers take only literals."""
    for parse in (json.loads, _python_literal):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            if isinstance(found := parse(cell), list):
                return found
    raise ValueError("no list of records. Correct it")


def _python_literal(text: str) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return ast.literal_eval(text)


def _unquoted(item: str) -> str | None:
    if item[-1] not in "'\"":
        return item if item[-1].isdigit() else None  # A bare word says that it is missing.
    item = item.removeprefix("u")
    if "\\" in item:
        for parse in (json.loads, _python_literal):
            with suppress(ValueError, SyntaxError):
                return str(parse(item)).encode(errors="replace").decode().strip() or None
    return item[1:-1].strip() or None


def _split(cell: str, separator: str) -> list[str]:
    """A separator within quotes or round brackets belongs to the label."""
    if (wrapped := _WRAPPED.fullmatch(cell)) and not set("[]{}") & set(cell[1:-1]):
        cell = wrapped[wrapped.lastindex or 0]
    if not any(mark in cell for mark in "\"'("):
        parts = cell.split(None if separator == " " else separator)
    else:
        gap = r"\s" if separator == " " else re.escape(separator)
        quoted = rf"""\s*"([^"]*)"\s*?(?={gap}|$)|\s*'([^']*)'\s*?(?={gap}|$)"""
        found = re.finditer(rf"(?s)(?:{quoted}|((?:\([^()]*\)|(?!{gap}).)+))(?:{gap})?|{gap}", cell)
        parts = [match[match.lastindex] for match in found if match.lastindex]
    return [part for part in map(str.strip, parts) if part]

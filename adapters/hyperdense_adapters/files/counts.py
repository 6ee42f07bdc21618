"""Refuses rows of numbers whose first line counts the others, lest it be read as a hyperedge."""

import re
from itertools import islice
from typing import Any

import hyperdense as hd
from hyperdense_adapters.files.adjacency import SAMPLE_ROWS
from hyperdense_adapters.reading.text import Text

_HEADER = re.compile(
    r"\s*+(?:[#%].*\n\s*+)*+(?:p[ \t]+)?"
    r"([0-9]{1,8}(?:[ \t]+[0-9]{1,9}){1,3}|[0-9]{1,8}[ \t]*\n[ \t]*[0-9]{1,8})[ \t]*\n"
)
_ROW = re.compile(r"(?m)^[ \t]*[0-9].*")
_CELL = re.compile(r"[^\s,;]+")
_ONLY_COUNTS = re.compile(
    r"\s*+(?:[#%].*\n\s*+)*+([0-9]+[ \t,;]*+){1,3}+\n([ \t]*[0-9].*\n)++\s*\Z"
)
FEWEST_ROWS, _MANY = 8, 20
"""With fewer rows than the first, data often agrees by chance, and below the second it may."""
_Ways = dict[str, dict[str, Any]]


def refuse_count_line(text: Text, start: str) -> None:
    """`start` holds the first lines."""
    _refuse_true_counts(text, start)
    _refuse_odd_line(text, start)


def _refuse_true_counts(text: Text, start: str) -> None:
    if not (header := _HEADER.match(start)):
        return
    counts, skip = list(map(int, header[1].split())), header[0].count("\n")
    rows = [row[0].split() for row in islice(_ROW.finditer(start, header.end()), SAMPLE_ROWS)]
    if len(rows) < FEWEST_ROWS or sum(counts) < len(rows):
        return
    if not (fitting := _readings(counts, rows, skip)):
        return
    found = sum(len(re.findall(rb"(?m)^[ \t]*[0-9p]", block)) for _, block in text.blocks())
    found -= 1 + header[1].count("\n")
    if ways := fitting.get(found):
        error = text.error(
            f"{' '.join(header[1].split())!r} looks like counts of vertices and hyperedges, as "
            f"{hd.counted(found, 'line')} follow. If it is a hyperedge too, say --no-header.",
            skip,
        )
        if len(ways) == 1 and found >= _MANY:
            raise error.advising(*ways.values())
        raise error.asking(ways | {"no counts, only hyperedges": {"header": False}})


def _refuse_odd_line(text: Text, start: str) -> None:
    """Whatever it counts, a line of a few numbers above rows that all have another length."""
    lines = enumerate(start.split("\n", SAMPLE_ROWS)[:-1], 1)
    rows = [(number, _CELL.findall(line)) for number, line in lines if _ROW.match(line)]
    widths = {len(cells) for _, cells in rows[1:]}
    if len(rows) > FEWEST_ROWS and len(widths) == 1 and _ONLY_COUNTS.match(start):
        number, first = rows[0]
        if len(first) not in widths and widths != {1}:
            raise text.error(
                f"{' '.join(first)!r} differs from all the lines below it, as a count does.", number
            ).asking({"a count": {"skip": number}, "a hyperedge": {"header": False}})


def _readings(counts: list[int], rows: list[list[str]], skip: int) -> dict[int, _Ways]:
    """The readings that the first rows bear out, by the number of rows that each needs."""

    def within(n: int, columns: slice = slice(None), m: int | None = None) -> bool:
        ids = (word for row in rows[:m] for word in row[columns])
        return all(word.isdecimal() and len(word) < 10 and int(word) <= n for word in ids)

    lines: _Ways = {"counts, then a hyperedge per line": {"skip": skip}}
    match counts:
        case [m, n, 1 | 10 | 11 as mode] if within(n, slice(mode % 10, None), m):
            return {m + n * (mode > 1): {"hMETIS": {"format": "hmetis"}}}
        case [0 | 1, n, m, pins] if within(n) and sum(map(len, rows)) <= pins:  # PaToH
            return {m: lines}
        case [one, other, third] if one == other or other == third:
            counts = [one, third]
    if len(counts) != 2:
        return {}
    found: dict[int, _Ways] = {}
    for n, m in (counts, counts[::-1]):
        if all(len(row) == 3 for row in rows) and within(n, slice(2)):
            weighted = {"format": "edges", "skip": skip, "header": False, "weight_column": 3}
            paired = {"skip": skip, "header": False, "edge_column": 1, "vertex_column": 2}
            found[m] = {
                "counts, then an edge and its weight per line": weighted,
                "counts, then a hyperedge, a vertex and a number per line": paired,
            }
        if within(n):
            literal = {words: way | {"format": "lines"} for words, way in lines.items()}
            found[m] = literal | found[m] if m in found else lines
    return found

"""An Excel workbook: a summary, and then a sheet for each whole table."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from textwrap import wrap
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reports.cover import Cover, CoverOptions, cover
from hyperdense_adapters.reports.sheets import Book, writing_book

_MOST_ROWS = 1_048_575
"""Excel's limit, below a header."""
_NARROWEST, _WIDEST, _SUMMARY_WIDTHS = 10, 70, (22, 100, 12)
_LINE, _TALLEST = 15, 409
"""Heights of rows, in points."""

Lines = Iterator[list[tuple[Any, str, str]]]
"""Each cell is a value, its kind and its style."""


def write(
    value: hd.Result | hd.Frontier | hd.Plan | hd.Groups | hd.Levels,
    target: Any,
    options: CoverOptions,
) -> None:
    words = hd.Wording(value.hypergraph)
    tables = {name: value.table(name, _MOST_ROWS) for name in value.tables}
    with writing_book(target) as book:
        _prose(book, _summary(cover(value, options), tables, value))
        for name, table in tables.items():
            _table(book, name.capitalize(), table, words)


def _prose(book: Book, rows: Lines) -> None:
    """Not every program makes a row taller for text that wraps, so each is given its height."""
    sheet = book.sheet("Summary", _SUMMARY_WIDTHS)
    sheet.hide_gridlines(2)
    for at, row in enumerate(rows):
        cells = zip(row, _SUMMARY_WIDTHS, strict=False)
        lines = [len(wrap(text, width)) for (text, _, style), width in cells if style == "wrapped"]
        if max(lines, default=1) > 1:
            sheet.set_row(at, min(max(lines) * _LINE, _TALLEST))
        for column, cell in enumerate(row):
            book.put(sheet, at, column, *cell)


def _summary(front: Cover, tables: dict[str, Any], value: Any) -> Lines:
    origin = value.hypergraph.origin

    def section(heading: str, lines: Iterable[tuple[str, str]]) -> Lines:
        yield []
        yield [(heading, "text", "bold")]
        for line in lines:
            yield [(part, "text", "wrapped") for part in line]

    yield [(front.title, "text", "title")]
    yield [(front.headline, "text", "bold")]
    yield from section("How far to rely on it", front.caveats) if front.caveats else ()
    yield from section("Details", front.facts)
    for excerpt in front.excerpts:
        yield from section(excerpt.title, [])
        yield from _excerpt(excerpt)
    for name, table in tables.items():
        held = len(table.columns[0].values)
        rows = hd.counted(held, "row") + f" of {table.total:,}" * (held < table.total)
        meanings = [(column.title, column.meaning) for column in table.columns]
        yield from section(f"Sheet {name.capitalize()}: {table.title.lower()}, {rows}", meanings)
    read = [("Files", front.source), ("Read as", origin.reading)]
    read += [("Note", note) for note in origin.notes]
    made = "Made by", f"hyperdense {hd.__version__}"
    yield from section("The input", [*filter(all, read), made])


def _excerpt(excerpt: Any) -> Lines:
    """The summary's one wide column is its second, which gets the excerpt's labels."""
    wide = [each for each in excerpt.columns if each.kind == "labels"][:1]
    rest = [each for each in excerpt.columns if each.kind not in ("labels", "text")]
    columns = [*rest[:1], *wide, *rest[1:]]
    yield [(column.title, "text", "shaded") for column in columns]
    for row in zip(*(column.values for column in columns), strict=True):
        yield [
            (getattr(text, "number", text), x.kind, "wrapped" if x.kind == "labels" else "left")
            for text, x in zip(row, columns, strict=True)
        ]


def _table(book: Book, name: str, table: Any, words: hd.Wording) -> None:
    columns = [_shown(column, words) for column in table.columns]
    widths = [
        max(len(column.title) + 4, *(len(str(x)) + 2 for x in values[:200]), _NARROWEST)
        for column, values in zip(table.columns, columns, strict=True)
    ]
    sheet = book.sheet(name, [min(width, _WIDEST) for width in widths])
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, len(columns[0]), len(columns) - 1)
    kinds = [column.kind for column in table.columns]
    for at, column in enumerate(table.columns):
        is_figure = column.kind in ("number", "money", "share")
        book.put(sheet, 0, at, column.title, style="figures" if is_figure else "header")
    for row, values in enumerate(zip(*columns, strict=True), 1):
        for at, value in enumerate(values):
            book.put(sheet, row, at, value, kinds[at])


def _shown(column: Any, words: hd.Wording) -> list[Any]:
    if column.kind == "labels":
        named = lru_cache(None, typed=True)(words.named)
        return [", ".join(map(named, labels)) for labels in column.values]
    if column.kind in ("label", "text"):
        return [
            x if x is None and column.kind == "text" else hd.printable(x) for x in column.values
        ]
    return list(column.values)

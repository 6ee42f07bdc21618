"""An Excel workbook: a summary, and then a sheet for each whole table. No cell is a formula."""

from collections.abc import Iterable, Iterator
from textwrap import wrap
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.reports.cover import Cover, CoverOptions, cover

_MOST_ROWS, _LONGEST_TEXT = 1_048_575, 32_767
"""Excel's limits, below a header."""
_LARGEST_NUMBER = 10**15
_FORMATS = {"money": "#,##0.00", "share": "0.0%"}
_NARROWEST, _WIDEST, _SUMMARY_WIDTHS = 10, 70, (22, 100, 12)
_LINE, _TALLEST = 15, 409
"""Heights of rows, in points."""
_BOLD, _TITLE = (Font(name="Calibri", size=size, bold=True) for size in (11, 15))
_HEADER = PatternFill("solid", start_color="E3ECF7")
_WRAPPED, _RIGHT = Alignment(wrap_text=True, vertical="top"), Alignment(horizontal="right")
_LEFT = Alignment(horizontal="left", vertical="top")
_BESIDE_FILTER = Alignment(horizontal="right", indent=2)

Rows = Iterator[list[Any]]


def write(
    value: hd.Result | hd.Frontier | hd.Plan | hd.Groups | hd.Levels,
    target: Any,
    options: CoverOptions,
) -> None:
    book, words = Workbook(write_only=True), hd.Wording(value.hypergraph)
    tables = {name: value.table(name, _MOST_ROWS) for name in value.tables}
    front = book.create_sheet("Summary")
    _prose(front, _summary(front, cover(value, options), tables, value))
    for name, table in tables.items():
        _table(book.create_sheet(name.capitalize()), table, words)
    with writing.replacing(target) as stream:
        book.save(stream)


def _prose(sheet: Any, rows: Rows) -> None:
    """Not every program makes a row taller for text that wraps, so each is given its height."""
    _lay_out(sheet, _SUMMARY_WIDTHS)
    sheet.sheet_view.showGridLines = False
    for at, row in enumerate(rows, 1):
        cells = zip(row, _SUMMARY_WIDTHS, strict=False)
        lines = [len(wrap(cell.value, width)) for cell, width in cells if cell.alignment.wrap_text]
        if max(lines, default=1) > 1:
            sheet.row_dimensions[at].height = min(max(lines) * _LINE, _TALLEST)
        sheet.append(row)


def _summary(sheet: Any, front: Cover, tables: dict[str, Any], value: Any) -> Rows:
    origin = value.hypergraph.origin

    def section(heading: str, lines: Iterable[tuple[str, str]]) -> Rows:
        yield []
        yield [_text(sheet, heading, font=_BOLD)]
        for line in lines:
            yield [_text(sheet, part, alignment=_WRAPPED) for part in line]

    yield [_text(sheet, front.title, font=_TITLE)]
    yield [_text(sheet, front.headline, font=_BOLD)]
    yield from section("How far to rely on it", front.caveats) if front.caveats else ()
    yield from section("Details", front.facts)
    for excerpt in front.excerpts:
        yield from section(excerpt.title, [])
        yield from _excerpt(sheet, excerpt)
    for name, table in tables.items():
        held = len(table.columns[0].values)
        rows = hd.counted(held, "row") + f" of {table.total:,}" * (held < table.total)
        meanings = [(column.title, column.meaning) for column in table.columns]
        yield from section(f"Sheet {name.capitalize()}: {table.title.lower()}, {rows}", meanings)
    read = [("Files", front.source), ("Read as", origin.reading)]
    read += [("Note", note) for note in origin.notes]
    made = "Made by", f"hyperdense {hd.__version__}"
    yield from section("The input", [*filter(all, read), made])


def _excerpt(sheet: Any, excerpt: Any) -> Rows:
    """The summary's one wide column is its second, which gets the excerpt's labels."""
    wide = [each for each in excerpt.columns if each.kind == "labels"][:1]
    rest = [each for each in excerpt.columns if each.kind not in ("labels", "text")]
    columns = [*rest[:1], *wide, *rest[1:]]
    yield [_text(sheet, column.title, fill=_HEADER) for column in columns]
    for row in zip(*(column.values for column in columns), strict=True):
        cells = []
        for text, column in zip(row, columns, strict=True):
            cells.append(_cell(sheet, getattr(text, "number", text), column.kind))
            cells[-1].alignment = _WRAPPED if column.kind == "labels" else _LEFT
        yield cells


def _table(sheet: Any, table: Any, words: hd.Wording) -> None:
    columns = [_shown(column, words) for column in table.columns]
    titles = [column.title for column in table.columns]
    widths = [
        max(len(title) + 4, *(len(str(x)) + 2 for x in values[:200]), _NARROWEST)
        for title, values in zip(titles, columns, strict=True)
    ]
    _lay_out(sheet, [min(width, _WIDEST) for width in widths])
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{len(columns[0]) + 1}"
    kinds = [column.kind for column in table.columns]
    header = [_text(sheet, title, font=_BOLD, fill=_HEADER) for title in titles]
    for cell, kind in zip(header, kinds, strict=True):
        if kind in ("number", "money", "share"):
            cell.alignment = _BESIDE_FILTER
    sheet.append(header)
    for row in zip(*columns, strict=True):
        sheet.append([_cell(sheet, value, kind) for value, kind in zip(row, kinds, strict=True)])


def _shown(column: Any, words: hd.Wording) -> list[Any]:
    if column.kind == "labels":
        return [", ".join(map(words.named, labels)) for labels in column.values]
    if column.kind in ("label", "text"):
        return [
            x if x is None and column.kind == "text" else hd.printable(x) for x in column.values
        ]
    return list(column.values)


def _lay_out(sheet: Any, widths: Iterable[int]) -> None:
    for at, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(at)].width = width
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0


def _cell(sheet: Any, value: Any, kind: str) -> Any:
    if value is None:
        return None
    if isinstance(value, str):
        return _text(sheet, value)
    if isinstance(value, int) and abs(value) >= _LARGEST_NUMBER:
        # Excel would keep only 15 of its digits.
        return _text(sheet, str(value), alignment=_RIGHT)
    cell = WriteOnlyCell(sheet, value)
    cell.number_format = _FORMATS.get(kind, "#,##0" if isinstance(value, int) else "General")
    return cell


def _text(sheet: Any, text: str, **style: Any) -> Any:
    """Text stays text, even if it looks like a formula, a date or a number."""
    text = hd.printable(text).translate({0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"})
    cell = WriteOnlyCell(sheet, text if len(text) <= _LONGEST_TEXT else text[:32_000] + "...")
    cell.data_type = "s"
    # Excel shows a long cell in the text format as ####, and one in the general format would
    # become a number or a formula when it is edited.
    cell.number_format = "@" if len(text) < 256 else "General"
    cell.quotePrefix = text.startswith(("=", "+", "-", "@"))
    for name, value in style.items():
        setattr(cell, name, value)
    return cell

"""One sheet of a workbook as CSV text, so that it is read exactly as its export would be."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Container, Iterator
from itertools import accumulate
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reading import limits
from hyperdense_adapters.reading.files import CHUNK, HEAD, File
from hyperdense_adapters.reading.sheet_extents import extents
from hyperdense_adapters.reading.sheet_marks import (
    UNCOMPUTED,
    Marks,
    Span,
    address,
    marks_of,
)

_TICKS = ("1", "x", "true", "yes")


class Sheet(File):
    """A merged cell fills its rows. A cell with no value is an error once its column is read."""

    def __init__(self, workbook: File, title: str, values: list[list[Any]], marks: Marks) -> None:
        super().__init__(workbook.path, workbook.name)
        self.paths, self.title = workbook.paths, title
        self.name = f"{workbook.name}, sheet {self.title!r}"
        rows = [list(map(_shown, row)) for row in values]
        for (row, column), shown in marks.faults.items():
            rows += ([] for _ in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = shown
        self.notes = list(marks.notes)
        if filled := _fill_merged(rows, marks.merged):
            self.notes.append(f"Repeated merged values in {hd.counted(filled, 'cell')}.")
        lines = list(accumulate((1 + "".join(row).count("\n") for row in rows), initial=1))
        self._faults = [(lines[r], r, c, shown) for (r, c), shown in sorted(marks.faults.items())]
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        self._content = text.getvalue().encode()
        self.head = self._content[:HEAD]

    def require_values(self, columns: Container[int] | None = None, after: int = 0) -> None:
        """Refuse the first cell with no value in `columns`, or in any, below the line `after`."""
        faults = [f for f in self._faults if f[0] > after and (columns is None or f[2] in columns)]
        if not faults:
            return
        _, row, column, shown = faults[0]
        fault = f"holds the error {shown}. Correct it or clear it."
        if shown == UNCOMPUTED:
            fault = "holds a formula that was never computed. Open the workbook and save it again."
        more = f" In all, {len(faults):,} cells have no value." * (len(faults) > 1)
        raise self.error(f"The cell {address(row, column)} {fault}{more}")

    def chunks(self) -> Iterator[bytes]:
        return (self._content[at : at + CHUNK] for at in range(0, len(self._content), CHUNK))


def sheets_of(file: File, name: str | None) -> list[Sheet]:
    """The filled sheets of that name, in which * stands for any letters. None must mean one."""
    if not file.is_workbook:
        raise file.error("It is not a workbook, so leave out --sheet.")
    try:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum
    except ImportError:
        raise file.error("Workbooks need an extra: pip install 'hyperdense[excel]'.") from None
    try:
        content = io.BytesIO(file.whole())
        _check_size(file, content)
        book = CalamineWorkbook.from_filelike(content)
        shown = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        pattern = re.compile(".*".join(map(re.escape, (name or "*").split("*"))), re.IGNORECASE)
        names = [*filter(pattern.fullmatch, shown if "*" in (name or "*") else book.sheet_names)]
        if name and not names:
            raise hd.InputError.unknown("sheet", name, book.sheet_names)
        spans = dict(_with_merged(book, each) for each in names)
        filled = [sheet for sheet in spans if sheet.height]
        sheets: list[Sheet] = []
        for sheet in filled if name or len(filled) == 1 else ():
            marks = marks_of(content, sheet.name)
            marks.merged.extend(spans[sheet])
            sheets.append(Sheet(file, sheet.name, sheet.to_python(skip_empty_area=False), marks))
    except (hd.InputError, MemoryError):
        raise
    except BaseException as error:
        # A panic in the Rust parser is not an Exception, and nor is a signal.
        if not isinstance(error, Exception) and "Panic" not in type(error).__name__:
            raise
        raise file.error(f"Cannot read it as a workbook: {error}.") from None
    if not filled:
        raise file.error("The sheet is empty.")
    if not sheets:
        ways = {f"only {each.name!r}": {"sheet": each.name} for each in filled}
        doubt = file.error("It has several sheets. Choose with --sheet.")
        raise doubt.asking(ways | {"all of them as one table": {"sheet": "*"}})
    if others := [repr(each) for each in shown if each not in names]:
        sheets[0].notes.append(
            f"Left out {hd.counted(len(others), 'sheet')}: {', '.join(others[:8])}. If they hold "
            "more of the same table, say --sheet '*'."
        )
    return sheets


def _with_merged(book: Any, name: str) -> tuple[Any, list[Span]]:
    """A sheet and its merged cells. The parser has none for ODS, and its later versions say so."""
    import python_calamine

    if not (unsupported := getattr(python_calamine, "MergedCellsNotSupported", None)):
        return (sheet := book.get_sheet_by_name(name)), sheet.merged_cell_ranges or []
    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
    except unsupported:
        return book.get_sheet_by_name(name, load_merged_cells=False), []
    return sheet, sheet.merged_cell_ranges


def _fill_merged(rows: list[list[str]], merged: list[Span]) -> int:
    """Returns how many cells it filled.

    A value goes down into the rows that hold something else, so that a title stays one cell. It
    goes across only if it is a tick, as in a one-hot table.
    """
    in_use, filled = [any(row) for row in rows], 0
    for (top, left), (bottom, right) in merged:
        if top >= len(rows) or left >= len(rows[top]) or not (value := rows[top][left]):
            continue
        ticked = value.lower() in _TICKS and sum(map(bool, rows[top])) > 1
        for index in range(top, min(bottom + 1, len(rows))):
            row = rows[index]
            for column in range(left, min((right if ticked else left) + 1, len(row))):
                if in_use[index] and not row[column]:
                    row[column], filled = value, filled + 1
    return filled


def _check_size(file: File, content: io.BytesIO) -> None:
    """The parser allocates the whole rectangle between a sheet's farthest cells."""
    for member in zipfile.ZipFile(content).infolist() if zipfile.is_zipfile(content) else ():
        file.check_document_size(member.file_size)
        with zipfile.ZipFile(content).open(member) as part:
            for height, width, count in extents(member.filename, part):
                if height * width > (limit := limits.declared(count)):
                    raise file.error(
                        f"A sheet spans {height:,} rows by {width:,} columns; the limit is "
                        f"{limit:,} cells where {count:,} are filled. Delete the stray cells, or "
                        "save it as CSV."
                    )
    content.seek(0)


def _shown(cell: Any) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return str(cell).replace("\r\n", "\n").replace("\r", "\n")

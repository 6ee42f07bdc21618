"""One sheet of a workbook as CSV text, so that it is read exactly as its export would be."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reading import limits
from hyperdense_adapters.reading.files import CHUNK, File

_CELL_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,10})["']""")


class Sheet(File):
    def __init__(self, workbook: File, name: str | None) -> None:
        super().__init__(workbook.path, workbook.name)
        self.paths = workbook.paths
        self.title, rows = _read(workbook, name)
        self.name = f"{workbook.name}, sheet {self.title!r}"
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(_shown, row) for row in rows)
        self._content = text.getvalue().encode()
        self.head = self._content[: 1 << 16]

    def chunks(self) -> Iterator[bytes]:
        return (self._content[at : at + CHUNK] for at in range(0, len(self._content), CHUNK))


def _read(file: File, name: str | None) -> tuple[str, list[list[Any]]]:
    try:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum
    except ImportError:
        raise file.error("Workbooks need an extra: pip install 'hyperdense[excel]'.") from None
    try:
        content = io.BytesIO(file.whole())
        _check_size(file, content)
        book = CalamineWorkbook.from_filelike(content)
        if name is None:
            names = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        else:
            names = [each for each in book.sheet_names if each.casefold() == name.casefold()]
            if not names:
                raise hd.InputError.unknown("sheet", name, book.sheet_names)
        filled = [sheet for sheet in map(book.get_sheet_by_name, names) if sheet.height]
        if len(filled) == 1:
            return filled[0].name, filled[0].to_python(skip_empty_area=False)
    except (hd.InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic in the Rust parser is not an Exception.
        raise file.error(f"Cannot read it as a workbook: {error}.") from None
    if not filled:
        raise file.error("The sheet is empty.")
    listed = ", ".join(repr(sheet.name) for sheet in filled)
    raise file.error(f"It has several sheets. Choose one with --sheet: {listed}.")


def _check_size(file: File, content: io.BytesIO) -> None:
    """The parser allocates the whole rectangle between a sheet's farthest cells."""
    for member in zipfile.ZipFile(content).infolist() if zipfile.is_zipfile(content) else ():
        file.check_document_size(member.file_size)
        if "worksheets/" not in member.filename:
            continue
        height, letters = 0, {b"A"}
        with zipfile.ZipFile(content).open(member) as sheet:
            while chunk := sheet.read(CHUNK) + sheet.readline(64):
                if addresses := _CELL_ADDRESS.findall(chunk):
                    letters.update(column for column, _ in addresses)
                    height = max(height, *(int(row) for _, row in addresses))
        width = max(
            sum((letter - 64) * 26**place for place, letter in enumerate(reversed(column)))
            for column in letters
        )
        if height * width > limits.DECLARED:
            raise file.error(
                f"A sheet spans {height:,} rows by {width:,} columns; the limit is "
                f"{limits.DECLARED:,} cells. Delete the stray cells, or save it as CSV."
            )
    content.seek(0)


def _shown(cell: Any) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return str(cell)

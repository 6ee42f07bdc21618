"""The cells of a workbook, in which text stays text. No cell is a formula."""

import io
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

import hyperdense as hd
from hyperdense_adapters import writing

_LONGEST_TEXT, _CUT_TEXT = 32_767, 32_000
"""Excel's limit, in UTF-16 units."""
_LARGEST_NUMBER = 10**15
_FORMATS = {"money": "#,##0.00", "share": "0.0%"}
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "bold": {"bold": True},
    "title": {"bold": True, "font_size": 15},
    "shaded": {"bg_color": "#E3ECF7"},
    "header": {"bold": True, "bg_color": "#E3ECF7"},
    "figures": {"bold": True, "bg_color": "#E3ECF7", "align": "right", "indent": 2},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "left": {"align": "left", "valign": "top"},
    "right": {"align": "right"},
}
_MISTAKEN = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)|(?<=^<)(?=r>)")
"""Where to part text that would pass for the format's escape of a character, or for markup."""


class Book:
    def __init__(self, book: Any) -> None:
        self._book, self._format, self.cut = book, cache(self._new_format), 0

    def sheet(self, name: str, widths: Iterable[int]) -> Any:
        sheet = self._book.add_worksheet(name)
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        sheet.fit_to_pages(1, 0)
        return sheet

    def put(
        self, sheet: Any, row: int, column: int, value: Any, kind: str = "text", style: str = ""
    ) -> None:
        """The rows of a sheet must come in order."""
        if isinstance(value, str):
            self._text(sheet, row, column, value, style)
        elif isinstance(value, int) and abs(value) >= _LARGEST_NUMBER:
            # Excel would keep only 15 of its digits.
            self._text(sheet, row, column, str(value), style or "right")
        elif value is not None:
            shape = _FORMATS.get(kind, "#,##0" if isinstance(value, int) else "General")
            sheet.write_number(row, column, value, self._format(style, shape, False))

    def _text(self, sheet: Any, row: int, column: int, text: str, style: str) -> None:
        if not text.isprintable():
            text = hd.printable(text).translate({0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"})
        if (
            2 * len(text) > _LONGEST_TEXT
            and len(units := text.encode("utf-16-le")) > 2 * _LONGEST_TEXT
        ):
            text, self.cut = (
                units[: 2 * _CUT_TEXT].decode("utf-16-le", "ignore") + "...",
                self.cut + 1,
            )
        # Excel shows a long cell in the text format as ####, and one in the general format would
        # become a number or a formula when it is edited.
        shape = "@" if len(text) < 256 else "General"
        format = self._format(style, shape, text.startswith(("=", "+", "-", "@")))
        if ("_x" in text or text[:1] == "<") and len(runs := _MISTAKEN.split(text)) > 1:
            sheet.write_rich_string(row, column, format, *runs, format)
        elif text:
            sheet.write_string(row, column, text, format)

    def _new_format(self, style: str, shape: str, is_quoted: bool) -> Any:
        own = {"num_format": shape, "quote_prefix": is_quoted}
        return self._book.add_format(_STYLES[style] | own)


@contextmanager
def writing_book(target: Any) -> Iterator[Book]:
    """The rows wait in temporary files, and the archive in memory, until the block ends well."""
    content, book = io.BytesIO(), None
    try:
        with TemporaryDirectory(prefix="hyperdense-", ignore_cleanup_errors=True) as folder:
            book = Workbook(content, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
            yield (cells := Book(book))
            book.close()
    except (OSError, FileCreateError) as error:
        raise hd.HyperdenseError(
            f"Cannot write {target}, since the folder for temporary files fails: {error}. Set "
            "TMPDIR to one that has room."
        ) from None
    finally:
        for sheet in book.worksheets() if book else ():
            with suppress(OSError):
                sheet.row_data_fh.close()
    with writing.replacing(target) as stream:
        stream.write(content.getbuffer())
    if cells.cut:
        logging.getLogger("hyperdense").warning(
            "Cut %s of the workbook to the length that Excel allows.", hd.counted(cells.cut, "cell")
        )

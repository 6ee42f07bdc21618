"""A table in delimited text, or in a sheet of a workbook."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hyperdense_adapters.reading import arrow, cells, dialect
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.options import TableOptions
from hyperdense_adapters.tables.storage.table import SAMPLE_ROWS, Batch, InputTable

if TYPE_CHECKING:
    from hyperdense_adapters.reading.workbook import Sheet

_SAMPLE_CELLS, _TITLE_ROWS = 20_000, 20


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Up to the last one that is not blank."""
    width: int
    """With the blank cells at the end."""


class DelimitedTable(InputTable):
    """`wanted` names columns that the header is expected to hold, which finds it below a title."""

    unit = "line"

    def __init__(
        self, file: File, options: TableOptions, wanted: Sequence[str], tabular: bool
    ) -> None:
        super().__init__()
        self._sheet: Sheet | None = None
        if file.is_workbook or options.sheet is not None:
            from hyperdense_adapters.reading import workbook

            if not isinstance(file, workbook.Sheet):
                file, *more = workbook.sheets_of(file, options.sheet)
                if more:
                    raise file.error("Only one sheet can be read here. Name it with --sheet.")
            self.text, self.dialect = Text(file), dialect.Dialect(",", skip=options.skip)
            self._sheet = file
            self.in_words = f"in the sheet {file.title!r}"
        else:
            self.text = Text(file, options.encoding)
            tabular = tabular or file.suffix in dialect.TABLE_SUFFIXES
            self.dialect = dialect.sniff(self.text, options.delimiter, options.skip, tabular)
            self.in_words = self.dialect.in_words
        self.name, self.paths = file.name, file.paths
        self.decimal_mark, self.point_is_usual = options.decimal_mark, self.dialect.delimiter != ";"
        self.is_spaced = self.dialect.delimiter == dialect.BLANKS
        self.literal = "lines" if self.is_spaced else "baskets"
        """The format in which each of its cells is a vertex."""
        self._wanted = {names.folded(name) for name in wanted}
        self.set_header(options.header is not False)
        if options.header is None and self._are_positions():
            self.set_header(False)

    def _are_positions(self) -> bool:
        """Whether `wanted` are the numbers of columns, which a row of data may happen to hold."""
        (first, second, *_), width = [row.cells for row in self.sample * 2], len(self.columns)
        if not self._wanted or not self._wanted <= {str(i + 1) for i in range(width)}:
            return False
        is_frame = names.count_up(first) and (first[0] != "1" or not all(map(is_number, second)))
        return not is_frame and (any(map(is_number, first)) or self._wanted <= {*self.columns})

    def set_header(self, present: bool) -> None:
        self.header = self.sample[self._header_index] if present else None
        if self.header is None:
            self.columns = [str(i + 1) for i in range(max(len(row.cells) for row in self.sample))]
        else:
            self.columns = self.header.cells

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows that are not blank."""
        sample: list[Row] = []
        room = _SAMPLE_CELLS
        for rows in cells.split(
            self.text, self.dialect, Counter(), blocks=self.text.short_blocks()
        ):
            enough = max(int(np.searchsorted(rows.ptr, room)), _TITLE_ROWS - len(sample))
            rows = rows.span(0, min(enough, SAMPLE_ROWS - len(sample)))
            room -= int(rows.ptr[-1])
            # One giant row must not become a Python object per cell.
            texts = rows.cells(slice(50 * _SAMPLE_CELLS)).to_pylist()
            for line, (start, end) in zip(rows.lines, pairwise(rows.ptr.tolist()), strict=True):
                row = [text or "" for text in texts[start:end]]
                while row and not row[-1]:
                    row.pop()
                sample += [Row(int(line), row, end - start)] if row else []
            if len(sample) >= (SAMPLE_ROWS if room > 0 else _TITLE_ROWS):
                break
        if not sample:
            raise self.error("The input has no rows: it is empty, or all blank lines and comments.")
        return sample

    @property
    def body(self) -> list[Row]:
        """The part of the sample below the header."""
        return [row for row in self.sample if not self.header or row.line > self.header.line]

    def first_cells(self, column: int) -> list[Any]:
        rows = (row.cells for row in self.body)
        return [
            (row[column] or None) if column < len(row) else None
            for row in rows
            if not self.header or row != self.header.cells
        ]

    @cached_property
    def _header_index(self) -> int:
        top = [row.cells for row in self.sample[:_TITLE_ROWS]]
        found = [len(self._wanted.intersection(map(names.folded, row))) for row in top]
        usual = Counter(len(row.cells) for row in self.sample[::-1]).most_common(1)[0][0]
        if max(found):
            return max(range(len(top)), key=lambda i: (found[i], len(top[i]) >= usual))
        for index, row in enumerate(top):
            filled = sum(map(bool, row))
            if _names_roles(row) or (not row[0] and 1 < len(row) == filled + 1 >= usual):
                return index
            if len(row) >= usual and filled >= min(usual, 2):
                if self._recurs(index):
                    break
                # Merged cells above the names leave gaps in their row.
                above = filled < usual and any(map(_names_roles, top[index + 1 : index + 2]))
                return index + above
            if filled > 2:
                break
        return 0

    def _recurs(self, index: int) -> bool:
        """Whether a row is made of the same words as those below, and so is no header."""
        own = self.sample[index].cells
        below = (row.cells for row in self.sample[index + 1 :] if row.cells != own)
        seen = {cell for row in below for cell in row[1:]} - {""}
        return 2 * sum(cell in seen for cell in own) >= len(own)

    def numbers_below_header(self) -> bool:
        """Whether some column is all numbers under a name that is not one."""
        body = [row.cells for row in self.body]
        for index, name in enumerate(self.columns):
            below = (row[index] for row in body if index < len(row) and row[index] != name)
            if name and not _is_value(name) and _all_values(filter(None, below)):
                return True
        return False

    def rows(self, columns: Sequence[int] | None = None) -> Iterator[cells.RowBlock]:
        """Everything below the header. `columns` are those that will be read, if not all."""
        self.dropped = Counter()
        header_line = self.header.line if self.header else 0
        if self._sheet:
            self._sheet.require_values(columns, max(header_line - 1, self.dialect.skip))
            self.remarks = list(self._sheet.notes)
        titles = self.dialect.skip + sum(row.line < header_line for row in self.sample)
        self.dropped["leading line"] = titles
        return cells.split(self.text, self.dialect, self.dropped, header_line)

    def _batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        for rows in self.rows(columns):
            self._check_widths(rows)
            batch = Batch([rows.column(index) for index in columns], rows.lines)
            yield self._without_headers(batch, columns) if self.header else batch

    def _check_widths(self, rows: cells.RowBlock) -> None:
        """A cell beyond the header means that a delimiter inside a label has shifted the rest."""
        width, widths = len(self.columns), rows.widths
        if widths.max() > width:
            position = np.arange(rows.ptr[-1]) - np.repeat(rows.ptr[:-1], widths)
            beyond = np.flatnonzero(position >= width)
            filled = beyond[arrow.present(rows.cells(beyond))]
            if self._sheet and 5 * len(filled) <= len(widths):  # In a sheet, nothing can shift.
                self.dropped["stray cell"] += len(filled)
            elif len(filled):
                raise self.error(
                    f"The row has more cells than the {width} columns, {self.in_words}. Quote "
                    "cells that hold the delimiter.",
                    rows.line_of(filled[0]),
                )

    def _without_headers(self, batch: Batch, columns: Sequence[int]) -> Batch:
        """Files that were joined end to end repeat their header."""
        repeated = np.ones(len(batch.lines), np.bool_)
        for index, column in zip(columns, batch.columns, strict=True):
            if name := self.columns[index]:
                repeated &= arrow.equal(column, name)
            if not repeated.any() or is_number(name):
                return batch
        self.dropped["repeated header"] += int(repeated.sum())
        return batch.take(~repeated)


def _names_roles(row: Sequence[str]) -> bool:
    return names.name_pairs(row) or bool(names.name_ends(row))


def _is_value(text: str) -> bool:
    return is_number(text) or bool(re.match(r"\d+[-/.:]\d+[-/.:]\d", text))


def _all_values(texts: Iterator[str]) -> bool:
    first = next(texts, None)
    return first is not None and _is_value(first) and all(map(_is_value, texts))

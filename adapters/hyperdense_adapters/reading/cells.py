"""Splits delimited text into cells, a block at a time, with no Python object per cell.

Arrow's own CSV reader takes no ragged rows and gives no line numbers, so the separators are found
with numpy. Quoting follows RFC 4180, and a quote that does not start a cell is an ordinary letter.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.dialect import BLANKS, Dialect
from hyperdense_adapters.reading.text import Text

_NEWLINE, _QUOTE = b'\n"'
_UNCLOSED = " A quote opens here and is not closed. Close it, or double it inside quotes."


@dataclass(frozen=True)
class RowBlock:
    """Row r starts on line `lines[r]` and has cells `ptr[r]` to `ptr[r + 1]`.

    Cell c is `data[starts[c]:ends[c]]`.
    """

    data: bytes
    starts: hd.Ints
    ends: hd.Ints
    ptr: hd.Ints
    lines: hd.Ints

    @property
    def widths(self) -> hd.Ints:
        return np.diff(self.ptr)

    def cells(self, at: Any = slice(None)) -> arrow.Array:
        """The cells at rising positions, trimmed. A blank one is null."""
        return self._texts(self.starts[at], self.ends[at])

    def column(self, index: int) -> arrow.Array:
        """One cell of each row, or null where the row is too short. No row may be empty."""
        at, last = self.ptr[:-1] + index, self.ptr[1:] - 1
        if np.all(at <= last):
            return self.cells(at)
        within = np.minimum(at, last)
        ends = self.ends[within]
        return self._texts(np.where(at <= last, self.starts[within], ends), ends)

    def span(self, first: int, last: int | None = None) -> "RowBlock":
        """The rows from `first` up to `last`."""
        lines = self.lines[first:last]
        ptr = self.ptr[first : first + len(lines) + 1]
        cells = slice(ptr[0], ptr[-1])
        return RowBlock(self.data, self.starts[cells], self.ends[cells], ptr - ptr[0], lines)

    def line_of(self, cell: int) -> int:
        return int(self.lines[np.searchsorted(self.ptr, cell, "right") - 1])

    def _texts(self, starts: hd.Ints, ends: hd.Ints) -> arrow.Array:
        # Cells and the gaps between them alternate in one array, of which every other is taken.
        offsets = np.empty(2 * len(starts) + 1, np.int64)
        offsets[:-1:2], offsets[1::2], offsets[-1] = starts, ends, len(self.data)
        texts = arrow.take(arrow.from_offsets(offsets, self.data), np.arange(0, 2 * len(ends), 2))
        at, letters = arrow.text_bytes(texts)
        if letters.view(np.int8).min(initial=127) <= ord(" "):
            texts = arrow.call("utf8_trim_whitespace", texts)
            at, _ = arrow.text_bytes(texts)
        return arrow.nulled(texts, at[1:] == at[:-1])


def split(
    text: Text,
    dialect: Dialect,
    dropped: Counter[str],
    after: int = 0,
    blocks: Iterator[tuple[int, bytes]] | None = None,
) -> Iterator[RowBlock]:
    """The rows that start below line `after`. Counts what it leaves out in `dropped`."""
    held, held_line = b"", 0
    for line, block in blocks or text.blocks():
        if line <= dialect.skip:
            parts = block.split(b"\n", dialect.skip - line + 1)
            line, block = line + len(parts) - 1, parts[-1]
        if dialect.comment and any(mark in block for mark in dialect.comment_marks):
            block, comments = re.subn(dialect.comment.encode(), b"", block)
            dropped["comment line"] += comments
            dropped["blank line"] -= comments
        if held:
            line, block = held_line, held + block
            text.check_length(len(held), line, _UNCLOSED)
        if not block:
            continue
        rows, held = _split_block(text, block, line, dialect.delimiter, dropped)
        if held:
            held_line = line + block.count(b"\n", 0, len(block) - len(held))
        rows = rows.span(int(np.searchsorted(rows.lines, after, "right")))
        if len(rows.lines):
            yield rows
    if held:
        raise text.error(_UNCLOSED.strip(), held_line)


def _split_block(
    text: Text, block: bytes, line: int, delimiter: str, dropped: Counter[str]
) -> tuple[RowBlock, bytes]:
    """The whole rows of `block`, and the start of a row that goes on in the next one."""
    marks = b" \t" if delimiter == BLANKS else delimiter.encode()
    if delimiter == BLANKS and not block.isascii():
        block = block.replace("\xa0".encode(), b"  ") if b'"' not in block else block
    data = np.frombuffer(block, np.uint8)
    is_end = data == _NEWLINE
    for mark in marks:
        is_end |= data == mark
    ends = np.flatnonzero(is_end)
    last_cells = np.flatnonzero(data[ends] == _NEWLINE)
    lines, held = np.arange(line, line + len(last_cells)), b""
    if _QUOTE in block:
        quotes = _quotes(text, block, line, marks, is_end)
        breaks = ends[last_cells]
        before = np.searchsorted(quotes, ends)
        ends = ends[before % 2 == 0]
        last_cells = np.flatnonzero(data[ends] == _NEWLINE)
        ends = ends[: last_cells.max(initial=-1) + 1]
        row_starts = np.append(0, ends[last_cells] + 1)
        lines, held = line + np.searchsorted(breaks, row_starts[:-1]), block[row_starts[-1] :]
        # Of a doubled quote, the second half stays. It looks like a reopening.
        doubled = np.zeros(len(quotes), np.bool_)
        doubled[2::2] = quotes[2::2] == quotes[1:-1:2] + 1
        block = np.delete(data, quotes[~doubled]).tobytes()
        ends = ends - np.searchsorted(quotes[~doubled], ends)
    starts = np.zeros(len(ends), np.int64)
    starts[1:] = ends[:-1] + 1
    ptr = np.append(0, last_cells + 1)
    if not (filled := ends > starts).all():
        counts = np.diff(arrow.pointers(filled)[ptr])
        keep = filled if delimiter == BLANKS else np.repeat(counts > 0, np.diff(ptr))
        ptr = arrow.pointers((counts if delimiter == BLANKS else np.diff(ptr))[counts > 0])
        starts, ends, lines = starts[keep], ends[keep], lines[counts > 0]
        dropped["blank line"] += len(counts) - len(lines)
    return RowBlock(block, starts, ends, ptr, lines), held


def _quotes(text: Text, block: bytes, line: int, marks: bytes, is_end: NDArray[Any]) -> hd.Ints:
    """The positions of the quotes that open or close a cell, or are doubled inside one."""
    is_quote = np.frombuffer(block, np.uint8) == _QUOTE
    quotes, may_touch = np.flatnonzero(is_quote), is_end | is_quote
    # The block ends with a line feed, which also stands in for what comes before position 0.
    if may_touch[quotes[0::2] - 1].all() and may_touch[quotes[1::2] + 1].all():
        return quotes
    end = b"[\n" + re.escape(marks) + b"]"
    padding = b"" if b" " in marks else b" *+"
    cell = re.compile(rb'(?:\A|(?<=%b))%b"((?:[^"]++|"")*+)(?:"%b|\Z)' % (end, padding, padding))
    quoted = np.zeros(len(block), np.bool_)
    for found in cell.finditer(block):
        if found.end() == len(block) or is_end[found.end()]:
            quoted[found.start() : found.end()] = True
        elif re.search(end if padding else b"\n", found[1]):
            raise text.error(_UNCLOSED.strip(), line + block.count(b"\n", 0, found.start()))
    return quotes[quoted[quotes]]


def skipped(dropped: Counter[str]) -> list[str]:
    return [f"Skipped {hd.counted(count, what)}." for what, count in dropped.items() if count > 0]

"""What the formats of numbered vertices share: rows of whole numbers below a header."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow, cells, limits
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.reading.dialect import BLANKS, Dialect
from hyperdense_adapters.reading.numbers import amounts
from hyperdense_adapters.reading.text import Text


class Numbered:
    """The labels '1' to str(count), in no memory. They were read from text, so they are text."""

    def __init__(self, count: int) -> None:
        self._count = count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> str:
        return str(index + 1)


class Words:
    """A file's blank-separated words. Row r has words `ptr[r]` to `ptr[r + 1]`."""

    def __init__(self, text: Text, comment: str = "", delimiter: str = BLANKS) -> None:
        """A line that starts with any character of `comment` is left out."""
        self.text = text
        dialect = Dialect(delimiter, comment and rf"(?m)^[ \t]*+[{comment}].*", 0, comment.encode())
        words, widths, lines = [], [], []
        for rows in cells.split(text, dialect, Counter()):
            words.append(rows.cells())
            widths.append(rows.widths)
            lines.append(rows.lines)
        if not words:
            raise text.error("The input has only blank lines and comments.")
        self.words, self.lines = pa.concat_arrays(words), np.concatenate(lines)
        self.ptr = arrow.pointers(np.concatenate(widths))
        if self.words.null_count:
            raise self.error_at(np.argmin(arrow.present(self.words)), "A field is blank.")

    @property
    def n_rows(self) -> int:
        return len(self.lines)

    @property
    def widths(self) -> hd.Ints:
        return np.diff(self.ptr)

    def row(self, row: int) -> list[str]:
        """The first few words of a row."""
        return list(self.words[self.ptr[row] : self.ptr[row + 1]][:12].to_pylist())

    def error(self, row: Any, message: str) -> hd.InputError:
        return self.text.error(message, int(self.lines[min(row, self.n_rows - 1)]))

    def error_at(self, word: Any, message: str) -> hd.InputError:
        return self.error(np.searchsorted(self.ptr, word, "right") - 1, message)

    def counts(self, at: Sequence[int]) -> list[int]:
        """The sizes that a header declares."""
        counts = self.integers(np.array(at, np.int64))
        if counts.max() > (most := limits.declared(len(self.words))):
            raise self.error_at(
                at[0],
                f"The header declares {counts.max():,}; the limit is {most:,} where the file has "
                f"{len(self.words):,} values.",
            )
        return list(counts.tolist())

    def integers(self, at: hd.Ints) -> hd.Ints:
        words = arrow.take(self.words, at)
        digits = arrow.to_numpy(arrow.call("ascii_is_decimal", words))
        if not (fit := digits & (arrow.to_numpy(arrow.call("binary_length", words)) <= 18)).all():
            odd = int(np.argmin(fit))
            fault = "too large" if digits[odd] else "not a whole number of 0 or more"
            raise self.error_at(at[odd], f"{words[odd].as_py()[:40]!r} is {fault}.")
        return arrow.to_numpy(arrow.cast(words, pa.int64()))

    def ids(self, at: hd.Ints, count: int, what: str = "vertex") -> hd.Ints:
        """Numbers from 1 to `count`, as ids from 0."""
        ids = self.integers(at) - 1
        if len(odd := np.flatnonzero((ids < 0) | (ids >= count))):
            number = ids[odd[0]] + 1
            rule = f"the header declares {count:,}" if number else "ids start at 1"
            raise self.error_at(at[odd[0]], f"There is no {what} {number}: {rule}.")
        return ids

    def amounts(self, at: hd.Ints, what: str, decimals: int | None) -> hd.Amounts:
        codes, values = coded(arrow.take(self.words, at))

        def place(value: int) -> str:
            row = np.searchsorted(self.ptr, at[np.argmax(codes == value)], "right") - 1
            return f"{self.text.file.name}, line {self.lines[row]}"

        return amounts(values.to_pylist(), what, decimals, place).subset(codes)

    def starts(self, rows: hd.Ints, width: int, form: str) -> hd.Ints:
        """The first word of each of `rows`, which must have `width` words."""
        if len(odd := rows[self.ptr[rows + 1] - self.ptr[rows] != width]):
            raise self.error(odd[0], f"Expected {form}, not {' '.join(self.row(odd[0]))[:60]!r}.")
        return self.ptr[rows]

    def require_rows(self, count: int, what: str) -> None:
        """Exactly `count` rows must follow the header."""
        if (found := self.n_rows - 1) != count:
            raise self.error(
                count + 1,
                f"The header declares {what}, but {hd.counted(found, 'line')} of data follow. "
                "Correct the header, or get the whole file.",
            )

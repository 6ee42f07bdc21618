"""What every table offers: named columns, in batches, with the line of each row."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow, numbers
from hyperdense_adapters.reading.cells import skipped
from hyperdense_adapters.tables.names import folded


class Batch(NamedTuple):
    columns: list[arrow.Array]
    """One Arrow array for each column asked for. Text is `large_string`; a blank cell is null."""
    lines: hd.Ints
    """The line of each row, or its number from 1 where the table is not text."""

    def take(self, keep: hd.Mask) -> "Batch":
        return Batch([arrow.take(column, keep) for column in self.columns], self.lines[keep])

    @staticmethod
    def joined(batches: Iterable["Batch"], width: int) -> "Batch":
        if not (parts := list(batches)):
            return Batch([arrow.from_texts([])] * width, np.zeros(0, np.int64))
        joined = [pa.concat_arrays([p.columns[i] for p in parts]) for i in range(width)]
        return Batch(joined, np.concatenate([part.lines for part in parts]))


SAMPLE_ROWS = 300


class InputTable(ABC):
    name: str
    columns: Sequence[str]
    paths: tuple[Path, ...] = ()
    folder_columns: Sequence[str] = ()
    """Those that come from the names of folders, and say nothing of the table's shape."""
    ranges: Mapping[str, range] = {}
    """A frame's index, where only the metadata holds it."""
    unit, is_selected = "row", False
    decimal_mark: str | None = None
    point_is_usual = True

    def __init__(self) -> None:
        self.dropped: Counter[str] = Counter()
        self.remarks: list[str] = []

    @abstractmethod
    def _batches(self, columns: Sequence[int]) -> Iterator[Batch]: ...

    def find(self, name: str | int) -> int:
        """The position of a column. Case, blanks and punctuation count only to settle a tie."""
        for form in (str, folded):
            found = [i for i, each in enumerate(self.columns) if form(each) == form(str(name))]
            if len(found) == 1:
                return found[0]
            if found:
                raise self.error(f"Several columns are named {name!r}. Rename all but one.")
        raise self.error(str(hd.InputError.unknown("column", name, self.columns)))

    def has(self, name: str | int) -> bool:
        return folded(str(name)) in map(folded, self.columns)

    def batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        """The rows that have a value in any of `columns`. The others are counted in `notes`."""
        self.dropped, self.remarks = Counter(), []
        for batch in self._batches(columns):
            if all(column.null_count for column in batch.columns):
                keep = np.logical_or.reduce([arrow.present(column) for column in batch.columns])
                self.dropped["row"] += len(keep) - int(keep.sum())
                batch = batch.take(keep)
            if len(batch.lines):
                yield batch

    def read(self, columns: Sequence[int]) -> Batch:
        """All of `batches` as one."""
        return Batch.joined(self.batches(columns), len(columns))

    @abstractmethod
    def first_cells(self, column: int) -> list[Any]:
        """A column's first values in Python, with None for a blank. Empty if it is unreadable."""

    def labels(self, column: int, values: arrow.Array) -> Any:
        """Values of `column` as `hd.Labels` takes them."""
        return arrow.LabelColumns(values)

    def distinct(self, column: int, values: arrow.Array) -> list[Any]:
        """Values of `column` as Python objects, each once, in order of first appearance."""
        unique = arrow.call("unique", arrow.call("drop_null", values))
        return list(hd.Labels(self.labels(column, unique)))

    def amounts(
        self, values: Sequence[Any], what: str, decimals: int | None, place: Callable[[int], str]
    ) -> hd.Amounts:
        """Cells as weights or costs. `place(i)` says where value i stands."""
        return numbers.amounts(
            values, what, decimals, place, self.decimal_mark, self.point_is_usual
        )

    def is_list(self, column: int) -> bool:
        return False

    @property
    def notes(self) -> list[str]:
        """What the last pass over the rows left out."""
        notes = skipped(Counter({what: n for what, n in self.dropped.items() if what != "row"}))
        if blank := self.dropped["row"]:
            notes.append(f"Skipped {hd.counted(blank, 'row')} with nothing in the columns read.")
        return notes + self.remarks

    def place(self, line: int | None = None) -> str:
        return f"{self.name}, {self.unit} {line}" if line else self.name

    def error(self, message: str, line: int | None = None) -> hd.InputError:
        return hd.InputError(f"{self.place(line)}: {message}")

    def ask(self, what: str, flags: str) -> hd.InputError:
        """The error for columns that cannot be told from their names."""
        listed = ", ".join(self.columns[:40])
        return self.error(f"Cannot tell {what}. Say it with {flags}. The columns are: {listed}.")


def notes_of(tables: Sequence[InputTable]) -> list[str]:
    if len(tables) == 1:
        return tables[0].notes
    return [f"{table.name}: {note}" for table in tables for note in table.notes]

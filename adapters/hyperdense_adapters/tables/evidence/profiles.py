"""What the first rows show of a column."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Any, Literal, NamedTuple

from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.tables.cells import lists
from hyperdense_adapters.tables.storage.table import InputTable

Kind = Literal["whole", "fraction", "date", "text", "mixed"]

_DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}([ T].*)?|\d\d?:\d\d.*")
_WHOLE = re.compile(r"\d+(\.0)?")
STRONG_SEPARATORS = (",", ";", "|", "newline")
_WEAK_SEPARATORS = ("/", "+", "^", "&", " - ", " and ", "space")
"""Labels often hold these too."""


def kind_of(cell: Any) -> Kind:
    if isinstance(cell, date | time):
        return "date"
    if isinstance(cell, int | float | Decimal):
        return "whole" if cell >= 0 and cell % 1 == 0 else "fraction"
    if not isinstance(cell, str):
        return "text"
    if _WHOLE.fullmatch(cell):
        return "whole"
    return "date" if _DATE.fullmatch(cell) else "fraction" if is_number(cell) else "text"


def common_kind(cells: Sequence[Any]) -> Kind:
    """Signed numbers count as fractions, and so do whole numbers among those: neither is an id."""
    kinds = {kind_of(cell) for cell in set(cells)}
    if kinds == {"whole", "fraction"}:
        return "fraction"
    return kinds.pop() if len(kinds) == 1 else "mixed"


class Listed(NamedTuple):
    """A way to read a column as lists."""

    name: str
    split: str | None
    """None if the lists are plain without it."""
    rows: list[list[Any]]

    @property
    def reuse(self) -> float:
        """How often a piece occurs on average, among lists that differ."""
        pieces = [piece for row in {tuple(row) for row in self.rows} for piece in row]
        return len(pieces) / max(len(set(pieces)), 1)


class Profile:
    def __init__(self, table: InputTable, index: int) -> None:
        self.index, self.name, self._table = index, table.columns[index], table

    @cached_property
    def cells(self) -> list[Any]:
        return self._table.first_cells(self.index)

    @cached_property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if cell is not None]

    @cached_property
    def counts(self) -> Counter[Any]:
        return Counter(self.filled)

    @cached_property
    def kind(self) -> Kind:
        return common_kind(self.filled)

    @property
    def is_sparse(self) -> bool:
        return 2 * len(self.filled) < len(self.cells)

    @property
    def is_unique(self) -> bool:
        return len(self.counts) == len(self.filled)

    @property
    def has_gaps_below_keys(self) -> bool:
        """Whether each value stands once, on the first of its rows, with blanks below."""
        blanks = len(self.cells) - len(self.filled)
        once = len(self.counts) >= 0.9 * len(self.filled)
        return once and 5 * blanks >= len(self.cells) > 0 and self.cells[0] is not None

    @cached_property
    def runs(self) -> list[range]:
        """The stretches of rows with one value."""
        keys, last = [], None
        for cell in self.cells:
            keys.append(last := last if cell is None else cell)
        runs, start = [], 0
        for _, run in groupby(keys):
            runs.append(range(start, start := start + len(list(run))))
        return runs

    def within(self, key: "Profile") -> list[list[Any]]:
        """This column's values in each run of `key` that has several rows."""
        return [self.cells[run.start : run.stop] for run in key.runs if len(run) > 1]

    def counts_lines_of(self, key: "Profile") -> bool:
        """Whether it goes 1, 2, 3 or 10, 20, 30 within each run of `key`."""
        if self.kind != "whole" or len(self.filled) < len(self.cells) or not self.within(key):
            return False
        steps = sorted(self.counts, key=float)
        runs = [self.cells[run.start : run.stop] for run in key.runs]
        return sum(run == steps[: len(run)] for run in runs) >= 0.9 * len(runs)

    def as_lists(self, split: str | Literal[False] | None) -> list[Listed]:
        """The ways in which this column may hold lists. Few columns have any.

        They only rank the advice for columns that are not chosen yet. `load` judges the outcome.
        """
        if self._table.is_list(self.index):
            return [Listed(self.name, None, [list(cell) for cell in self.filled])]
        if split is False or not all(isinstance(cell, str) for cell in self.filled):
            return []
        with suppress(ValueError):
            if lists.holds_records(self.filled):
                rows = [lists.records(cell) for cell in self.filled]
                keys = {
                    key: 0 for row in rows for one in row if isinstance(one, dict) for key in one
                }
                return [self._listed(lists.Lists(route=(key,)), f".{key}") for key in keys]
            if way := lists.lists_in(self.filled, split):
                found = self._listed(way)._replace(split=None)
                return [found] * (not split or any(len(row) > 1 for row in found.rows))
            for separator in STRONG_SEPARATORS + _WEAK_SEPARATORS if self.kind != "date" else ():
                mark = lists.SEPARATORS.get(separator, separator)
                if sum(mark in cell for cell in self.filled) < 0.3 * len(self.filled):
                    continue
                if self._recurs_when_split(found := self._listed(lists.Lists(separator))):
                    return [found]
        return []

    def _listed(self, way: lists.Lists, field: str = "") -> Listed:
        pieces = {cell: [x for x in way.pieces(cell) if x is not None] for cell in self.counts}
        rows = [pieces[cell] for cell in self.filled]
        return Listed(self.name + field, way.separator, rows)

    def _recurs_when_split(self, found: Listed) -> bool:
        """Labels such as 'Jam, fig' share pieces too, but they recur whole and are all as long."""
        sizes = Counter(map(len, found.rows))
        several = 1 - sizes[1] / max(len(found.rows), 1)
        if found.split in _WEAK_SEPARATORS and len(self.counts) < 0.5 * len(self.filled):
            return False
        varied = len(sizes) > 1 or len(self.counts) >= 0.8 * len(self.filled)
        least = 1.5 if found.split == "space" else 1.05
        return several >= 0.3 and varied and found.reuse >= least and self.kind != "fraction"


def profiles_of(table: InputTable) -> list[Profile]:
    return [Profile(table, index) for index in range(len(table.columns))]

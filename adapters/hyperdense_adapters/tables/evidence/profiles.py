"""What the first rows show of a column."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Literal

from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.tables.cells import lists
from hyperdense_adapters.tables.storage import InputTable

Kind = Literal["whole", "fraction", "date", "text", "mixed"]

_DATE = re.compile(
    r"(\d{4}([-/.]\d\d?){2}|\d\d?[-/.](\d\d?|[A-Za-z]{3})[-/.](\d\d){1,2})([ T].*)?|\d\d?:\d\d.*"
)
_WHOLE = re.compile(r"\d+(\.0)?")


def kind_of(cell: Any) -> Kind:
    if isinstance(cell, date | time):
        return "date"
    if isinstance(cell, int | float | Decimal):
        # A Decimal with many digits has no remainder.
        is_whole = cell == cell.to_integral_value() if isinstance(cell, Decimal) else cell % 1 == 0
        return "whole" if cell >= 0 and is_whole else "fraction"
    if not isinstance(cell, str):
        return "text"
    if _WHOLE.fullmatch(cell):
        return "whole"
    return "date" if _DATE.fullmatch(cell) else "fraction" if is_number(cell) else "text"


def common_kind(cells: Sequence[Any]) -> Kind:
    """That of nine in ten. Signed numbers are fractions, and so are whole numbers among those."""
    kinds = Counter[Kind]()
    for cell, count in Counter(cells).items():
        kinds[kind_of(cell)] += count
    if 10 * kinds["fraction"] > kinds["whole"]:
        kinds["fraction"] += kinds.pop("whole", 0)
    return next((kind for kind, n in kinds.items() if n and n >= 0.9 * len(cells)), "mixed")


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
    def is_numeric(self) -> bool:
        return self.kind in ("whole", "fraction")

    @property
    def is_long(self) -> bool:
        """Enough to tell anything from numbers alone."""
        return len(self.cells) >= 12

    @property
    def is_sparse(self) -> bool:
        return 2 * len(self.filled) < len(self.cells)

    @property
    def is_unique(self) -> bool:
        return len(self.counts) == len(self.filled)

    @property
    def rises(self) -> bool:
        """As the rows' own numbers do."""
        return self.is_unique and self.filled == sorted(self.filled, key=in_order)

    @property
    def has_gaps_below_keys(self) -> bool:
        """Whether each value stands once, on the first of its rows, with blanks below."""
        blanks = len(self.cells) - len(self.filled)
        once = len(self.counts) >= 0.9 * len(self.filled)
        return once and 5 * blanks >= len(self.cells) > 0 and self.cells[0] is not None

    @property
    def counts_lines(self) -> bool:
        """Whether it goes 1, 2, 3 or 10, 20, 30, and then starts again."""
        first = str(min(self.counts, key=in_order, default=""))
        if self.kind != "whole" or self.is_unique or not re.fullmatch(r"0*1?0{,3}(\.0)?", first):
            return False
        place = {cell: i for i, cell in enumerate(sorted(self.counts, key=in_order))}
        steps = [(place[one], place[other]) for one, other in pairwise(self.filled)]
        fitting = sum(other in (0, one + 1) for one, other in steps)
        return fitting >= 0.9 * len(steps) and any(one > other == 0 for one, other in steps)

    @cached_property
    def runs(self) -> list[range]:
        """The stretches of rows with one value."""
        keys: list[Any] = [*accumulate(self.cells, lambda above, x: above if x is None else x)]
        starts = [row for row, key in enumerate(keys) if not row or key != keys[row - 1]]
        return [range(*ends) for ends in pairwise([*starts, len(keys)])]

    def as_lists(self, split: str | Literal[False] | None) -> dict[str, list[Any]]:
        """The pieces of its cells if they are plainly lists, or those of each field of records."""
        if self._table.is_list(self.index):
            return {self.name: [x for cell in self.filled for x in cell]} if self.cells else {}
        with suppress(ValueError):
            ways = {}
            if split is not False and lists.holds_records(self.filled):
                rows = (one for cell in self.filled for one in lists.records(str(cell)))
                keys = (key for one in rows if isinstance(one, dict) for key in one)
                ways = {f"{self.name}.{key}": lists.Lists(route=(key,)) for key in keys}
            elif (way := lists.lists_in(self.filled, split)) and self.kind != "fraction":
                several = not split or any(len(way.pieces(x)) > 1 for x in self.counts)
                ways = {self.name: way} if several else {}
            return {k: [x for cell in self.filled for x in ways[k].pieces(cell)] for k in ways}
        return {}

    def varies_within(self, key: "Profile") -> float | None:
        """Among the values of `key` that repeat, the share in whose rows this column differs."""
        groups: dict[Any, set[Any]] = {cell: set() for cell, n in key.counts.items() if n > 1}
        for own, cell in zip(self.cells, key.cells, strict=False):
            if cell in groups and own is not None:
                groups[cell].add(re.split("[ T]", str(own))[0] if self.kind == "date" else own)
        return sum(len(group) > 1 for group in groups.values()) / len(groups) if groups else None


def in_order(cell: Any) -> tuple[int, str]:
    return len(str(cell)), str(cell)


def profiles_of(table: InputTable) -> list[Profile]:
    return [Profile(table, index) for index in range(len(table.columns))]

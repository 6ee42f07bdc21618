"""Rows of vertices are alike from end to end. A position that differs holds something else."""

from collections import Counter
from string import punctuation

from hyperdense_adapters.reading.dialect import BLANKS
from hyperdense_adapters.tables.evidence.profiles import (
    STRONG_SEPARATORS,
    Profile,
    common_kind,
    kind_of,
    profiles_of,
)
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable

_NUMBERS = ("whole", "fraction")
_ENOUGH_ROWS = 12
"""To tell anything from numbers alone."""


def why_columns_differ(table: InputTable) -> str | None:
    """What shows that the rows are a table and not hyperedges, if anything does."""
    columns = profiles_of(table)
    spaced = isinstance(table, DelimitedTable) and table.dialect.delimiter == BLANKS
    if len(columns) < 2 + spaced or len(columns[-1].cells) < 2 or None in columns[-1].cells:
        return None
    columns = columns[:40]
    rows = list(zip(*(column.cells for column in columns), strict=False))
    first, second, *rest = columns
    if any(len(c.counts) == 1 and not str(c.filled[0]).strip(punctuation) for c in columns[1:]):
        return None  # A separator such as '->' is told from the outcome, as in ragged rows.
    kinds = {column.kind for column in columns}
    if len(rows[0]) > 2 and 2 * sum(len(set(row)) < len(row) for row in rows) > len(rows) > 2:
        return "most rows repeat a value"
    if "mixed" not in kinds and len(kinds) > 1:
        return "its columns hold different kinds of value"
    if not spaced and len(rest) < 4 and any(_holds_lists(column) for column in columns[1:]):
        return "a column holds lists"
    if 1 <= len(rest) <= 2 and rest[0].kind in _NUMBERS and _stands_apart(rest[0], first, second):
        return "the third column differs from the first two"
    if not rest and not first.is_unique and first.counts.keys().isdisjoint(second.counts):
        return "its two columns have no value in common"
    return None


def _holds_lists(column: Profile) -> bool:
    return any(each.split in (None, *STRONG_SEPARATORS) for each in column.as_lists(None))


def _stands_apart(third: Profile, first: Profile, second: Profile) -> bool:
    """As a weight or a time does beside the ends of an edge."""
    rows = zip(first.cells, second.cells, third.cells, strict=True)
    if 5 * sum(cell in ends for *ends, cell in rows) >= len(third.cells) > 2:
        return True
    ends = first.counts.keys() | second.counts.keys()
    if len(third.cells) < _ENOUGH_ROWS:
        return False
    if 4 * len(third.counts) <= len(ends) and len(third.counts) <= len(second.counts) / 2:
        return True
    overlap = len(first.counts.keys() & second.counts.keys())
    return 5 * overlap >= len(ends) and ends.isdisjoint(third.counts)


def start_with_names(table: DelimitedTable) -> bool:
    """Whether the rows start with a cell that is found nowhere else."""
    rows = [row.cells for row in table.body]
    firsts, rest = [row[0] for row in rows], Counter(cell for row in rows for cell in row[1:])
    del rest[""]
    if len(rows) < 2 or not rest:
        return False
    kind, spaced = common_kind(firsts), table.dialect.delimiter == BLANKS
    if kind == "whole" and len(rows) >= _ENOUGH_ROWS and len(set(map(len, rows))) > 2:
        start = int(float(firsts[0]))
        if firsts == [str(start + index) for index in range(len(rows))]:
            return True
    if len(set(firsts) - rest.keys()) < 0.9 * len(rows) or (spaced and max(map(len, rows)) < 3):
        return False
    if kind in ("whole", "date") and common_kind(list(rest)) == "text":
        return True
    return len(rows) >= 5 and rest.total() >= 1.5 * len(rest) and not (spaced and kind == "whole")


def end_with_numbers(table: DelimitedTable) -> bool:
    """Whether words are followed by a number in every row, as by a count or a price."""
    rows = [row.cells for row in table.body]
    if len(set(map(len, rows))) < 2 or min(map(len, rows)) < 2:
        return False
    words = (kind_of(cell) == "text" for row in rows for cell in row[:-1] if cell)
    return all(kind_of(row[-1]) in _NUMBERS for row in rows) and all(words)


def repeat_themselves(table: DelimitedTable) -> bool:
    """Whether most rows are a few values over and over, which a set of vertices is not."""
    rows = [[cell for cell in row.cells if cell] for row in table.body]
    return 2 * sum(len(row) >= 3 * len(set(row)) for row in rows) > len(rows) > 2

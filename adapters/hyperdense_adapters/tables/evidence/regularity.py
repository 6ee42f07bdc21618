"""Rows of vertices are alike from end to end. A position that differs holds something else."""

from collections import Counter
from string import punctuation

import hyperdense as hd
from hyperdense_adapters.tables.evidence.profiles import Profile, common_kind, kind_of, profiles_of
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable


def why_columns_differ(table: InputTable) -> str | None:
    """What shows that the rows are a table and not hyperedges, if anything does."""
    every = profiles_of(table)
    count, text = len(every[0].cells), table if isinstance(table, DelimitedTable) else None
    spaced = text is not None and text.is_spaced
    columns = [c for c in every[:40] if len(c.filled) >= 0.9 * count]
    if len(columns) < 2 or len(every) < 2 + spaced or count < 2:
        return None
    if any(len(c.counts) == 1 and not str(c.filled[0]).strip(punctuation) for c in columns[1:2]):
        return None  # A separator such as '->' is told from the outcome, as in ragged rows.
    kinds, is_full = {column.kind for column in columns}, None not in every[-1].cells
    measured = any(c.kind in ("date", "fraction") and len(c.counts) > 5 for c in columns)
    padded = text is not None and len({row.width for row in text.body[1:]}) == 1
    varied = len(kinds - {"mixed"}) > 1 and (is_full or (padded and len(columns) > 2))
    if varied or (measured and (is_full or len({c.kind for c in every[:40] if c.filled}) > 1)):
        return "its columns hold numbers, dates or words in fixed places"
    if not is_full:
        return None
    rows = list(zip(*(column.cells for column in columns), strict=False))
    first, second, *rest = columns
    if rest and 2 * sum(len(set(row)) < len(row) for row in rows) > count > 2:
        return "most rows repeat a value"
    if not spaced and len(rest) < 4 and any(map(_holds_lists, columns[1:])):
        return "a column holds lists"
    # A set is often written in order, as the transactions of FIMI are.
    is_sorted = all(list(row) == sorted(row, key=lambda x: (len(str(x)), str(x))) for row in rows)
    apart = columns[1:] * (1 <= len(rest) <= (1 if is_sorted else 6)) or rest[: len(rest) == 2]
    keyed = kinds == {"whole"} and not is_sorted and apart and count >= 3 * len(first.runs) >= 9
    if keyed or any(_stands_apart(column, columns) for column in apart):
        return "one column differs from the others"
    if not rest and not first.is_unique and first.counts.keys().isdisjoint(second.counts):
        return "its two columns have no value in common"
    return None


def _holds_lists(column: Profile) -> bool:
    texts = [cell for cell in column.counts if isinstance(cell, str)]
    sizes = ({cell.count(mark) for cell in texts} for mark in hd.SEPARATORS.values() if mark != " ")
    return bool(column.as_lists(None)) or any(len(each) > 2 for each in sizes)


def _stands_apart(own: Profile, columns: list[Profile]) -> bool:
    """As a weight, a time or a quantity does beside the ends of an edge."""
    first, second = [column for column in columns if column is not own][:2]
    rows = zip(first.cells, second.cells, own.cells, strict=True)
    repeats, count = sum(cell in ends for *ends, cell in rows), len(own.cells)
    if not own.is_numeric or not own.is_long:
        return own.is_numeric and 5 * repeats >= count > 2
    ends = first.counts.keys() | second.counts.keys()
    few = 4 * len(own.counts) <= len(ends) and len(own.counts) <= len(second.counts) / 2
    joined = 5 * len(first.counts.keys() & second.counts.keys()) >= len(ends)
    recurs = 2 * len(own.counts) < count and len(ends) > 5
    few |= min(len(str(x)) for x in own.counts) > max(len(str(x)) for x in ends) + 1
    return few or 20 * repeats >= count or (ends.isdisjoint(own.counts) and (joined or recurs))


def start_with_names(table: DelimitedTable) -> bool:
    """Whether the rows start with a cell that is found nowhere else."""
    rows = [row.cells for row in table.body]
    firsts, rest = [row[0] for row in rows], Counter(cell for row in rows for cell in row[1:])
    del rest[""]
    if len(rows) < 2 or not rest:
        return False
    kind, spaced = common_kind(firsts), table.is_spaced
    is_numbered = kind == "whole" and firsts[0].isdecimal() and len(firsts[0]) < 19
    if is_numbered and Profile(table, 0).is_long and len(set(map(len, rows))) > 2:
        start = int(firsts[0])
        if firsts == [str(start + index) for index in range(len(rows))]:
            return True
    if len(set(firsts) - rest.keys()) < 0.9 * len(rows) or (spaced and max(map(len, rows)) < 3):
        return False
    if kind in ("whole", "date") and common_kind(list(rest)) == "text":
        return True
    return len(rows) >= 5 and rest.total() >= 1.5 * len(rest) and not (spaced and kind == "whole")


def why_not_sets(table: DelimitedTable) -> str | None:
    """As `why_columns_differ`, for rows of any length."""
    rows = [[cell for cell in row.cells if cell] for row in table.body]
    if 2 * sum(len(row) >= 3 * len(set(row)) for row in rows) > len(rows) > 2:
        return "Most rows repeat a few values, as those of a matrix do"
    words = (kind_of(cell) == "text" for row in rows for cell in row[:-1])
    ends = (len(row) > 1 and kind_of(row[-1]) in ("whole", "fraction") for row in rows)
    if len(set(map(len, rows))) > 1 and all(ends) and all(words):
        return f"Every row ends in a number, such as {rows[0][-1]!r}, which may be its weight"
    return None

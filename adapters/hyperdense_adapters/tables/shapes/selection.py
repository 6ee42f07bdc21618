"""Which rows of a table count: keys filled down, --where, and no totals or empty lines."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells.conditions import Condition
from hyperdense_adapters.tables.cells.remarks import quoted
from hyperdense_adapters.tables.evidence.profiles import Profile
from hyperdense_adapters.tables.evidence.shops import is_about_the_order
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage import Batch, DelimitedTable, InputTable

_TOTAL_CLUES = (b"tal", b"TAL", b"um", b"UM", b"samt", b"SAMT", b"All")
_COUNT = re.compile(r"\W{0,2}\d[\d.,]*( \w+)?\W?$")
_ZERO = r"^0+([.,]0*)?$"
_NEGATIVE = r"^[-−(]\D?[\d.,]*[1-9]|[1-9][\d.,]*-$"


class RowFilter:
    """`keys` name a row's hyperedge. In order lines, `labels` are those and the vertices."""

    def __init__(
        self,
        table: InputTable,
        options: ColumnOptions,
        keys: Sequence[int],
        labels: set[int] | None = None,
    ) -> None:
        self._table, self._options, self._keys = table, options, list(keys)
        if options.fill_down and not keys:
            raise table.error("--fill-down fills the column of hyperedges. Give --edge-column.")
        self._conditions = [Condition(table, text) for text in options.tests]
        self._held = self._conditions[-1] if options.holdout_where else None
        # A total is often named in the first column, whatever that holds in the other rows.
        first = Profile(table, 0)
        quiet = isinstance(table, DelimitedTable) and not any(
            re.match(names.TOTAL_KEY, str(cell)) for cell in first.filled[:-1]
        )
        self._headings = [*dict.fromkeys([*keys, *[0] * bool(quiet and keys)])]
        self._once = {each.column for each in self._conditions if self._is_given_once(each.column)}
        named = (Profile(table, index) for index in names.playing(names.QUANTITY, table.columns))
        filled = (c for c in named if c.filled and not table.is_list(c.index))
        ranked = sorted(filled, key=lambda c: bool(re.search("(?i)unit|ship|refund", c.name)))
        self._quantities = [column.index for column in ranked[:1]]
        # A test may ask for lines of quantity 0, and what is not shipped is still ordered.
        zeros = (each for each in self._conditions if re.search(r"(?<!!)= *0 *$", each.text))
        spared = {*(labels or self._quantities), *(each.column for each in zeros)}
        ordered = (i for i in self._quantities if names.means(names.ORDERED, table.columns[i]))
        self._emptying = [index for index in ordered if index not in spared]
        self._aside = {*keys, *names.playing(names.CURRENCY, table.columns)}

    def batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        """As `InputTable.batches`. What it leaves out or doubts ends up in the table's notes."""
        table = self._table
        tested = [each.column for each in self._conditions]
        read = [*dict.fromkeys([*columns, *self._headings, *tested, *self._quantities])]
        tally: Counter[object] = Counter()
        above: dict[int, arrow.Array] = {}
        for whole in table.batches(read):
            cells = dict(zip(read, whole.columns, strict=True))
            keep = ~self._totals(cells, [index for index in columns if index not in self._aside])
            tally["total"] += len(keep) - int(keep.sum())
            tally.update(self._fill(cells, above))
            for each in self._conditions:
                failing = keep & (
                    each.holds(cells[each.column], whole.lines) == (each is self._held)
                )
                tally[each] += int(failing.sum())
                keep &= ~failing
            for index in self._quantities:
                zero, negative = signs(table, index, cells[index])
                tally[index] += int(np.count_nonzero(negative & keep))
                if index in self._emptying:
                    tally["empty", index] += int(np.count_nonzero(zero & keep))
                    keep &= ~zero
            batch = Batch([cells[index] for index in columns], whole.lines)
            if keep.any():
                yield batch if keep.all() else batch.take(keep)
        table.remarks += self._notes(tally)

    def _is_given_once(self, column: int) -> bool:
        """Exports give an order's own fields, such as its status, on its first row only."""
        own = Profile(self._table, column)
        if len(self._keys) != 1 or column in self._keys or not own.cells:
            return False
        key = Profile(self._table, self._keys[0])
        return all(own.cells[row] is None for run in key.runs for row in run[1:]) and (
            all(own.cells[run.start] is not None for run in key.runs)
            or is_about_the_order(self._table, own.name)
        )

    def _fill(self, cells: dict[int, arrow.Array], above: dict[int, arrow.Array]) -> list[str]:
        """`above` holds the last row of the batch before, which goes first here.

        Returns the names of the columns, other than keys, in which it filled a cell.
        """
        if not (self._options.fill_down or self._once):
            return []
        blanks = {index: cells[index].null_count for index in self._once}
        rows = {
            index: pa.concat_arrays([above.get(index, cells[index][:1]), cells[index]])
            for index in (*self._keys, *self._once)
        }
        for index, values in rows.items():
            known = arrow.present(values)
            if index in self._once:
                ids = arrow.call("dictionary_encode", rows[self._keys[0]]).indices.fill_null(-1)
                known = known | (np.diff(arrow.to_numpy(ids), prepend=-2) != 0)
            elif not self._options.fill_down:
                known = np.ones(len(values), np.bool_)
            last_known = np.maximum.accumulate(np.where(known, np.arange(len(known)), 0))
            rows[index] = arrow.take(values, last_known)
            cells[index], above[index] = rows[index][1:], rows[index][-1:]
        return [self._table.columns[i] for i in self._once if cells[i].null_count < blanks[i]]

    def _totals(self, cells: dict[int, arrow.Array], others: list[int]) -> hd.Mask:
        """A total says so in place of a key, or beside a blank one, and has no other words."""
        totals = np.zeros(len(next(iter(cells.values()))), np.bool_)
        if self._options.keep_totals or not self._keys:
            return totals
        for index in set(self._headings) - set(others):
            pattern = names.TOTAL_KEY if index in self._keys else names.TOTAL
            totals |= arrow.found(cells[index], pattern, _TOTAL_CLUES)
        for index in others if totals.any() else ():
            at = np.flatnonzero(totals & arrow.present(cells[index]))
            values = arrow.take(cells[index], at).to_pylist()
            totals[at] = [bool(_COUNT.match(str(value))) for value in values]
        if (key := cells[self._keys[0]]).null_count and others:
            totals |= ~arrow.present(key) & arrow.found(cells[others[0]], names.TOTAL, _TOTAL_CLUES)
        return totals

    def _notes(self, tally: Counter[object]) -> Iterator[str]:
        columns = self._table.columns
        if tally["total"]:
            rows = hd.counted(tally["total"], "row")
            yield f"Skipped {rows} of totals. To read that as data, say --keep-totals."
        for each in self._conditions:
            flag = "--holdout-where" if each is self._held else "--where"
            yield f"Left out {hd.counted(tally[each], 'row')} by {flag} {each.text!r}."
            yield from _if_idle(each, columns[each.column])
        for name in (columns[index] for index in self._once if tally[columns[index]]):
            yield f"Took {name!r} from a hyperedge's first row where its other rows are blank."
        for index, name in ((index, columns[index]) for index in self._quantities):
            if count := tally["empty", index]:
                yield (
                    f"Left out {hd.counted(count, 'row')} with 0 as {name!r}. To count them, say "
                    f"--where {quoted(name + '>=0')}."
                )
            if tally[index] and not self._options.net_returns:
                yield (
                    f"Counted {hd.counted(tally[index], 'row')} with a negative {name!r}, as "
                    "returns have. To cancel each against its sale, say --net-returns. To leave "
                    f"out only the returns, say --where {quoted(name + '>0')}."
                )


def _if_idle(each: Condition, name: str) -> Iterator[str]:
    """A condition that treats every value alike may hold a misspelt one."""
    if len(set(each.verdicts.values())) < 2 and not set("<>") & set(each.text):
        shown = ", ".join(value[:40] for value in islice(each.verdicts, 8))
        yield f"{name!r} holds {shown or 'all blank'}{', ...' * (len(each.verdicts) > 8)}."


def signs(table: InputTable, column: int, cells: arrow.Array) -> tuple[hd.Mask, hd.Mask]:
    """The cells that hold 0, and those that hold a negative number."""
    none = np.zeros(len(cells), np.bool_)
    if pa.types.is_large_string(cells.type):
        offsets, letters = arrow.text_bytes(cells)
        low = (letters.take(offsets[:-1], mode="clip") == ord("0")).any() if len(letters) else False
        zero = arrow.found(cells, _ZERO, [b"0"] * bool(low))
        return zero, arrow.found(cells, _NEGATIVE, (b"-", b"(", "−".encode()))
    distinct = arrow.call("unique", arrow.call("drop_null", cells))
    texts = [str(value) for value in table.distinct(column, distinct)]
    found = (np.array([bool(re.search(x, text)) for text in texts], bool) for x in (_ZERO, "^-"))
    zero, below = (arrow.within(cells, arrow.take(distinct, x)) if x.any() else none for x in found)
    return zero, below

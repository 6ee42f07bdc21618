"""Which columns of a table hold the starts, ends, names and weights."""

import re
from typing import NamedTuple

from hyperdense_adapters.intervals.options import IntervalOptions
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.storage import open_table
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable

_STARTS = ("start", "begin", "from", "checkin", "arrival", "first")
_ENDS = ("end", "stop", "finish", "to", "until", "checkout", "departure", "last")
_WHEN = "(date|time|datetime|timestamp|day)?"
_START, _END = (
    re.compile(f"{_WHEN}({'|'.join(words)})(s|ed|ning)?(at|on)?{_WHEN}")
    for words in (_STARTS, _ENDS)
)
_NAME = re.compile("id|name|label|(booking|reservation|event|interval|job|task)(id|name|no)?")
_DATE = re.compile(".*(date|day)")
_VALUE = re.compile(r"[+-]?\d.*|[a-z]{3,9}\.?,? .*\d{4}.*", re.IGNORECASE)


class IntervalColumns(NamedTuple):
    table: InputTable
    start: list[int]
    """One column, or a date and a time."""
    end: list[int]
    name: list[int]
    weight: list[int]

    @property
    def in_words(self) -> str:
        start, end, name, weight = (
            " + ".join(repr(self.table.columns[i]) for i in role) for role in self[1:]
        )
        words = f"{start} to {end}" + (f", named by {name}" if name else "")
        return words + (f", weighted by {weight}" if weight else "")

    def unused_date(self) -> str | None:
        used = {index for role in self[1:] for index in role}
        dates = [i for i in names.playing(_DATE, self.table.columns) if i not in used]
        return self.table.columns[dates[0]] if dates else None


def columns_of(file: File, options: IntervalOptions) -> IntervalColumns:
    given = (options.start_column, options.end_column, options.weight_column, *options.edge_column)
    wanted = [part for name in given if name is not None for part in str(name).split("+")]
    usual = [word + when for word in _STARTS + _ENDS for when in ("", "date", "time")]
    table = open_table(file, options, [*wanted, *usual])
    plain: list[int] = []
    if isinstance(table, DelimitedTable) and not options.header:
        plain = [i for i, cell in enumerate(table.columns) if _VALUE.fullmatch(cell)]
        if options.header is False:
            plain = [i for i, cell in enumerate(table.body[0].cells) if _VALUE.fullmatch(cell)]
        elif len(plain) >= 2:
            table.set_header(False)
    start, end = (
        _named(table, name, role)
        for name, role in ((options.start_column, _START), (options.end_column, _END))
    )
    if not start and not end and 2 in (len(plain), len(table.columns)):
        start, end = ([index] for index in (plain if len(plain) == 2 else (0, 1)))
    if not start or not end or start == end:
        raise table.ask(
            "which columns hold the start and the end",
            "--start-column NAME --end-column NAME (DATE+TIME joins two columns)",
        )
    name = [table.find(name) for name in options.edge_column]
    weight = _named(table, options.weight_column, names.WEIGHT)
    if len(weight) > 1:
        raise table.error("--weight-column takes one column.")
    return IntervalColumns(
        table, start, end, name or names.playing(_NAME, table.columns)[:1], weight
    )


def _named(table: InputTable, given: str | int | None, role: re.Pattern[str]) -> list[int]:
    if given is None:
        found = names.playing(role, table.columns)
        return found if len(found) == 1 else []
    parts = [str(given)] if given in table.columns else str(given).split("+")
    return [table.find(part.strip()) for part in parts]

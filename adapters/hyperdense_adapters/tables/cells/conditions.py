"""--where: a comparison of one column with a number, a date or a text. Nothing is evaluated."""

import operator
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from decimal import Decimal
from typing import Any, get_args

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow, dates, numbers
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.sales.periods import by_date
from hyperdense_adapters.tables.storage import InputTable

_Place = Callable[[int], str]
"""Says where the value at an index stands."""

_OPERATORS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "==": operator.eq,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_OPERATOR = re.compile("|".join(_OPERATORS))
_NUMBER = re.compile(r"[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_ISO_DATE = re.compile(r"\d{4}-\d\d?-\d\d?([ T].*)?")
_SELF_EVIDENT = re.compile(r"-?\d+(\.\d\d?)?|\d{4}-\d\d-\d\d([ T].*)?")


class Condition:
    """Judges each distinct value once, as the rows come."""

    def __init__(self, table: InputTable, text: str) -> None:
        self.text, self._table = text, table
        self.column, sign, self._value = column_of(table, text)
        if table.is_list(self.column):
            raise table.error(f"--where cannot compare lists, as in {text!r}.")
        self._compare, self._ordered = _OPERATORS[sign], sign[0] in "<>"
        self.verdicts: dict[str, bool] = {}
        """For the `repr` of each value so far, whether it meets the condition."""
        self._judge = self._by_text
        if _NUMBER.fullmatch(self._value):
            self._judge = self._by_number
        elif _ISO_DATE.fullmatch(self._value):
            self._judge = self._by_date
        elif self._ordered and _is_misspelt(self._value):
            raise hd.InputError(
                f"In --where {text!r}, write a number like 1234.5 and a date like 2026-03-31."
            )

    def holds(self, cells: arrow.Array, lines: hd.Ints) -> hd.Mask:
        ids, values = self._coded(cells)
        meets = list(map(self.verdicts.get, map(repr, values)))
        if fresh := [index for index, verdict in enumerate(meets) if verdict is None]:
            if self._judge != self._by_text and not all(_is_self_evident(values[i]) for i in fresh):
                self._settle_all()
            unjudged = [index for index in fresh if repr(values[index]) not in self.verdicts]
            self._settle(ids, values, unjudged, lines)
            for index in fresh:
                meets[index] = self.verdicts[repr(values[index])]
        blank = not self._ordered and self._compare("", self._value)
        return np.array([*meets, blank], np.bool_)[ids]

    def _coded(self, cells: arrow.Array) -> tuple[hd.Ints, list[Any]]:
        ids, distinct = coded(cells)
        return ids, list(hd.Labels(self._table.labels(self.column, distinct)))

    def _settle_all(self) -> None:
        """Only the whole column shows a decimal mark or a date's order, so this reads ahead."""
        (cells,), lines = copy(self._table).read([self.column])
        ids, values = self._coded(cells)
        self._settle(ids, values, range(len(values)), lines)

    def _settle(self, ids: hd.Ints, values: list[Any], at: Sequence[int], lines: hd.Ints) -> None:
        chosen = [values[i] for i in at]
        meets = self._judge(chosen, lambda i: self._table.place(lines[np.argmax(ids == at[i])]))
        self.verdicts.update(zip(map(repr, chosen), meets, strict=True))

    def _by_text(self, values: list[Any], place: _Place) -> list[bool]:
        pairs = ((str.lower if isinstance(each, bool) else str, each) for each in values)
        return [self._compare(f(str(x)), f(self._value)) for f, x in pairs]

    def _by_number(self, values: list[Any], place: _Place) -> list[bool]:
        """To = and !=, a cell that is no number merely differs. So does a code such as 007."""
        table, wanted = self._table, Decimal(self._value)
        texts = [str(int(each) if isinstance(each, bool) else each) for each in values]
        at = [
            index
            for index, text in enumerate(texts)
            if self._ordered
            or (numbers.is_number(numbers.signed(text)) and not re.match(r"0\d", text))
        ]
        plain = numbers.respelt(
            [values[i] if isinstance(values[i], float | Decimal) else texts[i] for i in at],
            "value to compare",
            lambda i: place(at[i]),
            table.decimal_mark,
            table.point_is_usual,
        )
        found = {index: Decimal(str(number)) for index, number in zip(at, plain, strict=True)}
        return [self._compare(found.get(index), wanted) for index in range(len(values))]

    def _by_date(self, values: list[Any], place: _Place) -> list[bool]:
        """A date with no time stands for its whole day."""
        try:
            wanted = dates.on_the_clock(self._value, "ymd").micros
        except ValueError:
            raise hd.InputError(
                f"--where has {self._value!r}, which is no date. Write it like 2026-03-31."
            ) from None
        unit = 1 if re.search("[ T]", self._value) else dates.DAY
        return by_date(values, lambda micros: self._compare(micros // unit, wanted // unit), place)


def column_of(table: InputTable, text: str) -> tuple[int, str, str]:
    """The column, the operator and the value. A column's name may itself hold an operator."""
    splits = [
        (_bare(text[: sign.start()]), sign[0], text[sign.end() :].strip())
        for sign in _OPERATOR.finditer(text)
    ]
    if not splits:
        raise hd.InputError(
            f"--where takes a comparison such as 'Quantity>0', not {text!r}. The signs are "
            "=, !=, <, <=, > and >=. Put it in quotes, or the shell takes < and > for itself."
        )
    exact = [split for split in splits if split[0] in table.columns]
    name, sign, value = (exact or [s for s in splits if table.has(s[0])] or splits)[0]
    if value[:1] in ("<", ">", "="):
        raise hd.InputError(f"--where {text!r} has no known sign. Use =, !=, <, <=, > or >=.")
    if value == _bare(value) and re.search(r"(?i)(\s(and|or)\s|[&|]).*[<>=]", value):
        raise hd.InputError(f"--where takes one comparison, not {text!r}. Repeat it for several.")
    return table.find(name), sign, _bare(value)


def _bare(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "'\"`" else text


def _is_self_evident(value: Any) -> bool:
    """Whether it is a number or a date that means the same whatever else its column holds."""
    return not isinstance(value, str) or bool(_SELF_EVIDENT.fullmatch(value))


def _is_misspelt(value: str) -> bool:
    """Whether it is blank, or a number or a date in a spelling that --where does not take."""
    for order in get_args(dates.DateOrder):
        with suppress(ValueError):
            dates.moment(value, order)
            return True
    return not value or numbers.is_number(value)

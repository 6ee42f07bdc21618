"""--where: a comparison of one column with a number, a date or a text. Nothing is evaluated."""

import re
from collections.abc import Callable, Sequence
from copy import copy
from decimal import Decimal
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow, numbers
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.sales.comparisons import Criterion
from hyperdense_adapters.sales.periods import by_date
from hyperdense_adapters.tables.storage import InputTable

_Place = Callable[[int], str]
"""Says where the value at an index stands."""

_SELF_EVIDENT = re.compile(r"-?\d+(\.\d\d?)?|\d{4}-\d\d-\d\d([ T].*)?")


class Condition:
    """Judges each distinct value once, as the rows come."""

    def __init__(self, table: InputTable, text: str) -> None:
        self.text, self._table = text, table
        self.column, self._test = column_of(table, text)
        if table.is_list(self.column):
            raise table.error(f"--where cannot compare lists, as in {text!r}.")
        self._compare, self._value = self._test.compare, self._test.value
        self.verdicts: dict[str, bool] = {}
        """For the `repr` of each value so far, whether it meets the condition."""
        judges = {"number": self._by_number, "date": self._by_date, "text": self._by_text}
        self._judge = judges[self._test.kind()]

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
        return np.array([*meets, self._test.holds_for_blank], np.bool_)[ids]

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
        for at, value in enumerate(values if self._test.is_ordered else ()):
            if re.fullmatch(self._test.unsortable, str(value)):
                raise hd.InputError(
                    f"{place(at)}: {value!r} is a date, and {self.text!r} would compare it as "
                    "text. Write a whole date, like 2026-03-31."
                )
        pairs = ((str.lower if isinstance(each, bool) else str, each) for each in values)
        return [self._compare(f(str(x)), f(self._value)) for f, x in pairs]

    def _by_number(self, values: list[Any], place: _Place) -> list[bool]:
        """To = and !=, a cell that is no number merely differs. So does a code such as 007."""
        table, wanted = self._table, Decimal(self._value)
        texts = [str(int(each) if isinstance(each, bool) else each) for each in values]
        at = [
            index
            for index, text in enumerate(texts)
            if self._test.is_ordered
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
        wanted, unit = self._test.moment()
        return by_date(values, lambda micros: self._compare(micros // unit, wanted // unit), place)


def column_of(table: InputTable, text: str) -> tuple[int, Criterion]:
    test = Criterion.parse(text, table.columns.__contains__, table.has)
    return table.find(test.name), test


def _is_self_evident(value: Any) -> bool:
    """Whether it is a number or a date that means the same whatever else its column holds."""
    return not isinstance(value, str) or bool(_SELF_EVIDENT.fullmatch(value))

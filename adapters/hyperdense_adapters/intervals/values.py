"""All the starts and ends as integers. One spelling of dates must fit them all."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from functools import partial
from typing import Literal, NamedTuple, get_args

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.intervals.options import IntervalOptions
from hyperdense_adapters.reading import arrow, dates
from hyperdense_adapters.reading.dates import DAY, DateOrder, Moment
from hyperdense_adapters.reading.numbers import is_number

Kind = Literal["numbers", "dates", "times", "times of day"]
Fault = Callable[[int, str], hd.InputError]
"""The error for the value at an index."""

_LARGEST = 10**18
_WHOLE = re.compile(r"[+-]?\d+(\.0|\.00|(\.\d+)?e\+?\d\d?)?", re.ASCII | re.IGNORECASE)
_COMPACT_DATE = r"^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$"


class Values(NamedTuple):
    at: hd.Ints
    """Numbers as they are, and dates and times in microseconds."""
    kind: Kind
    zoned: bool = False


def values_of(texts: arrow.Array, options: IntervalOptions, fault: Fault) -> Values:
    if options.date_format is None:
        if is_number(texts[0].as_py()):
            return _numbers(texts, options, fault)
        for zone in (None, "UTC"):
            with suppress(pa.ArrowInvalid):
                micros = arrow.cast(arrow.cast(texts, pa.timestamp("us", zone)), pa.int64())
                return _dated(arrow.to_numpy(micros), zoned=bool(zone))
    coded = arrow.call("dictionary_encode", texts)
    codes, distinct = arrow.to_numpy(coded.indices), coded.dictionary.to_pylist()
    moments = _moments(distinct, options, lambda i, why: fault(int(np.argmax(codes == i)), why))
    micros = np.array([moment.micros for moment in moments], np.int64)[codes]
    return _dated(micros, moments[0].zoned) if moments[0].dated else Values(micros, "times of day")


def _dated(micros: hd.Ints, zoned: bool) -> Values:
    """Spreadsheets and data frames write a plain date as its midnight."""
    return Values(micros, "times" if np.any(micros % DAY) else "dates", zoned)


def _numbers(texts: arrow.Array, options: IntervalOptions, fault: Fault) -> Values:
    if options.unit is None and arrow.matching(texts, _COMPACT_DATE).all():
        raise fault(
            0,
            f"{texts[0].as_py()} may be a date or a number. For dates say "
            "--date-format %Y%m%d, and for numbers --unit 1.",
        )
    if arrow.matching(texts, r"^-?\d{1,18}$").all():
        return Values(arrow.to_numpy(arrow.cast(texts, pa.int64())), "numbers")
    numbers = []
    for index, text in enumerate(texts.to_pylist()):
        number = Decimal(text) if _WHOLE.fullmatch(text) else None
        if number is None or number != int(number) or abs(number) >= _LARGEST:
            raise fault(
                index,
                f"{text!r:.40} is not a whole number of up to 18 digits, without separators. "
                "Scale the starts and ends so that each is one. If they are a spreadsheet's "
                "times, format them as times.",
            )
        numbers.append(int(number))
    return Values(np.array(numbers, np.int64), "numbers")


def _moments(texts: list[str], options: IntervalOptions, fault: Fault) -> list[Moment]:
    readers: dict[str, Callable[[str], Moment]]
    if pattern := options.date_format:
        readers = {pattern: partial(dates.formatted, pattern=pattern)}
    else:
        orders = [options.date_order] if options.date_order else get_args(DateOrder)
        readers = {order: partial(dates.moment, order=order) for order in orders}
    fitting = dates.readings(
        texts,
        readers,
        lambda index: fault(
            index,
            f"{texts[index]!r:.40} is not a date or time that fits "
            f"{options.date_format or options.date_order or 'the others'}. Correct it, or give "
            "the spelling with --date-format PATTERN, as for strptime.",
        ),
    )
    moments, *others = fitting.values()
    for index, moment in enumerate(moments):
        if any(other[index] != moment for other in others):
            choices = " or ".join(
                f"{dates.EPOCH + timedelta(microseconds=found[index].micros):%Y-%m-%d} "
                f"(--date-order {order})"
                for order, found in fitting.items()
            )
            raise fault(index, f"{texts[index]!r} may be {choices}. Say which.")
        if moment[1:] != moments[0][1:]:
            what = "time zone" if moment.dated == moments[0].dated else "date"
            raise fault(
                index,
                f"Only one of {texts[index]!r} and {texts[0]!r} has a {what}. "
                "Give one to every start and end, or to none.",
            )
    return moments

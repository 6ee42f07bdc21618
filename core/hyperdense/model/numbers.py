"""One number at a time: reading it exactly, and handing it back as an int or a float."""

import math
import sys
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral

from hyperdense.model.errors import InputError

Amount = int | float | Decimal | Fraction | str
Value = int | Fraction

FLOAT_DIGITS = 15
_WHOLE_FLOATS = 2.0**53
_LARGEST_FLOAT = int(sys.float_info.max)


def whole(value: object, what: str, *, least: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def exact(value: object, what: str) -> Fraction:
    """A non-negative number or its text, as a fraction.

    A float is read to the 15 digits that it can hold, so 0.1 + 0.2 is 3/10.
    """
    return Fraction(*ratio(value, what))


def ratio(value: object, what: str) -> tuple[int, int]:
    """`exact` as a numerator and a denominator, which is quicker for a whole column."""
    if isinstance(value, float) and not value.is_integer():
        pair = _parsed(f"{value:.{FLOAT_DIGITS}g}", value, what)
    elif isinstance(value, str) or not isinstance(value, Integral | Fraction):
        pair = _parsed(str(value).strip(), value, what)
    else:
        pair = int(value.numerator), int(value.denominator)
    if pair[0] < 0:
        raise InputError(f"The {what} {value} is negative. It must be 0 or more.")
    return pair


def _parsed(text: str, value: object, what: str) -> tuple[int, int]:
    try:
        decimal = Decimal(text)
    except InvalidOperation:
        raise InputError(f"The {what} {value!r} is not a number.") from None
    if not decimal.is_finite() or abs(decimal.adjusted()) > 400:
        raise InputError(f"The {what} {value!r} is not a finite number of usable size.")
    return decimal.as_integer_ratio()


def simplest(number: Value) -> Value:
    return number.numerator if number.denominator == 1 else number


def plain(number: Value) -> int | float:
    """An int where the number is whole or beyond all floats, and otherwise the nearest float."""
    if number.denominator == 1 or not -_LARGEST_FLOAT <= number <= _LARGEST_FLOAT:
        return round(number)
    return float(number)


def outwards(bound: Value, shown: int | float, *, up: bool) -> int | float:
    """`shown`, which is the number nearest to `bound`, moved if need be so that it is a bound."""
    if isinstance(shown, int):
        return math.ceil(bound) if up else math.floor(bound)
    # A float is read as its digits. A large one may also be compared with an exact integer.
    readings = [Fraction(repr(shown)), *[Fraction(shown)] * (shown >= _WHOLE_FLOATS)]
    if min(readings) < bound if up else max(readings) > bound:
        return math.nextafter(shown, math.inf if up else -math.inf)
    return shown


def exceeds(value: float, other: float) -> bool:
    """Whether it is the larger, to the precision of a float if either is one."""
    if isinstance(value, float) != isinstance(other, float):
        with suppress(OverflowError):
            return float(value) > float(other)
    return value > other

"""The grammar of --where: a name, a sign, and a number, a date or a text. Nothing is evaluated."""

import operator
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple, get_args

import hyperdense as hd
from hyperdense_adapters.reading import dates, numbers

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

_OTHER_DATE = "[0-9]{1,2}[/. -]([0-9]{1,2}|[A-Za-z]{3})[/. -][0-9]{2,4}"


class Criterion(NamedTuple):
    text: str
    name: str
    sign: str
    value: str

    @classmethod
    def parse(cls, text: str, *known: Callable[[str], object]) -> "Criterion":
        """A name may itself hold a sign, so `known` say which are names, the surest first."""
        splits = [
            (_bare(text[: sign.start()]), sign[0], text[sign.end() :].strip())
            for sign in _OPERATOR.finditer(text)
        ]
        if not splits:
            raise hd.InputError(
                f"--where takes a comparison such as 'Quantity>0', not {text!r}. The signs are "
                "=, !=, <, <=, > and >=. Put it in quotes, or the shell takes < and > for itself."
            )
        fitting = (split for is_name in known for split in splits if is_name(split[0]))
        name, sign, value = next(fitting, splits[0])
        if value[:1] in ("<", ">", "="):
            raise hd.InputError(f"--where {text!r} has no known sign. Use =, !=, <, <=, > or >=.")
        if value == _bare(value) and re.search(r"(?i)(\s(and|or)\s|[&|]).*[<>=]", value):
            raise hd.InputError(
                f"--where takes one comparison, not {text!r}. Repeat it for several."
            )
        return cls(text, name, sign, _bare(value))

    @property
    def compare(self) -> Callable[[Any, Any], bool]:
        return _OPERATORS[self.sign]

    @property
    def is_ordered(self) -> bool:
        return self.sign[0] in "<>"

    @property
    def holds_for_blank(self) -> bool:
        """A blank is neither less nor more than anything, and equals only a blank."""
        return not self.is_ordered and self.compare("", self.value)

    @property
    def unsortable(self) -> str:
        """A pattern, also for Java, of the dates that an ordered test of text would misplace."""
        is_month = re.fullmatch(r"\d{4}-\d\d", self.value)
        return f"({_OTHER_DATE}{'' if is_month else '|[0-9]{4}-[0-9]{2}-[0-9]{2}'})([ T].*)?"

    def kind(self) -> Literal["number", "date", "text"]:
        """What the value is. Raises rather than compare a number or a date as text."""
        if _NUMBER.fullmatch(self.value):
            return "number"
        if _ISO_DATE.fullmatch(self.value):
            return "date"
        if self.is_ordered and _is_misspelt(self.value):
            raise hd.InputError(
                f"In the test {self.text!r}, write a number like 1234.5 and a date like 2026-03-31."
            )
        return "text"

    def moment(self) -> tuple[int, int]:
        """The date, and how long it lasts, in microseconds. With no time it is its whole day."""
        try:
            micros = dates.on_the_clock(self.value, "ymd").micros
        except ValueError:
            raise hd.InputError(
                f"The test has {self.value!r}, which is no date. Write it like 2026-03-31."
            ) from None
        return micros, 1 if re.search("[ T]", self.value) else dates.DAY


def _bare(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "'\"`" else text


def _is_misspelt(value: str) -> bool:
    """Whether it is blank, or a number or a date in a spelling that --where does not take."""
    for order in get_args(dates.DateOrder):
        with suppress(ValueError):
            dates.moment(value, order)
            return True
    return not value or numbers.is_number(value)

"""Dates and times as people write them. One spelling must fit a whole column."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Literal, NamedTuple

SECOND = 1_000_000
DAY = 86_400 * SECOND
EPOCH = datetime(1970, 1, 1)
DateOrder = Literal["dmy", "mdy", "ymd"]

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
_CLOCK = re.compile(
    r"""(?:^|(?<=\d)t|,?\s+(?:at\s+)?)
    (?P<hour>\d{1,2})(?=:|\s*[ap]\.?m)
    (?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,](?P<fraction>\d{1,6})0*)?)?)?
    \s*(?:(?P<half>[ap])\.?m\.?)?
    \s*(?P<zone>(?:z|utc|gmt)?(?:(?P<sign>[+-])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d)?)?)$""",
    re.VERBOSE,
)
_DATE = re.compile(r"[-/.,\s]+".join([r"(\d{1,4}|[a-z]+)(?:st|nd|rd|th)?"] * 3) + r"\.?")


class Moment(NamedTuple):
    micros: int
    """Since 1970, in UTC if it is `zoned`; since midnight if it is not `dated`."""
    dated: bool
    zoned: bool


def readings(
    texts: Sequence[str],
    spellings: Mapping[str, Callable[[str], Moment]],
    unreadable: Callable[[int], Exception],
) -> dict[str, list[Moment]]:
    """The moments under each spelling that fits all of `texts`.

    If none does, raises `unreadable(i)` for the text at which the best one fails.
    """
    found: dict[str, list[Moment]] = {name: [] for name in spellings}
    for name, read in spellings.items():
        with suppress(ValueError, re.error):
            for text in texts:
                found[name].append(read(text))
    if (farthest := max(map(len, found.values()))) < len(texts):
        raise unreadable(farthest)
    return {name: moments for name, moments in found.items() if len(moments) == len(texts)}


def on_the_clock(text: str, order: DateOrder) -> Moment:
    """A date as the clock showed it, so that a day means the same to the user as in the table."""
    if not (found := moment(text, order, in_utc=False)).dated:
        raise ValueError(text)
    return found


def moment(text: str, order: DateOrder, in_utc: bool = True) -> Moment:
    """`order` settles only what the text leaves open. Raises ValueError for anything else."""
    text = _WEEKDAY.sub("", text.lower())
    clock = _CLOCK.search(text)
    if clock is None:
        return Moment(_midnight(text, order), True, False)
    day = text[: clock.start()]
    if clock["zone"] and not day:
        raise ValueError(text)
    micros = (_midnight(day, order) if day else 0) + _since_midnight(clock)
    if not in_utc or not clock["zone"]:
        return Moment(micros, bool(day), False)
    offset = (3600 * int(clock["hours"] or 0) + 60 * int(clock["minutes"] or 0)) * SECOND
    return Moment(micros + (offset if clock["sign"] == "-" else -offset), True, True)


def formatted(text: str, pattern: str) -> Moment:
    """By a `strptime` pattern."""
    found = datetime.strptime(text, pattern)
    since = found - (EPOCH.replace(tzinfo=UTC) if found.tzinfo else EPOCH)
    micros, dated = since // timedelta(microseconds=1), bool(re.search("%[dmbBjyYxc]", pattern))
    return Moment(micros if dated else micros % DAY, dated, bool(found.tzinfo))


def _midnight(text: str, order: DateOrder) -> int:
    match = _DATE.fullmatch(text)
    if match is None:
        raise ValueError(text)
    one, two, three = parts = match.groups()
    roles: str = order
    if one.isalpha():
        roles = "mdy"
    elif len(one) == 4:
        roles = "ymd"
    elif two.isalpha():
        roles = "ymd" if order == "ymd" and len(three) != 4 else "dmy"
    year, month, day = (parts[roles.index(role)] for role in "ymd")
    if len(year) not in (2, 4):
        raise ValueError(text)
    # Two digits mean 1969 to 2068, as in POSIX.
    number = int(year) if len(year) == 4 else 1969 + (int(year) - 69) % 100
    found = date(number, _MONTH_NUMBERS.get(month) or int(month), int(day))
    return (found - EPOCH.date()).days * DAY


def _since_midnight(clock: re.Match[str]) -> int:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(clock[0])
        hour = hour % 12 + 12 * (clock["half"] == "p")
    fraction = int((clock["fraction"] or "").ljust(6, "0"))
    micros = (3600 * hour + 60 * minute + second) * SECOND + fraction
    if micros > DAY:
        raise ValueError(clock[0])
    return micros

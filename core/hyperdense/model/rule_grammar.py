"""The grammar of --rule. It is parsed and never evaluated, and is cheap to import."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from hyperdense.model.errors import InputError

_START = re.compile(r"(?is)count\b|sum\s*\((?P<column>.*?)\)(?=\s*([<>=!≤≥]|$))")
_SIGN = re.compile(r"\s*([<>=!≤≥]*)\s*(\S*)")
_NUMBER = re.compile(r"[+-]?(\d{1,300}(\.\d{0,300})?|\.\d{1,300})([eE][+-]?\d{1,2})?", re.ASCII)
_REST = re.compile(r"(?is)(\s+per\s+(?P<per>(?!where\s)\S.*?))?(\s+where\s+(?P<where>\S.*))?")
_WORD = re.compile(
    r"""(?i)(?:^|(?<=[\s<>=]))("[^"]*"|'[^']*'|`[^`]*`)(?=$|[\s<>=!])|\s+(and|or)\s+"""
)
_SIGNS = {"<=": "<=", "≤": "<=", ">=": ">=", "≥": ">=", "=": "=", "==": "="}
_FORM = (
    "A rule is count or sum(COLUMN), then <=, >= or =, a number, and perhaps per COLUMN and where "
    "TEST, such as 'count <= 60 where zone=frozen'. In a shell, put it in quotes."
)


class Rule(NamedTuple):
    text: str
    column: str | None
    """The one to add up, or None to count."""
    sign: str
    limit: Fraction
    per: str | None
    tests: tuple[tuple[str, ...], ...]
    """A vertex counts if it meets all of any one of these."""

    @classmethod
    def parse(cls, given: object) -> "Rule":
        def fault(why: str) -> InputError:
            return InputError(f"Cannot read the rule {given!r:.200}: {why}. {_FORM}")

        if not isinstance(given, str):
            raise fault("it is not text")
        if not (start := _START.match(text := given.strip())):
            raise fault("it starts with neither count nor sum(COLUMN)")
        if start["column"] is not None and not _bare(start["column"]):
            raise fault("sum() names no column")
        middle = _SIGN.match(text, start.end())
        assert middle
        if middle[1] not in _SIGNS:
            raise fault(f"its sign is {middle[1]}" if middle[1] else "no sign follows the start")
        if not _NUMBER.fullmatch(middle[2]):
            raise fault(f"its limit {middle[2]!r:.40} is not a number like 1400 or 12.5")
        if not (rest := _REST.fullmatch(text, middle.end())):
            raise fault(f"{text[middle.end() :].strip()!r:.60} is not per COLUMN or where TEST")
        if rest["where"] and not re.search("[<>=]", rest["where"]):
            raise fault("a test is a comparison such as zone=frozen, and 'or' joins several")
        column, per = (name and _bare(name) for name in (start["column"], rest["per"]))
        limit = Fraction(Decimal(middle[2]))
        return cls(text, column, _SIGNS[middle[1]], limit, per, _tests(rest["where"] or ""))


def _tests(text: str) -> tuple[tuple[str, ...], ...]:
    """A word joins tests unless it is in quotes, or no test follows, as in 'fish and chips'."""
    found, end = [list[str]()], len(text)
    for cut in reversed([word for word in _WORD.finditer(text) if word[2]]):
        if re.search("[<>=]", text[cut.end() : end]) and re.search("[<>=]", text[: cut.start()]):
            found[0].insert(0, text[cut.end() : end])
            found[:0] = [[]] * (cut[2].lower() == "or")
            end = cut.start()
    found[0].insert(0, text[:end])
    return tuple(map(tuple, found)) if text else ()


def _bare(name: str) -> str:
    name = name.strip()
    return name[1:-1] if len(name) > 1 and name[0] == name[-1] in "'\"`" else name

"""One test of --where as Cypher, with the meaning that it has for a table.

A property has no fixed type, and Cypher gives null for values of different types. So each value is
first made a number, a date or a text, and what cannot be made one is told from what is blank.
"""

from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from hyperdense_adapters.neo4j.pattern import Pattern, Property
from hyperdense_adapters.reading import dates
from hyperdense_adapters.sales.comparisons import Criterion

FAILS, MEETS, BLANK, UNFIT = range(4)
"""The verdicts on a value. One that is unfit is not the number or the date that is needed."""

_SIGNS = {"==": "=", "!=": "<>"}
_WHOLE = "[+-]?[0-9]{1,18}"
_NUMBER = "[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?"
_CLOCK = "[0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]{1,9})?)?(Z|[+-][0-9]{2}(:?[0-9]{2})?)?"
_ISO_DATE = f"[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}([ T]{_CLOCK})?"


class Predicate(NamedTuple):
    test: Criterion
    tested: Property
    parameter: str
    """The name under which the value travels."""
    is_holdout: bool

    @classmethod
    def parse(cls, text: str, pattern: Pattern, parameter: str, is_holdout: bool) -> "Predicate":
        test = Criterion.parse(text, Property.is_spelt)
        return cls(test, pattern.property_named(test.name), parameter, is_holdout)

    def __str__(self) -> str:
        return f"{'--holdout-where' if self.is_holdout else '--where'} {self.test.text!r}"

    @property
    def value(self) -> Any:
        if (kind := self.test.kind()) == "number":
            number = Decimal(self.test.value)
            return int(number) if abs(number) < 1 << 63 and number % 1 == 0 else float(number)
        if kind == "date":
            micros, unit = self.test.moment()
            moment = dates.EPOCH + timedelta(microseconds=micros)
            return moment.date() if unit == dates.DAY else moment
        return self.test.value

    @property
    def verdict(self) -> str:
        x, wanted = self.tested, f"${self.parameter}"
        sign, is_text = _SIGNS.get(self.test.sign, self.test.sign), self.test.kind() == "text"
        if is_text:
            wanted = f"CASE WHEN {x} IS :: BOOLEAN THEN toLower({wanted}) ELSE {wanted} END"
        meets = f"{self._comparable} {sign} {wanted}"
        if self.test.is_ordered and not is_text:
            # The usual case is a value of the right type, which is many times as quick.
            meets = f"coalesce({x} {sign} {wanted}, {meets})"
        return f"""CASE {meets} WHEN true THEN {MEETS} WHEN false THEN {FAILS}
            ELSE CASE WHEN {self._is_blank} THEN {BLANK} ELSE {UNFIT} END END"""

    @property
    def kept(self) -> tuple[int, ...]:
        """The verdicts with which a row stays, the usual one first."""
        met = (MEETS, BLANK, UNFIT) if self.test.holds_for_blank else (MEETS,)
        return tuple(x for x in (MEETS, FAILS, BLANK, UNFIT) if (x in met) != self.is_holdout)

    @property
    def keeps(self) -> str:
        return f"{self.verdict} IN {list(self.kept)}"

    @property
    def _is_blank(self) -> str:
        # Only NaN differs from itself. It is how a frame's blanks arrive in a graph.
        x = self.tested
        return f"CASE WHEN {x} IS :: STRING THEN coalesce(trim({x}), '') = '' ELSE {x} <> {x} END"

    @property
    def allows_unfit(self) -> bool:
        """To = and !=, what is no number merely differs."""
        return self.test.kind() == "number" and not self.test.is_ordered

    @property
    def _comparable(self) -> str:
        x, kind = self.tested, self.test.kind()
        if kind == "date":
            return f"date({_on_the_clock(x)})" if self.test.moment()[1] > 1 else _on_the_clock(x)
        if kind == "text":
            text = f"trim(toStringOrNull({x}))"
            sorts = f"AND NOT {text} =~ '{self.test.unsortable}'" * self.test.is_ordered
            return f"CASE WHEN NOT {self._is_blank} {sorts} THEN {text} END"
        code = f"WHEN trim({x}) =~ '0[0-9].*' THEN null" * self.allows_unfit
        return f"""CASE WHEN {x} IS :: INTEGER | FLOAT THEN CASE WHEN {x} = {x} THEN {x} END
            WHEN {x} IS :: BOOLEAN THEN toInteger({x})
            WHEN {x} IS :: STRING THEN CASE {code}
                WHEN trim({x}) =~ '{_WHOLE}' THEN toInteger(trim({x}))
                WHEN trim({x}) =~ '{_NUMBER}' THEN toFloat(trim({x})) END END"""


def _on_the_clock(x: Property) -> str:
    """A date as the LOCAL DATETIME that the clock showed, or null if it is no date."""
    return f"""CASE WHEN {x} IS NULL THEN null
        WHEN {x} IS :: DATE THEN localdatetime({{date: {x}}})
        WHEN {x} IS :: LOCAL DATETIME | ZONED DATETIME THEN localdatetime({{datetime: {x}}})
        WHEN {x} IS :: STRING THEN CASE WHEN trim({x}) =~ '{_ISO_DATE}'
            THEN localdatetime({{datetime: datetime(replace(trim({x}), ' ', 'T'))}}) END END"""

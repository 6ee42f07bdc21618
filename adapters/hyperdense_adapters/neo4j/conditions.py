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
    def keeps(self) -> str:
        """True or false, and never null."""
        wanted = f"${self.parameter}"
        if self.test.kind() == "text":
            wanted = (
                f"CASE WHEN {self.tested} IS :: BOOLEAN THEN toLower({wanted}) ELSE {wanted} END"
            )
        compared = f"{self._comparable} {_SIGNS.get(self.test.sign, self.test.sign)} {wanted}"
        meets = f"coalesce({compared}, {str(self.test.holds_for_blank).lower()})"
        return f"NOT {meets}" if self.is_holdout else meets

    @property
    def is_blank(self) -> str:
        # Only NaN differs from itself. It is how a frame's blanks arrive in a graph.
        x = self.tested
        return f"CASE WHEN {x} IS :: STRING THEN coalesce(trim({x}), '') = '' ELSE {x} <> {x} END"

    @property
    def is_unfit(self) -> str:
        return f"({self._comparable} IS NULL AND NOT {self.is_blank})"

    @property
    def allows_unfit(self) -> bool:
        """To = and !=, what is no number merely differs."""
        return self.test.kind() == "number" and not self.test.is_ordered

    @property
    def _comparable(self) -> str:
        x, kind = self.tested, self.test.kind()
        if kind == "date":
            return f"date({on_the_clock(x)})" if self.test.moment()[1] > 1 else on_the_clock(x)
        if kind == "text":
            return f"CASE WHEN NOT {self.is_blank} THEN trim(toStringOrNull({x})) END"
        code = f"WHEN trim({x}) =~ '0[0-9].*' THEN null" * self.allows_unfit
        return f"""CASE WHEN {x} IS :: INTEGER | FLOAT THEN CASE WHEN {x} = {x} THEN {x} END
            WHEN {x} IS :: BOOLEAN THEN toInteger({x})
            WHEN {x} IS :: STRING THEN CASE {code}
                WHEN trim({x}) =~ '{_WHOLE}' THEN toInteger(trim({x}))
                WHEN trim({x}) =~ '{_NUMBER}' THEN toFloat(trim({x})) END END"""


def on_the_clock(x: Property) -> str:
    """A date as the LOCAL DATETIME that the clock showed, or null if it is no date."""
    return f"""CASE WHEN {x} IS NULL THEN null
        WHEN {x} IS :: DATE THEN localdatetime({{date: {x}}})
        WHEN {x} IS :: LOCAL DATETIME | ZONED DATETIME THEN localdatetime({{datetime: {x}}})
        WHEN {x} IS :: STRING THEN CASE WHEN trim({x}) =~ '{_ISO_DATE}'
            THEN localdatetime({{datetime: datetime(replace(trim({x}), ' ', 'T'))}}) END END"""

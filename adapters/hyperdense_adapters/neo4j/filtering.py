"""Which relationships of a pattern count. Each is what a row is to a table of order lines."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import schema
from hyperdense_adapters.neo4j.conditions import Predicate
from hyperdense_adapters.neo4j.connection import Transaction, rows, value
from hyperdense_adapters.neo4j.options import Columns
from hyperdense_adapters.neo4j.pattern import EDGE, Pattern, Property


class Filter(NamedTuple):
    pattern: Pattern
    conditions: tuple[Predicate, ...]
    date: Property | None

    @classmethod
    def parse(cls, text: str, columns: Columns) -> "Filter":
        pattern, tests = Pattern.parse(text), columns.where
        tests += (columns.holdout_where,) if columns.holdout_where else ()
        conditions = tuple(
            Predicate.parse(test, pattern, f"test{at}", is_holdout=at == len(columns.where))
            for at, test in enumerate(tests)
        )
        date = None if columns.date_column is None else pattern.property_named(columns.date_column)
        if date and date.owner != EDGE:
            raise hd.InputError(
                "--date-column takes a property of the hyperedge, which is the pattern's first "
                f"node, and not {columns.date_column!r}."
            )
        return cls(pattern, conditions, date)

    @property
    def properties(self) -> list[Property]:
        return [each.tested for each in self.conditions] + ([self.date] if self.date else [])

    @property
    def parameters(self) -> dict[str, Any]:
        return {each.parameter: each.value for each in self.conditions}

    def keeps(self, *owners: str) -> str:
        """Cypher for the tests, or for those on some variables of `Pattern.path`."""
        own = (each for each in self.conditions if not owners or each.tested.owner in owners)
        return " AND ".join(each.keeps for each in own) or "true"

    def notes(self, tx: Transaction) -> list[str]:
        """What each test leaves out. Raises for what cannot be tested, and if nothing is left."""
        for each in self.properties:
            schema.require_properties(tx, *self.pattern.holders(each))
        if not self.conditions:
            return []
        facts = ", ".join(f"[{c.keeps}, {c.is_blank}, {c.is_unfit}]" for c in self.conditions)
        query = f"MATCH {self.pattern.path} RETURN [{facts}], count(*)"
        tally: Counter[tuple[str, int]] = Counter()
        left = 0
        for verdicts, count in rows(tx, query, **self.parameters):
            kept = True
            for at, (keeps, is_blank, is_unfit) in enumerate(verdicts):
                tally["out", at] += count * (kept and not keeps)
                tally["blank", at] += count * (kept and is_blank)
                tally["unfit", at] += count * is_unfit
                kept &= keeps
            left += count * kept
        notes = [note for at in range(len(self.conditions)) for note in self._on(tx, at, tally)]
        if tally and not left:
            raise hd.InputError(" ".join([f"Nothing of {self.pattern} is left.", *notes]))
        return notes

    def _on(self, tx: Transaction, at: int, tally: Counter[tuple[str, int]]) -> Iterator[str]:
        each, name = self.conditions[at], self.conditions[at].test.name
        out, blank, unfit = (tally[what, at] for what in ("out", "blank", "unfit"))
        yield f"Left out {_counted(out)} by {each}."
        if blank:
            fate = "kept" if each.test.holds_for_blank != each.is_holdout else "left out"
            yield f"{name!r} is missing or blank for {_counted(blank)}, which that test {fate}."
        if unfit:
            query = f"MATCH {self.pattern.path} WHERE {each.is_unfit} RETURN {each.tested} LIMIT 1"
            example = str(value(tx, query))[:40]
            fault = f"{name!r} is no {each.test.kind()} for {_counted(unfit)}, as in {example!r}"
            if not each.allows_unfit:
                raise hd.InputError(
                    f"{fault}, so {each} cannot compare it. Correct the data or the test: numbers "
                    "are written like 1234.5, and dates like 2026-03-31."
                )
            yield f"{fault}, and so differs from {each.test.value}."


def _counted(count: int) -> str:
    return hd.counted(count, "relationship")

"""Which matches of a pattern count. Each is what a row is to a table of order lines."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher
from hyperdense_adapters.neo4j.conditions import BLANK, UNFIT, Predicate
from hyperdense_adapters.neo4j.connection import Transaction, value
from hyperdense_adapters.neo4j.pattern import EDGE, Pattern
from hyperdense_adapters.sales.options import LineOptions

Tally = Counter[tuple[int, ...]]
"""How often some tests gave each combination of verdicts."""


class Filter(NamedTuple):
    """The tests of hyperedges come first, and spare the server their relationships."""

    pattern: Pattern | None = None
    of_edges: tuple[Predicate, ...] = ()
    of_rows: tuple[Predicate, ...] = ()

    @classmethod
    def parse(cls, pattern: Pattern, options: LineOptions) -> "Filter":
        tests = [
            Predicate.parse(test, pattern, f"test{at}", is_holdout=at == len(options.where))
            for at, test in enumerate(options.tests)
        ]
        own = tuple(each for each in tests if each.tested.owner == EDGE)
        return cls(pattern, own, tuple(each for each in tests if each not in own))

    @property
    def conditions(self) -> tuple[Predicate, ...]:
        return self.of_edges + self.of_rows

    @property
    def parameters(self) -> dict[str, Any]:
        return {each.parameter: each.value for each in self.conditions}

    def notes(self, tx: Transaction, edges: Tally, rows: Tally) -> Iterator[str]:
        """What each test left out. Raises for what could not be tested."""
        if self.pattern:
            node = f"{cypher.any_of(self.pattern.parts[0].names)} node"
            yield from self._on(tx, self.of_edges, edges, node)
            yield from self._on(tx, self.of_rows, rows, self.pattern.row)

    def _on(
        self, tx: Transaction, tests: Sequence[Predicate], tally: Tally, unit: str
    ) -> Iterator[str]:
        left = tally
        for at, each in enumerate(tests):
            name, kept = (
                each.test.name,
                Tally({x: n for x, n in left.items() if x[at] in each.kept}),
            )
            yield f"Left out {hd.counted(left.total() - kept.total(), unit)} by {each}."
            if blank := sum(n for x, n in left.items() if x[at] == BLANK):
                fate, some = "kept" if BLANK in each.kept else "left out", hd.counted(blank, unit)
                yield f"{name!r} is missing or blank for {some}, which that test {fate}."
            if unfit := sum(n for x, n in tally.items() if x[at] == UNFIT):
                yield self._unfit(tx, each, hd.counted(unfit, unit))
            left = kept

    def _unfit(self, tx: Transaction, each: Predicate, some: str) -> str:
        assert self.pattern
        path = self.pattern.parts[0].spelt(EDGE) if each in self.of_edges else self.pattern.path
        query = f"MATCH {path} WHERE {each.verdict} = {UNFIT} RETURN {each.tested} LIMIT 1"
        example = str(value(tx, query, **self.parameters))[:40]
        what = f"no {each.test.kind().replace('text', 'plain text')}"
        fault = f"{each.test.name!r} is {what} for {some}, as in {example!r}"
        if not each.allows_unfit:
            raise hd.InputError(
                f"{fault}, so {each} cannot compare it. Correct the data or the test: numbers "
                "are written like 1234.5, and dates like 2026-03-31."
            )
        return f"{fault}, and so differs from {each.test.value}."

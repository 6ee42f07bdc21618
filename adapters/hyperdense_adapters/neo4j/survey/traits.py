"""The properties that a command can use: keys, names, costs, amounts and dates.

Each is found in a small sample, and then tried on a large one, so that the command will work.
"""

import re
from contextlib import suppress
from functools import cache
from statistics import median
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, roles, schema
from hyperdense_adapters.neo4j.conditions import FAILS, MEETS, Predicate
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.pattern import Pattern, Property, Segment
from hyperdense_adapters.neo4j.projection import Elements
from hyperdense_adapters.sales.comparisons import Criterion
from hyperdense_adapters.tables import names

_FOUND_IN, _TRIED_ON = 100, 200_000
_OF_ONE = re.compile("(?i)pri[cxj]|pre[icç]|prez|cost|cena|fiyat|harga|цена|単価|单价")
"""An amount with such a name is for one unit."""


class Traits:
    def __init__(self, tx: Transaction) -> None:
        self._tx = tx
        self.keys, self.size = cache(self._keys), cache(self._size)
        self._sample, self._signs = cache(self._sampled), cache(self._tried)

    def _size(self, labels: tuple[str, ...]) -> int:
        return sum(schema.node_count(self._tx, label) for label in labels)

    def _keys(self, labels: tuple[str, ...]) -> tuple[str, ...]:
        """One that all the labels have, or else one for each."""
        likely = [schema.likely_keys(self._tx, label) for label in labels]
        common = [(key,) for key in likely[0] if all(key in each for each in likely)]
        own = [tuple(dict.fromkeys(each[0] for each in likely))] if all(likely) else []
        for keys in dict.fromkeys([*common[:2], *own]):
            elements = Elements(labels, keys, qualified=len(labels) > 1)
            query = f"""{elements.match("x")} WITH x LIMIT {_TRIED_ON}
                RETURN count(*), count({cypher.first_of("x", keys)}),
                count(DISTINCT {elements.key("x")})"""
            if len({*rows(self._tx, query)[0]}) == 1:
                return keys
        return ()

    def edge_key(self, label: str) -> tuple[str, ...]:
        """None is needed, so none is offered that was not tried on every node."""
        return self.keys((label,)) if self.size((label,)) <= _TRIED_ON else ()

    def name(self, labels: tuple[str, ...]) -> str | None:
        sample = self._sample(Segment(labels))
        found = [x for x in sample if names.standing(x) < 0 and x not in self.keys(labels)]
        texts = (x for x in found if all(isinstance(cell, str | None) for cell in sample[x]))
        return min(texts, key=lambda x: ("descr" in x.lower(), len(x)), default=None)

    def cost(self, labels: tuple[str, ...]) -> tuple[str, float] | None:
        """With its median."""
        with suppress(ValueError, TypeError):
            if name := self._number(part := Segment(labels), names.COST):
                return name, median(map(float, self._sample(part)[name]))
        return None

    def date(self, pattern: Pattern) -> Property | None:
        for at, part in enumerate(pattern.parts[:-1]):
            sample = {pattern.property_at(at, x): cells for x, cells in self._sample(part).items()}
            with suppress(hd.InputError):
                if found := roles.evident_date(sample):
                    return found
        return None

    def weight(self, pattern: Pattern, first: int) -> dict[str, Any]:
        """Options for the sum of the lines, which start at part `first`, or else for a total."""
        last = len(pattern.parts) - 1
        for at in range(first, min(first + 2, last)):
            part = pattern.parts[at]
            quantity = self._number(part, names.ORDERED, signed=True)
            factors = [(at, x)] if (x := self._number(part, names.MONEY, signed=True)) else []
            if quantity and not factors and (x := self._number(pattern.parts[last], names.COST)):
                factors = [(last, x)]
            if quantity and factors and _OF_ONE.search(factors[0][1]):
                factors.insert(0, (at, quantity))
            if factors and not any("*" in x for _, x in factors):
                netted = any(FAILS in self._signs(_bare(pattern.parts[i]), x) for i, x in factors)
                text = "*".join(pattern.property_at(*each).shown for each in factors)
                return {"weight_column": text, "sum_weights": True, "net_returns": netted or None}
        total = self._number(pattern.parts[0], names.MONEY)
        return {"weight_column": pattern.property_at(0, total).shown} if total else {}

    def _number(self, part: Segment, role: re.Pattern[str], signed: bool = False) -> str | None:
        called, allowed = list(self._sample(_bare(part))), {MEETS, FAILS} if signed else {MEETS}
        found = (called[i] for i in names.playing(role, called))
        return next((x for x in found if self._signs(_bare(part), x) <= allowed), None)

    def _tried(self, part: Segment, name: str) -> set[int]:
        """The verdicts on whether it is 0 or more."""
        test = Predicate(Criterion("", name, ">=", "0"), Property("x", name, name), "zero", False)
        query = f"{part.match} WITH x LIMIT {_TRIED_ON} RETURN DISTINCT {test.verdict}"
        return {verdict for (verdict,) in rows(self._tx, query, zero=0)}

    def _sampled(self, part: Segment) -> dict[str, list[Any]]:
        found = [
            x for (x,) in rows(self._tx, f"{part.match} RETURN properties(x) LIMIT {_FOUND_IN}")
        ]
        called = (name for name in sorted(set[str]().union(*found)) if "\\" not in name)
        return {name: columns.cells([each.get(name) for each in found]) for name in called}


def _bare(part: Segment) -> Segment:
    return part._replace(variable=None)

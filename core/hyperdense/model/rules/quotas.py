"""A --rule put to a catalog: its rows, and what cannot be held against it."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints, Mask
from hyperdense.model.errors import InputError
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.rule_grammar import Rule
from hyperdense.model.rules.catalog import Catalog, grouped, is_blank
from hyperdense.model.rules.clauses import Clause, first_of, fixing, limiting
from hyperdense.model.text import counted, printable

_LATE_PER = re.compile(r"(?is)(.*\S)\s+per\s+(\S.*)")
_SIDES = {"<=": (1,), ">=": (-1,), "=": (1, -1)}
_LACKING = "not in the catalog"


class Quotas:
    """A vertex that might break a limit, for all that the catalog says of it, is not chosen."""

    def __init__(self, h: Hypergraph, texts: Sequence[str], allowed: Mask) -> None:
        self._h, self._allowed = h, allowed
        self._barred: dict[str, Mask] = {}
        self._uncounted: dict[str, Mask] = {}
        """Both are by the reason."""
        self._remarks: list[str] = []
        self.clauses: list[Clause] = []
        for rule in map(Rule.parse, texts):
            try:
                self.clauses += self._clauses(rule)
            except InputError as error:
                message = str(error).replace("--where", "where")
                raise InputError(f"The rule {rule.text!r} cannot be used. {message}") from None
        for why, barred in self._barred.items():
            text = f"leaving out what is {why} ({self._named(barred)})"
            self.clauses.append(fixing(text, np.flatnonzero(barred), chosen=False))

    @property
    def notes(self) -> Iterator[str]:
        gone = np.logical_or.reduce([~self._allowed, *self._barred.values()])
        for why, barred in self._barred.items():
            if (barred := barred & self._allowed).any():
                yield f"{self._some(barred, why)}; that might break a limit, so none is chosen"
        for why, uncounted in self._uncounted.items():
            if (uncounted := uncounted & ~gone).any():
                yield f"{self._some(uncounted, why)}; rules on that do not count them"
        yield from dict.fromkeys(self._remarks)

    def _some(self, vertices: Mask, why: str) -> str:
        count = int(vertices.sum())
        verb = "is" if count == 1 else "are"
        return f"{counted(count, 'vertex')} {verb} {why} ({self._named(vertices)})"

    def _named(self, vertices: Mask) -> str:
        """Those of highest degree."""
        ids = np.flatnonzero(vertices)
        first = ids[np.argsort(-self._h.degrees[ids], kind="stable")[:3]]
        return _listed(self._h.vertex_labels.take(first), len(ids))

    @cached_property
    def _catalog(self) -> Catalog:
        return Catalog(self._h, "It")

    def _clauses(self, rule: Rule) -> Iterator[Clause]:
        rule, n = self._with_late_per(rule), self._h.n_vertices
        lacks = self._catalog.lacks if rule.column or rule.per or rule.tests else np.zeros(n, bool)
        matched = self._matched(rule, ~lacks)
        numerators, denominator, unknown = self._amounts(rule, matched)
        values = self._values(rule.per) if rule.per else np.zeros(n, object)
        self._remark_on_groups(rule, values, matched)
        for side in _SIDES[rule.sign]:
            doubts = self._barred if side > 0 or (numerators < 0).any() else self._uncounted
            _record(doubts, _LACKING, lacks)
            _record(doubts, f"without a value for {rule.column!r}", unknown)
            # Blanks are held to an upper limit as a group, and are none that needs a minimum.
            blank = matched & is_blank(values) & (side < 0)
            _record(self._uncounted, f"without a value for {rule.per!r}", blank)
            if not len(ids := np.flatnonzero(matched & ~blank)):
                raise InputError(f"It matches no vertex: none has a value for {rule.per!r}.")
            names, places = grouped(values[ids])
            ptr, members = csr.grouped(places, ids, len(names))
            amounts = numerators[members], denominator
            more: dict[str, Any] = {"rule": rule, "groups": names if rule.per else ()}
            yield limiting(
                repr(rule.text), "rule", (ptr, members), amounts, rule.limit, side, **more
            )

    def _values(self, column: str) -> np.ndarray:
        values, spelt = self._catalog.values(column), dict[str, Any]()
        for value in (x for x in dict.fromkeys(values) if isinstance(x, str)):
            if (twin := spelt.setdefault(" ".join(value.casefold().split()), value)) != value:
                self._remarks.append(
                    f"{column!r} has {twin!r} and {value!r}, which count as different"
                )
                break
        return values

    def _remark_on_groups(self, rule: Rule, values: np.ndarray, matched: Mask) -> None:
        if rule.sign != ">=" and (blank := matched & is_blank(values) & self._allowed).any():
            why = f"without a value for {rule.per!r}"
            self._remarks.append(f"{self._some(blank, why)}; they share one limit, as a group")
        if rule.per and rule.sign != "<=" and rule.limit > 0:
            met = {*values[matched], None}
            if skipped := [x for x in grouped(values)[0] if x not in met]:
                names = _listed(skipped[:3], len(skipped))
                self._remarks.append(f"{rule.text!r} skips {names}, where nothing meets its test")

    def _with_late_per(self, rule: Rule) -> Rule:
        """`per` belongs before `where`. After it, it must not pass for a part of the value."""
        late = rule.tests and not rule.per and _LATE_PER.fullmatch(rule.tests[-1][-1])
        if late and self._catalog.has(late[2]):
            last = (*rule.tests[-1][:-1], late[1])
            return rule._replace(per=late[2], tests=(*rule.tests[:-1], last))
        return rule

    def _matched(self, rule: Rule, listed: Mask) -> Mask:
        """Each test must match something, or a slip in one of several would go unseen."""
        either, blanks = listed & (not rule.tests), dict[str, Mask]()
        for tests in rule.tests:
            matched = listed
            for test in tests:
                column, meets = self._catalog.meets(test)
                values = self._values(column)
                if not (matched & meets).any():
                    shown = [x for x in grouped(values[matched])[0] if x is not None]
                    held = _listed(shown[:12], len(shown)) or "nothing"
                    raise InputError(f"{test!r} matches no vertex: {column!r} holds {held}.")
                if "!=" in test and meets[listed].all():
                    self._remarks.append(f"every vertex meets the test {test!r}")
                blanks[column] = blanks.get(column, False) | matched & ~meets & is_blank(values)
                matched = matched & meets
            either = either | matched
        for column, blank in blanks.items():
            _record(self._uncounted, f"without a value for {column!r}", blank & ~either)
        return either

    def _amounts(self, rule: Rule, matched: Mask) -> tuple[Exact, int, Mask]:
        """By vertex, over one denominator; and the matched vertices that have none."""
        if rule.column is None:
            return matched.astype(np.int64), 1, np.zeros_like(matched)
        numbers = self._catalog.numbers(rule.column)
        known: Ints = np.flatnonzero(matched & ~(blank := is_blank(numbers)))
        if not len(known):
            raise InputError(f"It matches no vertex that has a value for {rule.column!r}.")
        pairs = [(abs(x.numerator), x.denominator) for x in numbers[known]]
        sizes, denominator = exact_arrays.over_one_denominator(pairs, "value")
        numerators = np.zeros(len(matched), sizes.dtype)
        numerators[known] = np.where(numbers[known] < 0, -sizes, sizes)
        return numerators, denominator, matched & blank


def _record(doubts: dict[str, Mask], why: str, vertices: Mask) -> None:
    if vertices.any():
        doubts[why] = doubts.get(why, False) | vertices


def _listed(first: Sequence[Any], count: int) -> str:
    return first_of(map(printable, first), count)

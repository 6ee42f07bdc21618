"""All that a question asks of a choice, as rows, with the user's words for each."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids, Ints, mask_of
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import plain
from hyperdense.model.rule_grammar import Rule
from hyperdense.model.rules.rows import Rows, made, stacked
from hyperdense.model.text import number, printable

Role = Literal["size", "changes", "rule"]


class Clause(NamedTuple):
    """One thing that the user asked. An equality is two of them."""

    text: str
    role: Role
    rows: Rows
    groups: Sequence[Any] = ()
    """What each row is about, if there may be several."""
    unit: Fraction | None = None
    """A row's sum times this, plus `offset`, is the user's own number, if they gave one."""
    offset: int = 0
    rule: Rule | None = None

    def measured(self, used: int) -> int | float:
        assert self.unit is not None
        return plain(int(used) * self.unit + self.offset)

    def about(self, rows: Sequence[int]) -> str:
        """With the first of these groups."""
        if not self.groups or (len(rows) == len(self.groups) > 3):
            return self.text
        names = [group_text(self.groups[row]) for row in rows[:3]]
        return f"{self.text} ({first_of(names, len(rows))})"


def first_of(names: Iterable[str], count: int) -> str:
    more = count - len(names := list(names))
    return ", ".join(names) + f" and {more:,} more" * (more > 0)


def group_text(group: Any) -> str:
    return "blank" if group is None else printable(group)


@dataclass(frozen=True, eq=False)
class Ruling:
    clauses: tuple[Clause, ...]
    notes: tuple[str, ...] = ()
    """What the rules could not be held against, each with a count."""

    @cached_property
    def rows(self) -> Rows:
        return stacked([clause.rows for clause in self.clauses])

    def only(self, *roles: Role) -> "Ruling":
        return Ruling(tuple(clause for clause in self.clauses if clause.role in roles))

    def burdens(self, count: int) -> np.ndarray | None:
        """The shares of k, the budget and the other sums that each vertex takes, if any."""
        sums = [x for x in self.clauses if x.rule and x.rule.column and x.rule.sign == "<="]
        if not sums:
            return None
        rows = stacked([x.rows for x in (*sums, *self.only("size").clauses)])
        limits = np.repeat(np.maximum(rows.limits, 1), np.diff(rows.ptr))
        shares = exact_arrays.quotients(np.maximum(rows.amounts, 0), limits)
        return np.bincount(rows.vertices, shares, count)

    def violation(self, vertices: Ids) -> str | None:
        for clause in self.clauses:
            if len(broken := clause.rows.broken(vertices)):
                text = f"it breaks {clause.about(broken[:1].tolist())}"
                if clause.unit is None:
                    return text
                return (
                    f"{text}, with {number(clause.measured(clause.rows.used(vertices)[broken[0]]))}"
                )
        return None


def limiting(
    text: str,
    role: Role,
    members: tuple[Ints, Ints],
    amounts: tuple[Exact, int],
    limit: Fraction,
    side: int = 1,
    **more: Any,
) -> Clause:
    """The sum is at most the limit, or with a `side` of -1 at least that, in each of some rows.

    `members` are the rows as CSR, and `amounts` their numerators and one denominator.
    """
    (ptr, vertices), (numerators, denominator) = members, amounts
    factor, counts = exact_arrays.common_factor(np.abs(numerators)), numerators != 0
    unit = Fraction(side * factor, denominator)
    limits = np.full(len(ptr) - 1, math.floor((limit - more.get("offset", 0)) / unit), object)
    ptr = csr.pointers(counts.astype(np.int64))[ptr]
    rows = made(ptr, vertices[counts], numerators[counts] // factor * side, limits)
    return Clause(text, role, rows, unit=unit, **more)


def on_total(text: str, role: Role, amounts: Amounts, limit: Fraction, side: int = 1) -> Clause:
    numbers = amounts.numerators, amounts.denominator
    return limiting(text, role, _one_row(np.arange(len(amounts.units))), numbers, limit, side)


def fixing(text: str, vertices: Ids, *, chosen: bool) -> Clause:
    """All of them are chosen, or none is."""
    ids = np.asarray(vertices, np.int64)
    amounts = np.full(len(ids), -1 if chosen else 1)
    return Clause(text, "rule", made(*_one_row(ids), amounts, np.array([-len(ids) * chosen])))


def on_changes(h: Hypergraph, current: Ints, most: int, size: int | None) -> list[Clause]:
    """At a fixed `size` each addition takes a drop too, and a row that says so is much tighter."""
    text, n = f"--max-changes {most:,}", h.n_vertices
    signs = np.where(is_current := mask_of(current, n), -1, 1)
    every = _one_row(np.arange(n))
    found = [limiting(text, "changes", every, (signs, 1), Fraction(most), offset=len(current))]
    if size is not None:
        new, limit = np.flatnonzero(~is_current), (most + size - len(current)) // 2
        rows = made(*_one_row(new), np.ones_like(new), np.array([limit], object))
        found.append(Clause(f"{text} at -k {size:,}", "changes", rows))
    return found


def on_prerequisites(pairs: Ints, labels: Sequence[tuple[Label, Label]]) -> Clause:
    count = len(pairs)
    amounts, ptr = np.tile([1, -1], count), 2 * np.arange(count + 1)
    names = [f"{printable(vertex)} needs {printable(needed)}" for vertex, needed in labels]
    return Clause(
        "--requires", "rule", made(ptr, pairs.ravel(), amounts, np.zeros(count, int)), names
    )


def _one_row(vertices: Ints) -> tuple[Ints, Ints]:
    return np.array([0, len(vertices)]), vertices

"""A question as an integer program, for whatever writes one or hands it to another solver."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids
from hyperdense.model.errors import InputError
from hyperdense.model.numbers import Value
from hyperdense.model.posed import Posed
from hyperdense.model.problems import Problem
from hyperdense.model.rules.clauses import Clause, fixing, group_text, limiting, on_total
from hyperdense.model.rules.rows import Rows, selected, stacked
from hyperdense.model.text import number, printable

_PIECE = 60
"""The most characters of a label in a line, so that no line is too long for any reader."""


@dataclass(frozen=True, eq=False)
class Program(Problem):
    """A question as a program in variables of 0 or 1, exactly and with nothing simplified.

    Its columns are the vertices of `hypergraph`, of which the last may be gates, and then its
    hyperedges. A hyperedge's column is at most that of each of its vertices, and all else that is
    asked is in `rows`. `Result.program` makes one. A sink whose `writes` list this class gets it in
    place of a result.

    Attributes
    ----------
    maximise, coefficients
        The objective's direction, and its `Amounts` by column.
    rows
        `Rows` whose `vertices` are columns. They may hold Python's integers.
    units
        A row times its unit is in the user's own numbers. A negative unit makes it a minimum.
    meanings
        Each row in the user's words.
    names
        Each column's name, which is safe in any format: x1 for the first vertex, g1 for the first
        gate and y1 for the first hyperedge.

    Examples
    --------
    >>> program = hd.dksh([["jam", "tea"], ["tea"]], budget=1).program()
    >>> program.names, program.coefficients.values(), program.meanings
    (['x1', 'x2', 'y1', 'y2'], [0, 0, 1, 1], ['--budget 1'])
    """

    _problem: Problem = field(repr=False)
    _clauses: tuple[Clause, ...] = field(repr=False)
    _posed: Posed | None = field(default=None, repr=False)
    name: ClassVar[str] = "program"
    _by_name: ClassVar[bool] = True

    @staticmethod
    def of(problem: Problem) -> "Program":
        """State a problem of `dksh` or `mpu`, with any rows and gates. Any other is an error."""
        problem = problem.in_vertices()
        return Program(problem.hypergraph, problem, (*_own_clauses(problem),))

    @property
    def maximise(self) -> bool:  # type: ignore[override]
        return self._problem.maximise

    @property
    def measure(self) -> Fraction:
        return self._problem.measure

    def objective(self, vertices: Ids) -> Value:
        return self._problem.objective(vertices)

    def violation(self, vertices: Ids) -> str | None:
        if self._posed:
            return self._posed.violation(np.asarray(vertices))
        return self._problem.violation(vertices)

    @cached_property
    def coefficients(self) -> Amounts:
        h = self.hypergraph
        own = h.weight_amounts if self.maximise else h.cost_amounts
        rest = np.zeros(h.n_vertices if self.maximise else h.n_edges, own.numerators.dtype)
        parts = (rest, own.numerators) if self.maximise else (own.numerators, rest)
        return own._like(np.concatenate(parts))

    @cached_property
    def rows(self) -> Rows:
        return stacked([clause.rows for clause in self._clauses])

    @cached_property
    def units(self) -> list[Fraction]:
        one = Fraction(1)
        return [clause.unit or one for clause in self._clauses for _ in range(len(clause.rows))]

    @cached_property
    def meanings(self) -> list[str]:
        return [
            f"{clause.text} ({group_text(clause.groups[row])})" if clause.groups else clause.text
            for clause in self._clauses
            for row in range(len(clause.rows))
        ]

    @cached_property
    def names(self) -> list[str]:
        h, first = self.hypergraph, self._problem._choosable
        counts = {"x": first, "g": h.n_vertices - first, "y": h.n_edges}
        return [f"{kind}{i}" for kind, count in counts.items() for i in range(1, count + 1)]

    def legend(self) -> Iterator[str]:
        """The table of names, in short lines for comments: a name, and then a label as JSON text.

        A long label goes on in further lines of the same name. The rows are r1, r2 and so on.
        """
        h = self._posed.hypergraph if self._posed else self.hypergraph
        texts = [*h.vertex_labels][: self._problem._choosable], h.edge_labels, self.meanings
        for kind, labels in zip("xyr", texts, strict=True):
            for at, label in enumerate(labels, 1):
                yield from (f"{kind}{at} {piece}" for piece in _quoted(label))


def program_of(posed: Posed) -> Program:
    """With the user's words for its rows, and with what is included and excluded."""
    problem, labels = posed.problem.in_vertices(), posed.hypergraph.vertex_labels
    clauses = [*_own_clauses(problem, posed.ruling.clauses if posed.ruling else None)]
    for flag, ids in (("--include", posed.include), ("--exclude", posed.exclude)):
        for vertex, label in zip(ids, labels.take(ids), strict=True):
            text, is_in = f"{flag} {printable(label)}", flag == "--include"
            clause = fixing(text, np.array([vertex]), chosen=is_in)
            clauses.append(clause._replace(unit=Fraction(-1 if is_in else 1)))
    return Program(problem.hypergraph, problem, tuple(clauses), posed)


def refuse_program(kind: str, for_new_data: str | None, asked_by: str) -> None:
    """For a question whose answer is not the optimum of one program."""
    if kind == "min-exp":
        raise InputError(f"{asked_by} is for dksh and mpu. min-exp has a ratio as its objective.")
    if for_new_data:
        raise InputError(
            f"{asked_by} cannot be used with {for_new_data}, whose answer is chosen for new data "
            "and need not be the best on the input. Leave one out."
        )


def _own_clauses(problem: Problem, worded: Sequence[Clause] | None = None) -> Iterator[Clause]:
    h, own = problem.hypergraph, vars(problem)
    if not own.keys() & {"k", "budget", "p", "rows"}:
        raise InputError(f"{problem.name} has no integer program.")
    if "k" in own:
        for side in (1, -1):
            ones = Amounts.ones(h.n_vertices)
            yield on_total(f"-k {own['k']:,}", "size", ones, Fraction(own["k"]), side)
    if "budget" in own:
        costs = h.cost_amounts
        text = f"--budget {number(costs.value(own['budget']))}"
        yield on_total(text, "size", costs, Fraction(own["budget"], costs.scale))
    if "p" in own:
        weights, columns = h.weight_amounts, h.n_vertices + np.arange(h.n_edges)
        text, p = f"-p {number(weights.value(own['p']))}", Fraction(own["p"], weights.scale)
        amounts = weights.numerators, weights.denominator
        yield limiting(text, "size", (np.array([0, h.n_edges]), columns), amounts, p, -1)
    if "rows" in own:
        yield from [Clause("a rule", "rule", own["rows"])] if worded is None else worded
    if hasattr(problem, "as_rows"):
        every = problem.as_rows().rows
        rows = selected(every, np.arange(len(own["rows"]), len(every)))
        yield Clause("a gate is on only if enough of its members are", "rule", rows)


def _quoted(label: object) -> Iterator[str]:
    text = " / ".join(map(str, label)) if isinstance(label, tuple) else str(label)
    for start in range(0, len(text) or 1, _PIECE):
        piece = text[start : start + _PIECE]
        yield json.dumps(piece, ensure_ascii=not piece.isprintable())

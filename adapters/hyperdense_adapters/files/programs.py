"""A question as an integer program, in the formats that every such solver reads.

HiGHS could write both, but only from floats, to a path of its own, and without the table of names.
"""

import logging
from collections.abc import Iterable, Iterator
from decimal import Context
from fractions import Fraction
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_adapters import writing

_TERMS_IN_A_LINE = 6
_DIGITS_OF_A_FLOAT = 15
_INTRODUCTION = (
    "Written by hyperdense. Every variable is 0 or 1: x chooses a vertex, y covers a hyperedge,",
    "and g turns on a gate. A row c lets a hyperedge count only with one of its vertices or gates.",
    "The rows r are the rest of the question. The names stand for:",
)
_NEGATED = "The objective is to be minimised, and is the covered weight with a minus sign."


class _Inequality(NamedTuple):
    columns: list[int]
    numbers: list[str]
    is_minimum: bool
    limit: str


def write_lp(program: hd.Program, target: Any) -> None:
    names, (goal, rows) = program.names, _in_decimals(program)

    def terms(columns: list[int], numbers: list[str]) -> str:
        signed = (f"- {x[1:]}" if x[0] == "-" else f"+ {x}" for x in numbers)
        pairs = (f"{x} {names[column]}" for column, x in zip(columns, signed, strict=True))
        return _wrapped(pairs) or f"0 {names[0]}"

    with writing.replacing_text(target) as file:
        file.writelines(f"\\ {line}\n" for line in (*_INTRODUCTION, *program.legend()))
        file.write("Maximize\n" if program.maximise else "Minimize\n")
        # Some readers know only the variables that they have met, so even a 0 is written.
        file.write(f" obj: {terms(list(range(len(names))), goal)}\nSubject To\n")
        for at, (columns, numbers, is_minimum, limit) in enumerate(rows, 1):
            file.write(
                f" r{at}: {terms(columns, numbers)} {'>=' if is_minimum else '<='} {limit}\n"
            )
        links = zip(*(each.tolist() for each in _links(program)), strict=True)
        file.writelines(
            f" c{at}: {names[e]} - {names[v]} <= 0\n" for at, (e, v) in enumerate(links, 1)
        )
        file.write(f"Binary\n {_wrapped(names)}\nEnd\n")


def write_mps(program: hd.Program, target: Any) -> None:
    """It always minimises. Some readers refuse the section OBJSENSE, and CBC passes over it."""
    names, (goal, rows) = program.names, _in_decimals(program, negated=program.maximise)
    edges, vertices = _links(program)
    with writing.replacing_text(target) as file:
        opening = *[_NEGATED] * program.maximise, *_INTRODUCTION, *program.legend()
        file.writelines(f"* {line}\n" for line in opening)
        file.write("NAME hyperdense\nROWS\n N obj\n")
        file.writelines(f" {'G' if x.is_minimum else 'L'} r{at}\n" for at, x in enumerate(rows, 1))
        file.writelines(f" L c{at}\n" for at in range(1, len(edges) + 1))
        file.write("COLUMNS\n    MARKER 'MARKER' 'INTORG'\n")
        entries: list[list[str]] = [[f"obj {x}"] for x in goal]
        for at, row in enumerate(rows, 1):
            for column, x in zip(row.columns, row.numbers, strict=True):
                entries[column].append(f"r{at} {x}")
        order = np.argsort(columns := np.append(edges, vertices), kind="stable")
        ptr = columns[order].searchsorted(np.arange(len(names) + 1)).tolist()
        for column, (name, (start, stop)) in enumerate(zip(names, pairwise(ptr), strict=True)):
            sign = -1 if column < program.hypergraph.n_vertices else 1
            links = (order[start:stop] % len(edges) + 1).tolist()
            file.writelines(f"    {name} {entry}\n" for entry in entries[column])
            file.writelines(f"    {name} c{at} {sign}\n" for at in links)
        file.write("    MARKER 'MARKER' 'INTEND'\nRHS\n")
        file.writelines(f"    rhs r{at} {row.limit}\n" for at, row in enumerate(rows, 1))
        file.write("BOUNDS\n")
        file.writelines(f" UP bound {name} 1\n" for name in names)
        file.write("ENDATA\n")


def _links(program: hd.Program) -> tuple[hd.Ints, hd.Ints]:
    """The columns of each incidence's hyperedge and vertex."""
    h = program.hypergraph
    return np.repeat(h.n_vertices + np.arange(h.n_edges), h.edge_sizes), h.edge_vertices


def _in_decimals(program: hd.Program, negated: bool = False) -> tuple[list[str], list[_Inequality]]:
    """The objective by column, and the rows."""
    amounts, rows, found = program.coefficients, program.rows, []
    goal = _texts(amounts.numerators.tolist(), Fraction(-1 if negated else 1, amounts.denominator))
    spans, limits = pairwise(rows.ptr.tolist()), rows.limits.tolist()
    columns, values = rows.vertices.tolist(), rows.amounts.tolist()
    for (start, stop), limit, unit in zip(spans, limits, program.units, strict=True):
        if pow(10, unit.denominator.bit_length(), unit.denominator):
            unit = Fraction(1 if unit > 0 else -1)  # Rounded thirds might not add up to the limit.
        *numbers, most = _texts([*values[start:stop], limit], unit)
        found.append(_Inequality(columns[start:stop], numbers, unit < 0, most))
    distinct = {*goal, *(x for row in found for x in row.numbers)}
    if any(
        len(x.partition("E")[0].replace(".", "").strip("-0")) > _DIGITS_OF_A_FLOAT for x in distinct
    ):
        logging.getLogger("hyperdense").warning(
            "The program has numbers of more than 15 digits, which most solvers round."
        )
    return goal, found


def _texts(values: list[int], unit: Fraction) -> list[str]:
    """Exact, unless a value has no finite decimal."""
    if unit in (1, -1):
        return [str(value * unit.numerator) for value in values]
    texts = {}
    for value in set(values):
        top = value * unit.numerator
        digits = 17 + top.bit_length() // 3 + unit.denominator.bit_length()
        exact = Context(prec=digits).divide(top, unit.denominator)
        texts[value] = f"{exact:f}" if -20 < exact.adjusted() < 20 else str(exact)
    return [texts[value] for value in values]


def _wrapped(words: Iterable[str]) -> str:
    """Some readers take only short lines."""

    def lines(rest: Iterator[str]) -> Iterator[str]:
        while line := " ".join(islice(rest, _TERMS_IN_A_LINE)):
            yield line

    return "\n  ".join(lines(iter(words)))

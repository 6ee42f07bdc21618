"""The whole question in OPB, term for term as its program has it. This is all that must be trusted.

VeriPB numbers the constraints from 1: first the rows, and then one for each incidence.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

import hyperdense as hd

_BLOCK = 50_000


def lines(program: hd.Program) -> Iterator[str]:
    h, rows, names, weights = program.hypergraph, program.rows, program.names, program.coefficients
    yield f"* #variable= {len(names)} #constraint= {len(rows) + h.n_incidences}\n"
    yield "* Written by hyperdense. x chooses a vertex, and y covers a hyperedge.\n"
    yield f"* The objective is the covered weight times {-weights.denominator}.\n"
    yield "* The first constraints are r1, r2 and so on, each in whole numbers.\n"
    yield "* The others let a hyperedge count only with each of its vertices.\n"
    yield "* The names stand for:\n"
    yield "".join(f"* {line}\n" for line in program.legend())
    gains = zip(weights.numerators[h.n_vertices :].tolist(), names[h.n_vertices :], strict=True)
    yield f"min: {terms((-weight, name) for weight, name in gains)} ;\n"
    columns, amounts = rows.vertices.tolist(), rows.amounts.tolist()
    for (start, stop), limit in zip(pairwise(rows.ptr.tolist()), rows.limits.tolist(), strict=True):
        row = terms((-amounts[at], names[columns[at]]) for at in range(start, stop))
        yield f"{row or '+0 x1'} >= {-limit} ;\n"
    edges = np.repeat(np.arange(1, h.n_edges + 1), h.edge_sizes)
    for start in range(0, h.n_incidences, _BLOCK):
        block = slice(start, start + _BLOCK)
        links = zip(h.edge_vertices[block].tolist(), edges[block].tolist(), strict=True)
        yield "".join(f"+1 x{v + 1} -1 y{e} >= 0 ;\n" for v, e in links)


def terms(pairs: Iterable[tuple[int, str]]) -> str:
    return " ".join(f"{amount:+d} {name}" for amount, name in pairs)

"""A table with a row and a column for each vertex of a graph."""

from dataclasses import replace
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.reading.matrices import MatrixEntries
from hyperdense_adapters.tables.evidence.marks import are_marks, is_marked
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable


def read(table: InputTable, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    """A cell is the weight of an edge. In a symmetric matrix each edge counts once."""
    if options.need_columns:
        raise table.error("A graph's matrix has no columns to name, and no rows to choose.")
    if isinstance(table, DelimitedTable) and options.header is None:
        first = table.sample[0].cells
        table.set_header(len(set(first)) == len(first) > 2 or None in map(is_marked, first))
    cells, lines = table.read(range(len(table.columns)))
    named = len(cells) == len(lines) + 1 if options.row_names is None else options.row_names
    labels = list(table.columns[named:])
    if len(set(labels)) != len(lines) or len(labels) != len(lines):
        raise table.error(
            f"A graph's matrix is square, and this has {len(lines):,} rows by "
            f"{len(set(labels)):,} distinct columns."
        )
    if named and [str(label) for label in table.distinct(0, cells[0])] != labels:
        raise table.error("A graph's matrix names its rows as its columns, in the same order.")
    values: dict[tuple[int, int], Any] = {}
    for column, own in enumerate(cells[named:]):
        ids, distinct = coded(own)
        found = table.distinct(column + named, distinct)
        filled = np.array([*(is_marked(value) is not False for value in found), False])
        found = [1 if are_marks([value]) else value for value in found]
        values |= {(row, column): found[ids[row]] for row in np.flatnonzero(filled[ids]).tolist()}
    ends = np.array(list(values), np.int64).reshape(-1, 2)
    weights = table.amounts(
        list(values.values()), "weight", decimals, lambda i: table.place(lines[ends[i, 0]])
    )
    exact = dict(zip(values, weights.numerators.tolist(), strict=True))
    symmetric = all(exact.get((column, row)) == value for (row, column), value in exact.items())
    kept = np.flatnonzero((ends[:, 0] <= ends[:, 1]) | (not symmetric))
    weights, (rows, columns), shape = weights.subset(kept), ends[kept].T, (len(labels),) * 2
    entries = MatrixEntries(rows, columns, shape, None if weights.all_one else lambda: weights)
    h = entries.hypergraph("graph", "matrix", lambda _: labels, weighted=True)
    origin = replace(h.origin.noting(*table.notes), paths=table.paths)
    if not symmetric:
        origin = origin.noting("The matrix is not symmetric, so each direction is an edge.")
    return h.replace(origin=origin)

"""A table with a row and a column for each vertex of a graph."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.reading.matrices import MatrixEntries
from hyperdense_adapters.tables.evidence.marks import are_marks, is_marked
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable


def read_adjacency(table: InputTable, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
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
    values = {
        (row, column): value
        for column in range(len(labels))
        for row, value in _non_zero(table, column + named, cells[column + named])
    }
    ends = np.array(list(values), np.int64).reshape(-1, 2)
    weights = table.amounts(
        list(values.values()), "weight", decimals, lambda i: table.place(lines[ends[i, 0]])
    )
    exact = dict(zip(values, weights.numerators.tolist(), strict=True))
    symmetric = all(exact.get((column, row)) == value for (row, column), value in exact.items())
    kept = np.flatnonzero((ends[:, 0] <= ends[:, 1]) | (not symmetric))
    weights = weights.subset(kept)
    size = len(labels)
    entries = MatrixEntries(
        ends[kept, 0], ends[kept, 1], (size, size), None if weights.all_one else lambda: weights
    )
    h = entries.hypergraph("graph", "matrix", lambda _: labels, weighted=True)
    origin = replace(h.origin.noting(*table.notes), paths=table.paths)
    if not symmetric:
        origin = origin.noting("The matrix is not symmetric, so each direction is an edge.")
    return h.replace(origin=origin)


def _non_zero(table: InputTable, column: int, cells: arrow.Array) -> Iterator[tuple[int, Any]]:
    ids, distinct = coded(cells)
    values = table.distinct(column, distinct)
    filled = np.array([*(is_marked(value) is not False for value in values), False])
    values = [1 if are_marks([value]) else value for value in values]
    return ((row, values[ids[row]]) for row in np.flatnonzero(filled[ids]).tolist())

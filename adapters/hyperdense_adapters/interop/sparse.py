"""scipy's sparse matrices, and numpy matrices of 0 and 1."""

from functools import partial
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.exchange.options import MatrixOptions
from hyperdense_adapters.reading.matrices import MatrixEntries


def from_matrix(matrix: Any, options: MatrixOptions, decimals: int | None) -> hd.Hypergraph:
    if matrix.ndim != 2:
        raise hd.InputError(f"A matrix has 2 dimensions, and this has {matrix.ndim}.")
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        values = np.asarray(matrix)[rows, columns]
    else:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        rows, columns, values = entries.row, entries.col, entries.data
    if np.any(values != values):
        raise hd.InputError("The matrix holds NaN. Replace it with 0 or 1.")
    symmetric = matrix.shape[0] == matrix.shape[1] and not (matrix != matrix.T).sum()
    if symmetric and options.matrix is None and len(values):
        raise hd.InputError(
            "The matrix is symmetric, so it may be a graph. Say hd.load(..., matrix='graph'), "
            "or matrix='rows' for a hyperedge per row."
        )
    if symmetric and options.matrix == "graph":
        upper = rows <= columns
        rows, columns, values = rows[upper], columns[upper], values[upper]
    weights = None if np.all(values == 1) else partial(hd.Amounts.of, values, "weight", decimals)
    found = MatrixEntries(rows, columns, matrix.shape, weights)
    return found.hypergraph(options.matrix or "rows", "matrix", range, options.weighted)


def to_matrix(h: hd.Hypergraph) -> Any:
    from scipy.sparse import csr_array

    parts = np.ones(h.n_incidences, np.int64), h.edge_vertices, h.edge_ptr
    return csr_array(parts, shape=(h.n_edges, h.n_vertices), copy=True)

"""The non-zero entries of a matrix as a hypergraph, for Matrix Market files and scipy alike."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

import hyperdense as hd

Layout = Literal["rows", "columns", "graph"]


@dataclass(frozen=True)
class MatrixEntries:
    rows: hd.Ints
    columns: hd.Ints
    shape: tuple[int, int]
    weights: Callable[[], hd.Amounts] | None
    """The entries' values, or None if they are all 1."""

    def hypergraph(
        self, layout: Layout, format: str, labels: Callable[[int], Any], weighted: bool
    ) -> hd.Hypergraph:
        """`labels(n)` names n rows or columns."""
        if layout == "graph":
            return self._graph(format, labels, weighted)
        edges, vertices, (m, n), words = self.rows, self.columns, self.shape, ("row", "column")
        if layout == "columns":
            edges, vertices, m, n, words = vertices, edges, n, m, words[::-1]
        origin = hd.Origin(format, "a hyperedge per {}, a vertex per {}".format(*words))
        if self.weights:
            origin = origin.noting(f"Ignored the values of {len(edges):,} non-zero entries.")
        # Only the lines with entries are built, since a header may declare very many more.
        used, edges = np.unique(edges, return_inverse=True)
        if empty := m - len(used):
            origin = origin.noting(f"Dropped {hd.counted(empty, 'empty hyperedge')}.")
        names = hd.Labels(labels(m)).subset(used)
        return hd.Hypergraph.from_pairs(
            edges, vertices, labels(n), edge_labels=names, origin=origin
        )

    def _graph(self, format: str, labels: Callable[[int], Any], weighted: bool) -> hd.Hypergraph:
        if self.shape[0] != self.shape[1]:
            raise hd.InputError(
                "A graph needs a square matrix, and this is {:,} by {:,}.".format(*self.shape)
            )
        try:
            weights = self.weights() if self.weights and weighted else None
        except hd.InputError as error:
            way = {"values that are not weights": {"weighted": False}}
            fault = hd.InputError(f"{error} To ignore the values: --no-weighted.")
            raise fault.asking(way) from None
        ends = np.stack([self.rows, self.columns], axis=1).ravel()
        reading = "a graph with an edge per entry" + ", weighted by its value" * bool(weights)
        return hd.Hypergraph.from_csr(
            np.arange(0, len(ends) + 1, 2),
            ends,
            labels(self.shape[0]),
            weights=weights,
            origin=hd.Origin(format, reading),
        )

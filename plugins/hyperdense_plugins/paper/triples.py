"""Hyperedges of at most three vertices as rows of three."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

import hyperdense as hd


def triples(h: hd.Hypergraph) -> hd.Ints:
    """A smaller hyperedge repeats its last vertex, and the proofs hold place by place."""
    places = np.minimum(h.edge_ptr[:-1, None] + np.arange(3), h.edge_ptr[1:, None] - 1)
    return np.asarray(h.edge_vertices[places], np.int64)


class Filed(NamedTuple):
    """Each hyperedge under its vertex of least degree, so that scoring a set skips the hubs."""

    ptr: hd.Ints
    triples: hd.Ints
    weights: hd.Ints
    inside: hd.Mask
    """Scratch space by vertex, false between uses."""

    @staticmethod
    def of(h: hd.Hypergraph) -> Filed:
        rows = triples(h)
        owners = rows[np.arange(len(rows)), np.diff(h.vertex_ptr)[rows].argmin(axis=1)]
        order = np.argsort(owners)
        ptr = np.searchsorted(owners[order], np.arange(h.n_vertices + 1))
        return Filed(ptr, rows[order], h.weights[order], np.zeros(h.n_vertices, np.bool_))

"""A short digest of a hypergraph, by which `verify` tells that it was given other data."""

from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from hyperdense import csr
from hyperdense.amounts import Amounts
from hyperdense.hypergraph import Hypergraph
from hyperdense.intervals import Intervals
from hyperdense.text import printable

VERSION = 1
_Hashes = NDArray[np.uint64]


def fingerprint(h: Hypergraph) -> dict[str, int | str]:
    """`content` depends on the vertex sets, as text, and on their weights and costs.

    It is a sum, so it does not depend on the order of anything, nor on whether a repeat is written
    twice or given weight 2. `layout` does depend on the hyperedges' order and names. They catch
    mistakes, not forgery.
    """
    digests = b"".join(_digest(printable(label)) for label in h.vertex_labels)
    vertices = np.frombuffer(digests, "<u8").astype(np.uint64)
    if isinstance(h, Intervals):
        sums = np.concatenate((np.zeros(1, np.uint64), np.cumsum(vertices)))
        edges = _mixed(sums[h.last + 1] - sums[h.first])
    else:
        edges = _mixed(csr.reduce_rows(np.add, vertices, h.edge_ptr, h.edge_vertices))
    # Some formats cannot hold a vertex that is in no hyperedge.
    used = np.flatnonzero(h.degrees)
    content = _total(edges, h.weight_amounts), _total(vertices[used], h.cost_amounts.subset(used))
    places = np.arange(h.n_edges, dtype=np.uint64)
    names = [printable(label) for label in h.edge_labels[:: 1 + h.n_edges // 1000]]
    layout = int(_mixed(edges + places).sum()), names
    return {
        "version": VERSION,
        "content": _digest(repr(content)).hex(),
        "layout": _digest(ascii(layout)).hex(),
    }


def _digest(text: str) -> bytes:
    return blake2b(text.encode(), digest_size=8).digest()


def _mixed(hashes: _Hashes) -> _Hashes:
    """The finaliser of SplitMix64."""
    hashes = (hashes ^ (hashes >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    hashes = (hashes ^ (hashes >> 27)) * np.uint64(0x94D049BB133111EB)
    return np.asarray(hashes ^ (hashes >> 31), np.uint64)


def _total(hashes: _Hashes, amounts: Amounts) -> tuple[int, int]:
    units, scale = amounts.units, amounts.scale
    while scale > 1 and not (units % 10).any():
        units, scale = units // 10, scale // 10
    return int((hashes * units.astype(np.uint64)).sum()), scale

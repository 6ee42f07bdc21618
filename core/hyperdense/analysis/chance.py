"""Whether an answer leans on so few hyperedges that new data is unlikely to repeat them."""

import numpy as np

from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.posed import Posed

FEW = 2
_LEAST_EDGES = 100
"""Fewer hyperedges are more likely the whole matter than a sample of it."""
_LEAST_SHARE = 0.1
_LEAST_WEIGHTED, _MOSTLY, _NOTABLE = 20, 0.8, 0.02


def thinly_supported(posed: Posed, edges: Ints) -> int:
    """How many chosen vertices complete at most `FEW` hyperedges, if the answer rests on them.

    It does if those hold a tenth of the weight of the covered `edges`. Otherwise this is 0.
    """
    h = posed.hypergraph
    if h.n_edges < _LEAST_EDGES:
        return 0
    covered = h.select_edges(edges[h.weights[edges] > 0])
    counts = np.bincount(covered.edge_vertices, minlength=h.n_vertices)
    included = mask_of(posed.include, h.n_vertices)
    thin = (counts > 0) & (counts <= FEW) & ~included
    firm = covered.covered_weight(np.flatnonzero(~thin))
    return int(thin.sum()) if firm <= (1 - _LEAST_SHARE) * covered.total_weight else 0


def resting_on_few(posed: Posed, edges: Ints) -> Ints:
    """The vertices that owe most of a notable worth to `FEW` heavy hyperedges, the worthiest first.

    A vertex is worth the covered `edges` that hold it. Notable is a share of all those, and several
    times a usual hyperedge of the input.
    """
    h = posed.hypergraph
    if h.n_edges < _LEAST_WEIGHTED or h.weight_amounts.all_one or posed.gating or not len(edges):
        return np.zeros(0, np.int64)
    covered = h.select_edges(edges)
    least = max(_NOTABLE * covered.total_weight, 5 * float(np.median(h.weights)), 1)
    worth = np.where(mask_of(posed.include, h.n_vertices), 0, covered.degrees)
    found = [
        vertex
        for vertex in np.argsort(-worth, kind="stable")[: np.count_nonzero(worth >= least)].tolist()
        if np.sort(covered.weights[covered.edges_at(vertex)])[-FEW:].sum()
        >= _MOSTLY * worth[vertex]
    ]
    return np.array(found, np.int64)

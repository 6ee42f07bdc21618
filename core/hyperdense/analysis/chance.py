"""Whether an answer leans on so few hyperedges that new data is unlikely to repeat them."""

import numpy as np

from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.posed import Posed

FEW = 2
_LEAST_EDGES = 100
"""Fewer hyperedges are more likely the whole matter than a sample of it."""
_LEAST_SHARE = 0.1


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

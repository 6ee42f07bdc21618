"""What vertices are worth when a nearly covered hyperedge counts for a part of its weight."""

import numpy as np

from hyperdense_plugins.kernels.graph import Graph, Reals, States, row
from hyperdense_plugins.kernels.jit import kernel


@kernel
def soft_slopes(graph: Graph, doubts: Reals, power: float) -> Reals:
    """A hyperedge counts w (1 + Σ doubts)^(-1 / power). How fast that falls, times the power."""
    sums = np.zeros(len(doubts))
    for e in range(len(graph.weights)):
        first, last, doubt = np.uint64(graph.edge_ptr[e]), np.uint64(graph.edge_ptr[e + 1]), 1.0
        for slot in range(first, last):
            doubt += doubts[graph.members[slot]]
        slope = graph.weights[e] * np.exp(-(1 + 1 / power) * np.log(doubt))
        for slot in range(first, last):
            sums[graph.members[slot]] += slope
    return sums


@kernel
def hopes(graph: Graph, chosen: States, fading: Reals) -> Reals:
    """What a chosen vertex covers, and another's share of the hyperedges that it would help to.

    A hyperedge that lacks i vertices gives each `fading[i]` of its weight. A vertex's best is
    counted at a full i-th, since one hyperedge alone may pay for all that it lacks.
    """
    sums, best = graph.own.astype(np.float64), np.zeros(len(chosen))
    for e in range(len(graph.weights)):
        missing = 0
        for slot in row(graph.edge_ptr, e):
            missing += 1 - chosen[graph.members[slot]]
        share = graph.weights[e] * fading[min(missing, len(fading) - 1)]
        unfaded = graph.weights[e] / max(missing, 1) - share
        for slot in row(graph.edge_ptr, e):
            v = graph.members[slot]
            if missing == 0 or chosen[v] == 0:
                sums[v] += share
                best[v] = max(best[v], unfaded)
    return sums + best

"""Cutting a set down to size, which the paper calls pruning greedily."""

import numpy as np

import hyperdense as hd


def peeled(h: hd.Hypergraph, vertices: hd.Ints, budget: int, context: hd.Context) -> hd.Ints:
    """Drop the vertex of least degree per cost until the sorted `vertices` fit the budget.

    From N vertices of cost 1 to k at rank r ≤ k, a share C(k, r) / C(N, r) of the weight stays.
    """
    inside = h.induced(vertices)
    degrees, costs, excess = inside.degrees.copy(), inside.costs, inside.total_cost - budget
    scores, whole = degrees / costs, np.ones(inside.n_edges, np.bool_)
    while excess > 0 and not context.should_stop():
        vertex = int(scores.argmin())
        edges = inside.edges_at(vertex)
        for edge in edges[whole[edges]].tolist():
            members = inside.edge(edge)
            degrees[members] -= inside.weights[edge]
            scores[members] = degrees[members] / costs[members]
        whole[edges], scores[vertex] = False, np.inf
        excess -= int(costs[vertex])
    # If time ran out, the rest go at once.
    kept = np.flatnonzero(np.isfinite(scores))
    kept = kept[np.argsort(-scores[kept], kind="stable")]
    return np.sort(vertices[kept[np.cumsum(costs[kept]) <= budget]])

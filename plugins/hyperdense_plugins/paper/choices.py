"""The greedy choices that the paper's algorithms are made of. Ties go to the lower id."""

from collections.abc import Iterable

import numpy as np

import hyperdense as hd

NOTHING: hd.Ints = np.empty(0, np.int64)


def marked(ids: hd.Ints, size: int) -> hd.Mask:
    mask = np.zeros(size, np.bool_)
    mask[ids] = True
    return mask


def totals(ids: hd.Ints, amounts: hd.Ints, size: int) -> hd.Ints:
    """The sum of `amounts` for each id. `bincount` would add them as floats."""
    sums = np.zeros(size, np.int64)
    np.add.at(sums, ids, amounts)
    return sums


def top(scores: hd.Ints, count: int, besides: hd.Ints = NOTHING) -> hd.Ints:
    """The `count` ids of highest score, best first."""
    others = np.flatnonzero(~marked(besides, len(scores)))
    return others[np.argsort(-scores[others], kind="stable")[:count]]


def edge_sums(h: hd.Hypergraph, amounts: hd.Ints | hd.Mask) -> hd.Ints:
    """For each hyperedge, the sum of `amounts` over its vertices."""
    sums: hd.Ints = np.add.reduceat(amounts[h.edge_vertices], h.edge_ptr[:-1], dtype=np.int64)
    return sums


def prefix_costs(h: hd.Hypergraph, order: hd.Ints) -> hd.Ints:
    """Entry i is the cost of the union of the hyperedges `order[:i + 1]`."""
    ordered, count = h.select_edges(order), len(order)
    first = np.full(h.n_vertices, count)
    np.minimum.at(first, ordered.edge_vertices, np.repeat(np.arange(count), ordered.edge_sizes))
    return np.cumsum(totals(first, h.costs, count + 1)[:count])


def heaviest_edges(h: hd.Hypergraph, budget: int) -> hd.Ints:
    """The paper's trivial choice: the vertices of as many of the heaviest hyperedges as fit."""
    order = top(h.weights, h.n_edges, besides=np.flatnonzero(edge_sums(h, h.costs) > budget))
    return h.union(order[: np.searchsorted(prefix_costs(h, order), budget, "right")])


def best_of(problem: hd.DkSH, context: hd.Context, candidates: Iterable[hd.Ints]) -> hd.Ints:
    """The best of the candidates once filled up to k. Each improvement is reported."""
    best, most = NOTHING, -1
    for candidate in candidates:
        filled = problem.filled(candidate)
        if (weight := problem.objective(filled)) > most:
            best, most = filled, weight
            context.report(best)
        if context.should_stop():
            break
    return problem.filled(best)

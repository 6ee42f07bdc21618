"""What the hyperedges of a posed question rest on, and what they lack, under a choice.

With gates there may be several ways to cover one. Each answer is a hypergraph on the input's
vertices, with the labels and weights of the hyperedges that it is about.
"""

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints, distinct, mask_of
from hyperdense.model.gates.ways import Pairs, best_ways, pivots
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed


def relied_on(posed: Posed, chosen: Ints, groups: Ints | None = None) -> Hypergraph:
    """The covered hyperedges, each with all the vertices without which it would be lost.

    One that no single loss would uncover is left out. With a group for each vertex, they hold the
    groups that they cannot do without.
    """
    h, chosen = posed.hypergraph, np.sort(chosen)
    places = np.arange(h.n_vertices) if groups is None else groups
    if gating := posed.gating:
        each = Hypergraph.from_csr(np.arange(len(chosen) + 1), chosen, range(h.n_vertices))
        each = closed(posed, each)
        ptr, moves = csr.as_sets(each.edge_ptr, places[each.edge_vertices])
        dropping, on = (np.repeat(chosen, np.diff(ptr)), moves), gating.gates._states(chosen)
        some = _of_pairs(h, pivots(gating.gates, gating.hypergraph, on, dropping, adding=False))
    else:
        some = closed(posed, h.select_edges(posed.covered(chosen)))
    if groups is None:
        return some
    members, every = (
        some.edge_vertices if gating else groups[some.edge_vertices],
        range(groups.max() + 1),
    )
    return Hypergraph.from_csr(some.edge_ptr, members, every, weights=some.weight_amounts)


def met_by(posed: Posed, chosen: Ints, edges: Ints) -> Hypergraph:
    """Some covered hyperedges, each with chosen vertices that are enough for it."""
    h = posed.hypergraph
    if not (gating := posed.gating):
        return h.select_edges(edges)
    prices = np.where(mask_of(chosen, h.n_vertices), 1.0, np.inf)
    prices[relied_on(posed, chosen).edge_vertices] = 0
    return _of_pairs(h, best_ways(gating.gates, gating.hypergraph, edges, prices, np.add))


def in_use(posed: Posed, chosen: Ints) -> Ints:
    """Those of a choice that are enough for all its weight, and for what must be covered."""
    edges = posed.covered(chosen)
    edges = distinct(edges[posed.hypergraph.weight_amounts.numerators[edges] > 0], posed.cover)
    some = closed(posed, met_by(posed, chosen, edges))
    return some.union(np.arange(some.n_edges))


def lacking(posed: Posed, chosen: Ints, barred: Ints) -> Hypergraph:
    """The uncovered hyperedges, each with a cheap way to cover it that avoids `barred` if it can.

    The way may hold chosen vertices too.
    """
    h, is_chosen = posed.hypergraph, mask_of(chosen, posed.hypergraph.n_vertices)
    edges = np.flatnonzero(~mask_of(posed.covered(chosen), h.n_edges))
    if not (gating := posed.gating):
        return h.select_edges(edges)
    costs = h.cost_amounts.numerators if posed.question.k is None else np.ones_like(h.costs)
    prices = exact_arrays.quotients(costs, max(exact_arrays.total(costs), 1)) + 1e-12
    prices[barred], prices[is_chosen] = np.inf, 0
    return _of_pairs(h, best_ways(gating.gates, gating.hypergraph, edges, prices, np.add))


def within_reach(posed: Posed, chosen: Ints) -> Hypergraph:
    """As `lacking`, with prerequisites. It comes once for each vertex that alone would cover it."""
    ways, h = lacking(posed, chosen, posed.exclude), posed.hypergraph
    if gating := posed.gating:
        others = np.flatnonzero(~mask_of(chosen, h.n_vertices))
        on, wired = gating.gates._states(chosen), gating.hypergraph
        edges, singles = pivots(gating.gates, wired, on, (others, others), adding=True)
        uncovered = np.flatnonzero(~mask_of(posed.covered(chosen), h.n_edges))
        ways = ways.select_edges(far := np.flatnonzero(~np.isin(uncovered, edges)))
        ptr = np.append(np.arange(len(edges)), len(edges) + ways.edge_ptr)
        members = np.append(singles, ways.edge_vertices)
        ways = Hypergraph(h._parts(ptr, members, np.append(edges, uncovered[far])))
    return closed(posed, ways)


def closed(posed: Posed, h: Hypergraph) -> Hypergraph:
    """With what its vertices require, unless that is too much to list."""
    return (posed.ruling and posed.ruling.rows.closed(h)) or h


def _of_pairs(h: Hypergraph, pairs: Pairs) -> Hypergraph:
    edges, sizes = np.unique(pairs[0], return_counts=True)
    return Hypergraph(h._parts(csr.pointers(sizes), pairs[1], edges))

"""`flow-network`: Appendix A, Min-Exp by a search over the networks N_q."""

from fractions import Fraction
from typing import Any

import numpy as np

import hyperdense as hd

_MOST_WORK = 200_000
"""The arcs of the network times the number of cuts."""
_SOURCE, _SINK = "s", "t"


class FlowNetwork:
    """Bisect on q. By Lemma A.1, a cut of N_q is below m exactly if some set is denser than q.

    With weights and costs, m is the total weight and n the total cost. Two densities a/b with
    b ≤ n are equal or more than 1/n² apart, so that is the paper's ε, and q is a multiple of it.
    """

    name = "flow-network"
    summary = "The paper's flow network and binary search, on networkx. Small inputs."
    guarantee = "exact"
    problems = (hd.MinExp,)

    def decline(self, problem: hd.MinExp) -> str | None:
        h = problem.hypergraph
        arcs = h.n_edges + h.n_incidences + h.n_vertices
        cuts = (h.total_weight * h.total_cost**2).bit_length()
        if cuts * arcs > _MOST_WORK:
            return (
                f"it would take {cuts} cuts of {arcs:,} arcs each, and its limit is "
                f"{_MOST_WORK:,} arcs in all"
            )
        return None

    def solve(self, problem: hd.MinExp, context: hd.Context) -> hd.Answer:
        h = problem.hypergraph
        epsilon = Fraction(1, h.total_cost**2)
        # The paper's q is above m/n, which misses the case that no part is denser than the whole.
        best: hd.Ints = np.flatnonzero(h.degrees)
        low, high = problem.objective(best) // epsilon, h.total_weight // epsilon
        # `best` is at least as dense as low·ε, and no set is denser than high·ε.
        while high - low > 1:
            context.report(best, high * epsilon)
            if context.should_stop():
                return hd.Answer(best)
            middle = (low + high) // 2
            context.progress(f"minimum cut at q = {float(middle * epsilon):.6g}")
            if len(edges := denser_than(h, middle * epsilon)):
                best, low = h.union(edges), middle
            else:
                high = middle
        return hd.Answer(best, optimal=True, guarantee=self.guarantee, ratio=1.0)


def denser_than(h: hd.Hypergraph, q: Fraction) -> hd.Ints:
    """E_s, the hyperedges on the source's side of a minimum cut, if its value is below m."""
    with hd.off_clock():
        import networkx as nx

    # networkx's default, preflow-push, is many times slower on a chain of hyperedges.
    value, (with_source, _) = nx.minimum_cut(
        network(h, q), _SOURCE, _SINK, flow_func=nx.flow.shortest_augmenting_path
    )
    is_below_m = value < h.total_weight * q.denominator
    return np.array([e for e in range(h.n_edges) if is_below_m and e in with_source], np.int64)


def network(h: hd.Hypergraph, q: Fraction) -> Any:
    """N_q, times q's denominator so that capacities are whole. Vertex v is the node m + v."""
    import networkx as nx

    graph, m = nx.DiGraph(), h.n_edges
    for e, weight in enumerate(h.weights.tolist()):
        graph.add_edge(_SOURCE, e, capacity=weight * q.denominator)
        # To networkx, an arc without a capacity has an infinite one.
        graph.add_edges_from((e, m + v) for v in h.edge(e).tolist())
    for v, cost in enumerate(h.costs.tolist()):
        graph.add_edge(m + v, _SINK, capacity=cost * q.numerator)
    return graph

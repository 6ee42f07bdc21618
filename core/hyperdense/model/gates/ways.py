"""Which vertices matter to a hyperedge, where there are several ways to cover it.

A hypergraph's last vertices are the gates. Pairs are the ids of hyperedges, rising, and a vertex
for each.
"""

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ints, Mask, distinct
from hyperdense.model.gates.gates import Gates, joined
from hyperdense.model.hypergraph import Hypergraph

Pairs = tuple[Ints, Ints]


def priced(gates: Gates, prices: np.ndarray, add: np.ufunc) -> tuple[np.ndarray, Mask]:
    """Of each vertex and gate, and which `members` are taken: a gate's cheapest, or its first.

    `add` says how prices come together: by their sum, or for times by the latest. A vertex that
    serves twice is priced twice, so a sum may not be the least.
    """
    values = np.append(prices.astype(np.float64), np.zeros(len(gates)))
    is_taken = np.zeros(len(gates.members), np.bool_)
    for layer, slots in gates._by_layer():
        owners, below = gates._owners[slots], gates.first + layer.start
        # One key that is nearly in order sorts several times as fast as two.
        keys = owners.astype(np.int64) * below + _standing(values[:below], gates.members[slots])
        order = slots.start + np.argsort(keys, kind="stable")
        ranks = np.arange(slots.start, slots.stop) - gates.ptr[owners]
        is_taken[taken := order[ranks < gates.thresholds[owners]]] = True
        add.at(values, gates.first + gates._owners[taken], values[gates.members[taken]])
    return values, is_taken


def _standing(values: np.ndarray, members: Ints) -> Ints:
    """Ranks in the order of the members' values, by sorting whichever of the two is shorter."""
    if len(members) < len(values):
        return np.unique(values[members], return_inverse=True)[1]
    return np.unique(values, return_inverse=True)[1][members]


def best_ways(gates: Gates, h: Hypergraph, edges: Ints, prices: np.ndarray, add: np.ufunc) -> Pairs:
    """For each of `edges`, the vertices that cover it as `priced` takes them."""
    is_taken = priced(gates, prices, add)[1]
    ways = csr.pointers(is_taken.astype(np.int64))[gates.ptr], gates.members[is_taken]
    ptr, members = csr.take_rows(h.edge_ptr, h.edge_vertices, edges)
    owners, found = np.repeat(edges, np.diff(ptr)), list[Ints]()
    if not len(gates):
        return owners, members
    while True:
        is_gate = members >= gates.first
        found.append(owners[~is_gate] * h.n_vertices + members[~is_gate])
        if not is_gate.any():
            return np.divmod(distinct(*found), h.n_vertices)
        keys = distinct(owners[is_gate] * h.n_vertices + members[is_gate])
        owners, members = np.divmod(keys, h.n_vertices)
        ptr, members = csr.take_rows(*ways, members - gates.first)
        owners = np.repeat(owners, np.diff(ptr))


def pivots(gates: Gates, h: Hypergraph, on: Mask, moves: Pairs, *, adding: bool) -> Pairs:
    """Each hyperedge with every move that alone would uncover it, or with `adding` cover it.

    `moves` pairs each vertex, rising, with the numbers of the moves that drop or add it.
    """
    gates = joined(gates, h.edge_ptr, h.edge_vertices, h.edge_sizes)
    counts = np.bincount(gates._owners[on[gates.members]], minlength=len(gates))
    margins = gates.thresholds - counts if adding else counts - gates.thresholds + 1
    span = int(moves[1].max(initial=0)) + 1
    ptr, turning = csr.grouped(*moves, gates.first)
    for layer, slots in gates._by_layer():
        owners = gates._owners[slots]
        can_turn = margins[owners] > 0
        ends, numbers = csr.take_rows(ptr, turning, gates.members[slots][can_turn])
        keys = np.repeat(owners[can_turn], np.diff(ends)) * span + numbers
        keys, turned = np.unique(keys, return_counts=True)
        owners, numbers = np.divmod(keys[turned >= margins[keys // span]], span)
        ends = owners.searchsorted(np.arange(layer.start, layer.stop), "right")
        ptr, turning = np.append(ptr, ptr[-1] + ends), np.append(turning, numbers)
    ptr = ptr[h.n_vertices :]
    return np.repeat(np.arange(h.n_edges), np.diff(ptr)), turning[ptr[0] :].astype(np.int64)

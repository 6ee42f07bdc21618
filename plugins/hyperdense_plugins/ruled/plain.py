"""Rows that come down to one budget, as prerequisites beside k do, go to the plain engine."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import total_weight
from hyperdense_plugins.ruled.residues import Residue
from hyperdense_plugins.ruled.scoreboard import Scoreboard


def solved_plainly(root: Residue, board: Scoreboard, context: hd.Context) -> bool:
    """Whether the question is such a one. If so, all the time that is left has gone to it."""
    limits, (graph, taken), goal = root.limits, root.rest, board.goal
    sizes = np.diff(limits.ptr)
    live = np.flatnonzero((sizes > 0) & ~(board.implied & (sizes == 2)))
    if len(live) != 1 or (live[0] == 0) != goal.minimise or not total_weight(graph):
        return False
    own = slice(limits.ptr[live[0]], limits.ptr[live[0] + 1])
    if limits.amounts[own].min() < 0 or limits.room[live[0]] < 0:
        return False
    costs, alone = np.zeros(root.n, np.int64), np.flatnonzero(graph.own)
    costs[limits.vertices[own]] = limits.amounts[own]
    h = hd.Hypergraph.from_csr(
        np.append(graph.edge_ptr, graph.edge_ptr[-1] + 1 + np.arange(len(alone))),
        np.append(graph.members, alone),
        range(root.n),
        weights=hd.Amounts(np.append(graph.weights, graph.own[alone])),
        costs=hd.Amounts(costs),
    )
    problem: hd.Problem = hd.BudgetedDkSH(h, int(limits.room[live[0]]))
    if goal.minimise:
        problem = hd.MpU(h, max(goal.need - taken.weight, 0))

    def take(found: hd.Solution) -> None:
        """A hyperedge holds all that it requires, so without idle vertices every row is met."""
        chosen = np.zeros(root.n, np.bool_)
        chosen[h.union(h.covered(found.vertices))] = True
        board.offer(root.choice(chosen))
        if found.bound is not None:
            bound = int(found.bound)
            board.cap(-bound - taken.cost if goal.minimise else bound + taken.weight)

    take(context.solve(problem, on_report=take))
    return True

"""First answers. No single one wins everywhere."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal, Remainder
from hyperdense_plugins.engine.melting import melted
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.kernels.graph import (
    FREE,
    IN,
    OUT,
    UNLIMITED,
    Graph,
    degrees,
    has_large_hyperedges,
    incidence,
)
from hyperdense_plugins.kernels.peeling import peeling_order


def peeling(graph: Graph, stop: hd.Ints) -> hd.Ints:
    return peeling_order(graph, incidence(graph), degrees(graph), stop)


def peeled(part: Remainder, goal: Goal, stop: hd.Ints) -> Choice:
    return part.best_prefix(peeling(part.graph, stop), goal)


def built(part: Remainder, goal: Goal, stop: hd.Ints) -> Choice:
    """Peeling credits a vertex with all of each hyperedge, which misleads where they are large."""
    return (melted if has_large_hyperedges(part.graph) else peeled)(part, goal, stop)


def rounded(part: Remainder, relaxation: Relaxation, goal: Goal, stop: hd.Ints) -> Choice:
    """Take what the relaxation takes whole, and peel what it takes in part."""
    chosen = relaxation.chosen
    states = np.where(chosen == 1, IN, np.where(chosen == 0, OUT, FREE)).astype(np.int8)
    return peeled(part.decided(states, UNLIMITED), goal, stop)


def suggested(part: Remainder, vertices: hd.Ints) -> Choice:
    return part.completed(np.isin(part.graph.ids, vertices))

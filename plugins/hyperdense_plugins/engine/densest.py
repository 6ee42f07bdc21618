"""The densest set: guess a density, prune to its core, and only then cut."""

from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine import loads
from hyperdense_plugins.engine.starts import peeling
from hyperdense_plugins.kernels.graph import (
    UNLIMITED,
    Graph,
    degrees,
    free_where,
    from_hypergraph,
    marginal_weights,
    restrict,
    total_weight,
    unfolded,
)
from hyperdense_plugins.kernels.split import split

_PRUNE_FROM = 1_000
"""Fewer incidences than this are cut sooner than they are pruned."""
_REPORT_FROM = 5_000_000
"""With fewer incidences than this the answer comes before anyone could use an early one."""
_BALANCINGS, _CLOSE, _ROUGH = 4, 1.05, 1.25
_CUT_IN_A_SECOND = 500_000
"""About so many incidences, unless the cuts are hard."""
_DIVISIBLE = 720_720
"""By every size up to 16."""
_EXACT_IN_FLOATS = 1 << 51
"""While total weight times total cost is below this, floats put all densities in their order."""


class Guess(NamedTuple):
    vertices: hd.Ints
    weight: int
    cost: int

    @property
    def density(self) -> Fraction:
        return Fraction(self.weight, self.cost)


def densest(h: hd.Hypergraph, context: hd.Context) -> hd.Answer:
    graph = unfolded(h)
    degree = degrees(graph)
    guess = densest_prefix(graph, order := _popular_first(graph, degree))
    if len(graph.members) >= _REPORT_FROM:
        context.report(guess.vertices, loads.in_order(graph, order).highest_density(graph))
    context.progress("pruning")
    while not context.should_stop():
        before = len(graph.members)
        keep = degree * guess.cost >= graph.costs * guess.weight
        graph = restrict(graph, free_where(keep), UNLIMITED)[0]
        if len(graph.members) >= 0.9 * before or len(graph.members) < _PRUNE_FROM:
            break
        degree = degrees(graph)
        again = densest_prefix(graph, _popular_first(graph, degree))
        guess = max(guess, again, key=lambda guess: guess.density)
    if len(graph.members) > loads.SLOW_TO_CUT:
        guess = _balanced(graph, guess, context)
    context.progress("cutting")
    top = split(graph, guess.weight, guess.cost, True, context.stop_flag)
    if len(top.ends):
        return hd.Answer(top.order, optimal=True, guarantee="exact", ratio=1)
    return hd.Answer(guess.vertices, _popular_loads(graph).highest_density(graph))


def _balanced(graph: Graph, guess: Guess, context: hd.Context) -> Guess:
    """Reports a close bound, in case the cuts take all the time. A better guess saves some cuts.

    Balancing outlasts an easy cut, so with ample time to cut, a rough bound is enough.
    """
    is_ample = len(graph.members) < _CUT_IN_A_SECOND * context.time_left
    enough = _ROUGH if is_ample else _CLOSE
    if (highest := _even_loads(graph).highest_density(graph)) <= guess.density * enough:
        context.report(guess.vertices, highest)
        return guess
    order = _popular_first(graph, degrees(graph))
    for found, _ in islice(loads.balanced(graph, order, context.stop_flag), _BALANCINGS):
        guess = max(guess, densest_prefix(graph, found.order(graph)), key=lambda g: g.density)
        context.report(guess.vertices, highest := found.highest_density(graph))
        if highest <= guess.density * enough:
            break
    return guess


def _even_loads(graph: Graph) -> loads.Loads:
    """Each hyperedge in equal shares, rounded up. That is close where all vertices are alike."""
    scale = max(1, min(_DIVISIBLE, (1 << 61) // max(1, total_weight(graph))))
    shares = -(-graph.weights * scale // np.diff(graph.edge_ptr))
    return loads.Loads(degrees(graph._replace(weights=shares, own=graph.own * scale)), scale)


def densest_peeled(h: hd.Hypergraph, context: hd.Context) -> hd.Answer:
    graph = from_hypergraph(h)
    guess = densest_prefix(graph, peeling(graph, context.stop_flag))
    if context.should_stop():
        return hd.Answer(guess.vertices)
    words = f"within {h.rank}, the rank"
    if h.total_weight * h.total_cost < _EXACT_IN_FLOATS:
        return hd.Answer(guess.vertices, guarantee=words, ratio=h.rank)
    ratio = h.rank * (1 + 8 / _EXACT_IN_FLOATS)
    return hd.Answer(guess.vertices, guarantee=f"{words}, up to rounding", ratio=ratio)


def densest_prefix(graph: Graph, order: hd.Ints) -> Guess:
    weights, costs = np.cumsum(marginal_weights(graph, order)), np.cumsum(graph.costs[order])
    last = int(np.argmax(weights / costs))
    return Guess(graph.ids[order[: last + 1]], int(weights[last]), int(costs[last]))


def _popular_first(graph: Graph, degree: hd.Ints) -> hd.Ints:
    """Short integers get a radix sort. numpy's usual one is slow where nearly all are equal."""
    if degree.max(initial=0) < 1 << 15 and (graph.costs == 1).all():
        return np.argsort(-degree.astype(np.int16), kind="stable")
    return np.argsort(-degree / graph.costs)


def _popular_loads(graph: Graph) -> loads.Loads:
    return loads.in_order(graph, _popular_first(graph, degrees(graph)))

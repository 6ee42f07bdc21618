"""Finding groups: set aside what cannot count, follow a solver under the clock, check and lift."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints, Mask, distinct, mask_of
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.layering import GroupIds, Grouping
from hyperdense.model.posed import Posed
from hyperdense.solve import clock
from hyperdense.solve.dense.yields import checked_ids, collected, fitted
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import Ending

_WHOLE = 10
"""A component of so many hyperedges is always one group."""


class RankedGroup(NamedTuple):
    """One group in the ids of the input. Its weight and its cost are in numerators."""

    score: Fraction
    density: Fraction
    weight: int
    cost: int
    vertices: Ints
    edges: Ints
    locally_densest: bool


class Ranked(NamedTuple):
    groups: list[RankedGroup]
    left_out: int
    exact: bool
    ending: Ending


class Counting(NamedTuple):
    """The part of the input that groups are made from."""

    free: Mask
    """By vertex: whether it is paid for."""
    edges: Ints
    left_out: int
    whole_up_to: int


def counting(posed: Posed, h: Hypergraph) -> Counting:
    """Ranking by sharing keeps small components whole, and sets aside thin records at hubs.

    The rarer it is to share anything, the less likely a link is by chance, and so the larger a
    component may be. A record with nothing but an office's address is incomplete, not suspicious.
    """
    free = ~mask_of(posed.include, h.n_vertices) & (h.costs > 0)
    allowed = np.flatnonzero(~mask_of(posed.exclude, h.n_vertices))
    counts = mask_of(h.covered(allowed), h.n_edges) & (h.weights > 0) & _holding(h, free)
    if posed.question.rank_by == "density":
        return Counting(free, np.flatnonzero(counts), 0, 0)
    degrees = (h if counts.all() else h.select_edges(np.flatnonzero(counts)))._holders
    sharing = int((counts & _holding(h, free & (degrees > 1))).sum())
    limit = max(_WHOLE, _WHOLE * (int(counts.sum()) - sharing) // max(sharing, 1))
    thin = np.flatnonzero(counts & (h.edge_sizes == 1))
    only = h.edge_vertices[h.edge_ptr[thin]]
    at_hub = (degrees[only] > limit) & (2 * np.bincount(only)[only] < degrees[only])
    aside = np.setdiff1d(thin[at_hub], _named(posed, h))
    counts[aside] = False
    return Counting(free, np.flatnonzero(counts), len(aside), limit)


def find_groups(posed: Posed, settings: Settings) -> Ranked:
    started, question, h = clock.now(), posed.question, posed.problem.in_vertices().hypergraph
    is_around = any(map(len, posed.around))
    near, first = _touching(h, *posed.around) if is_around else posed.around[1], _named(posed, h)
    free, edges, left_out, whole_up_to = counting(posed, h)
    vertices = np.flatnonzero(free)
    rest = h if len(edges) == h.n_edges else h.select_edges(edges)
    rest = rest if free.all() else rest.project(free)
    # Each of `edges` is a copy of one hyperedge of the merged hypergraph that the solver sees.
    _, copy_of, copies = np.unique(rest.first_copies(), return_inverse=True, return_counts=True)
    near, first = (np.unique(copy_of[np.isin(edges, ids)]) for ids in (near, first))
    found: list[GroupIds] = []
    ending: Ending = "finished"
    merged, exact, unit = fitted(rest.merged())
    if len(edges) and (len(near) or not is_around):
        asked = Grouping(
            merged,
            copies,
            top=question.top,
            min_edges=question.min_edges,
            rank_by=question.rank_by,
            near=near,
            first=first,
            whole_up_to=whole_up_to,
        )
        found, ending = collected(asked, settings, started)
    ptr, originals = csr.grouped(copy_of, edges, len(copies))
    weights, costs = h.weight_amounts, h.cost_amounts

    def lifted(group: GroupIds) -> RankedGroup:
        own = vertices[checked_ids(group.vertices, len(vertices), "vertices", settings.solver)]
        rows = checked_ids(group.edges, len(copies), "hyperedges", settings.solver)
        held = np.sort(csr.take_rows(ptr, originals, rows)[1])
        weight, cost = map(exact_arrays.total, (weights.numerators[held], costs.numerators[own]))
        density = Fraction(weight * costs.denominator, cost * weights.denominator)
        score = density if question.rank_by == "density" else Fraction(group.score) * unit
        alone = bool(exact and group.locally_densest and len(_within(h, held)) == len(own))
        return RankedGroup(score, density, weight, cost, own, held, alone)

    ranked = [lifted(group) for group in found]
    if not exact and not len(first):
        ranked.sort(key=lambda group: (group.score, group.density), reverse=True)
    return Ranked(ranked, left_out, exact, ending)


def _touching(h: Hypergraph, vertices: Ints, edges: Ints) -> Ints:
    """The hyperedges that hold one of these vertices, or a vertex of these hyperedges."""
    touched = mask_of(np.concatenate((vertices, _within(h, edges))), h.n_vertices)
    return np.flatnonzero(_holding(h, touched))


def _named(posed: Posed, h: Hypergraph) -> Ints:
    """The hyperedges that are known or asked about, or that hold a vertex that is asked about."""
    vertices, edges = posed.around
    holders = _touching(h, vertices, edges[:0]) if len(vertices) else vertices
    return distinct(holders, edges, posed.known)


def _holding(h: Hypergraph, vertices: Mask) -> Mask:
    return csr.reduce_rows(np.logical_or, vertices, h.edge_ptr, h.edge_vertices)


def _within(h: Hypergraph, edges: Ints) -> Ints:
    """As `h.union`, without its pass over all vertices for each group."""
    return distinct(csr.take_rows(h.edge_ptr, h.edge_vertices, edges)[1])

"""Finding groups: set aside what cannot count, follow a solver under the clock, check and lift."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.layering import GroupIds, Grouping
from hyperdense.model.posed import Posed
from hyperdense.solve import clock
from hyperdense.solve.dense.yields import checked_ids, collected, fitted
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import Ending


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


def find_groups(posed: Posed, settings: Settings) -> Ranked:
    started, question, h = clock.now(), posed.question, posed.problem.in_vertices().hypergraph
    is_around = any(map(len, posed.around))
    near, first = _touching(h, *posed.around) if is_around else posed.around[1], posed.around[1]
    free = ~mask_of(posed.include, h.n_vertices) & (h.costs > 0)
    allowed = np.flatnonzero(~mask_of(posed.exclude, h.n_vertices))
    counting = mask_of(h.covered(allowed), h.n_edges)
    counting &= (h.weights > 0) & csr.reduce_rows(np.logical_or, free, h.edge_ptr, h.edge_vertices)
    thin = counting & (h.edge_sizes == 1) & (question.rank_by == "sharing")
    edges, vertices = np.flatnonzero(counting & ~thin), np.flatnonzero(free)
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
    return Ranked(ranked, int(thin.sum()), exact, ending)


def _touching(h: Hypergraph, vertices: Ints, edges: Ints) -> Ints:
    """The hyperedges that hold one of these vertices, or a vertex of these hyperedges."""
    touched = mask_of(np.concatenate((vertices, _within(h, edges))), h.n_vertices)
    return np.flatnonzero(csr.reduce_rows(np.logical_or, touched, h.edge_ptr, h.edge_vertices))


def _within(h: Hypergraph, edges: Ints) -> Ints:
    """As `h.union`, without its pass over all vertices for each group."""
    return np.unique(csr.take_rows(h.edge_ptr, h.edge_vertices, edges)[1])

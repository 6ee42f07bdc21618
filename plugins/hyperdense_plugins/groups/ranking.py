"""Ranks the groups level by level, and stops where no later group could reach the top.

Hyperedges of a level and the levels below it weigh at most that level's density times the cost
of their vertices. So no group's score is above the density of the level at which it starts.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.gathering import UNPLACED, GroupLedger, Tallies, gather
from hyperdense_plugins.kernels.graph import Reals, degrees, incidence, unfolded

_EVIDENCE = 10
"""A group of this many hyperedges is credited with half of its lead over the usual density."""


class _Entry(NamedTuple):
    """Ordered as the ranking, with the best last. Only `earliness` is never tied."""

    is_first: bool
    score: float
    height: int
    """The level's number, negated."""
    earliness: int
    """The least of its hyperedges' ids, negated."""
    start: int
    end: int
    alone: bool


def best_groups(problem: hd.Grouping, context: hd.Context) -> Iterator[hd.GroupIds]:
    h, ledger, tidy = problem.hypergraph, _ledger(problem), problem.rank_by == "sharing"
    usual = h.total_weight / int(h.costs[ledger.reach > 0].sum())
    near, first = (np.isin(np.arange(h.n_edges), ids) for ids in (problem.near, problem.first))
    near_left, first_left = int(near.sum()), int(first.sum())
    best: list[_Entry] = []
    start = 0
    for number, level in enumerate(context.levels()):
        context.progress(f"grouping level {number + 1:,}")
        density = level.weight / level.cost
        found = gather(ledger, level.vertices, number, density, start, tidy, context.stop_flag)
        if context.should_stop():
            break
        if not len(found.ends):
            continue
        edges, offsets = ledger.gathered[start : found.ends[-1]], found.starts - start
        start = int(found.ends[-1])
        wanted = found.copies >= problem.min_edges
        if len(problem.near):
            wanted &= np.logical_or.reduceat(near[edges], offsets)
            near_left -= int(near[edges].sum())
            first_left -= int(first[edges].sum())
        columns = (
            np.logical_or.reduceat(first[edges], offsets),
            _sharing(found, usual) if tidy else np.full(len(offsets), density),
            np.full(len(offsets), -number),
            -np.minimum.reduceat(edges, offsets),
            *(found.starts, found.ends, found.alone > 0),
        )
        entries = map(_Entry, *(column[wanted].tolist() for column in columns))
        for entry in entries:
            (heapq.heappush if len(best) < problem.top else heapq.heappushpop)(best, entry)
        full = len(best) == problem.top and not first_left
        if (full and best[0][:2] >= (False, density)) or (len(problem.near) and not near_left):
            break
    for entry in sorted(best, reverse=True):
        edges = np.sort(ledger.gathered[entry.start : entry.end])
        vertices = np.unique(h.select_edges(edges).edge_vertices)
        own = vertices[ledger.level[vertices] >= -entry.height]
        yield hd.GroupIds(own, edges, entry.score, entry.alone)


def _sharing(found: Tallies, usual: float) -> Reals:
    """The density of a group on its own, drawn towards the usual one if it is small or repetitive.

    Five accounts of one family are as dense as a ring of twenty, but far less of a surprise.
    """
    density = found.weights / found.costs
    belief = (found.ends - found.starts) / (found.copies + _EVIDENCE)
    return np.minimum(density, usual + (density - usual) * belief)


def _ledger(problem: hd.Grouping) -> GroupLedger:
    h = problem.hypergraph
    graph, copies = unfolded(h), np.array(problem.copies, np.int64)
    return GroupLedger(
        graph,
        incidence(graph),
        copies,
        reach=degrees(graph._replace(weights=copies)),
        level=np.full(h.n_vertices, UNPLACED),
        missing=h.edge_sizes.astype(np.int64),
        group=np.full(h.n_edges, -1),
        gathered=np.empty(h.n_edges, np.int64),
        scratch=np.zeros((2, h.n_vertices), np.int64),
    )

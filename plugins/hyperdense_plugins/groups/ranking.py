"""Ranks the groups level by level, and stops where no later group could reach the top.

Hyperedges of a level and the levels below it weigh at most that level's density times the cost
of their vertices. So no group's score is above the density of the level at which it starts.
"""

import heapq
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd
from hyperdense_plugins.groups.joining import joined
from hyperdense_plugins.kernels.gathering import UNPLACED, GroupLedger, gather
from hyperdense_plugins.kernels.graph import degrees, incidence, unfolded

_EVIDENCE = 10
"""A group of this many hyperedges is credited with half of its lead over the usual density."""


class _Entry(NamedTuple):
    """Ordered as the ranking, with the best last. Only `earliness` is never tied."""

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
    near = np.isin(np.arange(h.n_edges), problem.near)
    beside = _neighbours(h, problem.first)
    near_left, beside_left = int(near.sum()), int(beside.sum())
    best: list[_Entry] = []
    # By their starts, all the groups that a hyperedge of `first` is in or might join.
    kept: dict[int, _Entry] = {}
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
        sharing = _sharing(
            found.weights / found.costs, found.ends - found.starts, found.copies, usual
        )
        columns = (
            sharing if tidy else np.full(len(offsets), density),
            np.full(len(offsets), -number),
            -np.minimum.reduceat(edges, offsets),
            *(found.starts, found.ends, found.alone > 0),
        )
        for entry in _entries(columns, wanted):
            (heapq.heappush if len(best) < problem.top else heapq.heappushpop)(best, entry)
        if beside_left:
            touched = np.logical_or.reduceat(beside[edges], offsets)
            kept |= {entry.start: entry for entry in _entries(columns, touched)}
            beside_left -= int(beside[edges].sum())
        is_full = len(best) == problem.top and best[0].score >= density
        if not beside_left and (is_full or (len(problem.near) and not near_left)):
            break
    first = [
        parts
        for parts in joined(ledger, problem.first, {x.start: x.end for x in kept.values()})
        if _may_lead(problem, _edges(ledger, [kept[x] for x in parts]), near)
    ]
    taken = {start for parts in first for start in parts}
    leading = (_merged(problem, ledger, [kept[x] for x in parts], usual) for parts in first)
    others = ((x, _edges(ledger, [x])) for x in sorted(best, reverse=True) if x.start not in taken)
    ranked = chain(sorted(leading, key=lambda pair: pair[0], reverse=True), others)
    for entry, held in islice(ranked, problem.top):
        yield hd.GroupIds(_own(h, ledger, entry, held), held, entry.score, entry.alone)


def _entries(columns: Sequence[NDArray[Any]], which: hd.Mask) -> Iterator[_Entry]:
    return map(_Entry, *(column[which].tolist() for column in columns))


def _sharing(density: Any, distinct: Any, copies: Any, usual: float) -> Any:
    """The density of a group on its own, drawn towards the usual one if it is small or repetitive.

    Five accounts of one family are as dense as a ring of twenty, but far less of a surprise.
    """
    return np.minimum(density, usual + (density - usual) * (distinct / (copies + _EVIDENCE)))


def _neighbours(h: hd.Hypergraph, edges: hd.Ints) -> hd.Mask:
    """The hyperedges that share a vertex with these, which are among them."""
    if not len(edges):
        return np.zeros(h.n_edges, np.bool_)
    held = np.isin(np.arange(h.n_vertices), h.union(edges))
    return np.logical_or.reduceat(held[h.edge_vertices], h.edge_ptr[:-1])


def _may_lead(problem: hd.Grouping, edges: hd.Ints, near: hd.Mask) -> bool:
    is_enough = problem.copies[edges].sum() >= min(2, problem.min_edges)
    return bool(is_enough and (not len(problem.near) or near[edges].any()))


def _edges(ledger: GroupLedger, parts: list[_Entry]) -> hd.Ints:
    return np.sort(np.concatenate([ledger.gathered[x.start : x.end] for x in parts]))


def _own(h: hd.Hypergraph, ledger: GroupLedger, entry: _Entry, edges: hd.Ints) -> hd.Ints:
    vertices = np.unique(h.select_edges(edges).edge_vertices)
    return vertices[ledger.level[vertices] >= -entry.height]


def _merged(
    problem: hd.Grouping, ledger: GroupLedger, parts: list[_Entry], usual: float
) -> tuple[_Entry, hd.Ints]:
    h, edges = problem.hypergraph, _edges(ledger, parts)
    if len(parts) == 1:
        return parts[0], edges
    height = max(part.height for part in parts)
    entry, weight = _Entry(0, height, -int(edges[0]), 0, 0, False), int(h.weights[edges].sum())
    if problem.rank_by == "density":
        return entry._replace(score=weight / h.cost(_own(h, ledger, entry, edges))), edges
    density = weight / int(h.costs[np.unique(h.select_edges(edges).edge_vertices)].sum())
    score = _sharing(density, len(edges), problem.copies[edges].sum(), usual)
    return entry._replace(score=float(score)), edges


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
        whole_up_to=int(problem.whole_up_to),
    )

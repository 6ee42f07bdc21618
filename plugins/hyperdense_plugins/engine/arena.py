"""Translates between the engine's parts and choices and the arrays that a walk moves on."""

from functools import cached_property

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Remainder
from hyperdense_plugins.kernels.graph import (
    FREE,
    IN,
    OUT,
    Amounts,
    Graph,
    Incidence,
    Index,
    States,
    degrees,
    free_where,
    incidence,
    is_pairwise,
)
from hyperdense_plugins.kernels.moves import Space, Walk, gains
from hyperdense_plugins.kernels.softening import hopes

_FAR, _MOST_LACKING = 8, 100


class Arena:
    """A part, laid out for moves by vertices and by hyperedges. Searchers share one."""

    def __init__(self, part: Remainder) -> None:
        self.part = part
        self.size = len(part.graph.members) + len(part.graph.own)

    @cached_property
    def _at(self) -> Incidence:
        return incidence(self.part.graph)

    @cached_property
    def _adjacency(self) -> tuple[Index, Amounts]:
        graph, at = self.part.graph, self._at
        return graph.members[at.slots ^ 1], graph.weights[at.edges]

    @cached_property
    def _degrees(self) -> hd.Ints:
        return degrees(self.part.graph)

    @cached_property
    def _unfolded(self) -> tuple[Graph, Incidence]:
        """With the singletons as hyperedges again, since they too are moves."""
        graph = self.part.graph
        alone = np.flatnonzero(graph.own).astype(np.uint32)
        ends = graph.edge_ptr[-1] + np.arange(1, len(alone) + 1, dtype=np.uint32)
        graph = graph._replace(
            edge_ptr=np.concatenate((graph.edge_ptr, ends)),
            members=np.concatenate((graph.members, alone)),
            weights=np.concatenate((graph.weights, graph.own[alone])),
        )
        return graph, incidence(graph)

    def empty_walk(self, by_edges: bool, minimise: bool) -> tuple[Space, Walk]:
        graph, at = self._unfolded if by_edges else (self.part.graph, self._at)
        starts, by_neighbours = graph.edge_ptr[:-1], is_pairwise(graph) and not by_edges
        if by_edges:
            sides = graph.edge_ptr, graph.members, at.ptr, at.edges, graph.costs
            gain = graph.weights
            price = at_stake = np.add.reduceat(graph.costs[graph.members], starts)
            hits = np.zeros((len(graph.own), 2), np.uint32)
        elif by_neighbours:
            partners, weights = self._adjacency
            sides = at.ptr, partners, graph.edge_ptr, graph.members, weights
            gain = at_stake = graph.own.copy()
            price, hits = graph.costs, np.zeros((0, 2), np.uint32)
        else:
            sides = at.ptr, at.edges, graph.edge_ptr, graph.members, graph.weights
            gain = at_stake = graph.own.copy()
            price = graph.costs
            names = np.bitwise_xor.reduceat(graph.members, starts)
            hits = np.stack((np.diff(graph.edge_ptr), names), axis=1)
        chosen, tally = np.zeros(len(gain), np.int8), np.zeros(7, np.int64)
        walk = Walk(chosen, gain, price, at_stake, hits, tally, chosen.copy())
        return Space(*sides, by_edges, by_neighbours, minimise), walk

    def neighbours(self, vertex: int) -> hd.Mask:
        """The vertices that share a hyperedge with it."""
        graph, at = self.part.graph, self._at
        edges = at.edges[at.ptr[vertex] : at.ptr[vertex + 1]]
        starts = graph.edge_ptr[edges].astype(np.int64)
        sizes = graph.edge_ptr[edges + 1] - starts
        shifts = np.repeat(starts - np.cumsum(sizes) + sizes, sizes)
        near = np.zeros(len(graph.own), np.bool_)
        near[graph.members[shifts + np.arange(len(shifts))]] = True
        return near

    def near(self, choice: Choice, count: int, budget: int, rng: np.random.Generator) -> "Arena":
        """Only the `count` vertices of `choice` that gain least, and as many others that gain most.

        The rest stay as they are, so that moves and sweeps here take a fraction of the time.
        """
        graph, inside = self.part.graph, self.items(choice, False) > 0
        # A little of the degree tells apart the many vertices that alone would complete nothing.
        hope = self._degrees * rng.uniform(0.001, 0.002, len(inside))
        worth = gains(graph, free_where(inside)) + hope
        return self._around(inside, worth, count, count, budget)

    def wide(self, choice: Choice, count: int, budget: int, rng: np.random.Generator) -> "Arena":
        """As `near`, with the vertices that would help to complete a hyperedge together."""
        graph, inside = self.part.graph, self.items(choice, False) > 0
        lacking = np.arange(_MOST_LACKING + 1).clip(1)
        worth = hopes(graph, free_where(inside), rng.uniform(0.6, 0.85) ** (lacking - 1) / lacking)
        worth *= rng.lognormal(0, rng.uniform(0.1, 0.4), len(worth))
        return self._around(inside, worth, count, count * 3 // 2, budget)

    def adopting(self, choice: Choice, rank: int, budget: int) -> Remainder | None:
        """The part with one of the hyperedges far from `choice` taken, by its rank in weight."""
        graph, outside = self.part.graph, self.items(choice, False) == 0
        starts, costs = graph.edge_ptr[:-1], graph.costs[graph.members]
        far = np.add.reduceat(outside[graph.members], starts, dtype=np.int64) >= _FAR
        far &= np.add.reduceat(costs, starts) <= (budget - self.part.taken.cost) // 2
        if rank >= len(edges := np.flatnonzero(far)):
            return None
        edge = edges[np.argpartition(-graph.weights[edges], rank)[rank]]
        states = np.full(len(outside), FREE, np.int8)
        states[graph.members[graph.edge_ptr[edge] : graph.edge_ptr[edge + 1]]] = IN
        return self.part.decided(states, budget)

    def _around(
        self, inside: hd.Mask, worth: np.ndarray, ins: int, outs: int, budget: int
    ) -> "Arena":
        order = np.argsort(worth / self.part.graph.costs)
        states = np.where(inside, IN, OUT).astype(np.int8)
        states[order[inside[order]][:ins]] = states[order[~inside[order]][-outs:]] = FREE
        return Arena(self.part.decided(states, budget))

    def items(self, choice: Choice, by_edges: bool) -> States:
        inside = np.isin(self.part.graph.ids, choice.vertices)
        if by_edges:
            graph = self._unfolded[0]
            inside = np.logical_and.reduceat(inside[graph.members], graph.edge_ptr[:-1])
        return free_where(inside)

    def choice(self, items: States, by_edges: bool) -> Choice:
        inside = items > 0
        if by_edges:
            graph = self._unfolded[0]
            members = graph.members[np.repeat(inside, np.diff(graph.edge_ptr))]
            inside = np.bincount(members, minlength=len(graph.own)) > 0
        return self.part.completed(inside)

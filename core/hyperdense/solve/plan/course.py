"""A plan's question in ids: what any order of it covers when, and how an order is made a plan."""

from collections import Counter
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.circles import needs_first
from hyperdense.model.errors import InputError
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.gates.gates import Gates
from hyperdense.model.gates.gating import behind_needs
from hyperdense.model.gates.ways import best_ways
from hyperdense.model.ordering import Ordering
from hyperdense.model.posed import Posed
from hyperdense.model.rules.rows import Rows, direct_needs
from hyperdense.solve.frontier import axis


class Timeline(NamedTuple):
    """Amounts are in numerators. `spent` and `covered` are of each prefix, from the empty one."""

    order: Ints
    lengths: Ints
    """For each hyperedge, that of the first prefix that covers it, or more than all."""
    spent: Exact
    covered: Exact

    @property
    def waiting(self) -> int:
        return exact_arrays.total(exact_arrays.product(np.diff(self.covered), self.spent[1:]))


class Course:
    """A vertex counts only with what it requires, but one that is owned requires nothing."""

    def __init__(self, posed: Posed) -> None:
        self.posed, self.priced = posed, axis.priced(posed.hypergraph, None)[0]
        self.owned = np.zeros(0, np.int64) if posed.current is None else posed.current
        for label in self.priced.vertex_labels.take(np.intersect1d(self.owned, posed.exclude)):
            raise InputError(f"The vertex {label!r} is both owned and excluded.")
        needs, had = direct_needs(posed.ruling.rows) if posed.ruling else {}, {*self.owned.tolist()}
        self._needs = {v: each for v, each in needs.items() if v not in had}
        h, gates = self.priced, Gates.of(self.priced.n_vertices, [])
        if posed.gating:
            h, gates = posed.gating.hypergraph, posed.gating.gates
        if self._needs:
            rows = Rows.of(({v: 1, x: -1}, 0) for v, each in self._needs.items() for x in each)
            closed = None if posed.gating else rows.closed(h)
            gates, h = (gates, closed) if closed else behind_needs(gates, h, self._needs)
        self.problem = Ordering(h, gates)
        self.allowed = ~mask_of([*self.owned, *posed.exclude], gates.first)

    def timeline(self, order: Ints) -> Timeline:
        lengths = self.problem._lengths(order, self.owned)
        weights = self.priced.weight_amounts.numerators
        gains = np.zeros(len(order) + 2, weights.dtype)
        np.add.at(gains, lengths, weights)
        spent = csr.pointers(self.priced.cost_amounts.numerators[order])
        return Timeline(order, lengths, spent, np.cumsum(gains[:-1]))

    def tidied(self, some: Ints) -> Timeline:
        """With all else that is needed, and no longer a wait.

        Each vertex comes when a hyperedge of some weight first needs it, after what it requires.
        """
        problem, left = self.problem, self.allowed & ~mask_of(some, len(self.allowed))
        order = np.append(some[self.allowed[some]], np.flatnonzero(left))
        h, lengths = problem.hypergraph, problem._lengths(order, self.owned)
        edges = np.flatnonzero((lengths <= len(order)) & (h.weight_amounts.numerators > 0))
        places = problem._places(order, self.owned)
        owners, vertices = best_ways(problem.gates, h, edges, places, np.maximum)
        due = np.full(len(places), len(order) + 1)
        np.minimum.at(due, vertices, lengths[owners])
        order = order[due[order] <= len(order)]
        found = self.timeline(order[np.lexsort((self.ranks[order], due[order]))])
        needed = int(found.covered.searchsorted(found.covered[-1]))
        return found if needed == len(order) else self.timeline(found.order[:needed])

    @cached_property
    def ranks(self) -> Ints:
        """They rise from a prerequisite to what needs it. Only a circle, and 0, are shared."""
        ranks = np.zeros(len(self.allowed), np.int64)
        for rank, circle in enumerate(needs_first(self._needs), 1):
            ranks[circle] = rank
        return ranks

    def violation(self, order: Ints) -> str | None:
        """Why these distinct ids are no plan."""
        labels, places = self.priced.vertex_labels, self.problem._places(order, self.owned)
        for label in labels.take(order[~self.allowed[order]]):
            return f"{label!r} is owned or excluded"
        for vertex in order.tolist():
            for needed in self._needs.get(vertex, ()):
                latest = len(order) if self.ranks[needed] == self.ranks[vertex] else places[vertex]
                if places[needed] > latest:
                    return f"{labels[vertex]!r} comes before {labels[needed]!r}, which it requires"
        runs = Counter(rank for rank, _ in groupby(self.ranks[order].tolist()) if rank)
        if max(runs.values(), default=0) > 1:
            return "a circle of prerequisites is split"
        covered = self.timeline(order).covered
        if covered[-1] < self.tidied(order).covered[-1]:
            return "it ends before all is covered that can be"
        if len(order) and covered[-1] == covered[-2]:
            return "it goes on after all is covered"
        return None

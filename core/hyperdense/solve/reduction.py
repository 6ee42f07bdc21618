"""What every solver gets for free, and the way back to the caller's problem.

Excluded vertices go with their hyperedges. Included vertices, and those that cost nothing, are
taken and leave their hyperedges; under rows only the former are. So do the gates that this
decides. Weightless hyperedges go, and repeats are merged.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ids, Ints, mask_of
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Value
from hyperdense.model.problems import Problem
from hyperdense.solve.treatments import Treatment, treated


class Reduction:
    """`problem` is what is left for a solver, or None when `settled()` is already optimal."""

    def __init__(self, original: Problem, include: Ids = (), exclude: Ids = ()) -> None:
        self.original = original = original.in_vertices()
        self._treatment = treated(original)
        h = self._treatment.priced
        self._included, self._excluded = (
            np.unique(np.asarray(v, np.intp)) if len(v) else np.zeros(0, np.intp)
            for v in (include, exclude)
        )
        self._free = self._taken = self._included[:0]
        self._kept: Ints | None = None
        self._taken_weight: Any = 0
        self._taken_cost: Any = h.cost_amounts.total(self._included)
        if not h.weights.all():
            h = h.select_edges(np.flatnonzero(h.weights))
        rest = self._treatment
        is_decided = len(exclude) or len(original._on(self._included))
        if is_decided or not (rest.has_rows or h.costs.all()):
            h, rest = self._without_decided(h)
        self.remainder = h.merged()
        self.problem = rest.remaining(self.remainder, self._taken_weight, self._taken_cost)

    def _without_decided(self, h: Hypergraph) -> tuple[Hypergraph, Treatment]:
        allowed = ~mask_of(self._excluded, h.n_vertices)
        included = mask_of(self._included, h.n_vertices)
        if len(both := np.flatnonzero(included & ~allowed)):
            raise InputError(f"The vertex with the id {both[0]} is both included and excluded.")
        free = allowed & ~included & (h.costs == 0) & (not self._treatment.has_rows)
        implied, choosable = self.original._on, self.original._choosable
        free[choosable:] = False
        self._free, self._taken = np.flatnonzero(free), np.flatnonzero(included | free)
        on, possible = implied(self._taken), implied(np.flatnonzero(allowed[:choosable]))
        self._taken_weight = h.weight_amounts.total(h.covered(on))
        keep = mask_of(possible, h.n_vertices) & ~mask_of(on, h.n_vertices)
        self._kept = np.flatnonzero(keep)
        return h.select_edges(h.covered(possible)).project(keep), self._treatment.given(keep, on)

    def settled(self) -> Solution:
        """The optimum, when no problem is left."""
        vertices: Ints
        if self._treatment.counts:
            decided = np.concatenate((self._included, self._excluded))
            spare = np.flatnonzero(~mask_of(decided, self.original.hypergraph.n_vertices))
            vertices = np.union1d(
                self._included, spare[: self._treatment.limit - len(self._included)]
            )
        else:
            vertices = self.lift(self._included[:0])
        objective = self.original.objective(vertices)
        return Solution(vertices, objective, objective)

    def lift_solution(self, solution: Solution) -> Solution:
        if self._kept is None:
            return solution
        vertices = self.lift(solution.vertices)
        bound = None if solution.bound is None else self.lift_value(solution.bound)
        objective = self.original.objective(vertices)
        return replace(solution, vertices=vertices, objective=objective, bound=bound)

    def lift(self, vertices: Ints) -> Ints:
        """A solver's vertices as an answer to the original problem."""
        if self._kept is None:
            return vertices
        chosen = np.union1d(self._kept[vertices[vertices < len(self._kept)]], self._taken)
        if len(self._free):
            h = self.original.hypergraph
            chosen = np.setdiff1d(chosen, np.setdiff1d(self._free, h.union(h.covered(chosen))))
        return chosen

    def lift_order(self, order: Ints) -> Ints:
        """An order of the remainder's vertices, after those that were taken."""
        return order if self._kept is None else np.concatenate((self._taken, self._kept[order]))

    def original_ids(self, vertices: Ints) -> Ints:
        """Vertices of the remainder by their ids in the original, and nothing besides."""
        return vertices if self._kept is None else self._kept[vertices]

    def lower(self, vertices: Ids) -> Ints:
        """Vertices of the original as those of the remaining problem."""
        ids = np.asarray(vertices, np.intp)
        return ids if self._kept is None else np.flatnonzero(np.isin(self._kept, ids))

    def lift_value(self, value: Value) -> Value:
        """An objective or a bound of the remaining problem as one of the original."""
        return self._treatment.lifted(value, self._taken_weight, self._taken_cost)

"""A plan as a solver sees it."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.gates.gates import Gates
from hyperdense.model.gates.ways import priced
from hyperdense.model.problems import Problem


@dataclass(frozen=True, eq=False)
class Ordering(Problem):
    """The problem of putting vertices in the order with the least waiting.

    That is the sum, over the hyperedges, of the weight times what has been spent when it is first
    covered. This is what `plan` gives to a solver that lists this very class, whose `solve` is
    then a generator. It yields orders of vertex ids, which need not be complete, and whole numbers,
    which are proven bounds on the waiting. There may be no `gates`. They cost nothing.

    >>> h = hd.Hypergraph.from_edges([["jam", "tea"], ["tea"]])
    >>> problem = hd.Ordering(h, hd.Gates.of(2, []))
    >>> problem.objective([0, 1]), problem.objective([1, 0])
    (4, 3)
    """

    gates: Gates
    name: ClassVar[str] = "plan"
    maximise: ClassVar[bool] = False
    _by_name: ClassVar[bool] = True

    def objective(self, vertices: Ids) -> int:
        """The waiting of an order. What it leaves uncovered waits until its end."""
        h, order = self.hypergraph, np.asarray(vertices, np.intp)
        spent = csr.pointers(h.cost_amounts.numerators[order])
        waits = spent[np.minimum(self._lengths(order), len(order))]
        return exact_arrays.total(exact_arrays.product(waits, h.weight_amounts.numerators))

    def violation(self, vertices: Ids) -> str | None:
        is_whole = (self._lengths(vertices) <= len(vertices)).all()
        return None if is_whole else "a hyperedge is never covered"

    def _places(self, order: Ids, had: Ids = ()) -> np.ndarray:
        """Of each vertex, from 1. What is had comes at 0, and the rest after the end."""
        places = np.full(self.gates.first, len(order) + 1.0)
        places[np.asarray(order, np.intp)] = np.arange(1, len(order) + 1)
        places[np.asarray(had, np.intp)] = 0
        return places

    def _lengths(self, order: Ids, had: Ids = ()) -> Ints:
        """For each hyperedge, that of the first prefix that covers it, or more than all."""
        h, times = self.hypergraph, priced(self.gates, self._places(order, had), np.maximum)[0]
        return csr.reduce_rows(np.maximum, times, h.edge_ptr, h.edge_vertices).astype(np.int64)

    def _on(self, vertices: Ids) -> Ids:
        return self.gates.on(vertices)

    @property
    def _choosable(self) -> int:
        return self.gates.first

"""The bonus: a chosen vertex earns a share of its degree, whatever it completes."""

from fractions import Fraction

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids, mask_of
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.question import Question

_TRIED = tuple(map(Fraction, ("0", "0.01", "0.03", "0.1", "0.3", "1", "10")))
"""From the plain optimum to what is, but for near ties, the most popular vertices."""


def candidates(question: Question) -> tuple[Fraction, ...]:
    """The bonuses to choose among, rising."""
    return (question.smooth,) if isinstance(question.smooth, Fraction) else _TRIED


def with_bonus(h: Hypergraph, bonus: Fraction, exclude: Ids) -> Hypergraph:
    """A bonus is a hyperedge of one vertex, so every solver can solve for it.

    A hyperedge that holds an excluded vertex can never be covered, and earns no bonus.
    """
    if not bonus:
        return h
    n, allowed = h.n_vertices, np.flatnonzero(~mask_of(exclude, h.n_vertices))
    degrees = (h.select_edges(h.covered(allowed)) if len(exclude) else h).degree_amounts
    earned = Amounts.exactly(
        exact_arrays.product(degrees.numerators, bonus.numerator),
        degrees.denominator * bonus.denominator,
    )
    return Hypergraph.from_csr(
        csr.pointers(np.concatenate((h.edge_sizes, np.ones(n, np.int64)))),
        np.concatenate((h.edge_vertices, np.arange(n, dtype=h.edge_vertices.dtype))),
        range(n),
        weights=Amounts.joined([h.weight_amounts, earned]),
        costs=h.cost_amounts,
    )

"""The hyperedges that an answer misses, and what each lacks."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.posed import Posed
from hyperdense.model.reliance import lacking


class Uncovered(NamedTuple):
    edge: Label
    weight: int | float
    lacks: tuple[Label, ...]
    cost: int | float
    """Of the vertices that it lacks."""


def uncovered(posed: Posed, chosen: Ints, most: int | None = None) -> tuple[Uncovered, ...]:
    """Those that lack the fewest vertices come first, and of those the heaviest."""
    h = posed.hypergraph
    rest = lacking(posed, chosen, chosen[:0]).project(~mask_of(chosen, h.n_vertices))
    order = np.argsort(-rest.weight_amounts.numerators, kind="stable")
    rest = rest.select_edges(order[np.argsort(rest.edge_sizes[order], kind="stable")][:most])
    costs = rest.cost_amounts._like(rest._edge_sums(rest.cost_amounts.numerators))
    weights = rest.weight_amounts.values()
    return tuple(map(Uncovered, rest.edge_labels, weights, members(rest), costs.values()))


def members(h: Hypergraph) -> list[tuple[Label, ...]]:
    """The labels in each hyperedge."""
    flat = h.vertex_labels.take(h.edge_vertices)
    return [tuple(flat[start:end]) for start, end in pairwise(h.edge_ptr.tolist())]

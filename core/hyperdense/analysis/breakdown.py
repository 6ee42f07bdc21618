"""An answer by one column of the catalog."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Labels
from hyperdense.model.posed import Posed
from hyperdense.model.reliance import met_by, relied_on
from hyperdense.model.rules.catalog import Catalog, grouped


class Portion(NamedTuple):
    group: Any
    """None for the vertices that have no value there."""
    chosen: int
    available: int
    cost: int | float
    covered_weight: int | float
    """What would be lost without all of the group's chosen vertices."""
    share: float
    """Of the covered weight, with each hyperedge split evenly among its vertices."""


class Breakdown(NamedTuple):
    column: str
    groups: tuple[Portion, ...]
    """The largest share first."""
    of_vertices: Sequence[Any] = ()
    """Each vertex's group, by id."""


def groups_by(h: Hypergraph, column: str) -> tuple[list[Any], Ints]:
    if not isinstance(column, str):
        raise InputError(f"--breakdown takes the name of one column, not {column!r:.60}.")
    return grouped(Catalog(h, "--breakdown").values(column))


def broken_down(posed: Posed, chosen: Ints, column: str) -> Breakdown:
    h = posed.hypergraph
    (names, places), covered = groups_by(h, column), met_by(posed, chosen, posed.covered(chosen))
    count, is_chosen = len(names), mask_of(chosen, h.n_vertices)
    weights = covered.weight_amounts.numerators
    parts = (
        exact_arrays.quotients(weights, max(exact_arrays.total(weights), 1)) / covered.edge_sizes
    )
    shares = np.bincount(places[covered.edge_vertices], np.repeat(parts, covered.edge_sizes), count)
    portions = map(
        Portion,
        names,
        np.bincount(places[is_chosen], minlength=count).tolist(),
        np.bincount(places, minlength=count).tolist(),
        h.cost_amounts.subset(chosen).sums(places[chosen], count).values(),
        relied_on(posed, chosen, places).degree_amounts.values(),
        shares.round(12).tolist(),
    )
    ranked = tuple(sorted(portions, key=lambda x: (-x.share, -x.chosen)))
    return Breakdown(column, ranked, Labels(names).subset(places))

"""From today's choice to an answer: what to add, what to drop, and what that gains."""

from dataclasses import dataclass

import numpy as np

from hyperdense.model.arrays import Ints
from hyperdense.model.labels import Label
from hyperdense.model.posed import Posed
from hyperdense.model.reliance import relied_on


@dataclass(frozen=True)
class Changes:
    """How an answer differs from the vertices that were given as `current`.

    `add` and `drop` have the most valuable vertices first. `unknown` are current ones that the
    input does not have: they cover nothing, and count as no change. The `gain` is how much more
    the answer covers than `current_weight`.
    """

    add: tuple[Label, ...]
    drop: tuple[Label, ...]
    unknown: tuple[Label, ...]
    current_weight: int | float
    current_cost: int | float
    gain: int | float


def changes(posed: Posed, chosen: Ints) -> Changes | None:
    if (current := posed.current) is None:
        return None
    h = posed.hypergraph
    weights, costs = h.weight_amounts, h.cost_amounts
    before, after = (weights.total(posed.covered(ids)) for ids in (current, chosen))

    def only_in(among: Ints, other: Ints) -> tuple[Label, ...]:
        ids = np.setdiff1d(among, other)
        worth = relied_on(posed, among).degree_amounts.numerators[ids]
        return tuple(h.vertex_labels.take(ids[np.argsort(-worth, kind="stable")]))

    return Changes(
        only_in(chosen, current),
        only_in(current, chosen),
        posed.unknown,
        weights.value(before),
        costs.value(costs.total(current)),
        weights.value(after - before),
    )

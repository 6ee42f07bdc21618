"""From today's choice to an answer: what to add, what to drop, and what that gains."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hyperdense.model.arrays import Ints
from hyperdense.model.choice import Choice
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, hashable, ids_by_label
from hyperdense.model.text import printable


@dataclass(frozen=True)
class Changes:
    """How an answer differs from the vertices that were given as `current`.

    Attributes
    ----------
    add, drop : tuple of labels
        Those of the answer that are not current, and the reverse. The most valuable come first.
    unknown : tuple of labels
        Current ones that the input does not have. They cover nothing, and count as no change.
    current_weight, current_cost : number
        What the current vertices cover, and what they cost.
    gain : number
        How much more the answer covers.

    Examples
    --------
    >>> orders = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]
    >>> changes = hd.dksh(orders, current=["tea", "egg"]).changes
    >>> changes.add, changes.drop, changes.gain
    (('jam',), ('egg',), 1)
    """

    add: tuple[Label, ...]
    drop: tuple[Label, ...]
    unknown: tuple[Label, ...]
    current_weight: int | float
    current_cost: int | float
    gain: int | float


class Current(NamedTuple):
    """Today's choice."""

    ids: Ints
    unknown: tuple[Label, ...]

    @classmethod
    def of(cls, h: Hypergraph, given: Iterable[Label]) -> "Current":
        # What was merged is what it became, and what is ignored takes no place.
        became = {printable(old): new for old, new in h.origin.relabelled.items()}
        labels = [became.get(printable(x), x) for x in dict.fromkeys(map(hashable, given))]
        labels = [x for x in labels if x is not None]
        ids = ids_by_label(h.vertex_labels, labels)
        if labels and ids.max() < 0:
            raise InputError(
                f"None of the current vertices is in the input. They are {labels[:3]}, and the "
                f"input has {h.vertex_labels[:3]}. List them as the input calls them."
            )
        return cls(np.unique(ids[ids >= 0]), tuple(labels[i] for i in np.flatnonzero(ids < 0)))


def changes(result: Choice, current: Current) -> Changes:
    h = result.hypergraph
    weights, costs = h.weight_amounts, h.cost_amounts
    before = weights.total(h.covered(current.ids))

    def only_in(chosen: Ints, other: Ints) -> tuple[Label, ...]:
        ids = np.setdiff1d(chosen, other)
        worth = h.select_edges(h.covered(chosen)).degree_amounts.numerators[ids]
        return tuple(h.vertex_labels.take(ids[np.argsort(-worth, kind="stable")]))

    return Changes(
        only_in(result.vertex_ids, current.ids),
        only_in(current.ids, result.vertex_ids),
        current.unknown,
        weights.value(before),
        costs.value(costs.total(current.ids)),
        weights.value(weights.total(result.edge_ids) - before),
    )

"""Why these vertices: what each is worth, what would come next, and the gain over popularity."""

from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from hyperdense.analysis.baseline import most_popular
from hyperdense.model.arrays import Ints, Mask, mask_of
from hyperdense.model.exact_arrays import Exact, by_falling_ratio
from hyperdense.model.fields import plain_fields
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, ids_by_label
from hyperdense.model.posed import Posed
from hyperdense.model.reliance import relied_on, within_reach
from hyperdense.solve.rules.filling import Filling

_ADDITIONS = 10
_LARGEST_ADDITION = 3
_CANDIDATES = 200


class Worth(NamedTuple):
    vertex: Label
    weight: int | float
    """What is no longer covered without it."""
    cost: int | float


class Addition(NamedTuple):
    vertices: tuple[Label, ...]
    weight: int | float
    cost: int | float
    edges: tuple[Label, ...]
    """The hyperedges that it completes."""


class Explanation(NamedTuple):
    """Why these vertices were chosen, as `Result.with_explanation` works it out.

    Attributes
    ----------
    worth
        For each chosen `vertex`, the `weight` that would be lost without it, and its `cost`. The
        highest weight comes first.
    additions
        Up to ten alternatives for what to add next, by falling weight per cost. Each has one to
        three `vertices`, their `cost`, and the `weight` and `edges` that they would complete.
    popular_weight, gain
        What the most popular vertices cover at the same size, and how much more the answer does.
    """

    worth: tuple[Worth, ...]
    additions: tuple[Addition, ...]
    popular_weight: int | float
    gain: int | float

    def to_dict(self) -> dict[str, Any]:
        """The field "explanation" of the JSON."""
        return self._asdict() | {
            "worth": [plain_fields(row._asdict()) for row in self.worth],
            "additions": [plain_fields(row._asdict()) for row in self.additions],
        }


def explain(posed: Posed, chosen: Ints) -> Explanation:
    h, edges = posed.hypergraph, posed.covered(chosen)
    weights = h.weight_amounts
    lost = relied_on(posed, chosen).degree_amounts
    ranked = chosen[np.argsort(-lost.numerators[chosen], kind="stable")]
    worth = map(
        Worth,
        h.vertex_labels.take(ranked),
        lost.subset(ranked).values(),
        h.cost_amounts.subset(ranked).values(),
    )
    allowed, fits = ~mask_of(posed.exclude, h.n_vertices), _fitting(posed, chosen)
    prices = h.cost_amounts.numerators if posed.question.k is None else np.ones_like(h.costs)
    popular = weights.total(posed.covered(most_popular(posed, chosen)))
    absent, needing = ~mask_of(chosen, h.n_vertices), within_reach(posed, chosen)
    additions = _additions(needing, absent, allowed, prices, fits)
    if posed.gating:
        additions = _recounted(posed, chosen, edges, additions, prices)
    return Explanation(
        tuple(worth),
        tuple(additions),
        weights.value(popular),
        weights.value(weights.total(edges) - popular),
    )


def _fitting(posed: Posed, chosen: Ints) -> Callable[[Ints], bool]:
    """Whether the rules leave room for some more vertices, if k, the budget and changes did."""
    if not (posed.ruling and posed.question.has_rules):
        return lambda more: True
    filling = Filling(posed.ruling.only("rule").rows, posed.hypergraph.n_vertices)
    return filling.room_beside(chosen)


def _additions(
    h: Hypergraph, absent: Mask, allowed: Mask, prices: Exact, fits: Callable[[Ints], bool]
) -> list[Addition]:
    """A vertex alone often completes nothing, so a candidate is all that some hyperedge lacks."""
    near = h.select_edges(h.covered(np.flatnonzero(allowed)))
    near = near.select_edges(np.flatnonzero(near.weights)).project(absent)
    near = near.select_edges(np.flatnonzero(near.edge_sizes <= _LARGEST_ADDITION))
    lacks, prices = near.merged(), prices[absent]

    weights, single = lacks.weight_amounts.numerators, lacks.edge_sizes == 1
    alone = np.zeros(lacks.n_vertices, weights.dtype)
    alone[lacks.edge_vertices[lacks.edge_ptr[:-1][single]]] = weights[single]
    promise, price = lacks._edge_sums(alone) + weights * ~single, lacks._edge_sums(prices)
    # What costs nothing comes first, and the heaviest of that before the rest.
    order = by_falling_ratio(promise, np.maximum(price, 1))
    found = []
    ids, order = np.flatnonzero(absent), order[np.argsort(price[order] > 0, kind="stable")]
    for candidate in islice((x for x in order if fits(ids[lacks.edge(x)])), _CANDIDATES):
        vertices, own = lacks.edge(candidate), int(price[candidate])
        touched, hits = np.unique(
            np.concatenate([near.edges_at(v) for v in vertices]), return_counts=True
        )
        edges = touched[hits == near.edge_ptr[touched + 1] - near.edge_ptr[touched]]
        gain = int(near.weight_amounts.numerators[edges].sum())
        # A group is only worth naming if it pays better than each of its vertices would alone.
        if len(vertices) == 1 or all(int(alone[v]) * own < gain * int(prices[v]) for v in vertices):
            found.append((own > 0, -Fraction(gain, own or 1), len(vertices), candidate, edges))
    return [
        Addition(
            tuple(near.vertex_labels.take(lacks.edge(candidate))),
            h.weight_amounts.value(near.weight_amounts.total(edges)),
            h.cost_amounts.value(near.cost_amounts.total(lacks.edge(candidate))),
            tuple(near.edge_labels.take(edges)),
        )
        for *_, candidate, edges in sorted(found)[:_ADDITIONS]
    ]


def _recounted(
    posed: Posed, chosen: Ints, edges: Ints, additions: list[Addition], prices: Exact
) -> list[Addition]:
    """Several vertices may together open ways that were not listed, or serve a hyperedge twice."""
    h, found = posed.hypergraph, []
    for addition in additions:
        more = ids_by_label(h.vertex_labels, list(addition.vertices))
        gained = np.setdiff1d(posed.covered(np.append(chosen, more)), edges)
        gained = gained[h.weight_amounts.numerators[gained] > 0]
        weight, price = h.weight_amounts.total(gained), int(prices[more].sum())
        labels = tuple(h.edge_labels.take(gained))
        true = addition._replace(weight=h.weight_amounts.value(weight), edges=labels)
        found.append(((price > 0, -Fraction(weight) / (price or 1)), true))
    return [addition for _, addition in sorted(found, key=lambda each: each[0])]

"""How a choice does on data that it was not chosen for."""

from typing import Literal, NamedTuple

from hyperdense.analysis import baseline
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import ids_by_label
from hyperdense.model.posed import Posed


class Holdout(NamedTuple):
    """How an answer does on other data, as `Result.with_holdout` works it out.

    A share is of `total_weight`, from 0 to 1. The most popular vertices are those of the data that
    was solved, since that is what was known at the time.
    """

    total_weight: int | float
    covered_weight: int | float
    share: float
    popular_weight: int | float
    popular_share: float


class Today(NamedTuple):
    """Today's choice on a holdout. A `lead` of the answer within the `margin` may be chance."""

    covered_weight: int | float
    share: float
    lead: int | float
    margin: float


class Verdict(NamedTuple):
    """Who wins on a holdout. A `lead` of the answer within the `margin` may be chance."""

    winner: Literal["answer", "popular", "neither"]
    lead: int | float
    margin: float
    total_edges: int
    current: Today | None = None


def tested(posed: Posed, chosen: Ints, other: Hypergraph) -> tuple[Holdout, Verdict]:
    matched(posed.hypergraph, other)
    covered, weights = posed.covering(other), other.weight_amounts
    edges = [covered(vertices) for vertices in (chosen, baseline.most_popular(posed, chosen))]
    ours, popular = map(weights.total, edges)
    value, total = weights.value, weights.total()
    held = Holdout(
        value(total), value(ours), float(ours / total), value(popular), float(popular / total)
    )
    today = None
    if posed.current is not None:
        # A current vertex that the input lacks may well be in the holdout.
        theirs = weights.total(now := covered(posed.current, posed.unknown))
        margin = baseline.margin(other, edges[0], now)
        today = Today(value(theirs), float(theirs / total), value(ours - theirs), margin)
    lead, margin = value(ours - popular), baseline.margin(other, edges[0], edges[1])
    if abs(lead) <= margin:
        return held, Verdict("neither", lead, margin, other.n_edges, today)
    return held, Verdict("answer" if lead > 0 else "popular", lead, margin, other.n_edges, today)


def matched(h: Hypergraph, loaded: Hypergraph) -> Ints:
    """The id in a holdout of each vertex of `h`, or -1. Raises if it cannot serve as one."""
    if not loaded.total_weight:
        raise InputError("The holdout has no hyperedge with a weight, so nothing can be covered.")
    stretched = any(getattr(either, "widths", None) is not None for either in (h, loaded))
    if stretched and h.vertex_labels != loaded.vertex_labels:
        raise InputError(
            "The holdout's intervals cut the line at other places than the input's, so their "
            "vertices cannot be matched. Read both in whole units, such as --set unit=day."
        )
    ids = ids_by_label(loaded.vertex_labels, list(h.vertex_labels))
    if ids.max(initial=-1) < 0:
        raise InputError(
            f"The holdout shares no vertex with the input: it has {loaded.vertex_labels[:3]} and "
            f"the input has {h.vertex_labels[:3]}. Check that both have the same columns."
        )
    return ids

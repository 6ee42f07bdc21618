"""How a choice does on data that it was not chosen for."""

import math
import os
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from sys import float_info
from typing import Any, Literal, NamedTuple

import numpy as np

from hyperdense.decisions.baseline import most_popular
from hyperdense.decisions.changes import Changes
from hyperdense.decisions.estimates import Z95
from hyperdense.io.inputs import Scan, load
from hyperdense.io.recall import ways
from hyperdense.model.arrays import Ints
from hyperdense.model.choice import Choice
from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import ids_by_label
from hyperdense.plugin.registry import installed

_GUESSES = ("edge_column", "vertex_column")
_ABOUT_THE_INPUT = {"costs", "cost_key", "cost_column", "cost_property"}
_ABOUT_THE_INPUT |= {"date_column", "latest", "without_latest"}


class Holdout(NamedTuple):
    """How an answer does on other data, as `Result.with_holdout` works it out.

    Attributes
    ----------
    total_weight : number
        All the weight of the other data.
    covered_weight, share : number
        What the answer covers there, and its share of the total, from 0 to 1.
    popular_weight, popular_share : number
        The same for the most popular vertices. They are those of the data that was solved, since
        that is what was known at the time.

    Examples
    --------
    >>> result = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
    >>> holdout = result.with_holdout([["jam"], ["bun", "tea"]]).holdout
    >>> holdout.covered_weight, holdout.total_weight
    (1, 2)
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


def tested(result: Choice, other: Hypergraph, changes: Changes | None) -> tuple[Holdout, Verdict]:
    other, ids = matched(result.hypergraph, other)
    chosen = (ids[vertices] for vertices in (result.vertex_ids, most_popular(result)))
    weights, edges = other.weight_amounts, [other.covered(found[found >= 0]) for found in chosen]
    ours, popular = map(weights.total, edges)
    value, total = weights.value, weights.total()
    held = Holdout(
        value(total), value(ours), float(ours / total), value(popular), float(popular / total)
    )
    today = None
    if changes:
        # A current vertex that the input lacks may well be in the holdout.
        labels = {*result.vertices, *changes.drop, *changes.unknown} - {*changes.add}
        found = ids_by_label(other.vertex_labels, list(labels))
        theirs = weights.total(covered := other.covered(np.unique(found[found >= 0])))
        margin = _margin(other, edges[0], covered)
        today = Today(value(theirs), float(theirs / total), value(ours - theirs), margin)
    lead, margin = value(ours - popular), _margin(other, edges[0], edges[1])
    if abs(lead) <= margin:
        return held, Verdict("neither", lead, margin, other.n_edges, today)
    return held, Verdict("answer" if lead > 0 else "popular", lead, margin, other.n_edges, today)


def _margin(other: Hypergraph, ours: Ints, theirs: Ints) -> float:
    # Only what one of the two covers tells them apart. Were they equally good, each such
    # hyperedge would fall to either by the toss of a coin (McNemar's test, with weights).
    apart = other.weight_amounts.subset(np.setxor1d(ours, theirs)).floats()
    return min(Z95 * math.hypot(*apart), float_info.max)


def read_like(h: Hypergraph, other: Any, given: Mapping[str, Any]) -> Hypergraph:
    """`other`, read as `h` was, as far as its format allows. The keywords `given` come first."""
    if isinstance(other, Hypergraph | Scan):
        loaded = load(other, **given)
    else:
        loaded = _recalled(h, other, given)
    if loaded.weight_amounts.all_one and not h.weight_amounts.all_one:
        warnings.warn(
            "The input has weights and the holdout has none, so there each hyperedge counts 1.",
            QuestionWarning,
            stacklevel=3,
        )
    return loaded


def _recalled(h: Hypergraph, other: Any, given: Mapping[str, Any]) -> Hypergraph:
    origin, failure = h.origin, None
    known = {name: origin.guessed[name] for name in _GUESSES if name in origin.guessed}
    known |= {name: x for name, x in origin._keywords.items() if name not in _ABOUT_THE_INPUT}
    if known.pop("max_degree", None):
        hubs = [label for label, new in origin.relabelled.items() if new is None]
        known["ignore"] = hubs or None
    suffixes = Path(other).suffixes if isinstance(other, str | os.PathLike) else None
    if suffixes != (origin.paths[0].suffixes if origin.paths else None):
        known.pop("format", None)
    tried = [*ways([other], known, given, given.get("registry") or installed(), trusted=True)]
    for way in tried:
        try:
            loaded = load(other, **way, **given)
        except InputError as error:
            failure = failure or error
            continue
        if failure and loaded.weight_amounts.all_one and not h.weight_amounts.all_one:
            break
        if lost := sorted((tried[0].keys() - way.keys()) & origin._keywords.keys()):
            message = f"The holdout could be read only without the input's {', '.join(lost)}."
            warnings.warn(message, QuestionWarning, stacklevel=4)
        return loaded
    assert failure
    raise failure


def latest_share(holdout: Any) -> str | None:
    """The holdout, if it is a share of the input such as '20%', and not other data."""
    if not isinstance(holdout, str) or os.path.exists(holdout):
        return None
    if re.fullmatch(r"\d[\d./:T -]*", holdout):
        raise InputError(
            f"There is no file {holdout}, and a holdout cannot be a date or a number. To set aside "
            "the latest part of the input by date, give a share, such as --holdout 25%."
        )
    return holdout if re.fullmatch(r"[\d.]+ ?%", holdout) else None


def matched(h: Hypergraph, loaded: Hypergraph) -> tuple[Hypergraph, Ints]:
    """A holdout, and the id there of each vertex of `h`, or -1."""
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
    return loaded, ids

"""A column of dates, and cutting hyperedges into the latest ones and the rest."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import partial
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import dates
from hyperdense_adapters.sales.options import LineOptions

Place = Callable[[int], str]
"""Says where the value or the row at an index stands."""
_NEVER = np.iinfo(np.int64).max
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?(?![\d:]| ?[aApP])|$)")
_ORDERS: tuple[dates.DateOrder, ...] = ("dmy", "mdy")


def by_date(values: list[Any], outcome: Callable[[int], Any], place: Place) -> list[Any]:
    """`outcome` of each date in microseconds.

    The order of day and month may stay open, as long as no outcome depends on it.
    """
    texts = [str(value) for value in values]
    found = dates.readings(
        texts,
        {order: partial(dates.on_the_clock, order=order) for order in _ORDERS},
        lambda i: hd.InputError(f"{place(i)}: {texts[i]!r:.40} is not a date like the others."),
    )
    outcomes = [[outcome(moment.micros) for moment in moments] for moments in found.values()]
    if len(differing := np.flatnonzero(np.not_equal(outcomes[0], outcomes[-1]))):
        raise hd.InputError(
            f"{place(differing[0])}: {texts[differing[0]]!r} may have the day or the month first, "
            "and the answer depends on it. Save the dates like 2026-03-31."
        )
    return outcomes[0]


def micros_of(values: list[Any], place: Place) -> hd.Ints:
    """As the clock showed them. numpy reads the usual spelling some ten times as fast."""
    found = [_ISO.match(str(value)) for value in values]
    with suppress(ValueError):
        if all(found):
            return np.array([each[0] for each in found if each], "M8[us]").astype(np.int64)
    return np.array(by_date(values, int, place), np.int64)


def earliest(edges: hd.Ints, count: int, ids: hd.Ints, micros: hd.Ints, place: Place) -> hd.Ints:
    """The date of each of `count` hyperedges. Row r has `edges[r]` and `micros[ids[r]]`."""
    own, rows = np.full(count, _NEVER), (edges >= 0) & (ids >= 0)
    np.minimum.at(own, edges[rows], micros[ids[rows]])
    if len(undated := np.flatnonzero(own == _NEVER)):
        raise hd.InputError(f"{place(int(np.argmax(edges == undated[0])))}: The date is blank.")
    return own


def cut(h: hd.Hypergraph, own: hd.Ints, options: LineOptions) -> hd.Hypergraph:
    """The latest hyperedges or all the others, given their dates in microseconds.

    The cut is between two days, the nearest to the share that is asked for; or between two times,
    if no midnight is near.
    """
    share, count = _share(str(options.period)), len(own)
    for unit in (dates.DAY, 1):
        cuts, earlier = np.unique(np.sort(own) // unit * unit, return_index=True)
        misses = np.abs(count - earlier[1:] - share * count)
        if misses.min(initial=count) <= 0.1 * share * count:
            break
    if not len(misses):
        raise hd.InputError("Every hyperedge has the same date, so none is the latest.")
    first = int(cuts[1 + misses.argmin()])
    when = str(dates.EPOCH + timedelta(microseconds=first)).removesuffix(" 00:00:00")
    later = f"{int(np.count_nonzero(own >= first)):,} of {hd.counted(count, 'hyperedge')}"
    note = f"{'Read only' if options.latest else 'Set aside'} the latest {later}, from {when} on."
    # A vertex of the other period must leave no trace in this one.
    h = h.select_edges(np.flatnonzero(own >= first if options.latest else own < first))
    return h.induced(h.union(np.arange(h.n_edges))).replace(origin=h.origin.noting(note))


def _share(text: str) -> float:
    with suppress(ValueError):
        if text.endswith("%") and 0 < (share := float(text[:-1]) / 100) < 1:
            return share
    raise hd.InputError(f"Give the latest share as 20%, above 0% and below 100%, not {text!r}.")

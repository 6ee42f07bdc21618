"""From a relaxation's floats to whole multipliers, and the bound that they prove, exactly.

Any multipliers of 0 or more prove some bound, so rounding can weaken it but not make it false.
"""

import math
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Reals
from hyperdense_plugins.proof.narrowing import Exact, sums
from hyperdense_plugins.proof.relaxing import Ascent

_PARTS = 1000
"""A hyperedge's weight is shared out in so many."""


class Hosting(NamedTuple):
    """For each host: Σ share · y ≤ load · x, since it can afford only so many partners."""

    hosts: hd.Ints
    prices: Exact
    loads: Exact
    ptr: hd.Ints
    """Each host's part of the rest."""
    edges: hd.Ints
    homes: hd.Ints
    places: hd.Ints
    """Of the host and of a partner in that hyperedge."""
    shares: Exact


class Combination(NamedTuple):
    """The objective times `scale`, plus incidences, rows and hosts, by their ids in the program."""

    scale: int
    places: hd.Ints
    shares: Exact
    rows: hd.Ints
    prices: Exact
    hosting: Hosting | None

    @property
    def size(self) -> int:
        return (
            len(self.places) + len(self.rows) + 3 * len(self.hosting.edges if self.hosting else ())
        )


def combination(ascent: Ascent) -> tuple[Combination, int, Exact]:
    """With the bound and each vertex's surplus, both times its scale."""
    rest, pairing = ascent.rest, ascent.pairing
    (owners, members, places), n = rest.incidences, len(rest.vertices)
    amounts, typical = rest.amounts, int(ascent.typical) << ascent.shift
    # A price is rounded, so the scale must grow with the amounts that it is charged on.
    grain = 1 + int(abs(amounts.values).max(initial=0)) // (typical + 1)
    scale = grain * _PARTS
    prices = _whole(ascent.hint.prices, scale << ascent.shift, ascent.row_shifts)
    size = scale * rest.total + prices.sum() * int(abs(amounts.values).sum())
    if pairing:
        shifts = np.full(n, ascent.row_shifts[pairing.budget.row])
        host_prices = _whole(ascent.host_prices, scale << ascent.shift, shifts)
        size += host_prices.sum() * int(pairing.budget.costs.sum())
        owners = np.append(owners, owners[pairing.incidences])
    kind = np.int64 if max(size, scale) >> 61 == 0 and amounts.values.dtype != object else object
    weights, prices = rest.weights.astype(kind), prices.astype(kind)
    shares = _parts(ascent.shares, owners, len(weights)).astype(kind) * weights[owners] * grain
    surplus, unshared = rest.own.astype(kind) * scale, weights.sum() * scale - shares.sum()
    shares, paired, hosting = shares[: len(places)], shares[len(places) :], None
    if pairing:
        hosting, loads = _hosting(ascent, paired, host_prices.astype(kind), shares)
        surplus += loads
    surplus += sums(members, shares, n)
    surplus -= sums(amounts.members, prices[amounts.owners] * amounts.values.astype(kind), n)
    gained = np.maximum(surplus, 0).sum() + (prices * rest.room.astype(kind)).sum() + unshared
    used, charged = np.flatnonzero(shares), np.flatnonzero(prices)
    found = Combination(
        scale, places[used], shares[used], rest.rows[charged], prices[charged], hosting
    )
    return found, scale * rest.taken + int(gained), surplus


def _hosting(ascent: Ascent, shares: Exact, prices: Exact, direct: Exact) -> tuple[Hosting, Exact]:
    """With each vertex's load. The shares of one that gains nothing as a host go to `direct`."""
    rest, pairing, n = ascent.rest, ascent.pairing, len(prices)
    assert pairing
    hosts, costs = pairing.hosts[pairing.numbers], pairing.budget.costs.astype(prices.dtype)
    borne = sums(pairing.numbers, shares, len(pairing.hosts))
    above = np.maximum(borne - prices[pairing.hosts] * costs[pairing.partners], 0)
    loads = prices * np.maximum(pairing.budget.room - costs, 0) + sums(pairing.hosts, above, n)
    gains = loads < sums(hosts, shares, n)
    np.add.at(direct, pairing.homes, shares * ~gains[hosts])
    used = np.flatnonzero(gains[hosts] & (shares > 0))
    used = used[np.argsort(hosts[used], kind="stable")]
    own, (owners, _, places) = np.flatnonzero(gains), rest.incidences
    hosting = Hosting(
        rest.vertices[own],
        prices[own],
        loads[own],
        np.append(hosts[used].searchsorted(own), len(used)),
        rest.edges[owners[pairing.incidences[used]]],
        places[pairing.homes[used]],
        places[pairing.incidences[used]],
        shares[used],
    )
    return hosting, loads * gains


def _parts(shares: Reals, owners: hd.Ints, count: int) -> hd.Ints:
    """Whole numbers in about the same proportions, which add up to `_PARTS` or to 0."""
    order = np.argsort(owners, kind="stable")
    totals = np.bincount(owners, shares := np.nan_to_num(shares, posinf=0), count)
    fractions = (shares / np.where(totals > 0, totals, 1)[owners])[order]
    parts = np.empty(len(shares), np.int64)
    parts[order] = np.diff(np.rint(np.cumsum(fractions) * _PARTS), prepend=0)
    return parts * (np.bincount(owners, parts, count) <= _PARTS)[owners]


def _whole(prices: Reals, scale: int, shifts: hd.Ints) -> Exact:
    """Each times `scale` over 2 ** its shift, as Python's integers."""
    found = np.zeros(len(prices), object)
    for at in np.flatnonzero(prices > 0).tolist():
        if math.isfinite(price := float(prices[at])):
            top, bottom = price.as_integer_ratio()
            found[at] = (2 * top * scale // (bottom << int(shifts[at])) + 1) // 2
    return found

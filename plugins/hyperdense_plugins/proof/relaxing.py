"""The linear relaxation of a case, in floats. It only suggests multipliers, and proves nothing.

With pairs, it has a variable z for each ordered pair of a *host* v and a *partner* u that share a
hyperedge: y ≤ z ≤ x(v), and Σ c(u) z ≤ (B - c(v)) x(v) over the partners of v.
"""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.duals import Duals, ascend, surpluses
from hyperdense_plugins.kernels.graph import Graph, Reals
from hyperdense_plugins.kernels.limits import Limits
from hyperdense_plugins.proof.narrowing import Exact, Rest, Spending, Triplets, sums, tightest

_BITS = 40
_MOST_PAIRED, _MOST_PAIRS = 4, 2_000_000
_MOST_HOSTS = 5000
"""The checker goes through the budget's terms once for each."""


class Hint(NamedTuple):
    """Where a relaxation stands, by the ids of the program, for those of narrower cases."""

    vertices: hd.Ints
    chosen: Reals
    rows: hd.Ints
    prices: Reals


class Partnering(NamedTuple):
    budget: Spending
    incidences: hd.Ints
    """The partner's, once for each host in its hyperedge."""
    numbers: hd.Ints
    """The pair that each of those is."""
    hosts: hd.Ints
    partners: hd.Ints
    """By pair."""
    homes: hd.Ints
    """The host's incidence, beside each of `incidences`."""


class Ascent:
    """Its weights are the exact ones over 2 ** `shift`, and likewise each row by `row_shifts`."""

    def __init__(self, rest: Rest, hint: Hint | None, *, paired: bool) -> None:
        self.rest, n = rest, len(rest.vertices)
        self.shift = max((rest.total - rest.taken).bit_length() - _BITS, 0)
        weights, own = ((x >> self.shift).astype(np.int64) for x in (rest.weights, rest.own))
        self.row_shifts, rows, room = _coarse_rows(rest)
        chosen, prices = np.zeros(n), np.zeros(len(room))
        if hint:
            chosen = hint.chosen[hint.vertices.searchsorted(rest.vertices)]
            prices = hint.prices[hint.rows.searchsorted(rest.rows)]
        owners, members, _ = rest.incidences
        self.degrees = (own + np.bincount(members, weights[owners], n)).astype(np.float64)
        self.pairing = pairing = _pairing(rest, self.degrees) if paired else None
        self._order: hd.Ints | slice = slice(None)
        if pairing:
            owners = np.append(owners, owners[pairing.incidences])
            self._order = np.argsort(owners, kind="stable")
            members = np.append(members, n + pairing.numbers)[self._order]
            owners = owners[self._order]
            rows, room = _with_pairs(rows, room, pairing, n)
            own = np.append(own, np.zeros_like(pairing.hosts))
            chosen = np.append(chosen, chosen[pairing.hosts] * chosen[pairing.partners])
            prices = np.append(prices, np.zeros(len(room) - len(prices)))
        count, ids = len(own), np.arange(len(own), dtype=np.uint32)
        ptr = _pointers(owners, len(weights))
        self._graph = Graph(ptr, members.astype(np.uint32), weights, own, np.ones_like(own), ids)
        ptr = _pointers(rows.owners, len(room))
        self._limits = Limits(
            ptr, rows.members.astype(np.uint32), rows.values, room.astype(np.int64)
        )
        self.typical = (weights.sum() + own.sum()) / max(
            len(weights) + np.count_nonzero(own), 1
        ) or 1
        degrees = own + np.bincount(members, weights[owners], count)
        softness = 1.5 / (self.typical * (1 + degrees / self.typical) ** 0.25)
        self._duals = Duals(np.zeros(len(members)), prices, chosen, softness)
        self._surplus = surpluses(self._graph, self._limits, self._duals)[0]

    def improve(self, passes: int, stop: hd.Ints) -> float:
        """Returns about how much more than `rest.taken` can be covered."""
        ascend(self._graph, self._limits, self._duals, self._surplus, passes, stop)
        self._surplus, unshared, _ = surpluses(self._graph, self._limits, self._duals)
        charged = (self._duals.prices * self._limits.room).sum()
        return float(np.maximum(self._surplus, 0).sum() + charged + unshared)

    @property
    def hint(self) -> Hint:
        rest, (_, prices, chosen, _) = self.rest, self._duals
        n, count = len(rest.vertices), len(rest.rows)
        return Hint(rest.vertices, chosen[:n].copy(), rest.rows, prices[:count].copy())

    @property
    def shares(self) -> Reals:
        """By incidence, and then by the pairing's."""
        shares = np.empty_like(self._duals.shares)
        shares[self._order] = self._duals.shares
        return shares

    @property
    def host_prices(self) -> Reals:
        """By vertex, of the room for its partners."""
        return self._duals.prices[-len(self.rest.vertices) :]


def _coarse_rows(rest: Rest) -> tuple[hd.Ints, Triplets, hd.Ints]:
    (owners, members, amounts), count = rest.amounts, len(rest.rows)
    shifts: Exact = np.zeros(count, amounts.dtype)
    if (sizes := sums(owners, abs(amounts), count)).max(initial=0) >> _BITS:
        shifts[:] = [max(size.bit_length() - _BITS, 0) for size in sizes.tolist()]
    values, room = (x.astype(np.int64) for x in (amounts >> shifts[owners], rest.room >> shifts))
    return shifts.astype(np.int64), Triplets(owners, members, values), room


def _pointers(owners: hd.Ints, count: int) -> np.ndarray:
    return owners.searchsorted(np.arange(count + 1)).astype(np.uint32)


def _pairing(rest: Rest, degrees: Reals) -> Partnering | None:
    """Of the rarest vertices of each hyperedge."""
    (owners, members, _), n = rest.incidences, len(rest.vertices)
    most = _MOST_PAIRED
    while most * (most - 1) * len(rest.edges) > _MOST_PAIRS:
        most -= 1
    if most < 2 or n > _MOST_HOSTS or not len(owners) or not (budget := tightest(rest)):
        return None
    order = np.lexsort((degrees[members], owners))
    starts = owners.searchsorted(np.arange(len(rest.edges) + 1))
    sizes, starts = np.diff(starts), starts[:-1]
    ranks = [(i, j) for i in range(most) for j in range(most) if i != j]
    homes, others = (
        np.concatenate([order[starts[sizes > max(pair)] + pair[side]] for pair in ranks])
        for side in (0, 1)
    )
    pairs, numbers = np.unique(members[homes] * n + members[others], return_inverse=True)
    return Partnering(budget, others, numbers, pairs // n, pairs % n, homes)


def _with_pairs(
    rows: Triplets, room: hd.Ints, pairing: Partnering, n: int
) -> tuple[Triplets, hd.Ints]:
    """A row for each pair, and then one for each vertex."""
    costs, own = np.zeros(n, np.int64), rows.owners == pairing.budget.row
    costs[rows.members[own]] = rows.values[own]
    pairs, vertices = np.arange(len(pairing.hosts)), np.arange(n)
    first, hosts = len(room), len(room) + len(pairs)
    parts = [
        rows,
        (first + pairs, n + pairs, np.ones_like(pairs)),
        (first + pairs, pairing.hosts, -np.ones_like(pairs)),
        (hosts + pairing.hosts, n + pairs, costs[pairing.partners]),
        (hosts + vertices, vertices, costs - room[pairing.budget.row]),
    ]
    owners, members, values = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(owners, kind="stable")
    room = np.append(room, np.zeros(len(pairs) + n, np.int64))
    return Triplets(owners[order], members[order], values[order]), room

"""What is left of the question in one case, in exact numbers.

Nothing is concluded here that the checker does not find by unit propagation, but for what a
`Preamble` lists.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd

Exact = NDArray[Any]
"""Of 64-bit integers where their sums fit, and otherwise of Python's."""
OUT, FREE, IN = 0, 1, 2
_PASSES = 30
_MOST_CHECKED = 2_000_000_000
"""The checker goes through the budget's terms once for each hyperedge that would break it."""


class Triplets(NamedTuple):
    """A sparse matrix, by rows: entry i is in the row `owners[i]` and the column `members[i]`."""

    owners: hd.Ints
    members: hd.Ints
    values: Exact

    def kept(self, rows: hd.Mask, columns: hd.Mask) -> "Triplets":
        at = np.flatnonzero(rows[self.owners] & columns[self.members])
        owners, members = (np.cumsum(mask) - 1 for mask in (rows, columns))
        return Triplets(owners[self.owners[at]], members[self.members[at]], self.values[at])


class Rest(NamedTuple):
    """Vertices, hyperedges and rows are numbered anew. Their ids in the program are kept."""

    vertices: hd.Ints
    own: Exact
    """The weight of the hyperedges that wait for this vertex alone."""
    taken: int
    edges: hd.Ints
    weights: Exact
    incidences: Triplets
    """Their values are their places in the program."""
    rows: hd.Ints
    room: Exact
    amounts: Triplets

    @property
    def size(self) -> int:
        return len(self.vertices) + len(self.incidences.owners) + len(self.amounts.owners)

    @property
    def total(self) -> int:
        return self.taken + int(self.own.sum()) + int(self.weights.sum())


class Spending(NamedTuple):
    """What is left of a row, such as k or the budget, if none of its amounts is negative."""

    row: int
    """Its number among those that are left."""
    id: int
    vertices: hd.Ints
    costs: Exact
    room: int


class Preamble(NamedTuple):
    """What the checker must be told."""

    budget: Spending | None
    unaffordable: hd.Ints
    """Hyperedges that would break the budget."""
    places: hd.Ints
    weights: Exact
    """Incidences along which so much weight moves to a hyperedge's last free vertex."""


def whole(program: hd.Program, weights: Exact) -> Rest:
    h, rows = program.hypergraph, program.rows
    edges, numbers = np.arange(h.n_edges), np.arange(len(rows))
    places = np.arange(h.n_incidences)
    incidences = Triplets(np.repeat(edges, h.edge_sizes), h.edge_vertices, places)
    amounts = Triplets(np.repeat(numbers, np.diff(rows.ptr)), rows.vertices, rows.amounts)
    vertices, own = np.arange(h.n_vertices), np.zeros(h.n_vertices, weights.dtype)
    return Rest(vertices, own, 0, edges, weights, incidences, numbers, rows.limits, amounts)


def narrowed(rest: Rest, states: NDArray[np.int8]) -> tuple[Rest, Preamble] | None:
    """Once these vertices are IN or OUT. None if that breaks a row."""
    if (room := _propagate(rest, states := states.copy())) is None:
        return None
    free, (owners, members, amounts) = states == FREE, rest.amounts
    binding = sums(owners, np.maximum(amounts, 0) * free[members], len(room)) > room
    rows = rest.amounts.kept(binding, free)
    left = rest._replace(vertices=rest.vertices[free], rows=rest.rows[binding], room=room[binding])
    left = left._replace(amounts=rows)

    (owners, members, places), count = rest.incidences, len(rest.edges)
    live = (np.bincount(owners[(states == OUT)[members]], minlength=count) == 0) & (
        rest.weights > 0
    )
    sizes = np.bincount(owners[free[members]], minlength=count)
    dear = np.zeros(count, np.bool_)
    if budget := tightest(left):
        costs = np.zeros(len(free), rows.values.dtype)
        costs[free] = budget.costs
        dear = live & (sums(owners, costs[members], count) > budget.room)
        dear &= np.count_nonzero(dear) * len(budget.costs) <= _MOST_CHECKED
        live &= ~dear
    last = np.flatnonzero((live & (sizes == 1))[owners] & free[members])
    moved, stays = rest.weights[owners[last]], live & (sizes > 1)
    left = left._replace(
        own=(rest.own + sums(members[last], moved, len(free)))[free],
        taken=rest.taken
        + int(rest.own[states == IN].sum() + rest.weights[live & (sizes == 0)].sum()),
        edges=rest.edges[stays],
        weights=rest.weights[stays],
        incidences=rest.incidences.kept(stays, free),
    )
    return left, Preamble(budget, rest.edges[dear], places[last], moved)


def tightest(rest: Rest) -> Spending | None:
    """The one that leaves out the most vertices of its average cost."""
    (owners, members, amounts), count = rest.amounts, len(rest.rows)
    plain = np.flatnonzero(np.bincount(owners[amounts < 0], minlength=count) == 0)
    if not len(plain):
        return None
    totals, sizes = sums(owners, amounts, count)[plain], np.bincount(owners)[plain]
    row = int(plain[np.argmax((totals - rest.room[plain]) // (totals // sizes))])
    costs = np.zeros(len(rest.vertices), amounts.dtype)
    costs[members[owners == row]] = amounts[owners == row]
    return Spending(row, int(rest.rows[row]), rest.vertices, costs, int(rest.room[row]))


def _propagate(rest: Rest, states: NDArray[np.int8]) -> Exact | None:
    """Decide what the rows leave no choice about. Returns the room that they have left."""
    (owners, members, amounts), count = rest.amounts, len(rest.rows)
    for passes in range(_PASSES, -1, -1):
        now = states[members]
        room = rest.room - sums(owners, amounts * (now == IN), count)
        slack = room - sums(owners, np.minimum(amounts, 0) * (now == FREE), count)
        if (slack < 0).any():
            return None
        forced = (now == FREE) & (abs(amounts) > slack[owners])
        if not (passes and forced.any()):
            break
        states[members[forced]] = np.where(amounts[forced] > 0, OUT, IN)
    return room


def sums(owners: hd.Ints, values: Exact, count: int) -> Exact:
    found = np.zeros(count, values.dtype)
    np.add.at(found, owners, values)
    return found

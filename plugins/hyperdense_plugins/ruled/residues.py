"""What is left of a question with rows, once some vertices are decided."""

from typing import NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal, Remainder
from hyperdense_plugins.kernels.graph import FREE, UNLIMITED, States, degrees, restrict, unfolded
from hyperdense_plugins.kernels.limits import Limits, columns, fitting, narrow, obvious, propagate

Ruled = hd.RuledDkSH | hd.RuledMpU

_ROUNDS = 4


class Residue(NamedTuple):
    """Row 0 of its `limits` is the cost, if that is what is minimised, and is otherwise empty."""

    rest: Remainder
    limits: Limits

    @property
    def n(self) -> int:
        """How many vertices are undecided."""
        return len(self.rest.graph.own)

    @property
    def size(self) -> int:
        """About the work of one pass over it."""
        return (
            len(self.rest.graph.members)
            + len(self.limits.vertices)
            + len(self.limits.room)
            + self.n
        )

    def within(self, budget: int) -> Limits:
        room = self.limits.room.copy()
        room[0] = budget - self.rest.taken.cost
        return self.limits._replace(room=room)

    def decided(self, states: States, goal: Goal) -> "Residue | None":
        """With these states and what follows from them; None if no choice is left within budget.

        If a choice with these states meets the goal, one as good agrees with the residue.
        """
        residue, states = self, states.copy()
        for turn in range(_ROUNDS):
            if not propagate(limits := residue.within(goal.budget), states):
                return None
            if turn and (states == FREE).all():
                break
            rest, limits = residue.rest.decided(states, UNLIMITED), narrow(limits, states)
            at = columns(limits, len(rest.graph.own))
            residue = Residue(rest._replace(graph=fitting(rest.graph, limits, at)), limits)
            states = obvious(degrees(residue.rest.graph), at)
        return residue

    def simplified(self, goal: Goal) -> "Residue | None":
        return self.decided(np.full(self.n, FREE, np.int8), goal)

    def choice(self, chosen: hd.Mask) -> Choice | None:
        """With these of its vertices, if the rows allow that. The cost is the goal's to judge."""
        limits = self.limits
        is_allowed = (sums(limits, limits.amounts * chosen[limits.vertices]) <= limits.room)[
            1:
        ].all()
        return self.rest.completed(chosen) if is_allowed else None


def whole(h: hd.Hypergraph, rows: hd.Rows, minimise: bool) -> Residue:
    """Weights and costs are in their largest units, so that 'one better' is a real step."""
    graph = restrict(unfolded(h), np.full(h.n_vertices, FREE, np.int8), UNLIMITED)[0]
    for amounts in (graph.weights, graph.own):
        amounts //= unit(h.weights)
    graph.costs[:] //= unit(h.costs)
    return Residue(Remainder(graph), limits_of(rows, graph.costs * minimise))


def limits_of(rows: hd.Rows, costs: hd.Ints) -> Limits:
    priced = np.flatnonzero(costs)
    return Limits(
        np.append(0, rows.ptr + len(priced)).astype(np.uint32),
        np.append(priced, rows.vertices).astype(np.uint32),
        np.append(costs[priced], rows.amounts).astype(np.int64),
        np.append(0, rows.limits).astype(np.int64),
    )


def sums(limits: Limits, values: hd.Ints) -> hd.Ints:
    """Of each row, from a value for each of its entries."""
    return np.diff(np.append(0, np.cumsum(values))[limits.ptr])


def unit(amounts: hd.Ints) -> int:
    return int(np.gcd.reduce(amounts)) or 1

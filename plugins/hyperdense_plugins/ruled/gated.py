"""The search where there are gates. Only vertices are choices to it, and the rest is a circuit.

The relaxation and the proof take gates as rows, and need nothing of their own.
"""

from collections.abc import Generator
from typing import Any, NamedTuple, cast

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal, Remainder
from hyperdense_plugins.kernels.circuits import Circuit, circuit_of, reach, settle, wired
from hyperdense_plugins.kernels.graph import FREE, IN, OUT, Reals, States, free_where
from hyperdense_plugins.kernels.limits import Limits, narrow, propagate
from hyperdense_plugins.kernels.switching import all_off, gains_of, switch_to
from hyperdense_plugins.ruled.linear import Lead
from hyperdense_plugins.ruled.residues import Residue, limits_of, unit
from hyperdense_plugins.ruled.walking import Walker

Gated = hd.GatedDkSH | hd.GatedMpU


class _Unsettled(NamedTuple):
    """It stands in for a `Remainder`."""

    graph: Circuit
    taken: Choice

    def decided(self, states: States) -> "_Unsettled":
        circuit, inside = self.graph, states == IN
        rest, weight = settle(circuit, states)
        more = Choice(circuit.ids[inside], weight, int(circuit.costs[inside].sum()))
        return _Unsettled(rest, self.taken.plus(more))

    def completed(self, chosen: hd.Mask) -> Choice:
        return self.decided(2 * free_where(chosen)).taken


class _GatedResidue(Residue):
    @property
    def n(self) -> int:
        return len(self.rest.graph.ids)

    def decided(self, states: States, goal: Goal) -> Residue | None:
        states = states.copy()
        if not propagate(limits := self.within(goal.budget), states):
            return None
        rest = cast(_Unsettled, self.rest).decided(states)
        return _GatedResidue(cast(Remainder, rest), narrow(limits, states))


def for_search(problem: Gated, root: Residue, goal: Goal) -> Residue | None:
    """With the vertices decided that are so in the `root` of the problem as rows.

    The rows that ask for gates become one more gate, whose weight is more than all the rest and is
    owed from the start. So a choice that leaves it off is worse than any that meets the goal.
    """
    h, rows, n = problem.hypergraph, problem.rows, problem.gates.first
    circuit, owed = circuit_of(h, problem.gates), 0
    circuit.weights[:] //= unit(h.weights)
    circuit.costs[:] //= unit(h.costs)
    limits = limits_of(rows, circuit.costs * goal.minimise)
    owners = np.repeat(np.arange(len(limits.room)), np.diff(limits.ptr))
    asks = np.isin(owners, owners[limits.vertices >= n])
    if asks.any():
        members, owed = np.unique(limits.vertices[asks]), int(circuit.weights.sum()) + 1
        circuit = circuit._replace(
            ptr=np.append(circuit.ptr, len(circuit.members) + len(members)).astype(np.uint32),
            members=np.append(circuit.members, members),
            thresholds=np.append(circuit.thresholds, len(members)),
            weights=np.append(circuit.weights, owed),
        )
        limits.room[owners[asks]] = 0
        ptr = np.append(0, np.cumsum(~asks))[limits.ptr].astype(np.uint32)
        limits = Limits(ptr, limits.vertices[~asks], limits.amounts[~asks], limits.room)
    states = np.full(h.n_vertices, OUT, np.int8)
    states[root.rest.graph.ids], states[root.rest.taken.vertices] = FREE, IN
    whole = _Unsettled(circuit, Choice(np.zeros(0, np.int64), -owed, 0))
    return _GatedResidue(cast(Remainder, whole), limits).decided(states[:n], goal)


class GatedWalker(Walker):
    """Its root is that of `for_search`."""

    _root: Any

    def own(self, lead: Lead) -> Lead:
        root = self._root
        chosen, surplus = lead.on(root, lead.chosen), lead.on(root, lead.surplus)
        prices = lead.prices[: len(root.limits.room)]
        return Lead(root.rest.graph.ids, chosen, prices, surplus, lead.typical)

    def _reach(self) -> Reals:
        return reach(self._root.rest.graph)

    def _gains(self, chosen: hd.Mask) -> hd.Ints:
        return gains_of(*self._placed(self._root, chosen)[:2], np.arange(len(chosen)))

    def _placed(self, residue: Any, start: hd.Mask) -> tuple[Any, Any, int]:
        wires = wired(residue.rest.graph, self.goal.minimise)
        state = all_off(wires, residue.n)
        return wires, state, switch_to(wires, state, free_where(start))

    def _sceptical(self) -> Generator[int, None, Lead]:
        """A circuit has no relaxation of its own to vary."""
        yield 0
        return self.relaxed

"""Where a solve under rows stands, kept in step with the context."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal
from hyperdense_plugins.kernels.graph import Reals
from hyperdense_plugins.ruled import residues
from hyperdense_plugins.ruled.linear import Linear
from hyperdense_plugins.ruled.residues import Residue, Ruled, sums

_PRICED_APART = 1_000_000
"""The largest size at which a second relaxation is solved for prices alone."""


class Scoreboard:
    """The best answer, the lowest ceiling and the latest prices, reported as they change.

    Until there is an answer the goal's best is a stand-in that any choice beats. So a ceiling that
    is no higher proves that there is none. Gates are vertices to it, with rows of their own.
    """

    def __init__(self, problem: Ruled, context: hd.Context) -> None:
        self._choosable, self._priced = problem.hypergraph.n_vertices, len(problem.rows)
        start = context.start
        self.has_gates = isinstance(problem, hd.GatedDkSH | hd.GatedMpU)
        if isinstance(problem, hd.GatedDkSH | hd.GatedMpU):
            self._choosable = problem.gates.first
            if start is not None:
                # Turning gates into rows cannot be stopped, and may outlast the time limit.
                context.report(start, bound=problem.hypergraph.total_weight * problem.maximise)
                start = problem.gates.on(start)
            problem = problem.as_rows()
        h, minimise = problem.hypergraph, isinstance(problem, hd.RuledMpU)
        self._context, self._units = context, (residues.unit(h.weights), residues.unit(h.costs))
        closed = problem.rows.closed(h)
        self.implied = np.append(False, problem.rows.prerequisites & (closed is not None))
        """The rows that the hyperedges have taken in, since each holds all that it requires."""
        self.whole = residues.whole(closed or h, problem.rows, minimise)
        everything = h.total_cost // self._units[1]
        need = -(-problem.p // self._units[0]) if isinstance(problem, hd.RuledMpU) else 0
        stand_in = Choice(np.zeros(0, np.int64), -1, everything + 1)
        self.goal = Goal(everything, need, minimise, stand_in)
        self.ceiling = 0 if minimise else h.total_weight // self._units[0]
        self._settled = np.zeros(len(self.implied))
        """The prices of the rows that simplifying has done away with."""
        self._is_live = np.ones(len(self.implied), np.bool_)
        if start is not None:
            self.offer(self.whole.choice(np.isin(self.whole.rest.graph.ids, start)))

    @property
    def is_over(self) -> bool:
        return self.ceiling <= self.goal.score or self._context.should_stop()

    @property
    def gap(self) -> float:
        """As a share of the larger side."""
        return (self.ceiling - self.goal.score) / max(abs(self.ceiling), abs(self.goal.score), 1)

    @property
    def _best(self) -> hd.Ints:
        return self.goal.best.vertices[self.goal.best.vertices < self._choosable]

    def root(self) -> Residue | None:
        """What is left to decide; None if nothing is."""
        if root := self.whole.simplified(self.goal):
            self.offer(root.choice(np.zeros(root.n, np.bool_)))
            self._price_settled(root)
        if root and root.n:
            return root
        self.cap(self.goal.score)
        return None

    def _price_settled(self, root: Residue) -> None:
        """A row that leaves no choice, as a limit of 0 does, is gone from the root but is dear."""
        whole, limits = self.whole, self.whole.limits
        self._is_live = np.diff(root.limits.ptr) > 0
        can_break = sums(limits, np.maximum(limits.amounts, 0)) > limits.room
        is_gone = (can_break & ~self._is_live & ~self.implied)[1:][: self._priced]
        if is_gone.any() and whole.size < _PRICED_APART:
            linear = Linear(whole, self.goal, None)
            for passes in (4, 4, 8, 16):
                linear.improve(passes, self.goal, self._context.stop_flag)
            self._settled = self._in_units(linear.lead.prices)
        self._context.report(prices=self._settled[1:][: self._priced])

    def offer(self, choice: Choice | None) -> None:
        if choice and (goal := self.goal.offered(choice)) is not self.goal:
            self.goal = goal
            self._context.report(self._best)

    def cap(self, ceiling: int) -> None:
        if ceiling < self.ceiling:
            self.ceiling = ceiling = max(ceiling, self.goal.score)
            weight, cost = self._units
            self._context.report(bound=-ceiling * cost if self.goal.minimise else ceiling * weight)

    def charge(self, prices: Reals) -> None:
        """`prices` may leave out the rows of gates."""
        prices = np.pad(prices, (0, len(self._is_live) - len(prices)))
        prices = np.where(self._is_live, self._in_units(prices), self._settled)
        self._context.report(prices=prices[1:][: self._priced])

    def _in_units(self, prices: Reals) -> Reals:
        """Of the objective. A cost is worth weight at the price of row 0."""
        if not self.goal.minimise:
            return prices * self._units[0]
        return prices / prices[0] * self._units[1] if prices[0] > 1e-100 else 0 * prices

    def answer(self) -> hd.Answer:
        if self.goal.best.weight >= 0:
            return hd.Answer(self._best, optimal=self.ceiling <= self.goal.score)
        if self.ceiling <= self.goal.score:
            raise hd.ConflictError("No choice meets all the rows.")
        return hd.Answer(None)

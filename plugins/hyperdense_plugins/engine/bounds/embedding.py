"""Vectors that nearly solve the semidefinite relaxation, and the multipliers that they suggest."""

from typing import Any, NamedTuple

import numpy as np

from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.pairing import Memory, Pairing
from hyperdense_plugins.engine.relaxation import EPSILON
from hyperdense_plugins.kernels.graph import Reals
from hyperdense_plugins.kernels.lanes import RANK
from hyperdense_plugins.kernels.sharing import FIRMNESS, LEVEL
from hyperdense_plugins.kernels.vectors import gathered, product, reweigh, stand_at, turn

_SPRING = 2.0
_IN_A_GRAPH, _IN_A_HYPERGRAPH = (1.0, 0.15, 0.12), (1.3, 0.5, 0.06)
"""The firmness of pairs and of vertices, and the inertia of the vectors."""
_NOISE = 0.002
_SAMPLED, _RECENCY, _SETTLING = 8, 5, 32
_CALL_WORK = 20_000
_FIRST_AXIS = np.eye(RANK)[0]


class Quadratic(NamedTuple):
    """No set within the budget covers more than its `own` and its `pairs`, but for `rounding`."""

    own: Reals
    pairs: Reals
    rounding: float


class Suggestion(NamedTuple):
    """A quadratic, with multipliers for it. An average of two is a third."""

    own: Reals
    pairs: Reals
    rounding: float
    pulls: Reals
    price: float
    chosen: Reals

    def towards(self, other: "Suggestion", share: float) -> "Suggestion":
        both: list[tuple[Any, Any]] = list(zip(self, other, strict=True))
        mixed = [a + share * (b - a) for a, b in both]
        sizes = sum(float(np.abs(part).sum()) for part in (*self[:2], *other[:2]))
        return Suggestion(*mixed)._replace(
            rounding=max(self.rounding, other.rounding) + 8 * EPSILON * sizes
        )


class Embedding:
    """For the hyperedges shared evenly. The budget is held by a price and a soft spring."""

    def __init__(self, focus: Focus, memory: Memory | None) -> None:
        self.focus, layout = focus, focus.layout
        n, slope = len(layout.own), float(focus.flow.slope)
        self.rng = np.random.default_rng(n)
        chosen = 0.1 * focus.budget / max(focus.budget, layout.costs.sum()) + 0.9 * focus.start()
        self.vectors = self.rng.standard_normal((n, RANK), np.float32)
        lengths = np.linalg.norm(self.vectors[:, 1:], axis=1)
        self.vectors *= (np.sqrt(np.abs(chosen - chosen**2)) / lengths)[:, None]
        self.vectors[:, 0] = chosen
        self.price = _FIRST_AXIS * slope
        if memory:
            self._places = vertices, _ = layout.places_in(memory)
            self.vectors[vertices >= 0] = memory.by_vertex[vertices[vertices >= 0]]
            self.price = memory.price.copy()
        self.felt = self.price.copy()
        """The price together with the spring's force."""
        self.spring = _SPRING * slope / focus.budget
        self._aimed, self._inertia, self._steps = layout.own, np.zeros(n), 0
        self._weights = layout.even.astype(np.float32)[layout.partners.sides >> 1]
        self.step_work = layout.count + 60 * n + _CALL_WORK
        self.circles = False
        """Whether weight keeps moving to where the few numbers of a vector cannot follow it."""
        self._average: Suggestion | None = None

    @property
    def chosen(self) -> Reals:
        return np.nan_to_num(self.vectors[:, 0].astype(np.float64)).clip(0, 1)

    def step(self, stiffness: float, unspent: float) -> None:
        """By the method of multipliers, in which the soft spring stands in for a stiff one."""
        layout, vectors, soft = self.focus.layout, self.vectors, min(self.spring, 2 * stiffness)
        if not self._steps % 4:
            # A vector that has come to rest on the first axis could never leave it again.
            vectors[:, 1:] += _NOISE * self.rng.standard_normal(
                (len(vectors), RANK - 1), np.float32
            )
        self._steps += 1
        self.felt = self.price + 2 * soft * (layout.costs @ vectors - layout.budget * _FIRST_AXIS)
        pushed = layout.partners, self._weights, self._aimed, layout.costs, self._inertia
        turn(*pushed, vectors, self.felt, 2 * soft)
        aim, over = self.felt.copy(), (self.felt - self.price) / (2 * soft)
        aim[1:] *= 1 - soft / stiffness
        # A higher price allows a stiffer spring, which is worth leaving a little unspent.
        aim[0] += 2 * soft * min(unspent, over @ over / max(unspent, 1))
        self.price += (aim - self.price) / 2
        self.price[0] = max(self.price[0], self.focus.rest_rate)

    def quadratic(self) -> Quadratic:
        layout = self.focus.layout
        return Quadratic(layout.own, layout.even, self.focus.rounding * layout.total)

    def sample(self) -> None:
        """After a step. Where the vectors circle, their average is far nearer to concave."""
        if self.circles and self._steps > _SETTLING and not self._steps % _SAMPLED:
            now, share = self._latest(), _RECENCY * _SAMPLED / self._steps
            self._average = self._average.towards(now, share) if self._average else now

    def suggested(self) -> Suggestion:
        return self._average or self._latest()

    def _latest(self) -> Suggestion:
        """A pull is the force on a vector, which at the optimum is the dual of its sphere."""
        layout, quadratic = self.focus.layout, self.quadratic()
        weights = quadratic.pairs.astype(np.float32)[layout.partners.sides >> 1]
        forces = gathered(layout.partners, weights, self.vectors)
        forces = forces - np.outer(layout.costs, self.felt)
        forces[:, 0] += quadratic.own
        return Suggestion(*quadratic, np.linalg.norm(forces, axis=1), self.felt[0], self.chosen)

    def memory(self) -> Memory:
        layout, nothing = self.focus.layout, np.zeros(0, np.float32)
        kept = nothing, np.zeros(0), nothing, self.vectors, self.price
        return Memory(layout.graph.ids, layout.ends, *kept)


class JointEmbedding(Embedding):
    """Hyperedges shift their shares and vertices carry them, as in the pair bound.

    The vectors get only the weight that is left, so this is at least as strong as either bound.
    """

    def __init__(self, focus: Focus, memory: Memory | None) -> None:
        super().__init__(focus, memory)
        layout = focus.layout
        dials = _IN_A_HYPERGRAPH if len(layout.wide[2]) else _IN_A_GRAPH
        of_pairs, of_vertices, self._mass = dials
        firmness = of_vertices * float(focus.flow.slope) * layout.costs
        self._pairing = pairing = Pairing(layout, of_pairs, firmness)
        self._left, self._own = layout.even.astype(np.float32), layout.own.copy()
        if memory and len(memory.shares):
            vertices, pairs = self._places
            self._own += pairing.recall(memory, vertices, pairs)
            self._left = memory.by_pair[pairs] * (pairs >= 0)
        self._centres = np.empty(layout.count, np.float32)
        stand_at(layout.ends, self.vectors, pairing.table, self._centres)
        unmet = layout.fixed - pairing.shares.sum(axis=1) - self._left
        pairing.table[:, LEVEL] += unmet / pairing.table[:, FIRMNESS]
        pairing.carriers.level[:] = self.chosen
        pairing.share(4)
        self._firmness = pairing.table[:, FIRMNESS].astype(np.float32)[layout.partners.sides >> 1]
        self.step_work += pairing.step_work + 4 * layout.count + _CALL_WORK
        self.circles = bool(len(layout.wide[2]))

    def step(self, stiffness: float, unspent: float) -> None:
        layout, pairing, chosen = self.focus.layout, self._pairing, self.chosen
        partners, (level, firmness, _) = layout.partners, pairing.carriers
        pairing.step()
        change = firmness * (level.clip(0, 1) - chosen)
        self._own += change
        self._aimed = self._own + change
        reweigh(partners.sides, pairing.table, self._centres, self._left, self._weights)
        if not self._steps % 4:
            self._inertia = self._mass * (product(partners, self._firmness, chosen) + firmness)
        super().step(stiffness, unspent)
        level += self.chosen - level.clip(0, 1)
        stand_at(layout.ends, self.vectors, pairing.table, self._centres)
        self.sample()

    def quadratic(self) -> Quadratic:
        pairing = self._pairing
        shares = np.nan_to_num(pairing.shares.astype(np.float64)).clip(0, 1e30)
        pairs = np.maximum(self._left, pairing.totals() - shares[:, 0] - shares[:, 1])
        own = pairing.loads(shares)
        sizes = self.focus.layout.total + shares.sum() + own.sum()
        return Quadratic(own, pairs, self.focus.rounding * sizes)

    def memory(self) -> Memory:
        pairing = self._pairing
        shares, rates = pairing.shares.copy(), pairing.carriers.rate
        return super().memory()._replace(shares=shares, rates=rates, by_pair=self._left)

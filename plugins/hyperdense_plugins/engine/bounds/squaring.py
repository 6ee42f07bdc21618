"""Vectors and squares that answer each other, and the multipliers that they suggest on average."""

import numpy as np

from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.gram import Gram
from hyperdense_plugins.engine.relaxation import EPSILON
from hyperdense_plugins.kernels.graph import Graph, Reals, Singles, degrees, incidence
from hyperdense_plugins.kernels.lanes import RANK
from hyperdense_plugins.kernels.squares import Sparse, Spheres, Terms, reshape, swing

_NOISE, _NOISE_ROWS = 0.01, 1024
_PRICE_PACE, _PRICE_STEP = 0.15, 0.02
_RECENCY = 3
"""A step counts in the averages as a power of its number, which is one less than this."""
_CALL_WORK = 30_000


class Squaring:
    """Weights are in units of the flow bound's slope, and costs in those of the mean cost.

    Vectors of so few numbers circle the optimum without end, but their averages settle.
    """

    def __init__(self, focus: Focus) -> None:
        self.focus, self.graph = focus, (graph := _heaviest_first(focus.graph))
        n, sizes = len(graph.own), np.diff(graph.edge_ptr)
        self.cost_unit = float(graph.costs.mean())
        self.unit = float(focus.flow.slope) * self.cost_unit
        self.costs, self.budget = graph.costs / self.cost_unit, focus.budget / self.cost_unit
        self.rng = np.random.default_rng(n)
        self._noise = self.rng.standard_normal((2 * _NOISE_ROWS, RANK), np.float32)
        self._noise *= _NOISE / RANK**0.5
        share = min(0.9, self.budget / n)
        lacks = self.rng.standard_normal((n, RANK), np.float32)
        lacks *= np.sqrt(share - share**2) / np.linalg.norm(lacks[:, 1:], axis=1)[:, None]
        lacks[:, 0] = 1 - share
        self._own = (graph.own / self.unit).astype(np.float32)
        blank = np.zeros((2, n), np.float32)
        self._spheres = Spheres(_aligned(lacks), self.costs.astype(np.float32), *blank)
        roots, rarity = np.sqrt(graph.weights / self.unit), (graph.costs / degrees(graph).clip(1))
        amounts = rarity[graph.members]
        amounts *= np.repeat(roots / np.add.reduceat(amounts, graph.edge_ptr[:-1]), sizes)
        singles = roots.astype(np.float32), amounts.astype(np.float32)
        self._terms = Terms(graph.edge_ptr, graph.members, *singles, lacks[:0])
        self._leads, self._price = np.empty(sizes.max(), np.float32), 0.8

    def square(self, count: int) -> None:
        """Go on with that many hyperedges as squares, and begin the averages anew."""
        graph, terms = self.graph, self._terms
        self.count, ptr = count, graph.edge_ptr[: count + 1]
        squares = Graph(ptr, graph.members[: ptr[-1]], graph.weights[:count], *graph[3:])
        self._at, residues = incidence(squares), np.zeros((count, RANK), np.float32)
        self._terms = terms._replace(residues=_aligned(residues))
        self._amounts, self._pulls = terms.amounts.copy(), np.zeros(len(self.costs))
        self.chosen, self.price, self._steps = np.zeros(len(self.costs)), self._price, 0
        slots = len(squares.members)
        self.step_work = len(graph.members) + 4 * slots + 20 * len(graph.weights) + _CALL_WORK
        self.step_work += 30 * len(self.costs)

    def step(self, spring: float, lowest_price: float) -> None:
        spheres, self._steps = self._spheres, self._steps + 1
        spheres.loads[:] = self._own
        reshape(self._terms, spheres, self._leads)
        over = -(spheres.costs @ spheres.lacks)
        over[0] += self.costs.sum() - self.budget
        felt = 2 * spring * over
        change = np.clip(_PRICE_PACE * felt[0], -_PRICE_STEP, _PRICE_STEP)
        felt[0] += self._price
        noise = self._noise[self.rng.integers(_NOISE_ROWS) :]
        swing(self._terms, self._at, spheres, felt, 2 * spring, noise)
        share = min(1.0, _RECENCY / self._steps)
        self._pulls += share * (spheres.pulls - self._pulls)
        self.chosen += share * (1 - spheres.lacks[:, 0] - self.chosen)
        self.price += share * (self._price - self.price)
        if not self._steps % 4:
            self._amounts += min(1.0, 4 * share) * (self._terms.amounts - self._amounts)
        self._price = max(lowest_price, self._price + float(change))

    def bracket(self, price: float, spring: float) -> tuple[Gram, Reals]:
        """At least weight + price t - spring t², for a set that leaves t unspent, in the units.

        With it comes a scale for any rise of the pulls.
        """
        graph, at, count, n = self.graph, self._at, self.count, len(self.costs)
        amounts = np.nan_to_num(self._amounts.astype(np.float64)).clip(1e-30, 1e30)
        sums, end = np.add.reduceat(amounts, graph.edge_ptr[:-1]), graph.edge_ptr[count]
        sizes, weights = np.diff(graph.edge_ptr), graph.weights / self.unit
        matrix = Sparse(graph.edge_ptr[: count + 1], graph.members[:end], amounts[:end])
        roots = np.sqrt(weights[:count])
        offsets = roots - sums[:count] + 4 * EPSILON * (sizes[:count] + 2) * (roots + sums[:count])
        factors = np.concatenate((2 * offsets, (weights / sums)[count:]))
        loads = graph.own / self.unit + np.bincount(
            graph.members, amounts * np.repeat(factors, sizes), n
        )
        pulls = np.nan_to_num(self._pulls)
        linear = loads + pulls + (2 * spring * self.budget - price) * self.costs
        constant = offsets @ offsets + (price - spring * self.budget) * self.budget
        reach = self.costs.sum() + self.budget
        terms = ((np.abs(offsets) + sums[:count]) ** 2).sum() + weights.sum()
        constant += self.focus.rounding * (terms + graph.own.sum() / self.unit)
        constant += self.focus.rounding * (np.abs(pulls).sum() + price * reach + spring * reach**2)
        transposed = Sparse(at.ptr, at.edges, amounts[at.slots])
        own = np.bincount(matrix.columns, matrix.values**2, n)
        scale = np.maximum(pulls - own, 0) + 0.2 * self.costs
        return Gram(constant, linear, matrix, transposed, pulls, self.costs, spring), scale


def promise(graph: Graph) -> Reals:
    """What each hyperedge may gain by being a square."""
    return np.asarray(graph.weights * np.log(np.diff(graph.edge_ptr)))


def _heaviest_first(graph: Graph) -> Graph:
    order = np.argsort(-promise(graph), kind="stable")
    sizes, ptr = np.diff(graph.edge_ptr)[order], np.zeros_like(graph.edge_ptr)
    np.cumsum(sizes, out=ptr[1:])
    slots = np.repeat(graph.edge_ptr[order].astype(np.int64) - ptr[:-1], sizes) + np.arange(ptr[-1])
    return graph._replace(edge_ptr=ptr, members=graph.members[slots], weights=graph.weights[order])


def _aligned(rows: Singles) -> Singles:
    """A copy in which no row lies across two lines of the processor's cache."""
    room = np.empty(rows.size + RANK, np.float32)
    start = -room.ctypes.data % (4 * RANK) // 4
    room[start : start + rows.size] = rows.ravel()
    return room[start : start + rows.size].reshape(rows.shape)

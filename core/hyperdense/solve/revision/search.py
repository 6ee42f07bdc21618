"""The search: relax, repair, recombine and branch.

Solvers take one limit, and here there are two: the budget, and the changes. Adding a multiple of
the second to the first gives one limit that every allowed answer meets (a surrogate relaxation), so
its bound holds. Its answers are repaired to meet both limits, and recombined with the best so far.
Branching closes what is left.
"""

import heapq
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.answers import Solution, relative_gap
from hyperdense.model.arrays import Ids, Ints, Mask, mask_of
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Value
from hyperdense.model.posed import Posed
from hyperdense.model.problems import within
from hyperdense.model.text import counted
from hyperdense.solve import clock
from hyperdense.solve.revision.subsets import POOL, best_subset
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated
from hyperdense.solve.watchdog import find_solution

_PRICES = 7
_SOLVES = 30
"""Each solve may take this part of the time limit."""
_GRAIN = 64
"""A change is priced in 64ths of the costs' last digit."""


class _Node(NamedTuple):
    include: Mask
    exclude: Mask


def revise(posed: Posed, settings: Settings, start: Ids | None) -> tuple[Solution, bool]:
    """As `find_solution`, for a question that limits how many vertices are added or dropped."""
    search = _Revision(posed, settings)
    interrupted = False
    try:
        search.run(start)
    except KeyboardInterrupt:
        if search.best is None:
            raise
        interrupted = True
    if search.best is None:
        proof = "was found in time" if search.open else "exists"
        raise InputError(
            f"No answer within {counted(search.most, 'change')} of the current vertices {proof}. "
            "Adding one is a change, and so is dropping one. Raise --max-changes, or ask for a k "
            "or a budget nearer to theirs."
        )
    return Solution(search.best, search.weight, search.bound), interrupted


class _Revision:
    def __init__(self, posed: Posed, settings: Settings) -> None:
        current, most = posed.current, posed.question.max_changes
        assert current is not None and most is not None
        treatment = treated(posed.problem.in_vertices())
        h, self._counts = treatment.priced, treatment.counts
        self._posed, self.most, self._settings = posed, most, settings
        self._deadline = clock.now() + settings.time_limit
        self._current = mask_of(current, n := h.n_vertices)
        self._root = _Node(mask_of(posed.include, n), mask_of(posed.exclude, n))
        additions = most
        self._budget = int(h.cost_amounts._in_numerators(treatment.limit))
        if self._counts:
            additions = min(most, (most + self._budget - len(current)) // 2)
        self._additions = max(additions, 0)
        lacking = h._edge_sums((~self._current).astype(np.int64))
        self._h = h.select_edges(np.flatnonzero(lacking <= self._additions)).merged()
        self._costs = h.cost_amounts.numerators
        self.best: Ints | None = None
        self.weight: Value = -1
        self.open = [(-self._h.weight_amounts.total(), 0, self._root)]
        self._ticket, self._rng = count(1), np.random.default_rng(settings.seed)
        self._suggested = np.zeros(n, np.bool_)
        """The vertices that some relaxed answer has changed."""

    @property
    def bound(self) -> Value:
        return max(self.weight, -self.open[0][0] if self.open else 0)

    @property
    def _is_over(self) -> bool:
        close = (
            self.weight >= 0 and relative_gap(self.weight, self.bound) <= self._settings.gap_share
        )
        return close or not self.open or clock.now() >= self._deadline

    def run(self, start: Ids | None) -> None:
        if start is not None:
            self._offer(mask_of(start, len(self._current)))
        self._repair(self._current & ~self._root.exclude | self._root.include)
        price = self._best_price()
        while not self._is_over:
            self._branch(price)

    def _best_price(self) -> int:
        """Bisect for the price of a change at which the relaxed answer comes to meet the limit."""
        typical = _GRAIN * max(1, int(self._costs[np.argsort(self._costs)[len(self._costs) // 2]]))
        low, high, best = Fraction(0), Fraction(1), 0
        for step in range(_PRICES):
            if step and self._is_over:
                break
            middle = (low + high) / 2 if step else low
            price = int(typical * middle / (1 - middle))
            if (relaxed := self._relaxed(self._root, price)) is None:
                self.open.clear()
                break
            chosen, bound = relaxed
            if bound < -self.open[0][0]:
                self.open[0], best = (-bound, 0, self._root), price
            self._repair(chosen)
            self._recombine(chosen)
            low, high = (middle, high) if self._changes(chosen) > self.most else (low, middle)
        return best

    def _branch(self, price: int) -> None:
        """The node stays open until it is settled, so the bound holds wherever Ctrl-C comes."""
        above, _, node = self.open[0]
        if (relaxed := self._relaxed(node, price)) is None:
            heapq.heappop(self.open)
            return
        chosen, bound = relaxed[0], min(relaxed[1], -above)
        self._offer(chosen)
        self._recombine(chosen)
        free = ~(node.include | node.exclude)
        if bound <= self.weight or not free.any():
            self._offer(node.include)
            heapq.heappop(self.open)
            return
        choices = next(
            x for x in (free & (chosen != self._current), free & chosen, free) if x.any()
        )
        vertex = np.flatnonzero(choices)[np.argmax(self._h.degrees[choices])]
        one = mask_of([vertex], len(free))
        taken, left = (
            _Node(node.include | one, node.exclude),
            _Node(node.include, node.exclude | one),
        )
        heapq.heapreplace(self.open, (-bound, -next(self._ticket), taken))
        heapq.heappush(self.open, (-bound, -next(self._ticket), left))

    def _relaxed(self, node: _Node, price: int) -> tuple[Mask, Value] | None:
        """An answer and a bound under the one limit. None if the node has no allowed answer."""
        current, (include, exclude) = self._current, node
        added = int(np.count_nonzero(include & ~current))
        made = added + int(np.count_nonzero(exclude & current))
        if made > self.most or added > self._additions or self._cost(include) > self._budget:
            return None
        if made == self.most:
            include, exclude = include | current & ~exclude, exclude | ~current & ~include
        costs = exact_arrays.product(self._costs, _GRAIN).astype(object)
        if self._counts:
            costs, budget = costs + price * (~current).astype(object), price * self._additions
        else:
            # Keeping a vertex saves a change. A cost below 0 is not allowed, so it may save less.
            saved = np.minimum(costs, price) * current
            costs = costs + price * (~current).astype(object) - saved
            budget = price * self.most - saved.sum()
        budget += _GRAIN * self._budget
        if costs[include].sum() > budget:
            return None
        found = self._solve(Amounts.exactly(costs, 1), budget, include, exclude)
        bound = self._h.weight_amounts.total() if found.bound is None else found.bound
        return mask_of(found.vertices, len(current)), bound

    def _repair(self, chosen: Mask) -> None:
        """Take the best few additions to what is kept, and then the best of what is there."""
        current, (include, exclude) = self._current, self._root
        self._offer(chosen)
        forced, ones = int(np.count_nonzero(include & ~current)), Amounts.ones(len(current))
        additions = self._additions
        while additions >= forced and self._cost(include) <= self._budget:
            before, kept = self.weight, chosen & current | include
            size = int(np.count_nonzero(kept)) + additions - forced
            added = self._solve(ones, size, kept, exclude | current & ~kept).vertices
            there = (current | mask_of(added, len(current))) & ~exclude
            found = self._solve(Amounts.exactly(self._costs, 1), self._budget, include, ~there)
            allowed = self._offer(mask := mask_of(found.vertices, len(current)))
            if self.best is not None and clock.now() >= self._deadline:
                break
            if self.weight > before:
                chosen = mask
            elif allowed:
                break
            else:
                additions -= 1 + additions // 8

    def _recombine(self, other: Mask) -> None:
        """Try every mix of a few vertices, above all those on which `other` and the best differ."""
        self._suggested |= other != self._current
        best = self._current if self.best is None else mask_of(self.best, len(other))
        self._suggested |= best != self._current
        free = np.flatnonzero(self._suggested & ~self._root.include & ~self._root.exclude)
        urgency = self._rng.random(len(free)) + (best != other)[free] / 2
        pool, costs = free[np.argsort(-urgency)[:POOL]], self._h.cost_amounts
        budget = float(costs._in_units(min(self._budget, exact_arrays.total(self._costs))))
        self._offer(best_subset(self._h, best, pool, self._current, budget, self.most))

    def _offer(self, chosen: Mask) -> bool:
        """Keep an answer if it is allowed and better. What is current stays while there is room."""
        chosen, room = chosen.copy(), self._budget - self._cost(chosen)
        spare = np.flatnonzero(~chosen & ~self._root.exclude)
        spare = spare[np.lexsort((-self._h.degrees[spare], ~self._current[spare]))]
        if self._counts:
            chosen[spare[: max(room, 0)]] = True
        else:
            spare = spare[self._current[spare]]
            for vertex in spare[np.argsort(self._costs[spare], kind="stable")].tolist():
                room -= int(self._costs[vertex])
                chosen[vertex] = room >= 0
        ids = np.flatnonzero(chosen)
        if self._posed.violation(ids):
            return False
        if (weight := self._posed.problem.objective(ids)) > self.weight:
            self.best, self.weight = ids, weight
        return True

    def _solve(self, costs: Amounts, budget: int, include: Mask, exclude: Mask) -> Solution:
        h: Hypergraph = self._h.replace(costs=costs)
        seconds = min(self._settings.time_limit / _SOLVES, max(self._deadline - clock.now(), 0.01))
        how = replace(self._settings, time_limit=seconds, progress=None)
        decided = np.flatnonzero(include), np.flatnonzero(exclude)
        found, interrupted = find_solution(within(h, Fraction(budget)), *decided, how)
        if interrupted:
            raise KeyboardInterrupt
        return found

    def _cost(self, chosen: Mask) -> int:
        return exact_arrays.total(self._costs[chosen])

    def _changes(self, chosen: Mask) -> int:
        return int(np.count_nonzero(chosen != self._current))

"""Where the frontier stands: for each budget the best order and the bound, and one nested order."""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.graph import Graph, marginal_weights


class Board:
    def __init__(self, graph: Graph, budgets: hd.Ints, bounds: hd.Ints) -> None:
        self.graph, self.budgets, self.bounds = graph, budgets, bounds
        self.weights = np.full(len(budgets), -1)
        self._owners = np.zeros(len(budgets), np.int64)
        self._orders: dict[int, hd.Ints] = {}
        self._nested: hd.Ints | None = None
        self._nested_merit = -1.0

    @property
    def gaps(self) -> np.ndarray:
        return np.asarray((self.bounds - self.weights) / np.maximum(self.bounds, 1))

    def order(self, row: int) -> hd.Ints:
        return self._orders[self._owners[row]]

    def cap(self, bounds: hd.Bounds) -> None:
        rows = np.searchsorted(self.budgets, bounds.budgets)
        self.bounds[rows] = np.minimum(self.bounds[rows], bounds.weights)
        self.bounds = np.minimum.accumulate(self.bounds[::-1])[::-1]

    def offer(self, order: hd.Ints) -> list[hd.Ints]:
        """Take in an order, and try its best stretch in the nested one. Returns those that gain."""
        nested = self._nested
        gained, lengths = self._score(order)
        found = [order] if gained else []
        if len(lengths) and nested is not None and self._nested is nested:
            spliced = _spliced(nested, order, lengths[0], lengths[-1])
            found += [spliced] if self._score(spliced)[0] else []
        return found

    def _score(self, order: hd.Ints) -> tuple[bool, hd.Ints]:
        """Whether it gained anything, and the lengths of the prefixes that are a row's new best."""
        curve = np.cumsum(np.append(0, marginal_weights(self.graph, order.astype(np.int64))))
        lengths = np.searchsorted(np.cumsum(self.graph.costs[order]), self.budgets, "right")
        weights = curve[lengths]
        merit = float(np.log1p(weights).sum())
        if leads := merit > self._nested_merit:
            self._nested, self._nested_merit = order, merit
        if len(better := np.flatnonzero(weights > self.weights)):
            owner = int(self._owners.max()) + 1
            self._orders[owner] = order.astype(np.int32)
            self.weights[better], self._owners[better] = weights[better], owner
            used = np.flatnonzero(np.bincount(self._owners)).tolist()
            self._orders = {owner: self._orders[owner] for owner in used}
        return leads or bool(len(better)), lengths[better]


def _spliced(nested: hd.Ints, order: hd.Ints, low: int, high: int) -> hd.Ints:
    """With `order`'s prefixes from `low` to `high`, and otherwise as near `nested` as can be."""
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    places = place[nested]
    return np.concatenate((nested[places < low], order[low:high], nested[places >= high]))

"""The simple rankings that a user would try in place of a solver."""

import warnings
from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hyperdense.model import durations, exact_arrays
from hyperdense.model.arrays import Ints, Mask, mask_of
from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.history import Floats, Lines
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted

Measure = Literal["own amount", "count", "equal shares", "degree"]
_RECENT = (1 / 4, 1 / 11, 1 / 24)
"""As shares of the time that the input spans: about a quarter, a month and two weeks of a year."""


class Ranking(NamedTuple):
    measure: Measure
    per_cost: bool = False
    window: int | None = None
    """If only the hyperedges of the latest so many seconds count."""

    @property
    def name(self) -> str:
        latest = f", last {durations.short(self.window)}" if self.window else ""
        return f"{self.measure}{' per cost' * self.per_cost}{latest}"

    @classmethod
    def named(cls, name: str) -> "Ranking":
        measure, _, window = name.partition(", last ")
        seconds = durations.seconds_in(window) if window else None
        plain = measure.removesuffix(" per cost")
        return cls(plain, plain != measure, seconds)  # type: ignore[arg-type]

    @classmethod
    def of_popular(cls, h: Hypergraph, by_cost: bool) -> "Ranking":
        """That of the solver `popular`."""
        measure: Measure = "count" if h.weight_amounts.all_one else "degree"
        return cls(measure, by_cost and not h.cost_amounts.all_one)


class Past:
    """An input with its history. `factors` say how much each hyperedge counts, from 0 to 1."""

    def __init__(self, h: Hypergraph) -> None:
        self.h = h

    def required_times(self) -> Ints | None:
        history = self.h.origin._history
        return history.times(self.h.edge_labels) if history else None

    @cached_property
    def times(self) -> Ints | None:
        """Of each hyperedge, in seconds. None unless they can be read, and differ."""
        try:
            times = self.required_times()
        except InputError as error:
            warnings.warn(f"The dates are not used. {error}", QuestionWarning, stacklevel=2)
            return None
        return times if times is not None and np.ptp(times) else None

    def ages(self, known: Mask) -> Ints:
        """How many seconds each hyperedge came before the latest of those that are `known`."""
        times, latest = self.times, self._span[1]
        assert times is not None
        return np.maximum(min(times[known].max(), latest) - times, 0)

    @cached_property
    def _span(self) -> tuple[int, int]:
        """From the first date to the last. A mistyped year must not make all the others old."""
        times = self.times
        assert times is not None
        first = int(np.quantile(times, 0.01, method="lower"))
        last = int(np.quantile(times, 0.99, method="higher"))
        if not (count := np.count_nonzero(far := (times > 2 * last - first) & (last > first))):
            return first, int(times.max())
        latest = times[~far].max()
        warnings.warn(
            f"The date of {counted(int(count), 'hyperedge')} is far later than the rest, and is "
            f"taken to be {latest.astype('datetime64[s]').astype('datetime64[D]')}.",
            QuestionWarning,
            stacklevel=2,
        )
        return first, int(latest)

    @cached_property
    def lines(self) -> Lines | None:
        h, history = self.h, self.h.origin._history
        return history and history.lines(h.edge_labels, h.vertex_labels, h.origin.relabelled)  # type: ignore[no-any-return]

    @cached_property
    def weights(self) -> Floats:
        """As shares of all, which no size of number can overflow."""
        numerators = self.h.weight_amounts.numerators
        return exact_arrays.quotients(numerators, max(exact_arrays.total(numerators), 1))

    def scores(self, measure: Measure, factors: Floats) -> Floats:
        h = self.h
        if measure == "own amount" and self.lines:
            edges, vertices, amounts = self.lines
            return np.bincount(vertices, amounts * factors[edges], h.n_vertices)  # type: ignore[return-value]
        own = factors if measure == "count" else factors * self.weights
        own = own / h.edge_sizes if measure == "equal shares" else own
        return np.bincount(h.edge_vertices, np.repeat(own, h.edge_sizes), h.n_vertices)  # type: ignore[return-value]

    def orders(
        self, posed: Posed, by_cost: bool, edges: Ints | None = None
    ) -> Iterator[tuple[Ranking, Ints]]:
        """Each ranking of the vertices that may be chosen, from `edges` alone if they are given.

        Those to include come first. Intervals have no rankings, since their vertices have widths.
        """
        h = self.h
        if isinstance(h, Intervals):
            return
        known = np.ones(h.n_edges) if edges is None else mask_of(edges, h.n_edges).astype(float)
        measures: list[Measure] = ["count", "equal shares"]
        measures = ["own amount", *measures] if self.lines else measures
        measures += [] if h.weight_amounts.all_one else ["degree"]
        free = np.flatnonzero(~mask_of([*posed.include, *posed.exclude], h.n_vertices))
        costs = h.cost_amounts.numerators[free]
        prices = exact_arrays.quotients(costs, max(exact_arrays.total(costs), 1))
        by_cost = by_cost and not h.cost_amounts.all_one
        if posed.ruling and (burdens := posed.ruling.burdens(h.n_vertices)) is not None:
            prices, by_cost = burdens[free], True
        overall: dict[Measure, Floats] = {}
        for window, factors in self._windows(known):
            for measure in measures:
                scores = self.scores(measure, factors)[free]
                keys = np.stack([overall.setdefault(measure, scores), scores])
                for per_cost in (False, True)[: 1 + by_cost]:
                    ranked = np.lexsort(-keys / np.maximum(prices, 1e-300) if per_cost else -keys)
                    order = np.concatenate((posed.include, free[ranked]))
                    yield Ranking(measure, per_cost, window), order

    def order(self, posed: Posed, ranking: Ranking) -> Ints:
        return next(order for x, order in self.orders(posed, ranking.per_cost) if x == ranking)

    def _windows(self, known: Floats) -> Iterator[tuple[int | None, Floats]]:
        yield None, known
        if self.times is not None:
            span, ages = np.ptp(self._span), self.ages(known > 0)
            for window in dict.fromkeys(durations.rounded(share * span) for share in _RECENT):
                yield window, known * (ages < window)


def filled(order: Ints, costs: Exact, budget: int) -> Ints:
    """The vertices in that order, passing over each that no longer fits."""
    taken = []
    while len(order := order[costs[order] <= budget]):
        spent = np.cumsum(costs[order])
        count = int(np.searchsorted(spent, min(budget, spent[-1]), "right"))
        taken.append(order[:count])
        order, budget = order[count:], budget - int(spent[count - 1])
    return np.concatenate([order, *taken])

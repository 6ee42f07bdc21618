"""Choices that take no solver to find. A bound that one of them beats is false."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ids
from hyperdense.model.errors import DeclinedError
from hyperdense.model.exact_arrays import Exact, by_falling_ratio
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Value
from hyperdense.model.problems import BudgetedDkSH, Problem
from hyperdense.solve.frontier.prefixes import prefix_weights
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.treatments import treated


class Witnesses(NamedTuple):
    """Some choice of at most `costs[i]` covers `weights[i]`. Both rise, and are in numerators."""

    costs: Exact
    weights: Exact

    @staticmethod
    def of(h: Hypergraph, include: Ids, exclude: Ids) -> "Witnesses":
        """Each hyperedge alone, and the hyperedges taken by falling weight per cost."""
        reduction = Reduction(BudgetedDkSH(h, h.total_cost), include, exclude)
        rest = reduction.remainder
        prices = rest.cost_amounts.numerators
        costs, weights = [rest._edge_sums(prices)], [rest.weight_amounts.numerators]
        with suppress(DeclinedError):  # There may be too many points in intervals to list.
            ranked = rest.select_edges(by_falling_ratio(weights[0], costs[0])).edge_vertices
            order = ranked[np.sort(np.unique(ranked, return_index=True)[1])]
            weights.append(prefix_weights(rest, order))
            costs.append(csr.pointers(prices[order]))
        all_costs, all_weights = (np.concatenate([[0], *each]) for each in (costs, weights))
        by_cost = np.argsort(all_costs, kind="stable")
        taken_cost = h.cost_amounts._in_numerators(h.cost_amounts.total(include))
        taken_weight = h.weight_amounts._in_numerators(reduction.lift_value(0))
        return Witnesses(
            all_costs[by_cost] + int(taken_cost),
            np.maximum.accumulate(all_weights[by_cost]) + int(taken_weight),
        )

    def within(self, budgets: Exact) -> Exact:
        """The most weight for each budget. All of them pay for what is included."""
        return np.asarray(self.weights[np.searchsorted(self.costs, budgets, "right") - 1])


def quick_objective(problem: Problem, include: Ids, exclude: Ids) -> Value:
    """An objective that some answer reaches. The problem has an answer."""
    treatment = treated(problem.in_vertices())
    return treatment.reached(*Witnesses.of(treatment.priced, include, exclude))

"""What people would choose without a solver, at the same size as an answer."""

import math
from fractions import Fraction
from sys import float_info
from typing import Literal, NamedTuple

import numpy as np

from hyperdense.analysis.estimates import Z95
from hyperdense.analysis.rankings import Past, Ranking, filled
from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.exact_arrays import Exact
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import exact
from hyperdense.model.posed import Posed
from hyperdense.model.problems import within
from hyperdense.plugin import roles
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution


class Baseline(NamedTuple):
    """The simple ranking that covers the most of some data, and how the answer compares with it.

    Its `share` is of all the weight. A `lead` of the answer within the `margin` may be chance.
    """

    ranking: str
    covered_weight: int | float
    share: float
    lead: int | float
    margin: float
    winner: Literal["answer", "baseline", "neither"]
    vertices: tuple[Label, ...] = ()


def strongest(posed: Posed, chosen: Ints, other: Hypergraph, ids: Ints | None = None) -> Baseline:
    """Each ranking is made on the input and scored on `other`, in which vertex v is `ids[v]`."""
    h, weights = posed.hypergraph, other.weight_amounts

    def covered(vertices: Ints) -> Ints:
        there = vertices if ids is None else ids[vertices]
        return posed.covered(np.unique(there[there >= 0]), on=other)

    by_cost, (costs, budget) = posed.question.k is None, limit_of(posed, chosen)
    choices = [(x, filled(order, costs, budget)) for x, order in Past(h).orders(posed, by_cost)]
    choices.append((Ranking.of_popular(h, by_cost), most_popular(posed, chosen)))
    ranking, best = max(choices, key=lambda each: weights.total(covered(each[1])))
    edges, labels = covered(best), tuple(h.vertex_labels.take(best))
    ours, theirs, total = covered(chosen), weights.total(edges), weights.total()
    lead, chance = weights.value(weights.total(ours) - theirs), margin(other, ours, edges)
    share = float(theirs / total) if total else 0.0
    found = Baseline(ranking.name, weights.value(theirs), share, lead, chance, "neither", labels)
    if abs(lead) <= chance:
        return found
    return found._replace(winner="answer") if lead > 0 else found._replace(winner="baseline")


def limit_of(posed: Posed, chosen: Ints) -> tuple[Exact, int]:
    """What each vertex takes, and how much there is: by the question, or else by the answer."""
    question, costs = posed.question, posed.hypergraph.cost_amounts
    if question.k is not None:
        return np.ones(posed.hypergraph.n_vertices, np.int64), question.k
    if question.budget is None:
        return costs.numerators, exact_arrays.total(costs.numerators[chosen])
    budget = math.floor(exact(question.budget, "budget") * costs.denominator)
    return costs.numerators, min(budget, exact_arrays.total(costs.numerators))


def margin(other: Hypergraph, ours: Ints, theirs: Ints) -> float:
    # Only what one of the two covers tells them apart. Were they equally good, each such
    # hyperedge would fall to either by the toss of a coin (McNemar's test, with weights).
    apart = other.weight_amounts.subset(np.setxor1d(ours, theirs)).floats()
    return min(Z95 * math.hypot(*apart), float_info.max)


def most_popular(posed: Posed, chosen: Ints) -> Ints:
    """Under the question's k or budget; for other questions, at the cost of the answer."""
    problem, costs = posed.problem, posed.hypergraph.cost_amounts
    if not posed.question.has_size:
        problem = within(posed.hypergraph, Fraction(costs.total(chosen), costs.scale))
    settings = Settings(roles.BASELINE, math.inf)
    solution, interrupted = find_solution(problem, posed.include, posed.exclude, settings)
    if interrupted:
        raise KeyboardInterrupt
    return solution.vertices

"""What people would choose without a solver, at the same size as an answer."""

import math
from collections.abc import Callable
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
from hyperdense.model.problems import Problem, within
from hyperdense.model.rules.clauses import on_total
from hyperdense.model.rules.rows import stacked
from hyperdense.plugin import roles
from hyperdense.solve.rules.answers import by_popularity, solved_from
from hyperdense.solve.rules.filling import Filling
from hyperdense.solve.settings import Settings

_NEAREST_SECONDS = 0.1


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


def strongest(posed: Posed, chosen: Ints, other: Hypergraph) -> Baseline:
    """Each ranking is made on the input and scored on `other`."""
    h, weights, covered = posed.hypergraph, other.weight_amounts, posed.covering(other)
    by_cost, fill = posed.question.k is None, filler(posed, chosen)
    choices = [(x, fill(order)) for x, order in Past(h).orders(posed, by_cost)]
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


def filler(posed: Posed, chosen: Ints) -> Callable[[Ints], Ints]:
    """From an order of the vertices to as many of them as the question allows."""
    posed, (costs, budget) = posed.from_scratch, _limit_of(posed, chosen)
    if not (ruling := posed.ruling):
        return lambda order: filled(order, costs, budget)
    h, rows = posed.hypergraph, ruling.rows
    if not posed.problem.maximise:
        spent = Fraction(budget, h.cost_amounts.denominator)
        rows = stacked([rows, on_total("", "size", h.cost_amounts, spent).rows])
    filling = Filling(rows, h.n_vertices, posed.include, posed.exclude)

    def fill(order: Ints) -> Ints:
        """Where going down the list misses a rule, a solver comes as near to it as it can."""
        if (found := filling.filled(order, h.union(posed.cover))) is not None:
            return found
        count, worth = len(order), np.ceil(len(order) / np.arange(1, len(order) + 1)).astype(int)
        every = range(posed.problem.hypergraph.n_vertices)
        ranked = Hypergraph.from_csr(np.arange(count + 1), order, every, weights=worth)
        settings = Settings(roles.DEFAULT, _NEAREST_SECONDS, gap=0.01)
        return _solved(posed.under(rows, None, ranked), posed, settings, chosen)

    return fill


def _limit_of(posed: Posed, chosen: Ints) -> tuple[Exact, int]:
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
    problem, costs = posed.from_scratch.problem, posed.hypergraph.cost_amounts
    if posed.from_scratch.ruling:
        return filler(posed, chosen)(by_popularity(posed, posed.hypergraph))
    if not posed.question.has_size:
        problem = within(posed.hypergraph, Fraction(costs.total(chosen), costs.scale))
    return _solved(problem, posed, Settings(roles.BASELINE, math.inf))


def _solved(problem: Problem, posed: Posed, settings: Settings, start: Ints | None = None) -> Ints:
    solution, interrupted = solved_from(start, problem, posed, settings)
    if interrupted:
        raise KeyboardInterrupt
    return solution.vertices

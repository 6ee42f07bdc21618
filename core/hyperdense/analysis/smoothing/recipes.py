"""What is solved in place of the input: old hyperedges count less, and vertices earn a bonus."""

from fractions import Fraction

import numpy as np

from hyperdense.analysis.estimates import Recipe
from hyperdense.analysis.rankings import Past
from hyperdense.model import csr, durations, exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids, Ints, mask_of
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.question import Question

_OF_DEGREE = tuple(map(Fraction, ("0", "0.01", "0.03", "0.1", "0.3", "1", "10")))
"""From the plain optimum to what is, but for near ties, the most popular vertices."""
_OF_OWN = tuple(map(Fraction, ("0", "0.1", "0.3", "1", "3")))
_JOINTLY = (Fraction(1), Fraction("0.1"))
"""A few that are solved well tell more than many: among those, the luckiest would win."""
_HALF_LIVES = (1, 3, 1 / 3)
"""In periods that are held out. The likeliest is first, since time may run out."""
_GRAINS = 2**32


def candidates(question: Question, period: float | None) -> list[Recipe]:
    """Those to solve for. Without a `period`, in seconds, the dates are not used."""
    bonus, half_life = question.smooth or Fraction(0), question.half_life
    fixed = [bonus] if isinstance(bonus, Fraction) else []
    if period is None:
        return [Recipe(each) for each in fixed or _OF_DEGREE]
    if question.fixed_half_life:
        seconds = durations.seconds_in(str(half_life))
        return [Recipe(each, seconds) for each in fixed or _OF_OWN]
    lives = dict.fromkeys(durations.rounded(each * period) for each in _HALF_LIVES)
    found = [Recipe(each, seconds) for each in fixed or _JOINTLY for seconds in lives]
    return found if any(fixed) else [Recipe(), *found]


def prepared(past: Past, edges: Ints | None, recipe: Recipe, exclude: Ids) -> Hypergraph:
    """Of some hyperedges, or of all. A bonus is a hyperedge of one vertex, so any solver takes it.

    A hyperedge that holds an excluded vertex can never be covered, and earns no bonus.
    """
    h = past.h if edges is None else past.h.select_edges(edges)
    allowed = np.flatnonzero(~mask_of(exclude, h.n_vertices))
    if recipe.half_life:
        return _joined(h, *_aged(past, edges, recipe, past.h.covered(allowed)))
    if not (bonus := recipe.bonus):
        return h
    degrees = (h.select_edges(h.covered(allowed)) if len(exclude) else h).degree_amounts
    earned = exact_arrays.product(degrees.numerators, bonus.numerator)
    denominator = degrees.denominator * bonus.denominator
    return _joined(h, h.weight_amounts, Amounts.exactly(earned, denominator))


def _aged(past: Past, edges: Ints | None, recipe: Recipe, able: Ints) -> tuple[Amounts, Amounts]:
    """Weights are rounded up, so that an old hyperedge still breaks a tie."""
    assert recipe.half_life
    count = past.h.n_edges
    edges = np.arange(count) if edges is None else edges
    factors, known = np.zeros(count), mask_of(edges, count)
    factors[edges] = np.exp2(-np.minimum(past.ages(known)[edges] / recipe.half_life, 200))
    weights = (factors * past.weights)[edges]
    earned = past.scores(
        "own amount" if past.lines else "equal shares", factors * mask_of(able, count)
    )
    bonus = float(min(recipe.bonus, Fraction(_GRAINS)))
    parts = (1, weights), (bonus, earned.clip(0) if bonus else earned[:0])
    units = [np.ceil(x / (x.sum() or 1) * share / (1 + bonus) * _GRAINS) for share, x in parts]
    return Amounts(units[0].astype(np.int64)), Amounts(units[1].astype(np.int64))


def _joined(h: Hypergraph, weights: Amounts, earned: Amounts) -> Hypergraph:
    singles = np.arange(len(earned.units), dtype=h.edge_vertices.dtype)
    return Hypergraph.from_csr(
        csr.pointers(np.concatenate((h.edge_sizes, np.ones(len(singles), np.int64)))),
        np.concatenate((h.edge_vertices, singles)),
        range(h.n_vertices),
        weights=Amounts.joined([weights, earned]),
        costs=h.cost_amounts,
    )

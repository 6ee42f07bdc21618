"""The simple rankings at every row of a frontier."""

from collections.abc import Callable, Iterator

import numpy as np

from hyperdense.analysis.rankings import Past, Ranking, filled
from hyperdense.model.arrays import Ints
from hyperdense.model.posed import Posed
from hyperdense.solve.frontier.traced import Traced

_FEW_ROWS = 30
Score = Callable[[Ints], Ints]
"""From an order to the weight of each of its prefixes."""


def by_row(table: Traced, order: Ints, score: Score) -> Ints:
    """Among a few budgets, a vertex that no longer fits is passed over, as for a single one."""
    costs = table.priced.cost_amounts
    if costs.all_one or len(table.budgets) > _FEW_ROWS:
        return score(order)[table.fitting(order)]
    rows = [score(filled(order, costs.numerators, x))[-1:] for x in table.budgets.tolist()]
    return np.concatenate(rows)


def strongest(posed: Posed, table: Traced, score: Score) -> tuple[Ints, np.ndarray]:
    """For each row, the most that a ranking of the input scores, and the name of that ranking."""

    def scored() -> Iterator[tuple[Ranking, Ints]]:
        for ranking, order in Past(posed.hypergraph).orders(posed, table.by_budget):
            yield ranking, by_row(table, order, score)
        yield Ranking.of_popular(table.priced, True), by_row(table, table.popular, score)

    rankings, weights = zip(*scored(), strict=True)
    names = np.array([ranking.name for ranking in rankings], object)
    return np.max(weights, axis=0), names[np.argmax(weights, axis=0)]

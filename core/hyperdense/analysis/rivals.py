"""The simple rankings at every row of a frontier."""

from collections.abc import Callable, Iterator

import numpy as np

from hyperdense.analysis.rankings import Past, Ranking, filled
from hyperdense.model.arrays import Ints
from hyperdense.model.posed import Posed
from hyperdense.solve.frontier.prefixes import Prefixes, Stretch
from hyperdense.solve.frontier.traced import Traced

_FEW_ROWS = 30
Score = Callable[[Ints], Ints]
"""From an order to the weight of each of its prefixes."""


def sets_of(table: Traced, order: Ints) -> Prefixes:
    """Among a few budgets, a vertex that no longer fits is passed over, as for a single one."""
    costs, n, rows = table.priced.cost_amounts, table.priced.n_vertices, len(table.budgets)
    if costs.all_one or rows > _FEW_ROWS:
        whole = Stretch.of(order, 0, len(order), n)
        return Prefixes({0: whole}, np.zeros(rows, np.int64), table.fitting(order))
    sets = [filled(order, costs.numerators, x) for x in table.budgets.tolist()]
    stretches = {row: Stretch.of(each, 0, len(each), n) for row, each in enumerate(sets)}
    return Prefixes(stretches, np.arange(rows), np.array([*map(len, sets)]))


def strongest(posed: Posed, table: Traced, score: Score) -> tuple[Ints, np.ndarray]:
    """For each row, the most that a ranking of the input scores, and the name of that ranking."""

    def scored() -> Iterator[tuple[Ranking, Ints]]:
        for ranking, order in Past(posed.hypergraph).orders(posed, table.by_budget):
            yield ranking, sets_of(table, order).scored(score)
        yield Ranking.of_popular(table.priced, True), sets_of(table, table.popular).scored(score)

    rankings, weights = zip(*scored(), strict=True)
    names = np.array([ranking.name for ranking in rankings], object)
    return np.max(weights, axis=0), names[np.argmax(weights, axis=0)]

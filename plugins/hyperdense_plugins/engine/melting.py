"""A first answer for large hyperedges, by turning the linear relaxation slowly into the problem.

With vertices chosen as far as x, a hyperedge counts as far as (1 + Σ (x⁻ᵖ - 1))^(-1/p). For a high
power p that is its least x, as in the relaxation, and for a low one it is their product, as if each
were drawn by chance. Ascent follows the best x while p falls.
"""

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine.goal import Choice, Goal, Remainder
from hyperdense_plugins.kernels.graph import Reals, total_weight
from hyperdense_plugins.kernels.softening import soft_slopes

_FIRST_POWER, _LAST_POWER = 6.0, 0.8
_FEWEST_PASSES, _WORK = 20, 40_000_000
_LOWEST, _MOMENTUM = np.log(1e-5), 0.85


def melted(
    part: Remainder, goal: Goal, stop: hd.Ints, most_passes: int = 80, chosen: Reals | None = None
) -> Choice:
    """From an even x, or halfway through from how far a relaxation has `chosen` each vertex."""
    graph, costs = part.graph, part.graph.costs.astype(np.float64)
    if not len(costs):
        return part.taken
    budget = min(max(1, goal.budget - part.taken.cost), 0.99 * costs.sum())
    logs, drift = np.full(len(costs), np.log(budget / costs.sum())), np.zeros(len(costs))
    if chosen is not None:
        logs = np.log(chosen.clip(1e-4, 1))
    first = _FIRST_POWER if chosen is None else _FIRST_POWER / 2
    worth, price = drift, np.log(max(1, total_weight(graph)) / costs.sum())
    passes = int(np.clip(_WORK // (1 + len(graph.members)), _FEWEST_PASSES, most_passes))
    for power in np.geomspace(first, _LAST_POWER, passes):
        if stop[0]:
            break
        odds, pace = np.exp(-power * logs), 1 / (1 + power)
        slopes = soft_slopes(graph, odds - 1, power) * odds / np.exp(logs) + graph.own
        worth = np.log(slopes / costs + 1e-300)
        aim = logs + _MOMENTUM * drift + pace * np.clip(worth - price, -2, 2)
        for _ in range(3):
            spent = costs * np.exp(np.minimum(aim, 0))
            over = np.clip((spent.sum() - budget) / max(spent[aim < 0].sum(), budget / 20), -1, 1)
            aim, price = aim - over, price + over / pace / 2
        drift = aim.clip(_LOWEST, 0) - logs
        logs += drift
    return part.best_prefix(np.argsort(-(logs + 1e-3 * worth)), goal)

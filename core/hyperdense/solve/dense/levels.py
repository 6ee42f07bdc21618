"""Finding levels: reduce, follow a solver under the clock, check and lift."""

from typing import NamedTuple

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.errors import PluginError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.layering import Decomposition, LevelIds
from hyperdense.model.posed import Posed
from hyperdense.solve import clock
from hyperdense.solve.dense.yields import checked_ids, collected, fitted
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import Ending


class Layers(NamedTuple):
    """Level i is `order[ptr[i]:ptr[i + 1]]`, after `taken`. Amounts are in numerators."""

    taken: Ints
    order: Ints
    ptr: Ints
    weights: list[int]
    costs: list[int]
    exact: bool
    ending: Ending


def find_levels(posed: Posed, settings: Settings) -> Layers:
    started, reduction = clock.now(), Reduction(posed.problem, posed.include, posed.exclude)
    h, (rest, exact, _) = reduction.original.hypergraph, fitted(reduction.remainder)
    name = settings.solver
    found: list[LevelIds]
    if rest.n_edges:
        found, ending = collected(Decomposition(rest), settings, started)
    else:
        everything = LevelIds(np.arange(rest.n_vertices), 0, rest.total_cost)
        found, ending = [everything] * bool(rest.n_vertices), "finished"
    parts = [checked_ids(level.vertices, rest.n_vertices, "vertices", name) for level in found]
    order = np.concatenate([np.zeros(0, np.int64), *parts])
    ptr = csr.pointers(np.array([*map(len, parts)], np.int64))
    _check_levels(rest, order, ptr, ending, name)
    taken, order = np.split(reduction.lift_order(order), [-len(order) or h.n_vertices])
    weights, costs = level_totals(h, taken, order, ptr)
    if not exact:
        ptr = _falling(ptr, weights, costs)
        weights, costs = level_totals(h, taken, order, ptr)
        order = order[np.lexsort((order, np.repeat(np.arange(len(costs)), np.diff(ptr))))]
    return Layers(taken, order, ptr, weights, costs, exact, ending)


def level_totals(h: Hypergraph, taken: Ints, order: Ints, ptr: Ints) -> tuple[list[int], list[int]]:
    """In numerators, the weight that each level adds to `taken` and those before, and its cost."""
    count = len(ptr) - 1
    level = np.full(h.n_vertices, count + 1, np.int32)
    level[taken], level[order] = 0, np.repeat(np.arange(1, count + 1), np.diff(ptr))
    last = csr.reduce_rows(np.maximum, level, h.edge_ptr, h.edge_vertices)
    weights, costs = h.weight_amounts.numerators, h.cost_amounts.numerators
    gained, spent = np.zeros(count + 2, weights.dtype), np.zeros(count + 2, costs.dtype)
    np.add.at(gained, last, weights)
    np.add.at(spent, level, costs)
    return gained[1:-1].tolist(), spent[1:-1].tolist()


def _falling(ptr: Ints, weights: list[int], costs: list[int]) -> Ints:
    """`ptr` with each level joined to the one before, if only rounding made it less dense."""
    kept: list[tuple[int, int, int]] = []
    for start, weight, cost in zip(ptr.tolist(), weights, costs, strict=False):
        while kept and weight * kept[-1][2] >= kept[-1][1] * cost:
            start, before, paid = kept.pop()
            weight, cost = weight + before, cost + paid
        kept.append((start, weight, cost))
    return np.array([*(start for start, _, _ in kept), ptr[-1]])


def _check_levels(h: Hypergraph, order: Ints, ptr: Ints, ending: Ending, solver: str) -> None:
    """That no vertex is lost or repeated and that densities fall, which is all that is cheap."""
    placed = np.bincount(order, minlength=h.n_vertices)
    if placed.max(initial=0) > 1 or (ending == "finished" and not placed.all()):
        raise PluginError(f"The solver {solver!r} did not put each vertex in exactly one level.")
    if len(_falling(ptr, *level_totals(h, order[:0], order, ptr))) < len(ptr):
        raise PluginError(f"The solver {solver!r} gave levels whose densities do not fall.")

"""Finding levels and groups: reduce, follow a solver under the clock, check and lift."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeVar, get_args

import numpy as np

from hyperdense.decisions.groups.levels import Levels
from hyperdense.decisions.groups.outcome import as_float, checked_ids, measured
from hyperdense.decisions.groups.result import Group, Groups
from hyperdense.model import csr, exact_arrays
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.errors import InputError, Interrupted, PluginError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.layering import Decomposition, GroupIds, Grouping, LevelIds, RankBy
from hyperdense.model.numbers import whole
from hyperdense.model.problems import BudgetedDkSH, Problem
from hyperdense.solve import clock, grid
from hyperdense.solve.constraints import decided, vertex_ids
from hyperdense.solve.context import Run
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import Ending, follow, stream

_Outcome = TypeVar("_Outcome", Levels, Groups)


@dataclass(frozen=True)
class Wanted:
    """The arguments of `groups`, checked before any input is read."""

    top: int
    min_edges: int
    rank_by: RankBy
    around: Iterable[Label] = ()
    around_edges: Iterable[Label] = ()

    def __post_init__(self) -> None:
        whole(self.top, "The number of groups (--top)", least=1)
        whole(self.min_edges, "The least number of hyperedges (--min-edges)", least=1)
        if self.rank_by not in get_args(RankBy):
            raise InputError.unknown("ranking", self.rank_by, get_args(RankBy))


def find_levels(h: Hypergraph, settings: Settings) -> Levels:
    include, exclude, named = decided(h, settings)
    started, h = clock.now(), Decomposition(h).in_vertices().hypergraph
    reduction = Reduction(BudgetedDkSH(h, h.total_cost), include, exclude)
    (rest, exact, _), name = _fitted(reduction.remainder), settings.solver
    found: list[LevelIds]
    if rest.n_edges:
        found, ending = _collected(Decomposition(rest), settings, started)
    else:
        everything = LevelIds(np.arange(rest.n_vertices), 0, rest.total_cost)
        found, ending = [everything] * bool(rest.n_vertices), "finished"
    parts = [checked_ids(level.vertices, rest.n_vertices, "vertices", name) for level in found]
    order = np.concatenate([np.zeros(0, np.int64), *parts])
    ptr = csr.pointers(np.array([*map(len, parts)], np.int64))
    _check_levels(rest, order, ptr, ending, name)
    taken, order = np.split(reduction.lift_order(order), [-len(order) or h.n_vertices])
    weights, costs = _totals(h, taken, order, ptr)
    if not exact:
        ptr = _falling(ptr, weights, costs)
        weights, costs = _totals(h, taken, order, ptr)
        order = order[np.lexsort((order, np.repeat(np.arange(len(costs)), np.diff(ptr))))]
    facts = MappingProxyType(named), name, clock.now() - started, ending == "finished", exact, h
    return _unless_interrupted(Levels(*facts, taken, order, ptr, weights, costs), ending)


def _totals(h: Hypergraph, taken: Ints, order: Ints, ptr: Ints) -> tuple[list[int], list[int]]:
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
    if len(_falling(ptr, *_totals(h, order[:0], order, ptr))) < len(ptr):
        raise PluginError(f"The solver {solver!r} gave levels whose densities do not fall.")


def find_groups(h: Hypergraph, wanted: Wanted, settings: Settings) -> Groups:
    include, exclude, named = decided(h, settings)
    near, first, around = _surroundings(h, wanted)
    started, h = clock.now(), Decomposition(h).in_vertices().hypergraph
    free = ~mask_of(include, h.n_vertices) & (h.costs > 0)
    counting = mask_of(h.covered(np.flatnonzero(~mask_of(exclude, h.n_vertices))), h.n_edges)
    counting &= (h.weights > 0) & csr.reduce_rows(np.logical_or, free, h.edge_ptr, h.edge_vertices)
    thin = counting & (h.edge_sizes == 1) & (wanted.rank_by == "sharing")
    edges, vertices = np.flatnonzero(counting & ~thin), np.flatnonzero(free)
    rest = h if len(edges) == h.n_edges else h.select_edges(edges)
    rest = rest if free.all() else rest.project(free)
    # Each of `edges` is a copy of one hyperedge of the merged hypergraph that the solver sees.
    _, copy_of, copies = np.unique(rest.first_copies(), return_inverse=True, return_counts=True)
    near, first = (np.unique(copy_of[np.isin(edges, ids)]) for ids in (near, first))
    found: list[GroupIds] = []
    ending: Ending = "finished"
    posed, exact, unit = _fitted(rest.merged())
    if len(edges) and (len(near) or not around):
        asked = Grouping(
            posed,
            copies,
            top=wanted.top,
            min_edges=wanted.min_edges,
            rank_by=wanted.rank_by,
            near=near,
            first=first,
        )
        found, ending = _collected(asked, settings, started)
    ptr, originals = csr.grouped(copy_of, edges, len(copies))

    def lifted(group: GroupIds) -> Group:
        own = vertices[checked_ids(group.vertices, len(vertices), "vertices", settings.solver)]
        merged = checked_ids(group.edges, len(copies), "hyperedges", settings.solver)
        held = np.sort(csr.take_rows(ptr, originals, merged)[1])
        totals = h.weight_amounts.numerators[held], h.cost_amounts.numerators[own]
        density, weight, cost = measured(h, *map(exact_arrays.total, totals))
        score = density if wanted.rank_by == "density" else Fraction(group.score) * unit
        alone = bool(exact and group.locally_densest and len(_members(h, held)) == len(own))
        return Group(density, weight, cost, h, own, 0, as_float(score), alone, held)

    ranked = [lifted(group) for group in found]
    if not exact and not len(first):
        ranked.sort(key=lambda group: (group.score, group.density), reverse=True)
    groups = tuple(replace(group, rank=rank) for rank, group in enumerate(ranked, 1))
    parameters = {name: getattr(wanted, name) for name in ("top", "min_edges", "rank_by")}
    facts = MappingProxyType(parameters | around | named), settings.solver, clock.now() - started
    outcome = Groups(*facts, ending == "finished", exact, h, groups, int(thin.sum()))
    return _unless_interrupted(outcome, ending)


def _surroundings(h: Hypergraph, wanted: Wanted) -> tuple[Ints, Ints, dict[str, Any]]:
    """The hyperedges that touch what was named, those that were named, and the names."""
    vertices, given = vertex_ids(h, wanted.around, "search around"), wanted.around_edges
    labels = [given] if isinstance(given, str) else list(given)
    found = h.edge_labels.find(labels)
    if None in found:
        unknown = labels[found.index(None)]
        raise InputError.unknown("hyperedge to search around:", unknown, h.edge_labels[:100_000])
    first = np.unique(np.array(found, np.int64))
    named = {"around": h.vertex_labels.take(vertices), "around_edges": h.edge_labels.take(first)}
    if not vertices and not labels:
        return first, first, {}
    touched = mask_of([*vertices, *_members(h, first)], h.n_vertices)
    near = np.flatnonzero(csr.reduce_rows(np.logical_or, touched, h.edge_ptr, h.edge_vertices))
    return near, first, {name: tuple(labels) for name, labels in named.items() if labels}


def _fitted(h: Hypergraph) -> tuple[Hypergraph, bool, Fraction]:
    """`h` in numbers that a solver can take, whether they are exact, and their unit of density."""
    weights, costs = h.weight_amounts, h.cost_amounts
    unit = Fraction(costs.denominator, weights.denominator)
    if grid.fits(h):
        return h, True, unit
    weight, cost = grid.steps(weights.numerators, costs.numerators)
    rounded = h.replace(
        weights=Amounts(weight.up(weights.numerators)), costs=Amounts(cost.up(costs.numerators))
    )
    return rounded, weight.exact and cost.exact, unit * Fraction(weight.size, cost.size)


def _members(h: Hypergraph, edges: Ints) -> Ints:
    return np.unique(csr.take_rows(h.edge_ptr, h.edge_vertices, edges)[1])


def _collected(problem: Problem, settings: Settings, started: float) -> tuple[list[Any], Ending]:
    found: list[Any] = []
    run = Run(settings, started + settings.time_limit)
    return found, follow(run, lambda: stream(run, problem), found.append, started)


def _unless_interrupted(outcome: _Outcome, ending: Ending) -> _Outcome:
    if ending == "interrupted":
        raise Interrupted(outcome)
    return outcome

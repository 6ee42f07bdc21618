"""The engine: bound, start, reduce, and then search and prove side by side."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import hyperdense as hd
from hyperdense_plugins.engine import rounds, starts
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.decomposition import (
    by_popularity,
    evenly_relaxed,
    leading_core,
    relaxed,
)
from hyperdense_plugins.engine.goal import Choice, Goal, Part, Sizing
from hyperdense_plugins.engine.local_search import Searcher
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.engine.standing import Standing
from hyperdense_plugins.engine.tree import Tree
from hyperdense_plugins.kernels.graph import core, total_weight

_SLOW_TO_CUT = 1_000_000
"""With more incidences the cuts might take all the time, so a good answer comes first."""


def solve(problem: Sizing, context: hd.Context) -> hd.Answer:
    standing = Standing(problem, context)
    relaxation = _bounded(standing, context, answer_first=True)
    if relaxation is None or standing.over:
        return standing.answer()

    likely = reduced(standing.whole, relaxation, standing.goal, likely_only=True)
    searchers, lengths = _first_round(likely, standing, context)
    if standing.over:
        return standing.answer()

    context.progress("searching and proving")
    assert standing.ceiling is not None
    root = reduced(standing.whole, relaxation, standing.goal, likely_only=False)
    tree = Tree(root, standing.goal, standing.ceiling, context.stop_flag)
    workers: list[rounds.Worker] = [tree, *searchers[: max(1, context.workers - 1)]]
    while not standing.over:
        standing.offer(rounds.play(workers, standing.goal, next(lengths), context).best)
        standing.cap(tree.ceiling(standing.goal))
    return standing.answer()


def bound(problem: Sizing, context: hd.Context) -> hd.Answer:
    """The decomposition bound, with the answer that the levels suggest."""
    standing = Standing(problem, context)
    _bounded(standing, context, answer_first=False)
    return standing.answer()


def peel(problem: Sizing, context: hd.Context) -> hd.Answer:
    standing = Standing(problem, context)
    standing.offer(starts.peeled(standing.whole, standing.goal, context.stop_flag))
    return standing.answer()


def search(problem: Sizing, context: hd.Context, patience: int) -> hd.Answer:
    """Local search alone, until it has gone `patience` sweeps of the input without a gain."""
    standing = Standing(problem, context)
    whole, stop = standing.whole, context.stop_flag
    if context.start is None:
        popular = whole.best_prefix(by_popularity(whole.graph), standing.goal)
        first = [starts.peeled(whole, standing.goal, stop), popular]
    else:
        first = [starts.suggested(whole, context.start)]
    context.progress("searching")
    arena = Arena(whole)
    searchers = _searchers(arena, standing, first, context)
    idle, lengths = 0, rounds.lengths(40 * arena.size)
    while idle < patience * max(arena.size, 100) and not standing.over:
        before, work = standing.goal, next(lengths)
        standing.offer(rounds.play(searchers, before, work, context).best)
        idle = idle + work if standing.goal is before else 0
    return standing.answer()


def _bounded(standing: Standing, context: hd.Context, *, answer_first: bool) -> Relaxation | None:
    """A quick answer and bound, and then the linear relaxation, if there is time and need."""
    whole, stop = standing.whole, context.stop_flag
    popular = by_popularity(whole.graph)
    standing.offer(whole.best_prefix(popular, standing.goal))
    if not len(popular):
        standing.cap(standing.goal.score)
        return None
    standing.cap(evenly_relaxed(whole, standing.goal).ceiling(standing.goal))
    if standing.over:
        return None
    dense = leading_core(whole.graph, popular, standing.goal.budget, stop)
    if answer_first and len(dense.graph.members) > _SLOW_TO_CUT and not standing.over:
        graph = dense.graph._replace(ids=whole.graph.ids[dense.graph.ids])
        _first_round(Part(graph), standing, context)
    if standing.over:
        return None
    context.progress("bounding")
    relaxation = relaxed(whole, dense.levels(stop), standing.goal)
    if relaxation:
        standing.cap(relaxation.ceiling(standing.goal))
        standing.offer(starts.rounded(whole, relaxation, standing.goal, stop))
    return relaxation


def _first_round(
    part: Part, standing: Standing, context: hd.Context
) -> tuple[list[Searcher], Iterator[int]]:
    """Peel and search for a moment. Returns the searchers, and the lengths of their next rounds."""
    context.progress("searching")
    arena = Arena(part)
    first = [standing.goal.best, starts.peeled(part, standing.goal, context.stop_flag)]
    searchers = _searchers(arena, standing, first, context)
    lengths = rounds.lengths(40 * arena.size)
    standing.offer(rounds.play(searchers, standing.goal, next(lengths), context).best)
    return searchers, lengths


def _searchers(
    arena: Arena, standing: Standing, first: Sequence[Choice], context: hd.Context
) -> list[Searcher]:
    """One for each thread, with the first answers dealt out among them."""
    for choice in first:
        standing.offer(choice)
    threads = context.workers
    return [Searcher(arena, standing.goal, first[i::threads], context) for i in range(threads)]


def reduced(whole: Part, relaxation: Relaxation, goal: Goal, *, likely_only: bool) -> Part:
    """What is left undecided for a better answer.

    With `likely_only`, vertices far less dense than both the critical level and the goal go too.
    That is a guess, good for search and not for proof.
    """
    part = whole.decided(relaxation.states(whole, goal), goal.budget)
    if not len(part.graph.own):
        return part
    floor = relaxation.slope - relaxation.slack(goal) / int(part.graph.costs.min())
    if likely_only:
        floor = max(floor, min(relaxation.slope, Fraction(goal.need, max(1, goal.budget))) / 2)
    # Over this denominator no product in `core` is larger than total weight times total cost.
    cost = int(part.graph.costs.sum())
    weight = max(0, min(math.floor(min(floor, relaxation.slope) * cost), total_weight(part.graph)))
    return part._replace(graph=core(part.graph, weight, cost))

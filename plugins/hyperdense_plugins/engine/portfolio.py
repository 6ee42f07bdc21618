"""The engine: bound, start, reduce, and then search and prove side by side."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import hyperdense as hd
from hyperdense_plugins.engine import loads, rounds, starts
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.decomposition import Core, by_popularity, leading_core, relaxed
from hyperdense_plugins.engine.flow_bound import FlowBound, is_near_enough
from hyperdense_plugins.engine.goal import Choice, Goal, Remainder, Sizing
from hyperdense_plugins.engine.local_search import Searcher
from hyperdense_plugins.engine.melting import melted
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.engine.schedule import Schedule
from hyperdense_plugins.engine.standing import Standing
from hyperdense_plugins.engine.tree import Root
from hyperdense_plugins.kernels.graph import core, has_large_hyperedges, total_weight


def solve(problem: Sizing, context: hd.Context) -> hd.Answer:
    standing = Standing(problem, context)
    flow = _bounded(standing, context, exactly=False)
    if flow is None or standing.over:
        return standing.answer()

    likely = reduced(standing.whole, flow.relaxation, standing.goal, likely_only=True)
    searchers, lengths = _first_round(likely, standing, context)
    if standing.over:
        return standing.answer()

    context.progress("searching and proving")
    assert standing.ceiling is not None
    part = reduced(standing.whole, flow.relaxation, standing.goal, likely_only=False)
    root = Root(part, standing.ceiling)
    if not flow.by_levels and len(part.graph.members) > 0.8 * len(standing.whole.graph.members):
        root = Root(standing.whole, standing.ceiling, flow)
    schedule = Schedule(searchers, root, standing.goal, context)
    while not standing.over:
        goal, work = standing.goal, next(lengths)
        standing.offer(rounds.play(schedule.next(goal, work), goal, work, context).best)
        standing.cap(schedule.ceiling(standing.goal))
    return standing.answer()


def bound(problem: Sizing, context: hd.Context) -> hd.Answer:
    """The decomposition bound, with the answer that the levels suggest."""
    standing = Standing(problem, context)
    _bounded(standing, context, exactly=True)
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
        first = [starts.built(whole, standing.goal, stop), popular]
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


def _bounded(standing: Standing, context: hd.Context, *, exactly: bool) -> FlowBound | None:
    """A quick bound and answer, and then the flow bound: `exactly`, or as nearly as matters."""
    whole, stop = standing.whole, context.stop_flag
    popular = by_popularity(whole.graph)
    if not len(popular):
        standing.offer(whole.taken)
        standing.cap(standing.goal.score)
        return None
    # The bound goes first: once there is an answer, a run that is out of time ends at once.
    first = loads.in_order(whole.graph, popular).relaxed(whole, standing.goal)
    standing.cap(first.ceiling(standing.goal))
    standing.offer(whole.best_prefix(popular, standing.goal))
    if not exactly:  # Counting can beat the flow bound, which callers of `bound` compare.
        standing.cap(loads.counted_ceiling(whole.graph, standing.goal))
    if standing.over:
        return None
    dense = leading_core(whole.graph, popular, standing.goal.budget, stop)
    context.progress("bounding")
    part = Remainder(dense.graph._replace(ids=whole.graph.ids[dense.graph.ids]))
    if not exactly and has_large_hyperedges(part.graph):
        # The popular vertices are a poor answer to have in hand, if time ends during the cuts.
        standing.offer(melted(part, standing.goal, stop))
    if loads.is_slow_to_cut(dense.graph):
        flow = _balanced(standing, part, dense, stop)
        if flow and not exactly:
            return flow
        if not (exactly or standing.over):
            _first_round(part, standing, context)
            context.progress("bounding")
    if standing.over:
        return None
    levels = dense.levels(stop)
    if not (relaxation := relaxed(whole, levels, standing.goal)):
        return None
    standing.cap(relaxation.ceiling(standing.goal))
    standing.offer(starts.rounded(whole, relaxation, standing.goal, stop))
    return FlowBound(relaxation, levels.order, True)


def _balanced(standing: Standing, part: Remainder, dense: Core, stop: hd.Ints) -> FlowBound | None:
    """Bounds and answers while the cuts would still be running. Returns one that spares them."""
    for found, order in dense.balanced(standing.whole.graph, stop):
        relaxation = found.relaxed(standing.whole, standing.goal)
        standing.cap(relaxation.ceiling(standing.goal))
        standing.offer(part.best_prefix(order, standing.goal))
        if standing.over or is_near_enough(
            part, FlowBound(relaxation, order, False), standing.goal
        ):
            return FlowBound(relaxation, found.order(standing.whole.graph), False)
    return None


def _first_round(
    part: Remainder, standing: Standing, context: hd.Context
) -> tuple[list[Searcher], Iterator[int]]:
    """Peel and search for a moment. Returns the searchers, and the lengths of their next rounds."""
    context.progress("searching")
    arena = Arena(part)
    # Melting has had its turn, and another would differ only if the budget has fallen.
    build = starts.built if standing.goal.minimise else starts.peeled
    first = [standing.goal.best, build(part, standing.goal, context.stop_flag)]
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
    threads, rng, stop = context.workers, context.rng, context.stop_flag
    return [Searcher(arena, standing.goal, first[i::threads], rng, stop) for i in range(threads)]


def reduced(
    whole: Remainder, relaxation: Relaxation, goal: Goal, *, likely_only: bool
) -> Remainder:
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

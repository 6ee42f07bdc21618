"""The flow bound of a part: exact by cuts, or nearly so by balancing where cuts would be slow."""

from collections.abc import Generator
from typing import NamedTuple

import hyperdense as hd
from hyperdense_plugins.engine import loads
from hyperdense_plugins.engine.decomposition import all_levels, by_popularity, relaxed
from hyperdense_plugins.engine.goal import Goal, Remainder
from hyperdense_plugins.engine.relaxation import Relaxation

_CUT_WORK = 20
"""The work of one incidence in one cut."""


class FlowBound(NamedTuple):
    relaxation: Relaxation
    order: hd.Ints
    """The vertices by falling load per cost."""
    by_levels: bool


def flow_bound(
    part: Remainder, goal: Goal, stop: hd.Ints
) -> Generator[int, None, FlowBound | None]:
    """Yields its work. None if it was stopped."""
    graph = part.graph
    if loads.is_slow_to_cut(graph):
        for found, work in loads.balanced(graph, by_popularity(graph), stop):
            flow = FlowBound(found.relaxed(part, goal), found.order(graph), False)
            yield work
            if is_near_enough(part, flow, goal):
                return flow
    levels = all_levels(graph, stop)
    yield _CUT_WORK * levels.work
    relaxation = relaxed(part, levels, goal)
    return FlowBound(relaxation, levels.order, True) if relaxation and not stop[0] else None


def is_near_enough(part: Remainder, flow: FlowBound, goal: Goal) -> bool:
    """Whether the cuts could close only a small share of the gap that balanced loads leave."""
    ceiling = flow.relaxation.ceiling(goal)
    return ceiling - loads.mixed_score(part, flow.order, goal) <= 0.1 * (ceiling - goal.score)

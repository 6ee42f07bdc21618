"""Each bound and fixing rule, against every subset."""

from itertools import islice

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_plugins.engine import loads
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.methods import PAIRS, SEMIDEFINITE
from hyperdense_plugins.engine.bounds.pairs import PairBound
from hyperdense_plugins.engine.decomposition import all_levels, by_popularity, leading_core, relaxed
from hyperdense_plugins.engine.goal import NOTHING, Goal, Remainder
from hyperdense_plugins.engine.portfolio import reduced
from hyperdense_plugins.engine.tree import Root, Tree
from hyperdense_plugins.kernels.graph import IN, OUT, from_hypergraph
from tests.oracle import instances

RUNNING = np.zeros(1, np.int64)


@st.composite
def goals(draw, **sizes):
    """An instance, a goal near its optimum, and the whole as a part."""
    instance = draw(instances(**{"vertices": 8, "edges": 20, "rank": 6} | sizes))
    budget = draw(st.integers(1, sum(instance.costs)))
    need = max(1, instance.budgeted(budget) - draw(st.integers(-1, 4)))
    part = Remainder(from_hypergraph(instance.hypergraph(), budget))
    assume(len(part.graph.own))
    return instance, Goal(budget, need, False, NOTHING), part


def relaxations(part, goal):
    graph, popular = part.graph, by_popularity(part.graph)
    yield (flow := relaxed(part, all_levels(graph, RUNNING), goal))
    yield loads.in_order(graph, popular).relaxed(part, goal)
    for found, _ in islice(leading_core(graph, popular, 1, RUNNING).balanced(graph, RUNNING), 2):
        yield found.relaxed(part, goal)
    for floor in (0, float(flow.slope)):
        if (focus := Focus(part, goal, flow, floor)).has_pairs:
            pairs = PairBound(focus)
            for steps in (0, 3, 40):
                for _ in range(steps):
                    pairs.step()
                yield pairs.relaxation()


def winners(instance, goal):
    """The sets that meet the goal and hold no idle vertex."""
    for chosen in map(set, instance.subsets()):
        used = set().union(*(edge for edge in instance.edges if chosen >= set(edge)))
        fits = instance.cost(chosen) <= goal.budget and instance.weight(chosen) >= goal.need
        if fits and used == chosen:
            yield chosen


@settings(max_examples=300)
@given(goals())
def test_no_set_within_budget_is_above_a_line(posed):
    instance, goal, part = posed
    points = {(instance.cost(s), instance.weight(s)) for s in instance.subsets()}
    for line in relaxations(part, goal):
        for cost, weight in points:
            assert cost > goal.budget or weight <= line.intercept + line.slope * cost


@settings(max_examples=300)
@given(goals())
def test_fixing_loses_no_set_that_meets_the_goal(posed):
    instance, goal, part = posed
    sets = list(winners(instance, goal))
    for relaxation in relaxations(part, goal):
        states = relaxation.states(part, goal)
        inside, outside = (set(part.graph.ids[states == state]) for state in (IN, OUT))
        assert all(chosen >= inside and not chosen & outside for chosen in sets)


@settings(max_examples=300)
@given(goals())
def test_the_reduced_part_holds_every_set_that_meets_the_goal(posed):
    instance, goal, part = posed
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal)
    rest = reduced(part, flow, goal, likely_only=False)
    taken = set(rest.taken.vertices)
    assert rest.taken.weight == instance.weight(taken) or rest.taken.cost > goal.budget
    assert all(taken <= chosen <= taken | set(rest.graph.ids) for chosen in winners(instance, goal))


@settings(max_examples=200)
@given(goals(vertices=11, edges=45, rank=4), st.booleans(), st.sampled_from([PAIRS, SEMIDEFINITE]))
def test_the_tree_alone_reaches_the_optimum_under_a_valid_ceiling(posed, minimise, method):
    instance, goal, part = posed
    if minimise:
        need = min(goal.need, sum(instance.weights))
        part = Remainder(from_hypergraph(instance.hypergraph()))
        everything = part.completed(np.ones(len(instance.costs), np.bool_))
        goal, best = Goal(everything.cost - 1, need, True, everything), -instance.mpu(need)
    else:
        goal, best = Goal(goal.budget, 1, False, NOTHING), instance.budgeted(goal.budget)
    tree = Tree(Root(part, sum(instance.weights)), goal, RUNNING, method)
    for _ in tree.steps:
        assert tree.ceiling(tree.goal) >= best
    assert tree.goal.score == tree.ceiling(tree.goal) == best


def test_pairs_see_that_few_vertices_hold_few_edges():
    """In a clique of 30 the flow bound for 4 vertices is 58, and the optimum is 6."""
    h = hd.Hypergraph.from_edges([[u, v] for u in range(30) for v in range(u)])
    part, goal = Remainder(from_hypergraph(h)), Goal(4, 1, False, NOTHING)
    ceilings = [relaxation.ceiling(goal) for relaxation in relaxations(part, goal)]
    assert (ceilings[0], min(ceilings)) == (58, 6)

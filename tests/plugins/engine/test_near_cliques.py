"""The search for a hidden clique, and the bound where the best set is nearly one."""

from itertools import combinations, islice

import networkx as nx
import numpy as np
import pytest

import hyperdense as hd
from hyperdense_plugins.engine.bounds.crowding import CrowdedEmbedding, is_crowded
from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.bounds.methods import SEMIDEFINITE
from hyperdense_plugins.engine.bounds.semidefinite import Semidefinite
from hyperdense_plugins.engine.decomposition import all_levels, relaxed
from hyperdense_plugins.engine.goal import NOTHING, Goal, Remainder
from hyperdense_plugins.engine.tree import Root, Tree
from hyperdense_plugins.kernels.graph import from_hypergraph
from hyperdense_plugins.kernels.hidden import largest_clique, new_hunt
from tests.plugins.engine.questions import RUNNING, Posed, assert_holds, proven


def hypergraph_of(network):
    return hd.Hypergraph.from_edges([*network.edges, *([v] for v in nx.isolates(network))])


@pytest.mark.parametrize("n", [2, 9, 63, 64, 65, 130])
@pytest.mark.parametrize("density", [0.05, 0.5, 1])
def test_the_hunt_finds_a_clique_as_large_as_networkx_does(n, density):
    network = nx.gnp_random_graph(n, density, seed=n)
    h = hypergraph_of(network)
    hunt = new_hunt(from_hypergraph(h), 1)
    members = [h.vertex_labels[v] for v in hunt.best[: largest_clique(hunt, 3_000_000, RUNNING)]]
    assert all(network.has_edge(*pair) for pair in combinations(members, 2))
    assert len(members) == max(map(len, nx.find_cliques(network)))


@pytest.mark.parametrize("seed", range(36))
def test_a_best_set_is_under_each_line_and_survives_its_fixings(seed):
    posed = Posed(seed, ranks=(2,))
    part, goal = posed.part, posed.goal
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal)
    for floor in (0, 0.9 * float(flow.slope)):
        if (focus := Focus(part, goal, flow, floor)).has_pairs:
            for line in proven(Semidefinite(CrowdedEmbedding(focus, None)), goal, (1, 64)):
                assert_holds(line, posed)


@pytest.mark.parametrize("seed", range(4))
def test_a_tree_proves_the_best_near_clique(seed):
    network, k = nx.gnp_random_graph(22, 0.8, seed=seed), 11
    sets = np.arange(1 << 22, dtype=np.uint32)
    sets = sets[np.bitwise_count(sets) == k]
    best = int(sum(sets >> u & sets >> v & 1 for u, v in network.edges).max())
    part, goal = Remainder(from_hypergraph(hypergraph_of(network))), Goal(k, best, False, NOTHING)
    flow = relaxed(part, all_levels(part.graph, RUNNING), goal)
    assert is_crowded(Focus(part, goal, flow, 0))
    tree = Tree(Root(part, flow.ceiling(goal)), goal, RUNNING, SEMIDEFINITE)
    list(islice(tree.steps, 100_000))
    assert tree.goal.score == tree.ceiling(tree.goal) == best

from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import hyperdense as hd
from hyperdense_plugins.groups import cliques


@pytest.mark.parametrize("size", [2, 3, 4, 6])
def test_cliques_agree_with_networkx(size):
    graph = nx.gnp_random_graph(30, 0.6, seed=size)
    repeats_and_loops = [*graph.edges, *((v, u) for u, v in graph.edges), (3,)]
    expected = [sorted(c) for c in nx.enumerate_all_cliques(graph) if len(c) == size]
    h = hd.load(repeats_and_loops, cliques=size)
    assert expected and sorted(map(sorted, h.labelled_edges())) == sorted(expected)


def test_the_karate_clubs_densest_triangles():
    h = hd.load(nx.karate_club_graph(), cliques=3)
    assert hd.min_exp(h).density == Fraction(8, 3)
    assert hd.groups(h)[0].reason == "16 triangles share 6 vertices"


def test_the_densest_triangles_of_a_collaboration_graph(cli, data):
    run = cli("min-exp", data / "files" / "CA-HepTh.txt", "--cliques", 3, "--json")
    assert '"density": "155/1"' in run.stdout


@pytest.mark.parametrize(
    ("edges", "size", "complaint"),
    [
        (list(combinations(range(300), 2)), 9, "more than 6,666,666 cliques of 9"),
        ([(1, 2), (2, 3)], 3, "no clique of 3"),
        ([(1, 2), (2, 3)], 10**30, "no clique of"),
        ([(1, 2, 3)], 3, "needs a graph"),
        ([(1, 2)], 1, "at least 2"),
    ],
)
def test_what_is_refused(edges, size, complaint):
    with pytest.raises(hd.InputError, match=complaint):
        hd.load(edges, cliques=size)


def test_the_limit_itself_is_allowed(monkeypatch):
    monkeypatch.setattr(cliques, "MOST_INCIDENCES", 3 * 10)
    assert hd.load(list(combinations(range(5), 2)), cliques=3).n_edges == 10
    with pytest.raises(hd.InputError, match="more than 10 cliques"):
        hd.load([*combinations(range(5), 2), (0, 5), (1, 5)], cliques=3)


def multipartite(parts):
    return [pair for pair in combinations(range(3 * parts), 2) if pair[0] // 3 != pair[1] // 3]


def test_too_few_colours_rule_out_a_clique_at_once():
    with pytest.raises(hd.InputError, match="no clique of 31"):
        hd.load(multipartite(30), cliques=31)


def test_a_search_for_cliques_ends_with_the_time_limit():
    """A ring of five takes three colours, and adds only two to a clique."""
    ring = [(100 + n, 100 + (n + 1) % 5) for n in range(5)]
    graph = multipartite(30) + ring + [(v, 100 + n) for v in range(90) for n in range(5)]
    with pytest.raises(hd.InputError, match=r"not all found in 1 s\. Raise --time-limit"):
        hd.min_exp(graph, cliques=33, time_limit=0.1)

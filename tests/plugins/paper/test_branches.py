"""Each case of each theorem has an input on which it, and no other case, finds the planted set."""

from itertools import combinations
from string import ascii_lowercase

import pytest

import hyperdense as hd
from hyperdense_plugins.paper import caterpillar, dksh3, dksh3_basic, mpu3
from hyperdense_plugins.paper.choices import NOTHING
from hyperdense_plugins.paper.graph import ArcGraph
from hyperdense_plugins.paper.hubs import Hubs
from tests.plugins.paper.support import solution, weighted

_AROUND_HUBS = {
    "greedy": (dksh3_basic, "greedy_thirds", NOTHING),
    "two in K1": (Hubs, "with_completers", NOTHING),
    "one in K1": (Hubs, "with_dense_pairs", NOTHING),
}
BRANCHES = {
    "dksh3-basic": {
        **_AROUND_HUBS,
        "trivial": (dksh3_basic, "heaviest_edges", NOTHING),
        "links": (dksh3_basic, "neighborhoods", ()),
    },
    "dksh3": {**_AROUND_HUBS, "links": (dksh3, "dense_links", ())},
    "mpu3": {
        "greedy": (mpu3, "greedy_thirds", NOTHING),
        "two in K1": (Hubs, "with_completers", NOTHING),
        "one in K1": (Hubs, "with_pair_vertices", NOTHING),
        "links": (mpu3, "neighborhoods", ()),
    },
    "caterpillar": {
        "edges": (caterpillar, "heaviest_edges", NOTHING),
        "loops": (caterpillar, "top", NOTHING),
        "hubs": (ArcGraph, "hubs_and_neighbours", (NOTHING, NOTHING)),
        "cat": (caterpillar, "pooled", NOTHING),
    },
}


def written(solver, branch, size, inside, text):
    """A letter is a vertex, a word a hyperedge, and a last digit its weight. `size` is k or p."""
    edges = {}
    for word in text.split():
        letters = word.rstrip("0123456789")
        edges[tuple(map(ascii_lowercase.index, letters))] = int(word[len(letters) :] or 1)
    ids = list(map(ascii_lowercase.index, inside))
    return pytest.param(solver, branch, size, ids, edges, id=f"{solver}: {branch}")


def clique_below_sparse_hubs():
    """Sixty vertices of degree 6 with no pair in two hyperedges fill K1, and miss the clique."""
    ring = [(i, (i + a) % 60, (i + b) % 60) for i in range(60) for a, b in [(1, 3), (4, 9)]]
    edges = dict.fromkeys([*ring, *combinations(range(60, 64), 3)], 1)
    return pytest.param("mpu3", "links", 4, [60, 61, 62, 63], edges, id="mpu3: links")


STARS = "ab ac ad ae af gh gi gj gk gl mn mo mp mq mr"
CASES = [
    written("dksh3-basic", "greedy", 5, "bdefg", "ace4 bef4 bfg2 cfg2 dfg4"),
    written(
        "dksh3-basic",
        "two in K1",
        7,
        "abceijk",
        "aci acj adi aei afi bcj bei cei cgh cik eik ghj gjk hij ijk",
    ),
    written("dksh3-basic", "one in K1", 6, "abdefg", "acg3 adf4 bde2 bdf4 beg3 cdg3 cdh4 deg2"),
    written("dksh3-basic", "trivial", 6, "defghi", "abf bcj bdg def3 efg4 fhi3"),
    written(
        "dksh3-basic", "links", 5, "dfikl", "abj4 bcg3 bch2 bej bgi3 cik4 dfk2 dil3 egi4 fkl3 ikl4"
    ),
    written("dksh3", "greedy", 4, "acgi", "acg4 adh3 afg2 agi4 bgi dei3 dhi4"),
    written("dksh3", "two in K1", 5, "aeghi", "ach adh aef aei4 afh bdf efi egh4 ehi4"),
    written("dksh3", "one in K1", 5, "acdfg", "acd4 afg4 bdh4 beg4 cdg4"),
    written("dksh3", "links", 5, "befgh", "ach beh bfg deh efg"),
    written("mpu3", "greedy", 6, "fghlm", "bel efg eln fgh fgl fgn fhl flm fmn ghj ghl ghm"),
    written("mpu3", "two in K1", 7, "bcdfh", "abf acd ade afg bcd3 cfh4"),
    written(
        "mpu3",
        "one in K1",
        4,
        "ktvw",
        "cde dgq dlr dpw egj egl eks eps erv ikp ktv ktw kvw pst tvw",
    ),
    clique_below_sparse_hubs(),
    written("caterpillar", "edges", 6, "abcegh", "ac ae bg bh cg ch df dg eh"),
    written("caterpillar", "loops", 4, "abcd", "a3 b3 c3 d3 ef4 gh4"),
    written(
        "caterpillar",
        "hubs",
        5,
        "bgijl",
        "ab ad bg bh bi bj bl cd ce cg ch ci df di ef ei fi gi gj gk gl ij il",
    ),
    written("caterpillar", "cat", 5, "stuvw", f"{STARS} st su sv sw tu tv tw uv uw vw"),
]


def solve_without(branches, solver, problem):
    with pytest.MonkeyPatch.context() as patch:
        for branch in branches:
            owner, name, nothing = BRANCHES[solver][branch]
            patch.setattr(owner, name, lambda *_, nothing=nothing, **__: nothing)
        return solution(problem, solver)


@pytest.mark.parametrize(("solver", "branch", "size", "inside", "edges"), CASES)
def test_one_case_alone_finds_the_planted_set(solver, branch, size, inside, edges):
    problem = (hd.MpU if solver == "mpu3" else hd.DkSH)(weighted(edges), size)
    others = set(BRANCHES[solver]) - {branch}
    assert solve_without((), solver, problem).vertices.tolist() == inside
    assert solve_without(others, solver, problem).vertices.tolist() == inside
    without = solve_without([branch], solver, problem)
    assert problem.better(problem.objective(inside), without.objective)

import json
import re
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings

import hyperdense as hd
from examples import make_bank
from tests.groups import reference
from tests.oracle import instances


def listed(found):
    return [(g.density, g.vertex_ids.tolist(), g.edge_ids.tolist()) for g in found]


def ring(name, kinds=("phone", "address", "device")):
    """Every way to pick one of two identifiers of each kind, with a fresh email."""
    return {
        f"{name}{at}": [*(f"{k}:{name}{i}" for k, i in zip(kinds, picks)), f"email:{name}{at}"]  # noqa: B905
        for at, picks in enumerate(product("12", repeat=len(kinds)))
    }


def loners(count):
    return {f"L{n}": [f"{k}:L{n}" for k in ("phone", "address", "email")] for n in range(count)}


@settings(max_examples=150)
@given(instances(least=0, edges=9))
def test_groups_by_density_agree_with_brute_force(instance):
    h, expected = instance.hypergraph(), list(reference.groups(instance))
    assert listed(hd.groups(h, 99, min_edges=1, rank_by="density")) == expected
    large = [group for group in expected if len(group[2]) >= 2]
    assert listed(hd.groups(h, 2, min_edges=2, rank_by="density")) == large[:2]


@settings(max_examples=60)
@given(instances(vertices=6, edges=7, rank=3))
def test_the_locally_densest_groups_are_those_of_the_definition(instance):
    found = hd.groups(instance.hypergraph(), 99, min_edges=1, rank_by="density")
    said = sorted(group.vertex_ids.tolist() for group in found if group.locally_densest)
    assert said == sorted(reference.locally_densest(instance))


@settings(max_examples=60)
@given(instances(rank=2))
def test_on_a_graph_sharing_ranks_the_same_groups(instance):
    weights = [w * (len(e) == 2) for e, w in zip(instance.edges, instance.weights, strict=True)]
    expected = reference.groups(instance._replace(weights=weights))
    assert sorted(listed(hd.groups(instance.hypergraph(), 99, min_edges=1))) == sorted(expected)


@settings(max_examples=150)
@given(instances(vertices=9, edges=14))
def test_sharing_divides_the_hyperedges_and_stopping_early_changes_nothing(instance):
    h = instance.hypergraph()
    every = hd.groups(h, 99, min_edges=1)
    wide = [e for e, edge in enumerate(instance.edges) if len(edge) > 1]
    assert sorted(e for group in every for e in group.edge_ids) == wide
    assert every.left_out == h.n_edges - len(wide)
    assert listed(hd.groups(h, 1, min_edges=1)) == listed(every)[:1]
    assert [g.score for g in every] == sorted((g.score for g in every), reverse=True)
    weights = [w * (e in wide) for e, w in enumerate(instance.weights)]
    parts = list(reference.groups(instance._replace(weights=weights)))
    for group, whole in zip(every, listed(every), strict=True):
        members = {v for e in group.edge_ids for v in instance.edges[e]}
        assert sorted([*group.vertices, *group.borrowed]) == sorted(members)
        weight = sum(instance.weights[e] for e in group.edge_ids)
        assert group.density == Fraction(weight, instance.cost(group.vertices))
        assert group.locally_densest == (whole in parts and not group.borrowed)


def test_equally_dense_cliques_are_separate_groups():
    cliques = [edge for names in ("abcde", "fghi", "jklm") for edge in combinations(names, 2)]
    found = hd.groups([*cliques, ("n", "o")])
    assert [("".join(g.vertices), g.density, g.locally_densest) for g in found] == [
        ("abcde", 2, True),
        ("fghi", 1.5, True),
        ("jklm", 1.5, True),
    ]


def test_a_straggler_with_two_of_a_rings_identifiers_joins_it_and_one_with_one_does_not():
    stragglers = {
        "two": ["phone:R1", "device:R2", "address:two", "email:two"],
        "one": ["phone:R1", "address:one", "email:one"],
    }
    bank = ring("R") | stragglers | loners(20)
    assert set(hd.groups(bank)[0].edges) == {*ring("R"), "two"}
    assert set(hd.groups(bank, rank_by="density")[0].edges) == set(ring("R"))


def test_a_family_that_is_linked_to_a_ring_by_chance_is_kept_apart():
    bank = ring("R") | {f"F{n}": ["address:F", "device:F", f"email:F{n}"] for n in range(3)}
    for account in "R0", "F0":
        bank[account] = [*bank[account], "ip:shared"]
    assert len(hd.groups(bank, rank_by="density")[0].edges) == 11
    found = hd.groups(bank | loners(20))
    assert [set(g.edges) for g in found] == [
        {*ring("R")},
        {"F0", "F1", "F2"},
    ]


def test_families_that_chance_links_in_a_chain_are_separate_groups():
    bank = {
        f"{f}{n}": [f"address:{f}", f"device:{f}", f"email:{f}{n}"] for f in "FGH" for n in "12"
    }
    for ip, accounts in enumerate([("F1", "G1"), ("G2", "H1")]):
        for account in accounts:
            bank[account].append(f"ip:{ip}")
    bank["F2"].append("ip:own")
    bank["H2"].append("ip:other")
    assert len(hd.groups(bank, rank_by="density")[0].edges) == 6
    found = hd.groups(bank, min_edges=2)
    assert sorted(g.edges for g in found) == [("F1", "F2"), ("G1", "G2"), ("H1", "H2")]


def test_hubs_can_be_ignored():
    office = {f"O{n}": ["address:office", "ip:office", f"phone:O{n}"] for n in range(30)}
    h = hd.load(office | ring("R"), max_degree=29, costs={"ip:office": 2, "phone:O1": 3})
    assert re.search("Ignored 2 vertices.* 29 .*'address:office'", h.origin.notes[0])
    assert [set(g.edges) for g in hd.groups(h)] == [set(ring("R"))]
    assert hd.load(office, max_degree=30).n_vertices == 32


def test_groups_of_rounded_numbers_claim_nothing_and_keep_their_true_densities():
    edges = [edge for names in ("abc", "def") for edge in combinations(names, 2)]
    weights = [Fraction(10**30 + n) for n in (0, 0, 1, 0, 1, 1)]
    h = hd.Hypergraph.from_edges(edges, weights=weights)
    found = hd.groups(h, rank_by="density")
    assert not found.exact and not any(g.locally_densest for g in found)
    assert [g.density for g in found] == [10**30 + Fraction(2, 3), 10**30 + Fraction(1, 3)]


def test_a_ring_in_which_no_two_accounts_share_two_identifiers_stays_whole():
    grid = {
        f"G{p}{a}": [f"phone:{p}", f"address:{a}", f"email:{p}{a}"] for p in "123" for a in "12"
    }
    (group,) = hd.groups(grid | loners(20))
    assert (set(group.edges), group.reason) == (
        set(grid),
        "6 hyperedges share 5 addresses and phones",
    )


def test_a_search_around_an_account_or_an_identifier(cli):
    bank = ring("A") | ring("B", ("phone", "address")) | ring("C") | loners(5)
    bank["B0"] = [*bank["B0"], "ip:1"]
    bank["C0"] = [*bank["C0"], "ip:1"]

    def initials(**around):
        return [group.edges[0][0] for group in hd.groups(bank, **around)]

    assert initials(around_edges=["B0"]) == ["B", "C"]
    assert initials(around_edges=["B1"]) == initials(around="phone:B2") == ["B"]
    assert initials(around=["ip:1"]) == ["C", "B"]
    assert initials(around_edges=["L1"]) == []
    rows = "account,identifier\n" + "".join(f"{a},{x}\n" for a, xs in bank.items() for x in xs)
    pairs = ("groups", "-", "--edge-column", "account", "--vertex-column", "identifier")
    run = cli(*pairs, "--around-edge", "B1,L1", input=rows)
    assert "4 accounts share 4 addresses and phones: B0, B1, B2, B3" in " ".join(run.stdout.split())
    run = cli(*pairs, "--around-edge", "B11", input=rows)
    assert run.exit_code == 2 and "Did you mean 'B1'" in run.stderr


def test_the_decomposition_goes_only_as_deep_as_the_top_needs():
    h, read, installed = make_bank.invent(5000).hypergraph(), [], hd.Registry.discover()

    class Watched:
        name, summary, problems = "decompose", "Notes what is read.", (hd.Decomposition,)

        def solve(self, problem, context):
            for level in installed.solver("decompose").solve(problem, context):
                read.append(level)
                yield level

    registry = hd.Registry()
    registry.add(Watched())
    registry.add(installed.solver("groups"))
    assert len(hd.groups(h, 3, registry=registry)) == 3
    assert 0 < sum(len(level.vertices) for level in read) < h.n_vertices / 10


@pytest.mark.parametrize("name", ["plain", "tangled"])
def test_the_rings_of_the_shared_banks_are_found_with_no_tuning(cli, data, name):
    from benchmarks.rings import found_rings, read_rings

    flags = ("--edge-column", "account", "--vertex-column", "identifier", "--json")
    document = json.loads(cli("groups", data / "bank" / f"{name}.csv.gz", *flags).stdout)
    assert [group["rank"] for group in document["groups"]] == list(range(1, 16))
    rings = read_rings(data, name)
    assert sum(found_rings(rings, [group["edges"] for group in document["groups"]])) >= 9


@pytest.mark.parametrize(
    ("keywords", "complaint"),
    [({"top": 0}, "--top"), ({"min_edges": 1.5}, "--min-edges"), ({"rank_by": "x"}, "sharing")],
)
def test_bad_arguments_are_refused_before_reading(keywords, complaint):
    with pytest.raises(hd.InputError, match=complaint):
        hd.groups("absent.csv", **keywords)

import json
import re
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given, settings
from openpyxl import load_workbook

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


def couples(count):
    """Where sharing is this common, only components of up to ten are kept whole."""
    return {f"C{n}": [f"address:C{n // 2}", f"phone:C{n}", f"email:C{n}"] for n in range(2 * count)}


def families(names, size):
    return {
        f"{f}{n}": [f"address:{f}", f"device:{f}", f"email:{f}{n}"]
        for f in names
        for n in range(size)
    }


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


@settings(max_examples=100)
@given(instances(vertices=12, edges=10, rank=3))
def test_small_components_are_the_groups(instance):
    links = nx.Graph((-1 - e, v) for e, edge in enumerate(instance.edges) for v in edge)
    parts = [sorted(-1 - x for x in part if x < 0) for part in nx.connected_components(links)]
    found = hd.groups(instance.hypergraph(), 99, min_edges=1)
    assert sorted(group.edge_ids.tolist() for group in found) == sorted(parts)


@pytest.mark.parametrize(("background", "is_whole"), [(loners(200), True), (couples(100), False)])
def test_the_rarer_sharing_is_the_larger_a_component_stays_whole(background, is_whole):
    bank = ring("R") | {f"S{n}": [f"email:R{n}", f"phone:S{n}", f"address:S{n}"] for n in range(8)}
    assert set(hd.groups(bank | background)[0].edges) == set(bank if is_whole else ring("R"))


@pytest.mark.parametrize("background", [loners(300), couples(150)])
@pytest.mark.parametrize("own", [0, 2])
def test_many_accounts_on_one_identifier_are_the_first_group(background, own):
    farm = {f"B{n}": ["device:B", *(f"own:{n}-{i}" for i in range(own))] for n in range(40)}
    farm["rich"] = ["device:B", *(f"own:{i}" for i in range(6))]
    assert set(hd.groups(families("F", 3) | background | farm)[0].edges) == set(farm)


def test_a_record_with_nothing_but_an_offices_address_is_set_aside_unless_it_is_named():
    office = {f"O{n}": ["address:O", "ip:O", f"phone:O{n}", f"email:O{n}"] for n in range(30)}
    bank = office | {f"T{n}": ["address:O"] for n in range(8)} | couples(30)
    found = hd.groups(bank)
    assert (found.left_out, set(found[0].edges)) == (8, set(office))
    assert "T0" in hd.groups(bank, around_edges=["T0"])[0].edges


@settings(max_examples=150)
@given(instances(vertices=9, edges=18))
def test_sharing_divides_the_hyperedges_and_stopping_early_changes_nothing(instance):
    h = instance.hypergraph()
    every = hd.groups(h, 99, min_edges=1)
    wide = sorted(e for group in every for e in group.edge_ids)
    aside = set(range(h.n_edges)).difference(wide)
    assert every.left_out == len(aside) == h.n_edges - len(wide)
    assert all(len(instance.edges[e]) == 1 for e in aside)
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
    bank = ring("R") | stragglers | {"last": ["email:one", "phone:x", "address:x"]} | couples(10)
    assert set(hd.groups(bank)[0].edges) == {*ring("R"), "two"}
    assert set(hd.groups(bank, rank_by="density")[0].edges) == set(ring("R"))


def test_a_family_that_is_linked_to_a_ring_by_chance_is_kept_apart():
    bank = ring("R") | {f"F{n}": ["address:F", "device:F", f"email:F{n}"] for n in range(3)}
    for account in "R0", "F0":
        bank[account] = [*bank[account], "ip:shared"]
    assert len(hd.groups(bank, rank_by="density")[0].edges) == 11
    found = hd.groups(bank | couples(10))
    assert [set(g.edges) for g in found] == [
        {*ring("R")},
        {"F0", "F1", "F2"},
    ]


def test_families_that_chance_links_in_a_chain_are_separate_groups():
    bank = families("FGH", 4)
    for ip, accounts in enumerate([("F1", "G1"), ("G2", "H1")]):
        for account in accounts:
            bank[account].append(f"ip:{ip}")
    bank["F2"].append("ip:own")
    bank["H2"].append("ip:other")
    found = hd.groups(bank)
    assert sorted(g.edges for g in found) == [tuple(families(f, 4)) for f in "FGH"]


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
    bank = ring("A") | ring("B", ("phone", "address")) | ring("C") | loners(2)
    bank["B0"] = [*bank["B0"], "ip:1"]
    bank["C0"] = [*bank["C0"], "ip:1"]

    def initials(**around):
        return [group.edges[0][0] for group in hd.groups(bank, **around)]

    assert initials(around_edges=["B0"]) == ["B", "C"]
    assert initials(around_edges=["B1"]) == initials(around="phone:B2") == ["B"]
    assert initials(around=["ip:1"]) == ["C", "B"]
    assert initials(around_edges=["L1"]) == []
    assert hd.groups(bank, around_edges=["B0"]).to_dict()["groups"][1]["through"] == ["ip:1"]
    with pytest.raises(hd.InputError, match=r"is a hyperedge\. Use --around-edge"):
        initials(around=["B0"])
    rows = "account,identifier\n" + "".join(f"{a},{x}\n" for a, xs in bank.items() for x in xs)
    pairs = ("groups", "-", "--edge-column", "account", "--vertex-column", "identifier")
    run = cli(*pairs, "--around-edge", "B1,L1", input=rows)
    said = " ".join(run.stdout.split())
    assert "4 accounts share 4 addresses and phones" in said and "nothing 1 account: L1" in said
    assert cli(*pairs, "--around-edge", "L1", input=rows).stdout.startswith("L1 shares nothing.")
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


@pytest.mark.parametrize("rank_by", ["sharing", "density"])
def test_an_account_that_shares_anything_has_a_group_that_shows_it(rank_by):
    h = make_bank.invent(120, make_bank.Habits(carrier_ip=0.6, at_hub=0.2, thin=0.05)).hypergraph()
    held = dict(zip(h.edge_labels, map(set, h.labelled_edges()), strict=True))
    for account in list(held)[::3]:
        found = hd.groups(h, 1, around_edges=[account], rank_by=rank_by)
        if any(held[account] & own for other, own in held.items() if other != account):
            assert any(account in each.holders for each in found[0].shared)
        else:
            assert (len(found), found.to_dict()["alone"]) == (0, [account])
        assert hd.verify(h, found)


def test_the_groups_of_known_accounts_come_first_with_the_suspects_apart(tmp_path):
    bank = ring("R") | couples(9) | loners(2)
    (known := tmp_path / "bad.csv").write_text("account\nC4\nL0\nclosed\nC8\nC9\n")
    found = hd.groups(bank, known=known)
    assert [(g.known, g.suspects) for g in found] == [
        (("C4",), ("C5",)),
        (("C8", "C9"), ()),
        ((), tuple(ring("R"))),
    ]
    saved = found.to_dict()
    assert (saved["alone"], saved["unlisted"], saved["unknown"]) == (["L0"], [], ["closed"])
    assert found.columns["standing"][:3] == ["known", "suspect", None]
    assert hd.groups(bank, 1, known=["C4", "C8"]).to_dict()["unlisted"] == ["C8"]
    with pytest.raises(hd.InputError, match="None of the known hyperedges"):
        hd.groups(bank, known=["phone:R1"])


@settings(max_examples=60)
@given(instances(vertices=9, edges=18))
def test_the_evidence_is_every_vertex_that_two_members_hold(instance):
    for group in hd.groups(instance.hypergraph(), 99, min_edges=1):
        members, expected = dict(zip(group.edge_ids.tolist(), group.edges, strict=True)), set()
        for v in range(len(instance.costs)):
            every = [e for e, edge in enumerate(instance.edges) if v in edge]
            if len(holders := tuple(members[e] for e in every if e in members)) > 1:
                expected.add((v, holders, len(every) - len(holders)))
        assert set(group.shared) == expected


def test_the_evidence_reaches_the_terminal_and_the_workbook(cli, tmp_path):
    rows = "account,identifier\nann,p1\nbob,p1\ncyd,p1\ncyd,own\n"
    flags = "--edge-column", "account", "--vertex-column", "identifier"
    run = cli("groups", "-", *flags, "-o", book := tmp_path / "a.xlsx", input=rows)
    assert "p1 ann, bob, cyd" in " ".join(run.stdout.split())
    assert [*load_workbook(book)["Shared"].values][1][2:] == ("p1", 3, 0, "ann, bob, cyd")


def test_the_labelled_sets(data):
    from benchmarks.labelled import read

    h, marked = read(data, "paysim")
    flagged = {account for group in hd.groups(h) for account in group.edges}
    assert len(flagged & marked) >= 119 and len(flagged - marked) <= 6
    h, marked = read(data, "p2p")
    assert sum(len(group.known) for group in hd.groups(h, 99, known=marked)) == 67

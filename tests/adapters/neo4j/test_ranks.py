"""Write-back of groups and levels, of changed vertices, and of more than the server can hold."""

import json
import pickle

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import BEST_FOUR, BY_SKU, SHOP, refusal, succeeded

pytestmark = pytest.mark.xdist_group("neo4j")

BANK = ("--pattern", "(:Account)-[:HAS_PHONE|LIVES_AT]->(:Phone|Address)")
BANK += ("--vertex-key", "number", "--vertex-key", "line")
RING = ("--write-property", "ring")
FIRST = dict.fromkeys(
    [*range(1, 7), "555-0101", "555-0102", "4 Mill Lane", "9 Dock Road"], (1, 1.5)
)


def marks(db, name="ring"):
    query = f"""MATCH (n) WHERE coalesce(n.{name}, n.{name}_density) IS NOT NULL
        RETURN coalesce(n.id, n.sku, n.number, n.line), n.{name}, n.{name}_density"""
    return {key: (rank, density) for key, rank, density in db.run(query)}


@pytest.mark.parametrize("edge_key", [(), ("--edge-key", "id")])
def test_each_member_gets_its_rank_and_density_in_place_of_the_last_runs(cli, shop, edge_key):
    command = ("groups", shop.uri, *BANK, *edge_key, *RING)
    succeeded(cli(*command, "--min-edges", 1, "--top", 2, "--rank-by", "density"))
    assert marks(shop) == FIRST | dict.fromkeys([11, "555-0114"], (2, 1.0))
    run = succeeded(cli(*command, "--rank-by", "density"))
    assert marks(shop) == FIRST
    assert "6 accounts share 4 addresses or phones" in run.stdout
    shown = shop.run(run.stderr.splitlines()[-1])
    assert len(shown) == 12 and {path.start_node["id"] for (path,) in shown} == set(range(1, 7))
    succeeded(cli(*command, "--min-edges", 99))
    assert marks(shop) == {}


def test_ranks_and_plain_marks_replace_each_other_and_each_has_its_layout(cli, shop):
    layout = "MATCH (m:HyperdenseMark) RETURN m.layout"
    for command, mark, version in [("min-exp", (True, None), 1), ("groups", (1, 1.5), 4)] * 2:
        succeeded(cli(command, shop.uri, *BANK, *RING, *["--rank-by=density"] * (version > 1)))
        assert (marks(shop), shop.values(layout)) == (dict.fromkeys(FIRST, mark), {version})


@pytest.mark.parametrize(
    "own",
    [
        "{id: 9}) SET a.ring = 1",
        "{id: 9}) SET a.ring_density = 1.5",
        "{id: 1}) SET a.ring = 7",
    ],
)
def test_the_users_own_ranks_are_kept(cli, shop, own):
    succeeded(cli("groups", shop.uri, *BANK, *RING))
    shop.run(f"MATCH (a:Account {own}")
    before = shop.everything()
    assert "did not write" in refusal(cli("groups", shop.uri, *BANK, *RING))
    assert "--write-result" in refusal(cli("groups", shop.uri, *BANK, "--write-result", "r"))
    assert shop.everything() == before


def test_levels_and_vertices_only_mark_no_hyperedge(cli, shop):
    levels = hd.levels(hd.load(shop.uri, **BY_SKU))
    hd.save(levels, shop.uri, write_property="ring")
    expected = {v: (x.number, float(x.density)) for x in levels for v in x.vertices}
    assert marks(shop) == expected and len(expected) == 13
    succeeded(cli("dksh", shop.uri, *SHOP, "-k", 4, *RING))
    succeeded(cli("dksh", shop.uri, *SHOP, "-k", 4, *RING, "--vertices-only"))
    assert set(marks(shop)) == BEST_FOUR


@pytest.mark.parametrize("edge_key", [{}, {"edge_key": "number"}])
def test_ignored_and_merged_vertices_find_their_way_back(shop, edge_key):
    merge = {"coffee": "hot drink", "tea": "hot drink"}
    h = hd.load(shop.uri, **BY_SKU, **edge_key, merge=merge, max_degree=7)
    assert h.origin.relabelled == {**merge, "milk": None}
    hd.save(hd.dksh(h, 2, include=["hot drink", "sugar"]), shop.uri, write_property="ring")
    assert set(marks(shop)) == {"coffee", "tea", "sugar", 8, 9, 10}


def test_groups_of_relationships_and_of_their_triangles(cli, db):
    db.run(
        "CREATE (a:P {id: 1}), (b:P {id: 2}), (c:P {id: 3}), (a)-[:K]->(b), (b)-[:K]->(c), "
        "(c)-[:K]->(a), (:P {id: 4})-[:K]->(:P {id: 5})"
    )
    command = ("groups", db.uri, "--relationship", "K", "--vertex-key", "id", *RING)
    links = "MATCH ()-[r]->() WHERE r.ring = 1 RETURN count(r)"
    run = succeeded(cli(*command))
    assert db.values(links) == {3} and len(db.run(run.stderr.splitlines()[-1])) == 6
    succeeded(cli(*command, "--cliques", 3, "--min-edges", 1))
    assert (marks(db), db.values(links)) == (dict.fromkeys([1, 2, 3], (1, 1 / 3)), {0})


def test_list_keys_are_found_among_nodes_with_other_keys(db):
    db.run("CREATE (e:E), (e)-[:H]->(:V {k: [1, 2]}), (e)-[:H]->(:V {k: 1}), (:V {k: [2, 1]})")
    result = hd.min_exp(hd.load(db.uri, pattern="(:E)-[:H]->(:V)", vertex_key="k"))
    db.run("CREATE (:V {k: true}), (:V {k: date()}), (:V)")
    hd.save(result, db.uri, write_property="ring")
    assert db.values("MATCH (v:V) WHERE v.ring RETURN toStringList([] + v.k)[-1]") == {"1", "2"}


@pytest.mark.parametrize("edge_key", [(), ("--edge-key", "id")])
def test_the_id_is_stored_and_lasts_from_what_was_written(cli, shop, edge_key):
    command = ("groups", shop.uri, *BANK, *edge_key, *RING, "--json")
    assert "leave out --since" in cli(*command, "--since", "ring").stderr
    (first,) = json.loads(succeeded(cli(*command)).stdout)["groups"]
    shop.run(
        "MATCH (p:Phone {number: '555-0101'}) "
        "CREATE (p)<-[:HAS_PHONE]-(:Account {id: 99})-[:LIVES_AT]->(:Address {line: 'new'})"
    )
    (second,) = json.loads(succeeded(cli(*command, "--since", "ring")).stdout)["groups"]
    assert (second["id"], second["change"]) == (first["id"], "grown")
    held = shop.values(f"MATCH (a:Account {{ring_group_id: '{first['id']}', ring: 1}}) RETURN a.id")
    assert held >= {99, *range(1, 7)} and len(held) == len(second["edges"])
    succeeded(cli("levels", shop.uri, *BANK, *RING))
    assert shop.values("MATCH (n) RETURN count(n.ring_group_id)") == {0}
    assert "leave out --since" in cli(*command, "--since", "ring").stderr
    shop.run("MATCH (a:Account {id: 1}) SET a.ring_group_id = 'mine'")
    before, run = shop.everything(), cli(*command)
    assert run.exit_code == 2 and "did not write" in run.stderr and shop.everything() == before


def test_a_pickle_holds_no_login(shop, server):
    assert server.password.encode() not in pickle.dumps(
        hd.load(shop.uri, **BY_SKU, password=server.password)
    )

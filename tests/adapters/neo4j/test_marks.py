"""Write-back: `--write-property` and `--write-result`."""

import json

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import (
    BEST_FOUR,
    BY_SKU,
    PAIRS,
    SHOP,
    printed,
    refusal,
    succeeded,
)

pytestmark = pytest.mark.xdist_group("neo4j")

WRITE = ("--write-property", "stocked", "--json")


def marked(db):
    return (
        db.values("MATCH (p:Product) WHERE p.stocked IS NOT NULL RETURN p.sku"),
        db.values("MATCH (o:Order) WHERE o.stocked IS NOT NULL RETURN o.number"),
    )


@pytest.mark.parametrize("edge_key", [(), ("--edge-key", "number")])
def test_an_answer_is_marked_and_replaces_the_earlier_one(cli, shop, edge_key):
    succeeded(cli("dksh", shop.uri, *SHOP, *edge_key, "-k", 2, "--include", "milk,coffee", *WRITE))
    assert marked(shop) == ({"milk", "coffee"}, {9})
    run = succeeded(cli("dksh", shop.uri, *SHOP, *edge_key, "-k", 4, *WRITE))
    assert marked(shop) == (BEST_FOUR, set(range(1, 8)))
    shown = shop.run(run.stderr.splitlines()[-1])
    assert {node["sku"] for node, _ in shown} == BEST_FOUR
    assert {path.start_node["number"] for _, path in shown} == set(range(1, 8))


def test_earlier_marks_go_even_from_other_labels_and_after_deletions(cli, shop):
    phones = ("--pattern", "(:Account)-[:HAS_PHONE]->(:Phone)", "--vertex-key", "number")
    succeeded(cli("min-exp", shop.uri, *phones, *WRITE))
    shop.run("MATCH (a:Account {id: 1}) WHERE a.stocked DETACH DELETE a")
    succeeded(cli("dksh", shop.uri, *SHOP, "-k", 4, *WRITE))
    assert shop.values("MATCH (n) WHERE n.stocked RETURN labels(n)[0]") == {"Order", "Product"}


@pytest.mark.parametrize(
    ("earlier", "own"),
    [
        (False, "SET p.stocked = true"),
        (False, "SET o.stocked = 'in March'"),
        (True, "SET o.stocked = true"),
        (True, "MATCH (n) WHERE n.stocked REMOVE n.stocked SET p.stocked = true"),
        (True, "MATCH (n:Product {sku: 'basil'}) SET n.stocked = 12"),
    ],
)
def test_the_users_own_data_is_kept_unless_overwrite_is_given(cli, shop, earlier, own):
    command = ("dksh", shop.uri, *SHOP, "-k", 4, *WRITE)
    if earlier:
        succeeded(cli(*command))
    shop.run(f"MATCH (p:Product {{sku: 'tea'}}), (o:Order {{number: 16}}) {own}")
    before = shop.everything()
    assert "holds data that hyperdense did not write" in refusal(cli(*command))
    assert shop.everything() == before
    succeeded(cli(*command, "--overwrite"))
    assert marked(shop) == (BEST_FOUR, set(range(1, 8)))


def test_not_even_overwrite_erases_the_key(cli, shop):
    run = cli("dksh", shop.uri, *SHOP, "-k", 4, "--write-property", "sku", "--overwrite")
    assert "is read from the property 'sku'" in refusal(run)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("MATCH (p:Product {sku: 'basil'}) SET p.sku = 'herbs'", "matches nothing for 1"),
        ("CREATE (:Product {sku: 'basil'})", "not unique"),
        (
            "MATCH (o:Order {number: 4}), (p:Product {sku: 'tea'}) CREATE (o)-[:CONTAINS]->(p)",
            "same vertices.* 1 covered hyperedge",
        ),
    ],
)
def test_nothing_is_written_if_the_graph_changed_under_the_answer(shop, change, expected):
    result = hd.dksh(hd.load(shop.uri, **BY_SKU), k=4)
    shop.run(change)
    before = shop.everything()
    with pytest.raises(hd.InputError, match=expected):
        hd.save(result, shop.uri, write_property="stocked", write_result="plan")
    assert shop.everything() == before


def test_a_named_result_is_one_node_linked_to_its_vertices(cli, shop):
    succeeded(cli("mpu", shop.uri, *SHOP, "-p", "100%", "--write-result", "plan"))
    answer = printed(cli("dksh", shop.uri, *SHOP, "-k", 4, "--write-result", "plan", "--json"))
    ((node, skus),) = shop.run("MATCH (r:HyperdenseResult)-->(p) RETURN r, collect(p.sku)")
    assert sorted(skus) == sorted(BEST_FOUR)
    assert json.loads(node["parameters"]) == {"k": 4}
    for field in "problem", "objective", "bound", "status", "gap", "density":
        assert node[field] == answer[field]
    assert marked(shop) == (set(), set())


def test_a_stored_result_says_that_it_is_about_rounded_numbers(cli, shop):
    succeeded(cli("dksh", shop.uri, *SHOP, "-k", 4, "--decimals", 0, "--write-result", "plan"))
    assert shop.values("MATCH (r:HyperdenseResult) RETURN r.decimals") == {0}


def test_after_a_query_the_nodes_must_be_named(cli, shop):
    query = f"{PAIRS} RETURN o.number AS edge, p.sku AS vertex"
    command = ("dksh", shop.uri, "--query", query, "-k", 4, *WRITE)
    assert "--vertex-label" in refusal(cli(*command))
    command += ("--vertex-label", "Product", "--vertex-key", "sku")
    succeeded(cli(*command))
    assert marked(shop) == (BEST_FOUR, set())
    succeeded(cli(*command, "--edge-label", "Order", "--edge-key", "number"))
    assert marked(shop) == (BEST_FOUR, set(range(1, 8)))


def test_an_answer_from_a_file_can_be_written_to_the_database(cli, shop):
    nodes = ("--vertex-label", "Product", "--vertex-key", "sku")
    succeeded(
        cli("dksh", "-", "-k", 2, "-o", shop.uri, *nodes, *WRITE, input="tea jam\neggs\n" * 2)
    )
    assert len(marked(shop)[0]) == 2


def test_relationships_are_marked_and_a_node_may_be_both_vertex_and_hyperedge(cli, db):
    db.run(
        "CREATE (a:Paper {id: 1}), (b:Paper {id: 2}), (c:Paper {id: 3}), (d:Paper {id: 4}), "
        "(a)-[:CITES]->(b), (a)-[:CITES]->(c), (b)-[:CITES]->(c), (d)-[:CITES]->(c)"
    )
    common = ("dksh", db.uri, "--vertex-key", "id", "--write-property", "core")
    succeeded(cli(*common, "--relationship", "CITES", "-k", 3))
    links = "MATCH (a)-[r]->(b) WHERE r.core RETURN a.id * 10 + b.id"
    assert db.values(links) == {12, 13, 23}
    succeeded(cli(*common, "--pattern", "(:Paper)-[:CITES]->(:Paper)", "-k", 1))
    assert db.values("MATCH (p) WHERE p.core RETURN p.id") == {3}
    assert db.values("MATCH (p) WHERE p.core_covered RETURN p.id") == {2, 4}
    assert not db.values(links)


def test_a_node_with_both_labels_gets_marks_that_can_be_told_apart(cli, db):
    db.run("CREATE (:Kit {id: 1})-[:HAS]->(b:Kit:Part {id: 2}), (b)-[:HAS]->(:Part {id: 3})")
    reading = "--pattern", "(:Kit)-[:HAS]->(:Part)", "--vertex-key", "id"
    succeeded(cli("dksh", db.uri, *reading, "-k", 1, "--include", 3, *WRITE))
    assert db.values("MATCH (n) WHERE n.stocked RETURN n.id") == {3}
    assert db.values("MATCH (n) WHERE n.stocked_covered RETURN n.id") == {2}


KEYS = """[date('2026-03-01'), localdatetime('2026-03-01T09:00'), time('09:30:00.5+01:00'),
    datetime('2026-03-01T09:00:00.000000001[Europe/Paris]'), localtime('23:00'),
    duration('P1M2DT3H'), [date('2026-03-02')], 2.5, 7, 'text']"""


@pytest.mark.parametrize("returned", [None, "v.k", "coalesce(toStringOrNull(v.k), v.k)"])
def test_every_key_that_can_be_read_is_written_back(cli, db, returned, tmp_path):
    more = " + [true, point({x: 1, y: 2})]" * ("toString" in str(returned))
    db.run(f"UNWIND {KEYS}{more} AS k CREATE (:E {{k: k}})-[:VIA]->()-[:HAS]->(:V {{k: k}})")
    reading = ["--pattern", "(:E)-[:VIA]->()-[:HAS]->(:V)"]
    if returned:
        query = f"MATCH (:E)-->()-->(v:V) RETURN {returned} AS edge, {returned} AS vertex"
        reading = ["--query", query, "--vertex-label", "V", "--edge-label", "E"]
    reading += ["--vertex-key", "k", "--edge-key", "k"]
    succeeded(cli("mpu", db.uri, *reading, "-p", "100%", "-o", saved := tmp_path / "r.json"))
    assert "2026-03-01" in json.loads(saved.read_text())["vertices"]
    for _ in range(2):
        run = succeeded(cli("publish", db.uri, saved, *reading, *WRITE))
    assert db.values("MATCH (n:E|V) RETURN n.stocked") == {True}
    ends = db.values("MATCH (n:E|V) RETURN count(n)").pop()
    assert len(db.run(run.stderr.splitlines()[-1])) == (ends if returned else ends // 2)
    today = "--current-property", "stocked", "--json"
    changes = printed(cli("dksh", db.uri, *reading, *today))["changes"]
    assert changes["drop"] == changes["unknown"] == []


def test_a_write_says_what_it_added_and_removed(cli, shop):
    today = "--current-property", "stocked"
    assert "For a first answer" in refusal(cli("dksh", shop.uri, *SHOP, "-k", 2, *today))
    first = cli("dksh", shop.uri, *SHOP, "-k", 2, "--include", "milk,tomatoes", *WRITE)
    assert "Added 2 products: milk, tomatoes. Removed 0 products." in first.stderr
    run = cli("dksh", shop.uri, *SHOP, *today, "--max-changes", 2, *WRITE)
    assert (printed(run)["changes"]["add"], marked(shop)[0]) == (["pasta"], {"pasta", "tomatoes"})
    assert "Added 1 product: pasta. Removed 1 product: milk." in run.stderr
    assert "needs true or false" in refusal(cli("dksh", shop.uri, *SHOP, today[0], "shelf"))
    with pytest.raises(hd.InputError, match="leave out --current"):
        hd.dksh(shop.uri, **BY_SKU, current_property="stocked", current=["tea"])


def test_a_stored_result_says_what_was_asked_of_which_data(cli, shop):
    reading = "--pattern", PAIRS[6:], "--vertex-key", "sku", "--weight-column", "o.total"
    asking = "--where", "o.number<9", "-k", 3, "--explain", "--write-result", "plan", "--json"
    answer = printed(cli("dksh", shop.uri, *reading, *asking))
    links = shop.run("MATCH (r:HyperdenseResult)-[c]->(p) RETURN r, p.sku, c.worth")
    node, worth = links[0][0], {x["vertex"]: x["weight"] for x in answer["explanation"]["worth"]}
    assert {sku: each for _, sku, each in links} == worth
    assert json.loads(node["question"]) == {"problem": "dksh", "k": 3}
    assert json.loads(node["fingerprint"]) == answer["fingerprint"]
    assert (node["total_weight"], node["seconds"]) == (71.7, answer["seconds"]) and node["saved"]
    assert hd.verify(hd.load(shop.uri, **json.loads(node["projection"])), answer).passed


def test_an_answer_for_other_data_is_not_published(cli, shop, tmp_path):
    succeeded(cli("dksh", shop.uri, *SHOP, "-k", 4, "-o", saved := tmp_path / "r.json"))
    shop.run("MATCH (p:Product {sku: 'tea'}) CREATE (:Order)-[:CONTAINS]->(p)")
    before, run = shop.everything(), cli("publish", shop.uri, saved, *WRITE)
    assert run.exit_code == 2 and "Nothing was published" in run.stderr
    assert shop.everything() == before

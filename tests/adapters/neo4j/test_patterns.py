import re
from collections import Counter

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import (
    BEST_FOUR,
    BY_SKU,
    PAIRS,
    PATTERN,
    SHOP,
    edge_sets,
    printed,
    refusal,
    succeeded,
)

pytestmark = pytest.mark.xdist_group("neo4j")


def test_a_pattern_gives_keys_weights_costs_and_lone_vertices(shop):
    h = hd.load(
        shop.uri, **BY_SKU, edge_key="number", weight_property="total", cost_property="shelf"
    )
    weights = map(float, h.weight_amounts.texts())
    found = zip(h.edge_labels, weights, map(sorted, h.labelled_edges()), strict=True)
    expected = shop.run(f"{PAIRS} WITH * ORDER BY p.sku RETURN o.number, o.total, collect(p.sku)")
    assert sorted(map(list, found)) == sorted(expected)
    costs = dict(zip(h.vertex_labels, h.costs.tolist(), strict=True))
    assert costs == dict(shop.run("MATCH (p:Product) RETURN p.sku, p.shelf"))
    assert "saffron" in costs


def test_the_first_node_is_the_hyperedge_whichever_way_the_arrow_points(cli, shop):
    h = hd.load(shop.uri, pattern="(p:Product)<-[r:CONTAINS]-(o:Order)", vertex_key="number")
    expected = shop.run(f"{PAIRS} WITH p, collect(o.number) AS orders RETURN orders")
    assert edge_sets(h) == Counter(frozenset(row[0]) for row in expected)
    assert h.origin.notes == ("Dropped 1 empty hyperedge.",)
    wrong_way = "(:Order)<-[:CONTAINS]-(:Product)"
    assert "direction of the arrow" in refusal(
        cli("info", shop.uri, "--pattern", wrong_way, "--vertex-key", "sku")
    )


def test_solving_writes_nothing_unless_asked(cli, shop):
    before = shop.everything(), shop.run("SHOW CONSTRAINTS")
    answer = printed(cli("dksh", shop.uri, *SHOP, "-k", 4, "--json"))
    assert (set(answer["vertices"]), answer["objective"]) == (BEST_FOUR, 7)
    assert (shop.everything(), shop.run("SHOW CONSTRAINTS")) == before


def test_relationships_are_hyperedges_of_size_two(db):
    db.run(
        "CREATE (a:Person {name: 'a'}), (b:Person {name: 'b'}), (c:Person {name: 'c'}), "
        "(:Person {name: 'd'}), (a)-[:KNOWS {years: 2}]->(b), (b)-[:KNOWS {years: 3}]->(a), "
        "(c)-[:KNOWS {years: 0.5}]->(c), (a)-[:OWES]->(c)"
    )
    h = hd.load(db.uri, relationship="KNOWS", vertex_key="name", weight_property="years")
    assert edge_sets(h) == {frozenset("ab"): 2, frozenset("c"): 1}
    assert (h.n_vertices, h.weight_amounts.value(h.total_weight)) == (4, 5.5)


def test_two_labels_with_the_same_key_stay_two_vertices_there_and_back(db):
    db.run(
        "CREATE (u:User {id: 1}), (:User {id: 2}), (:Film {id: 1}), (f:Film {id: 2}), "
        "(u)-[:RATED]->(f)"
    )
    h = hd.load(db.uri, relationship="RATED", vertex_key="id")
    assert edge_sets(h) == {frozenset([("User", 1), ("Film", 2)]): 1}
    hd.save(hd.dksh(h, k=2), db.uri, write_property="core")
    marked = db.run("MATCH (n) WHERE n.core RETURN labels(n)[0], n.id")
    assert sorted(marked) == [["Film", 2], ["User", 1]]
    db.run("CREATE (:User {id: 2})")
    with pytest.raises(hd.InputError, match=r"not unique: \('User', 2\)"):
        hd.load(db.uri, relationship="RATED", vertex_key="id")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--pattern", "(:Ordr)-[:CONTAINS]->(:Product)"], "'Ordr'. Did you mean 'Order'?"),
        (["--pattern", "(:Order)-[:CONTAIN]->(:Product)"], "Did you mean 'CONTAINS'?"),
        (["--pattern", PATTERN], "--vertex-key. These look unique: sku"),
        (["--pattern", PATTERN, "--vertex-key", "skus"], "Did you mean 'sku'?"),
        ([*SHOP, "--weight-property", "totl"], "Did you mean 'total'?"),
        (["--pattern", f"{PATTERN} DETACH DELETE n"], "Cannot read the pattern"),
        (["--pattern", "(:Order {number: 1})-[:CONTAINS]->(:Product)"], "use --query"),
        (["--pattern", PATTERN, "--vertex-key", "a\\u0060b"], "without a backslash"),
    ],
)
def test_a_mistaken_projection_is_explained(cli, shop, flags, expected):
    assert expected in refusal(cli("dksh", shop.uri, *flags, "-k", 2))


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        ("REMOVE p.sku", "sku.*:Product.*missing.* 1 node"),
        ("SET p.sku = 'tea'", "sku.*:Product.*not unique.*'tea'.* 2 times"),
        ("SET p.sku = true", "is a bool"),
        ("REMOVE o.number", "number.*:Order.*missing.* 1 node"),
        ("SET o.number = 2", "number.*:Order.*not unique: 2"),
        ("REMOVE o.total", ":Order 1: 1 has no weight"),
        ("SET o.total = -1", ":Order 1:.*weight -1 .*negative"),
    ],
)
def test_bad_data_gives_no_answer_and_changes_nothing(cli, shop, damage, expected):
    shop.run(f"MATCH (o:Order {{number: 1}}), (p:Product {{sku: 'basil'}}) {damage}")
    before = shop.everything()
    flags = ["--edge-key", "number", "--weight-property", "total", "--write-property", "stocked"]
    assert re.search(expected, refusal(cli("dksh", shop.uri, *SHOP, *flags, "-k", 4)))
    assert shop.everything() == before


def test_odd_names_and_values_stay_text(cli, db):
    values = ["`) DETACH DELETE n //", 'it\'s "so"', "\\u0060 $x", "茶 чай 🍵", "[red]a[/]", ""]
    db.run(
        "CREATE (e:`Order ``A``) //` {`n 'o'`: 1}) WITH e UNWIND $values AS value "
        'CREATE (e)-[:`a|b "c"`]->(:`商品 x` {`k``ey`: value})',
        values=values,
    )
    pattern = '(:`Order ``A``) //`)-[:`a|b "c"`]->(:`商品 x`)'
    mark, name = "x` = 1 DELETE x //", 'it\'s `a` "名"'
    run = cli(
        *("min-exp", db.uri, "--pattern", pattern, "--vertex-key", "k`ey", "--edge-key", "n 'o'"),
        *("--write-property", mark, "--write-result", name, "--json"),
    )
    assert sorted(printed(run)["vertices"]) == sorted(values)
    assert db.run("MATCH (n) WHERE n[$mark] RETURN count(n)", mark=mark) == [[len(values) + 1]]
    assert db.values("MATCH (r:HyperdenseResult) RETURN r.name") == {name}
    queries = [line for line in run.stderr.splitlines() if line.startswith("  MATCH")]
    assert [len(db.run(query)) for query in queries] == [len(values)] * 2


def test_vertices_are_ignored_and_merged_as_from_a_file(shop):
    plain = hd.load(shop.uri, **BY_SKU)
    owned, one, other = plain.vertex_labels.take(plain.degrees.argsort()[-3:])
    h = hd.load(shop.uri, **BY_SKU, ignore=[owned], merge={one: other})
    sets = ({other if x == one else x for x in edge} - {owned} for edge in plain.labelled_edges())
    assert edge_sets(h) == Counter(frozenset(edge) for edge in sets if edge)


def test_a_result_has_the_labels_as_words_and_verifies_without_flags(cli, shop, tmp_path):
    flags = "--name-property", "shelf", "-k", 4, "-o", (saved := tmp_path / "r.json")
    shown = succeeded(cli("dksh", shop.uri, *SHOP, *flags)).stdout
    ((shelf,),) = shop.run("MATCH (p:Product {sku: 'bread'}) RETURN p.shelf")
    assert "4 products fill 7 of 16 orders" in shown and f"bread ({shelf})" in shown
    assert shop.uri not in saved.read_text()
    succeeded(cli("verify", shop.uri, saved))

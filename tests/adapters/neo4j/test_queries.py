import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import BY_SKU, PAIRS, edge_sets, printed, refusal

pytestmark = pytest.mark.xdist_group("neo4j")


@pytest.mark.parametrize(
    "query",
    [
        f"{PAIRS} RETURN o.number AS edge, p.sku AS vertex, o.total AS weight",
        f"{PAIRS} RETURN o.total AS weight, collect(DISTINCT p.sku) AS vertices, o.number AS edge;",
        "MATCH (o:Order) RETURN [(o)-->(p) | p.sku] AS vertices, o.total AS weight",
        f"""CYPHER runtime=slotted {PAIRS} // collect(
            WITH o, COLLECT /* ) */ (p) AS `collect(all)`, collect(')' + "collect(\\"") AS unused
            UNWIND `collect(all)` AS p MATCH (p)<--(o)
            RETURN o.number AS edge, o.total AS weight, collect(p.`sku` // )
            ) AS vertices ORDER BY size(collect(p.`sku`))""",
    ],
)
def test_each_shape_of_query_gives_what_the_pattern_gives(shop, query):
    h, expected = hd.load(shop.uri, query=query), hd.load(shop.uri, **BY_SKU)
    assert edge_sets(h) == edge_sets(expected)
    assert h.weight_amounts.value(h.total_weight) == 172.6


def test_parameters_are_json_or_text(cli, shop):
    query = f"""{PAIRS} WHERE o.number IN $orders AND p.sku <> $sku
        RETURN o.number AS edge, p.sku + $end AS vertex"""
    parameters = ["--param", "orders=[1, 4]", "--param", "sku=pasta", "--param", "end=' OR `1`=1"]
    answer = printed(cli("min-exp", shop.uri, "--query", query, *parameters, "--json"))
    assert sorted(answer["vertices"]) == ["basil' OR `1`=1", "tomatoes' OR `1`=1"]
    assert sorted(answer["edges"]) == [1, 4]


@pytest.mark.parametrize(
    "query",
    [
        f"{PAIRS} SET p.seen = true RETURN o.number AS edge, p.sku AS vertex",
        "MATCH (n) DETACH DELETE n",
        "CALL { CREATE (:Order) } RETURN 1 AS edge, 2 AS vertex",
        "CALL db.createLabel('New') RETURN 1 AS edge, 2 AS vertex",
        "CREATE INDEX FOR (o:Order) ON o.number",
    ],
)
def test_a_query_that_writes_is_not_run(cli, shop, query):
    before = shop.everything()
    assert "--query only reads" in refusal(cli("min-exp", shop.uri, "--query", query))
    assert shop.everything() == before


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("MATCH (o:Ordr)-->(p) RETURN o.number AS edge, p.sku AS vertex", "mean 'Order'?"),
        ("MATCH (o)-[:CONTAIN]->(p) RETURN o.number AS edge, p.sku AS vertex", "mean 'CONTAINS'?"),
        (f"{PAIRS} WHERE o.totl > 9 RETURN o.number AS edge, p.sku AS vertex", "mean 'total'?"),
        (f"{PAIRS} RETURN o.number, p.sku", "With AS, name its columns"),
        (f"{PAIRS} RETURN o.number AS edge, p AS vertex", "is a Node"),
        (f"{PAIRS} RETURN p.sku AS vertices", "not a list"),
        (f"{PAIRS} RETURN o.number AS edge, [p.sku] AS vertices", "not unique"),
        (f"{PAIRS} RETURN o.number AS edge, p.sku AS vertex, p.shelf AS weight", "has the weight"),
        (f"{PAIRS} WHERE false RETURN [p.sku] AS vertices", "no rows"),
        (f"{PAIRS} RETURN [$absent] AS vertices", "absent"),
        (f"{PAIRS} RETRN 1", "RETRN"),
        ("UNWIND [1, 0] AS n RETURN collect(1 / n) AS vertices", "by zero"),
    ],
)
def test_a_mistaken_query_is_explained(cli, shop, query, expected):
    assert expected in refusal(cli("min-exp", shop.uri, "--query", query))


def test_a_vertex_without_its_key_never_shrinks_a_hyperedge(cli, shop):
    shop.run("MATCH (p:Product {sku: 'basil'}) REMOVE p.sku")
    for ending in (
        "RETURN o.number AS edge, p.sku AS vertex",
        "RETURN o.number AS edge, collect(p.sku) AS vertices",
        "RETURN o.number AS edge, collect(DISTINCT toUpper(p.sku)) AS vertices",
        "WITH o, p.sku AS sku WITH o, collect(sku) AS skus RETURN skus AS vertices",
        "WITH DISTINCT o RETURN COLLECT { MATCH (o)-->(p) RETURN p.sku } AS vertices",
    ):
        assert "null" in refusal(cli("min-exp", shop.uri, "--query", f"{PAIRS} {ending}"))


def test_nulls_that_are_meant_are_left_out(shop):
    cheap = "RETURN o.number AS edge, collect(p.sku) AS vertices"
    expected = edge_sets(hd.load(shop.uri, query=f"{PAIRS} WHERE p.shelf < 2 {cheap}"))
    assert expected == {frozenset(["sugar"]): 3}
    for query in (
        f"MATCH (o:Order) OPTIONAL MATCH (o)-->(p) WHERE p.shelf < 2 {cheap}",
        f"{PAIRS} {cheap.replace('p.sku', 'CASE WHEN p.shelf < 2 THEN p.sku END')}",
    ):
        assert edge_sets(hd.load(shop.uri, query=query)) == expected

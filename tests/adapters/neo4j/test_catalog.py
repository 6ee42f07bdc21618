import json
import pickle

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import succeeded

pytestmark = pytest.mark.xdist_group("neo4j")

PATTERN = "(o:Order)-[:CONTAINS]->(p:Product)"
ORDERS = [["peas", "fish"], ["peas", "fish"], ["peas"], ["tea"], ["ice"], ["ice"], ["ice", "tea"]]
PRODUCTS = {
    "peas": {"zone": "frozen", "kg": 1.5, "own": True},
    "fish": {"zone": "frozen", "kg": 2, "own": False},
    "ice": {"zone": "frozen", "kg": "0.5"},
    "tea": {"zone": "dry", "kg": 0.25, "own": False},
    "kale": {"zone": "chilled", "kg": 0.3, "own": True},
}
RULES = ["count >= 1 per zone", "sum(kg) <= 2.6", "count <= 1 where own=true"]


@pytest.fixture
def grocer(db):
    db.run(
        "UNWIND keys($all) AS sku CREATE (p:Product) SET p = $all[sku], p.sku = sku, "
        "p.tags = ['x'], p.since = date('2026-01-01') + duration({days: size(sku)})",
        all=PRODUCTS,
    )
    db.run(
        "UNWIND $orders AS held CREATE (o:Order) WITH o, held UNWIND held AS sku "
        "MATCH (p:Product {sku: sku}) CREATE (o)-[:CONTAINS]->(p)",
        orders=ORDERS,
    )
    return db


def test_the_vertices_properties_are_the_catalog(grocer):
    wanted = hd.dksh(ORDERS, 4, catalog=PRODUCTS, rule=RULES, breakdown="zone")
    h = hd.load(grocer.uri, pattern=PATTERN, vertex_key="sku")
    assert b"password" not in pickle.dumps(h)
    found = hd.dksh(h, 4, rule=RULES, breakdown="zone")
    assert set(found.vertices) == set(wanted.vertices) == {"ice", "tea", "kale"}
    assert (found.rules, found.breakdown.groups) == (wanted.rules, wanted.breakdown.groups)
    dated = hd.dksh(h, 4, rule="count <= 0 where p.since<2026-01-05")
    assert set(dated.vertices) == {"peas", "fish"}
    with pytest.raises(hd.InputError, match=r"'p\.tags' holds lists"):
        hd.dksh(h, 4, rule="count <= 1 per tags")


def test_an_answer_under_rules_is_verified_and_written_back(grocer, cli, tmp_path):
    flags = grocer.uri, "--pattern", PATTERN, "--vertex-key", "sku", "-k", 3, "--rule", RULES[0]
    succeeded(cli("dksh", *flags, "-o", saved := tmp_path / "a.json", "--write-result", "range"))
    (stored,) = grocer.values("MATCH (r {name: 'range'}) RETURN r.parameters")
    assert json.loads(stored) == {"k": 3, "rule": RULES[:1]}
    succeeded(cli("verify", grocer.uri, saved))
    grocer.run("MATCH (p {sku: 'fish'}) SET p.zone = 'dry'")
    assert cli("verify", grocer.uri, saved).exit_code == 1


def test_after_a_query_the_nodes_must_be_named(grocer):
    query = f"MATCH {PATTERN} RETURN elementId(o) AS edge, p.sku AS vertex"
    with pytest.raises(hd.InputError, match="--vertex-label and --vertex-key"):
        hd.dksh(grocer.uri, 2, query=query, rule=RULES[1])
    named = {"vertex_label": "Product", "vertex_key": "sku"}
    assert hd.dksh(grocer.uri, 2, query=query, rule=RULES[1], **named).objective == 4


def test_an_answer_with_substitutes_and_parts_is_written_back(grocer, cli, tmp_path):
    (swaps := tmp_path / "swaps.csv").write_text("peas,kale\nfish,kale\n")
    (parts := tmp_path / "parts.csv").write_text("ice,water\ntea,water\n")
    flags = "--vertex-key", "sku", "--substitutes", swaps, "--made-from", parts, "-k", 2
    done = cli("dksh", grocer.uri, "--pattern", PATTERN, *flags, "--write-property", "on")
    assert done.exit_code == 0 and "no such node: water" in " ".join(done.stderr.split())
    assert grocer.values("MATCH (p:Product {on: true}) RETURN p.sku") == {"kale"}
    assert grocer.values("MATCH (o:Order {on: true}) RETURN count(o)") == {len(ORDERS)}


def test_a_plan_starts_from_the_nodes_that_are_marked(grocer):
    reading = {"pattern": PATTERN, "vertex_key": "sku", "cost_property": "kg"}
    grocer.run("MATCH (p {sku: 'ice'}) SET p.kg = 0.5")
    plan = hd.plan(grocer.uri, current_property="own", **reading)
    assert set(plan.order[:2]) == {"ice", "tea"} and plan.order[2:] == ("fish",)
    assert plan.waiting == 2 * 0.5 + 2 * 0.75 + 2 * 2.75

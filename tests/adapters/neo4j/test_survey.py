"""`info` with only the URI."""

import re
import shlex

import pytest

import hyperdense as hd
from hyperdense_adapters.neo4j.survey import hops
from tests.adapters.neo4j.support import printed, succeeded

pytestmark = pytest.mark.xdist_group("neo4j")

SHOP = """UNWIND range(1, 40) AS i MERGE (c:Person:Customer {id: i % 9})
    CREATE (c)-[:PLACED]->(o:Order {id: i, shipped: date(), day: date() - duration({days: i})})
    WITH o, i UNWIND [i % 5, 5 + i % 7] AS j
    MERGE (p:Product {sku: j, productName: 'p' + j, unitPrice: j + 1})
    CREATE (o)-[:CONTAINS {quantity: CASE i WHEN 40 THEN -1 ELSE 2 END, unitPrice: '1.50'}]->(p)"""
BANK = """UNWIND range(1, 30) AS i MERGE (p:Phone {number: i / 2}) MERGE (e:Email {to: 'e' + i / 3})
    CREATE (p)<-[:HAS_PHONE]-(a:Account {id: i})-[:HAS_EMAIL]->(e)"""
ROTA = """UNWIND range(1, 12) AS i CREATE (n:`Nurse 'A'`:Person)
    WITH n, i UNWIND [i % 3, 3 + i % 4] AS j
    MERGE (d:Shift {starts: datetime('2026-01-01T06:00Z') + duration({days: j})})
    CREATE (n)-[:`works in`]->(d)"""


def test_each_graph_gets_a_question_whose_command_works_when_pasted(cli, db):
    for query in SHOP, BANK, ROTA:
        db.run(query)
    hd.save(hd.Hypergraph.from_edges([[1, 2]]), db.uri, graph="my graph")
    shown = succeeded(cli("info", db.uri, "--user", "neo4j")).stdout
    asked = dict(re.findall(r"^# \d\. (Which .*\?)\n(hyperdense .*)", shown, re.M))
    assert len(asked) == len(shown.split("\n\n")) - 1 <= 8
    first, *others = asked
    assert first == "Which 4 products fill the most whole orders, by revenue?"
    for flag in (
        "--name-property productName",
        "--weight-column 'c.quantity*c.unitPrice' --sum-weights --net-returns",
        "--date-column o.day",
        "--user neo4j",
    ):
        assert flag in asked[first]
    assert "--cost-property unitPrice" in asked[others[0]]
    assert "Which accounts share suspiciously few emails or phones?" in others[:3]
    assert any("--vertex-key starts" in asked[each] for each in others[:3])
    assert re.search(r"\(c:Customer\)-\[\w:PLACED\]->\(o:Order\)-\[\w:CONTAINS\]", shown)
    assert ":Person" not in shown and "--graph 'my graph'" in shown
    for line in asked.values():
        succeeded(cli(*shlex.split(line)[1:]))


def test_the_json_lists_every_relationship_with_its_size(cli, shop):
    entries = printed(cli("info", shop.uri, "--json"))["catalogue"]
    assert sum("question" not in entry for entry in entries) == 6
    for entry in (each for each in entries if each["options"]["pattern"].count("[") == 1):
        assert hd.load(shop.uri, **entry["options"]).n_incidences == entry["incidences"]


def test_a_label_that_the_first_sample_misses_is_found(cli, db, monkeypatch):
    monkeypatch.setattr(hops, "SAMPLE", 50)
    db.run(SHOP)
    db.run("MATCH (o:Order) WHERE o.id < 4 MERGE (k:Kit {sku: 'k'}) CREATE (o)-[:CONTAINS]->(k)")
    assert "(p:Product|Kit)" in succeeded(cli("info", db.uri)).stdout.splitlines()[1]

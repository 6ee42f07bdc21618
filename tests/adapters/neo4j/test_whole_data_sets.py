"""Public data gives the same answers from Neo4j as from its files.

This module sorts last, which spares the next test from deleting so many relationships.
"""

import csv

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import PAIRS, PATTERN, edge_sets, printed, succeeded

pytestmark = pytest.mark.xdist_group("neo4j")


def test_northwind(cli, db, data):
    file = data / "files" / "northwind" / "order-details.csv"
    with file.open() as lines:
        pairs = [[int(row["orderID"]), int(row["productID"])] for row in csv.DictReader(lines)]
    db.run("UNWIND $ids AS id CREATE (:Product {id: id})", ids=list({p for _, p in pairs}))
    db.run(
        "UNWIND $pairs AS pair WITH pair[0] AS id, collect(pair[1]) AS products "
        "CREATE (o:Order {id: id}) WITH o, products MATCH (p:Product) WHERE p.id IN products "
        "CREATE (o)-[:CONTAINS]->(p)",
        pairs=pairs,
    )
    columns = ("--edge-column", "orderID", "--vertex-column", "productID")
    succeeded(cli("convert", file, db.uri, *columns, "--graph", "northwind"))
    sources = [
        (file, *columns),
        (db.uri, "--pattern", PATTERN, "--vertex-key", "id"),
        (db.uri, "--query", f"{PAIRS} RETURN o.id AS edge, p.id AS vertex"),
        (db.uri, "--graph", "northwind"),
    ]
    for question in ("dksh", "-k", 5), ("mpu", "-p", 15), ("min-exp",):
        answers = [printed(cli(*question, *s, "--time-limit", 100, "--json")) for s in sources]
        assert {(a["objective"], a["status"]) for a in answers} == {
            (answers[0]["objective"], "optimal")
        }


def test_retail(db, data):
    """Enough of it for several batches on the way in, and several records on the way out."""
    from_file = hd.load(data / "bench" / "retail.txt.gz").select_edges(range(15_000))
    hd.save(from_file, db.uri, graph="retail")
    # A stored graph is ordinary nodes, so one import serves all three ways of reading.
    pattern = "(e:HyperdenseEdge)-[:HYPERDENSE_CONTAINS]->(v:HyperdenseVertex)"
    edges, best = edge_sets(from_file), hd.dksh(from_file, k=10, time_limit=100)
    assert best.status == "optimal"
    for projection in (
        {"graph": "retail"},
        {"pattern": pattern, "vertex_key": "key"},
        {"query": f"MATCH {pattern} RETURN e.key AS edge, collect(v.key) AS vertices"},
    ):
        h = hd.load(db.uri, **projection)
        assert h.n_incidences == from_file.n_incidences > 150_000
        assert edge_sets(h) == edges
        assert hd.dksh(h, k=10, time_limit=100).objective == best.objective

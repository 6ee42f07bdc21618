"""The same order lines in a file and in a graph give the same hypergraph and the same answer."""

import random
import re
import shlex
from datetime import date, timedelta

import pandas as pd
import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import edge_sets, printed, refusal, succeeded

pytestmark = pytest.mark.xdist_group("neo4j")

ORDERS = "(o:Order)-[l:CONTAINS]->(p:Product)"
CUSTOMERS = f"(c:Customer)-[:PLACED]->{ORDERS}"
IN_GRAPH = {"day": "o.day", "quantity": "l.quantity", "price": "l.price", "freight": "o.freight"}
IN_GRAPH |= {"city": "c.city", "shelf": "p.shelf"}
SOLD = "--where quantity>0"
REVENUE = "--weight-column quantity*price --sum-weights"


def invented():
    rng, rows = random.Random(0), []
    for order in range(90):
        day, customer = str(date(2026, 1, 1) + timedelta(order)), rng.randrange(25)
        # What sells drifts with time.
        skus = {min(int(rng.gauss(order / 15, 2)) % 9, 8) for _ in range(rng.randint(1, 3))}
        lines = [(x, rng.randint(1, 3), 1.25 * x + rng.randint(1, 2)) for x in skus]
        if order % 6 == 5:
            _, _, customer, _, _, sku, _, quantity, price = rng.choice(rows)
            lines = [(int(sku[1:]), -abs(quantity), price)]
        own = order, day, customer, "ab"[customer % 2], order % 7 + 0.5
        rows += [(*own, f"p{x}", x % 4 + 1, n, price) for x, n, price in lines]
    names = ["order", "day", "customer", "city", "freight", "sku", "shelf", "quantity", "price"]
    return pd.DataFrame(rows, columns=names)


@pytest.fixture
def sales(db, tmp_path):
    db.run(
        """UNWIND $rows AS r MERGE (c:Customer {id: r.customer, city: r.city})
        MERGE (o:Order {id: r.order, day: date(r.day), freight: r.freight})
        MERGE (c)-[:PLACED]->(o) MERGE (p:Product {sku: r.sku, shelf: r.shelf, name: 'a ' + r.sku})
        CREATE (o)-[:CONTAINS {quantity: r.quantity, price: r.price}]->(p)""",
        rows=(lines := invented()).to_dict("records"),
    )
    lines.to_csv(path := tmp_path / "sales.csv", index=False)
    return path


def both(db, path, pattern, flags):
    graph = re.sub("|".join(IN_GRAPH), lambda name: IN_GRAPH[name[0]], flags)
    key = "order" if pattern == ORDERS else "customer"
    return (
        [path, "--edge-column", key, "--vertex-column", "sku", *flags.split()],
        [db.uri, "--pattern", pattern, "--vertex-key", "sku", "--edge-key", "id", *graph.split()],
    )


CASES = {
    ORDERS: [
        "--where day>=2026-02-01 --where price<9 --where shelf!=2",
        "--weight-column freight",
        f"{REVENUE} {SOLD}",
        f"--weight-column quantity*shelf --sum-weights {SOLD} --decimals 0",
        f"{REVENUE} --net-returns",
        "--net-returns",
        "--holdout 25%",
        f"{REVENUE} --net-returns --holdout 25% --date-column day",
        f"{REVENUE} {SOLD} --holdout-where day>=2026-03-10",
        f"{REVENUE} {SOLD} --half-life 10d",
        f"{REVENUE} --net-returns --smooth auto",
    ],
    CUSTOMERS: [
        "--where city=a --where day<2026-03-01",
        f"{REVENUE} --net-returns --holdout 30%",
        f"{REVENUE} {SOLD} --half-life 10d --holdout-where city=b",
    ],
}


@pytest.mark.parametrize("pattern", CASES)
def test_each_flag_gives_the_answer_that_it_gives_for_a_file(cli, db, sales, pattern):
    """One test, since filling the database takes longer than a case."""
    for flags in CASES[pattern]:
        asking = "-k", 5, "--json", "--time-limit", 200
        runs = [cli("dksh", *source, *asking) for source in both(db, sales, pattern, flags)]
        theirs, ours = map(printed, runs)
        assert ours["fingerprint"]["content"] == theirs["fingerprint"]["content"], flags
        assert (ours["objective"], ours["bound"]) == (theirs["objective"], theirs["bound"]), flags
        if "holdout" in flags:
            assert ours["holdout"]["total_weight"] == theirs["holdout"]["total_weight"], flags
        if "weight" in flags:  # Counts tie.
            assert set(ours["vertices"]) == set(theirs["vertices"]), flags
            assert sorted(map(str, ours["edges"])) == sorted(map(str, theirs["edges"])), flags
            assert ours.get("smoothing", {}).get("expected") == pytest.approx(
                theirs.get("smoothing", {}).get("expected")
            ), flags
        counts = [re.findall(r"Matched \d+ of \d+|latest \d+ of \d+", run.stderr) for run in runs]
        assert counts[0] == counts[1], flags


def test_an_amount_that_several_matches_share_is_pointed_out(db, sales):
    reading = {"pattern": CUSTOMERS, "vertex_key": "sku", "sum_weights": True}
    notes = [
        hd.load(db.uri, **reading, weight_column=x).origin.notes for x in ("o.freight", "l.price")
    ]
    assert "count several times" in notes[0][0] and not notes[1]


def test_negative_amounts_get_the_advice_that_a_file_gets(cli, db, sales):
    said = refusal(cli("info", *both(db, sales, ORDERS, REVENUE)[1]))
    assert 0 < said.index("--net-returns") < said.index("--where 'l.quantity>=0'")


def test_a_label_will_do_for_a_variable_and_a_node_between_needs_neither(db, sales):
    reading = {"vertex_key": "sku", "sum_weights": True, "where": "CONTAINS.quantity>0"}
    pattern = "(:Customer)-[:PLACED]-()-[:CONTAINS]->(:Product)"
    h = hd.load(db.uri, pattern=pattern, weight_column="CONTAINS.price", **reading)
    sold = invented().query("quantity > 0")
    assert set(edge_sets(h)) == set(map(frozenset, sold.groupby("customer").sku.agg(list)))
    assert h.weight_amounts.value(h.total_weight) == sold.price.sum()


def test_a_query_returns_names_and_dates(cli, db, sales):
    query = f"""MATCH {ORDERS} RETURN o.id AS edge, p.sku AS vertex, p.name AS name,
        o.day AS date, l.quantity * l.price AS weight, p.shelf AS cost"""
    flags = "--sum-weights --net-returns --holdout 25% --half-life 10d --budget 9 --json"
    ours = printed(cli("dksh", db.uri, "--query", query, *flags.split()))
    lines = invented().assign(weight=lambda x: x.quantity * x.price)
    lines.drop(columns=["customer", "quantity"]).to_csv(sales, index=False)
    columns = "--edge-column order --vertex-column sku --weight-column weight --cost-column shelf"
    theirs = printed(cli("dksh", sales, *columns.split(), *flags.split()))
    assert ours["names"] == {sku: f"a {sku}" for sku in theirs["vertices"]}
    for field in ("objective", "bound", "cost"):
        assert ours[field] == theirs[field]
    assert ours["holdout"]["covered_weight"] == theirs["holdout"]["covered_weight"]


@pytest.mark.parametrize("key", [True, False])
def test_a_path_is_marked_at_its_ends_and_the_printed_cypher_shows_it(cli, db, sales, key):
    source = both(db, sales, CUSTOMERS, "--net-returns --holdout 30%")[1]
    source = source if key else [x for x in source if x not in ("--edge-key", "id")]
    answer = printed(run := cli("dksh", *source, "-k", 6, "--write-property", "kept", "--json"))
    customers = db.values("MATCH (n) WHERE n.kept AND NOT n:Product RETURN n.id")
    assert len(customers) == answer["objective"] > 0
    assert not key or customers == set(answer["edges"])
    shown = db.run(run.stderr.splitlines()[-1])
    assert {node["sku"] for node, _ in shown} == set(answer["vertices"])
    assert {path.start_node["id"] for _, path in shown if path and len(path) == 2} == customers


def test_what_a_pattern_leaves_out_is_counted_and_the_way_in_works(cli, db):
    db.run(
        """CREATE (a:Item {id: 1}), (b:Item {id: 2}), (k:Kit {id: 3}), (:Sale)-[:HAS]->(a),
        (s:Sale)-[:HAS]->(a), (s)-[:HAS]->(k), (t:Sale)-[:HAS]->(b), (t)-[:HAS]->(k),
        (k)-[:HAS]->(b), (t)<-[:HAS]-(a), (s)-[:HAS]->()"""
    )
    reading = "info", db.uri, "--vertex-key", "id", "--json", "--pattern"
    found = printed(cli(*reading, "(:Sale)-[:HAS]->(:Item)"))
    said = (
        r"Left out (\d) :HAS relationships? from (.*?)(, without which.*)?\. To take them in, (.*)"
    )
    notes = {x[2]: x for note in found["notes"] if (x := re.fullmatch(said, note))}
    assert {ends: (int(x[1]), bool(x[3])) for ends, x in notes.items()} == {
        ":Sale to :Kit": (2, True),
        ":Item to :Sale": (1, True),
        ":Sale to nodes with no label": (1, True),
        ":Kit to :Item": (1, False),
    }
    assert notes.pop(":Sale to nodes with no label")[4] == "use --query."
    for note in notes.values():
        wider = printed(cli(*reading, shlex.split(note[4].removesuffix("."))[-1]))
        assert wider["incidences"] == found["incidences"] + int(note[1])


def test_a_pattern_between_equals_points_to_relationships(cli, db):
    db.run("CREATE (:Person {id: 1})-[:KNOWS]->(:Person {id: 2})")
    run = cli("info", db.uri, "--pattern", "(:Person)-[:KNOWS]-(:Person)", "--vertex-key", "id")
    assert "say --relationship KNOWS" in succeeded(run).stderr and "Left out" not in run.stderr

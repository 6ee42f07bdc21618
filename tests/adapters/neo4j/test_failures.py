"""Connections that break, a client that is killed and a server that is killed."""

import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import neo4j
import pytest

import hyperdense as hd
from hyperdense_adapters.neo4j import drop_graph, stored_graphs
from tests.adapters.neo4j.relay import COMMIT, PATIENCE, Relay
from tests.adapters.neo4j.support import BEST_FOUR, BY_SKU, contents

pytestmark = pytest.mark.xdist_group("neo4j")

# What passes the relay half-way through each kind of work.
AMID_ROWS = b"row-2000"
AFTER_MARKING = b"SET m += $record"
AFTER_VERTICES = b"weight_units: $units"

BY_QUERY = {"query": "MATCH (r:Row)-->(c) RETURN r.name AS edge, c.id AS vertex"}
BY_PATTERN = {"pattern": "(:Row)-[:HAS]->(:Cell)", "vertex_key": "id", "edge_key": "name"}
OLD = hd.Hypergraph.from_edges([["a", "b"], ["b"]])


@pytest.fixture
def rows(shop):
    shop.run("CREATE (c:Cell {id: 1}) WITH c UNWIND range(1, 3000) AS i "
             "CREATE (:Row {name: 'row-' + i})-[:HAS]->(c)")  # fmt: skip
    return shop


@pytest.mark.parametrize("projection", [BY_QUERY, BY_PATTERN])
def test_a_retried_read_counts_nothing_twice(server, rows, projection):
    with Relay(server, AMID_ROWS) as relay:
        h = hd.load(relay.uri, **projection)
    assert relay.reached.is_set()
    assert (h.n_edges, h.n_incidences, h.total_weight) == (3000, 3000, 3000)


def test_a_read_outlasts_a_server_that_is_away_for_some_seconds(server, rows):
    with Relay(server, AMID_ROWS, outage=8) as relay:
        assert hd.load(relay.uri, **BY_PATTERN).n_edges == 3000
    assert relay.turned_away  # How often depends on the random waits of the driver.


def test_only_the_database_that_is_named_is_asked(server, shop):
    """A driver for neo4j:// first asks the way to a database, and names none for the home one."""
    with Relay(server) as relay:
        hd.load(relay.uri.replace("bolt", "neo4j"), database="neo4j", **BY_SKU)
    routes = re.findall(rb"\xb3\x66.*?\x00\x00", relay.sent, re.DOTALL)
    assert routes and all(b"\x82db\x85neo4j" in each for each in routes)


def test_a_commit_of_unknown_fate_is_reported_and_can_be_repeated(server, shop):
    result = hd.dksh(hd.load(shop.uri, **BY_SKU), k=4)
    with Relay(server, AFTER_MARKING, COMMIT) as relay:
        with pytest.raises(hd.HyperdenseError, match="safe to run the command again"):
            hd.save(result, relay.uri, write_property="stocked", write_result="plan")
        for _ in range(2):
            hd.save(result, relay.uri, write_property="stocked", write_result="plan")
    chosen = shop.run("MATCH (:HyperdenseResult)-->(p) WHERE p.stocked RETURN p.sku")
    assert sorted(sku for (sku,) in chosen) == sorted(BEST_FOUR)


def test_a_killed_import_leaves_the_old_graph_and_its_remains_are_cleared(server, db, tmp_path):
    hd.save(OLD, db.uri, graph="g")
    file = tmp_path / "new.txt"
    file.write_text("x y z\nx y\n")
    with Relay(server, AFTER_VERTICES, stall=True) as relay:
        words = ["convert", file, relay.uri, "--graph", "g", "--overwrite"]
        with subprocess.Popen([sys.executable, "-m", "hyperdense", *words]) as process:
            reached = relay.reached.wait(PATIENCE)
            process.kill()
    assert reached
    assert db.values("MATCH (v:HyperdenseVertex) RETURN v.key") == set("abxyz")
    assert contents(hd.load(db.uri, graph="g")) == contents(OLD)
    assert [(graph["name"], graph["vertices"]) for graph in stored_graphs(db.uri)] == [("g", 2)]
    drop_graph(db.uri, "g")
    assert db.everything() == ([], [])


def test_a_server_killed_amid_a_read_a_write_and_an_import_loses_nothing(server, rows, capfd):
    """All three at once, because a restart is slow."""
    h = hd.load(rows.uri, **BY_SKU)
    earlier, later = hd.dksh(h, k=2, include=["milk", "coffee"]), hd.dksh(h, k=4)
    hd.save(earlier, rows.uri, write_property="stocked", write_result="plan")
    hd.save(OLD, rows.uri, graph="g")
    capfd.readouterr()

    def impatient(work, relay, *given, **keywords):
        """Ours would try for half a minute, and the caller's own driver is left as it is."""
        login = {"auth": ("neo4j", server.password), "max_transaction_retry_time": 1}
        with neo4j.GraphDatabase.driver(relay.uri, **login) as driver:
            return work(*given, driver, **keywords)

    with (
        ThreadPoolExecutor(3) as pool,
        Relay(server, AFTER_VERTICES, stall=True) as importing,
        Relay(server, AMID_ROWS, stall=True) as reading,
        Relay(server, AFTER_MARKING, stall=True) as writing,
    ):
        stored = pool.submit(impatient, hd.save, importing, h, graph="g", overwrite=True)
        assert importing.reached.wait(PATIENCE)
        before = rows.everything()
        read = pool.submit(impatient, hd.load, reading, **BY_PATTERN)
        written = pool.submit(
            impatient, hd.save, writing, later, write_property="stocked", write_result="plan"
        )
        assert reading.reached.wait(PATIENCE)
        assert writing.reached.wait(PATIENCE)
        server.kill()
        for relay in importing, reading, writing:
            relay.release.set()
        try:
            errors = [work.exception(PATIENCE) for work in (read, written, stored)]
        finally:
            server.start()
    endings = "Nothing was changed.", "Nothing was written.", "Run the command again."
    for error, ending in zip(errors, endings, strict=True):
        assert type(error) is hd.HyperdenseError
        assert str(error).startswith("Lost the connection to Neo4j: ")
        assert str(error).endswith(ending)
        assert "\n" not in str(error)
    assert capfd.readouterr().err == ""
    assert rows.everything() == before
    assert contents(hd.load(rows.uri, graph="g")) == contents(OLD)

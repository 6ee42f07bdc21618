"""A server that gives its transactions little memory."""

import pytest

import hyperdense as hd
from examples import neo4j_server
from hyperdense_adapters.neo4j import drop_graph
from tests.adapters.neo4j.relay import Relay
from tests.adapters.neo4j.support import Database, contents

pytestmark = pytest.mark.xdist_group("neo4j")

STORED = "MATCH (n) WHERE any(x IN labels(n) WHERE x STARTS WITH 'Hyperdense') RETURN count(n)"


@pytest.fixture(scope="module")
def small(server):
    limit = "dbms.memory.transaction.total.max=10m\n"
    with neo4j_server.Server(settings=limit) as running, running.driver() as driver:
        yield running, Database(running.uri, driver)


def test_an_import_halves_its_batch_until_it_fits(small):
    h, (_, db) = hd.load([[i, i // 2, i // 3] for i in range(6, 9000)]), small
    hd.save(h, db.driver, graph="g")
    assert contents(hd.load(db.driver, graph="g")) == contents(h)
    drop_graph(db.driver, "g")
    assert db.values(STORED) == {0}


def test_an_import_that_cannot_fit_leaves_nothing_behind(small):
    with pytest.raises(hd.HyperdenseError, match=r"more memory.*dbms\.memory"):
        hd.save(hd.load([[0, 1], range(25_000)]), small[1].driver, graph="g")
    assert small[1].values(STORED) == {0}


def test_a_read_that_is_refused_is_done_a_hyperedge_at_a_time(small):
    running, db = small
    db.run("CREATE (:W {k: 1})")
    for _ in range(10):
        db.run(
            "MATCH (w:W) UNWIND range(1, 500) AS i CREATE (:F)-[:G {k: $k + i}]->(w)", k="x" * 3000
        )
    with Relay(running, b"Memory", meanwhile=lambda: None) as relay:
        reading = {"pattern": "(:F)-[g:G]->(:W)", "vertex_key": "k", "date_column": "g.k"}
        assert hd.load(relay.uri, password=running.password, **reading).n_edges == 5000
    assert relay.reached.is_set()


def test_a_write_fails_once_and_changes_nothing(small):
    running, db = small
    db.run("CREATE (:V {k: 1})")
    for _ in range(20):
        db.run("MATCH (v:V) UNWIND range(1, 1000) AS i CREATE (:E)-[:H]->(v)")
    result = hd.min_exp(hd.load(db.driver, pattern="(:E)-[:H]->(:V)", vertex_key="k"))
    with (
        Relay(running, b"Memory", b"MATCH") as query_after_failure,
        pytest.raises(hd.HyperdenseError, match=r"--vertices-only.*dbms\.memory"),
    ):
        hd.save(result, query_after_failure.uri, password=running.password, write_property="ring")
    assert not query_after_failure.reached.is_set()
    written = "MATCH (n) WHERE n.ring OR n:HyperdenseMark RETURN count(n)"
    assert db.values(written) == {0}
    hd.save(result, db.driver, write_property="ring", vertices_only=True)
    assert db.values(written) == {2}

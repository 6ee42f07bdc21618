"""The caller's own session, transaction and records."""

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import BEST_FOUR, BY_SKU, PAIRS, contents, edge_sets

pytestmark = pytest.mark.xdist_group("neo4j")

STOCKED = "MATCH (p:Product) WHERE p.stocked RETURN p.sku"
QUERY = f"{PAIRS} RETURN o.number AS edge, p.sku AS vertex, o.total AS weight"


def test_a_session_reads_writes_and_stays_open(shop):
    with shop.driver.session() as session:
        hd.save(result := hd.dksh(session, 4, **BY_SKU), session, write_property="stocked")
        hd.save(result.hypergraph, session, graph="g")
        assert contents(hd.load(session, graph="g")) == contents(result.hypergraph)
        assert set(session.run(STOCKED).value()) == BEST_FOUR
        with pytest.raises(hd.InputError, match="has its own login and database"):
            hd.load(session, database="neo4j", **BY_SKU)
        with session.begin_transaction(), pytest.raises(hd.InputError, match="Cannot use that"):
            hd.load(session, **BY_SKU)


def test_a_transaction_sees_its_own_changes_and_alone_decides_to_commit(shop):
    before = shop.everything()
    with shop.driver.session() as session:
        tx = session.begin_transaction()
        tx.run("MATCH (p:Product {sku: 'basil'}) SET p.sku = 'herbs'")
        hd.save(result := hd.dksh(tx, 4, **BY_SKU), tx, write_property="stocked", write_result="r")
        assert set(tx.run(STOCKED).value()) == BEST_FOUR - {"basil"} | {"herbs"}
        with pytest.raises(hd.InputError, match="many transactions"):
            hd.save(result.hypergraph, tx, graph="g")
        tx.rollback()
        assert shop.everything() == before
        saved = hd.dksh(session, 4, **BY_SKU).to_dict()
        session.execute_write(lambda tx: hd.publish(tx, saved, write_property="stocked"))
    assert shop.values(STOCKED) == BEST_FOUR


def test_records_are_read_as_the_query_is(shop):
    expected, eager = hd.load(shop.uri, query=QUERY), shop.driver.execute_query(QUERY)
    with shop.driver.session() as session:
        for records in eager, eager.records, session.run(QUERY):
            h = hd.load(records, vertex_label="Product", vertex_key="sku")
            assert (edge_sets(h), h.total_weight) == (edge_sets(expected), expected.total_weight)
    hd.save(result := hd.dksh(h, 4), shop.driver, write_property="stocked")
    assert shop.values(STOCKED) == set(result.vertices)


@pytest.mark.parametrize(
    ("query", "keywords", "message"),
    [
        (f"{PAIRS} RETURN o.number, p.sku", {}, "With AS, name its columns"),
        (f"{PAIRS} WHERE false RETURN 1 AS edge", {}, "no rows"),
        (QUERY, {"where": "weight>1"}, "does not go with records"),
        (QUERY, BY_SKU, "read as they are"),
        (QUERY, {"without_latest": "20%"}, "a column named date"),
    ],
)
def test_what_records_cannot_give_is_refused(shop, query, keywords, message):
    with pytest.raises(hd.InputError, match=message):
        hd.load(shop.driver.execute_query(query), **keywords)

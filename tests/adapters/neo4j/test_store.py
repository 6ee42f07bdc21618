from datetime import UTC, date, datetime
from decimal import Decimal
from functools import partial

import pytest

import hyperdense as hd
from hyperdense_adapters.neo4j import drop_graph, stored_graphs, storing
from hyperdense_adapters.neo4j.connection import Connection
from tests.adapters.neo4j.relay import Relay
from tests.adapters.neo4j.support import (
    BY_SKU,
    SHOP,
    contents,
    printed,
    refusal,
    succeeded,
)

pytestmark = pytest.mark.xdist_group("neo4j")

OLD = hd.Hypergraph.from_edges([["a", "b"], ["b"]])
NEW = hd.Hypergraph.from_edges([[1, 2, 3], [2, 3], [3, 4], [4]])
VERTICES, HYPEREDGES, NEXT_QUERY = b"cost_units", b"weight_units", b"MATCH"
"""Words of the queries that read or write a stored graph."""


def node_count(db):
    return db.run("MATCH (n) RETURN count(n)")[0][0]


def test_a_stored_graph_comes_back_whole(db, monkeypatch):
    monkeypatch.setattr(storing, "_BATCH", 4)
    labels = [7, "7", 2.5, False, "", "`'\"\\ 茶\0", -(2**63), ("a", 1, (2.0,)), date(2026, 3, 1)]
    labels += [datetime(2026, 3, 1, 9, tzinfo=UTC), Decimal("1.10")]
    h = hd.Hypergraph.from_edges(
        [labels, labels[:2], labels[:2], labels[5:]],
        edge_labels=["x", "x", 3, ("y", 4)],
        weights=["0.000001", 0, 123456789012, 2.5],
        costs={7: "0.25", "lone": 0},
    )
    hd.save(h, db.uri, graph="it's `all` 茶")
    assert contents(hd.load(db.uri, graph="it's `all` 茶")) == contents(h)
    unique = db.values("SHOW UNIQUENESS CONSTRAINTS YIELD labelsOrTypes RETURN labelsOrTypes[0]")
    assert unique >= {"HyperdenseGraph", "HyperdenseVertex", "HyperdenseEdge"}


@pytest.mark.parametrize(("large", "version"), [(10**9, 1), (1e300, 2)])
def test_amounts_of_any_size_are_stored_exactly(db, large, version):
    h = hd.Hypergraph.from_edges([["a", "b"], ["b"]], weights=[large, 1e-7], costs={"a": 0.1})
    hd.save(h, db.uri, graph="g")
    stored = hd.load(db.uri, graph="g")
    assert stored.weight_amounts.texts() == h.weight_amounts.texts()
    assert db.values("MATCH (g:HyperdenseGraph) RETURN g.layout") == {version}
    hd.save(result := hd.dksh(stored, 2), db.uri, graph="g", write_result="best")
    assert hd.verify(h, result).passed
    assert db.values("MATCH (r:HyperdenseResult) RETURN r.objective") == {result.objective}
    hd.save(hd.Hypergraph.from_edges([]), db.uri, graph="g", overwrite=True)
    assert node_count(db) == 1


def test_a_graph_without_hyperedges_is_stored(db):
    h = hd.Hypergraph.from_edges([], vertices=["lone"])
    hd.save(h, db.uri, graph="g")
    assert contents(hd.load(db.uri, graph="g")) == contents(h)


def test_a_label_that_neo4j_cannot_hold_is_refused_before_writing(db):
    with pytest.raises(hd.InputError, match="does not fit 64 bits"):
        hd.save(hd.Hypergraph.from_edges([[1, 2**63]]), db.uri, graph="g")
    assert node_count(db) == 0


def test_graphs_are_listed_replaced_and_dropped(cli, db):
    def convert(name, text, *flags):
        return cli("convert", "-", db.uri, "--graph", name, *flags, input=text)

    def listed():
        graphs = printed(cli("graphs", db.uri, "--json"))["graphs"]
        return [(g["name"], g["vertices"], g["edges"], g["incidences"]) for g in graphs]

    succeeded(convert("one", "a b\n"))
    succeeded(convert("two", "a b\nb c\n"))
    assert "--overwrite replaces it" in refusal(convert("one", "x\n"))
    assert listed() == [("one", 2, 1, 2), ("two", 3, 2, 4)]
    succeeded(convert("one", "x\n", "--overwrite"))
    assert "Did you mean 'two'?" in refusal(cli("graphs", db.uri, "--drop", "twoo"))
    succeeded(cli("graphs", db.uri, "--drop", "two"))
    assert listed() == [("one", 1, 1, 1)]
    assert node_count(db) == 3
    assert "--graph NAME" in refusal(cli("convert", "-", db.uri, input="a\n"))


def test_a_projection_can_be_stored_and_dropping_it_leaves_the_rest(cli, shop):
    before = shop.everything()
    succeeded(cli("convert", shop.uri, shop.uri, *SHOP, "--graph", "copy"))
    assert contents(hd.load(shop.uri, graph="copy")) == contents(hd.load(shop.uri, **BY_SKU))
    succeeded(cli("min-exp", shop.uri, "--graph", "copy", "--write-result", "best"))
    drop_graph(shop.uri, "copy")
    assert shop.everything() == before


def test_an_answer_is_marked_in_its_own_stored_graph_only(cli, db):
    h = hd.Hypergraph.from_edges({"x": [("a", 1), "b"], "y": ["b"], "z": ["c", "d"]})
    for name in "mine", "other":
        hd.save(h, db.uri, graph=name)
    succeeded(cli("dksh", db.uri, "--graph", "mine", "-k", 2, "--write-property", "best"))
    marked = "MATCH (n), (g:HyperdenseGraph {id: n.graph}) WHERE n.best RETURN g.name + ' ' + n.key"
    assert db.values(marked) == {'mine ["a", 1]', "mine b", "mine x", "mine y"}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("MATCH (g:HyperdenseGraph) SET g.layout = 99", "layout 99.*Upgrade"),
        ("MATCH ()-[r]->() WITH r LIMIT 1 DELETE r", "damaged"),
        ("MATCH (n:HyperdenseEdge {index: 1}) DETACH DELETE n", "damaged"),
        ("MATCH (n:HyperdenseVertex {index: 1}) REMOVE n.key", "damaged"),
    ],
)
def test_a_graph_that_is_not_as_it_was_saved_is_not_read(db, change, expected):
    hd.save(OLD, db.uri, graph="g")
    db.run(change)
    with pytest.raises(hd.InputError, match=expected):
        hd.load(db.uri, graph="g")


def test_a_reader_whose_graph_is_replaced_gets_the_new_one(server, db):
    hd.save(OLD, db.uri, graph="g")
    replace = partial(hd.save, NEW, db.uri, graph="g", overwrite=True)
    with Relay(server, HYPEREDGES, meanwhile=replace) as relay:
        assert contents(hd.load(relay.uri, graph="g")) == contents(NEW)


def test_an_import_that_stops_after_any_transaction_shows_the_old_graph_or_the_new(db, monkeypatch):
    monkeypatch.setattr(storing, "_BATCH", 8)
    write, seen = Connection.write, []

    def watched(*arguments, **keywords):
        done = write(*arguments, **keywords)
        seen.append(contents(hd.load(db.driver, graph="g")))
        assert [graph["name"] for graph in stored_graphs(db.driver)] == ["g"]
        return done

    hd.save(OLD, db.driver, graph="g")
    monkeypatch.setattr(Connection, "write", watched)
    hd.save(NEW, db.driver, graph="g", overwrite=True)
    switch = seen.index(contents(NEW))
    assert switch > 5
    assert seen == [contents(OLD)] * switch + [contents(NEW)] * (len(seen) - switch)


def test_of_two_imports_of_one_name_the_later_wins(server, db):
    overtake = partial(hd.save, NEW, db.uri, graph="g")
    with (
        Relay(server, VERTICES, NEXT_QUERY, meanwhile=overtake) as relay,
        pytest.raises(hd.HyperdenseError, match="stored or dropped 'g'"),
    ):
        hd.save(OLD, relay.uri, graph="g")
    assert contents(hd.load(db.uri, graph="g")) == contents(NEW)
    assert node_count(db) == 1 + NEW.n_vertices + NEW.n_edges

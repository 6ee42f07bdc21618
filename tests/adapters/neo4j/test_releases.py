"""What a release stored in Neo4j opens whole. tests/contract/record.py made the dumps."""

import json
import shlex

import pytest

import hyperdense as hd
from hyperdense_adapters.neo4j import drop_graph, stored_graphs
from tests.adapters.neo4j.support import printed, refusal, succeeded
from tests.contract import databases
from tests.contract.release import RELEASES, contents

pytestmark = pytest.mark.xdist_group("neo4j")

every_release = pytest.mark.parametrize("release", RELEASES, ids=str)
every_write = pytest.mark.parametrize(
    ("release", "name", "write"),
    [
        pytest.param(release, name, write, id=f"{release}-{name}")
        for release in RELEASES
        for name, write in release.read("neo4j-writes").items()
    ],
)


@pytest.fixture
def old(db, release):
    databases.replay(db.driver, release.read("neo4j-dump"))
    return db


def marked(db, name):
    nodes = db.values("MATCH (x) WHERE x[$name] RETURN elementId(x)", name=name)
    return nodes | db.values("MATCH ()-[x]->() WHERE x[$name] RETURN elementId(x)", name=name)


def stored_result(db, name):
    """Its properties and the keys of its vertices, by the query that the release printed."""
    query = """MATCH (r:HyperdenseResult {name: $name})-[:HYPERDENSE_CHOSE]->(v)
        RETURN properties(r), collect(coalesce(v.sku, v.key))"""
    ((properties, keys),) = db.run(query, name=name)
    return properties, set(keys)


@every_release
def test_stored_graphs_are_listed_and_read_as_they_were(old, release):
    graphs, before = release.read("neo4j-graphs"), old.everything()
    listed = {graph["name"]: graph["edges"] for graph in stored_graphs(old.driver)}
    assert listed == {name: len(graph["edges"]) for name, graph in graphs.items()}
    for name, graph in graphs.items():
        assert contents(hd.load(old.driver, graph=name)) == graph
    assert old.everything() == before


@every_release
def test_a_stored_graph_is_replaced_and_dropped_with_nothing_left_over(old, release):
    h = hd.load([["rye", "tea"]])
    hd.save(h, old.driver, graph="shop", overwrite=True)
    assert contents(hd.load(old.driver, graph="shop")) == contents(h)
    for name in release.read("neo4j-graphs"):
        drop_graph(old.driver, name)
    left = old.values("MATCH (n) UNWIND labels(n) AS label RETURN label")
    assert left == {"Order", "Product", "HyperdenseMark", "HyperdenseResult"}
    assert old.values("MATCH (r:HyperdenseResult) WHERE r.graph IS NOT NULL RETURN r") == set()


@every_write
def test_a_stored_result_is_verified_and_written_again_with_all_its_properties(
    cli, old, name, write, tmp_path
):
    source, answer = [old.uri, *shlex.split(write["source"])], tmp_path / "answer.json"
    before, vertices = stored_result(old, name)
    assert vertices == set(write["result"]["vertices"])
    answer.write_text(json.dumps(write["result"]))
    data = printed(cli("verify", *source, answer, "--json"))["checks"][0]
    assert (data["claim"], data["verdict"]) == ("data", "confirmed")

    succeeded(cli("publish", *source, answer, "--write-result", name))
    assert stored_result(old, name)[1] == vertices

    again = printed(cli(*write["question"].split(), *source, "--write-result", name, "--json"))
    now, vertices = stored_result(old, name)
    assert vertices == set(again["vertices"])
    assert before.keys() <= now.keys()
    for field in ("problem", "status", "objective", "bound", "graph"):
        assert now.get(field) == before.get(field)


@every_write
def test_marks_are_known_as_marks_and_give_way_to_the_next_answer(cli, old, name, write):
    command = ("dksh", old.uri, *shlex.split(write["source"]), "-k", 1, "--include", "egg")
    earlier = marked(old, name)
    assert len(earlier) == len(write["result"]["vertices"]) + len(write["result"]["edges"])
    succeeded(cli(*command, "--write-property", name))
    assert len(marked(old, name)) == 1


@every_release
def test_the_users_own_values_among_old_marks_are_still_protected(cli, old, release):
    source = shlex.split(release.read("neo4j-writes")["keyed"]["source"])
    old.run("MATCH (p:Product) SET p.keyed = true")
    run = cli("dksh", old.uri, *source, "-k", 1, "--write-property", "keyed")
    assert "did not write" in refusal(run)


@pytest.mark.parametrize(
    ("release", "name", "line"),
    [
        pytest.param(release, name, line, id=f"{release}-{name}")
        for release in RELEASES
        for name, line in release.read("neo4j-ranks").items()
    ],
)
def test_old_ranks_give_way_to_new_ones_unless_the_user_changed_them(cli, old, release, name, line):
    command = [old.uri if word == "neo4j:" else word for word in shlex.split(line)]
    ranked = "MATCH (p:Product) WHERE p[$name] IS NOT NULL RETURN p.sku"
    assert "bun" in old.values(ranked, name=name)
    succeeded(cli(*command, "--exclude", "bun"))
    assert "bun" not in old.values(ranked, name=name)

    old.run("MATCH (n) DETACH DELETE n")
    databases.replay(old.driver, release.read("neo4j-dump"))
    old.run(f"MATCH (p:Product {{sku: 'bun'}}) SET p.{name} = 99")
    assert "did not write" in refusal(cli(*command))

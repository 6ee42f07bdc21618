"""The commands of the manual, the demo and the compose file, on the example that they assume."""

import json
import os
import re
import shlex
from pathlib import Path

import pytest
import yaml

import hyperdense as hd
from examples import make_bank, neo4j_bank, neo4j_demo, neo4j_shop
from tests.adapters.neo4j.support import BEST_FOUR, succeeded

pytestmark = pytest.mark.xdist_group("neo4j")

ROOT = Path(__file__).parents[3]
PAGES = ["reference/neo4j.md", "how-to/fraud.md"]
STOCKED = "MATCH (p:Product) WHERE p.stocked RETURN p.sku"
RINGS = "MATCH (a:Account) WHERE a.ring IS NOT NULL RETURN a.ring"


@pytest.fixture
def shop(db, monkeypatch):
    neo4j_demo.load_example(db.driver)
    monkeypatch.setenv("NEO4J_URI", db.uri)
    monkeypatch.chdir(ROOT)
    return db


@pytest.fixture
def bank(shop):
    neo4j_bank.load_bank(shop.driver, make_bank.example().hypergraph())


def test_the_manual(cli, shop, bank):
    page = "".join((ROOT / "docs" / name).read_text() for name in PAGES).replace("\\\n", "")
    commands = re.findall(r"^hyperdense (.*neo4j:.*)", page, re.M)
    output = "".join(succeeded(cli(*shlex.split(line, comments=True))).output for line in commands)
    headlines = re.findall(r"^\d+ products .*\.$", page, re.M)
    assert headlines
    assert [line for line in headlines if line not in output] == []
    assert "of 1 hyperedge" not in output
    assert shop.values(RINGS) == set(range(1, 16))


def test_the_demo(cli, shop, bank):
    for command in neo4j_demo.COMMANDS.values():
        succeeded(cli(*shlex.split(command)))
    assert shop.values(STOCKED) == BEST_FOUR
    assert sum("in group" in line for line in neo4j_demo.ranks_of_rings(shop.driver)) >= 9


def test_the_compose_file_even_when_it_seeds_again(cli, shop):
    services = yaml.safe_load((ROOT / "docker" / "compose.yaml").read_text())["services"]
    succeeded(cli(*services["hyperdense"]["command"]))
    assert shop.values(STOCKED) == BEST_FOUR
    before = shop.everything()
    neo4j_demo.load_example(shop.driver)
    assert shop.everything() == before


def test_the_nightly_job(cli, db, tmp_path, monkeypatch):
    neo4j_shop.load_shop(db.driver)
    monkeypatch.setenv("NEO4J_URI", db.uri)
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/how-to/nightly.md").read_text().replace("\\\n", "")
    *setup, propose, publish = map(shlex.split, re.findall(r"^hyperdense (.*)", page, re.M))
    for words in setup:
        succeeded(cli(*words))
    yesterday, before = db.values(STOCKED), db.everything()
    succeeded(cli(*propose))
    assert db.everything() == before and Path("tonight.html").exists()
    db.run("MATCH (p:Product {sku: '0010'}) CREATE (:Order {id: 'new', day: date('2026-05-01')})"
           "-[:CONTAINS {quantity: 1, price: 2.0}]->(p)")  # fmt: skip
    said, saved = succeeded(cli(*publish)).stderr, json.loads(Path("tonight.json").read_text())
    today, changes = db.values(STOCKED), saved["changes"]
    assert today == set(saved["vertices"]) and len(today) == len(yesterday) == 40
    assert (today - yesterday, yesterday - today) == (set(changes["add"]), set(changes["drop"]))
    assert re.search(re.search(r"^Added.*", page, re.M)[0].replace("...", ".*"), said)
    assert db.values("MATCH (o:Order) WHERE o.stocked RETURN o.id") == set(saved["edges"])
    # On a quiet night many marked products sell nothing, and they may stay.
    quiet = [word.replace("04-01", "04-26").replace("tonight", "next") for word in propose]
    succeeded(cli(*quiet))
    succeeded(cli(*(word.replace("tonight", "next") for word in publish[:-2])))
    assert len(db.values(STOCKED) ^ today) == 6
    assert "no longer those that the answer started from" in cli(*publish).stderr
    record = db.run(re.search(r"```cypher\n(.*?)```", page, re.S)[1])
    assert [row[1] for row in record] == [x["weight"] for x in saved["explanation"]["worth"]]


def test_the_readmes_question_from_a_file_from_python_and_from_neo4j(
    cli, db, tmp_path, monkeypatch
):
    monkeypatch.chdir(ROOT)
    neo4j_shop.load_shop(db.driver)
    readme = (ROOT / "README.md").read_text().replace("\\\n", "")
    words = shlex.split(re.search(r"^hyperdense (.*) shop.toml$", readme, re.M)[1])
    succeeded(cli(*words, files := tmp_path / "files.toml"))
    flags = "--pattern (:Order)-[:CONTAINS]->(:Product) --vertex-key sku --sum-weights"
    flags += " --weight-column CONTAINS.price*CONTAINS.quantity"
    flags += " --cost-property cost --name-property name --budget 50 --write-property stocked"
    succeeded(
        cli("dksh", db.uri, *flags.split(), "--save-config", graph := tmp_path / "graph.toml")
    )
    answers = [hd.dksh(config=config).to_dict() for config in (files, graph)]
    answers += [
        json.loads(succeeded(cli("dksh", "--config", x, "--json")).stdout) for x in (files, graph)
    ]
    assert {(x["objective"], x["status"], x["cost"]) for x in answers} == {
        (8252.3, "optimal", 49.75)
    }
    # Another command takes the reading from the file, and leaves the marks alone.
    succeeded(cli("groups", "--config", graph))
    assert {frozenset(x["vertices"]) for x in answers} == {frozenset(db.values(STOCKED))}
    assert os.environ["NEO4J_PASSWORD"] not in graph.read_text()

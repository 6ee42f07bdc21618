"""The commands of the manual, the demo and the compose file, on the example that they assume."""

import re
import shlex
from pathlib import Path

import pytest
import yaml

from examples import make_bank, neo4j_bank, neo4j_demo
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

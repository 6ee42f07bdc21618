"""Start a real Neo4j on loopback, load an example, solve, and write the answers back.

python -m examples.neo4j_demo
"""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import neo4j

from examples import neo4j_server

EXAMPLE = Path(__file__).with_suffix(".cypher")
_SHOP = "--pattern '(:Order)-[:CONTAINS]->(:Product)' --vertex-key sku"
_BANK = (
    "--pattern '(:Account)-[:HAS_PHONE|LIVES_AT]->(:Phone|Address)' "
    "--vertex-key number --vertex-key line --edge-key id"
)
COMMANDS = {
    "What does the database hold?": "info neo4j:",
    "Which 4 products fill the most orders?": f"dksh neo4j: {_SHOP} -k 4 --write-property stocked",
    "Which accounts share too few identifiers?": (
        f"min-exp neo4j: {_BANK} --write-property suspect --write-result ring"
    ),
}
_MARKED = (
    "MATCH (p:Product) WHERE p.stocked WITH p ORDER BY p.sku RETURN collect(p.sku)",
    "MATCH (a:Account) WHERE a.suspect WITH a ORDER BY a.id RETURN collect(a.id)",
)


def load_example(driver: neo4j.Driver) -> None:
    for statement in filter(str.strip, EXAMPLE.read_text().split(";\n")):
        driver.execute_query(statement)


def show(server: neo4j_server.Server) -> None:
    # The user's own NEO4J_* variables are about another server.
    env = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
    env |= {"NEO4J_URI": server.uri, "NEO4J_PASSWORD": server.password}
    with server.driver() as driver:
        load_example(driver)
        for question, command in COMMANDS.items():
            print(f"\n# {question}\n$ hyperdense {command}", flush=True)
            words = [sys.executable, "-m", "hyperdense", *shlex.split(command)]
            subprocess.run(words, env=env, check=True)
        print("\n# The marks, as Cypher sees them")
        for query in _MARKED:
            print(f"> {query}\n{driver.execute_query(query).records[0][0]}")


def main() -> None:
    if reason := neo4j_server.missing():
        sys.exit(reason)
    print(f"Starting Neo4j {neo4j_server.VERSION}. The first run downloads it.", flush=True)
    with neo4j_server.Server() as server:
        show(server)


if __name__ == "__main__":
    main()

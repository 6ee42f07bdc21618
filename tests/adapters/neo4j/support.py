"""What the Neo4j tests share."""

import json
from collections import Counter
from dataclasses import dataclass

import neo4j

PATTERN = "(:Order)-[:CONTAINS]->(:Product)"
SHOP = ("--pattern", PATTERN, "--vertex-key", "sku")
BY_SKU = {"pattern": PATTERN, "vertex_key": "sku"}
PAIRS = "MATCH (o:Order)-[:CONTAINS]->(p:Product)"
BEST_FOUR = {"basil", "bread", "pasta", "tomatoes"}


@dataclass
class Database:
    uri: str
    driver: neo4j.Driver

    def run(self, query, /, **parameters):
        return [list(row) for row in self.driver.execute_query(query, parameters).records]

    def values(self, query, /, **parameters):
        return {row[0] for row in self.run(query, **parameters)}

    def everything(self):
        nodes = self.run("MATCH (n) RETURN elementId(n), labels(n), properties(n)")
        links = self.run(
            "MATCH (a)-[r]->(b) "
            "RETURN elementId(r), elementId(a), elementId(b), type(r), properties(r)"
        )
        return sorted(nodes), sorted(links)


def edge_sets(h):
    return Counter(map(frozenset, h.labelled_edges()))


def contents(h):
    """All that a hypergraph holds. repr tells 1 from 1.0, True and '1'."""
    return {
        "vertices": list(map(repr, h.vertex_labels)),
        "edges": list(map(repr, h.edge_labels)),
        "members": [h.edge(e).tolist() for e in range(h.n_edges)],
        "weights": h.weight_amounts.texts(),
        "costs": h.cost_amounts.texts(),
    }


def succeeded(run):
    assert run.exit_code == 0, run.stderr
    return run


def printed(run):
    return json.loads(succeeded(run).stdout)


def refusal(run, code=2):
    """The one message of a command that failed without an answer."""
    assert (run.exit_code, run.stdout) == (code, ""), run.output
    assert run.stderr.startswith("Error: ")
    assert run.stderr.count("Error") == 1 or "Neo.ClientError" in run.stderr
    assert "Traceback" not in run.stderr
    return run.stderr

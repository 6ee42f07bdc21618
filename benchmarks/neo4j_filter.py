"""A filtered pattern on five million relationships, beside Cypher for the same rows."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from statistics import median
from typing import Any, NamedTuple

import neo4j

import hyperdense as hd
from benchmarks import report
from examples import neo4j_server

ORDERS, LINES, PRODUCTS = 1_000_000, 5, 20_000
PATTERN = "(o:Order)-[l:CONTAINS]->(p:Product)"
MOST_TIMES, MOST_BYTES, REPEATS = 1.2, 10**9, 3
_FILL = f"""
    MATCH (p:Product) WITH collect(p) AS products
    UNWIND range($first, $first + 19999) AS i
    CREATE (o:Order {{id: i, day: date('2025-01-01') + duration({{days: i * 365 / {ORDERS}}})}})
    WITH o, products UNWIND range(1, {LINES}) AS line
    WITH o, products[toInteger({PRODUCTS} * rand() ^ 3)] AS p
    CREATE (o)-[:CONTAINS {{n: toInteger(20 * rand()), price: 0.25 * toInteger(80 * rand())}}]->(p)
"""


class Case(NamedTuple):
    since: date
    lines: bool = False
    """Whether lines are tested too."""
    revenue: bool = False

    def keywords(self) -> dict[str, Any]:
        tests = [f"o.day>={self.since}", *["l.n>0"] * self.lines]
        weights = {"weight_column": "l.n*l.price", "sum_weights": True} if self.revenue else {}
        return {"pattern": PATTERN, "vertex_key": "sku", "edge_key": "id", "where": tests} | weights

    def by_hand(self) -> list[str]:
        """Grouped, and as a comprehension. A row for each relationship is five times as slow."""
        test, values = "l.n > 0" if self.lines else "true", ["p.sku", "l.n", "l.price"]
        values = values if self.revenue else values[:1]
        grouped = ", ".join(f"collect({x})" for x in values)
        listed = ", ".join(f"[(o)-[l:CONTAINS]->(p:Product) WHERE {test} | {x}]" for x in values)
        return [
            f"MATCH {PATTERN} WHERE o.day >= $since AND {test} RETURN {grouped}, o.id, o.day",
            f"MATCH (o:Order) WHERE o.day >= $since RETURN {listed}, o.id, o.day",
        ]


CASES = {
    "half a year, `l.n>0`": Case(date(2025, 7, 1), lines=True),
    "the same, by revenue": Case(date(2025, 7, 1), lines=True, revenue=True),
    "a month": Case(date(2025, 12, 1)),
}


def fill(driver: neo4j.Driver) -> None:
    driver.execute_query(f"UNWIND range(1, {PRODUCTS}) AS i CREATE (:Product {{sku: 'P' + i}})")
    for first in range(0, ORDERS, 20_000):
        driver.execute_query(_FILL, first=first)


def ours(uri: str, password: str, case: Case) -> tuple[float, int, int]:
    """In a process of its own: seconds, hyperedges, and the most bytes that it held."""
    with neo4j.GraphDatabase.driver(uri, auth=("neo4j", password)) as driver:
        hd.load(driver, query="RETURN 1 AS edge, 1 AS vertex")
        started, h = time.perf_counter(), hd.load(driver, **case.keywords())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    return time.perf_counter() - started, h.n_edges, peak


def streamed(driver: neo4j.Driver, query: str, case: Case) -> tuple[float, int]:
    """It keeps nothing, and only counts the hyperedges."""
    with driver.session(fetch_size=-1) as session:
        started = time.perf_counter()
        count = sum(1 for record in session.run(query, since=case.since) if record[0])
    return time.perf_counter() - started, count


def measure(server: neo4j_server.Server, driver: neo4j.Driver, case: Case) -> tuple[float, ...]:
    own, theirs = [], []
    for _ in range(REPEATS):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            own.append(process.submit(ours, server.uri, server.password, case).result())
        theirs.append([streamed(driver, query, case) for query in case.by_hand()])
    if len(counts := {run[1] for run in own} | {x[1] for run in theirs for x in run}) > 1:
        raise RuntimeError(f"The readers differ in their hyperedges: {counts}.")
    best = min(median(seconds for seconds, _ in runs) for runs in zip(*theirs, strict=True))
    return counts.pop(), median(run[0] for run in own), best, max(run[2] for run in own)


def main() -> None:
    report.arguments(__doc__).parse_args()
    if reason := neo4j_server.missing():
        sys.exit(reason)
    with neo4j_server.Server(brief=False) as server, server.driver() as driver:
        fill(driver)
        found = {name: measure(server, driver, case) for name, case in CASES.items()}
        driver.execute_query("CREATE INDEX FOR (o:Order) ON o.day")
        driver.execute_query("CALL db.awaitIndexes()")
        found["a month, with an index on the date"] = measure(server, driver, CASES["a month"])
        survey, _ = report.fastest(lambda: report.run(["info", server.uri], server), repeats=1)
    rows = [
        (name, f"{count:,}", f"{own:.1f}", f"{best:.1f}", f"{own / best:.2f}", f"{peak / 1e6:.0f}")
        for name, (count, own, best, peak) in found.items()
    ]
    header = ["filter", "hyperedges", "`--pattern`, s", "by hand, s", "ratio", "our peak, MB"]
    more = f"`info` took {survey:.1f} s. The server was Neo4j {neo4j_server.VERSION}."
    report.publish("neo4j-filter", f"{report.table(header, rows)}\n\n{more}")
    if any(own > MOST_TIMES * best or peak > MOST_BYTES for _, own, best, peak in found.values()):
        raise SystemExit("A projection is slower or larger than its aim.")


if __name__ == "__main__":
    main()

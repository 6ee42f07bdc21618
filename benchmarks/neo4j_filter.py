"""A filtered pattern on five million relationships, beside Cypher for the same rows."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from typing import Any, NamedTuple

import neo4j

import hyperdense as hd
from benchmarks import report
from examples import neo4j_server

ORDERS, LINES, PRODUCTS = 1_000_000, 5, 20_000
PATTERN = "(o:Order)-[l:CONTAINS]->(p:Product)"
MOST_TIMES, MOST_BYTES, REPEATS = 1.2, 10**9, 2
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
        """Grouped, as a comprehension, and last with thousands of hyperedges in each record."""
        test, values = "l.n > 0" if self.lines else "true", ["p.sku", "l.n", "l.price"]
        values = values if self.revenue else values[:1]
        lists = [f"[(o)-[l:CONTAINS]->(p:Product) WHERE {test} | {x}]" for x in values]
        grouped, own = ", ".join(f"collect({x})" for x in values), ["o.id", "toString(o.day)"]
        start = "MATCH (o:Order) WHERE o.day >= $since"
        batched = ", ".join(f"collect({x}) AS c{at}" for at, x in enumerate([*lists, *own]))
        return [
            f"MATCH {PATTERN} WHERE o.day >= $since AND {test} RETURN {grouped}, {', '.join(own)}",
            f"{start} RETURN {', '.join([*lists, *own])}",
            f"""{start} WITH collect(o) AS every UNWIND range(0, size(every), 4000) AS first
                WITH every[first..first + 4000] AS some
                CALL (some) {{ UNWIND some AS o RETURN {batched} }}
                RETURN {", ".join(f"c{at}" for at in range(len(lists) + 2))}""",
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
        started, firsts = time.perf_counter(), (x[0] for x in session.run(query, since=case.since))
        count = sum(sum(map(bool, x)) if "CALL" in query else bool(x) for x in firsts)
    return time.perf_counter() - started, count


def measure(server: neo4j_server.Server, driver: neo4j.Driver, case: Case) -> list[float]:
    """Hyperedges, our peak, and the least seconds: ours, a record for each, and batched."""
    runs, peak = [], 0
    for _ in range(REPEATS):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            *own, held = process.submit(ours, server.uri, server.password, case).result()
        runs.append([own, *(streamed(driver, query, case) for query in case.by_hand())])
        peak = max(peak, held)
    if len(counts := {count for run in runs for _, count in run}) > 1:
        raise RuntimeError(f"The readers differ in their hyperedges: {counts}.")
    own, grouped, listed, batched = (min(each)[0] for each in zip(*runs, strict=True))
    return [counts.pop(), peak, own, min(grouped, listed), batched]


def publish(server: neo4j_server.Server, driver: neo4j.Driver) -> None:
    login = {"NEO4J_PASSWORD": server.password}
    survey = report.run([*report.HYPERDENSE, "info", server.uri], login).seconds
    found = {name: measure(server, driver, case) for name, case in CASES.items()}
    driver.execute_query("CREATE INDEX FOR (o:Order) ON o.day")
    driver.execute_query("CALL db.awaitIndexes()")
    found["a month, with an index on the date"] = measure(server, driver, CASES["a month"])
    rows = [
        [name, f"{count:,}", f"{peak / 1e6:.0f}", f"{own:.1f}"]
        + [f"{each:.1f} ({own / each:.2f})" for each in theirs]
        for name, (count, peak, own, *theirs) in found.items()
    ]
    header = ["filter", "hyperedges", "our MB", "`--pattern`", "by hand", "by hand, batched"]
    more = f"`info` with only the URI took {survey:.1f} s, on Neo4j {neo4j_server.VERSION}."
    report.publish("neo4j-filter", f"{report.table(header, rows)}\n\n{more}")
    if any(x[2] > MOST_TIMES * x[3] or x[1] > MOST_BYTES for x in found.values()):
        raise SystemExit("A projection is slower or larger than its aim.")


def main() -> None:
    report.arguments(__doc__).parse_args()
    if reason := neo4j_server.missing():
        sys.exit(reason)
    with neo4j_server.Server(brief=False) as server, server.driver() as driver:
        fill(driver)
        publish(server, driver)


if __name__ == "__main__":
    main()

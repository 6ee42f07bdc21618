"""Loads the tutorial's invented shop into the database of NEO4J_URI, which must have no orders."""

import csv
import os
import sys
from pathlib import Path

import neo4j

SHOP = Path(__file__).with_name("shop")
_PRODUCTS = "UNWIND $rows AS r CREATE (:Product {sku: r[0], name: r[1], cost: toFloat(r[2])})"
_ORDERS = """UNWIND $rows AS r MATCH (p:Product {sku: r[2]})
    WITH r[0] AS id, date(r[1]) AS day, collect([p, r[3], r[4]]) AS lines
    CREATE (o:Order {id: id, day: day}) WITH o, lines UNWIND lines AS line WITH *, line[0] AS p
    CREATE (o)-[:CONTAINS {quantity: toInteger(line[1]), price: toFloat(line[2])}]->(p)"""


def load_shop(driver: neo4j.Driver) -> None:
    for query, name in (_PRODUCTS, "products.csv"), (_ORDERS, "sales.csv"):
        _, *rows = csv.reader((SHOP / name).read_text("utf-8").splitlines())
        driver.execute_query(query, rows=rows)


def main() -> None:
    if not {"NEO4J_URI", "NEO4J_PASSWORD"} <= os.environ.keys():
        sys.exit("Set NEO4J_URI and NEO4J_PASSWORD.")
    login = os.environ.get("NEO4J_USERNAME", "neo4j"), os.environ["NEO4J_PASSWORD"]
    quiet = neo4j.NotificationMinimumSeverity.OFF
    uri = os.environ["NEO4J_URI"]
    with neo4j.GraphDatabase.driver(uri, auth=login, notifications_min_severity=quiet) as driver:
        if driver.execute_query("MATCH (n:Order|Product) RETURN 1 LIMIT 1").records:
            sys.exit("The database has orders or products already, so nothing was loaded.")
        load_shop(driver)


if __name__ == "__main__":
    main()

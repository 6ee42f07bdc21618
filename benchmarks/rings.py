"""How many of ten planted rings `groups` finds, beside connected components without hubs."""

import csv
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from scipy.sparse import bmat, csr_array
from scipy.sparse.csgraph import connected_components

import hyperdense as hd
from benchmarks import report
from examples import make_bank, neo4j_bank, neo4j_server
from examples.make_bank import Habits

TOP, LIKENESS = 15, 0.7
DEGREE_LIMITS = (5, 10, 20, 50)
FAMILIES = {
    "households, second accounts and hubs": Habits(),
    "60% of IPs from carriers": Habits(carrier_ip=0.6),
    "households of up to 7": Habits(
        household_sizes=(0.45, 0.25, 0.13, 0.1, 0.04, 0.02, 0.01), family_device=0.4, carrier_ip=0.3
    ),
    "10% with second accounts": Habits(second_account=0.1, carrier_ip=0.3),
    "10% of details missing": Habits(missing=0.1, carrier_ip=0.3),
    "10% at hubs": Habits(at_hub=0.1, hub_sizes=(15, 200), carrier_ip=0.3),
}


def read_rings(data: Path, name: str) -> list[set[str]]:
    rings = defaultdict(set)
    with (data / "bank" / f"{name}-rings.csv").open() as file:
        for row in csv.DictReader(file):
            rings[row["ring"]].add(row["account"])
    return list(rings.values())


def found_rings(rings: Iterable[set[str]], groups: Sequence[Sequence[object]]) -> list[bool]:
    top = list(map(set, groups[:TOP]))
    return [any(len(ring & g) >= LIKENESS * len(ring | g) for g in top) for ring in rings]


def components(h: hd.Hypergraph, limit: int, least: int) -> list[list[set[str]]]:
    """Those of at least so many accounts, without the identifiers of a higher degree than `limit`.

    They come in two orders: by size, and by accounts per identifier if they have five or more.
    """
    shape = h.n_edges, h.n_vertices
    matrix = csr_array((np.ones(h.n_incidences), h.edge_vertices, h.edge_ptr), shape)
    kept = matrix[:, h.degrees <= limit]
    count, part = connected_components(bmat([[None, kept], [kept.T, None]]), directed=False)
    accounts, held = (np.bincount(p, minlength=count) for p in np.split(part, shape[:1]))
    members = defaultdict(set)
    for account, own in zip(h.edge_labels, part.tolist(), strict=False):
        members[own].add(account)
    return [
        [members[c] for c in np.argsort(-merit, kind="stable").tolist() if accounts[c] >= least]
        for merit in (accounts, (accounts >= 5) * accounts / held.clip(1))
    ]


def by_components(h: hd.Hypergraph, rings: list[set[str]]) -> int:
    """The usual method, given the degree limit and the order that suit this bank best."""
    wide = h.select_edges(np.flatnonzero(h.edge_sizes > 1))
    orders = (order for limit in DEGREE_LIMITS for order in components(wide, limit, 1))
    return max(sum(found_rings(rings, order)) for order in orders)


def by_groups(h: hd.Hypergraph, rings: list[set[str]], **keywords: object) -> list[bool]:
    return found_rings(rings, [group.edges for group in hd.groups(h, **keywords)])


def counts(h: hd.Hypergraph, rings: list[set[str]]) -> tuple[int, int]:
    """By density alone, with the help that the default needs none of, and by components."""
    by_density = by_groups(hd.load(h, min_edge_size=2), rings, rank_by="density", min_edges=5)
    return sum(by_density), by_components(h, rings)


def through_neo4j(h: hd.Hypergraph, rings: list[set[str]]) -> int:
    """The documented command, judged by the ranks that it leaves on the accounts."""
    with neo4j_server.Server() as server, server.driver() as driver:
        neo4j_bank.load_bank(driver, h)
        flags = ["--pattern", neo4j_bank.PATTERN, "--vertex-key", "value", "--edge-key", "id"]
        command = [*report.HYPERDENSE, "groups", server.uri, *flags, "--write-property", "ring"]
        report.run(command, {"NEO4J_USERNAME": "neo4j", "NEO4J_PASSWORD": server.password})
        marked = "MATCH (a:Account) WHERE a.ring IS NOT NULL RETURN a.ring, collect(a.id)"
        return sum(found_rings(rings, [row[1] for row in driver.execute_query(marked).records]))


def given_banks(data: Path) -> str:
    rows = []
    for name in "plain", "tangled":
        path, rings = data / "bank" / f"{name}.csv.gz", read_rings(data, name)
        h = hd.load(path, edge_column="account", vertex_column="identifier")
        rows.append((name, sum(by_groups(h, rings)), through_neo4j(h, rings), *counts(h, rings)))
    header = ["bank", "`groups`", "`groups` in Neo4j", "by density", "components"]
    return report.table(header, rows)


def invented_banks(seeds: range) -> str:
    rows, found, planted = [], Counter(), Counter()
    for family, habits in FAMILIES.items():
        results = []
        for seed in seeds:
            bank = make_bank.invent(habits=habits, seed=seed)
            h, styles = bank.hypergraph(), [style for style, _ in bank.rings]
            rings = [set(map(make_bank.account_name, ring)) for _, ring in bank.rings]
            hits = by_groups(h, rings)
            planted.update(styles)
            found.update(style for style, hit in zip(styles, hits, strict=True) if hit)
            results.append((sum(hits), *counts(h, rings)))
        columns = zip(*results, strict=True)
        rows.append((family, *(f"{statistics.mean(c):.1f} ({min(c)})" for c in columns)))
    by_style = [(style, f"{found[style] / count:.0%}") for style, count in planted.items()]
    return (
        f"The mean over {len(seeds)} invented banks of each kind, and in brackets the least:\n\n"
        + report.table(["honest customers", "`groups`", "by density", "components"], rows)
        + "\n\nThe share of each style of ring that `groups` found in those banks:\n\n"
        + report.table(["ring", "found"], by_style)
    )


def main() -> None:
    parser = report.arguments(__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="invented banks of each kind")
    given = parser.parse_args()
    # The ranking was chosen on seeds below 100.
    invented = invented_banks(range(100, 100 + given.seeds))
    report.publish("rings", f"{given_banks(given.data)}\n\n{invented}")


if __name__ == "__main__":
    main()

"""The prices of rules, beside solving again with the limit moved either way. About 3 minutes."""

import random
from pathlib import Path

import hyperdense as hd
from benchmarks.instances import instance_path
from benchmarks.report import arguments, publish, table

SECONDS = 5
GROCER = [
    (None, 1000, "count <= {} where zone=chilled", 200, 10),
    (None, 1000, "count <= {} where zone=frozen", 30, 5),
    (None, 1000, "sum(capital) <= {}", 14_000, 500),
    (None, 1000, "count >= {} where department=COSMETICS", 40, 10),
    ("cents", 500, "count <= {} where zone=chilled", 80, 5),
]
"""The column of weights, k, the rule, its limit, and how far that is moved."""
DENSE = [
    ("boston", 30, "count <= {} where class=0", 3, 1),
    ("cooking", 100, "count <= {} where class=0", 10, 2),
    ("facebook", 100, "count <= {} where class=0", 10, 2),
    ("primary-school", 30, "count <= {} where class=0", 3, 1),
    ("retail", 1000, "count <= {} where class=0", 100, 20),
]


def line(name: str, h: hd.Hypergraph, k: int, rule: str, limit: int, step: int) -> list[str]:
    at, lower, higher = (
        hd.dksh(h, k, rule=rule.format(limit + moved), time_limit=SECONDS)
        for moved in (0, -step, step)
    )
    slopes = [abs(other.objective - at.objective) / step for other in (lower, higher)]
    tighter, looser = slopes if "<=" in rule else slopes[::-1]
    figures = (
        f"{x:,.3g}" if x < 1000 else f"{x:,.0f}" for x in (at.rules[0].price, looser, tighter)
    )
    return [name, f"{k:,}", f"`{rule.format(limit)}`", f"{at.gap:.1%}", *figures, str(step)]


def lines(data: Path) -> list[list[str]]:
    found, folder = [], data / "rules"
    for weights, *case in GROCER:
        columns = {"edge_column": "order", "vertex_column": "product", "weight_column": weights}
        h = hd.load(folder / "grocer.csv.gz", catalog=folder / "grocer-catalog.csv.gz", **columns)
        found.append(line("grocer" + ", by revenue" * bool(weights), h, *case))
    for name, *case in DENSE:
        h, rng = hd.load(instance_path(data, name)), random.Random(0)
        h = hd.load(h, catalog={label: {"class": rng.randrange(5)} for label in h.vertex_labels})
        found.append(line(name, h, *case))
    return found


def main() -> None:
    header = ["data", "k", "rule", "gap", "price", "gain if looser", "loss if tighter", "moved by"]
    publish("rule-prices", table(header, lines(arguments(__doc__).parse_args().data)))


if __name__ == "__main__":
    main()

"""`auto` on public quadratic knapsack cases, beside the best published values. About 3 minutes."""

import csv
import lzma
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import hyperdense as hd
from benchmarks.report import arguments, publish, table

ROUNDING = Fraction(1, 20)
"""The published values have one decimal."""


class Row(NamedTuple):
    instance: str
    budget: int
    published: Fraction
    gurobi_seconds: float
    objective: Fraction
    bound: Fraction
    seconds: float

    @property
    def lead(self) -> Fraction:
        difference = self.objective - self.published
        return difference if abs(difference) > ROUNDING else Fraction(0)

    @property
    def gap(self) -> float:
        return float(1 - self.objective / self.bound)


@lru_cache(maxsize=1)
def read(path: Path) -> tuple[hd.Hypergraph, np.ndarray, np.ndarray]:
    """The hypergraph; and from the file itself, rows of a weight and two ends, and the costs."""
    with lzma.open(path, "rt") as file:
        m = int(file.readline().split()[0])
        lines = (file.readline().split() for _ in range(m))
        edges = np.fromiter(((w[0], w[1], w[-1]) for w in lines), (np.int64, 3), m)
        return hd.load(path), edges, np.array(["0", *file.read().split()], np.int64)


def measure(folder: Path, case: dict[str, str]) -> Row:
    name, budget, scale = case["instance"], int(case["budget"]), int(case["scale"])
    h, edges, costs = read(folder / f"{name}.hgr.xz")
    result = hd.dksh(h, budget=budget)
    chosen = np.isin(np.arange(len(costs)), list(map(int, result.vertices)))
    weight = int(edges[chosen[edges[:, 1]] & chosen[edges[:, 2]], 0].sum())
    if weight != result.objective or costs[chosen].sum() > budget or result.bound is None:
        raise RuntimeError(f"the answer on {name} with budget {budget} is wrong")
    known = Fraction(case["best_published"]), float(case["gurobi_seconds"])
    ours = Fraction(weight, scale), Fraction(result.bound) / scale
    row = Row(name, budget, *known, *ours, result.seconds)
    if row.bound < row.published - ROUNDING:
        raise RuntimeError(f"the bound on {name} with budget {budget} is below a known answer")
    print(*cells(row), sep="  ", flush=True)
    return row


def number(value: Fraction, sign: str = "") -> str:
    return f"{float(value):{sign},.1f}".removesuffix(".0")


def cells(row: Row) -> list[str]:
    gap = f"{row.gap:.2%}" if row.gap >= 0.00005 else "under 0.01%"
    return [
        row.instance,
        f"{row.budget:,}",
        number(row.published),
        number(row.objective),
        "equal" if not row.lead else number(row.lead, "+") + " (a loss)" * (row.lead < 0),
        gap if row.gap else f"**proven** in {row.seconds:.2g} s",
        f"{row.gurobi_seconds:g} s" if row.gurobi_seconds < 120 else "no",
    ]


def findings(rows: list[Row]) -> str:
    above, below = sum(row.lead > 0 for row in rows), sum(row.lead < 0 for row in rows)
    return "\n".join(
        [
            f"- Against the published value: {above} above, {len(rows) - above - below} equal "
            f"and {below} below, of {len(rows)}.",
            f"- Proven optimal: {sum(not row.gap for row in rows)}; by Gurobi in 120 s: "
            f"{sum(row.gurobi_seconds < 120 for row in rows)}.",
            f"- Within 1% of the bound: {sum(row.gap <= 0.01 for row in rows)}. "
            f"The widest gap is {max(row.gap for row in rows):.1%}.",
        ]
    )


def main() -> None:
    folder = arguments(__doc__).parse_args().data / "qkp"
    with (folder / "cases.csv").open() as file:
        rows = [measure(folder, case) for case in csv.DictReader(file)]
    header = [
        "instance",
        "budget",
        "published",
        "`auto`, 10 s",
        "difference",
        "gap",
        "Gurobi's proof",
    ]
    publish("qkp", f"{table(header, map(cells, rows))}\n\n{findings(rows)}")


if __name__ == "__main__":
    main()

"""Shapes that are hard for maximum-flow codes, each with a million parts. About 3 minutes."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

import hyperdense as hd
from benchmarks.report import arguments, fastest, publish, table
from hyperdense_plugins.engine.decomposition import all_levels
from hyperdense_plugins.kernels.graph import from_hypergraph

N = 1_000_000


def of_columns(*columns: hd.Ints, weights: hd.Ints | None = None) -> hd.Hypergraph:
    ids = np.stack(columns, axis=1).ravel()
    ptr = np.arange(0, len(ids) + 1, len(columns))
    amounts = None if weights is None else hd.Amounts(weights)
    return hd.Hypergraph.from_csr(ptr, ids, range(ids.max() + 1), weights=amounts)


def chains() -> Iterator[tuple[str, hd.Hypergraph, Fraction | None]]:
    """Shuffling numbers both the vertices and the hyperedges at random."""
    for name, size in ("a path", 2), ("a chain of overlapping triples", 3):
        rng, density = np.random.default_rng(0), Fraction(N, N + size - 1)
        rows = np.arange(N)[:, None] + np.arange(size)
        shuffled = np.sort(rng.permutation(N + size - 1)[rng.permutation(rows)])
        weights = rng.integers(1, 100, N)
        for title, edges in (name, rows), (f"{name}, shuffled", shuffled):
            yield title, of_columns(*edges.T), density
            yield f"{title}, weighted", of_columns(*edges.T, weights=weights), None


def shapes() -> Iterator[tuple[str, hd.Hypergraph, Fraction | None]]:
    """Each with its highest density, if a formula gives it."""
    yield from chains()
    v = np.arange(N)
    giant = hd.Hypergraph.from_csr([0, N], v, range(N))
    yield "one giant hyperedge", giant, Fraction(1, N)
    yield "one vertex in everything", of_columns(0 * v, v + 1), Fraction(N, N + 1)
    yield "distinct levels", of_columns(2 * v, 2 * v + 1, weights=v + 1), Fraction(N, 2)


def main() -> None:
    arguments(__doc__).parse_args()
    rows = []
    for name, h, density in shapes():
        densest = hd.min_exp(h, solver="flow", time_limit=120)
        graph, running = from_hypergraph(h), np.zeros(1, np.int64)
        seconds, levels = fastest(lambda g=graph, flag=running: all_levels(g, flag), repeats=1)
        density = density or Fraction(int(levels.weights[0]), int(levels.costs[0]))
        if (densest.density, densest.status) != (density, "optimal"):
            raise RuntimeError(f"min-exp is wrong or unproven on {name}")
        best = hd.dksh(h, 1000)
        quality = "optimal" if best.status == "optimal" else f"gap {best.gap:.2%}"
        whole = f"{seconds:.2f} s, {hd.counted(len(levels.ends), 'level')}"
        rows.append([name, f"{densest.seconds:.2f} s", whole, f"{best.seconds:.2f} s, {quality}"])
    header = ["shape", "`flow`", "whole decomposition", "`dksh -k 1000`"]
    publish("shapes", table(header, rows))


if __name__ == "__main__":
    main()

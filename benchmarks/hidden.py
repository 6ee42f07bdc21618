"""How soon `auto` finds a best set that is easy to miss, over three seeds. About 3 minutes."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

import hyperdense as hd
from benchmarks.report import arguments, publish, table
from benchmarks.shapes import of_columns

CLIQUES = {
    "brock800_1": 23,
    "brock800_2": 24,
    "brock800_3": 25,
    "brock800_4": 26,
    "san1000": 15,
    "DSJC1000_5": 15,
    "p_hat1500-1": 12,
}
"""The published size of the largest."""


def cases(data: Path) -> Iterator[tuple[str, hd.Hypergraph, int, int]]:
    cells = np.arange(400 * 400).reshape(400, 400)
    ends = np.append(cells[:, :-1], cells[:-1]), np.append(cells[:, 1:], cells[1:])
    yield "a grid of 400 by 400", of_columns(*ends), 144, 264
    for name, k in CLIQUES.items():
        yield name, hd.load(data / "dimacs" / f"{name}.clq"), k, k * (k - 1) // 2


def found_after(h: hd.Hypergraph, k: int, best: int, seed: int) -> str:
    seen: list[hd.Progress] = []
    result = hd.dksh(h, k, seed=seed, progress=seen.append)
    if result.objective != best:
        return f"only {result.objective}"
    return f"{next((now.seconds for now in seen if now.objective == best), result.seconds):.1f} s"


def main() -> None:
    rows = [
        [name, k, best, *(found_after(h, k, best, seed) for seed in range(3))]
        for name, h, k, best in cases(arguments(__doc__).parse_args().data)
    ]
    publish("hidden", table(["graph", "k", "most edges", "seed 0", "seed 1", "seed 2"], rows))


if __name__ == "__main__":
    main()

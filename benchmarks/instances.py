"""The public instances, read and scored in plain Python so that no check relies on hyperdense."""

import csv
import gzip
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple


class Case(NamedTuple):
    instance: str
    k: int
    best_known: int
    upper_bound: int


def read_cases(data: Path) -> list[Case]:
    with (data / "cases.csv").open() as file:
        return [
            Case(row["instance"], int(row["k"]), int(row["best_known"]), int(row["upper_bound"]))
            for row in csv.DictReader(file)
        ]


def instance_path(data: Path, name: str) -> Path:
    return data / "bench" / f"{name}.txt.gz"


@lru_cache(maxsize=1)
def merged_edges(path: Path) -> Counter[tuple[int, ...]]:
    """Each distinct hyperedge with the number of lines that hold it."""
    with gzip.open(path, "rt") as file:
        return Counter(tuple(sorted(set(map(int, line.split())))) for line in file if line.strip())


def covered_weight(path: Path, vertices: Iterable[int]) -> int:
    chosen = set(vertices)
    return sum(weight for edge, weight in merged_edges(path).items() if chosen.issuperset(edge))

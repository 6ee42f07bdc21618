"""The options of `compare`, `bench`, `generate` and `check`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from hyperdense.model.option import items, option, whole_numbers
from hyperdense.model.question import SIZES

_common = partial(option, common=True)
_several = partial(_common, repeats=True, parse=items)
_size = partial(_several, excludes=SIZES)


@dataclass(frozen=True)
class Comparing:
    applies_to, of = "solving", ("bench",)

    k: Any = _size("Ask dksh for each k.", None, "K,K,...", short="-k", parse=whole_numbers)
    budget: Any = _size("Ask dksh within each budget.", None, "B,B,...")
    p: Any = _size("Ask mpu for each p.", None, "P,P,...", short="-p")
    solvers: Iterable[str] | None = _several(
        "Only these solvers.", None, "NAME", flag="solver", of=("compare", "bench")
    )
    vary: Iterable[str] | None = _several(
        "Run with each of this option's values, even if it could take the list as one value.",
        None,
        "NAME",
        of=("compare", "bench"),
        yields=True,
    )
    whole: bool | None = _common(
        "Whether a folder is one instance; told from the sources if left out.", yields=True
    )
    seeds: Iterable[int] | None = _several(
        "Run with each of these seeds, such as 1,2 or 1-10.", None, "N,N,...", parse=whole_numbers
    )
    best_known: Any = _common("A CSV file with columns instance and best_known.", None, "FILE")
    resume: Any = _common("Keep finished runs here, and repeat none of them.", None, "FILE")


@dataclass(frozen=True)
class Generating:
    applies_to, of = "generate", ("generate",)

    kind: str = option(
        "random, planted, intervals or baskets.", None, "KIND", argument=True, required=True
    )
    vertices: int = _common("How many vertices.", 1000)
    edges: int = _common("How many hyperedges.", 5000)
    size: int | None = _common(
        "Vertices in each hyperedge: 3, or a mean of 10 for intervals and baskets."
    )
    planted: int | None = _common("Plant a dense set of this many vertices.")
    planted_edges: int | None = _common(
        "How many hyperedges lie within it; a twentieth if left out."
    )
    skew: float | None = _common("Zipf exponent for baskets, up to 10; 1 if left out.", None, "S")
    max_weight: int = _common("Weights are uniform from 1 to this.", 1)
    seed: int = _common("The seed of all randomness.", 0)


@dataclass(frozen=True)
class Checking:
    applies_to, of = "check", ("check",)

    solver: str | None = option("The solver to check.", None, "SOLVER", argument=True)
    format: str | None = _common("Instead, try this source, and its sink if any.", None, "NAME")
    sample: Any = _common(
        "With --format, a small input to try the source alone on.", None, "FILE", repeats=True
    )
    instances: int = _common("Random instances for each problem.", 60)
    seed: int = _common("Another seed, other instances.", 0)
    grace: float = _common("How late a solver may return.", 3, "SECONDS")
    skip: Any = _common("Leave out this check.", None, "CHECK", repeats=True)

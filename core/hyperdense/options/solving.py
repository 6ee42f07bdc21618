"""The options that say how to answer a question, and what to work out besides."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hyperdense.model.option import option
from hyperdense.model.question import CHOICES, INCLUDING, KINDS, Question
from hyperdense.options.reading import READERS
from hyperdense.plugin import roles


@dataclass(frozen=True)
class Deciding:
    applies_to, of = "the question", CHOICES

    include_file: Any = option(
        "Vertices to include, one to a line.", metavar="FILE", repeats=True, of=INCLUDING
    )
    exclude_file: Any = option(
        "Vertices to exclude, one to a line.", metavar="FILE", repeats=True, of=Question.of
    )
    holdout: Any = option(
        "Also score the choice on this data, read as the input is. A share such as 20% sets "
        "aside the latest hyperedges of the input, by date.",
        metavar="OTHER",
        repeats=True,
        of=(*CHOICES, "frontier"),
        python="It may be anything that `load` reads.",
    )
    explain: bool = option(
        "Show each one's worth, the best additions, and the gain over simple rankings.",
        False,
        common=True,
    )
    breakdown: str | None = option(
        "Show the answer by a column of the catalog.", metavar="COLUMN", yields=True
    )
    uncovered: bool = option("List what is not covered, and what each hyperedge lacks.", False)
    proof: Any = option(
        "Write NAME.opb and NAME.pbp, a proof that VeriPB checks. It shares the time limit.",
        metavar="NAME",
        of=("dksh",),
        stem=True,
        yields=True,
    )
    since: Any = option(
        "Earlier groups, whose ids are to last: their JSON, or the --write-property that has them.",
        metavar="FILE",
        of=("groups",),
        common=True,
        yields=True,
        python="It may be the earlier `Groups`.",
    )


@dataclass(frozen=True)
class Solving:
    applies_to, of = "solving", Question.of

    solver: str = option("`hyperdense solvers` lists them.", roles.DEFAULT, "NAME", of=KINDS)
    time_limit: float = option(
        "For solving alone.",
        10,
        "SECONDS",
        common=True,
        of=(*Question.of, "verify"),
    )
    seed: int = option("The seed of all randomness.", 0)
    workers: int | None = option("Threads; one for each core if left out.")
    gap: float | str = option("Stop once proven this close to optimal, such as 1%.", 0, "SHARE")
    options: Mapping[str, Any] | None = option(
        'The solver\'s own options. "OTHER.NAME" is one of a solver that it calls.', flag=False
    )
    progress: Any = option("A function that is given a `Progress` from time to time.", flag=False)
    registry: Any = option("The plugins to use, if not those installed.", flag=False, of=READERS)
    scheduler: Any = option(
        "Use a Dask cluster, such as tcp://host:8786.",
        metavar="ADDRESS",
        python="It may be a Client.",
    )
    memory: int | str | None = option(
        "With a cluster, the most to use here, such as 2GB; 80% of what is free if left out.",
        metavar="SIZE",
    )

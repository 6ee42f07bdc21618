"""`levels`: the whole frontier from one decomposition, with search between its levels."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import hyperdense as hd


@dataclass(frozen=True)
class FrontierOptions:
    search: bool = field(
        default=True, metadata={"help": "Improve and prove the sizes between level boundaries."}
    )


class LevelsSolver:
    name = "levels"
    summary = "The frontier: the decomposition's levels, and search between them."
    problems = (hd.Sweep,)
    guarantee = "optimal at every level boundary, with a proven bound for every size"
    options = FrontierOptions

    def solve(self, problem: hd.Sweep, context: hd.Context) -> Iterator[hd.Ints | hd.Bounds]:
        with hd.off_clock():
            from hyperdense_plugins.frontier.tracing import trace
        return trace(problem, context)


@hd.hookimpl
def hyperdense_solvers() -> list[LevelsSolver]:
    return [LevelsSolver()]

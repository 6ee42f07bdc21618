"""`search`: the engine's local search alone."""

from dataclasses import dataclass, field

import hyperdense as hd


@dataclass(frozen=True)
class SearchOptions:
    patience: int = field(
        default=20_000,
        metadata={"help": "Stop after the work of this many passes over the input brings no gain."},
    )

    def __post_init__(self) -> None:
        if self.patience < 0:
            raise hd.InputError(f"The patience must be 0 or more, not {self.patience}.")


class LocalSearch:
    """Tabu search and annealing, from `context.start` if the caller gives one."""

    name = "search"
    summary = "Tabu search and annealing, without a bound."
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU)
    options = SearchOptions

    def solve(self, problem: hd.DkSH | hd.BudgetedDkSH | hd.MpU, context: hd.Context) -> hd.Answer:
        with hd.off_clock():
            from hyperdense_plugins.engine.portfolio import search
        return search(problem, context, context.options.patience)

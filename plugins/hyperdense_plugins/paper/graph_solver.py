"""The choice of Densest k-Subgraph solver that the rank-3 algorithms share."""

from dataclasses import dataclass, field

import hyperdense as hd
from hyperdense_plugins.paper.caterpillar import Caterpillar, CaterpillarOptions, epsilon_in
from hyperdense_plugins.paper.claims import Subroutine


@dataclass(frozen=True)
class GraphSolverOptions:
    graph: str = field(default=Caterpillar.name, metadata={"help": "The solver for graphs."})
    epsilon: float | None = field(default=None, metadata={"help": "The ε of caterpillar."})

    def __post_init__(self) -> None:
        if self.epsilon is not None:
            if self.graph != Caterpillar.name:
                raise ValueError(f"epsilon belongs to caterpillar, but graph is {self.graph!r}.")
            CaterpillarOptions(self.epsilon)


class GraphSolver(Subroutine):
    def __init__(self, problem: hd.DkSH, context: hd.Context) -> None:
        epsilon = context.options.epsilon
        options = None if epsilon is None else {"epsilon": epsilon}
        super().__init__(context, problem, context.options.graph, options)
        self._asked: float = epsilon or CaterpillarOptions.epsilon

    @property
    def epsilon(self) -> float:
        """The ε of a solver that `meets_theorem`. `caterpillar.epsilon` sets it past our option."""
        if self.name != Caterpillar.name:
            return 0
        return max(map(epsilon_in, self.guarantees), default=self._asked)

    @property
    def meets_theorem(self) -> bool:
        """Whether every call is known to be as good as Theorem 5.1 asks."""
        return self.ratio == 1 or (self.name == Caterpillar.name and self.guaranteed)

"""What happens to a hypergraph once its source has read it, in one process or on a cluster."""

from collections.abc import Callable
from typing import NamedTuple

from hyperdense.io.costs import with_costs
from hyperdense.io.filters import within_sizes, without_repeats
from hyperdense.io.relabelling import Renaming, without_hubs
from hyperdense.model.hypergraph import Hypergraph


class Steps(NamedTuple):
    """Those that the user asked for, in the order in which they apply."""

    plan: Renaming | None
    max_degree: int | None
    sizes: tuple[int | None, int | None]
    distinct: bool
    cliques: Callable[[Hypergraph], Hypergraph] | None

    @property
    def needing_whole(self) -> list[str]:
        """The flags of the steps that cannot be taken on each part of an input alone."""
        asked = {
            "--distinct": self.distinct,
            "--max-degree": self.max_degree is not None,
            "--cliques": self.cliques is not None,
        }
        return [flag for flag, given in asked.items() if given]

    def applied(self, h: Hypergraph, costs: Hypergraph | None = None) -> Hypergraph:
        """`costs` is a table of lone vertices, which are merged and ignored as those of `h` are."""
        if self.plan:
            h, costs = self.plan.applied(h), costs and self.plan.applied(costs)
        if self.max_degree is not None:
            once = self.distinct or self.cliques is not None
            h, hubs = without_hubs(h, self.max_degree, distinct=once)
            costs = costs and hubs.applied(costs)
        h = within_sizes(h, *self.sizes)
        if self.distinct:
            h = without_repeats(h)
        if self.cliques:
            h = self.cliques(h)
        return h if costs is None else with_costs(h, costs)

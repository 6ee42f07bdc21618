"""The scaffolded solver for hyperdense."""

from dataclasses import dataclass, field

import numpy as np

import hyperdense as hd


@dataclass(frozen=True)
class Options:
    tries: int = field(default=20, metadata={"help": "How many orders to try."})


class Scaffolded:
    name = "scaffolded"
    summary = "Take whole hyperedges while they fit, in several random orders."
    problems = (hd.DkSH,)
    options = Options

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        h, best = problem.hypergraph, problem.filled([])
        for _ in range(context.options.tries):
            if context.should_stop():
                break
            appeal = context.rng.uniform(0.5, 1.5, h.n_edges) * h.weights / h.edge_sizes
            chosen: set[int] = set()
            for edge in np.argsort(-appeal):
                new = set(h.edge(edge).tolist()) - chosen
                if len(chosen) + len(new) <= problem.k:
                    chosen |= new
            best = max(best, problem.filled(list(chosen)), key=problem.objective)
            context.report(best)  # Kept if the run is cut off.
        return hd.Answer(best)


@hd.hookimpl
def hyperdense_solvers() -> list[hd.Solver]:
    return [Scaffolded()]

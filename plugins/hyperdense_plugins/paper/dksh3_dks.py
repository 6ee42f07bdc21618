"""`dksh3-dks`: Algorithm 4."""

from collections.abc import Iterator

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import best_of
from hyperdense_plugins.paper.claims import Subroutine, earned, rank_above
from hyperdense_plugins.paper.graph_solver import GraphSolver, GraphSolverOptions
from hyperdense_plugins.paper.links import all_links
from hyperdense_plugins.paper.triples import Filed


class Dksh3Dks:
    """For each vertex v and pruning of its link: v, and a dense (k-1)-subgraph of that link.

    Some v has 1/k of the optimum in its link, so the ratio is k times the graph solver's.
    """

    name = "dksh3-dks"
    summary = "The paper's Algorithm 4: a graph solver on each vertex's link. Rank at most 3."
    guarantee = "k times the graph solver's ratio"
    problems = (hd.DkSH,)
    options = GraphSolverOptions

    def decline(self, problem: hd.DkSH) -> str | None:
        return rank_above(3, problem)

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        k, solver = problem.k, GraphSolver(problem, context)
        best = best_of(problem, context, dense_links(problem.hypergraph, k, solver, context))
        if not solver.guaranteed:
            return hd.Answer(best)
        words = "k" if solver.ratio == 1 else f"k times {solver.ratio_in_words}"
        return earned(context, best, words, solver.ratio and k * solver.ratio)


def dense_links(
    h: hd.Hypergraph, k: int, solver: Subroutine, context: hd.Context
) -> Iterator[hd.Ints]:
    """Each {v} ∪ K_v that covers more than those before it."""
    with hd.off_clock():
        from hyperdense_plugins.paper.kernels.links import weight_within

    filed, most = Filed.of(h), -1
    for links in all_links(h, context):
        for link, centre in enumerate(links.centres.tolist()):
            for nodes in links.prunings(link):
                if context.should_stop():
                    return
                context.progress("solving links")
                dense = nodes[: k - 1]
                if len(nodes) >= k > 1:
                    dense = nodes[solver.solve(hd.DkSH(links.hypergraph(nodes), k - 1)).vertices]
                chosen = np.append(links.vertex_of[dense], centre)
                if (weight := weight_within(filed, chosen, len(chosen))) > most:
                    most = weight
                    yield chosen
                # A link that fits is taken whole, and pruning it further can only lose.
                if len(nodes) < k:
                    break

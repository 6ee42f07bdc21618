"""`dksh3`: Theorem 1.2, the O(n^(0.698+ε))-approximation."""

from collections.abc import Iterator

import hyperdense as hd
from hyperdense_plugins.paper.choices import best_of, heaviest_edges
from hyperdense_plugins.paper.claims import Subroutine, earned, rank_above
from hyperdense_plugins.paper.dksh3_basic import around_hubs
from hyperdense_plugins.paper.dksh3_dks import dense_links
from hyperdense_plugins.paper.graph_solver import GraphSolver, GraphSolverOptions
from hyperdense_plugins.paper.hubs import Hubs


class Dksh3:
    """The best of Algorithm 2, both cases of Lemma 4.1, and Algorithm 4 on H′."""

    name = "dksh3"
    summary = "The paper's O(n^(0.698+ε)) algorithm. Rank at most 3."
    guarantee = "O(n^(0.698+ε))"
    problems = (hd.DkSH,)
    options = GraphSolverOptions

    def decline(self, problem: hd.DkSH) -> str | None:
        return rank_above(3, problem)

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        solver = GraphSolver(problem, context)
        best = best_of(problem, context, _candidates(problem, solver, context))
        if not solver.meets_theorem:
            return hd.Answer(best)
        exponent = f"(0.698+{solver.epsilon:.15g})" if solver.epsilon else "0.698"
        return earned(context, best, f"O(n^{exponent})")


def _candidates(problem: hd.DkSH, solver: Subroutine, context: hd.Context) -> Iterator[hd.Ints]:
    k, hubs = problem.k, Hubs.for_dksh(problem)
    if k < 3:
        # There are no thirds, but the heaviest hyperedge that fits is within a factor 3.
        yield heaviest_edges(problem.hypergraph, k)
    yield from around_hubs(hubs, k, solver)
    yield from dense_links(hubs.rest, k, solver, context)

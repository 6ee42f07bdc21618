"""`dksh3-basic`: Theorem 4.4, the O(n^(4/5))-approximation."""

from collections.abc import Iterator

import hyperdense as hd
from hyperdense_plugins.paper.choices import best_of, heaviest_edges
from hyperdense_plugins.paper.claims import Subroutine, earned, rank_above
from hyperdense_plugins.paper.dksh3_greedy import greedy_thirds
from hyperdense_plugins.paper.dksh3_neighborhood import neighborhoods
from hyperdense_plugins.paper.graph_solver import GraphSolver, GraphSolverOptions
from hyperdense_plugins.paper.hubs import Hubs


class Dksh3Basic:
    """The best of the trivial choice, Algorithm 2, both cases of Lemma 4.1, and Algorithm 3 on H′.

    The proof needs d ≤ k² d₃, for the average degrees d of the optimum and d₃ of the trivial
    choice. With weights that still holds up to a constant, as the choice takes the heaviest.
    """

    name = "dksh3-basic"
    summary = "The paper's O(n^(4/5)) algorithm. Rank at most 3."
    guarantee = "O(n^(4/5))"
    problems = (hd.DkSH,)
    options = GraphSolverOptions

    def decline(self, problem: hd.DkSH) -> str | None:
        return rank_above(3, problem)

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        solver = GraphSolver(problem, context)
        best = best_of(problem, context, _candidates(problem, solver, context))
        return earned(context, best, self.guarantee if solver.meets_theorem else None)


def _candidates(problem: hd.DkSH, solver: Subroutine, context: hd.Context) -> Iterator[hd.Ints]:
    h, k = problem.hypergraph, problem.k
    yield heaviest_edges(h, k)
    hubs = Hubs.for_dksh(problem)
    yield from around_hubs(hubs, k, solver)
    yield from neighborhoods(hubs.rest, k, context)


def around_hubs(hubs: Hubs, k: int, solver: Subroutine) -> Iterator[hd.Ints]:
    """The candidates that hold K1: Algorithm 2's, and one for each case of Lemma 4.1."""
    room = k - len(hubs.vertices)
    yield greedy_thirds(hubs, k)
    yield hubs.with_completers(room)
    if room >= 2:
        yield hubs.with_dense_pairs(room, solver)

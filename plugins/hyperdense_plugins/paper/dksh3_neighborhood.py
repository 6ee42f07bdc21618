"""`dksh3-neighborhood`: Algorithm 3."""

from collections.abc import Iterator

import hyperdense as hd
from hyperdense_plugins.paper.choices import best_of
from hyperdense_plugins.paper.claims import earned, rank_above
from hyperdense_plugins.paper.links import all_links
from hyperdense_plugins.paper.triples import Filed


class Dksh3Neighborhood:
    """For each vertex v and pruning of its link: v, the link's hubs S, and their neighbours T.

    Some v has 1/k of the optimum in its link. Of that, S and T keep at least |T| / 4n, and at
    least the share that Lemma 4.3 gives, which is larger where degrees are low.
    """

    name = "dksh3-neighborhood"
    summary = "The paper's Algorithm 3: a greedy search of each vertex's link. Rank at most 3."
    guarantee = "O(n)"
    problems = (hd.DkSH,)

    def decline(self, problem: hd.DkSH) -> str | None:
        return rank_above(3, problem)

    def solve(self, problem: hd.DkSH, context: hd.Context) -> hd.Answer:
        h, k = problem.hypergraph, problem.k
        best = best_of(problem, context, neighborhoods(h, k, context))
        if k < 3:
            return hd.Answer(best)
        return earned(context, best, self.guarantee, 4 * k * h.n_vertices / ((k - 1) // 2))


def neighborhoods(
    h: hd.Hypergraph, k: int, context: hd.Context, need: int = 0
) -> Iterator[hd.Ints]:
    """Sets of at most k vertices, among which is the best {v} ∪ S ∪ T.

    Best is heaviest; or, given a `need`, of most weight up to that need per vertex.
    """
    with hd.off_clock():
        from hyperdense_plugins.paper.kernels.links import best_neighborhood

    context.progress("searching links")
    filed = Filed.of(h)
    for links in all_links(h, context):
        yield best_neighborhood(*links, filed, k, need, context.stop_flag)

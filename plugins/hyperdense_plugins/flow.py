"""`flow`: Min-Exp by minimum cuts, after pruning to a core."""

import hyperdense as hd


class Flow:
    """A cut at density d finds the largest set that maximises w(S) - d * c(S).

    Each cut raises d to that set's density and drops the other vertices, until none drop. What is
    left is the union of all densest sets. All arithmetic is in integers.
    """

    name = "flow"
    summary = "The largest densest set, by minimum cuts."
    problems = (hd.MinExp,)
    guarantee = "exact"

    def solve(self, problem: hd.MinExp, context: hd.Context) -> hd.Answer:
        with hd.off_clock():
            from hyperdense_plugins.engine.densest import densest
        return densest(problem.hypergraph, context)

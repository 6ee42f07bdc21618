"""`sqrt-m`: Algorithm 1, the 2√m-approximation for MpU."""

import math
from dataclasses import dataclass, field

import numpy as np

import hyperdense as hd
from hyperdense_plugins.paper.choices import NOTHING
from hyperdense_plugins.paper.claims import Subroutine, earned
from hyperdense_plugins.paper.covering import extended, left_after, with_cheapest_edges


@dataclass(frozen=True)
class SqrtMOptions:
    min_exp: str = field(default="flow", metadata={"help": "The solver for Min-Exp."})


class SqrtM:
    """Take sets of minimum expansion while more than √m is missing, then the cheapest hyperedges.

    A hyperedge of weight w counts as w copies, so m is the total weight, in units of the weights'
    greatest common divisor. The proof holds as it is with costs.
    """

    name = "sqrt-m"
    summary = "The paper's Algorithm 1: repeated minimum expansion."
    guarantee = "2√m"
    problems = (hd.MpU,)
    options = SqrtMOptions

    def solve(self, problem: hd.MpU, context: hd.Context) -> hd.Answer:
        h = problem.hypergraph
        min_exp = Subroutine(context, problem, context.options.min_exp)
        unit = int(np.gcd.reduce(h.weights))
        m = h.total_weight // unit
        context.report(np.flatnonzero(h.degrees))

        chosen = NOTHING
        left: hd.MpU | None = problem
        # The paper tests this only after a first round, which breaks the ratio when p ≤ √m.
        while left and left.p > unit * math.isqrt(m) and not context.should_stop():
            context.progress(f"minimum expansion, {1 - left.p / problem.p:.0%} of p covered")
            piece = min_exp.solve(hd.MinExp(left.hypergraph)).vertices
            grown = extended(left, chosen, piece)
            if len(grown) == len(chosen):
                return hd.Answer(with_cheapest_edges(left, chosen))
            chosen, left = grown, left_after(left, grown)
        if left:
            chosen = with_cheapest_edges(left, chosen)

        if min_exp.ratio is None:
            return hd.Answer(chosen)
        factor = 1 + min_exp.ratio
        ratio = factor * math.sqrt(m)
        return earned(context, chosen, f"{factor:g}√m = {ratio:,.1f}", ratio)

"""`bound`: the decomposition bound alone, for `verify` and for other solvers to call."""

from typing import get_args

import hyperdense as hd

_Taken = hd.DkSH | hd.BudgetedDkSH | hd.MpU | hd.RuledDkSH | hd.RuledMpU


class Bound:
    """No set covers more than the sum, over its vertices, of cost times their level's density."""

    name = "bound"
    summary = "The decomposition bound, with a quick answer read from its levels."
    problems = (*get_args(_Taken), hd.GatedDkSH, hd.GatedMpU)
    guarantee = "the bound of the linear relaxation"

    def solve(self, problem: _Taken, context: hd.Context) -> hd.Answer:
        if isinstance(problem, hd.RuledDkSH | hd.RuledMpU):
            with hd.off_clock():
                from hyperdense_plugins.ruled import portfolio
            return portfolio.bound(problem, context)
        with hd.off_clock():
            from hyperdense_plugins.engine.portfolio import bound
        return bound(problem, context)

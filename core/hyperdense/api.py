"""The questions. Each takes a `Hypergraph` or anything that `load` reads, and `Settings`."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, Unpack

from hyperdense.amounts import exact, plain
from hyperdense.asking import ask
from hyperdense.errors import InputError
from hyperdense.hypergraph import Hypergraph
from hyperdense.problems import BudgetedDkSH, DkSH, MinExp, MpU, Posed
from hyperdense.result import Result
from hyperdense.settings import Keywords, Settings, whole

Amount = int | float | Decimal | Fraction | str


def dksh(
    data: Any, k: int | None = None, *, budget: Amount | None = None, **settings: Unpack[Keywords]
) -> Result:
    """Exactly `k` vertices, or vertices within a `budget`, that cover the most weight.

    With neither, the budget is the one that the input states, as a set-union knapsack file does.

    >>> result = dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
    >>> result.vertices, result.objective, result.status
    (('jam', 'tea'), 2, 'optimal')
    """
    return ask(data, lambda h: pose_dksh(h, k, budget), Settings(**settings))


def mpu(data: Any, p: Amount, **settings: Unpack[Keywords]) -> Result:
    """The cheapest vertices that cover weight at least `p`: a number, or a share such as '80%'."""
    return ask(data, lambda h: pose_mpu(h, p), Settings(**settings))


def min_exp(data: Any, **settings: Unpack[Keywords]) -> Result:
    """The largest set of highest covered weight per cost."""
    return ask(data, lambda h: (MinExp(h), {}), Settings(**settings))


def require_one_limit(k: int | None, budget: Amount | None) -> None:
    if (k is None) == (budget is None):
        raise InputError("Give either k, a number of vertices (-k), or a budget (--budget).")


def pose_dksh(h: Hypergraph, k: int | None, budget: Amount | None) -> Posed:
    if k is None and budget is None:
        budget = h.origin.details.get("budget")
    require_one_limit(k, budget)
    if budget is None:
        size = whole(k, "k", least=1)
        return DkSH(h, size), {"k": size}
    amount = exact(budget, "budget")
    return BudgetedDkSH(h, math.floor(amount * h.cost_amounts.scale)), {"budget": plain(amount)}


def pose_mpu(h: Hypergraph, p: Amount) -> Posed:
    scale = h.weight_amounts.scale
    if isinstance(p, str) and p.strip().endswith("%"):
        share = exact(p.strip().removesuffix("%"), "percentage") / 100
        if not 0 < share <= 1:
            raise InputError(f"p is {p}. Give a share above 0% and up to 100%.")
        units = math.ceil(share * h.total_weight)
        return MpU(h, units), {"p": h.weight_amounts.value(units), "share": plain(share)}
    amount = exact(p, "weight p")
    if not amount:
        raise InputError("p is 0, which needs no vertex. Give a p above 0.")
    return MpU(h, math.ceil(amount * scale)), {"p": plain(amount)}

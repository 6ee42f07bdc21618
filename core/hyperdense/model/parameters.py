"""From a k, a budget or a p in the user's own units to a problem in integer units."""

import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Amount, exact, plain, whole
from hyperdense.model.problems import DkSH, Posed, reaching, within
from hyperdense.model.text import number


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
    return within(h, amount), _named("budget", amount)


def pose_mpu(h: Hypergraph, p: Amount) -> Posed:
    weights = h.weight_amounts
    if isinstance(p, str) and p.strip().endswith("%"):
        share = exact(p.strip().removesuffix("%"), "percentage") / 100
        if not 0 < share <= 1:
            raise InputError(f"p is {p}. Give a share above 0% and up to 100%.")
        problem = reaching(h, share * weights.total() / weights.scale)
        return problem, {"p": weights.value(problem.p), "share": plain(share)}
    amount = exact(p, "weight p")
    if not amount:
        raise InputError("p is 0, which needs no vertex. Give a p above 0.")
    return reaching(h, amount), _named("p", amount)


def _named(name: str, amount: Fraction) -> dict[str, Any]:
    """As a number, and as the text of a fraction too if that number has lost digits."""
    lost = exact(plain(amount), name) != amount
    return {name: plain(amount), **({f"exact_{name}": str(amount)} if lost else {})}


def asked(parameters: Mapping[str, Any], name: str) -> Fraction:
    """The budget or p of a result's parameters."""
    try:
        return Fraction(parameters.get(f"exact_{name}") or exact(parameters[name], name))
    except (ValueError, TypeError, ZeroDivisionError):
        raise InputError(f"The exact_{name} of the result is not a fraction.") from None


def ask_mpu(h: Hypergraph, p: Amount) -> Posed:
    """As `pose_mpu`, for a p that a person typed, who may have meant 0.8 as a share."""
    problem, parameters = pose_mpu(h, p)
    weight, total = parameters["p"], h.weight_amounts.value(h.total_weight)
    # A weight below 1 is plausible only if weights have decimals and it is a fair part of them.
    is_plausible = total <= 1 or (h.weight_amounts.scale > 1 and 20 * weight >= total)
    if "share" not in parameters and weight < 1 and not is_plausible:
        share = f"{100 * weight:.10g}%"
        warnings.warn(
            f"p is the weight {weight}, out of {number(total)}. For {share} of the weight, "
            f"write -p {share} (p='{share}' in Python).",
            QuestionWarning,
            stacklevel=2,
        )
    return problem, parameters

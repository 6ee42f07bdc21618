"""A run's claims against the optimum.

A judge returns what is wrong, `HOLDS`, or None where the run made no such claim.
"""

import re
from collections.abc import Callable

from hyperdense.model.numbers import Value
from hyperdense.testing.cases import Case
from hyperdense.testing.runs import RunOutcome

HOLDS = ""
_ROUNDING = 1 + 1e-9


def feasibility(case: Case, outcome: RunOutcome, guarantee: str | None) -> str | None:
    if outcome.conflict and case.optimum:
        return f"It says that no choice meets the rows, but {_truth(case)}."
    return outcome.error or (HOLDS if outcome.solution else None)


def exactness(case: Case, outcome: RunOutcome, guarantee: str | None) -> str | None:
    """`guarantee` is the solver's own, which binds only a run that had all the time it wanted."""
    is_silent = not (outcome.solution or outcome.conflict or outcome.error or outcome.declined)
    if is_silent and case.optimum and _says_exact(guarantee) and not outcome.cut_short:
        return f"It is guaranteed exact and gave no answer, but {_truth(case)}."
    if not (found := outcome.solution):
        return None
    promised = _says_exact(found.guarantee) or (_says_exact(guarantee) and not outcome.cut_short)
    if not promised and not found.optimal:
        return None
    if found.objective == _best(case)[0]:
        return HOLDS
    claim = "claims to be optimal" if found.optimal else "is guaranteed exact"
    return f"Its answer {found.vertices.tolist()} {claim} at {found.objective}, but {_truth(case)}."


def ratio(case: Case, outcome: RunOutcome, guarantee: str | None) -> str | None:
    if not (found := outcome.solution) or found.ratio is None:
        return None
    low, high = sorted((found.objective, _best(case)[0]))
    allowed = low if found.ratio == 1 else float(found.ratio) * _ROUNDING * low
    if high > allowed:
        return f"It claims the ratio {found.ratio} at {found.objective}, but {_truth(case)}."
    return HOLDS


def bounds(case: Case, outcome: RunOutcome, guarantee: str | None) -> str | None:
    if not (found := outcome.solution) or found.bound is None:
        return None
    best = _best(case)[0]
    if best > found.bound if case.kind.maximise else best < found.bound:
        return f"It claims the bound {found.bound}, but {_truth(case)}."
    return HOLDS


def _says_exact(guarantee: str | None) -> bool:
    """'exact' and 'exact, given time' do; 'exact if the subroutine is' does not."""
    return bool(re.match(r"\s*exact\s*([,;.]|$)", guarantee or "", re.IGNORECASE))


def _best(case: Case) -> tuple[Value, list[int]]:
    """Of a case that is known to have an answer."""
    assert case.optimum
    return case.optimum


def _truth(case: Case) -> str:
    value, vertices = _best(case)
    return f"the vertices {vertices} reach {value}"


JUDGES: dict[str, Callable[[Case, RunOutcome, str | None], str | None]] = {
    judge.__name__: judge for judge in (feasibility, exactness, ratio, bounds)
}

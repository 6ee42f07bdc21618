"""From a posed question to its checked answer. Every choice of vertices takes this path."""

from dataclasses import replace
from typing import NamedTuple

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.numbers import Value
from hyperdense.model.posed import Posed
from hyperdense.solve import clock
from hyperdense.solve.rules.answers import solve_ruled
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution


class Whole(NamedTuple):
    """Of an input that stayed on a cluster."""

    n_edges: int
    total_weight: Value
    fingerprint: dict[str, int | str]


class Found(NamedTuple):
    posed: Posed
    solution: Solution
    seconds: float = 0.0
    interrupted: bool = False
    whole: Whole | None = None
    """Set if the question is posed on only a core of the input."""


def solve(posed: Posed, settings: Settings, start: Ints | None = None) -> Found:
    """`start` is an answer to beat, for a question with rows."""
    started, problem, current = clock.now(), posed.problem, posed.current
    if posed.ruling:
        found, interrupted = solve_ruled(posed, settings, start)
    else:
        found, interrupted = find_solution(problem, posed.include, posed.exclude, settings)
    # Changes that gain nothing are not worth making.
    if current is not None and not posed.violation(current):
        objective = problem.objective(current)
        if not problem.better(found.objective, objective):
            found = replace(found, vertices=current, objective=objective)
    return Found(posed, found, clock.now() - started, interrupted)

"""What people would choose without a solver, at the same size as an answer."""

import math
from fractions import Fraction

from hyperdense.model.arrays import Ints
from hyperdense.model.posed import Posed
from hyperdense.model.problems import within
from hyperdense.plugin import roles
from hyperdense.solve.settings import Settings
from hyperdense.solve.watchdog import find_solution


def most_popular(posed: Posed, chosen: Ints) -> Ints:
    """Under the question's k or budget; for other questions, at the cost of the answer."""
    problem, costs = posed.problem, posed.hypergraph.cost_amounts
    if not posed.question.has_size:
        problem = within(posed.hypergraph, Fraction(costs.total(chosen), costs.scale))
    settings = Settings(roles.BASELINE, math.inf)
    solution, interrupted = find_solution(problem, posed.include, posed.exclude, settings)
    if interrupted:
        raise KeyboardInterrupt
    return solution.vertices

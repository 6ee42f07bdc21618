"""`cpsat`: the problem as a Boolean model, on the CP-SAT solver of OR-Tools."""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any

import hyperdense as hd

Limited = hd.DkSH | hd.BudgetedDkSH | hd.MpU

_MOST_INCIDENCES = 5_000_000
_LARGEST_TOTAL = 2**53
"""CP-SAT works in integers, but hands its bound over as a float."""


@dataclass(frozen=True)
class Options:
    start: str = field(default="bound", metadata={"help": "The solver that gives a first answer."})


class CpSat:
    """A variable for each vertex and hyperedge, where a hyperedge implies all its vertices."""

    name = "cpsat"
    summary = "The Boolean model, on CP-SAT."
    guarantee = "exact, given time"
    problems = (hd.DkSH, hd.BudgetedDkSH, hd.MpU)
    options = Options

    def decline(self, problem: Limited) -> str | None:
        h = problem.hypergraph
        if h.n_incidences > _MOST_INCIDENCES:
            return f"it takes at most {_MOST_INCIDENCES:,} incidences"
        if max(h.total_weight, h.total_cost) >= _LARGEST_TOTAL:
            return "the weights or costs add up to more than a float holds exactly"
        return None

    def solve(self, problem: Limited, context: hd.Context) -> hd.Answer:
        # Imported here, so that commands which do not use it do not wait for it.
        with hd.off_clock():
            from ortools.sat.python import cp_model

        # What the other solver finds counts as reported here, since the problem is the same.
        first = context.solve(problem, context.options.start, start=context.start)
        if first.optimal:
            return hd.Answer(first.vertices, optimal=True)
        context.progress("CP-SAT")
        model = cp_model.CpModel()
        chosen = _formulate(model, problem, first.vertices, context)
        if context.should_stop():
            return hd.Answer(first.vertices, first.bound)

        class Reporter(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                context.report([v for v, x in enumerate(chosen) if self.boolean_value(x)])

        solver = cp_model.CpSolver()
        solver.parameters.random_seed = int(context.rng.integers(2**31))
        solver.parameters.num_workers = context.workers
        # Threads then take turns in a fixed order, so that a seed repeats a run.
        solver.parameters.interleave_search = context.workers > 1
        solver.parameters.catch_sigint_signal = False
        with ThreadPoolExecutor(1) as pool:
            search = pool.submit(solver.solve, model, Reporter())
            while not wait([search], timeout=0.02).done:
                if context.should_stop():
                    solver.stop_search()
        if search.result() in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            outwards = math.ceil if problem.maximise else math.floor
            context.report(bound=outwards(solver.best_objective_bound))
        # hyperdense keeps the best answer and the best bound that were reported or returned.
        return hd.Answer(first.vertices, first.bound)


def _formulate(model: Any, problem: Limited, hint: hd.Ints, context: hd.Context) -> list[Any]:
    """Fill in `model`, unless time runs out, and return the variables of the vertices."""
    h = problem.hypergraph
    hinted, hinted_edges = set(hint.tolist()), set(h.covered(hint).tolist())
    chosen, covered = [model.new_bool_var("") for _ in range(h.n_vertices)], []
    for vertex, variable in enumerate(chosen):
        model.add_hint(variable, vertex in hinted)
    for edge in range(h.n_edges):
        if context.should_stop():
            return chosen
        covered.append(variable := model.new_bool_var(""))
        model.add_hint(variable, edge in hinted_edges)
        for vertex in h.edge(edge).tolist():
            model.add_implication(variable, chosen[vertex])

    cost = sum(c * x for c, x in zip(h.costs.tolist(), chosen, strict=True))
    weight = sum(w * y for w, y in zip(h.weights.tolist(), covered, strict=True))
    if isinstance(problem, hd.MpU):
        model.add(weight >= problem.p)
        model.minimize(cost)
    else:
        model.add(cost == problem.k if isinstance(problem, hd.DkSH) else cost <= problem.budget)
        model.maximize(weight)
    return chosen

"""Answer a question about a sharded input from the smallest core that serves."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from hyperdense.cluster.core_problem import CoreProblem, can_hold
from hyperdense.cluster.peeling import Peeling, Stage
from hyperdense.cluster.shards import Sharded
from hyperdense.cluster.sizes import memory_for, too_large
from hyperdense.model.answers import Solution
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed, decided, limited, pose
from hyperdense.model.question import Question
from hyperdense.model.text import counted
from hyperdense.solve import clock
from hyperdense.solve.path import Found, Whole, solve
from hyperdense.solve.settings import Progress, Settings
from hyperdense.solve.treatments import treated

_log = logging.getLogger("hyperdense")
_SMALL = 60_000_000
"""Bytes of a core that is solved sooner than it is peeled further."""
_GROWTH = 3
_MARGIN = 2
"""A proof is easier the further the load is below the levels that matter."""


class _Best(NamedTuple):
    core: CoreProblem
    solution: Solution


def answer(data: Sharded, question: Question, settings: Settings) -> Found:
    memory = memory_for(settings.memory)
    if data.size.bytes <= min(memory, _SMALL) or not data.size.edges:
        return solve(pose(question, data.whole(memory, "It")), settings)
    question, include, exclude = data.of_table(partial(decided, question))
    sized, asked = limited(question, _summary(data))
    peeling = Peeling(data, include, exclude, costed=not treated(asked).counts)
    peeling.until(min(memory // _GROWTH**2, _SMALL), lambda stage: _show(stage, settings))
    everything = peeling.stages[0]
    if reason := treated(asked).shortfall(everything.size.vertices, everything.weight):
        raise InputError(reason)
    whole = Whole(data.size.edges, data.weights.total(), data.fingerprint)

    best: _Best | None = None
    spent, interrupted, whole_fits = 0.0, False, data.size.bytes <= memory
    stages = list(_growing([s for s in peeling.stages if can_hold(s, asked)], memory))
    for stage in stages:
        if whole_fits and not stage.rounds:
            continue
        _show(stage, settings)
        h, ids = peeling.core(stage)
        problem = treated(asked).restated(h)
        core = CoreProblem(problem, stage, ids.searchsorted(include), ids.searchsorted(exclude))
        if not core.holds_its_levels(1 if stage is stages[-1] else _MARGIN, settings):
            continue
        started = clock.now()
        attempt = core.solve(replace(settings, time_limit=settings.time_limit - spent))
        spent += clock.now() - started
        if attempt:
            best, interrupted = _joined(best, _Best(core, attempt.solution)), attempt.interrupted
            if attempt.enough or interrupted or spent > settings.time_limit / 2:
                break
        # An answer is owed, so a core that gave none has not used up the time.
        spent = min(spent, settings.time_limit / 2)
    else:
        if whole_fits:
            left = replace(settings, time_limit=settings.time_limit - spent)
            return solve(pose(question, data.whole(memory, "It")), left)
    if best is None:
        unfit = [s for s in peeling.stages if s.size.bytes > memory and can_hold(s, asked)]
        size = unfit[-1].size if unfit else data.size
        advice = "Ask for a smaller k, budget or p. " if treated(asked).limit is not None else ""
        raise too_large(
            "No core that fits can settle this question. The next is one", size, memory, advice
        )

    _log.info(
        "Solved on a core with %s.", counted(best.core.problem.hypergraph.n_incidences, "incidence")
    )
    posed = Posed(sized, best.core.problem, best.core.include, best.core.exclude)
    return Found(posed, best.solution, spent, interrupted, whole)


def _summary(data: Sharded) -> Hypergraph:
    """One hyperedge with all the weight, which is enough to put a question in units."""
    costs = data.cost_unit._like(np.ones(1, np.int64))
    return Hypergraph.from_csr([0, 1], [0], range(1), weights=data.weights, costs=costs)


def _growing(stages: list[Stage], memory: int) -> Iterator[Stage]:
    """From the smallest core to the largest that fits, in steps of a few times the size."""
    fitting, least = [stage for stage in stages if stage.size.bytes <= memory], 0
    for stage in reversed(fitting):
        if stage.size.bytes >= least or stage is fitting[0]:
            least = _GROWTH * stage.size.bytes
            yield stage


def _joined(old: _Best | None, new: _Best) -> _Best:
    """The better answer, with the tighter bound."""
    if old is None:
        return new
    better = old if new.core.problem.better(old.solution.objective, new.solution.objective) else new
    bounds = [each.solution.bound for each in (old, new) if each.solution.bound is not None]
    bound = (min if new.core.problem.maximise else max)(bounds, default=None)
    rounding_only = new.solution.rounding_only
    return better._replace(
        solution=replace(better.solution, bound=bound, rounding_only=rounding_only)
    )


def _show(stage: Stage, settings: Settings) -> None:
    if settings.progress:
        left = counted(stage.size.incidences, "incidence")
        settings.progress(Progress(f"peeling, {left} in the core", None, None, 0.0))

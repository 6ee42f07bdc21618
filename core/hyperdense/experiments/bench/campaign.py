"""Runs what a benchmark asks for and the resume file lacks, and gathers the rows."""

import logging
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hyperdense.experiments.bench.journal import Journal, digest, instance_digest, solver_digest
from hyperdense.experiments.bench.records import Records
from hyperdense.experiments.bench.sizes import Size
from hyperdense.experiments.bench.table import Benchmark, Row, filled, rows_of
from hyperdense.experiments.comparison import entered
from hyperdense.experiments.schedule import Job, finished
from hyperdense.experiments.standings import Trial
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted, number
from hyperdense.plugin.options import declared
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Progress, Settings

_log = logging.getLogger("hyperdense")

Opener = Callable[[Any], tuple[Hypergraph, Settings]]
"""Reads an instance, and gives the settings with its included and excluded vertices."""


@dataclass(frozen=True)
class Plan:
    instances: Mapping[str, Any]
    sizes: Sequence[Size]
    solvers: list[str]
    named: bool
    """Whether the user chose the solvers. If not, those of other questions get no row."""
    seeds: Sequence[int]
    records: Records


@dataclass
class _Question:
    asked: Row
    runs: dict[str, Row] = field(default_factory=dict)
    """By their keys in the resume file."""
    fault: InputError | None = None


class Campaign:
    """One instance is read at a time, and one that is at fault does not stop the others."""

    def __init__(self, plan: Plan, settings: Settings, journal: Journal) -> None:
        self._plan, self._settings, self._journal = plan, settings, journal
        self._code = {name: solver_digest(settings.registry.solver(name)) for name in plan.solvers}
        self._questions: list[_Question] = []
        self._trials: dict[str, Trial] = {}
        self._started = time.monotonic()

    def run(self, opened: Opener) -> Benchmark:
        complete, new = False, 0
        ending = finished(self._groups(opened), self._settings.scheduler)
        with suppress(KeyboardInterrupt), closing(ending):
            for job, trial in ending:
                key, asked = job.tag
                self._journal.add(key, asked, trial)
                self._trials[key], new = trial, new + 1
                self._show(_in_words(asked, trial))
            complete = True
        if complete and not self._trials:
            faults = (question.fault for question in self._questions if question.fault)
            raise next(faults, InputError("None of the solvers answers this question."))
        if resumed := len(self._trials) - new:
            note = "Took %s from %s. Delete that file to run them again."
            _log.warning(note, counted(resumed, "finished run"), self._journal.path)
        rows = tuple(row for question in self._questions for row in self._rows(question))
        self._plan.records.note_if_unused()
        for note in dict.fromkeys(filter(None, map(_contradiction, rows))):
            _log.warning("%s", note)
        return Benchmark(rows, complete)

    def _show(self, stage: str) -> None:
        if self._settings.progress:
            self._settings.progress(Progress(stage, None, None, time.monotonic() - self._started))

    def _groups(self, opened: Opener) -> Iterator[list[Job]]:
        firsts: dict[object, str] = {}
        for place, (name, data) in enumerate(self._plan.instances.items(), 1):
            self._show(f"{name} ({place:,} of {len(self._plan.instances):,})")
            try:
                h, settings = opened(data)
                if not h.n_edges:
                    raise InputError("The input has no hyperedges.")
            except InputError as error:
                self._skip(name, self._plan.sizes, error)
                continue
            jobs, content = list[Job](), instance_digest(h)
            # Each file of a collection may stand for all of it.
            files = frozenset(h.origin.paths) if isinstance(data, Path) else None
            if files and (first := firsts.setdefault((files, content), name)) != name:
                _log.warning("Left out %s, which is one instance together with %s.", name, first)
                continue
            for size in (size.on(h) for size in self._plan.sizes):
                try:
                    problem, parameters = size.pose(h)
                    contest = Contest.of(problem, settings)
                    left = contest.remaining() or problem
                except InputError as error:
                    self._skip(name, [size], error)
                    continue
                names = entered(left, self._plan.solvers, settings, named=self._plan.named)
                question = _Question({"instance": name, **size.columns()})
                self._questions.append(question)
                jobs += self._jobs(question, contest, names, digest(content, parameters))
            yield jobs

    def _jobs(self, question: _Question, first: Contest, names: list[str], posed: str) -> list[Job]:
        jobs, terms = [], _terms(first.settings)
        for seed in self._plan.seeds:
            contest = replace(first, settings={**first.settings, "seed": seed})
            for solver in names:
                asked = question.asked | {"solver": solver, "seed": seed}
                key = digest(asked, posed, terms, self._code[solver])
                question.runs[key] = asked
                if trial := self._journal.trials.get(key):
                    self._trials[key] = trial
                else:
                    jobs.append(Job(contest, solver, (key, asked)))
        return jobs

    def _skip(self, name: str, sizes: Sequence[Size], fault: InputError) -> None:
        if len(sizes) < len(self._plan.sizes):
            _log.warning("Skipped one size of %s. %s", name, fault)
        elif len(self._plan.instances) > 1:
            _log.warning("Skipped %s. %s", name, fault)
        asked = ({"instance": name, **size.columns()} for size in sizes)
        self._questions += [_Question(each, fault=fault) for each in asked]

    def _rows(self, question: _Question) -> list[Row]:
        limit = self._settings.time_limit
        shared = {
            "time_limit": None if limit == float("inf") else float(limit),
            "options": " ".join(sorted(_options_in_words(self._settings))) or None,
        }
        if question.fault:
            shared |= question.asked | {"status": "skipped", "reason": str(question.fault)}
            return [
                filled(shared | {"solver": solver, "seed": seed})
                for seed in self._plan.seeds
                for solver in self._plan.solvers
            ]
        done = [key for key in question.runs if key in self._trials]
        runs = [(question.runs[key] | shared, self._trials[key]) for key in done]
        return rows_of(runs, self._plan.records.of(question.asked)) if runs else []


def _terms(settings: Mapping[str, Any]) -> str:
    """A digest of every setting but the seed, so that one that is added later counts too."""
    spelt = {name: [*map(int, settings[name])] for name in ("include", "exclude")}
    spelt["options"] = sorted(settings["options"].items())
    plain = {"seed": 0, "time_limit": float(settings["time_limit"]), "gap": str(settings["gap"])}
    return digest(sorted({**settings, **spelt, **plain}.items()))


def _options_in_words(settings: Settings) -> Iterator[str]:
    for solver, given in settings.options_by_solver.items():
        own = declared(settings.registry.solver(solver))
        secret = {name for name, option in own.items() if option.secret}
        for name, value in given.items():
            yield f"{solver}.{name}={'(hidden)' if name in secret else value}"


def _contradiction(row: Row) -> str | None:
    """A value from elsewhere comes without its answer, so it refutes nothing."""
    if row["refuted"]:
        return f"A bound of {row['solver']} is false: another answer beats it."
    best, bound = row["best_known"], row["bound"]
    if bound is None or not (best < bound if row["problem"] == "mpu" else best > bound):
        return None
    return (
        f"On {row['instance']}, the best known value {number(best)} beats the bound "
        f"{number(bound)} of {row['solver']}, so one of the two is false."
    )


def _in_words(asked: Row, trial: Trial) -> str:
    size = [f"{name} = {asked[name]}" for name in ("k", "budget", "p") if asked[name] is not None]
    run = ", ".join([asked["instance"], *size, trial.solver, f"seed {asked['seed']}"])
    if trial.objective is None:
        return f"{run}: {trial.status}: {trial.reason}"
    return f"{run}: {number(trial.objective)}, {trial.status}, in {trial.seconds:.2f} s"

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
from hyperdense.experiments.bench.sizes import asked_of, columns_of
from hyperdense.experiments.bench.table import Benchmark, Row, filled, rows_of
from hyperdense.experiments.comparison import entered
from hyperdense.experiments.schedule import Job, finished
from hyperdense.experiments.standings import Trial
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import pose
from hyperdense.model.question import SIZES, Question, maximises
from hyperdense.model.text import counted, number
from hyperdense.plugin.options import declared
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Progress, Settings

_log = logging.getLogger("hyperdense")

Opener = Callable[[Any], Hypergraph]


@dataclass(frozen=True)
class Agenda:
    instances: Mapping[str, Any]
    sizes: Sequence[Question]
    solvers: list[str]
    named: bool
    """Whether the user chose the solvers. If not, those of other questions get no row."""
    seeds: Sequence[int]
    records: Records


@dataclass
class _Heat:
    """The runs of one question on one instance."""

    asked: Row
    runs: dict[str, Row] = field(default_factory=dict)
    """By their keys in the resume file."""
    fault: InputError | None = None


class Campaign:
    """One instance is read at a time, and one that is at fault does not stop the others."""

    def __init__(self, agenda: Agenda, settings: Settings, journal: Journal) -> None:
        self._agenda, self._settings, self._journal = agenda, settings, journal
        self._code = {
            name: solver_digest(settings.registry.solver(name)) for name in agenda.solvers
        }
        self._heats: list[_Heat] = []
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
            faults = (heat.fault for heat in self._heats if heat.fault)
            raise next(faults, InputError("None of the solvers answers this question."))
        if resumed := len(self._trials) - new:
            note = "Took %s from %s. Delete that file to run them again."
            _log.warning(note, counted(resumed, "finished run"), self._journal.path)
        rows = tuple(row for heat in self._heats for row in self._rows(heat))
        self._agenda.records.note_if_unused()
        for note in dict.fromkeys(filter(None, map(_contradiction, rows))):
            _log.warning("%s", note)
        return Benchmark(rows, complete)

    def _show(self, stage: str) -> None:
        if self._settings.progress:
            self._settings.progress(Progress(stage, None, None, time.monotonic() - self._started))

    def _groups(self, opened: Opener) -> Iterator[list[Job]]:
        firsts: dict[object, str] = {}
        for place, (name, data) in enumerate(self._agenda.instances.items(), 1):
            self._show(f"{name} ({place:,} of {len(self._agenda.instances):,})")
            try:
                h = opened(data)
                if not h.n_edges:
                    raise InputError("The input has no hyperedges.")
            except InputError as error:
                self._skip(name, self._agenda.sizes, error)
                continue
            jobs, content = list[Job](), instance_digest(h)
            # Each file of a collection may stand for all of it.
            files = frozenset(h.origin.paths) if isinstance(data, Path) else None
            if files and (first := firsts.setdefault((files, content), name)) != name:
                _log.warning("Left out %s, which is one instance together with %s.", name, first)
                continue
            for size in (asked_of(h, size) for size in self._agenda.sizes):
                try:
                    posed = pose(size, h)
                    contest = Contest.of(
                        posed.problem, self._settings, posed.include, posed.exclude
                    )
                    left = contest.remaining() or posed.problem
                except InputError as error:
                    self._skip(name, [size], error)
                    continue
                names = entered(
                    left, self._agenda.solvers, self._settings, named=self._agenda.named
                )
                heat = _Heat({"instance": name, **columns_of(size)})
                self._heats.append(heat)
                parameters = replace(posed.question, include=(), exclude=()).parameters
                jobs += self._jobs(heat, contest, names, digest(content, parameters))
            yield jobs

    def _jobs(self, heat: _Heat, first: Contest, names: list[str], posed: str) -> list[Job]:
        jobs, terms = [], _terms(first)
        for seed in self._agenda.seeds:
            contest = replace(first, settings={**first.settings, "seed": seed})
            for solver in names:
                asked = heat.asked | {"solver": solver, "seed": seed}
                key = digest(asked, posed, terms, self._code[solver])
                heat.runs[key] = asked
                if trial := self._journal.trials.get(key):
                    self._trials[key] = trial
                else:
                    jobs.append(Job(contest, solver, (key, asked)))
        return jobs

    def _skip(self, name: str, sizes: Sequence[Question], fault: InputError) -> None:
        if len(sizes) < len(self._agenda.sizes):
            _log.warning("Skipped one size of %s. %s", name, fault)
        elif len(self._agenda.instances) > 1:
            _log.warning("Skipped %s. %s", name, fault)
        asked = ({"instance": name, **columns_of(size)} for size in sizes)
        self._heats += [_Heat(each, fault=fault) for each in asked]

    def _rows(self, heat: _Heat) -> list[Row]:
        limit = self._settings.time_limit
        shared = {
            "time_limit": None if limit == float("inf") else float(limit),
            "options": " ".join(sorted(_options_in_words(self._settings))) or None,
        }
        if heat.fault:
            shared |= heat.asked | {"status": "skipped", "reason": str(heat.fault)}
            return [
                filled(shared | {"solver": solver, "seed": seed})
                for seed in self._agenda.seeds
                for solver in self._agenda.solvers
            ]
        done = [key for key in heat.runs if key in self._trials]
        runs = [(heat.runs[key] | shared, self._trials[key]) for key in done]
        return rows_of(runs, self._agenda.records.of(heat.asked)) if runs else []


def _terms(contest: Contest) -> str:
    """A digest of every setting but the seed, so that one that is added later counts too."""
    settings = contest.settings
    spelt = {name: [*map(int, getattr(contest, name))] for name in ("include", "exclude")}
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
    if bound is None or not (best > bound if maximises(row["problem"]) else best < bound):
        return None
    return (
        f"On {row['instance']}, the best known value {number(best)} beats the bound "
        f"{number(bound)} of {row['solver']}, so one of the two is false."
    )


def _in_words(asked: Row, trial: Trial) -> str:
    size = [f"{name} = {asked[name]}" for name in SIZES if asked[name] is not None]
    run = ", ".join([asked["instance"], *size, trial.solver, f"seed {asked['seed']}"])
    if trial.objective is None:
        return f"{run}: {trial.status}: {trial.reason}"
    return f"{run}: {number(trial.objective)}, {trial.status}, in {trial.seconds:.2f} s"

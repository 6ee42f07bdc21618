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
from hyperdense.experiments.contestants import Contestant, entered
from hyperdense.experiments.schedule import Job, finished
from hyperdense.experiments.standings import Trial
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import pose
from hyperdense.model.question import SIZES, Question, maximises
from hyperdense.model.text import counted, number
from hyperdense.plugin.options import declared
from hyperdense.plugin.registry import Registry
from hyperdense.solve.contest import Contest
from hyperdense.solve.settings import Progress, Settings

_log = logging.getLogger("hyperdense")

Opener = Callable[[Any], Hypergraph]


@dataclass(frozen=True)
class Agenda:
    instances: Mapping[str, Any]
    sizes: Sequence[Question]
    contestants: list[Contestant]
    named: bool
    """Whether the user chose the solvers. If not, those of other questions get no row."""
    seeds: Sequence[int]
    records: Records


@dataclass
class _Heat:
    """The runs of one question on one instance."""

    asked: Row
    runs: dict[str, tuple[Contestant, int]] = field(default_factory=dict)
    """Who runs and with which seed, by the run's key in the resume file."""
    fault: InputError | None = None


class Campaign:
    """One instance is read at a time, and one that is at fault does not stop the others."""

    def __init__(self, agenda: Agenda, settings: Settings, journal: Journal) -> None:
        self._agenda, self._settings, self._journal = agenda, settings, journal
        solvers = {contestant.solver for contestant in agenda.contestants}
        self._code = {name: solver_digest(settings.registry.solver(name)) for name in solvers}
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
                agenda, registry = self._agenda, self._settings.registry
                contestants = entered(left, agenda.contestants, registry, named=agenda.named)
                heat = _Heat({"instance": name, **columns_of(size)})
                self._heats.append(heat)
                parameters = replace(posed.question, include=(), exclude=()).parameters
                jobs += self._jobs(heat, contest, contestants, digest(content, parameters))
            yield jobs

    def _jobs(
        self, heat: _Heat, first: Contest, contestants: list[Contestant], posed: str
    ) -> list[Job]:
        """A key does not depend on which other settings are tried, so more can be added later."""
        jobs = []
        terms = {each.name: _terms(each.entering(first)) for each in contestants}
        for seed in self._agenda.seeds:
            contest = replace(first, settings={**first.settings, "seed": seed})
            for contestant in contestants:
                asked = heat.asked | {"solver": contestant.solver, "seed": seed}
                key = digest(asked, posed, terms[contestant.name], self._code[contestant.solver])
                heat.runs[key] = contestant, seed
                if trial := self._journal.trials.get(key):
                    self._trials[key] = trial
                else:
                    tag = key, asked | {"solver": contestant.name}
                    jobs.append(Job(contestant.entering(contest), contestant.solver, tag))
        return jobs

    def _skip(self, name: str, sizes: Sequence[Question], fault: InputError) -> None:
        if len(sizes) < len(self._agenda.sizes):
            _log.warning("Skipped one size of %s. %s", name, fault)
        elif len(self._agenda.instances) > 1:
            _log.warning("Skipped %s. %s", name, fault)
        asked = ({"instance": name, **columns_of(size)} for size in sizes)
        self._heats += [_Heat(each, fault=fault) for each in asked]

    def _rows(self, heat: _Heat) -> list[Row]:
        if heat.fault:
            skipped = heat.asked | {"status": "skipped", "reason": str(heat.fault)}
            return [
                filled(skipped | self._described(contestant, seed))
                for seed in self._agenda.seeds
                for contestant in self._agenda.contestants
            ]
        runs = [
            (heat.asked | self._described(*run), self._trials[key])
            for key, run in heat.runs.items()
            if key in self._trials
        ]
        return rows_of(runs, self._agenda.records.of(heat.asked)) if runs else []

    def _described(self, contestant: Contestant, seed: int) -> Row:
        limit = self._settings.time_limit
        options = _options_in_words(contestant.options, self._settings.registry)
        return {
            "solver": contestant.name,
            "seed": seed,
            "time_limit": None if limit == float("inf") else float(limit),
            "options": " ".join(sorted(options)) or None,
        }


def _terms(contest: Contest) -> str:
    """A digest of every setting but the seed, so that one that is added later counts too."""
    settings = contest.settings
    spelt = {name: [*map(int, getattr(contest, name))] for name in ("include", "exclude")}
    spelt["options"] = sorted(settings["options"].items())
    plain = {"seed": 0, "time_limit": float(settings["time_limit"]), "gap": str(settings["gap"])}
    return digest(sorted({**settings, **spelt, **plain}.items()))


def _options_in_words(options: Mapping[str, Any], registry: Registry) -> Iterator[str]:
    for key, value in options.items():
        solver, _, name = key.rpartition(".")
        yield f"{key}={'(hidden)' if declared(registry.solver(solver))[name].secret else value}"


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
    run = ", ".join([asked["instance"], *size, asked["solver"], f"seed {asked['seed']}"])
    if trial.objective is None:
        return f"{run}: {trial.status}: {trial.reason}"
    times = f"found after {trial.found_after:.2f} of {trial.seconds:.2f} s"
    return f"{run}: {number(trial.objective)}, {trial.status}, {times}"

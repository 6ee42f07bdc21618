"""A benchmark's rows, and what they say about each solver."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from statistics import fmean
from typing import Any, Literal

from hyperdense.experiments.standings import Comparison, Trial
from hyperdense.model.answers import relative_gap
from hyperdense.model.errors import InputError
from hyperdense.model.question import maximises
from hyperdense.model.text import counted, percent, printable
from hyperdense.present.facts import Excerpt, Presentation
from hyperdense.present.tables import frame

SCHEMA_VERSION = 1
COLUMNS = (
    *("instance", "problem", "k", "budget", "p", "solver", "seed", "status", "objective", "bound"),
    *("gap", "seconds", "best_known", "gap_to_best", "refuted", "guarantee", "reason"),
    *("time_limit", "options", "schema_version", "found_after"),
)
_SHORTEST_TIME = 0.001
"""Shorter times are noise, and would make any ratio of times huge."""
_MEASURES = ("objective", "seconds", "found_after")

Row = dict[str, Any]


@dataclass(frozen=True)
class Benchmark:
    """How each solver did on many instances, as `bench` returns it.

    `rows` has a dict for each run, and `complete` is false if Ctrl-C left runs undone.
    """

    rows: tuple[Row, ...]
    complete: bool = True

    @property
    def columns(self) -> tuple[str, ...]:
        """The keys of a row, in the order of the CSV file."""
        return COLUMNS

    @property
    def maximise(self) -> bool:
        """Whether a higher objective is better, which is the same in every row."""
        return all(maximises(row["problem"]) for row in self.rows)

    @property
    def summary(self) -> list[dict[str, Any]]:
        """For each solver, best first: its runs, answers, proofs, wins, mean gap and mean times.

        Of two that tie, the one that found its answers sooner comes first.
        """
        lines = [_summed(solver, rows) for solver, rows in _by(self._run, "solver").items()]
        return sorted(lines, key=_standing)

    @property
    def _run(self) -> list[Row]:
        return [row for row in self.rows if row["status"] != "skipped"]

    def profile(
        self, measure: Literal["objective", "seconds", "found_after"]
    ) -> dict[str, list[float]]:
        """For each solver, the performance ratios of Dolan and Moré in rising order.

        There is one for each question and seed. By "objective", it is the factor by which a run is
        worse than the best known. By "seconds" or "found_after", only wins count, each against the
        fastest win. A run that does not count, or has no answer, has the ratio infinity.
        """
        if measure not in _MEASURES:
            raise InputError.unknown("measure", measure, _MEASURES)
        ratios: dict[str, list[float]] = {line["solver"]: [] for line in self.summary}
        for rows in _by(self._run, "instance", "k", "budget", "p", "seed").values():
            found = (
                _objective_ratios(rows) if measure == "objective" else _time_ratios(rows, measure)
            )
            for solver, own in ratios.items():
                own.append(found.get(solver, math.inf))
        return {solver: sorted(own) for solver, own in ratios.items()}

    def to_dict(self) -> dict[str, Any]:
        """What `bench --json` prints."""
        return {
            "schema_version": SCHEMA_VERSION,
            "complete": self.complete,
            "summary": self.summary,
            "rows": [dict(row) for row in self.rows],
        }

    def to_pandas(self) -> Any:
        """The rows as a data frame."""
        return frame(list(self.rows))

    def _present(self) -> Presentation:
        run, counts = self._run, ("runs", "answered", "optimal", "wins")
        instances, skipped = len({row["instance"] for row in run}), len(self.rows) - len(run)
        headline = f"{counted(len(run), 'run')} on {counted(instances, 'instance')}"
        times, rows = ("mean_found_after", "mean_seconds"), []
        for line in self.summary:
            means = ["-" if line["mean_gap"] is None else percent(line["mean_gap"])]
            means += ["-" if line[name] is None else f"{line[name]:.3f}" for name in times]
            rows.append(
                (printable(line["solver"]), *(f"{line[name]:,}" for name in counts), *means)
            )
        titles = {key: key.replace("_", " ") for key in ("solver", *counts, "mean_gap")}
        titles |= dict(zip(times, ("found after", "seconds"), strict=True))
        # As text, a name with its settings wraps, and leaves the figures their room.
        table = Excerpt.of("summary", "", titles, rows, ("text",))
        return Presentation("", headline + f", {skipped:,} skipped" * bool(skipped), [], [table])


def rows_of(runs: Sequence[tuple[Row, Trial]], records: Iterable[int | float]) -> list[Row]:
    """The rows of one question, from what each run was asked and how it ended."""
    problem = runs[0][0]["problem"]
    found = Comparison(problem, {}, maximises(problem), tuple(trial for _, trial in runs))
    known = [value for value in (found.objective, *records) if value is not None]
    best = (max if found.maximise else min)(known, default=None)
    rows = []
    for asked, trial in runs:
        row: Row = asdict(trial) | asked | {"best_known": best, "refuted": found.refutes(trial)}
        if trial.objective is not None:
            row["gap_to_best"] = relative_gap(row["objective"], row["best_known"])
        rows.append(filled(row))
    return rows


def filled(row: Mapping[str, Any]) -> Row:
    return {name: row.get(name) for name in COLUMNS} | {"schema_version": SCHEMA_VERSION}


def _by(rows: Iterable[Row], *names: str) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        key = tuple(row[name] for name in names)
        groups.setdefault(key if len(key) > 1 else key[0], []).append(row)
    return groups


def _summed(solver: str, rows: list[Row]) -> dict[str, Any]:
    answered = [row for row in rows if row["objective"] is not None]
    means = {
        "mean_gap": "gap_to_best",
        "mean_seconds": "seconds",
        "mean_found_after": "found_after",
    }
    return {
        "solver": solver,
        "runs": len(rows),
        "answered": len(answered),
        "optimal": sum(row["status"] == "optimal" and not row["refuted"] for row in rows),
        "wins": sum(row["gap_to_best"] == 0 for row in rows),
    } | {name: _mean([row.get(of) for row in answered]) for name, of in means.items()}


def _mean(values: list[Any]) -> float | None:
    """A run that an older release finished has no `found_after`."""
    return fmean(values) if values and None not in values else None


def _standing(line: Mapping[str, Any]) -> tuple[float, ...]:
    after = math.inf if line["mean_found_after"] is None else line["mean_found_after"]
    return -line["wins"], -line["answered"], line["mean_gap"] or 0, after


def _objective_ratios(rows: list[Row]) -> dict[str, float]:
    gaps = {row["solver"]: row["gap_to_best"] for row in rows if row["objective"] is not None}
    return {solver: 1 / (1 - gap) for solver, gap in gaps.items() if gap < 1}


def _time_ratios(rows: list[Row], measure: str) -> dict[str, float]:
    """Where `found_after` is not known, the end of the run is the latest that it can be."""
    times = {
        row["solver"]: row["seconds"] if row.get(measure) is None else row[measure]
        for row in rows
        if row["gap_to_best"] == 0
    }
    won = {solver: max(seconds, _SHORTEST_TIME) for solver, seconds in times.items()}
    return {solver: seconds / min(won.values()) for solver, seconds in won.items()}

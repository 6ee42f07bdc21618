"""One time limit, shared by the plain solve, the folds and the last solve."""

from dataclasses import replace
from typing import Any

from hyperdense.solve import clock
from hyperdense.solve.settings import Progress, Settings

_PLAIN = 0.2
_FOLDS_END = 0.85
_LEAST_SECONDS = 0.01
_NEARLY = 0.02
_MARGIN = 2
_AMPLE = 0.01


class Timetable:
    """A few folds that are solved well tell more than many that are cut off before they start.

    So a solve in a fold gets at least the time that the plain solve took to come near its answer.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings, self._started = settings, clock.now()
        self.needed = self._began = 0.0
        self._stage = ""
        self._mark: float | None = None

    @property
    def seconds(self) -> float:
        return clock.now() - self._started

    @property
    def is_over(self) -> bool:
        return self._left(_FOLDS_END) <= 0

    @property
    def is_ample(self) -> bool:
        """Whether every solve of the folds could take as long as the plain one has."""
        return self.seconds - self._began < _AMPLE * self.settings.time_limit

    def plain(self) -> Settings:
        self._stage, self._began = "the plain optimum", self.seconds
        limit = _PLAIN * self.settings.time_limit
        return replace(self.settings, time_limit=limit, progress=self._watch)

    def ended(self, objective: float) -> None:
        """Note the plain solve's answer, which may have come after its last report."""
        self._watch(Progress(self._stage, objective, None, self.seconds))

    def slice(self, fold: int, in_this_fold: int, in_later_folds: int) -> float:
        """The seconds for the next solve, given how many are still to come."""
        self._stage = f"cross-validating, fold {fold + 1}"
        left = self._left(_FOLDS_END)
        even = left / (in_this_fold + in_later_folds)
        return min(max(even, _MARGIN * self.needed), left / in_this_fold)

    def last(self, solves: int = 1) -> float:
        self._stage = "choosing"
        return self._left(1) / solves

    def within(self, seconds: float) -> Settings:
        """These solves are too short to be worth sending to a cluster."""
        own: dict[str, Any] = {"time_limit": max(seconds, _LEAST_SECONDS), "progress": self._report}
        return Settings(**{**vars(self.settings), **own, "scheduler": None, "memory": None})

    def _left(self, share: float) -> float:
        return share * self.settings.time_limit - self.seconds

    def _watch(self, progress: Progress) -> None:
        best = progress.objective
        if best is not None and (self._mark is None or abs(best - self._mark) > _NEARLY * best):
            self._mark, self.needed = best, progress.seconds
        self._report(progress)

    def _report(self, _: Progress) -> None:
        if self.settings.progress:
            self.settings.progress(Progress(self._stage, None, None, self.seconds))

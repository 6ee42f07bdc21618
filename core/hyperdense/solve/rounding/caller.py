"""What a rounded solve needs of the context that it runs in."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from hyperdense.model.answers import Solution
from hyperdense.model.arrays import Ints
from hyperdense.model.problems import Problem
from hyperdense.solve.incumbent import Incumbent


class Caller(NamedTuple):
    solve: Callable[[Problem, Callable[[Solution], object], Ints | None], Solution]
    """Runs the solver on a problem that fits, given what to do with its reports, and a start."""
    report: Callable[..., None]
    """Takes an answer, a bound and prices for the unrounded problem, and checks them exactly."""
    should_stop: Callable[[], bool]
    incumbent: Incumbent
    start: Ints | None

    @property
    def best(self) -> Solution:
        assert self.incumbent.best is not None
        return self.incumbent.best

    def outcome(self, claims: Solution | None, *, exact: bool, complete: bool) -> Solution:
        """The best answer. A guarantee that the solver earned on rounded numbers says so."""
        best = replace(self.best, rounding_only=complete and not self.best.optimal)
        if claims is None:
            return best
        if exact:
            return replace(best, guarantee=claims.guarantee, ratio=claims.ratio)
        words = claims.guarantee and claims.guarantee.removesuffix(", up to rounding")
        return replace(best, guarantee=words and f"{words}, up to rounding")

"""The checks that turn what a solver says into something to rely on."""

import math
import threading
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

from hyperdense.model.answers import Answer, Prices, Solution
from hyperdense.model.arrays import Ints, frozen
from hyperdense.model.errors import PluginError, UnansweredError
from hyperdense.model.numbers import Value
from hyperdense.model.problems import Problem
from hyperdense.solve.treatments import treated


class Incumbent:
    """The best answer and the best bound that one solver has given for one problem."""

    def __init__(self, problem: Problem, solver: str) -> None:
        self.best: Solution | None = None
        self._bound: Value | None = None
        self._prices: Prices | None = None
        self._problem, self._solver = problem, solver
        self._lock = threading.Lock()

    def offer(
        self, vertices: Any = None, bound: Any = None, *, optimal: bool = False, prices: Any = None
    ) -> None:
        """Check vertices, a bound or both, and keep them if they are no worse."""
        problem = self._problem
        if prices is not None:
            self._prices = self._checked_prices(prices)
        bounds = [] if bound is None else [self._checked_bound(bound)]
        found = None if vertices is None else self._checked_vertices(vertices)
        if found and optimal:
            bounds.append(found.objective)
        with self._lock:
            best = self.best
            if found and not (best and problem.better(best.objective, found.objective)):
                best = found
            if self._bound is not None:
                bounds.append(self._bound)
            tightest = (min if problem.maximise else max)(bounds, default=None)
            if best and tightest is not None and problem.better(best.objective, tightest):
                raise self._fault(
                    f"claimed the bound {tightest}, but found an answer of {best.objective}"
                )
            self._bound = tightest
            self.best = best and replace(best, bound=tightest, prices=self._prices)

    def require_none(self, start: Ints | None) -> None:
        """For a solver that says that there is no answer. A `start` is one."""
        if self.best or start is not None or not treated(self._problem).has_rows:
            raise self._fault("claimed that there is no answer, but there is one")

    def finish(self, answer: object) -> Solution:
        """Check what `solve` returned."""
        may_lack = treated(self._problem).has_rows
        if not isinstance(answer, Answer) or (answer.vertices is None and not may_lack):
            raise self._fault(f"returned {answer!r:.60}, not an hd.Answer with vertices")
        if not isinstance(answer.guarantee, str | None):
            raise self._fault(f"gave the guarantee {answer.guarantee!r:.60}, which is not text")
        ratio = answer.ratio
        if ratio is not None and not (isinstance(ratio, Real) and ratio >= 1):
            raise self._fault(f"gave the ratio {ratio!r:.60}, which is not a number of at least 1")
        self.offer(
            answer.vertices, answer.bound, optimal=bool(answer.optimal), prices=answer.prices
        )
        if self.best is None:
            raise UnansweredError
        return replace(self.best, guarantee=answer.guarantee, ratio=answer.ratio)

    def _checked_vertices(self, vertices: Any) -> Solution:
        count = self._problem.hypergraph.n_vertices
        try:
            given = vertices if isinstance(vertices, np.ndarray) else np.array(list(vertices))
        except (TypeError, ValueError):
            given = None
        if given is None or given.ndim != 1 or (given.size and given.dtype.kind not in "iu"):
            raise self._fault(f"gave {vertices!r:.60} as vertices, not a list of vertex ids")
        ids = np.sort(given.astype(np.int64))
        if ids.size and (ids[0] < 0 or ids[-1] >= count):
            raise self._fault(f"chose a vertex id outside 0 to {count - 1}")
        if np.any(ids[1:] == ids[:-1]):
            raise self._fault("chose a vertex twice")
        if violation := self._problem.violation(ids):
            raise self._fault(f"gave an infeasible answer: {violation}")
        return Solution(frozen(ids), self._problem.objective(ids))

    def _checked_bound(self, bound: Any) -> Value:
        real = isinstance(bound, Real) and not isinstance(bound, bool)
        if not real or not (isinstance(bound, Rational) or math.isfinite(bound)):
            raise self._fault(f"gave the bound {bound!r:.60}, which is not a finite number")
        if isinstance(bound, Integral):
            return int(bound)
        value = bound if isinstance(bound, Fraction) else Fraction(float(bound))
        h = self._problem.hypergraph
        if treated(self._problem).is_ratio or h.weight_amounts.wide or h.cost_amounts.wide:
            return value
        # The objective is a whole number of units, so the bound can be too.
        return math.floor(value) if self._problem.maximise else math.ceil(value)

    def _checked_prices(self, prices: Any) -> Prices:
        with suppress(TypeError, ValueError):
            found = np.array(prices, np.float64)
            if (
                found.shape == (len(getattr(self._problem, "rows", ())),)
                and np.isfinite(found).all()
            ):
                return frozen(found)
        raise self._fault(f"gave {prices!r:.60} as prices, not a finite number for each row")

    def _fault(self, what: str) -> PluginError:
        return PluginError(f"The solver {self._solver!r} {what}.")

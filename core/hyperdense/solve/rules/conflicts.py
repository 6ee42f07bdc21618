"""From a proof that the rules cannot all hold to a few of them that conflict.

Parts are left out for as long as the rest is still proven to have no answer. So whenever time ends,
what is left is a true conflict, if not the smallest.
"""

from dataclasses import replace

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.errors import ConflictError, UnansweredError
from hyperdense.model.posed import Posed
from hyperdense.model.rules.clauses import Clause, fixing
from hyperdense.model.rules.rows import Rows, row_sums, selected, stacked
from hyperdense.model.text import number, printable
from hyperdense.solve import clock
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated
from hyperdense.solve.watchdog import find_solution

_LEAST_SECONDS, _MOST_SECONDS, _TRY_SECONDS = 0.5, 2.0, 0.5
_MOST_TRIES = 24
"""To do without some of the groups of one rule."""
_MOST_NAMED = 8


def explained(posed: Posed, settings: Settings, deadline: float) -> ConflictError:
    assert posed.ruling
    clauses, labels = list(posed.ruling.clauses), posed.hypergraph.vertex_labels
    for flag, ids in (("--include", posed.include), ("--exclude", posed.exclude)):
        if len(ids):
            rows = stacked([fixing("", [v], chosen=flag == "--include").rows for v in ids.tolist()])
            clauses.append(Clause(flag, "rule", rows, list(map(printable, labels.take(ids)))))
    seconds = min(max(deadline - clock.now(), _LEAST_SECONDS), _MOST_SECONDS)
    search = _Narrowing(posed, clauses, replace(settings, progress=None), clock.now() + seconds)
    search.narrow()
    named = list(dict.fromkeys(clauses[at].about(x.tolist()) for at, x in search.kept.items()))
    if search.p:
        named.append(f"-p {number(posed.hypergraph.weight_amounts.value(search.p))}")
    if len(named) == 1:
        return ConflictError(f"No answer exists, since {named[0]} cannot hold{search.reason()}.")
    lines = named[:_MOST_NAMED] + [f"and {len(named) - _MOST_NAMED:,} more"] * (
        len(named) > _MOST_NAMED
    )
    listed = "".join(f"\n  {line}" for line in lines)
    return ConflictError(
        f"No answer exists, since these cannot all hold. Loosen one of them:{listed}"
    )


def any_choice(posed: Posed, rows: Rows, p: int, settings: Settings, *decided: Ids) -> Ints | None:
    """One that meets the rows and covers p; None if time ends first. Raises `ConflictError`.

    With nothing to gain or to pay, the first answer is optimal and ends the solve.
    """
    h = posed.problem.hypergraph
    h = h.replace(costs=Amounts(np.zeros(h.n_vertices, np.int64))) if p else h.select_edges([])
    problem = posed.under(rows, p or None, h)
    include, exclude = decided or ((), ())
    try:
        found, interrupted = find_solution(problem, include, exclude, settings)
    except UnansweredError:
        return None
    if interrupted:
        raise KeyboardInterrupt
    return found.vertices


class _Narrowing:
    def __init__(
        self, posed: Posed, clauses: list[Clause], settings: Settings, deadline: float
    ) -> None:
        self._posed, self._clauses = posed, clauses
        self._settings, self._deadline = settings, deadline
        self.kept: dict[int, Ints]
        self.kept = {at: np.arange(len(x.rows)) for at, x in enumerate(clauses) if len(x.rows)}
        self.p = treated(posed.problem).limit or 0

    def narrow(self) -> None:
        if self.p and self._conflict(self.kept, 0):
            self.p = 0
        self._without_some(list(self.kept)[::-1])
        for at in list(self.kept):
            self._with_fewer_rows(at)

    def _without_some(self, places: list[int]) -> None:
        if self._conflict(rest := {k: x for k, x in self.kept.items() if k not in places}, self.p):
            self.kept = rest
        elif len(places) > 1:
            self._without_some(places[: len(places) // 2])
            self._without_some(places[len(places) // 2 :])

    def _with_fewer_rows(self, at: int) -> None:
        waiting, failures = np.array_split(self.kept[at], 2), 0
        while waiting and failures < _MOST_TRIES and len(self.kept[at]) > 1:
            rest = self.kept | {at: np.setdiff1d(self.kept[at], part := waiting.pop())}
            if len(rest[at]) and self._conflict(rest, self.p):
                self.kept = rest
            else:
                failures += 1
                waiting += np.array_split(part, 2) if len(part) > 1 else []

    def _conflict(self, kept: dict[int, Ints], p: int) -> bool:
        if (seconds := min(self._deadline - clock.now(), _TRY_SECONDS)) <= 0:
            return False
        rows = stacked([selected(self._clauses[at].rows, some) for at, some in kept.items()])
        try:
            any_choice(self._posed, rows, p, replace(self._settings, time_limit=seconds))
        except ConflictError:
            return True
        return False

    def reason(self) -> str:
        """Of a conflict within one rule, or of a p alone."""
        for at, some in self.kept.items():
            clause, rows = self._clauses[at], selected(self._clauses[at].rows, some[:1])
            (least,) = row_sums(rows, np.minimum(rows.amounts, 0))
            if clause.unit and least > rows.limits[0]:
                end = "least" if clause.unit > 0 else "most"
                return f": the {end} that any choice has is {number(clause.measured(least))}"
        weights = self._posed.hypergraph.weight_amounts
        return "" if self.kept else f": all the weight is {number(weights.value(weights.total()))}"

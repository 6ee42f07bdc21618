"""One choice of vertices, in the user's own labels and units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Literal, Self

import numpy as np

from hyperdense.analysis.baseline import Baseline, strongest
from hyperdense.analysis.breakdown import Breakdown, broken_down
from hyperdense.analysis.changes import Changes
from hyperdense.analysis.estimates import Estimate, Smoothing
from hyperdense.analysis.explanation import Explanation, explain
from hyperdense.analysis.holdout import Holdout, Verdict, tested
from hyperdense.analysis.meeting import Met, Wholly, meetings, wholly
from hyperdense.analysis.uncovered import Uncovered, uncovered
from hyperdense.analysis.usage import Usage, usage
from hyperdense.io.holdouts import read_like
from hyperdense.io.memory import reading_fields
from hyperdense.model.answers import Solution, in_user_units, relative_gap
from hyperdense.model.arrays import Ints, frozen
from hyperdense.model.errors import InputError
from hyperdense.model.fields import density_text, jsonable, plain_fields
from hyperdense.model.fingerprint import of_question
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.numbers import plain
from hyperdense.model.posed import recalled
from hyperdense.model.problems import Problem
from hyperdense.model.program import Program, program_of, refuse_program
from hyperdense.model.question import Question
from hyperdense.present.charts import Chart
from hyperdense.present.facts import Presentation
from hyperdense.present.tables import Table
from hyperdense.present.wording import Wording
from hyperdense.results.answer import rules, summary
from hyperdense.results.answer.proof import WrittenProof
from hyperdense.results.answer.tables import AnswerTables
from hyperdense.results.outcome import EXPORT, Makers, Outcome
from hyperdense.solve.path import Found, Whole
from hyperdense.solve.treatments import treated

_UNCOVERED = "The list of what is uncovered"


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Outcome):
    """The answer to `dksh`, `mpu` or `min_exp`, checked, and in your own labels and units.

    Attributes
    ----------
    problem, parameters
        The question, such as "dksh", and what an answer must meet, such as {"k": 2}.
    status
        "optimal" only if it is proven that no answer is better, and otherwise "feasible".
    objective
        The `covered_weight` for `dksh`, the `cost` for `mpu`, and the density for `min_exp`.
    bound, gap
        No answer is better than the bound, and the gap is its difference from the objective over
        the larger of the two. Both are None if the solver proved no bound.
    rounding_only
        Whether the search is complete, so that the gap is only what was left open by rounding
        weights and costs with very many digits to 64 bits.
    density
        The covered weight divided by the cost, as a Fraction. None if the cost is 0.
    guarantee
        The solver's worst-case ratio in words, if this run earned it.
    seconds
        The time spent solving, without reading.
    vertex_ids, edge_ids
        The ids of `vertices` and `edges` in `hypergraph`, which is the input.
    whole
        None unless a cluster kept the input, so that `hypergraph` is only a dense core of it. The
        objective, the bound and the status still hold for all of it.
    explanation, uncovered, holdout, smoothing, changes
        Each is None unless it was asked for: the last two by `smooth` and `current`.
    baseline
        With a holdout: the simple ranking that covers the most of it, and who wins.
    verdict
        The same against the vertices of highest degree alone: the `winner`, which is "answer",
        "popular" or "neither", the answer's `lead`, and the `margin` of chance. If the question had
        `current`, its `current` scores those vertices on the holdout too.
    rules
        None unless the question has rules. For each `rule`, and each `group` of one with "per", how
        much is `used`, the `limit`, and the `price`: an estimate of how much better the objective
        would be with that limit 1 looser.
    breakdown
        None unless it was asked for. It has the `column`, and for each of its `groups` how many
        are `chosen` and `available`, their `cost` and `share`, and the `covered_weight` that needs
        them.
    proof
        None unless it was asked for. It has the names of the files, `model` and `steps`, and the
        `bound` that they prove, which may be weaker than this result's.
    chart
        What other sizes would cover. `save` sets it for a sink that `draws` it.
    """

    problem: str
    status: Literal["optimal", "feasible"]
    objective: int | float
    bound: int | float | None
    gap: float | None
    covered_weight: int | float
    cost: int | float
    density: Fraction | None
    guarantee: str | None
    vertex_ids: Ints = field(repr=False)
    edge_ids: Ints = field(repr=False)
    whole: Whole | None = field(default=None, repr=False)
    rounding_only: bool = field(default=False, repr=False)
    explanation: Explanation | None = field(default=None, repr=False)
    holdout: Holdout | None = field(default=None, repr=False)
    verdict: Verdict | None = field(default=None, repr=False)
    smoothing: Smoothing | None = field(default=None, repr=False)
    uncovered: tuple[Uncovered, ...] | None = field(default=None, repr=False)
    changes: Changes | None = field(default=None, repr=False)
    chart: Chart | None = field(default=None, repr=False)
    baseline: Baseline | None = field(default=None, repr=False)
    rules: tuple[Usage, ...] | None = field(default=None, repr=False)
    breakdown: Breakdown | None = field(default=None, repr=False)
    proof: WrittenProof | None = field(default=None, repr=False)
    _rival: Baseline | None = field(default=None, repr=False)
    """As `baseline`, on the input. It comes with an explanation."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        solution: Solution,
        parameters: Mapping[str, Any],
        solver: str,
        seconds: float,
    ) -> Self:
        """Express a solution in the user's labels and units. It is taken on trust: see `verify`."""
        question = Question.from_parameters(treated(problem).question, parameters, strict=False)
        found = Found(recalled(question, problem.hypergraph, problem), solution, seconds)
        return replace(cls._from(found, solver), parameters=parameters)

    @classmethod
    def _from(cls, found: Found, solver: str, **more: Any) -> Self:
        posed, solution = found.posed, found.solution
        h, edges, bound = posed.hypergraph, posed.covered(solution.vertices), solution.bound
        weight = Fraction(h.weight_amounts.total(edges), h.weight_amounts.scale)
        cost = Fraction(h.cost_amounts.total(solution.vertices), h.cost_amounts.scale)
        objective, shown_bound = in_user_units(posed.problem, solution.objective, bound)
        return cls(
            _posed=posed,
            problem=posed.question.kind,
            parameters=posed.question.parameters,
            solver=solver,
            status="optimal" if solution.optimal else "feasible",
            objective=objective,
            bound=shown_bound,
            gap=None if bound is None else relative_gap(solution.objective, bound),
            covered_weight=plain(weight),
            cost=plain(cost),
            density=weight / cost if cost else None,
            guarantee=solution.guarantee,
            seconds=found.seconds,
            hypergraph=h,
            vertex_ids=frozen(solution.vertices),
            edge_ids=frozen(edges),
            whole=found.whole,
            rounding_only=solution.rounding_only and not solution.optimal,
            rules=usage(posed, solution),
            **more,
        )

    @cached_property
    def vertices(self) -> tuple[Label, ...]:
        """The labels of the chosen vertices."""
        return tuple(self.hypergraph.vertex_labels.take(self.vertex_ids))

    @cached_property
    def edges(self) -> tuple[Label, ...]:
        """The labels of every covered hyperedge."""
        return tuple(self.hypergraph.edge_labels.take(self.edge_ids))

    @cached_property
    def runs(self) -> tuple[Label, ...] | None:
        """For a table of intervals, the chosen vertices with neighbours joined; otherwise None."""
        runs = self.hypergraph.vertex_labels.runs(self.vertex_ids)
        return None if runs is None else tuple(runs)

    @cached_property
    def met(self) -> tuple[Met, ...] | None:
        """With substitutes, parts or near misses: how hyperedges are met that are not all chosen.

        Each has the `edge`, its `substitutes` as pairs of the wanted vertex and the one that stands
        in, what is `made`, and what is `missing`.
        """
        if not (gating := self._posed.gating):
            return None
        return tuple(x for x in meetings(gating, self.vertex_ids, self.edge_ids) if any(x[1:]))

    @cached_property
    def wholly_covered(self) -> Wholly | None:
        """With near misses: the `edges` that miss nothing, their `covered_weight` and `share`.

        Its `line_share` is the share of all incidences whose vertex is met.
        """
        gating, is_asked = self._posed.gating, self._posed.question.allow_missing is not None
        return wholly(gating, self.vertex_ids) if gating and is_asked else None

    def subhypergraph(self) -> Hypergraph:
        """Only the chosen vertices and the hyperedges that they cover, which are kept whole."""
        if not self._posed.gating:
            return self.hypergraph.induced(self.vertex_ids)
        h = self.hypergraph.select_edges(self.edge_ids)
        return h.induced(np.union1d(self.vertex_ids, h.edge_vertices))

    def program(self) -> Program:
        """The question as an integer program, whose optimum is the best `objective`."""
        self._require_whole("An integer program")
        flag = self._posed.question.for_new_data or (self.smoothing and "--smooth") or None
        refuse_program(self.problem, flag, "An integer program")
        return program_of(self._posed)

    def with_explanation(self) -> Self:
        """A copy whose `explanation` says what each vertex is worth, and what to add next."""
        self._require_whole("An explanation")
        rival = strongest(self._posed, self.vertex_ids, self.hypergraph)
        return replace(self, explanation=explain(self._posed, self.vertex_ids), _rival=rival)

    def with_uncovered(self) -> Self:
        """A copy whose `uncovered` lists each missed `edge` and what it `lacks`, fewest first."""
        self._require_whole(_UNCOVERED)
        return replace(self, uncovered=uncovered(self._posed, self.vertex_ids))

    def with_breakdown(self, column: str) -> Self:
        """A copy whose `breakdown` shows the choice by a column of the catalog."""
        self._require_whole("A breakdown")
        return replace(self, breakdown=broken_down(self._posed, self.vertex_ids, column))

    def with_holdout(self, other: Any, **reading: Any) -> Self:
        """A copy whose `holdout`, `baseline` and `verdict` score the choice on other data.

        That is read as the input was, but for the keywords of `load` that are given here. Its
        vertices are matched by label.
        """
        self._require_whole("A holdout")
        return self._held_out(read_like(self.hypergraph, other, reading))

    def _held_out(self, other: Hypergraph) -> Self:
        holdout, verdict = tested(self._posed, self.vertex_ids, other)
        rival = strongest(self._posed, self.vertex_ids, other)
        return replace(self, holdout=holdout, verdict=verdict, baseline=rival)

    def _require_whole(self, what: str) -> None:
        if self.whole:
            raise InputError(
                f"{what} needs the whole input, and the cluster sent only a core. "
                "Add --explain, which fetches all of it, or in Python solve what hd.load reads."
            )

    def table(self, name: str, most: int | None = None) -> Table:
        if name == "uncovered":
            self._require_whole(_UNCOVERED)
        return super().table(name, most)

    def to_pandas(self, table: str = "chosen") -> Any:
        """One of `tables` as a data frame: "chosen", "covered", "uncovered", "rules" and so on."""
        return self.table(table).to_pandas()

    def _makers(self) -> Makers:
        tables = AnswerTables(
            self._posed, self.vertex_ids, self.edge_ids, bool(self.whole), self.breakdown
        )
        posed, words = self._posed, Wording(self.hypergraph)
        portions = self.breakdown and partial(rules.portions, posed, self.breakdown, words)
        return {
            "chosen": tables.chosen,
            **({"rules": partial(rules.table, posed, self.rules, words)} if self.rules else {}),
            **({"breakdown": portions} if portions else {}),
            **({"changes": partial(tables.changes, self.changes)} if self.changes else {}),
            "covered": tables.covered,
            **({} if self.whole else {"uncovered": tables.uncovered}),
            EXPORT: tables.export,
        }

    def to_dict(self) -> dict[str, Any]:
        h, dropped = self.hypergraph, self.changes.drop if self.changes else ()
        figures = ("status", "objective", "bound", "gap", "covered_weight", "cost")
        return self._document(
            self.problem,
            [*self.vertices, *dropped],
            **{name: getattr(self, name) for name in figures},
            density=density_text(self.density),
            vertices=jsonable(self.vertices),
            edges=jsonable(self.edges),
            guarantee=self.guarantee,
            fingerprint=self.whole.fingerprint if self.whole else of_question(self._posed),
            **reading_fields(h.origin),
            **dict(self._optional_fields()),
        )

    def _optional_fields(self) -> Iterator[tuple[str, Any]]:
        if self.rounding_only:
            yield "rounding_only", True
        if self.proof:
            yield "proof", self.proof._asdict()
        if self.rules is not None:
            yield "rules", [_row_fields(row) for row in self.rules]
        if notes := self._posed.notes:
            yield "rule_notes", list(notes)
        if self.met is not None:
            yield "met", [row._as_json() for row in self.met]
        if self.wholly_covered:
            yield "wholly_covered", self.wholly_covered._asdict()
        if self.breakdown:
            groups = [_row_fields(row) for row in self.breakdown.groups]
            yield "breakdown", {"column": self.breakdown.column, "groups": groups}
        if self.runs is not None:
            yield "runs", jsonable(self.runs)
        if self.explanation and self._rival:
            ranking, weight, _, gain, *_ = self._rival
            rival = {"ranking": ranking, "covered_weight": weight, "gain": gain}
            yield "explanation", self.explanation.to_dict() | {"baseline": rival}
        if self.holdout and self.verdict and self.baseline:
            fields = self.holdout._asdict() | self.verdict._asdict()
            fields["baseline"] = self.baseline._asdict() | {
                "vertices": jsonable(self.baseline.vertices)
            }
            today = fields.pop("current")
            yield "holdout", fields | ({"current": today._asdict()} if today else {})
        elif self.holdout:  # As the first release saved it.
            yield "holdout", self.holdout._asdict()
        if self.smoothing:
            parts = vars(self.smoothing).items()
            yield "smoothing", {k: x._asdict() if isinstance(x, Estimate) else x for k, x in parts}
        if self.changes:
            yield "changes", plain_fields(vars(self.changes))
        if self.uncovered is not None:
            yield "uncovered", [plain_fields(row._asdict()) for row in self.uncovered]

    def present(self) -> Presentation:
        return summary.presentation(self)


def _row_fields(row: Any) -> dict[str, Any]:
    return {name: None if x is None else jsonable(x) for name, x in row._asdict().items()}

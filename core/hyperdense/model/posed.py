"""A question put to one hypergraph: in its ids and units."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.errors import InputError, QuestionWarning
from hyperdense.model.gates.gating import Gating, gating_of
from hyperdense.model.gates.tables import Tables
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, Labels, as_read, hashable, ids_by_label
from hyperdense.model.numbers import exact, exceeds, plain
from hyperdense.model.option import Typed
from hyperdense.model.problems import (
    BudgetedDkSH,
    DkSH,
    MinExp,
    Problem,
    reaching,
    ruled,
    within,
)
from hyperdense.model.question import NO_LIMIT, NO_TARGET, Question
from hyperdense.model.rules.clauses import Ruling
from hyperdense.model.rules.rows import Rows
from hyperdense.model.rules.ruling import ruling_of
from hyperdense.model.text import number, printable

_NONE = np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Posed:
    """It alone says what a choice covers, and whether a choice is allowed."""

    question: Question
    """With its limit filled in, and its labels as the input has them."""
    problem: Problem
    """For a frontier, levels and groups, that of a budget which buys everything."""
    include: Ints
    exclude: Ints
    current: Ints | None = None
    """Today's vertices, or for a plan those that are owned."""
    unknown: tuple[Label, ...] = ()
    """Today's vertices, or the known hyperedges, that the input lacks."""
    around: tuple[Ints, Ints] = field(default=(_NONE, _NONE))
    """The vertices and the hyperedges to find groups around."""
    known: Ints = field(default_factory=lambda: _NONE)
    """The hyperedges that are known to be bad."""
    ruling: Ruling | None = None
    """The problem's rows in the user's words, if it has any. With gates it does."""
    gating: Gating | None = None
    cover: Ints = field(default_factory=lambda: _NONE)
    """The hyperedges that must be covered."""

    @property
    def hypergraph(self) -> Hypergraph:
        """The input, with any vertices that only the question names."""
        return self.gating.tables.input if self.gating else self.problem.hypergraph

    @property
    def notes(self) -> tuple[str, ...]:
        """What of the question could not be held against the input, each with a count."""
        gates = self.gating.tables.notes if self.gating else ()
        return *(self.ruling.notes if self.ruling else ()), *gates

    def covered(self, vertices: Ids) -> Ints:
        """The hyperedges that a choice completes."""
        return self.problem.hypergraph.covered(self.problem._on(vertices))

    def covering(self, other: Hypergraph) -> Callable[..., Ints]:
        """As `covered`, for other data. That may also be given labels that the input lacks."""
        if other is self.hypergraph:
            return lambda vertices, strangers=(): self.covered(vertices)
        covered: Callable[[Ints], Ints] = other.covered
        if self.gating:
            question = self.question
            if other.edge_labels._counted:  # Its third line is not the input's third.
                rows = [row for row in question.substitutes or () if len(row) == 2]
                question = replace(question, substitutes=rows)
            gating = gating_of(Tables(question, other), question.allow_missing)
            other, covered = gating.tables.input, gating.covered
        ids = ids_by_label(other.vertex_labels, list(self.hypergraph.vertex_labels))

        def there(vertices: Ints, strangers: Sequence[Label] = ()) -> Ints:
            more = ids_by_label(other.vertex_labels, list(strangers)) if strangers else _NONE
            return covered(np.setdiff1d(np.append(ids[vertices], more), [-1]))

        return there

    def violation(self, vertices: Ints) -> str | None:
        """Why these distinct ids are no answer."""
        if not np.isin(self.include, vertices).all():
            return "a vertex to include is not chosen"
        if (self.exclude < 0).any() or np.isin(self.exclude, vertices).any():
            return "a vertex to exclude is chosen, or is not in the data"
        worded = self.ruling and self.ruling.violation(self.problem._on(vertices))
        return worded or self.problem.violation(vertices)

    def under(self, rows: Rows, p: int | None, h: Hypergraph | None = None) -> Problem:
        """Another problem with its gates. `h` has the vertices of its own problem."""
        return ruled(h or self.problem.hypergraph, rows, p, getattr(self.problem, "gates", None))

    @cached_property
    def from_scratch(self) -> "Posed":
        """Without a limit on changes, to which no simple ranking is held."""
        if self.ruling is None or self.question.max_changes is None:
            return self
        question = replace(self.question, max_changes=None)
        if not (question.has_rules or self.gating):
            problem = _PROBLEMS[question.kind](question, self.hypergraph)[1]
            return replace(self, question=question, problem=problem, ruling=None)
        ruling = self.ruling.only("size", "rule")
        return replace(
            self, question=question, problem=self.under(ruling.rows, None), ruling=ruling
        )


def pose(question: Question, h: Hypergraph) -> Posed:
    """For what a person asked. A label that the input lacks is an error."""
    if not h.n_edges:
        raise InputError("The input has no hyperedges, so there is nothing to cover.")
    question, current, unknown = question.starting_from(h.origin.details.get("current")), None, ()
    if gating := _gated(question, h):
        h = gating.tables.input
        for message in gating.tables.unmatched:
            raise InputError(message)
    if question.owned is not None:
        current, unknown = _current(h, question.owned, "owned")
        question = replace(question, owned=h.vertex_labels.take(current))
    if question.current is not None:
        current, unknown = _current(h, question.current, "current")
        question = replace(question, current=h.vertex_labels.take(current))
        if question.kind == "dksh" and not question.has_size:
            question = _as_large_as(question, h, current, len(unknown))
    question, problem = limited(question, h)
    question, include, exclude = decided(question, h)
    posed = Posed(question, problem, include, exclude, current, unknown)
    return _aimed(posed) if question.kind == "groups" else _ruled(posed, gating)


def _aimed(posed: Posed) -> Posed:
    """With what to search around, and what is known. A known account may have been closed."""
    question, h = posed.question, posed.hypergraph
    if question.around or question.around_edges:
        _require_kinds(question, h)
        vertices = _ids(h.vertex_labels, question.around, "vertex to search around", h)
        edges = _ids(h.edge_labels, question.around_edges, "hyperedge to search around")
        near = h.vertex_labels.take(vertices), h.edge_labels.take(edges)
        question = replace(question, around=near[0], around_edges=near[1])
        posed = replace(posed, question=question, around=(vertices, edges))
    if not (labels := list(dict.fromkeys(map(hashable, question.known or ())))):
        return posed
    if (ids := ids_by_label(h.edge_labels, labels)).max() < 0:
        raise InputError(
            f"None of the known hyperedges is in the input. They are {labels[:3]}, and the input "
            f"has {h.edge_labels[:3]}. List them as the input calls them."
        )
    question = replace(question, known=h.edge_labels.take(np.unique(ids[ids >= 0])))
    unknown = tuple(labels[at] for at in np.flatnonzero(ids < 0))
    return replace(posed, question=question, known=_called(h, question.known), unknown=unknown)


def _require_kinds(question: Question, h: Hypergraph) -> None:
    """It is easy to give an account for an identifier, or to ask for one that is ignored."""
    sides = (
        (question.around, h.vertex_labels, h.edge_labels, "a hyperedge. Use --around-edge"),
        (question.around_edges, h.edge_labels, h.vertex_labels, "a vertex. Use --around"),
    )
    for given, own, others, way in sides:
        for label in (x for x, at in zip(given, own.find(given), strict=True) if at is None):
            if as_read([label], h.vertex_labels, h.origin) == [None]:
                raise InputError(f"{label!r} is ignored, so no group can hold it.")
            if others.find([label]) != [None]:
                raise InputError(f"{label!r} is {way}.")


def _called(h: Hypergraph, labels: Iterable[Label]) -> Ints:
    """Several hyperedges may have one name."""
    named = set(labels)
    return np.flatnonzero([x in named for x in h.edge_labels]) if named else _NONE


def recalled(question: Question, h: Hypergraph, problem: Problem | None = None) -> Posed:
    """For what a result says was asked. A label that the input lacks has the id -1."""

    if gating := None if problem else _gated(question, h):
        h = gating.tables.input

    def ids(labels: Iterable[Label]) -> Ints:
        return np.unique(ids_by_label(h.vertex_labels, list(labels))) if labels else _NONE

    held = question.owned if question.current is None else question.current
    current = None if held is None else np.setdiff1d(ids(held), [-1])
    decisions = ids(question.include), ids(question.exclude), current
    if problem:
        return Posed(question, problem, *decisions)
    if question.kind == "groups":
        return _aimed(Posed(question, _everything(question, h)[1], *decisions))
    return _ruled(Posed(question, _PROBLEMS[question.kind](question, h)[1], *decisions), gating)


def _gated(question: Question, h: Hypergraph) -> Gating | None:
    if not question.has_gates:
        return None
    if getattr(h, "widths", None) is not None:
        raise InputError(
            "Substitutes, parts and near misses count vertices, and these are stretches of a line. "
            "Read the intervals in whole units, such as --set unit=day."
        )
    return gating_of(Tables(question, h), question.allow_missing)


def _ruled(posed: Posed, gating: Gating | None) -> Posed:
    """With its problem as one with rows, if the question has any, or has gates."""
    question, h = posed.question, posed.hypergraph
    if not (question.has_rules or gating) and question.max_changes is None:
        return posed
    wanted = [x if isinstance(x, Typed) else hashable(x) for x in question.cover]
    first = _ids(h.edge_labels, wanted, "hyperedge to cover")
    question = replace(question, cover=h.edge_labels.take(first))
    cover = _called(h, question.cover)
    wired = gating.hypergraph if gating else h
    question, ruling = ruling_of(
        question, h, posed.current, posed.exclude, wired.select_edges(cover)
    )
    problem = ruled(
        wired, ruling.rows, getattr(posed.problem, "p", None), gating.gates if gating else None
    )
    return replace(
        posed, question=question, problem=problem, ruling=ruling, gating=gating, cover=cover
    )


def limited(question: Question, h: Hypergraph) -> tuple[Question, Problem]:
    """The part of `pose` that needs only the totals and the units of `h`."""
    if question.kind == "dksh" and not question.has_size:
        question = replace(question, budget=h.origin.details.get("budget"))
    is_unpriced = "catalog" in h.origin._keywords and not h.origin.cost_kind
    if question.budget is not None and is_unpriced and h.cost_amounts.all_one:
        message = "Every vertex costs 1, so --budget counts them. Name a column of costs with "
        warnings.warn(f"{message}--cost-column, or limit a sum with --rule.", QuestionWarning, 2)
    if question.p is not None and question.share is None:
        _warn_of_share(plain(exact(question.p, "p")), h)
    return _PROBLEMS[question.kind](question, h)


def decided(question: Question, h: Hypergraph) -> tuple[Question, Ints, Ints]:
    """The part of `pose` that needs only the vertices: those to include and to exclude."""
    if not (question.include or question.exclude):
        return question, _NONE, _NONE
    labels = h.vertex_labels
    include = _ids(labels, question.include, "vertex to include", h)
    exclude = _ids(labels, question.exclude, "vertex to exclude", h)
    if len(both := np.intersect1d(include, exclude)):
        raise InputError(f"The vertex {labels[int(both[0])]!r} is both included and excluded.")
    named = replace(question, include=labels.take(include), exclude=labels.take(exclude))
    return named, include, exclude


def _dksh(question: Question, h: Hypergraph) -> tuple[Question, Problem]:
    if question.budget is not None:
        return question, within(h, exact(question.budget, "budget"))
    if question.k is None:
        if question.rule:
            return _everything(question, h)
        raise InputError(NO_LIMIT)
    return question, DkSH(h, question.k)


def _mpu(question: Question, h: Hypergraph) -> tuple[Question, Problem]:
    weights, p = h.weight_amounts, question.p
    if question.share is not None:
        problem = reaching(h, question.share * weights.total() / weights.scale)
        # In a stored result both are claims, so the answer must meet the harder.
        if p is None or not exceeds(plain(exact(p, "p")), weights.value(problem.p)):
            return replace(question, p=Fraction(problem.p, weights.scale)), problem
    if p is None:
        raise InputError(NO_TARGET)
    return question, reaching(h, exact(p, "p"))


def _everything(question: Question, h: Hypergraph) -> tuple[Question, Problem]:
    return question, BudgetedDkSH(h, h.total_cost)


_PROBLEMS: dict[str, Callable[[Question, Hypergraph], tuple[Question, Problem]]] = {
    "dksh": _dksh,
    "mpu": _mpu,
    "min-exp": lambda question, h: (question, MinExp(h)),
    **dict.fromkeys(("frontier", "plan", "levels", "groups"), _everything),
}


def _as_large_as(question: Question, h: Hypergraph, current: Ints, unknown: int) -> Question:
    """With neither a k nor a budget, the answer may take as much as today's choice does."""
    costs, most = h.cost_amounts, question.max_changes
    if not len(current):
        raise InputError("There are no current vertices to take a size from. Give -k or --budget.")
    if not costs.all_one:
        return replace(question, budget=Fraction(costs.total(current), costs.scale))
    freed = unknown if most is None else min(unknown, most)
    return replace(question, k=min(len(current) + freed, h.n_vertices))


def _current(h: Hypergraph, given: Iterable[Label], what: str) -> tuple[Ints, Any]:
    # What was merged is what it became, and what is ignored takes no place.
    labels = as_read(dict.fromkeys(map(hashable, given)), h.vertex_labels, h.origin)
    labels = [x for x in labels if x is not None]
    ids = ids_by_label(h.vertex_labels, labels)
    if labels and ids.max() < 0:
        raise InputError(
            f"None of the {what} vertices is in the input. They are {labels[:3]}, and the "
            f"input has {h.vertex_labels[:3]}. List them as the input calls them."
        )
    return np.unique(ids[ids >= 0]), tuple(labels[i] for i in np.flatnonzero(ids < 0))


def _ids(known: Labels, given: Iterable[Label], what: str, h: Hypergraph | None = None) -> Ints:
    """Sorted and distinct. With `h`, a vertex's name is told from its label."""
    wanted = list(given)
    found = dict(zip(wanted, known.find(wanted), strict=True))
    lists = [x for x, at in found.items() if at is None and isinstance(x, Typed)]
    parts = [part.strip() for text in lists for part in text.split(",")]
    pairs = [(x, at) for x, at in found.items() if x not in lists]
    pairs += zip(parts, known.find(parts), strict=True)
    for label in (label for label, at in pairs if at is None):
        if h and (named := [own for own, name in h.origin.names.items() if name == label]):
            raise InputError(
                f"{label!r} is only a name. For that {what}, give its label: "
                f"{' or '.join(map(printable, named[:5]))}."
            )
        raise InputError.unknown(f"{what}:", label, known[:100_000])
    return np.unique(np.array([at for _, at in pairs], np.int64))


def _warn_of_share(weight: float, h: Hypergraph) -> None:
    """A person who types 0.8 may mean 80%."""
    total = h.weight_amounts.value(h.total_weight)
    # A weight below 1 is plausible only if weights have decimals and it is a fair part of them.
    if weight < 1 < total and not (h.weight_amounts.scale > 1 and 20 * weight >= total):
        share = f"{100 * weight:.10g}%"
        warnings.warn(
            f"p is the weight {weight}, out of {number(total)}. For {share} of the weight, "
            f"write -p {share} (p='{share}' in Python).",
            QuestionWarning,
            stacklevel=2,
        )

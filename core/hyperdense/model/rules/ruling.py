"""A question's size, limit on changes and rules, in the ids of one hypergraph."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints, mask_of
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, as_read, ids_by_label
from hyperdense.model.numbers import exact, plain
from hyperdense.model.question import Question
from hyperdense.model.rules import clauses
from hyperdense.model.rules.clauses import Clause, Ruling
from hyperdense.model.rules.quotas import Quotas
from hyperdense.model.text import counted, number, printable


def ruling_of(
    question: Question, h: Hypergraph, current: Ints | None, exclude: Ints, cover: Hypergraph
) -> tuple[Question, Ruling]:
    """The question comes back with only the prerequisites that apply, as the input has them.

    `cover` has the hyperedges that must be covered, each of the vertices and gates that it needs.
    """
    found, notes = [*_sizes(question, h)], list[str]()
    if current is not None and question.max_changes is not None:
        is_fixed = not question.has_rules and getattr(h, "widths", None) is None
        size = question.k if is_fixed else None
        found += clauses.on_changes(h, current, question.max_changes, size)
    if question.rule:
        quotas = Quotas(h, list(question.rule), ~mask_of(exclude[exclude >= 0], h.n_vertices))
        found += quotas.clauses
        notes += quotas.notes
    if question.requires is not None:
        pairs, strays = _prerequisites(h, question.requires)
        labels = tuple(zip(*map(h.vertex_labels.take, pairs.T), strict=True))
        question = replace(question, requires=labels)
        found.append(clauses.on_prerequisites(pairs, labels))
        if strays:
            some = ", ".join(map(printable, strays[:3])) + ", ..." * (len(strays) > 3)
            what = f"the prerequisites of {counted(len(strays), 'vertex')}"
            notes.append(f"{what} that the input lacks were not needed ({some})")
    for edge, label in enumerate(cover.edge_labels):
        found.append(clauses.fixing(f"--cover {printable(label)}", cover.edge(edge), chosen=True))
    return question, Ruling(tuple(found), tuple(notes))


def _sizes(question: Question, h: Hypergraph) -> Iterator[Clause]:
    """k is exact unless there are rules. For intervals with widths it is a budget in any case."""
    if (k := question.k) is not None:
        widths = getattr(h, "widths", None)
        sizes = Amounts.ones(h.n_vertices) if widths is None else Amounts(widths)
        for side in (1,) if question.has_rules or widths is not None else (1, -1):
            yield clauses.on_total(f"-k {k:,}", "size", sizes, Fraction(k), side)
    if question.budget is not None:
        budget = exact(question.budget, "budget")
        yield clauses.on_total(f"--budget {number(plain(budget))}", "size", h.cost_amounts, budget)


def _prerequisites(h: Hypergraph, given: Any) -> tuple[Ints, list[Label]]:
    """As distinct pairs of ids; and the vertices with prerequisites that the input lacks.

    What was merged is what it became, and what is ignored is taken to be there.
    """
    ends = as_read((x for pair in given for x in pair), h.vertex_labels, h.origin)
    pairs = [pair for pair in zip(ends[::2], ends[1::2], strict=True) if None not in pair]
    ids = ids_by_label(h.vertex_labels, [x for pair in pairs for x in pair]).reshape(-1, 2)
    known = ids[:, 0] >= 0
    if pairs and not known.any():
        raise InputError(
            f"--requires matches no vertex. It starts with {[pair[0] for pair in pairs[:3]]}, and "
            f"the input has {h.vertex_labels[:3]}. List them as the input calls them."
        )
    for vertex, needed in (pairs[i] for i in np.flatnonzero(known & (ids[:, 1] < 0))):
        raise InputError(
            f"{vertex!r} requires {needed!r}, which is no vertex. If it is one that no hyperedge "
            "holds, give it a row in --catalog."
        )
    strays = list(dict.fromkeys(pairs[i][0] for i in np.flatnonzero(~known)))
    return np.unique(ids[known & (ids[:, 0] != ids[:, 1])], axis=0), strays

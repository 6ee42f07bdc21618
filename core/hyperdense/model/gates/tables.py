"""The user's substitutes and parts, in the ids of a hypergraph that has all their vertices."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from hyperdense.model.errors import InputError
from hyperdense.model.extending import with_vertices
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.labels import Label, Labels, as_read, hashable, ids_by_label
from hyperdense.model.question import Question
from hyperdense.model.rules.clauses import first_of
from hyperdense.model.text import counted, printable


class Tables:
    """What was merged is what it became, and what is ignored is taken to be there.

    A vertex that the input lacks is added to `input` if it can help to cover something.
    """

    def __init__(self, question: Question, h: Hypergraph) -> None:
        self.notes: list[str] = []
        self.unmatched: list[str] = []
        """An error for each table that has nothing to do with the input."""
        self.substitutes: dict[tuple[int, int | None], list[int]] = defaultdict(list)
        """By the wanted vertex, and the one hyperedge in which they stand in, if any."""
        self.at_hand: dict[tuple[int, int | None], Label] = {}
        """Likewise, a substitute that is ignored."""
        self.parts: dict[int, list[int]] = {}
        self._h, self._added = h, list[Label]()
        given = question.substitutes or (), question.made_from or ()
        labels = list(dict.fromkeys(x for rows in given for row in rows for x in row[:2]))
        self._ids = self._numbered(labels)
        self._wanted = set(h.union(np.arange(h.n_edges)).tolist())
        self._add_substitutes(given[0])
        self._add_parts(given[1])
        self.input = self._extended()

    def _numbered(self, labels: list[Label]) -> dict[Label, int | str | None]:
        """Each one's id; or its text if the input lacks it; or None if it is ignored."""
        became = as_read(labels, self._h.vertex_labels, self._h.origin)
        ids = ids_by_label(self._h.vertex_labels, became).tolist()
        self._strangers = {printable(x): x for x, v in zip(became, ids, strict=True) if v < 0}
        self._places: dict[int | str, int] = {}
        return {
            label: None if new is None else v if v >= 0 else printable(new)
            for label, new, v in zip(labels, became, ids, strict=True)
        }

    def _vertex(self, key: int | str) -> int:
        if isinstance(key, str) and key not in self._places:
            self._places[key] = self._h.n_vertices + len(self._added)
            self._added.append(self._strangers[key])
        return key if isinstance(key, int) else self._places[key]

    def _add_substitutes(self, rows: Sequence[Any]) -> None:
        edges = _edges_by_label(self._h, [row[2] for row in rows if len(row) > 2])
        if edges and self._h.origin._keywords.get("distinct"):
            raise InputError(
                "--distinct keeps one of several equal hyperedges, so a substitute cannot be for "
                "one of them by name. Leave out --distinct, or the third column."
            )
        idle, unknown, nowhere = list[Label](), list[Label](), list[Label]()
        standing_in = set[int]()
        for wanted, other, *where in rows:
            if (vertex := self._ids[wanted]) not in self._wanted:
                idle.append(wanted)
                continue
            assert isinstance(vertex, int)
            places: list[Any] = [None]
            if where and not (places := [e for e in edges[where[0]] if vertex in self._h.edge(e)]):
                (nowhere if edges[where[0]] else unknown).append(where[0])
            for place in places:
                if (key := self._ids[other]) is None:
                    self.at_hand[vertex, place] = other
                elif key != vertex:
                    self.substitutes[vertex, place].append(self._vertex(key))
                    standing_in.add(self._vertex(key))
        self._wanted |= standing_in
        reasons = {
            "for vertices that no hyperedge holds": idle,
            "with a third cell that names no hyperedge (each substitute needs a row)": unknown,
            "in hyperedges that do not hold the vertex": nowhere,
        }
        self._account("--substitutes", rows, reasons)

    def _add_parts(self, rows: Sequence[Any]) -> None:
        recipes: dict[Any, list[int | str | None]] = defaultdict(list)
        for made, part in rows:
            recipes[self._ids[made]].append(self._ids[part])
        recipes.pop(None, None)
        waiting = [key for key in recipes if self._places.get(key, key) in self._wanted]
        seen = set(waiting)
        for key in waiting:
            parts = [part for part in dict.fromkeys(recipes[key]) if part is not None]
            self.parts[self._vertex(key)] = list(map(self._vertex, parts))
            waiting += (more := [part for part in parts if part in recipes and part not in seen])
            seen.update(more)
        idle = [made for made, _ in rows if self._ids[made] not in seen]
        self._account("--made-from", rows, {"for vertices that no hyperedge needs": idle})

    def _account(self, flag: str, rows: Sequence[Any], reasons: dict[str, list[Label]]) -> None:
        """For each reason, a label from each row that did not apply."""
        said = [(len(idle), f"{why}: {_some(idle)}") for why, idle in reasons.items() if idle]
        self.notes += (f"{counted(n, 'row')} of {flag} did not apply, {why}" for n, why in said)
        if said and sum(n for n, _ in said) == len(rows):
            self.unmatched.append(
                f"No row of {flag} applies, since all are {'; or '.join(why for _, why in said)}. "
                f"The input has the vertices {self._h.vertex_labels[:3]} and the hyperedges "
                f"{self._h.edge_labels[:3]}. List them as the input calls them."
            )

    def _extended(self) -> Hypergraph:
        if not self._added:
            return self._h
        if isinstance(self._h, Intervals):
            raise InputError(f"{self._added[0]!r} is not on the line of these intervals.")
        what = f"{counted(len(self._added), 'vertex')} that the input lacks"
        self.notes.append(f"{what} can be chosen, to stand in or as parts: {_some(self._added)}")
        spelt = {_folded(x): x for x in self._h.vertex_labels}
        if twins := [x for x in self._added if _folded(x) in spelt]:
            self.notes.append(
                f"{twins[0]!r} is another vertex than the input's {spelt[_folded(twins[0])]!r}"
                + f", and so are {len(twins) - 1:,} more than their twins" * (len(twins) > 1)
                + "; if that is a slip, spell it as the input does"
            )
        return with_vertices(self._h, self._added)


def _folded(label: Label) -> str:
    return "".join(filter(str.isalnum, printable(label).casefold()))


def _some(labels: Iterable[Label]) -> str:
    distinct = list(dict.fromkeys(labels))
    texts = (f"'{text}'" if "," in text else text for text in map(printable, distinct[:3]))
    return first_of(texts, len(distinct))


def _edges_by_label(h: Hypergraph, wanted: list[Label]) -> dict[Label, list[int]]:
    """Several hyperedges may have one name."""
    if not wanted:
        return {}
    named: dict[Label, list[int]] = defaultdict(list)
    for edge, label in enumerate(h.edge_labels):
        named[hashable(label)].append(edge)
    found, each = ids_by_label(Labels(list(named)), wanted).tolist(), [*named.values(), []]
    return {label: each[at] for label, at in zip(wanted, found, strict=True)}

"""Judges a reading by the hypergraph that it gives, whichever source made it.

A source names what it had to guess in `Origin.guessed`. A sign of misreading refuses the input if
it speaks against one of those guesses. Against what the user or the format stated, it is at most a
note. Only the first hyperedges are looked at, so this costs the same on any input.
"""

import re
import string
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from hyperdense.io.relabelling import Relabelling, without_amount
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.text import printable

_EDGES, _INCIDENCES = 1000, 5000
_MANY = 20
"""With fewer hyperedges, honest data shows most patterns by chance."""
_SEPARATORS = {",": ",", ";": ";", "|": "|", "\n": "newline", "\t": "tab"}
_WEAK_SEPARATORS = {mark: mark for mark in ("/", "+", "&", "^", " - ", " and ")} | {" ": "space"}
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
_MEASURED = re.compile(r"[\d½¼¾⅓⅔][\d½¼¾⅓⅔./ -]*\s\D")
_SECTION = re.compile(r"[A-Z]{4,}:|\*[A-Za-z]{4,}|```\w*")
_PADDING = {"NA", "NaN", "nan", "NULL", "None", "<NA>"}
"""What R, pandas and SQL fill a short row with. A reader of text points out rarer words itself."""
_SMALL_WORDS = {"the", "of", "and", "to", "in", "is", "for", "or", "that", "this", "with"}


class Sign(NamedTuple):
    against: str
    """The keyword whose guess it puts in doubt."""
    seen: str
    otherwise: str
    """What to say if the reading is right after all."""
    advice: tuple[Mapping[str, Any], ...] = ()
    noted: bool = False
    """Whether it is worth a note where it does not refuse."""


class _Top:
    """The first hyperedges, with their labels as text."""

    def __init__(self, h: Hypergraph, relabelling: Relabelling) -> None:
        self.h, self.ignored = h, set(map(str, relabelling.ignore))
        self.amounts_settled = relabelling.drop_amounts is not None
        count = max(min(_EDGES, int(np.searchsorted(h.edge_ptr, _INCIDENCES))), 1)
        ptr = np.minimum(h.edge_ptr[: count + 1], 10 * _INCIDENCES).tolist()
        ids, at = np.unique(h.edge_vertices[: ptr[-1]], return_inverse=True)
        labels = [str(label) for label in h.vertex_labels.take(ids)]
        flat = [labels[i] for i in at.tolist()]
        self.edges = [flat[start:end] for start, end in pairwise(ptr)]
        self.uses = Counter(flat)
        self.words = {label for label in labels if not _NUMBER.fullmatch(label)}
        self.single = sum(len(edge) == 1 for edge in self.edges) / len(self.edges)
        self.as_guessed = f"--format {h.origin.guessed.get('format')}"


def judged(h: Hypergraph, relabelling: Relabelling) -> Hypergraph:
    """`h`, perhaps with a note. Raises if it is implausible even after `relabelling`."""
    if not h.n_edges or isinstance(h, Intervals):
        return h
    top, notes = _Top(h, relabelling), []
    for sign in (sign for look in _LOOKS for sign in look(top)):
        if sign.against in h.origin.guessed:
            name = h.origin.paths[0].name if h.origin.paths else "The input"
            message = f"{name}: {sign.seen} If that is meant, say {sign.otherwise}."
            raise InputError(message).advising(*sign.advice)
        notes += [sign.seen] * sign.noted
    return h.replace(origin=h.origin.noting(*notes[:1])) if notes else h


def _whole_lists(top: _Top) -> Iterator[Sign]:
    """The pieces of the labels recur far more than the labels do."""
    marks = _SEPARATORS | (_WEAK_SEPARATORS if top.single == 1 else {})
    for mark, name in marks.items():
        holding = [label for label in top.words if mark in label]
        if 10 * len(holding) < 3 * len(top.uses):
            continue
        split = {x: {p.strip(" '\"[]{}()") for p in x.split(mark)} - {""} for x in top.uses}
        pieces = Counter(piece for found in split.values() for piece in found)
        whole_reuse = top.uses.total() / len(top.uses)
        reuse = sum(len(split[x]) * n for x, n in top.uses.items()) / max(len(pieces), 1)
        sizes = set(map(len, split.values()))
        if mark in _WEAK_SEPARATORS:
            lists = reuse >= (1.5 if whole_reuse < 1.5 else 2) * whole_reuse
            lists |= "format" in top.h.origin.guessed and len(holding) == len(top.uses) > 1
        else:
            # Among hyperedges of several vertices, a label that recurs whole is a long name.
            lists = top.single >= (0.8 if whole_reuse < 2 else 1) and (
                reuse >= 1.3 * whole_reuse or (top.single == 1 and len(sizes) > 2)
            )
        example = printable(max(holding, key=lambda x: (min(len(split[x]), 4), -len(x), x)))[:60]
        seen = f"The vertex {example!r} looks like a list, which counts as one vertex."
        if lists:
            yield Sign("split", seen, "--no-split", ({"split": name},), noted=True)
        elif len(sizes) > 3 and reuse >= 4 * whole_reuse:
            yield Sign("", f"{seen} --split {name!r} takes it apart.", "", noted=True)


def _markup(top: _Top) -> Iterator[Sign]:
    """Among the commonest vertices are punctuation, tags, or the small words of a language."""
    common = [(x, n) for x, n in top.uses.most_common(8) if n >= max(2, len(top.edges) / 10)]
    marks = [x for x, _ in common if x and not x.strip(string.punctuation) and x not in top.ignored]
    blanks = [
        x for x, _ in common if x in _PADDING - top.ignored and "format" in top.h.origin.guessed
    ]
    unpaired = [x for x in top.words if any(x.count(a) != x.count(b) for a, b in ("[]", "{}"))]
    tags = [x for x in top.words if re.match(r"</?[A-Za-z]", x)]
    broken = 5 * sum(map(top.uses.__getitem__, unpaired + tags)) >= max(len(top.edges), 10)
    syntax = [x for x in marks if set(x) & set("[]{}()=;")]
    syntax += [x for x, *rest in top.edges if not rest and _SECTION.fullmatch(x)]
    if broken or syntax:
        seen = f"Vertices such as {min(syntax or unpaired + tags)[:30]!r} are markup, not labels."
        yield Sign(
            "format",
            f"{seen} Convert the file to one of the formats that are read.",
            top.as_guessed,
        )
    elif marks := marks + blanks:
        seen = f"The common vertex {marks[0]!r} looks like a separator, or stands for a blank."
        yield Sign(
            "format",
            seen,
            top.as_guessed,
            ({"ignore": (*sorted(top.ignored), *marks)},),
            noted=True,
        )
    elif len(_SMALL_WORDS & {x for x, _ in common}) >= 3:
        seen = "The commonest vertices are words such as 'the' and 'of', so this looks like prose."
        yield Sign("format", seen, top.as_guessed)


def _heading(top: _Top) -> Iterator[Sign]:
    """The first hyperedge differs in kind from the rest."""
    first, *rest = top.edges
    shown = printable(" ".join(first))[:60]
    seen = f"The first hyperedge, {shown!r}, looks like a header."
    if len(rest) >= 2 and set(first) <= top.words and all(top.uses[x] == 1 for x in first):
        reused = top.uses.total() - len(first) >= 1.5 * (len(top.uses) - len(first))
        alone = len(first) == 1 and reused and len(rest) >= 3 and top.h.origin.details.get("titled")
        # The chance that as many vertices are all found nowhere else.
        rare = (sum(n == 1 for n in top.uses.values()) - len(first) + 1) / top.uses.total()
        unlikely = len(rest) >= 10 and len(first) > 1 and rare ** len(first) < 1e-4
        if top.words == set(first) or unlikely or (alone and top.single < 0.5):
            yield Sign("header", seen, "--no-header", ({"header": True}, {"skip": 1}))
    if len(first) <= 3 and len(rest) >= 4 and not top.words and all(map(str.isdigit, first)):
        counts, n, m = set(map(int, first)), top.h.n_vertices, top.h.n_edges - 1
        if m in counts and (len(first) == 1 or _is_vertex_count(top, counts - {m} or counts, n)):
            seen = f"The first line, {shown!r}, looks like the number of lines that follow."
            yield Sign("header", seen, "--no-header", ({"skip": 1},))


def _is_vertex_count(top: _Top, counts: set[int], n: int) -> bool:
    """The counts themselves may have been read as vertices."""
    own = sum(top.uses[x] == 1 for x in top.edges[0])
    return any(n - own <= count <= n for count in counts) and (own > 0 or top.h.n_edges > _MANY)


def _wrong_columns(top: _Top) -> Iterator[Sign]:
    """Every hyperedge is one vertex, or its vertices count 1, 2, 3."""
    if len(top.edges) < _MANY:
        return
    guessed = top.h.origin.guessed
    named = "the columns with --edge-column and --vertex-column"
    if top.h.rank == 1:
        seen = "Every hyperedge has only one vertex, so the column of hyperedges groups nothing."
        if "edge_column" in guessed:
            yield Sign("edge_column", seen, named)
    elif not top.words and len(top.uses) > 2:
        steps = sorted(top.uses, key=float)
        if all(set(edge) == set(steps[: len(edge)]) for edge in top.edges):
            seen = (
                f"The vertices count {', '.join(steps[:3])} in each hyperedge, as line numbers do."
            )
            yield Sign("vertex_column", seen, named, noted="split" in guessed)


def _measures(top: _Top) -> Iterator[Sign]:
    """Labels carry an amount, so that one thing is several vertices."""
    if top.amounts_settled:
        return
    bare = {x: name for x in top.words if (name := without_amount(x)) != x}
    if len(bare) >= 0.7 * len(top.uses) and len(set(bare.values())) < len(bare):
        seen = f"Labels such as {printable(min(bare))[:40]!r} seem to hold an amount."
        yield Sign("drop_amounts", seen, "--no-drop-amounts", ({"drop_amounts": True},))
    measured = [x for x in top.words if _MEASURED.match(x)]
    if len(measured) >= max(_MANY, 0.6 * len(top.uses)) and top.uses.total() < 4 * len(top.uses):
        seen = f"Most vertices start with a number, as {printable(min(measured))[:40]!r} does."
        yield Sign(
            "",
            f"{seen} If that is an amount, --merge can join each thing's labels.",
            "",
            noted=True,
        )


_LOOKS: tuple[Callable[[_Top], Iterator[Sign]], ...] = (
    _whole_lists,
    _markup,
    _heading,
    _wrong_columns,
    _measures,
)

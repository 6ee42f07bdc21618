"""Judges a reading by the hypergraph that it gives, whichever source made it.

A source names what it had to guess in `Origin.guessed`. A sign of misreading refuses the input if
it speaks against one of those guesses. Against what the user or the format stated, it is at most a
note. Only the first hyperedges are looked at, so this costs the same on any input. A sign gives
advice only where it leaves no doubt, and otherwise asks.
"""

import re
import string
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from hyperdense.io.relabelling import Relabelling, without_amount, without_count
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.text import MISSING_WORDS, SEPARATORS, printable

_EDGES, _INCIDENCES = 1000, 5000
_MANY = 20
"""With fewer hyperedges, honest data shows most patterns by chance."""
_STRONG = {mark: mark if mark.strip() else name for name, mark in SEPARATORS.items() if mark != " "}
_STRONG |= {mark: mark for mark in "、，；"}
_WEAK = {mark: mark for mark in ("/", "+", "&", "^", " - ", " and ")} | {" ": "space"}
"""Labels often hold these too. Each has what --split calls it."""
_BRACKETED = re.compile(r"(?s)\w*[\[{(<«【](?!\s*[\[{(]).*[\]})>»】]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
_MEASURED = re.compile(r"[\d½¼¾⅓⅔][\d½¼¾⅓⅔./ -]*\s\D")
_SECTION = re.compile(r"[A-Z]{4,}:|\*[A-Za-z]{4,}|```\w*|\[\s*[\[{(].*")
_PADDING = {word for word in MISSING_WORDS if re.match("<?[Nn][A-Za-z]", word)}
"""What R, pandas and SQL fill a short row with. A reader of text points out rarer words itself."""
_SMALL_WORDS = {"the", "of", "and", "to", "in", "is", "for", "or", "that", "this", "with"}


Keywords = Mapping[str, Any]


class Sign(NamedTuple):
    against: str
    """The keyword whose guess it puts in doubt."""
    seen: str
    otherwise: str
    """What to say if the reading is right after all."""
    ways: Mapping[str, Keywords] = {}
    """What else the input may hold."""
    is_sure: bool = False
    """Whether it shows that the first of `ways` is right."""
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


def judged(h: Hypergraph, relabelling: Relabelling, distinct: bool = False) -> Hypergraph:
    """`h`, perhaps with a note. Raises if it is implausible even after `relabelling`."""
    details = dict(h.origin.details)
    if ask := details.pop("ask", None):
        h = h.replace(origin=replace(h.origin, details=details))
    if not h.n_edges or isinstance(h, Intervals):
        return h
    top, notes = _Top(h, relabelling), []
    for sign in (sign for look in _LOOKS for sign in look(top)):
        if sign.against in h.origin.guessed:
            raise _refusal(h, sign, ask)
        notes += [sign.seen] * sign.noted
    notes = notes[:1] + ([] if distinct else _on_both_ways(h))
    return h.replace(origin=h.origin.noting(*notes)) if notes else h


def _refusal(h: Hypergraph, sign: Sign, ask: Callable[[str], InputError] | None) -> InputError:
    message = f"{sign.seen} If that is meant, say {sign.otherwise}."
    name = h.origin.paths[0].name if h.origin.paths else "The input"
    error = ask(message) if ask else InputError(f"{name}: {message}")
    guess = h.origin.guessed[sign.against]
    meant = {"just what was read": {sign.against: guess}} if guess != () else {}
    error.asking({**sign.ways, **error.ways, **meant}, error.columns)
    return error.advising(*list(sign.ways.values())[: sign.is_sure])


def _whole_lists(top: _Top) -> Iterator[Sign]:
    """The pieces of the labels recur far more than the labels do, or stand in brackets."""
    found, doubtful, example = dict[str, Keywords](), [], ""
    is_sure, whole_reuse = False, top.uses.total() / len(top.uses)
    # Lists that are all different need share no piece, and then only their brackets show them.
    wrapped = top.single == 1 and all(map(_BRACKETED.fullmatch, top.uses))
    for mark, name in (_STRONG | (_WEAK if top.single == 1 else {})).items():
        holding = [label for label in top.words if mark in label]
        if 10 * len(holding) < 3 * len(top.uses) or (found and mark in _WEAK):
            continue
        split = {x: _pieces(x, mark) for x in top.uses}
        pieces = {piece for own in split.values() for piece in own}
        reuse = sum(len(split[x]) * n for x, n in top.uses.items()) / max(len(pieces), 1)
        sizes = set(map(len, split.values()))
        if mark in _WEAK:
            lists = reuse >= (1.5 if whole_reuse < 1.5 else 2) * whole_reuse
            lists |= "format" in top.h.origin.guessed and len(holding) == len(top.uses) > 1
        else:
            # Among hyperedges of several vertices, a label that recurs whole is a long name.
            lists = top.single >= (0.8 if whole_reuse < 2 else 1) and (
                reuse >= 1.3 * whole_reuse or (top.single == 1 and len(sizes) > 2)
            )
        example = example if found else max(holding, key=lambda x: (len(split[x][:4]), -len(x), x))
        if lists or (wrapped and whole_reuse < 1.5 and len(holding) > 2):
            is_sure = not found and mark in _STRONG and _stand_anywhere(list(split.values()))
            found[f"lists separated by {name!r}"] = {"split": name}
        elif (len(sizes) > 3 and reuse >= 4 * whole_reuse) or (
            mark in _STRONG
            and (top.single == whole_reuse == 1 or _stand_anywhere([*split.values()]))
        ):
            doubtful.append(name)
    seen = f"The vertex {printable(example)[:60]!r} looks like a list, which counts as one vertex."
    if found:
        yield Sign("split", seen, "--no-split", found, is_sure, noted=True)
    elif doubtful:
        yield Sign("", f"{seen} --split {doubtful[0]!r} takes it apart.", "", noted=True)


def _pieces(label: str, mark: str) -> list[str]:
    return [*dict.fromkeys(filter(None, (x.strip(" '\"[]{}()<>【】") for x in label.split(mark))))]


def _stand_anywhere(lists: list[list[str]]) -> bool:
    """In names such as 'Jam, fig', what comes first never comes later."""
    firsts = Counter(each[0] for each in lists if each)
    later = {piece for each in lists for piece in each[1:]}
    moving = sum(count for piece, count in firsts.items() if piece in later)
    lengths = sorted(len(piece) for each in lists for piece in each)
    is_prose = lengths[len(lengths) * 9 // 10] > 40
    return 2 * moving >= len(lists) and len(set(map(len, lists))) > 1 and not is_prose


def _markup(top: _Top) -> Iterator[Sign]:
    """Among the commonest vertices are punctuation, tags, or the small words of a language."""
    common = [(x, n) for x, n in top.uses.most_common(8) if n >= max(2, len(top.edges) / 10)]
    marks = [x for x, _ in common if x and not x.strip(string.punctuation) and x not in top.ignored]
    blanks = [x for x, _ in common if x in _PADDING and x not in top.ignored]
    blanks *= "format" in top.h.origin.guessed
    unpaired = [x for x in top.words if any(x.count(a) != x.count(b) for a, b in ("[]", "{}"))]
    tags = [x for x in top.words if re.match(r"</?[A-Za-z]|\(\d+,?$", x)]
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
    elif idle := marks + blanks:
        seen = f"The common vertex {idle[0]!r} looks like a separator, or stands for a blank."
        way = {"it is no vertex": {"ignore": (*sorted(top.ignored), *idle)}}
        yield Sign("format", seen, top.as_guessed, way, not marks and _pad(top, idle), noted=True)
    elif len(_SMALL_WORDS & {x for x, _ in common}) >= 3:
        seen = "The commonest vertices are words such as 'the' and 'of', so this looks like prose."
        yield Sign("format", seen, top.as_guessed)


def _pad(top: _Top, words: list[str]) -> bool:
    """Whether they fill short rows, as R and pandas do: the longest rows have none of them."""
    longest = max(map(len, top.edges))
    return len(set(map(len, top.edges))) > 2 and any(
        len(edge) == longest and set(edge).isdisjoint(words) for edge in top.edges
    )


def _heading(top: _Top) -> Iterator[Sign]:
    """The first hyperedge differs in kind from the rest."""
    first, *rest = top.edges
    shown = printable(" ".join(first))[:60]
    if len(rest) >= 2 and set(first) <= top.words and all(top.uses[x] == 1 for x in first):
        reused = top.uses.total() - len(first) >= 1.5 * (len(top.uses) - len(first))
        alone = len(first) == 1 and reused and len(rest) >= 3 and top.h.origin.details.get("titled")
        # The chance that as many vertices are all found nowhere else.
        rare = (sum(n == 1 for n in top.uses.values()) - len(first) + 1) / top.uses.total()
        unlikely = len(rest) >= 10 and len(first) > 1 and rare ** len(first) < 1e-4
        if top.words == set(first) or unlikely or (alone and top.single < 0.5):
            seen = f"The first hyperedge, {shown!r}, looks like a header."
            ways: dict[str, Keywords] = {"a header": {"header": True}, "a title": {"skip": 1}}
            yield Sign("header", seen, "--no-header", ways)
    if len(first) <= 3 and len(rest) >= 4 and not top.words and all(map(str.isdigit, first)):
        counts, n, m = set(map(int, first)), top.h.n_vertices, top.h.n_edges - 1
        lines = counts & ({m, 2 * m, m / 2} if m >= _MANY else {m})
        if (m in counts and len(first) == 1) or (
            lines and _is_vertex_count(top, counts - lines or counts, n)
        ):
            seen = f"The first line, {shown!r}, looks like the number of lines that follow."
            way = {"a count above the rows": {"skip": 1}}
            yield Sign("header", seen, "--no-header", way, is_sure=m in counts and m >= _MANY)


def _is_vertex_count(top: _Top, counts: set[int], n: int) -> bool:
    """The counts themselves may have been read as vertices."""
    own = sum(top.uses[x] == 1 for x in top.edges[0])
    return any(n - own <= count <= n for count in counts) and (own > 0 or top.h.n_edges > _MANY)


def _wrong_columns(top: _Top) -> Iterator[Sign]:
    """Every hyperedge is one vertex, or its vertices count 1, 2, 3."""
    guessed = top.h.origin.guessed
    named = "the columns with --edge-column and --vertex-column"
    if top.h.rank == 1 and guessed.get("edge_column") == ():
        yield Sign("edge_column", "No column's name says which rows belong together.", named)
    if len(top.edges) < _MANY:
        return
    if top.h.rank == 1:
        seen = "Every hyperedge has only one vertex, so the column of hyperedges groups nothing."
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
    for strip, against in ((without_count, "drop_amounts"), (without_amount, "")):
        bare = {x: name for x in top.words if (name := strip(x)) != x}
        if len(bare) >= (0.7 if against else 0.4) * len(top.uses) and (
            len(set(bare.values()) | top.words - bare.keys()) < len(top.words)
        ):
            seen = f"Labels such as {printable(min(bare))[:40]!r} seem to hold an amount."
            way = {"the amount is no part of the vertex": {"drop_amounts": True}}
            seen += " --drop-amounts takes it off." * (not against)
            yield Sign(against, seen, "--no-drop-amounts", way, noted=not against)
    measured = [x for x in top.words if _MEASURED.match(x)]
    if len(measured) >= max(_MANY, 0.6 * len(top.uses)) and top.uses.total() < 4 * len(top.uses):
        seen = f"Most vertices start with a number, as {printable(min(measured))[:40]!r} does."
        yield Sign(
            "",
            f"{seen} If that is an amount, --merge can join each thing's labels.",
            "",
            noted=True,
        )


def _on_both_ways(h: Hypergraph) -> list[str]:
    """Merging a large graph is slow, so a few of its edges must first be found twice."""
    if h.n_edges < 4 or h.rank != 2 or any("--distinct" in note for note in h.origin.notes):
        return []
    members, ptr, lone = h.edge_vertices, h.edge_ptr, 0
    for edge in np.linspace(0, h.n_edges - 1, 9, dtype=np.int64).tolist():
        one, other = members[ptr[edge]], members[ptr[edge + 1] - 1]
        after = np.flatnonzero(members[:-1] == one) + 1
        lone += bool(one != other and np.count_nonzero(members[after] == other) < 2)
        if lone > 2:
            return []
    copies = np.bincount(h.first_copies()[h.edge_sizes == 2])
    twice, edges = int(np.count_nonzero(copies == 2)), int(np.count_nonzero(copies))
    if twice < max(0.9 * edges, 2):
        return []
    return [
        f"Counted {twice:,} of the {edges:,} edges twice, as when each is listed in both "
        "directions. To count each once, say --distinct."
    ]


_LOOKS: tuple[Callable[[_Top], Iterator[Sign]], ...] = (
    _whole_lists,
    _markup,
    _heading,
    _wrong_columns,
    _measures,
)

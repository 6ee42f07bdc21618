"""KONECT: '% sym|asym|bip WEIGHTS', perhaps '% edges nodes nodes', then 'u v [weight [time]]'."""

import re
from functools import partial
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.counts import FEWEST_ROWS
from hyperdense_adapters.files.links import EdgeList
from hyperdense_adapters.files.numeric import Numbered, Words
from hyperdense_adapters.files.options import MatrixFile
from hyperdense_adapters.reading import arrow, limits
from hyperdense_adapters.reading.dialect import BLANKS
from hyperdense_adapters.reading.text import Text

_HEADER = re.compile(
    r"(?im)^[ \t]*%[ \t]*(sym|asym|bip)\b[ \t,]*(\w*).*\n"
    r"\s*(?:%[ \t]*([0-9]{1,18})[ \t,]+([0-9]{1,18})(?:[ \t,]+([0-9]{1,18}))?[ \t,]*$)?"
)


def read(text: Text, options: MatrixFile, decimals: int | None) -> hd.Hypergraph:
    start, notes = text.start(), []
    header = _HEADER.search(start)
    words = Words(text, "%#", "," if re.search(r"(?m)^\d+,\d", start) else BLANKS)
    if header:
        kind, scale = header[1].lower(), header[2].lower()
    else:
        kind, scale = "bip" if options.matrix in ("rows", "columns") else "sym", ""
        if not options.matrix:
            notes.append("It has no header. If its columns are two sides, say --matrix rows.")
    if len(odd := np.flatnonzero((words.widths < 2) | (words.widths > 4))):
        raise words.error(odd[0], "Expected two nodes, and perhaps a weight and a time.")
    if (counts := words.row(0))[0] == str(words.n_rows - 1) and _are_sizes(words, counts):
        raise words.error(0, "This line counts the edges and nodes. Start it with '% '.")
    at, valued = words.ptr[:-1], bool(words.widths.max() > 2)
    if valued and words.widths.min() == 2:
        raise words.error(np.argmin(words.widths), "The weight is missing.")
    valued = valued and not arrow.equal(arrow.take(words.words, at + 2), "1").all()
    one, other, sizes = words.integers(at), words.integers(at + 1), (0, 0)
    if header and header[3]:
        sizes = int(header[4]), int(header[5] or header[4])
        notes += _on_count(words, int(header[3]), valued)
    if scale == "dynamic" and valued:
        kept = _remaining(words, one, other, ordered=kind != "sym")
        notes.append(f"Kept the {hd.counted(len(kept), 'edge')} left after the last change.")
        one, other, valued = one[kept], other[kept], False
    elif words.widths.max() == 4:
        notes.append("Ignored the times.")
    weights = partial(words.amounts, at + 2, "weight", decimals) if valued else None
    if kind != "bip":
        ids, labels = _numbered(np.concatenate([one, other]), max(sizes))
        one, other = ids.reshape(2, -1)
        links = EdgeList(one, other, labels, weights, len(one) * (kind == "asym"))
    else:
        (one, left), (other, right) = _numbered(one, sizes[0]), _numbered(other, sizes[1])
        # Both sides count from 1, so only a graph on both needs to tell them apart.
        marks = ("L", "R") if options.matrix == "graph" else ("", "")
        labels = [
            mark + side[index]
            for mark, side in zip(marks, (left, right), strict=True)
            for index in range(len(side))
        ]
        links = EdgeList(one, other + len(left), labels, weights, first_side=len(left))
    return links.hypergraph(text, "konect", options, *notes)


def _are_sizes(words: Words, counts: list[str]) -> bool:
    """Whether a first row 'edges nodes nodes' bounds the nodes of many others."""
    if len(counts) != 3 or words.n_rows <= FEWEST_ROWS or not "".join(counts).isdecimal():
        return False
    sides = (words.integers(words.ptr[1:-1] + side).max() for side in (0, 1))
    return all(
        side <= size for side, size in zip(sides, words.integers(np.arange(1, 3)), strict=True)
    )


def _numbered(numbers: hd.Ints, declared: int) -> tuple[hd.Ints, Any]:
    """Ids from 0 and their labels: all that are declared, or else those that occur."""
    most = limits.declared(len(numbers))
    if numbers.min(initial=1) >= 1 and numbers.max(initial=0) <= declared <= most:
        return numbers - 1, Numbered(declared)
    distinct, ids = np.unique(numbers, return_inverse=True)
    return ids, list(map(str, distinct.tolist()))


def _on_count(words: Words, declared: int, valued: bool) -> list[str]:
    """Published files count lines, or both directions, or the edges that a weight stands for."""
    if declared == words.n_rows:
        return []
    found = f"The header declares {declared:,} edges, but {words.n_rows:,} follow."
    if declared > words.n_rows and declared != 2 * words.n_rows:
        values = arrow.take(words.words, words.ptr[:-1] + 2).to_pylist() if valued else []
        if sum(int(x) for x in values if x.isdecimal() and len(x) <= 18) != declared:
            raise words.error(words.n_rows, f"{found} Correct the header, or get the whole file.")
    return [found]


def _remaining(words: Words, one: hd.Ints, other: hd.Ints, ordered: bool) -> hd.Ints:
    """In a dynamic network, +1 adds an edge and -1 takes it away. The last change holds."""
    at = words.ptr[:-1]
    changes = arrow.take(words.words, at + 2)
    if not (known := arrow.among(changes, ["1", "+1", "-1"])).all():
        raise words.error(np.argmin(known), "Expected +1 or -1, as the network is dynamic.")
    times = words.amounts(at + 3, "time", None).numerators if words.widths.min() == 4 else at
    if not ordered:
        one, other = np.minimum(one, other), np.maximum(one, other)
    order = np.lexsort((times, other, one))
    last = order[np.append((np.diff(one[order]) != 0) | (np.diff(other[order]) != 0), True)]
    return np.sort(last[~arrow.equal(changes, "-1")[last]])

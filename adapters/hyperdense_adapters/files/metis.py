"""METIS graphs: 'vertices edges [fmt [ncon]]', then a line of neighbours for each vertex.

The three digits of fmt say whether a line starts with the vertex's size, whether ncon weights of
the vertex come next, and whether each neighbour is followed by the edge's weight.
"""

import re

import numpy as np

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import on_directions
from hyperdense_adapters.files.adjacency import LineLayout
from hyperdense_adapters.files.numeric import Numbered, Words
from hyperdense_adapters.files.options import WeightedFile
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.text import Text


def read(text: Text, options: WeightedFile, decimals: int | None) -> hd.Hypergraph:
    words = Words(text, "%")
    if not (layout := LineLayout.of(words.row(0))):
        raise words.error(0, "Expected 'vertices edges', and perhaps a format such as 011.")
    n, m = words.counts([0, 1])
    try:
        return _graph(words, layout, n, m, options.weighted, decimals)
    except hd.InputError as error:
        raise _with_advice(error, words, n, m) from None


def _graph(
    words: Words, layout: LineLayout, n: int, m: int, weighted: bool, decimals: int | None
) -> hd.Hypergraph:
    if layout.leading:
        words.require_rows(n, hd.counted(n, "vertex"))
    degrees, spare = np.divmod(words.widths[1:] - layout.leading, layout.step)
    if len(odd := np.flatnonzero((degrees < 0) | (spare > 0))):
        raise words.error(odd[0] + 1, "The line lacks a weight that the header's format declares.")
    ptr, starts = arrow.pointers(degrees), words.ptr[1:-1] + layout.leading
    at = np.repeat(starts - ptr[:-1] * layout.step, degrees) + np.arange(ptr[-1]) * layout.step
    one, other = np.repeat(_owners(words, n), degrees), words.ids(at, n)
    weights = costs = None
    reading, notes = "a line of neighbours per vertex", []
    if layout.step == 2 and weighted:
        weights, reading = words.amounts(at + 1, "weight", decimals), reading + ", weighted"
    if layout.vertex_weights == 1 and weighted:
        costs = words.amounts(starts - 1, "cost", decimals)
        reading += ", vertex weights as costs"
    elif layout.vertex_weights > 1:
        notes.append(f"Ignored the {layout.vertex_weights} weights of each vertex. Use --costs.")
    if layout.leading > layout.vertex_weights:
        notes.append("Ignored the vertex sizes.")
    loops = int(np.count_nonzero(one == other))
    if 2 * m in (len(at), len(at) + loops):
        _require_both_ends(words, at, one, other, weights)
        kept = np.flatnonzero(one <= other)
    elif m == len(at) and len(words.row(0)) > 2:  # PACE 2022 lists each arc once, under 'n m 0'.
        kept, notes = np.arange(m), notes + on_directions(m)
    else:
        raise words.error(
            0,
            f"The header declares {hd.counted(m, 'edge')}, each listed at both ends, but "
            f"{len(at):,} neighbours follow. Correct the header, or get the whole file.",
        )
    return hd.Hypergraph.from_csr(
        np.arange(0, 2 * len(kept) + 1, 2),
        np.stack([one[kept], other[kept]], axis=1).ravel(),
        Numbered(n),
        weights=None if weights is None else weights.subset(kept),
        costs=costs,
        origin=hd.Origin("metis", reading, tuple(notes)),
    )


def _owners(words: Words, n: int) -> hd.Ints:
    """The vertex of each row. A blank line is a vertex with no neighbours; a comment is none."""
    if words.n_rows - 1 == n:
        return np.arange(n)
    comments = [
        first + index
        for first, block in words.text.blocks()
        if b"%" in block
        for index, line in enumerate(block.split(b"\n"))
        if re.match(rb"[ \t]*%", line)
    ]
    places = words.lines - np.searchsorted(comments, words.lines)
    owners: hd.Ints = places[1:] - places[0] - 1
    if owners.max(initial=-1) >= n:
        raise words.error(
            np.argmax(owners >= n) + 1,
            f"The header declares {hd.counted(n, 'vertex')}, but more lines follow.",
        )
    return owners


def _require_both_ends(
    words: Words, at: hd.Ints, one: hd.Ints, other: hd.Ints, weights: hd.Amounts | None
) -> None:
    size = max(one.max(initial=0), other.max(initial=0)) + 1
    forth, back = one * size + other, other * size + one
    if not np.array_equal(np.sort(forth), np.sort(back)):
        odd, fault = np.argmin(np.isin(forth, back)), "is not listed alike"
    elif weights is None:
        return
    else:
        here, there = (np.lexsort((weights.numerators, keys)) for keys in (forth, back))
        if not (differs := weights.numerators[here] != weights.numerators[there]).any():
            return
        odd, fault = here[np.argmax(differs)], "does not have the same weight"
    edge = f"The edge from {one[odd] + 1} to {other[odd] + 1}"
    raise words.error_at(at[odd], f"{edge} {fault} at both of its ends.")


def _with_advice(error: hd.InputError, words: Words, first: int, second: int) -> hd.InputError:
    """Other formats start with two counts too, and are saved under the same ending."""
    rows, widths = words.n_rows - 1, words.widths[1:]
    if rows == second and np.all(widths == 2):
        skip = int(words.lines[0])
        way = f"If an edge per line follows the counts, say --format lines --skip {skip}."
        fault, lines = hd.InputError(f"{error} {way}"), {"format": "lines", "skip": skip}
        # With a line for each vertex too, or with weights, it may be a faulty METIS graph.
        shown = rows != first and len(words.row(0)) == 2
        return fault.advising(lines) if shown else fault.asking({"an edge per line": lines})
    if rows in (first, first + second) and "ends." not in str(error):
        way = "If a hyperedge per line follows the counts, say --format hmetis."
        return hd.InputError(f"{error} {way}").asking({"hyperedges": {"format": "hmetis"}})
    return error

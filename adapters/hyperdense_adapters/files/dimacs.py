"""DIMACS graphs and PACE instances: 'c' comments, a 'p' line, then the edges."""

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.numeric import Numbered, Words
from hyperdense_adapters.files.options import WeightedFile
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables.options import TextOptions


def _sizes(words: Words, example: str) -> list[int]:
    header = words.row(0)
    if len(header) != 4 or header[0] != "p":
        raise words.error(0, f"Expected 'p {example} VERTICES EDGES'.")
    return words.counts([2, 3])


def read_pace(text: Text, options: TextOptions, decimals: int | None) -> hd.Hypergraph:
    words = Words(text, "c#%")
    problem, first, reading, names = words.row(0)[1:2], 1, "a hyperedge per line", None
    if problem == ["ocr"] and len(words.row(0)) in (5, 6):
        fixed, free, m = words.counts([2, 3, 4])
        n = fixed + free
        # With a cutwidth in the header, an order of all the vertices comes before the edges.
        first += n * (len(words.row(0)) == 6)
    else:
        n, m = _sizes(words, "hs")
    order = f" and an order of {hd.counted(n, 'vertex')}" * (first > 1)
    words.require_rows(first - 1 + m, hd.counted(m, "hyperedge") + order)
    ptr = words.ptr[first:]
    members = np.arange(ptr[0], ptr[-1])
    if problem == ["htd"]:
        names = (words.ids(ptr[:-1], m, "hyperedge") + 1).tolist()
        if len(set(names)) < m:
            raise words.error(0, "Each line must start with a number of its own, as 'p htd' says.")
        members, ptr = np.delete(members, ptr[:-1] - ptr[0]), ptr - np.arange(m + 1)
        reading += ", its number first"
    return hd.Hypergraph.from_csr(
        ptr - ptr[0],
        words.ids(members, n),
        Numbered(n),
        edge_labels=names,
        origin=hd.Origin("pace", reading),
    )


def read_dimacs(text: Text, options: WeightedFile, decimals: int | None) -> hd.Hypergraph:
    words = Words(text, "c#%")
    n, m = _sizes(words, "edge")
    kinds = arrow.take(words.words, words.ptr[1:-1])
    if len(odd := np.flatnonzero(~arrow.among(kinds, ["e", "n"]))):
        fault = "Expected a line that starts with e, n or c."
        if len(odd) == m and np.all(words.widths[1:] == 2):
            way = "For edges with no letter, say --format pace."
            raise words.error(1, f"{fault} {way}").advising({"format": "pace"})
        raise words.error(odd[0] + 1, fault)
    rows = np.flatnonzero(arrow.among(kinds, ["e"])) + 1
    origin = hd.Origin("dimacs", "a graph with an edge per line")
    # Some published colouring instances count each edge in both directions.
    if m not in (len(rows), 2 * len(rows)):
        raise words.error(0, f"The header declares {m:,} edges, but {len(rows):,} follow.")
    if m != len(rows):
        origin = origin.noting(f"The header declares {m:,} edges, twice as many as follow.")
    if others := len(kinds) - len(rows):
        origin = origin.noting(
            f"Ignored {hd.counted(others, 'node value')}. Use --costs for costs."
        )
    weighted = bool(len(rows)) and len(words.row(rows[0])) == 4
    starts = words.starts(rows, 3 + weighted, "'e U V W'" if weighted else "'e U V'")
    weights = None
    if weighted and options.weighted:
        weights = words.amounts(starts + 3, "weight", decimals)
    ids = words.ids(np.stack([starts + 1, starts + 2], axis=1).ravel(), n)
    ptr = np.arange(0, len(ids) + 1, 2)
    return hd.Hypergraph.from_csr(ptr, ids, Numbered(n), weights=weights, origin=origin)

"""DIMACS graphs and PACE instances: 'c' comments, a 'p' line, then the edges."""

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.numeric import Numbered, Words
from hyperdense_adapters.files.options import WeightedFile
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables.options import TextOptions


def _opened(text: Text, example: str) -> tuple[Words, int, int]:
    words = Words(text, "c")
    header = words.row(0)
    if len(header) != 4 or header[0] != "p":
        raise words.error(0, f"Expected 'p {example} VERTICES EDGES'.")
    n, m = words.counts([2, 3])
    return words, n, m


def read_pace(text: Text, options: TextOptions, decimals: int | None) -> hd.Hypergraph:
    words, n, m = _opened(text, "hs")
    words.require_rows(m, hd.counted(m, "hyperedge"))
    ptr = words.ptr[1:]
    ids = words.ids(np.arange(ptr[0], ptr[-1]), n)
    origin = hd.Origin("pace", "a hyperedge per line")
    return hd.Hypergraph.from_csr(ptr - ptr[0], ids, Numbered(n), origin=origin)


def read_dimacs(text: Text, options: WeightedFile, decimals: int | None) -> hd.Hypergraph:
    words, n, m = _opened(text, "edge")
    kinds = arrow.take(words.words, words.ptr[1:-1])
    if len(odd := np.flatnonzero(~arrow.among(kinds, ["e", "n"]))):
        raise words.error(odd[0] + 1, "Expected a line that starts with e, n or c.")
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

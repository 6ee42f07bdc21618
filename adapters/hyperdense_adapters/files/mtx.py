"""Matrix Market. A symmetric matrix is a graph; any other has a hyperedge per row."""

import re
from functools import partial

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.numeric import Numbered, Words
from hyperdense_adapters.files.options import MatrixFile
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.matrices import MatrixEntries
from hyperdense_adapters.reading.text import Text

_BANNER = re.compile(
    r"\s*%+matrixmarket\s+matrix\s+(coordinate|array)"
    r"\s+(pattern|(?:unsigned-)?integer|real|double)"
    r"\s+(general|symmetric|skew-symmetric)\s"
)


def read(text: Text, options: MatrixFile, decimals: int | None) -> hd.Hypergraph:
    if not (banner := _BANNER.match(text.start().lower() + "\n")):
        raise text.error(
            "Expected '%%MatrixMarket matrix', then coordinate or array, then pattern, integer or "
            "real, then general or symmetric.",
            1,
        )
    words, symmetric = Words(text, "%"), banner[3] != "general"
    if banner[1] == "array":
        shape, rows, columns, at = _dense(words, banner[3])
    else:
        shape, rows, columns, at = _sparse(words, banner[2] == "pattern")
    if symmetric and shape[0] != shape[1]:
        raise words.error(0, "A symmetric matrix must be square.")
    weights, zeros = None, 0
    if at is not None:
        filled = _non_zero(words, at)
        rows, columns, zeros = rows[filled], columns[filled], int(np.count_nonzero(~filled))
        weights = partial(words.amounts, at[filled], "weight", decimals)
    layout = options.matrix or ("graph" if symmetric else "rows")
    if symmetric and layout != "graph":
        rows, columns = np.concatenate([rows, columns]), np.concatenate([columns, rows])
    h = MatrixEntries(rows, columns, shape, weights).hypergraph(
        layout, "mtx", Numbered, options.weighted
    )
    origin = h.origin
    if zeros and banner[1] == "coordinate":
        origin = origin.noting(f"Skipped {hd.counted(zeros, 'stored zero')}.")
    if shape[0] == shape[1] and not symmetric and not options.matrix:
        origin = origin.noting("If this square matrix is a graph, say --matrix graph.")
    return h.replace(origin=origin)


_Stored = tuple[tuple[int, int], hd.Ints, hd.Ints, hd.Ints | None]
"""The shape, and each entry's row, column and the position of its value among the words."""


def _sparse(words: Words, pattern: bool) -> _Stored:
    words.starts(np.array([0]), 3, "'rows columns entries'")
    m, n, count = words.counts([0, 1, 2])
    words.require_rows(count, f"{count:,} entries")
    form = "'row column'" if pattern else "'row column value'"
    starts = words.starts(np.arange(1, count + 1), 3 - pattern, form)
    rows, columns = words.ids(starts, m, "row"), words.ids(starts + 1, n, "column")
    return (m, n), rows, columns, None if pattern else starts + 2


def _dense(words: Words, symmetry: str) -> _Stored:
    words.starts(np.array([0]), 2, "'rows columns'")
    m, n = words.counts([0, 1])
    below = int(symmetry == "skew-symmetric")
    count = m * n if symmetry == "general" else (n - below) * (n - below + 1) // 2
    words.require_rows(count, f"{count:,} entries")
    if symmetry == "general":
        columns, rows = np.divmod(np.arange(count), max(m, 1))
    else:
        columns, rows = np.triu_indices(n, below)
    return (m, n), rows, columns, words.starts(np.arange(1, count + 1), 1, "one value")


def _non_zero(words: Words, at: hd.Ints) -> hd.Mask:
    values = arrow.take(words.words, at)
    valid = arrow.matching(values, r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$")
    if not valid.all():
        raise words.error_at(at[np.argmin(valid)], "The value is not a number.")
    return arrow.matching(values, "^[^eE]*[1-9]")

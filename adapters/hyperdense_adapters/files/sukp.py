"""Set-union knapsack instances: items are weighted hyperedges, elements are vertices with costs."""

import re

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.numeric import Numbered, Words
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables.options import TextOptions

_HEADER = re.compile(r"(?i)m ?= ?(\d{1,18}) n ?= ?(\d{1,18}) knapsack size ?= ?(\d{1,18})")


def read(text: Text, options: TextOptions, decimals: int | None) -> hd.Hypergraph:
    words = Words(text)
    if not (header := _HEADER.fullmatch(" ".join(words.row(0)))):
        raise words.error(0, "Expected 'm=ITEMS n=ELEMENTS knapsack size=CAPACITY'.")
    m, n, budget = map(int, header.groups())
    firsts = arrow.take(words.words, words.ptr[:-1])
    titles = np.flatnonzero(arrow.matching(firsts, "^[A-Za-z]"))[1:]
    if len(titles) != 3 or titles[0] != 1:
        raise words.error(1, "Expected three titled parts: profits, weights and the matrix.")
    parts = []
    for title, end, size in zip(titles, [*titles[1:], words.n_rows], (m, n, m * n), strict=True):
        parts.append(np.arange(words.ptr[title + 1], words.ptr[end]))
        if len(parts[-1]) != size:
            raise words.error(title, f"Expected {size:,} numbers below, not {len(parts[-1]):,}.")
    matrix = words.integers(parts[2])
    if matrix.max(initial=0) > 1:
        raise words.error_at(parts[2][np.argmax(matrix > 1)], "The matrix may hold only 0 and 1.")
    items, elements = np.nonzero(matrix.reshape(m, n))
    reading = f"items as hyperedges and elements as vertices, with a capacity of {budget:,}"
    return hd.Hypergraph.from_pairs(
        items,
        elements,
        Numbered(n),
        edge_labels=range(1, m + 1),
        weights=words.amounts(parts[0], "profit", decimals),
        costs=words.amounts(parts[1], "weight", decimals),
        origin=hd.Origin("sukp", reading, details={"budget": budget}),
    )

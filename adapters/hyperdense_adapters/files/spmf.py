"""SPMF's transactions and sequences, with names in '@ITEM=1=tea' lines.

A transaction may end in utilities, as in '1 2:9:4 5', or a time, as in '1 2|7'. In a sequence, -1
ends an itemset and -2 the line; '<0>' is a time, and what comes before -3 describes the sequence.
An item may carry a value, as in '1[4]' or '1(0.5)'.
"""

import re

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.naming import distinct_names
from hyperdense_adapters.files.numeric import Words
from hyperdense_adapters.files.options import SpmfFile
from hyperdense_adapters.reading import arrow, numbers
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.reading.text import Text

_NAME = re.compile(rb"(?m)^[ \t]*@ITEM=([0-9]+)=(.*)")
_NO_ITEM = r"^(-[123]|<\d+>|SUtility:.*|)$"
_AFTER_ITEM = r"[:|].*|\[[^\]]*\]$|\([^)]*\)$"


def read(text: Text, options: SpmfFile, decimals: int | None) -> hd.Hypergraph:
    words = Words(text, "#%@")
    codes, distinct = coded(words.words)
    rows = np.repeat(np.arange(words.n_rows), words.widths)

    def marked(pattern: str) -> hd.Mask:
        return arrow.matching(distinct, pattern)[codes]

    def earlier(marks: hd.Mask) -> hd.Ints:
        """For each word, how many marked words come before it in its row."""
        before = arrow.pointers(marks)
        return before[:-1] - before[words.ptr[:-1]][rows]

    bare = arrow.replaced(distinct, _AFTER_ITEM, "")
    unfit = arrow.matching(distinct, _NO_ITEM) | arrow.equal(bare, "")
    is_item = ~unfit[codes] & (earlier(marked("[:|]")) == 0)
    notes, reading = [], "a hyperedge per transaction"
    if (ends := marked("^-3$")).any():
        is_item &= ~(np.logical_or.reduceat(ends, words.ptr[:-1])[rows] & (earlier(ends) == 0))
        notes.append("Ignored the dimensions before -3.")
    owners, count, weights = rows, words.n_rows, None
    if (ends := marked("^-1$")).any():
        if options.itemsets:
            distinct_owners, inverse = np.unique(
                (rows + arrow.pointers(ends)[:-1])[is_item], return_inverse=True
            )
            owners, count = rows.copy(), len(distinct_owners)
            owners[is_item], reading = inverse, "a hyperedge per itemset of each sequence"
        else:
            reading = "a hyperedge per sequence"
            notes.append("Ignored the order. For a hyperedge per itemset: --itemsets.")
    if options.weight_column:
        if owners is not rows:
            raise text.error("A utility is that of a whole sequence, so leave out --itemsets.")
        weights = _utilities(words, marked(":"), rows, decimals)
        reading += ", weighted by its utility"
    elif arrow.matching(distinct, ":").any():
        notes.append("Ignored the utilities. For their totals as weights: --weight-column utility.")
    if timed := len(np.unique(rows[marked(r"[|\[(]|^<\d+>$")])):
        notes.append(f"Ignored the times and values on {hd.counted(timed, 'line')}.")
    ids, items = coded(arrow.take(bare, codes[is_item]))
    names = _names(text)
    labels, remarks = distinct_names(
        {id: names.get(id) or id for id in [*items.to_pylist(), *names]}
    )
    return hd.Hypergraph.from_pairs(
        owners[is_item],
        ids,
        labels,
        edge_labels=range(1, count + 1),
        weights=weights,
        origin=hd.Origin("spmf", reading + ", names from @ITEM" * bool(names), (*notes, *remarks)),
    )


def _names(text: Text) -> dict[str, str]:
    return {
        id.decode(): name.decode().strip()
        for _, block in text.blocks()
        if b"@" in block
        for id, name in _NAME.findall(block)
    }


def _utilities(words: Words, colons: hd.Mask, rows: hd.Ints, decimals: int | None) -> hd.Amounts:
    """The total follows a line's first colon."""
    at = np.flatnonzero(colons)
    having, first = np.unique(rows[at], return_index=True)
    if len(lacking := np.setdiff1d(np.arange(words.n_rows), having)):
        raise words.error(lacking[0], "The line has no utility. Leave out --weight-column.")
    totals = arrow.replaced(arrow.take(words.words, at[first]), "^[^:]*:([^:]*).*", r"\1")
    name = words.text.file.name
    return numbers.amounts(
        totals.to_pylist(), "weight", decimals, lambda row: f"{name}, line {words.lines[row]}"
    )

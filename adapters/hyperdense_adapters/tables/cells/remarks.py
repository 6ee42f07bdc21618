"""Labels are text as typed. These notes point at text that was probably not meant as typed."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable

_MOST_COMPARED = 500_000
_MISSING = ["NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "NONE", "<NA>", "\\N"]
_MISSING += ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?"]


def on_labels(labels: arrow.Array) -> list[str]:
    return [*on_missing(labels, "vertex"), *_on_twins(labels)]


def on_typed_labels(labels: hd.Labels) -> list[str]:
    """A typed source has its own way to say that a value is missing."""
    return [] if len(labels) > _MOST_COMPARED else _on_twins(_texts(labels))


def on_pieces(labels: list[Any]) -> list[str]:
    """For labels that were put together in Python."""
    return on_labels(_texts(labels[:_MOST_COMPARED]))


def _texts(labels: Iterable[Any]) -> arrow.Array:
    """Arrow cannot hold a lone surrogate."""
    texts = (x.encode(errors="backslashreplace").decode() for x in labels if isinstance(x, str))
    return arrow.from_texts(list(dict.fromkeys(texts)))


def on_missing(labels: arrow.Array, what: str) -> list[str]:
    if not _has_words(labels):
        return []
    return [
        f"Read {label!r} as a {what}. If it stands for a missing value, "
        + (f"say --ignore {label!r}." if what == "vertex" else "leave those cells blank.")
        for label in arrow.take(labels, arrow.among(labels, _MISSING)).to_pylist()
    ]


def _has_words(labels: arrow.Array) -> bool:
    if not pa.types.is_large_string(labels.type) or not len(labels):
        return False
    return not arrow.to_numpy(arrow.call("ascii_is_decimal", labels)).all()


def _on_twins(labels: arrow.Array) -> list[str]:
    if len(labels) > _MOST_COMPARED or not _has_words(labels):
        return []
    plain = arrow.call("utf8_lower", arrow.call("utf8_trim_whitespace", arrow.decomposed(labels)))
    ids, forms = coded(arrow.replaced(plain, r"\.0*$", ""))
    if not (twins := len(labels) - len(forms)):
        return []
    one, other = arrow.take(labels, ids == np.argmax(np.bincount(ids)))[:2].to_pylist()
    return [
        f"Kept apart {hd.counted(twins, 'label')} spelt almost like another, such as {one!a} "
        f"and {other!a}. --merge-twins joins those that differ in case, blanks or Unicode form."
    ]


def on_first_row(table: InputTable) -> list[str]:
    """With no header to find, a title looks like a hyperedge."""
    if not isinstance(table, DelimitedTable) or table.header or len(table.sample) < 3:
        return []
    first, second, *_ = table.sample
    below = {cell for row in table.sample[1:] for cell in row.cells} - {""}
    if not below.isdisjoint(first.cells) or first.cells[0].isdigit():
        return []
    set_apart = second.line > first.line + 1 or first.cells[0][:2] in ("", "``", "# ")
    if not set_apart and not all(map(str.isdigit, below)):
        return []
    return [
        f"Read line {first.line}, {' '.join(first.cells)[:40]!r}, as a hyperedge. If it is a title "
        f"or a header, say --skip {second.line - 1}."
    ]

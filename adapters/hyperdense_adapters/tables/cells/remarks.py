"""Labels are text as typed. These notes point at text that was probably not meant as typed."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable

_MOST_COMPARED = 500_000
_CODE = re.compile(r"\S*\d{3}\S*")
_CUT = r"^\d([.,]\d+[Ee]\+?|[Ee]\+)0?\d\d$"


def quoted(text: str) -> str:
    """As a shell takes it."""
    return "'" + text.replace("'", "'\\''") + "'"


def on_labels(labels: arrow.Array | list[Any]) -> list[str]:
    texts = _texts(labels[:_MOST_COMPARED]) if isinstance(labels, list) else labels
    return [*on_missing(texts, "vertex"), *_on_twins(texts)]


def on_typed_labels(labels: hd.Labels) -> list[str]:
    """A typed source has its own way to say that a value is missing."""
    return [] if len(labels) > _MOST_COMPARED else _on_twins(_texts(labels))


def _texts(labels: Iterable[Any]) -> arrow.Array:
    """Arrow cannot hold a lone surrogate."""
    texts = (x.encode(errors="backslashreplace").decode() for x in labels if isinstance(x, str))
    return arrow.from_texts(list(dict.fromkeys(texts)))


def on_missing(labels: arrow.Array, what: str) -> list[str]:
    """Words for a missing value, a word among codes, and codes that lost their digits."""
    if not pa.types.is_large_string(labels.type):
        return []
    first, found = labels[:1000].to_pylist(), []
    if has_words := _has_words(labels):
        found = arrow.take(labels, arrow.among(labels, sorted(hd.MISSING_WORDS))).to_pylist()
    if sum(map(bool, map(_CODE.fullmatch, first))) >= max(3, 0.9 * (len(first) - 1)):
        odd = "[^1-9]*|9{6,}" if has_words or min(map(len, first[1:4])) > 5 else "9{9,}|0{6,}"
        found += [x for x in first if re.fullmatch(odd, x) and x not in found][:1]
    notes = [
        f"Read {quoted(label)} as a {what}. If it stands for a missing value, "
        + (f"say --ignore {quoted(label)}." if what == "vertex" else "leave it out with --where.")
        for label in found
    ]
    if (cut := arrow.found(labels, _CUT, (b"E+", b"e+", b"E1") * has_words)).any():
        notes.append(
            f"Read {hd.counted(int(cut.sum()), 'label')} like {labels[int(cut.argmax())]}, which "
            "is what a spreadsheet makes of a long code. Different codes may have become one. "
            "Export the table again, with that column as text."
        )
    return notes


def on_shared_keys(files: list[hd.Ints]) -> list[str]:
    """Each file's hyperedges, which are numbered as they first appear."""
    known = np.maximum.accumulate([ids.max(initial=-1) for ids in files])
    again = [ids[(ids >= 0) & (ids <= last)] for ids, last in zip(files[1:], known, strict=False)]
    if not (count := len(np.unique(np.concatenate(again)))):
        return []
    return [
        f"Joined the rows of {hd.counted(count, 'hyperedge')} from several files or sheets. If "
        "those overlap, summed weights count them twice."
    ]


def on_two_sides(ends: hd.Ints, count: int, heads: Sequence[str], said: str = "") -> list[str]:
    """`ends` has the two vertices of each edge in turn, and there are `count` vertices."""
    is_first, top = np.zeros(count, np.bool_), ends[:100_000]
    loops = 10 * np.count_nonzero(top[::2] == top[1::2]) >= len(top) // 2 >= 12
    for part in () if loops else (top, ends):
        is_first[part[::2]] = True
        if len(ends) <= 2 * count or is_first[part[1::2]].any():
            return []
    seen = "Many rows have one label twice" if loops else "The two columns share no label"
    return [
        f"{seen}. If the first names hyperedges, say {said}--edge-column "
        f"{quoted(heads[0])} --vertex-column {quoted(heads[1])}; or the other way round."
    ]


def _has_words(labels: arrow.Array) -> bool:
    is_text = pa.types.is_large_string(labels.type) and len(labels) > 0
    return is_text and not arrow.to_numpy(arrow.call("ascii_is_decimal", labels)).all()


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

"""From the cells of one or several columns to vertices, and the row that each is in."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.tables.cells.lists import Lists


class Entries(NamedTuple):
    """Entry i is the vertex `labels[ids[i]]` in row `rows[i]`, or is blank where its id is -1."""

    rows: hd.Ints | None
    """None if there is one entry in each row."""
    ids: hd.Ints
    labels: Any

    @property
    def row_of_each(self) -> hd.Ints:
        return np.arange(len(self.ids), dtype=np.int32) if self.rows is None else self.rows

    def split(self, lists: Lists, place: Callable[[int], str]) -> "Entries":
        """Each distinct cell is taken apart once. `place(r)` says where row r stands."""
        known: dict[Any, int] = {None: -1}
        pieces, sizes = list[int](), []
        for index, cell in enumerate(hd.Labels(self.labels)):
            try:
                found = lists.pieces(cell)
                pieces += [known.setdefault(piece, len(known) - 1) for piece in found]
            except ValueError as fault:
                where = place(int(self.row_of_each[np.argmax(self.ids == index)]))
                raise hd.InputError(
                    f"{where}: {cell!r:.50} is {fault}, or say --no-split."
                ) from None
            sizes.append(len(found))
        # A blank cell has the id -1, which finds an empty list at the end.
        ptr = arrow.pointers(np.array([*sizes, 0], np.int64))
        counts = np.diff(ptr)[self.ids]
        at = np.arange(counts.sum()) + np.repeat(
            ptr[:-1][self.ids] - arrow.pointers(counts)[:-1], counts
        )
        ids = np.array(pieces, np.int32)[at]
        return Entries(np.repeat(self.row_of_each, counts), ids, list(known)[1:])


def first_filled(parts: Sequence[Entries]) -> Entries:
    """Each part has one entry in each row, and the first that is not blank counts."""
    ids, known = np.full(len(parts[0].ids), -1, np.int32), dict[Any, int]()
    for part in parts:
        rows = np.flatnonzero((ids < 0) & (part.ids >= 0))
        used, at = np.unique(part.ids[rows], return_inverse=True)
        labels = map(_whole, hd.Labels(part.labels).take(used))
        ids[rows] = np.array([known.setdefault(x, len(known)) for x in labels], np.int32)[at]
    with suppress(AttributeError, UnicodeError):  # On a cluster, all parts must hold text alike.
        return Entries(None, ids, arrow.LabelColumns(arrow.from_texts([*known])))
    return Entries(None, ids, [*known])


def _whole(label: Any) -> Any:
    """pandas turns a column of whole numbers into floats once it has a blank."""
    return int(label) if isinstance(label, float) and label.is_integer() else label


def pooled(parts: Sequence[Entries], prefixes: Sequence[str] | None) -> Entries:
    """Equal labels are one vertex, unless each part's `prefix=` keeps them apart."""
    if len(parts) == 1 and prefixes is None:
        return parts[0]
    known: dict[Any, int] = {}
    rows, ids = [], []
    for index, part in enumerate(parts):
        labels = list(map(_whole, hd.Labels(part.labels)))
        if prefixes is not None:
            labels = [f"{prefixes[index]}={label}" for label in labels]
        own = np.array([known.setdefault(label, len(known)) for label in labels], np.int32)
        if len(parts) == 1:  # Its entries stay in step with the rows' costs and names.
            return Entries(part.rows, np.append(own, np.int32(-1))[part.ids], list(known))
        filled = part.ids >= 0
        rows.append(part.row_of_each[filled])
        ids.append(own[part.ids[filled]])
    return Entries(np.concatenate(rows), np.concatenate(ids), list(known))

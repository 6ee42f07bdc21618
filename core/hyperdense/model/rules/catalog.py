"""What is known of each vertex, by column: its zone, its category, the capital that it binds."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any, Protocol

import numpy as np

from hyperdense.model.arrays import Ints, Mask
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, as_merged, ids_by_label
from hyperdense.model.text import printable


class CatalogTable(Protocol):
    """What the source of catalogs gives, since it knows how cells and tests are spelt.

    A column has an entry for every row, with None for a blank, and a wrong name raises.
    """

    key: str
    """The name of the column that has the `labels`."""
    labels: Sequence[Label]
    notes: Sequence[str]

    def has(self, column: str) -> bool: ...
    def values(self, column: str) -> Sequence[Any]: ...
    def numbers(self, column: str) -> Sequence[Fraction | None]: ...
    def meets(self, test: str) -> tuple[str, Sequence[bool]]:
        """With the name of the column that it tests."""

    def others(self, called: Sequence[str] | None) -> Iterator["CatalogTable"]:
        """With the labels in another column: one of these names, or with None any."""

    def costs(self, column: str | None, decimals: int | None) -> Hypergraph | None:
        """As lone vertices. This and `titles` look for a column if they are given none."""

    def titles(self, column: str | None) -> dict[Label, str]: ...


class Shelved:
    """A table, or a function that fetches it once it is needed."""

    def __init__(self, table: CatalogTable | Callable[[], CatalogTable]) -> None:
        self._table: Any = table

    def table(self) -> CatalogTable | None:
        if callable(self._table):
            self._table = self._table()
        return self._table  # type: ignore[no-any-return]

    def __getstate__(self) -> dict[str, Any]:
        """A function may hold a login, and stays here."""
        return {"_table": None if callable(self._table) else self._table}


class Catalog:
    """The table by the ids of one hypergraph, whose vertices may have been merged or ignored."""

    def __init__(self, h: Hypergraph, wanted_by: str) -> None:
        shelved: Shelved | None = h.origin._catalog
        if shelved is None or (table := shelved.table()) is None:
            raise InputError(
                f"{wanted_by} names a column, so it needs --catalog: a table with a row for each "
                "vertex, and its label first."
            )
        self._table, self._labels, self.has = table, h.vertex_labels, table.has
        labels = as_merged(table.labels, h.origin.relabelled)
        ids = ids_by_label(h.vertex_labels, labels)
        is_own = np.array([x is y for x, y in zip(labels, table.labels, strict=True)], np.bool_)
        # Among merged vertices, the row of the one that they became speaks for them all.
        self._rows: Ints = np.flatnonzero((ids >= 0) & (is_own | ~np.isin(ids, ids[is_own])))
        self._ids = ids[self._rows]
        self.lacks: Mask = np.bincount(self._ids, minlength=h.n_vertices) == 0

    def values(self, column: str) -> np.ndarray:
        return self._by_vertex(column, self._table.values(column))

    def numbers(self, column: str) -> np.ndarray:
        return self._by_vertex(column, self._table.numbers(column))

    def meets(self, test: str) -> tuple[str, Mask]:
        column, verdicts = self._table.meets(test)
        return column, self._by_vertex(column, verdicts).astype(np.bool_)

    def _by_vertex(self, column: str, by_row: Sequence[Any]) -> np.ndarray:
        cells = np.fromiter(by_row, object, len(by_row))[self._rows]
        found = np.full(len(self.lacks), None, object)
        found[self._ids] = cells
        if len(differing := np.flatnonzero(found[self._ids] != cells)):
            raise InputError(
                f"The catalog has rows for {self._labels[int(self._ids[differing[0]])]!r} that "
                f"differ in {column!r}. Keep one."
            )
        return found


def is_blank(values: np.ndarray) -> Mask:
    return np.array([value is None for value in values], np.bool_)


def grouped(values: np.ndarray) -> tuple[list[Any], Ints]:
    """The distinct values in order, with None last, and the place of each entry among them."""

    def rank(value: Any) -> tuple[int, Any]:
        if isinstance(value, int | float):
            return 0, value
        text = printable(value)
        return (
            (0, int(text)) if text.isdecimal() and len(text) < 19 else (1 + (value is None), text)
        )

    names = sorted(dict.fromkeys(values), key=rank)
    places = {name: at for at, name in enumerate(names)}
    return names, np.fromiter(map(places.__getitem__, values), np.int64, len(values))

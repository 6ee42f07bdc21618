"""When each hyperedge happened, and what each of its lines is worth."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hyperdense.model.arrays import Ints
from hyperdense.model.errors import InputError
from hyperdense.model.labels import Labels, ids_by_label

Floats = NDArray[np.float64]


class Lines(NamedTuple):
    """Line i puts vertex `vertices[i]` in hyperedge `edges[i]`, and is worth `amounts[i]`."""

    edges: Ints
    vertices: Ints
    amounts: Floats


class History:
    """It keeps the ids that the source gave, and follows what is selected or merged afterwards.

    The labels of a selection of hyperedges remember which of `edges` they are.
    """

    def __init__(
        self, edges: Labels, vertices: Labels, dates: Any, lines: tuple[Any, Any, Any] | None
    ) -> None:
        self.edges, self._vertices = edges, vertices
        self._dates: Callable[[], Any] | Ints | InputError | None = dates
        if dates is not None and not callable(dates):
            self._dates = self._in_seconds(dates)
        self._lines = None if lines is None else self._checked(Lines(*map(np.asarray, lines)))

    def times(self, edges: Labels) -> Ints | None:
        """In seconds. Raises if there are dates, but they cannot be read."""
        if (places := edges._among(self.edges)) is None:
            return None
        if callable(self._dates):
            try:
                self._dates = None if (read := self._dates()) is None else self._in_seconds(read)
            except InputError as error:
                self._dates = error
        if isinstance(self._dates, InputError):
            raise InputError(self._dates.args[0])
        return None if self._dates is None else self._dates[places]

    def lines(self, edges: Labels, vertices: Labels, relabelled: Any) -> Lines | None:
        """Those that are left, under the ids of `edges` and `vertices`."""
        if self._lines is None or (places := edges._among(self.edges)) is None:
            return None
        edge_ids = np.full(len(self.edges), -1)
        edge_ids[places] = np.arange(len(places))
        own, members = edge_ids[self._lines.edges], self._lines.vertices
        if vertices is not self._vertices:
            labels = [relabelled.get(label, label) for label in self._vertices]
            members = ids_by_label(vertices, labels)[members]
        kept = (own >= 0) & (members >= 0)
        return Lines(own[kept], members[kept], self._lines.amounts[kept])

    def _in_seconds(self, dates: Any) -> Ints:
        try:
            found = np.asarray(dates, "datetime64[s]")
        except (TypeError, ValueError) as error:
            raise InputError(f"The dates cannot be read: {error}.") from None
        if found.shape != (len(self.edges),) or np.isnat(found).any():
            raise InputError(f"Give a date for each of the {len(self.edges):,} hyperedges.")
        return found.astype(np.int64)

    def _checked(self, lines: Lines) -> Lines:
        counts = len(self.edges), len(self._vertices)
        fit = len({each.shape for each in lines}) == 1 and lines.amounts.dtype.kind in "iuf"
        for ids, count in zip(lines[:2], counts, strict=True):
            fit = fit and ids.dtype.kind in "iu" and bool(((ids >= 0) & (ids < count)).all())
        if not fit:
            raise InputError("Each line needs the id of a hyperedge and a vertex, and an amount.")
        return lines

    def __getstate__(self) -> dict[str, Any]:
        """A function that would read the dates may hold a whole table, and stays here."""
        return vars(self) | ({"_dates": None} if callable(self._dates) else {})

"""Columns of values from the server, as labels, rows of ids and amounts."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from neo4j import time

import hyperdense as hd
from hyperdense_adapters.reading import numbers

_TEMPORAL = (time.Date, time.DateTime, time.Time, time.Duration)
_PLAIN = {str, int, type(None)}


class Cells(NamedTuple):
    """Entry i is `values[ids[i]]`, or blank where its id is -1."""

    ids: hd.Ints
    values: list[Any]

    def only(self, keep: hd.Mask) -> "Cells":
        """Without the values that no entry has any longer."""
        used, ids = np.unique(np.append(self.ids[keep], -1), return_inverse=True)
        return Cells(ids[:-1] - 1, [self.values[i] for i in used[1:].tolist()])


class Numbering(dict[Any, int]):
    """Makes a `Cells` a batch at a time. `plain` gives the hashable form of any value."""

    def __init__(self, plain: Callable[[Any], Any]) -> None:
        super().__init__()
        self._plain, self._ids, self._values = plain, [np.zeros(0, np.int32)], list[Any]()

    def __missing__(self, value: Any) -> int:
        if (plain := self._plain(value)) is not None or self._plain is key_of:
            self._values.append(plain)
            return self.setdefault(value, len(self._values) - 1)
        return self.setdefault(value, -1) if value == value else -1

    def add(self, values: Sequence[Any]) -> "Numbering":
        if not set(map(type, values)) <= {*_PLAIN, float}:
            values = [*map(self._plain, values)]
        self._ids.append(np.fromiter(map(self.__getitem__, values), np.int32, len(values)))
        return self

    def column(self) -> Cells:
        return Cells(np.concatenate(self._ids), self._values)


def key_of(value: Any) -> Any:
    """A key as its label, or as None if it can be none. Python would take true for 1."""
    if isinstance(value, list | tuple) and not isinstance(value, _TEMPORAL):
        return tuple(map(key_of, value)) if type(value) in (list, tuple) else None
    if isinstance(value, _TEMPORAL):
        return re.sub(r"(\.\d*[1-9])0*|\.0+", r"\1", value.iso_format())
    return value if type(value) in (str, int, float) and value == value else None


def cell_of(value: Any) -> Any:
    """As a table would hold it: a number, a text, or None for a blank."""
    if value is None or value != value or (isinstance(value, str) and not value.strip()):
        return None
    return plain if type(plain := key_of(value)) in (str, int, float) else str(value)


def cells(values: Sequence[Any]) -> list[Any]:
    return [*map(cell_of, values)]


def labels(values: Sequence[Any], what: str) -> Sequence[hd.Label]:
    """Keys as labels. A list is a composite key, and a date or a time is its ISO text."""
    if set(map(type, values)) <= {str, int}:
        return values
    return [_label(value, what) for value in values]


def _label(value: Any, what: str) -> hd.Label:
    if isinstance(value, list):
        return tuple(_label(part, what) for part in value)
    if value is None or value != value:
        raise hd.InputError(f"{what} is sometimes null or NaN. Fill it in, or filter those out.")
    if (label := key_of(value)) is None:
        raise hd.InputError(
            f"{what} is a {type(value).__name__}, where text, a number, a date or a list of them "
            "is needed. Use another property, or toString() in a --query."
        )
    return label  # type: ignore[no-any-return]


def require_distinct(keys: Sequence[hd.Label], what: str, advice: str) -> None:
    if len(set(keys)) < len(keys):
        key, count = Counter(keys).most_common(1)[0]
        raise hd.InputError(f"{what} is not unique: {key!r} occurs {count:,} times. {advice}")


def flattened(lists: Sequence[Sequence[Any]]) -> tuple[hd.Ints, list[Any]]:
    """Where each list starts, and all their items."""
    sizes = np.fromiter(map(len, lists), np.int64, len(lists))
    return np.concatenate([[0], np.cumsum(sizes)]), list(chain.from_iterable(lists))


def numbered(keys: Sequence[hd.Label]) -> dict[hd.Label, int]:
    """An id for each distinct key, in order of first appearance."""
    return {key: at for at, key in enumerate(dict.fromkeys(keys))}


def ids(keys: Sequence[hd.Label], numbers: dict[hd.Label, int]) -> hd.Ints:
    return np.fromiter(map(numbers.__getitem__, keys), np.int32, len(keys))


def costs(
    values: Sequence[Any], kind: str, owners: Sequence[hd.Label], decimals: int | None
) -> hd.Amounts:
    return numbers.amounts(cells(values), "cost", decimals, lambda at: f"{kind} {owners[at]!r}")


def transposed(records: Sequence[Sequence[Any]], width: int) -> list[list[Any]]:
    return [[record[column] for record in records] for column in range(width)]

"""Columns of values from the server, as labels, rows of ids and amounts."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np

import hyperdense as hd


def labels(values: Sequence[Any], what: str) -> Sequence[hd.Label]:
    """Keys as labels. A list is a composite key."""
    if set(map(type, values)) <= {str, int}:
        return values
    return [_label(value, what) for value in values]


def _label(value: Any, what: str) -> hd.Label:
    if isinstance(value, list):
        return tuple(_label(part, what) for part in value)
    # Not bool, which Python would take for the number 0 or 1.
    if type(value) in (str, int, float) and value == value:
        return value  # type: ignore[no-any-return]
    if value is None or value != value:
        raise hd.InputError(f"{what} is sometimes null or NaN. Fill it in, or filter those out.")
    raise hd.InputError(
        f"{what} is a {type(value).__name__}, where text, a number or a list of them is needed. "
        "Use another property, or toString() in a --query."
    )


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


def amounts(
    values: Sequence[Any], what: str, owner: Callable[[int], str], decimals: int | None
) -> hd.Amounts:
    """Weights or costs. `owner` names the hyperedge or vertex at a position, for messages."""
    for at, value in enumerate(values):
        if type(value) not in (int, float, str):
            found = "missing" if value is None else f"{value!r}, not a number"
            raise hd.InputError(
                f"The {what} of {owner(at)} is {found}. Set it, or use coalesce() in a --query."
            )
    try:
        return hd.Amounts.of(values, what, decimals)
    except hd.InputError as error:
        for value in dict.fromkeys(values):
            try:
                hd.Amounts.of([value], what, decimals)
            except hd.InputError as own:
                raise hd.InputError(f"In {owner(values.index(value))}: {own}") from error
        raise


def transposed(records: Sequence[Sequence[Any]], width: int) -> list[list[Any]]:
    return [[record[column] for record in records] for column in range(width)]

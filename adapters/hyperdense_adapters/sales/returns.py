"""Matches each return to the sale that it cancels."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import numbers
from hyperdense_adapters.sales.comparisons import Criterion
from hyperdense_adapters.sales.options import LineOptions


def signed(
    ids: hd.Ints,
    values: Sequence[Any],
    place: Callable[[int], str],
    mark: str | None = ".",
    point_is_usual: bool = True,
) -> Any:
    """The number in each row, with its sign, and 0 for a blank."""
    plain = numbers.respelt(values, "amount", place, mark, point_is_usual)
    return np.array([*map(float, plain), 0.0])[ids]


def advising(
    error: hd.InputError, columns: Sequence[str], options: LineOptions, netted: bool
) -> hd.InputError:
    """For amounts that cannot be read, where these columns hold a negative number."""
    where = (*options.where, *(f"{name}>=0" for name in columns))
    netted = netted and not _tested(options, str(options.weight_column).split("*"))
    return error.advising(*[{"net_returns": True}] * netted, {"where": where}) if columns else error


def _tested(options: LineOptions, columns: Sequence[str]) -> list[str]:
    """The tests that may have left the returns out."""
    names = {name.strip().casefold() for name in columns}
    tests = map(Criterion.parse, options.where)
    return [x.text for x in tests if x.name.casefold() in names and x.sign in (">", ">=")]


def without(
    vertices: hd.Ints,
    amounts: Mapping[str, Any],
    customers: hd.Ints | None,
    orders: hd.Ints,
    times: hd.Ints | None,
    names: Sequence[str | None],
    options: LineOptions,
) -> tuple[hd.Mask, str]:
    """The rows that are neither returns nor cancelled by one, and a note that has the `names`."""
    sizes = [np.abs(each) for each in amounts.values()]
    alike = [vertices, *(np.unique(each, return_inverse=True)[1] for each in sizes)]
    alike += [] if customers is None else [customers]
    is_return = np.logical_or.reduce([each < 0 for each in amounts.values()])
    keep, count = _netted(is_return, alike, orders, times), int(is_return.sum())
    matched = int(np.count_nonzero(cancelled := ~keep & ~is_return))
    by = ", ".join(repr(name) for name in (names[0], *amounts, *names[1:]) if name)
    note = f"Matched {matched:,} of {hd.counted(count, 'return')} to a sale by {by}"
    note = f"{note}, and left out both." if count else "Found no return."
    note += " No customer is known, so any may match." * (customers is None and matched > 0)
    if count > matched:
        worth = np.prod(sizes, axis=0)
        note += (
            f" Left out the other {count - matched:,}, which cancel nothing, though their "
            f"{' times '.join(map(repr, amounts))} adds up to "
            f"{worth[is_return].sum() - worth[cancelled].sum():,.0f}."
        )
    for test in _tested(options, list(amounts))[:1]:
        note += f" A return that --where {test!r} left out before that cancels no sale."
    return keep, note


def _netted(
    is_return: hd.Mask, alike: Sequence[hd.Ints], orders: hd.Ints, times: hd.Ints | None
) -> hd.Mask:
    """A return cancels one sale that equals it in each of `alike`, and is no later.

    One of its own order comes first, and otherwise the latest; without `times`, the nearest above.
    """
    kinds = np.zeros(len(is_return), np.int64)
    for ids in alike:
        kinds = np.unique(kinds * (int(ids.max(initial=0)) + 2) + ids + 1, return_inverse=True)[1]
    when = np.arange(len(kinds)) if times is None else times
    rows = np.flatnonzero(np.isin(kinds, kinds[is_return]))
    # At one time, a sale comes before its return.
    rows = rows[np.lexsort((is_return[rows], when[rows], kinds[rows]))]
    keep = ~is_return
    for group in np.split(rows, np.flatnonzero(np.diff(kinds[rows])) + 1):
        keep[_cancelled(group, is_return[group], orders[group], is_dated=times is not None)] = False
    return keep


def _cancelled(rows: hd.Ints, is_return: hd.Mask, orders: hd.Ints, is_dated: bool) -> list[int]:
    """Among rows that are alike, the earliest first."""
    sales: dict[int, int] = {}
    by_order: dict[int, list[int]] = {}
    found, early = [], 0
    for row, returned, order in zip(
        rows.tolist(), is_return.tolist(), orders.tolist(), strict=True
    ):
        own = by_order.setdefault(order, [])
        while own and own[-1] not in sales:
            own.pop()
        if not returned:
            sales[row] = order
            own.append(row)
        elif sales:
            found.append(own[-1] if own else next(reversed(sales)))
            del sales[found[-1]]
        else:
            early += 1
    # With no dates, the order of the rows does not show that a sale came too late.
    return found + ([] if is_dated else list(sales)[:early])

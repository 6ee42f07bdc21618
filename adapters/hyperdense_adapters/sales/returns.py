"""Matches each return to the sale that it cancels."""

from collections.abc import Sequence

import numpy as np

import hyperdense as hd


def netted(
    is_return: hd.Mask, alike: Sequence[hd.Ints], orders: hd.Ints, times: hd.Ints | None
) -> tuple[hd.Mask, int]:
    """The rows that are left, and how many sales were cancelled.

    A return cancels one sale that equals it in each of `alike`, and is no later. One of its own
    order comes first, and otherwise the latest; without `times`, the nearest row above it.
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
    return keep, int(np.count_nonzero(~keep & ~is_return))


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

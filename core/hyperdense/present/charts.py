"""The share covered against the size, as a page or a picture draws it."""

from typing import NamedTuple

from hyperdense.present.tables import Table


class Mark(NamedTuple):
    x: float
    share: float
    text: str
    bound: float | None = None
    """The share that no choice of this size exceeds, if the answer is not proven to reach it."""


class Series(NamedTuple):
    name: str
    column: str
    style: str
    """'best' or 'popular', and perhaps 'dashed' or 'dotted'; or 'band'."""
    is_share: bool = True
    """Or else it is a weight, out of the chart's `total`."""


class Chart(NamedTuple):
    title: str
    note: str
    table: Table
    axis: str
    """The key of the column that holds the sizes."""
    axis_title: str
    share_title: str
    total: float
    series: list[Series]
    marks: list[Mark]

"""pandas frames with a hyperedge in each row, whose rows or columns have several levels."""

from dataclasses import replace
from typing import Any

import hyperdense as hd
from hyperdense_adapters.interop.columns import from_pandas
from hyperdense_adapters.tables.hypergraphs import read_tables
from hyperdense_adapters.tables.options import ShapeOptions


def has_levels(frame: Any, options: ShapeOptions) -> bool:
    """Whether it has such levels, and the user has given its index no other role."""
    if not hasattr(type(frame), "iloc") or options.vertex_column or options.matrix:
        return False
    several = frame.index.nlevels > 1 or (frame.columns.nlevels > 1 and any(frame.index.names))
    return several and list(options.edge_column) in ([], frame.index.names)


def is_pivoted(frame: Any) -> bool:
    """`crosstab`, `pivot` and `unstack` name the axis of columns after the one that they spread."""
    return any(frame.columns.names) and all(kind.kind in "biuf" for kind in frame.dtypes)


def is_marks(frame: Any) -> bool:
    return len(frame.columns) > 1 and bool(frame.isin([0, 1, False, True]).all(axis=None))


def from_crosstab(frame: Any, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    notes = []
    if not options.keep_totals and (margin := _margin(frame)):
        frame = frame.iloc[:-1, frame.columns.get_level_values(0) != margin]
        notes.append(f"Skipped the margins {margin!r}. To read them, say --keep-totals.")
    name = " / ".join(str(level) for level in frame.index.names if level is not None)
    table = from_pandas(frame, [(name, hd.Labels(list(frame.index)))])
    h = read_tables([table], replace(options, edge_column=(), row_names=True), decimals, "onehot")
    return h.replace(origin=h.origin.noting(*notes))


def _margin(frame: Any) -> Any:
    """pandas gives the last row and the last column one name, and leaves its other levels blank."""
    if len(frame) < 2:
        return None
    row, column = (
        x if isinstance(x, tuple) else (x,) for x in (frame.index[-1], frame.columns[-1])
    )
    return row[0] if row[0] == column[0] and {*row[1:], *column[1:]} == {""} else None

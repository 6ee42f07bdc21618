"""From tables of starts and ends to `hd.Intervals`, in time that depends only on the rows."""

from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.intervals.axis import Axis, Places
from hyperdense_adapters.intervals.columns import IntervalColumns, columns_of
from hyperdense_adapters.intervals.options import IntervalOptions
from hyperdense_adapters.intervals.values import Values, values_of
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.dates import DAY
from hyperdense_adapters.reading.files import files_of, paths_of
from hyperdense_adapters.tables.storage.table import notes_of

_USUAL_POINTS, _POINTS_PER_ROW, _MOST_POINTS = 100_000, 4, 10_000_000


class _IntervalCells:
    """The cells of every table, one after another, as text."""

    def __init__(self, layouts: list[IntervalColumns]) -> None:
        self._tables = [layout.table for layout in layouts]
        if len({(len(layout.name), len(layout.weight)) for layout in layouts}) > 1:
            raise hd.InputError("Every file needs the same columns of names and weights.")
        starts, ends, extras, lines = [], [], [], []
        for table, start, end, name, weight in layouts:
            batch = table.read([*start, *end, *name, *weight])
            cells = iter(batch.columns)
            starts.append(_joined([next(cells) for _ in start]))
            ends.append(_joined([next(cells) for _ in end]))
            extras.append([_joined([column]) for column in cells])
            lines.append(batch.lines)
        self.lines, self._ptr = np.concatenate(lines), np.cumsum(list(map(len, lines)))
        self.ends = pa.concat_arrays([*starts, *ends])
        """All the starts, and then all the ends."""
        columns = [pa.concat_arrays(parts) for parts in zip(*extras, strict=True)]
        self.names, self.weights = columns[: len(layouts[0].name)], columns[len(layouts[0].name) :]

    def place(self, index: int) -> str:
        row = index % len(self.lines)
        return self._tables[np.searchsorted(self._ptr, row, "right")].place(self.lines[row])

    def fault(self, index: int, message: str) -> hd.InputError:
        return hd.InputError(f"{self.place(index)}: {message}")

    def edge_labels(self) -> Any:
        for column in self.names:
            if column.null_count:
                raise self.fault(int(np.argmin(arrow.present(column))), "The name is missing.")
        return arrow.LabelColumns(*self.names) if self.names else range(1, len(self.lines) + 1)

    def amounts(self, decimals: int | None) -> hd.Amounts | None:
        if not self.weights:
            return None
        return self._tables[0].amounts(self.weights[0].to_pylist(), "weight", decimals, self.place)


def read(request: hd.Request, options: IntervalOptions) -> hd.Hypergraph:
    files = files_of(request)
    layouts = [columns_of(file, options) for file in files]
    rows, layout = _IntervalCells(layouts), layouts[0]
    values = _checked_values(rows, layout, options)
    axis, notes = Axis.of(values, options.unit), notes_of([each.table for each in layouts])
    ends = options.ends or ("inclusive" if values.kind in ("numbers", "dates") else "exclusive")
    start, stop = np.split(values.at - axis.zero, 2)
    if ends == "inclusive":
        stop = stop + (DAY if values.kind == "dates" else 1)
    kept = np.flatnonzero(stop > start)
    if not len(kept):
        raise layout.table.error("Every interval ends where it starts. Say --ends inclusive.")
    if empty := len(start) - len(kept):
        notes.append(f"Dropped {hd.counted(empty, 'interval')} of no length.")
    if options.unit and (widened := np.count_nonzero((start % axis.unit | stop % axis.unit)[kept])):
        notes.append(f"Widened {hd.counted(int(widened), 'interval')} to whole units.")
    if values.kind == "times" and options.date_format is None:
        timed = arrow.matching(rows.ends, r"(?i):|\dT\d|[ap]\.?m")
        if bare := int(np.count_nonzero(~timed)):
            notes.append(f"Read {hd.counted(bare, 'date')} with no time as 00:00.")

    first, beyond = start[kept] // axis.unit, -(-stop[kept] // axis.unit)
    cuts, first, beyond = _vertices(first, beyond, axis, options)
    weights, as_points = rows.amounts(request.decimals), isinstance(cuts, range)
    reading = f"{values.kind} from {layout.in_words}; ends are {ends}; the unit is "
    reading += axis.unit_in_words + ("" if as_points else "; vertices are stretches of units")
    return hd.Intervals(
        first,
        beyond - 1,
        Places(axis, cuts),
        edge_labels=hd.Labels(rows.edge_labels()).subset(kept),
        weights=weights and weights.subset(kept),
        widths=None if as_points else np.diff(cuts),
        origin=hd.Origin("intervals", reading, tuple(notes), paths_of(files)),
    )


def _joined(columns: list[arrow.Array]) -> arrow.Array:
    texts = [arrow.cast(column, pa.large_string()) for column in columns]
    return arrow.call("binary_join_element_wise", *texts, arrow.from_texts([" "])[0])


def _checked_values(
    rows: _IntervalCells, layout: IntervalColumns, options: IntervalOptions
) -> Values:
    count = len(rows.lines)
    if not count:
        raise layout.table.error("The table has no intervals.")
    if rows.ends.null_count:
        index = int(np.argmin(arrow.present(rows.ends)))
        raise rows.fault(index, f"The {'start' if index < count else 'end'} is missing.")
    values = values_of(rows.ends, options, rows.fault)
    if values.kind == "times of day" and options.start_column is None and layout.unused_date():
        start, end = (layout.table.columns[role[0]] for role in (layout.start, layout.end))
        raise layout.table.error(
            f"The times may belong to the days in {(day := layout.unused_date())!r}. If so, say "
            f"--set 'start_column={day}+{start}' --set 'end_column={day}+{end}'; "
            f"if not, --set 'start_column={start}'."
        )
    if len(backwards := np.flatnonzero(values.at[count:] < values.at[:count])):
        row = int(backwards[0])
        start, end = (rows.ends[index].as_py() for index in (row, row + count))
        overnight = " Past midnight, give the date too." if "times" in values.kind else ""
        raise rows.fault(row, f"The end {end!r} is before the start {start!r}.{overnight}")
    return values


def _vertices(
    first: hd.Ints, beyond: hd.Ints, axis: Axis, options: IntervalOptions
) -> tuple[range | hd.Ints, hd.Ints, hd.Ints]:
    """The points at which one vertex gives way to the next, and the intervals among those."""
    low, high = int(first.min()), int(beyond.max())
    few = high - low <= max(_USUAL_POINTS, _POINTS_PER_ROW * len(first))
    usual = few and (options.unit is not None or axis.kind in ("numbers", "dates"))
    if (options.vertices or ("points" if usual else "stretches")) == "stretches":
        cuts, at = np.unique(np.concatenate((first, beyond)), return_inverse=True)
        return cuts, at[: len(first)], at[len(first) :]
    if not few and high - low > _MOST_POINTS:
        raise hd.InputError(
            f"The intervals span {high - low:,} points, and the limit is {_MOST_POINTS:,}. "
            "Leave out --vertices points, or use a larger unit."
        )
    return range(low, high + 1), first - low, beyond - low

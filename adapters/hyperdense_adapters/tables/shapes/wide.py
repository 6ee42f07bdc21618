"""Tables with their vertices across columns: one-hot, or an edge list."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import Coder, coded
from hyperdense_adapters.sales.amounts import RowAmounts
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells import remarks
from hyperdense_adapters.tables.cells.conditions import column_of
from hyperdense_adapters.tables.cells.members import Entries, pooled
from hyperdense_adapters.tables.evidence import marks
from hyperdense_adapters.tables.evidence.roles import factors_of, members_of
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.shapes.selection import RowFilter
from hyperdense_adapters.tables.storage import Batch, DelimitedTable, InputTable


def read_onehot(table: InputTable, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    """A column per vertex, with a mark or a count above 0 in the rows that hold it."""
    rows = _WideRows(table, options, decimals)
    if rows.name is None:
        named = marks.starts_with_names(table) if options.row_names is None else options.row_names
        first = [0] if named and table.columns[0] not in options.vertex_column else []
        rows.name = next(iter(first or marks.name_column(table)), None)
    members = [i for i, name in enumerate(table.columns) if name and i not in rows.extras]
    members = [i for i in members if table.columns[i] not in table.folder_columns]
    if options.vertex_column:
        members = [table.find(x.column) for x in members_of(table, options, rows.extras)]
    # A column that --where tests is a vertex only if it holds nothing but marks.
    tested = {column_of(table, text)[0] for text in options.tests}
    members = [i for i in members if i not in tested or marks.are_marks(table.first_cells(i))]
    totals = [i for i in members[-1:] * (not options.keep_totals) if _is_margin(table, i, members)]
    members = members[: len(members) - len(totals)]
    labels = [table.columns[index] for index in members]
    if len(set(labels)) < len(labels) or not labels:
        raise table.error("A one-hot table needs a column for each vertex, with its own name.")
    sizes, ids = [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    for batch in rows.batches(members):
        marked = [_marks(table, batch, at, column) for at, column in enumerate(members)]
        matrix = np.stack(marked, axis=1)
        sizes.append(matrix.sum(axis=1))
        ids.append(np.nonzero(matrix)[1].astype(np.int32))
    table.remarks += [
        f"Skipped the column {table.columns[i]!r}. To read it, say --keep-totals." for i in totals
    ]
    ptr = arrow.pointers(np.concatenate(sizes))
    reading = "a hyperedge per row, a vertex per column"
    if options.matrix == "columns":
        return rows.transposed(ptr, np.concatenate(ids), labels)
    if not options.matrix and rows.name == 0 and names.playing(names.VERTEX, table.columns[:1]):
        table.remarks.append("If its rows are vertices and not hyperedges, say --matrix columns.")
    return rows.hypergraph(ptr, np.concatenate(ids), labels, "onehot", reading)


def read_edge_list(table: InputTable, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    """A graph, with columns such as 'source' and 'target', or with its ends in the first two."""
    ends = names.name_ends(table.columns)
    if isinstance(table, DelimitedTable) and options.header is None and not ends:
        named = options.need_columns and not any(map(str.isdigit, options.named_columns))
        paired = re.match(r"(\D{3,})1\0\1[2](\0|$)", "\0".join(table.columns))  # person1, person2
        table.set_header(named or table.numbers_below_header() or bool(paired))
    if len(table.columns) < 2:
        raise table.error("An edge list needs two columns.")
    rows, ends, vertices = _WideRows(table, options, decimals), ends or [0, 1], Coder()
    rows.weight = rows.weight or names.playing(names.WEIGHT, table.columns)[:1]
    if any(map(table.is_list, (*ends, *rows.weight))):
        raise table.error("The ends and the weight of an edge cannot be lists.")
    for batch in rows.batches(ends):
        one, other = batch.columns[:2]
        if len(blank := np.flatnonzero(~(arrow.present(one) & arrow.present(other)))):
            raise table.error("The edge lacks one of its ends.", int(batch.lines[blank[0]]))
        if one.type != other.type:
            raise table.error(f"The ends are {one.type} and {other.type}. Give them one type.")
        alternating = np.arange(2 * len(one)).reshape(2, -1).T.ravel()
        vertices.add(arrow.take(pa.concat_arrays([one, other]), alternating))
    ids, values = vertices.finish()
    labels, heads = table.labels(ends[0], values), [table.columns[i] for i in ends]
    if options.by_column:
        distinct = [np.unique(ids[side::2], return_inverse=True) for side in (0, 1)]
        both = pooled(
            [Entries(None, at, hd.Labels(labels).take(used)) for used, at in distinct], heads
        )
        ids, labels = both.ids.reshape(2, -1).T.ravel(), both.labels
    reading = "an edge per row, between the columns " + " and ".join(map(repr, heads))
    h = rows.hypergraph(np.arange(0, len(ids) + 1, 2), ids, labels, "edges", reading)
    unused = [repr(name) for i, name in enumerate(table.columns) if i not in (*ends, *rows.extras)]
    notes = [*remarks.on_first_row(table), *remarks.on_labels(values)]
    notes += [] if options.by_column else remarks.on_two_sides(ids, len(labels), heads)
    if unused and not rows.weight:
        notes.append(f"Ignored the columns {', '.join(unused[:12])}. For weights: --weight-column.")
    return h.replace(origin=h.origin.noting(*notes))


def _is_margin(table: InputTable, column: int, members: list[int]) -> bool:
    """Whether it is named like a total, and is filled in just the rows that hold any vertex."""
    if not re.match(names.TOTAL_KEY, table.columns[column]):
        return False
    rows = zip(*(table.first_cells(index) for index in (column, *members[:-1])), strict=False)
    held = ([bool(cell and marks.is_marked(cell)) for cell in row] for row in rows)
    return all(own == any(rest) for own, *rest in held)


def _marks(table: InputTable, batch: Batch, at: int, column: int) -> hd.Mask:
    ids, distinct = coded(batch.columns[at])
    label, values = table.columns[column], table.distinct(column, distinct)
    truths = [marks.is_marked(value) for value in values]
    if None in truths:
        odd = truths.index(None)
        raise table.error(
            f"The column {label!r} holds {values[odd]!r}, where a one-hot table has a count, "
            "true or false. For pairs, give --edge-column and --vertex-column.",
            int(batch.lines[np.argmax(ids == odd)]),
        )
    return np.array([*truths, False], np.bool_)[ids]


class _WideRows:
    """Gathers the rows' names and weights while the caller reads their vertices."""

    def __init__(self, table: InputTable, options: ShapeOptions, decimals: int | None) -> None:
        others = options.cost_column, options.sum_weights, options.split, options.fill_down
        if len(options.edge_column) > 1 or any(others) or options.net_returns:
            raise table.error("With a hyperedge per row, only its name and weight can be chosen.")
        self._table, self._options, self._decimals = table, options, decimals
        self.name = table.find(options.edge_column[0]) if options.edge_column else None
        self.weight = factors_of(table, options.weight_column)
        self._kept: list[Batch] = []

    @property
    def extras(self) -> list[int]:
        return self.weight if self.name is None else [self.name, *self.weight]

    def batches(self, members: Sequence[int]) -> Iterable[Batch]:
        keys = [] if self.name is None else [self.name]
        for batch in RowFilter(self._table, self._options, keys).batches([*members, *self.extras]):
            self._kept.append(Batch(batch.columns[len(members) :], batch.lines))
            yield batch

    def transposed(self, ptr: hd.Ints, ids: hd.Ints, labels: list[str]) -> hd.Hypergraph:
        table, (columns, _) = self._table, Batch.joined(self._kept, len(self.extras))
        if self.name is None or self.weight or columns[0].null_count:
            raise table.error("With a hyperedge per column, each row needs a name and no weight.")
        own, values = coded(columns[0])
        reading = "a hyperedge per column, a vertex per row"
        origin = hd.Origin("onehot", reading, tuple(table.notes), table.paths)
        members, vertices = np.repeat(own, np.diff(ptr)), table.labels(self.name, values)
        return hd.Hypergraph.from_pairs(ids, members, vertices, edge_labels=labels, origin=origin)

    def hypergraph(
        self, ptr: hd.Ints, ids: hd.Ints, labels: Any, format: str, reading: str
    ) -> hd.Hypergraph:
        table, edge_labels, weights = self._table, None, None
        if not self._kept and not self._options.tests:
            raise table.error("There are no rows below the header.")
        columns, lines = Batch.joined(self._kept, len(self.extras))
        if self.name is not None:
            if (column := columns.pop(0)).null_count:
                raise table.error("The row has no name.", lines[np.argmin(arrow.present(column))])
            edge_labels = table.labels(self.name, column)
            reading += f", names from {table.columns[self.name] or 'the first column'!r}"
        if self.weight:
            factors = [(i, coded(column)) for i, column in zip(self.weight, columns, strict=True)]
            cells = [(x.ids, table.distinct(i, x.values)) for i, x in factors]
            found = RowAmounts.of(
                cells, "weight", self._decimals, lambda row: table.place(lines[row]), table.amounts
            )
            if found.ids.min(initial=0) < 0:
                raise table.error("The weight is missing.", lines[np.argmin(found.ids)])
            weights = found.distinct.subset(found.ids)
            shown = (repr(table.columns[index]) for index in self.weight)
            reading += f", weights from {' times '.join(shown)}"
        origin = hd.Origin(format, reading, tuple(table.notes), table.paths)
        return hd.Hypergraph.from_csr(
            ptr, ids, labels, edge_labels=edge_labels, weights=weights, origin=origin
        )

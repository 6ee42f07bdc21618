"""Tables with a hyperedge in each row and its vertices across columns: one-hot, or an edge list."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import Coder, coded
from hyperdense_adapters.tables import names, remarks
from hyperdense_adapters.tables.delimited import DelimitedTable
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.table import Batch, Table

_TRUTH = dict.fromkeys(["1", "1.0", "1,0", "true", "t", "yes", "y", "x", "wahr", "vrai"], True)
_TRUTH |= dict.fromkeys(["0", "0.0", "0,0", "false", "f", "no", "n", "?", "falsch", "faux"], False)


def are_marks(cells: Iterable[Any]) -> bool:
    return all(cell in (None, "") or str(cell).lower() in _TRUTH for cell in cells)


def name_column(table: Table) -> list[int]:
    """A later column that names the rows, such as 'order', or none. 'Drink' may be a vertex."""
    found = [index for index in names.playing(names.EDGE, table.columns) if index]
    if len(found) != 1 or table.is_list(found[0]):
        return []
    if isinstance(table, DelimitedTable):
        cells = [row.cells[found[0]] for row in table.body if len(row.cells) > found[0]]
    else:
        batch = next(table.batches(found), None)
        cells = [] if batch is None else table.distinct(found[0], batch.columns[0][:1000])
    return [] if are_marks(cells) else found


def read_onehot(table: Table, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    """A column per vertex, marked 1 or true in the rows that hold it."""
    rows = _Rows(table, options, decimals)
    if rows.name is None:
        first = [0] if _starts_with_names(table, options.row_names) else []
        rows.name = next(iter(first or name_column(table)), None)
    members = [i for i, name in enumerate(table.columns) if name and i not in rows.extras]
    labels = [table.columns[index] for index in members]
    if len(set(labels)) < len(labels) or not labels:
        raise table.error("A one-hot table needs a column for each vertex, with its own name.")
    sizes, ids = [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    for batch in rows.batches(members):
        marked = [_marks(table, batch, at, column) for at, column in enumerate(members)]
        matrix = np.stack(marked, axis=1)
        sizes.append(matrix.sum(axis=1))
        ids.append(np.nonzero(matrix)[1].astype(np.int32))
    ptr = arrow.pointers(np.concatenate(sizes))
    reading = "a hyperedge per row, a vertex per column"
    return rows.hypergraph(ptr, np.concatenate(ids), labels, "onehot", reading)


def read_edge_list(table: Table, options: ShapeOptions, decimals: int | None) -> hd.Hypergraph:
    """A graph, with columns such as 'source' and 'target'."""
    ends = names.name_ends(table.columns)
    if isinstance(table, DelimitedTable) and options.header is None and not ends:
        table.set_header(table.numbers_below_header())
    if len(table.columns) < 2:
        raise table.error("An edge list needs two columns.")
    rows, ends, vertices = _Rows(table, options, decimals), ends or [0, 1], Coder()
    if rows.weight is None:
        rows.weight = next(iter(names.playing(names.WEIGHT, table.columns)), None)
    for batch in rows.batches(ends):
        one, other = batch.columns[:2]
        if len(blank := np.flatnonzero(~(arrow.present(one) & arrow.present(other)))):
            raise table.error("The edge lacks one of its ends.", int(batch.lines[blank[0]]))
        if one.type != other.type:
            raise table.error(f"The ends are {one.type} and {other.type}. Give them one type.")
        alternating = np.arange(2 * len(one)).reshape(2, -1).T.ravel()
        vertices.add(arrow.take(pa.concat_arrays([one, other]), alternating))
    ids, values = vertices.finish()
    reading = "an edge per row, between the columns " + " and ".join(
        repr(table.columns[i]) for i in ends
    )
    ptr = np.arange(0, len(ids) + 1, 2)
    h = rows.hypergraph(ptr, ids, table.labels(ends[0], values), "edges", reading)
    unused = [repr(name) for i, name in enumerate(table.columns) if i not in (*ends, *rows.extras)]
    notes = [*remarks.on_first_row(table), *remarks.on_labels(values)]
    if unused and rows.weight is None:
        notes.append(f"Ignored the columns {', '.join(unused[:12])}. For weights: --weight-column.")
    return h.replace(origin=h.origin.noting(*notes))


def _starts_with_names(table: Table, given: bool | None) -> bool:
    if given is not None:
        return given
    if not table.columns[0] or names.playing(names.EDGE, table.columns[:1]):
        return True
    batch = next(table.batches([0]), None)
    return batch is not None and not are_marks(table.distinct(0, batch.columns[0]))


def _marks(table: Table, batch: Batch, at: int, column: int) -> hd.Mask:
    ids, distinct = coded(batch.columns[at])
    label, values = table.columns[column], table.distinct(column, distinct)
    truths = [_TRUTH.get(str(value).lower()) for value in values]
    if None in truths:
        odd = truths.index(None)
        raise table.error(
            f"The column {label!r} holds {values[odd]!r}, where a one-hot table has 0, 1, "
            "true or false. For pairs, give --edge-column and --vertex-column.",
            int(batch.lines[np.argmax(ids == odd)]),
        )
    return np.array([*truths, False], np.bool_)[ids]


class _Rows:
    """Gathers the rows' names and weights while the caller reads their vertices."""

    def __init__(self, table: Table, options: ShapeOptions, decimals: int | None) -> None:
        if len(options.edge_column) > 1 or options.cost_column or options.sum_weights:
            raise table.error("With a hyperedge per row, only its name and weight can be chosen.")
        self._table, self._decimals = table, decimals
        self.name = table.find(options.edge_column[0]) if options.edge_column else None
        self.weight = None if options.weight_column is None else table.find(options.weight_column)
        self._kept: list[Batch] = []

    @property
    def extras(self) -> list[int]:
        return [index for index in (self.name, self.weight) if index is not None]

    def batches(self, members: Sequence[int]) -> Iterable[Batch]:
        for batch in self._table.batches([*members, *self.extras]):
            self._kept.append(Batch(batch.columns[len(members) :], batch.lines))
            yield batch

    def hypergraph(
        self, ptr: hd.Ints, ids: hd.Ints, labels: Any, format: str, reading: str
    ) -> hd.Hypergraph:
        table, edge_labels, weights = self._table, None, None
        if not self._kept:
            raise table.error("There are no rows below the header.")
        lines = np.concatenate([batch.lines for batch in self._kept])
        if self.name is not None:
            column = pa.concat_arrays([batch.columns[0] for batch in self._kept])
            if column.null_count:
                raise table.error("The row has no name.", lines[np.argmin(arrow.present(column))])
            edge_labels = table.labels(self.name, column)
            reading += f", names from {table.columns[self.name] or 'the first column'!r}"
        if self.weight is not None:
            codes, values = coded(pa.concat_arrays([batch.columns[-1] for batch in self._kept]))
            if codes.min() < 0:
                raise table.error("The weight is missing.", lines[np.argmin(codes)])
            weights = table.amounts(
                table.distinct(self.weight, values),
                "weight",
                self._decimals,
                lambda value: table.place(lines[np.argmax(codes == value)]),
            ).subset(codes)
            reading += f", weights from {table.columns[self.weight]!r}"
        origin = hd.Origin(format, reading, tuple(table.notes), table.paths)
        return hd.Hypergraph.from_csr(
            ptr, ids, labels, edge_labels=edge_labels, weights=weights, origin=origin
        )

"""Tables in several parts as shards for Dask, each a hypergraph of whole hyperedges.

A hyperedge's rows may be anywhere, so rows are first shuffled by their key. The ordinary reader
then reads each bucket, which keeps the meaning of a table the same with and without a cluster.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import dask
import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.reading.types import uniform
from hyperdense_adapters.tables.evidence.roles import Roles, roles_of
from hyperdense_adapters.tables.evidence.shape import Shape
from hyperdense_adapters.tables.hypergraphs import common_shape, read_shaped
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.shapes import baskets
from hyperdense_adapters.tables.shapes.coded import selected
from hyperdense_adapters.tables.shapes.pairs import read_pairs
from hyperdense_adapters.tables.storage import Batch, DelimitedTable, InputTable, ParquetTable
from hyperdense_adapters.tables.storage.typed import ArrowTable

_ROWS = 1 << 22
"""In a piece of a Parquet file, and in a bucket."""
_BYTES_PER_ROW = 8
"""Of text, on the low side for the sake of compressed files."""
_LINE_BITS = 40


def shards(
    tables: Sequence[InputTable], options: ShapeOptions, decimals: int | None, shape: Shape | None
) -> list[Any] | None:
    """None for an input in one piece, and where dates or returns need all rows together."""
    # A key that is filled down may stand in the piece before.
    rows = sum(map(_row_estimate, tables)) + 1 if options.fill_down else _ROWS
    pieces = [
        piece
        for table in tables
        for piece in (table.pieces(rows) if isinstance(table, ParquetTable) else [table])
    ]
    if len(pieces) < 2 or options.period or options.net_returns or options.date_column:
        return None
    first, stated, shape = tables[0], bool(shape), shape or common_shape(tables, options)
    roles = None
    if shape == "baskets" and isinstance(first, DelimitedTable):
        options = baskets.settled(first, options, stated)
    if shape == "pairs" and not options.row_names and (roles := roles_of(first, options)).edge:
        if len(roles.members) > 1 and any(each.typed_lists for each in roles.members):
            return None
        return _Shuffle(pieces, roles, options, decimals).buckets(pieces)
    whole = dask.delayed(_read_alone, pure=False)
    return [whole(_Opaque(piece, options, roles), decimals, shape, stated) for piece in pieces]


class _Opaque:
    """Dask would look inside a dataclass, and rebuild it."""

    def __init__(self, table: InputTable, options: ShapeOptions, roles: Roles | None) -> None:
        self.table, self.options, self.roles = table, options, roles


def _read_alone(piece: _Opaque, decimals: int | None, shape: Shape, stated: bool) -> hd.Hypergraph:
    _require_visible(piece.table)
    if piece.roles:
        return read_pairs([piece.table], piece.options, decimals, piece.roles)
    return read_shaped([piece.table], piece.options, decimals, shape, stated)


def _require_visible(table: InputTable) -> None:
    for path in table.paths:
        if not path.exists():
            raise table.error(f"A worker cannot see {path}. Every worker needs it at that path.")


class _Shuffle:
    """Its frames have the columns with a role, by number, and then 'hash', 'line' and 'note'."""

    def __init__(
        self, pieces: list[InputTable], roles: Roles, options: ShapeOptions, decimals: int | None
    ) -> None:
        self.first, self.roles, self.options, self.decimals = pieces[0], roles, options, decimals
        self.names = [piece.name for piece in pieces]
        self.paths = tuple(dict.fromkeys(path for piece in pieces for path in piece.paths))
        types = [_type(self.first, name) for name in roles.columns]
        fields = [(str(i), kind) for i, kind in enumerate(types)] + [("hash", pa.uint32())]
        # Only a weight or a cost can be at fault after the shuffle, and need its line.
        fields += [("line", pa.int64())] if roles.weight or roles.cost else []
        self._schema = pa.schema([*fields, ("note", pa.string())])

    def buckets(self, pieces: list[InputTable]) -> list[Any]:
        import dask.dataframe as dd

        count = max(min(len(pieces), 4), -(-sum(map(_row_estimate, pieces)) // _ROWS))
        shared = dask.delayed(self, traverse=False)
        frames = [
            dask.delayed(_Shuffle.frame)(shared, dask.delayed(piece, traverse=False), number)
            for number, piece in enumerate(pieces)
        ]
        with dask.config.set({"dataframe.convert-string": False}):
            rows = dd.from_delayed(frames, _frame(self._schema.empty_table()), verify_meta=False)
            shuffled = rows.shuffle("hash", True, npartitions=count, shuffle_method="p2p")
            return [dask.delayed(_Shuffle.read)(shared, part) for part in shuffled.to_delayed()]

    def frame(self, piece: InputTable, number: int) -> Any:
        """On a worker: the rows of one piece, and then a row for each of its notes."""
        _require_visible(piece)
        roles, schema = self.roles, self._schema
        columns, lines = Batch.joined(selected(piece, self.options, roles), len(roles.columns))
        if piece.is_list(piece.find(roles.members[0].column)) and len(lines):
            columns, lines = _unlisted(columns, lines, roles)
        for i, name in enumerate(roles.columns):
            if columns[i].null_count == len(lines):
                columns[i] = pa.nulls(len(lines), schema.types[i])
            elif columns[i].type != schema.types[i]:
                raise piece.error(
                    f"The column {name!r} holds {columns[i].type} here and {schema.types[i]} in "
                    f"{self.first.name}. Give it one type."
                )
            elif name in (*roles.weight, roles.cost):
                _require_known_mark(piece, columns[i], lines)
        columns.append(pa.array(_hashes(columns[: len(roles.edge)])))
        columns += [pa.array(lines + (number << _LINE_BITS))] if "line" in schema.names else []
        rows = pa.table([*columns, pa.nulls(len(lines), pa.string())], schema)
        notes = [{"hash": 0, "note": f"{piece.name}: {note}"} for note in piece.notes]
        return _frame(pa.concat_tables([rows, pa.Table.from_pylist(notes, schema)]))

    def read(self, frame: Any) -> hd.Hypergraph:
        """On a worker: one bucket."""
        rows = pa.Table.from_pandas(frame, self._schema, preserve_index=False)
        notes = rows["note"].drop_null().to_pylist()
        bucket = _Bucket(self, rows.filter(rows["note"].is_null()) if notes else rows)
        members = tuple(each._replace(typed_lists=False) for each in self.roles.members)
        chosen = replace(self.options, fill_down=None)
        h = read_pairs([bucket], chosen, self.decimals, self.roles._replace(members=members))
        return h.replace(origin=h.origin.noting(*notes))


class _Bucket(ArrowTable):
    """Reads as the first piece does, with the file and line that each row came from."""

    is_selected = True

    def __init__(self, shuffle: _Shuffle, rows: Any) -> None:
        first, names = shuffle.first, shuffle.roles.columns
        own = rows.select(range(len(names))).rename_columns(names)
        super().__init__(first.name, own.schema, own)
        self.unit, self.paths, self._names = first.unit, shuffle.paths, shuffle.names
        self.decimal_mark, self.point_is_usual = first.decimal_mark, first.point_is_usual
        self.in_words = f"in {len(shuffle.names):,} parts, on the cluster"
        self._lines = rows["line"].to_numpy() if "line" in rows.column_names else None

    def _batches(self, columns: Sequence[int]) -> Iterator[Batch]:
        for batch in super()._batches(columns):
            if self._lines is not None:
                batch = batch._replace(lines=self._lines[batch.lines - 1])
            yield batch

    def place(self, line: int | None = None) -> str:
        if not line or self._lines is None:
            return self.name
        piece, own = divmod(line, 1 << _LINE_BITS)
        return f"{self._names[piece]}, {self.unit} {own}"


def _type(table: InputTable, name: str) -> Any:
    if not isinstance(table, ArrowTable):
        return pa.large_string()
    kind = table.schema.types[column := table.find(name)]
    return uniform(pa.array([], kind.value_type if table.is_list(column) else kind)).type


def _unlisted(columns: list[Any], lines: hd.Ints, roles: Roles) -> tuple[list[Any], hd.Ints]:
    """Dask cannot shuffle lists, so each vertex gets a row, and only a list's first its weight."""
    vertex = roles.members[0].column
    lists = columns[roles.columns.index(vertex)]
    sizes = lists.value_lengths().fill_null(0).to_numpy()
    rows = np.repeat(np.arange(len(lists)), np.maximum(sizes, 1))
    filled, first = sizes[rows] > 0, np.diff(rows, prepend=-1) > 0
    unlisted = []
    for name, column in zip(roles.columns, columns, strict=True):
        if name == vertex:
            at = pa.array(np.cumsum(filled) - 1, mask=~filled)
            unlisted.append(uniform(lists.flatten()).take(at))
        else:
            unlisted.append(
                column.take(pa.array(rows, mask=None if name in roles.edge else ~first))
            )
    return unlisted, lines[rows]


def _row_estimate(table: InputTable) -> int:
    if isinstance(table, ParquetTable):
        return table.row_count
    return sum(path.stat().st_size for path in table.paths) // _BYTES_PER_ROW


def _frame(rows: Any) -> Any:
    import pandas as pd

    return rows.to_pandas(types_mapper=pd.ArrowDtype)


def _hashes(keys: Sequence[arrow.Array]) -> Any:
    """The same for a key in any piece and on any worker."""
    # A new worker may be importing pandas on another thread. Importing the whole package waits
    # for that, where importing a part of it would deadlock.
    import pandas as pd

    mixed = np.zeros(len(keys[0]), np.uint64)
    for key in keys:
        ids, values = coded(key)
        distinct = pd.util.hash_array(values.to_numpy(zero_copy_only=False), categorize=False)
        mixed = mixed * np.uint64(1_000_003) + np.append(distinct, np.uint64(0))[ids]
    return (mixed >> np.uint64(16)).astype(np.uint32)


def _require_known_mark(table: InputTable, amounts: arrow.Array, lines: hd.Ints) -> None:
    """One process tells the decimal mark from all the values, which no bucket has."""
    if table.decimal_mark or not pa.types.is_large_string(amounts.type):
        return
    present = arrow.present(amounts)
    doubtful = arrow.matching(amounts.drop_null(), "," if table.point_is_usual else "[.,]")
    if doubtful.any():
        raise table.error(
            "On a cluster, name the decimal mark of such numbers: --decimal-mark . or "
            "--decimal-mark ,",
            int(lines[present][doubtful.argmax()]),
        )

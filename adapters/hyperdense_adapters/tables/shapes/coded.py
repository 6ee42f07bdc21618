"""The columns of a table that have a role, read in one pass and numbered."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import Coder, coded
from hyperdense_adapters.reading.types import flat, list_sizes, uniform
from hyperdense_adapters.sales import periods, returns
from hyperdense_adapters.sales.amounts import RowAmounts
from hyperdense_adapters.tables.cells import remarks
from hyperdense_adapters.tables.cells.members import Entries, first_filled
from hyperdense_adapters.tables.evidence.roles import Members, Roles
from hyperdense_adapters.tables.names import MONEY, playing
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.shapes.selection import RowFilter, signs
from hyperdense_adapters.tables.storage import Batch, InputTable
from hyperdense_adapters.writing import unguarded


def selected(table: InputTable, options: ColumnOptions, roles: Roles) -> Iterator[Batch]:
    """The columns that have a role, in the rows that count."""
    columns = [table.find(name) for name in roles.columns]
    if table.is_selected:
        return table.batches(columns)
    options = replace(options, keep_totals=options.keep_totals or roles.ours)
    keys = [table.find(name) for name in roles.edge or filter(None, [roles.title])]
    # A recipe may give 0 for a pinch.
    is_sold = roles.edge and not re.search("(?i)ingr[eé]di|zutat", roles.members[0].column)
    labels = {*keys, *(table.find(each.column) for each in roles.members)} if is_sold else None
    return RowFilter(table, options, keys, labels).batches(columns)


def _ahead(batches: Iterator[Batch]) -> Iterator[Batch]:
    """Parsing the next batch takes about as long as numbering this one, and both free the GIL."""
    with ThreadPoolExecutor(1) as thread:
        batch = next(batches, None)
        while batch is not None:
            coming = thread.submit(next, batches, None)
            yield batch
            batch = coming.result()


class CodedColumns:
    """`net` marks those of the selected rows that are to be read, if not all."""

    def __init__(
        self, tables: Sequence[InputTable], options: ColumnOptions, roles: Roles, net: Any = None
    ) -> None:
        self._tables, self._options, self._roles, self._net = tables, options, roles, net
        self._sizes = {
            each.column: [np.zeros(0, np.int32)] for each in roles.members if each.typed_lists
        }
        self._rows, self.starts, self.notes = 0, list[int](), list[str]()
        coders = {name: Coder(f"The column {name!r}") for name in roles.columns}
        for table in tables:
            self.starts.append(self._rows)
            for each in roles.members:
                if table.is_list(table.find(each.column)) != each.typed_lists:
                    raise table.error(f"The column {each.column!r} holds lists in only some files.")
            for batch in _ahead(selected(table, options, roles)):
                if net is not None:
                    batch, net = batch.take(net[: len(batch.lines)]), net[len(batch.lines) :]
                self._rows += len(batch.lines)
                for name, column in zip(coders, batch.columns, strict=True):
                    if name in self._sizes:
                        self._sizes[name].append(list_sizes(column))  # type: ignore[arg-type]
                        column = uniform(flat(column))
                    coders[name].add(column)
        self.coded = {name: coder.finish() for name, coder in coders.items()}

    def entries(self, members: Members) -> Entries:
        found = Entries(None, ids := self.coded[members.column].ids, self.labels(members.column))
        if members.stand_ins and not members.listed and (blanks := int(np.sum(ids < 0))):
            found = first_filled([found, *map(self._stand_in, members.stand_ins)])
            self.notes.append(
                f"Named the product of {hd.counted(blanks, 'row')} with no {members.column!r} by "
                f"{' and '.join(map(repr, members.stand_ins[0]))}."
            )
        if members.typed_lists:
            sizes = np.concatenate(self._sizes[members.column])
            found = found._replace(rows=np.repeat(np.arange(len(sizes), dtype=np.int32), sizes))
        return found if members.text_lists is None else found.split(members.text_lists, self.place)

    def _stand_in(self, names: tuple[str, ...]) -> Entries:
        """Square calls the only variation of a product 'Regular'."""
        ids, labels = self._joint(names)
        if len(names) > 1:
            labels = [f"{x} - {kind}".removesuffix(" - Regular") for x, kind in labels.to_pylist()]
        return Entries(None, ids, labels)

    def on_currencies(self) -> list[str]:
        name, *first = (roles := self._roles).currency or [None]
        if name is None or len(found := [*dict.fromkeys([*first, *self.labels(name)])]) < 2:
            return []
        seen = f"The column {name!r} holds several currencies: {', '.join(map(str, found[:5]))}."
        if not playing(MONEY, [*roles.weight, roles.cost or ""]):
            return [f"{seen} To keep one, say --where {remarks.quoted(f'{name}={found[0]}')}."]
        tests = {f"only {each}": f"{name}={each}" for each in found[:5]}
        tests["amounts that are converted already"] = f"{name}!=none"
        ways = {words: {"where": (*self._options.where, test)} for words, test in tests.items()}
        raise self._tables[0].error(f"{seen} Their amounts cannot be compared.").asking(ways)

    def labels(self, name: str) -> hd.Labels:
        table, values = self._tables[0], self.coded[name].values
        if self._roles.ours and table.unit == "line":
            values = unguarded(values)
        return hd.Labels(table.labels(table.find(name), values))

    def edges(self) -> tuple[hd.Ints, Any]:
        """The hyperedge of each row, and the hyperedges' labels."""
        names = self._roles.edge
        if not names:
            labels: Any = range(1, self._rows + 1)
            if (title := self._roles.title) and self.coded[title].ids.min(initial=0) >= 0:
                labels = self.labels(title).subset(self.coded[title].ids)
            return np.arange(self._rows, dtype=np.int32), labels
        return self._joint(names)

    def _joint(self, names: Sequence[str]) -> tuple[hd.Ints, Any]:
        """The values of some columns taken together, which are blank where any is."""
        keys = [self.coded[name] for name in names]
        if len(keys) == 1:
            return keys[0].ids, self.labels(names[0])
        ids = keys[0].ids
        for key in keys[1:]:
            joined = arrow.from_numpy(ids.astype(np.int64) * len(key.values) + key.ids)
            ids = coded(arrow.nulled(joined, (ids < 0) | (key.ids < 0))).ids
        rows = np.zeros(ids.max(initial=-1) + 1, np.int64)
        rows[ids[ids >= 0]] = np.flatnonzero(ids >= 0)
        return ids, _Composite([self.labels(x).subset(self.coded[x].ids[rows]) for x in names])

    def names(self, vertices: hd.Ints, labels: Any) -> dict[hd.Label, str]:
        """Each vertex has the first name that one of its rows gives."""
        assert self._roles.name
        ids = self.coded[self._roles.name].ids
        rows = np.flatnonzero((vertices >= 0) & (ids >= 0))[::-1]
        first = np.full(len(labels), -1)
        first[vertices[rows]] = ids[rows]
        named = np.flatnonzero(first >= 0)
        texts = self.labels(self._roles.name).take(first[named])
        return dict(zip(hd.Labels.of(labels).take(named), map(str, texts), strict=True))

    def dates(self, edges: hd.Ints, count: int) -> hd.Ints:
        """The earliest of each hyperedge, in microseconds."""
        assert self._roles.date
        ids, cells = self.coded[self._roles.date].ids, list(self.labels(self._roles.date))
        micros = periods.micros_of(cells, self._place_of(ids))
        return periods.earliest(edges, count, ids, micros, self.place)

    def numbers(self, name: str) -> Any:
        """With their signs, and 0 for a blank."""
        table, ids = self._tables[0], self.coded[name].ids
        spelling = table.decimal_mark, table.point_is_usual
        return returns.signed(ids, list(self.labels(name)), self._place_of(ids), *spelling)

    def amounts(self, names: Sequence[str], what: str, decimals: int | None) -> RowAmounts:
        table = self._tables[0]
        factors = [(table.find(name), self.coded[name]) for name in names]
        try:
            cells = [(x.ids, table.distinct(i, x.values)) for i, x in factors]
            return RowAmounts.of(cells, what, decimals, self.place, table.amounts)
        except hd.InputError as error:
            signed = [table.columns[i] for i, x in factors if any(signs(table, i, x.values)[1])]
            raise returns.advising(error, signed, self._options, what == "weight") from None

    def _place_of(self, ids: hd.Ints) -> periods.Place:
        return lambda value: self.place(int(np.argmax(ids == value)))

    def place(self, row: int) -> str:
        """Lines are not kept, so an error reads the tables again to find its own."""
        row = row if self._net is None else int(np.flatnonzero(self._net)[row])
        for table in self._tables:
            for batch in selected(table, self._options, self._roles):
                if row < len(batch.lines):
                    return table.place(int(batch.lines[row]))
                row -= len(batch.lines)
        return self._tables[-1].place()


class _Composite:
    """Labels that are tuples, with one part from each column of the key."""

    def __init__(self, parts: list[hd.Labels]) -> None:
        self._parts = parts

    def __len__(self) -> int:
        return len(self._parts[0])

    def take(self, at: hd.Ints) -> "_Composite":
        return _Composite([part.subset(at) for part in self._parts])

    def to_pylist(self) -> list[tuple[hd.Label, ...]]:
        return list(zip(*self._parts, strict=True))

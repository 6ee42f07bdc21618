"""A table with a (hyperedge, vertex) pair in each row, or with several vertices in each row."""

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
from hyperdense_adapters.tables.cells import periods, remarks
from hyperdense_adapters.tables.cells.amounts import RowAmounts
from hyperdense_adapters.tables.cells.members import Entries, first_filled, pooled
from hyperdense_adapters.tables.evidence.roles import Members, Roles, roles_of
from hyperdense_adapters.tables.names import CUSTOMER, MONEY, playing
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.shapes.selection import RowFilter, signs
from hyperdense_adapters.tables.storage import Batch, InputTable, notes_of
from hyperdense_adapters.writing import unguarded


def read_pairs(
    tables: Sequence[InputTable],
    options: ColumnOptions,
    decimals: int | None,
    roles: Roles | None = None,
) -> hd.Hypergraph:
    """Rows of different tables with the same key belong to the same hyperedge."""
    first, roles = tables[0], roles or roles_of(tables[0], options)
    columns = _CodedColumns(tables, options, roles)
    notes = columns.notes = [*notes_of(tables), *roles.notes, *columns.on_currencies()]
    prefixes = [members.name for members in roles.members] if options.by_column else None
    rows, vertex_ids, vertex_labels = pooled([*map(columns.entries, roles.members)], prefixes)
    edge_ids, edge_labels = columns.edges()
    weights = costs = None
    if roles.weight:
        weights = columns.amounts(roles.weight, "weight", decimals).per_owner(
            edge_ids, edge_labels, options.sum_weights
        )
    if roles.cost is not None:
        costs = columns.amounts([roles.cost], "cost", decimals).per_owner(
            vertex_ids, vertex_labels, summed=False
        )
    whole = columns.coded[roles.members[0].column].values
    notes += remarks.on_labels(vertex_labels if isinstance(vertex_labels, list) else whole)
    for name in roles.edge:
        notes += remarks.on_missing(columns.coded[name].values, "hyperedge's name")
    if roles.edge and first.unit == "line" and len(tables) > 1:
        notes += remarks.on_shared_keys(np.split(edge_ids, columns.starts[1:]))
    if lone := int(np.count_nonzero(edge_ids < 0)):
        way = " If a blank means the one above, say --fill-down." * (not roles.ours)
        notes.append(f"Kept only the vertex of {hd.counted(lone, 'row')} with no hyperedge.{way}")
    names = columns.names(vertex_ids, vertex_labels) if roles.name else {}
    period = columns.period(edge_ids, len(edge_labels)) if roles.date else None
    if rows is not None:
        if roles.edge and not options.fill_down and len(edge_labels) + lone < len(edge_ids):
            joined = hd.counted(len(edge_ids) - lone - len(edge_labels), "row")
            notes.append(f"Joined {joined} to an earlier one with the same key.")
        edge_ids = edge_ids[rows]
    if lone or vertex_ids.min(initial=0) < 0:
        if blank := int(np.count_nonzero(vertex_ids < 0)):
            notes.append(f"Skipped {hd.counted(blank, 'blank cell')} in {roles.members[0].name!r}.")
        keep = (edge_ids >= 0) & (vertex_ids >= 0)
        edge_ids, vertex_ids = edge_ids[keep], vertex_ids[keep]
    cells = "" if options.split else getattr(first, "in_words", "")
    cells += f" and {len(tables) - 1} more" * ("sheet" in cells and len(tables) > 1)
    reading = ", ".join(filter(None, [roles.in_words(options), cells]))
    paths = tuple(path for table in tables for path in table.paths)
    origin = hd.Origin("pairs", reading, tuple(notes), paths, guessed=roles.guessed, names=names)
    origin = replace(origin, weight_kind="*".join(roles.weight), cost_kind=roles.cost or "")
    visits = len(roles.edge) > 1 and playing(CUSTOMER, roles.edge[:1])
    kinds = tuple(each.name for each in roles.members)
    origin = replace(origin, edge_kinds=() if visits else roles.edge[:1], vertex_kinds=kinds)
    own = {"edge_labels": edge_labels, "weights": weights, "costs": costs, "origin": origin}
    h = hd.Hypergraph.from_pairs(edge_ids, vertex_ids, vertex_labels, **own)
    if period is None:
        return h
    # Empty hyperedges are gone. A vertex of the other period must leave no trace in this one.
    h = h.select_edges(np.flatnonzero(period[0][np.unique(edge_ids)]))
    return h.induced(h.union(np.arange(h.n_edges))).replace(origin=h.origin.noting(period[1]))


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


class _CodedColumns:
    """The columns that have a role, read in one pass and numbered."""

    def __init__(self, tables: Sequence[InputTable], options: ColumnOptions, roles: Roles) -> None:
        self._tables, self._options, self._roles = tables, options, roles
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
                self._rows += len(batch.lines)
                for name, column in zip(coders, batch.columns, strict=True):
                    if name in self._sizes:
                        self._sizes[name].append(list_sizes(column))  # type: ignore[arg-type]
                        column = uniform(flat(column))
                    coders[name].add(column)
        self.coded = {name: coder.finish() for name, coder in coders.items()}

    def entries(self, members: Members) -> Entries:
        found = Entries(None, ids := self.coded[members.column].ids, self._named(members.column))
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
        if name is None or len(found := [*dict.fromkeys([*first, *self._named(name)])]) < 2:
            return []
        seen = f"The column {name!r} holds several currencies: {', '.join(map(str, found[:5]))}."
        if not playing(MONEY, [*roles.weight, roles.cost or ""]):
            return [f"{seen} To keep one, say --where {remarks.quoted(f'{name}={found[0]}')}."]
        tests = {f"only {each}": f"{name}={each}" for each in found[:5]}
        tests["amounts that are converted already"] = f"{name}!=none"
        ways = {words: {"where": (*self._options.where, test)} for words, test in tests.items()}
        raise self._tables[0].error(f"{seen} Their amounts cannot be compared.").asking(ways)

    def _named(self, name: str) -> hd.Labels:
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
                labels = self._named(title).subset(self.coded[title].ids)
            return np.arange(self._rows, dtype=np.int32), labels
        return self._joint(names)

    def _joint(self, names: Sequence[str]) -> tuple[hd.Ints, Any]:
        """The values of some columns taken together, which are blank where any is."""
        keys = [self.coded[name] for name in names]
        if len(keys) == 1:
            return keys[0].ids, self._named(names[0])
        ids = keys[0].ids
        for key in keys[1:]:
            joined = arrow.from_numpy(ids.astype(np.int64) * len(key.values) + key.ids)
            ids = coded(arrow.nulled(joined, (ids < 0) | (key.ids < 0))).ids
        rows = np.zeros(ids.max(initial=-1) + 1, np.int64)
        rows[ids[ids >= 0]] = np.flatnonzero(ids >= 0)
        return ids, _Composite([self._named(x).subset(self.coded[x].ids[rows]) for x in names])

    def names(self, vertices: hd.Ints, labels: Any) -> dict[hd.Label, str]:
        """Each vertex has the first name that one of its rows gives."""
        assert self._roles.name
        ids = self.coded[self._roles.name].ids
        rows = np.flatnonzero((vertices >= 0) & (ids >= 0))[::-1]
        first = np.full(len(labels), -1)
        first[vertices[rows]] = ids[rows]
        named = np.flatnonzero(first >= 0)
        texts = self._named(self._roles.name).take(first[named])
        return dict(zip(hd.Labels.of(labels).take(named), map(str, texts), strict=True))

    def period(self, edges: hd.Ints, count: int) -> tuple[hd.Mask, str]:
        assert self._roles.date
        ids, cells = self.coded[self._roles.date].ids, list(self._named(self._roles.date))
        found = periods.by_date(cells, int, lambda value: self.place(int(np.argmax(ids == value))))
        micros = np.array(found, np.int64)
        return periods.in_period(self._options, edges, count, ids, micros, self.place)

    def amounts(self, names: Sequence[str], what: str, decimals: int | None) -> RowAmounts:
        table = self._tables[0]
        factors = [(table.find(name), self.coded[name]) for name in names]
        try:
            return RowAmounts.of(table, factors, what, decimals, self.place)
        except hd.InputError as error:
            signed = [table.columns[i] for i, x in factors if any(signs(table, i, x.values)[1])]
            if not signed:
                raise
            where = (*self._options.where, *(f"{name}>=0" for name in signed))
            raise error.advising({"where": where}) from None

    def place(self, row: int) -> str:
        """Lines are not kept, so an error reads the tables again to find its own."""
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

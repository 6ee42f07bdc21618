"""A table with a row for each vertex and any columns, and a table of prerequisites."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import hyperdense as hd
from hyperdense_adapters.files.titles import naming
from hyperdense_adapters.files.vertices import cells, opened
from hyperdense_adapters.reading import arrow, numbers
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.sales.comparisons import Criterion
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells.conditions import Condition
from hyperdense_adapters.tables.options import CatalogOptions, TableOptions, TextOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable, ParquetTable
from hyperdense_adapters.tables.storage.objects import ObjectTable

_NEEDED = (
    "(require[sd]|requirements?|prereq(uisite)?s?|need(s|ed)?|dependson|dependenc(y|ies)|parent)"
    "(id|name|vertex|item|product|feature|sku)?"
)


class CatalogColumns:
    """What core asks of a catalog. Each answer has an entry for every row that has a label."""

    def __init__(self, table: InputTable) -> None:
        self._table = table
        (labels,), self._lines = table.read([0])
        self.labels = cells(table, 0, labels)

    def has(self, column: str) -> bool:
        return self._table.has(self._in_full(column))

    def values(self, column: str) -> list[Any]:
        at = self._table.find(self._in_full(column))
        return cells(self._table, at, self._read(at))

    def numbers(self, column: str) -> list[Fraction | None]:
        table, values = self._table, self.values(column)
        first = {x: at for at, x in reversed([*enumerate(values)]) if x is not None}
        given, rows = [int(x) if isinstance(x, bool) else x for x in first], [*first.values()]

        def place(at: int) -> str:
            return table.place(self._lines[rows[at]])

        plain = numbers.respelt(given, "value", place, table.decimal_mark, table.point_is_usual)
        texts = [f"{x:.15g}" if isinstance(x, float) else str(x) for x in plain]
        numbers.amounts([text.lstrip("-") for text in texts], "value", None, place)
        exact = dict(zip(first, (Fraction(Decimal(text)) for text in texts), strict=True))
        return list(map(exact.get, values))

    def meets(self, test: str) -> tuple[str, list[bool]]:
        name = Criterion.parse(test, self._table.columns.__contains__, self.has).name
        condition = Condition(self._table, test.replace(name, self._in_full(name), 1))
        meets = condition.holds(self._read(condition.column), self._lines)
        return self._table.columns[condition.column], meets.tolist()

    def _in_full(self, name: str) -> str:
        """'zone' stands for 'p.zone', if no column is called that."""
        if self._table.has(name):
            return name
        full = [x for x in self._table.columns if x.partition(".")[2].lower() == name.lower()]
        return full[0] if len(full) == 1 else name

    def _read(self, column: int) -> arrow.Array:
        if self._table.is_list(column):
            raise self._table.error(f"The column {self._table.columns[column]!r} holds lists.")
        (labels, values), _ = self._table.read([0, column])
        return arrow.take(values, arrow.present(labels))


def table_of(given: Mapping[Any, Any]) -> InputTable:
    """From a mapping of columns for each label, or from a list for each column."""
    rows = list(given.values())
    if all(isinstance(row, list | tuple) for row in rows) and len({*map(len, rows)}) == 1:
        return ObjectTable("The catalog", {str(name): list(x) for name, x in given.items()})
    if not all(isinstance(row, Mapping) for row in rows):
        raise hd.InputError(
            "A catalog maps each vertex to its columns, such as {'peas': {'zone': 'frozen'}}."
        )
    columns = dict.fromkeys(name for row in rows for name in row)
    values = {str(name): [row.get(name) for row in rows] for name in columns}
    key = next(x for x in ("label", "vertex label", "(label)") if x not in values)
    return ObjectTable("The catalog", {key: hd.Labels(list(given))} | values)


def read_catalog(
    files: Sequence[File | InputTable], options: CatalogOptions, decimals: int | None
) -> hd.Hypergraph:
    """Lone vertices: those that have a cost, if a column has costs.

    Its origin's details have the "table", and which of the options it "took".
    """
    if len(files) != 1:
        raise hd.InputError(f"A catalog is one table, not {len(files)}.")
    source = opened(files[0], options, [])
    table, notes = _in_memory(source), [f"{source.name}: {note}" for note in source.notes]
    if table.is_list(0) or not (catalog := CatalogColumns(table)).labels:
        raise table.error(
            "A catalog has a header, and then a row for each vertex, its label first."
        )
    if unlabelled := table.dropped["row"]:
        notes.append(f"{table.name}: Skipped {hd.counted(unlabelled, 'row')} with no label.")
    given = {"cost_column": options.cost_column, "name_column": options.name_column}
    took = {
        name: table.find(str(x)) for name, x in given.items() if _is_given(x) and table.has(str(x))
    }
    cost = took.get("cost_column") if options.cost_column is not None else _cost_column(table)
    name = took.get("name_column") if options.name_column is not None else _name_column(table)
    labels, shown = list(dict.fromkeys(catalog.labels)), dict[hd.Label, str]()
    costs = None
    if name is not None:
        titles = zip(catalog.labels, catalog.values(table.columns[name]), strict=True)
        shown = {label: str(title) for label, title in titles if title is not None}
    if cost is not None:
        labels, costs = _costs(catalog, table, table.columns[cost], decimals)
    origin = hd.Origin(
        *("catalog", "a row for each vertex", tuple(notes), source.paths),
        details={"table": catalog, "took": tuple(took)},
        cost_kind=table.columns[cost] if cost is not None and labels else "",
        names=shown,
    )
    return hd.Hypergraph.from_csr([0], [], labels, costs=costs, origin=origin)


def _is_given(option: object) -> bool:
    return option is not None and option is not False


def _in_memory(table: InputTable) -> InputTable:
    """A rule may come long after the file was read, and must find what it held then."""
    if not isinstance(table, DelimitedTable | ParquetTable):
        return table
    kept = [at for at, name in enumerate(table.columns) if name or not at]
    if isinstance(table, ParquetTable):
        kept = [at for at in kept if not at or not table.schema.types[at].num_fields]
    headings = [table.columns[table.find(table.columns[at])] for at in kept]
    columns, lines = table.read(kept)
    numbered = lines.tolist() if table.unit == "line" else ()
    copy = ObjectTable(table.name, dict(zip(headings, columns, strict=True)), numbered)
    copy.decimal_mark, copy.point_is_usual = table.decimal_mark, table.point_is_usual
    return copy


def _cost_column(table: InputTable) -> int | None:
    """A cost is preferred to a price. Among several of one kind, it asks."""
    found = [at for at in names.playing(names.COST, table.columns) if at]
    found = [at for at in found if "cost" in names.folded(table.columns[at])] or found
    if len(found) > 1:
        raise table.ask("which column holds the costs", "--cost-column")
    return found[0] if found else None


def _name_column(table: InputTable) -> int | None:
    """'Category name' is not the vertex's."""
    for at in (at for at in naming(table) if at and not table.is_list(at)):
        words = names.words(table.columns[at])
        if (
            len(words) == 1
            or names.means(names.VERTEX, table.columns[at])
            or words[0] in names.words(table.columns[0])
        ):
            return at
    return None


def _costs(
    catalog: CatalogColumns, table: InputTable, column: str, decimals: int | None
) -> tuple[list[hd.Label], hd.Amounts]:
    found: dict[hd.Label, Fraction] = {}
    for label, cost in zip(catalog.labels, catalog.numbers(column), strict=True):
        if cost is not None and (cost < 0 or found.setdefault(label, cost) != cost):
            fault = "a negative cost" if cost < 0 else "two different costs"
            raise table.error(f"{label!r} has {fault} in the column {column!r}.")
    return list(found), hd.Amounts.of(found.values(), "cost", decimals)


def read_prerequisites(
    files: Sequence[File | InputTable], options: TextOptions, decimals: int | None
) -> hd.Hypergraph:
    """No vertices, and an origin whose details have the "pairs". A blank requires nothing."""
    pairs, paths = list[tuple[hd.Label, hd.Label]](), list[Path]()
    for file in files:
        table = opened(file, TableOptions(options.encoding), [])
        if len(table.columns) != 2 or any(map(table.is_list, (0, 1))):
            raise table.error("Prerequisites are two columns: a vertex, and one that it requires.")
        first, second = map(_heads_needs, table.columns)
        if (first and not second) or names.words(table.columns[1])[-1:] == ["by"]:
            raise table.error(
                f"The header suggests that {table.columns[0]!r} holds the prerequisites. They go "
                "second, so swap the columns, or else call them vertex and requires."
            )
        if isinstance(table, DelimitedTable):
            table.set_header(second)
        columns, lines = table.read([0, 1])
        both = (cells(table, at, column) for at, column in enumerate(columns))
        for vertex, needed, line in zip(*both, lines, strict=True):
            if vertex is None:
                raise table.error(f"No vertex stands before {needed!r}.", line)
            pairs += [(vertex, needed)] * (needed is not None)
        paths += table.paths
    origin = hd.Origin("requires", "prerequisites", paths=tuple(paths), details={"pairs": pairs})
    return hd.Hypergraph.from_csr([0], [], [], origin=origin)


def _heads_needs(cell: str) -> bool:
    """'Depends on' does, and 'Needle' and 'REQ-12' do not."""
    return bool(re.fullmatch(_NEEDED, names.folded(cell)))

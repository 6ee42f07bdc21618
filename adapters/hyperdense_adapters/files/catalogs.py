"""A table with a row for each vertex and any columns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import compress
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.titles import naming
from hyperdense_adapters.files.vertices import cells, opened
from hyperdense_adapters.reading import arrow, numbers
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.sales.comparisons import Criterion
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells.conditions import Condition
from hyperdense_adapters.tables.options import CatalogOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable, ParquetTable
from hyperdense_adapters.tables.storage.objects import ObjectTable

_TOTAL = re.compile(names.TOTAL)


class CatalogColumns:
    """What core asks of a catalog. Each answer has an entry for every row that is a vertex's."""

    def __init__(self, table: InputTable, key: int = 0) -> None:
        self._table, self._key, self.key = table, key, table.columns[key]
        (labels,), lines = table.read([key])
        every, self.notes = cells(table, key, labels), list[str]()
        self._kept = np.array([not _TOTAL.fullmatch(str(x)) for x in every], np.bool_)
        self.labels, self._lines = list(compress(every, self._kept)), lines[self._kept]
        skipped = {
            "with no label": table.dropped["row"],
            "of totals": len(every) - len(self.labels),
        }
        for why, count in skipped.items():
            self.notes += [f"Skipped {hd.counted(count, 'row')} of the catalog {why}."] * bool(
                count
            )

    def others(self, called: Sequence[str] | None) -> Iterator["CatalogColumns"]:
        """With the labels in another column: one of these names, or with None any."""
        wanted = called and {names.folded(name) for name in called}
        for at, name in enumerate(self._table.columns):
            is_named = called is None or (wanted and names.folded(name) in wanted)
            if is_named and at != self._key and not self._table.is_list(at):
                with suppress(hd.InputError):
                    yield CatalogColumns(self._table, at)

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
        (labels, values), _ = self._table.read([self._key, column])
        return arrow.take(arrow.take(values, arrow.present(labels)), self._kept)

    def costs(self, column: str | None, decimals: int | None) -> hd.Hypergraph | None:
        """As lone vertices. Without a `column`, from one that is named like costs, if any is."""
        name = (
            self._like_costs() if column is None else self._table.columns[self._table.find(column)]
        )
        if name is None:
            return None
        found: dict[hd.Label, Fraction] = {}
        try:
            for label, cost in zip(self.labels, self.numbers(name), strict=True):
                if cost is not None and (cost < 0 or found.setdefault(label, cost) != cost):
                    fault = "a negative cost" if cost < 0 else "two different costs"
                    raise self._table.error(f"{label!r} has {fault}.")
        except hd.InputError as error:
            way = " For no costs, add --no-cost-column." * (column is None)
            raise hd.InputError(f"{error} The costs are the column {name!r}.{way}") from None
        note = f"Took costs from the catalog's {name!r}. See --cost-column and --no-cost-column."
        origin = hd.Origin(notes=(note,) * (column is None), cost_kind=name, decimals=decimals)
        amounts = hd.Amounts.of(found.values(), "cost", decimals)
        table = hd.Hypergraph.from_csr([0], [], list(found), costs=amounts, origin=origin)
        return table if found else None

    def _like_costs(self) -> str | None:
        """A cost is preferred to a price. Among several of one kind, it asks."""
        columns = self._table.columns
        found = [columns[at] for at in names.playing(names.COST, columns) if at != self._key]
        found = [name for name in found if "cost" in names.folded(name)] or found
        if len(found) > 1:
            raise self._table.ask(
                "which column holds the costs", "--cost-column or --no-cost-column"
            )
        return found[0] if found else None

    def titles(self, column: str | None) -> dict[hd.Label, str]:
        """Without a `column`, from one that is named like names. 'Category name' is not."""
        table, own = self._table, names.words(self.key)
        for at in naming(table) if column is None else ():
            name, words = table.columns[at], names.words(table.columns[at])
            fits = len(words) == 1 or names.means(names.VERTEX, name) or words[0] in own
            if column is None and fits and at != self._key and not table.is_list(at):
                column = name
        titles = zip(self.labels, self.values(column), strict=True) if column else ()
        return {label: str(title) for label, title in titles if title is not None}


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


def read(
    files: Sequence[File | InputTable], options: CatalogOptions, decimals: int | None
) -> hd.Hypergraph:
    """No vertices, and an origin whose details have the "table"."""
    if len(files) != 1:
        raise hd.InputError(f"A catalog is one table, not {len(files)}.")
    source = opened(files[0], options, [])
    table, notes = _in_memory(source), [f"{source.name}: {note}" for note in source.notes]
    if table.is_list(0) or not (catalog := CatalogColumns(table)).labels:
        raise table.error(
            "A catalog has a header, and then a row for each vertex, its label first."
        )
    origin = hd.Origin(
        "catalog", "a row for each vertex", tuple(notes), source.paths, {"table": catalog}
    )
    return hd.Hypergraph.from_csr([0], [], [], origin=origin)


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

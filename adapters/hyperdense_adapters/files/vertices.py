"""Files that list vertices and no hyperedges: costs, merges, and names to include or ignore."""

import json
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.dialect import TABLE_SUFFIXES
from hyperdense_adapters.reading.files import File, paths_of
from hyperdense_adapters.reading.joining import joined
from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.options import CostOptions, TableOptions, TextOptions
from hyperdense_adapters.tables.storage import open_table
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable
from hyperdense_adapters.writing import unguarded

_RESULT = re.compile(rb'\W*\{\s*"schema_version"')
_HEADERS = {
    "vertex": names.VERTEX,
    "hyperedge": re.compile(f"{names.EDGE.pattern}|{names.CUSTOMER.pattern}"),
}
_REPLACED = {"from", "old", "alias"}
_MERGE_HEADER = {*_REPLACED, "to", "into", "as", "new", "merged", "label", "name", "vertex", "id"}
_MERGE_HEADER |= {"item", "product", "ingredient", "sku", "brand", "group", "kind", "canonical"}


def read_names(
    files: Sequence[File | InputTable],
    options: TextOptions,
    decimals: int | None,
    what: str = "vertex",
) -> hd.Hypergraph:
    notes: list[str] = []
    lists = (_names(file, options.encoding, what, notes) for file in files)
    labels = dict.fromkeys(label for each in lists for label in each)
    paths = tuple(path for file in files for path in file.paths)
    origin = hd.Origin("names", "a list of vertices", tuple(notes), paths)
    return hd.Hypergraph.from_csr([0], [], list(labels), origin=origin)


read_edge_names = partial(read_names, what="hyperedge")
"""It gives the names of hyperedges, as if they were lone vertices."""


def _names(
    file: File | InputTable, encoding: str | None, what: str, notes: list[str]
) -> list[hd.Label]:
    """Whole lines, a saved result's vertices, or a table's column of them."""
    if isinstance(file, File) and (file.suffix == ".json" or _RESULT.match(file.head)):
        return _in_json(file, encoding, what)
    if isinstance(file, File) and not (
        file.is_workbook or file.is_parquet or file.suffix in TABLE_SUFFIXES
    ):
        return [line for _, line in Text(file, encoding).lines()]
    table = opened(file, TableOptions(encoding), [what])
    found = names.playing(_HEADERS[what], table.columns)
    if isinstance(table, DelimitedTable) and not found:
        table.set_header(False)
    if len(found) != 1 and len(table.columns) > 1:
        plural = "the vertices" if what == "vertex" else "the hyperedges"
        raise table.error(
            f"Cannot tell which column holds {plural}. Keep only that one, or name it {what!r}."
        )
    column = found[0] if found else 0
    if table.is_list(column):
        raise table.error(f"The column {table.columns[column]!r} holds lists, not vertices.")
    if len(table.columns) > 1 and table.columns[column] != "vertex":
        notes.append(
            f"Took every row of {table.columns[column]!r} in {table.name}, whatever its other "
            "columns say."
        )
    labels = arrow.call("unique", table.read([column]).columns[0])
    return cells(table, column, labels)


def _in_json(file: File, encoding: str | None, what: str) -> list[hd.Label]:
    try:
        found = json.loads(Text(file, encoding).whole())
        if what == "vertex" and isinstance(found, dict) and found.get("schema_version") in (1, 2):
            found = found.get("vertices")
        if isinstance(found, list) and not any(isinstance(each, dict) for each in found):
            return list(map(_label, found))
    except (ValueError, RecursionError) as error:
        if isinstance(error, hd.InputError):
            raise
        if not file.head.lstrip().startswith((b"{", b"[")):
            return [line for _, line in Text(file, encoding).lines()]
    if what != "vertex":
        raise file.error("This is no list of hyperedges. Give one to a line.")
    raise file.error("This is no list of vertices, and no saved answer of dksh, mpu or min-exp.")


def _label(value: Any) -> Any:
    return tuple(map(_label, value)) if isinstance(value, list) else value


def opened(file: File | InputTable, options: TableOptions, wanted: list[str]) -> InputTable:
    return file if isinstance(file, InputTable) else open_table(file, options, wanted)


def cells(table: InputTable, column: int, values: arrow.Array) -> list[Any]:
    """The writers call the column 'vertex', and guard its cells against spreadsheets."""
    is_ours = isinstance(table, DelimitedTable) and table.columns[column] == "vertex"
    filled = arrow.take(values, arrow.present(values))
    found = iter(hd.Labels(table.labels(column, unguarded(filled) if is_ours else filled)))
    return [next(found) if present else None for present in arrow.present(values).tolist()]


def read_merges(files: list[File], options: TextOptions, decimals: int | None) -> hd.Hypergraph:
    """A hyperedge for each vertex, which holds the labels that stand for it."""
    targets: dict[hd.Label, hd.Label] = {}
    for file in files:
        table = open_table(file, TableOptions(options.encoding))
        if isinstance(table, DelimitedTable):
            table.set_header(all(map(_heads_merges, table.columns)))
        if len(table.columns) != 2 or any(map(table.is_list, (0, 1))):
            raise table.error(
                "A table of merges has two columns: a label, and the vertex that it is."
            )
        first, second = (bool(_REPLACED.intersection(names.words(x))) for x in table.columns)
        columns, lines = table.read([1, 0] if second and not first else [0, 1])
        for old, new, line in zip(*(each.to_pylist() for each in columns), lines, strict=True):
            if old is None or new is None:
                raise table.error("A merge needs a label and the vertex that it is.", line)
            if targets.setdefault(old, new) != new:
                raise table.error(
                    f"{old!r} is to become both {targets[old]!r} and {new!r}. The label to replace "
                    "goes first, and the vertex that it is goes second.",
                    line,
                )
    groups: dict[hd.Label, list[hd.Label]] = {}
    for old, new in targets.items():
        groups.setdefault(new, []).append(old)
    origin = hd.Origin("merges", "labels by the vertex that they are", paths=paths_of(files))
    return hd.Hypergraph.from_edges(groups).replace(origin=origin)


def _heads_merges(cell: str) -> bool:
    """'Old name' does, and 'Old Tom' and 'SKU-12' do not. A header that is missed is only noted."""
    words = set(names.words(cell))
    return bool(words) and words <= _MERGE_HEADER and not any(map(str.isdigit, cell))


def read_costs(
    files: Sequence[File | InputTable], options: CostOptions, decimals: int | None
) -> hd.Hypergraph:
    return joined([_costs(file, options, decimals) for file in files], priced=True)


def _costs(file: File | InputTable, options: CostOptions, decimals: int | None) -> hd.Hypergraph:
    wanted = [str(name) for name in (options.cost_key, options.cost_column) if name is not None]
    table = opened(file, options, wanted or ["cost", "price"])
    if isinstance(table, DelimitedTable) and options.header is None:
        table.set_header(_is_header(table))
    key, cost = _columns(table, options)
    (labels, values), lines = table.read([key, cost])
    if not len(lines):
        raise table.error("There are no costs below the header.")
    if labels.null_count:
        raise table.error("The cost has no vertex.", lines[np.argmin(arrow.present(labels))])
    amounts = table.amounts(
        cells(table, cost, values), "cost", decimals, lambda i: table.place(lines[i])
    )
    rows: dict[hd.Label, int] = {}
    for row, label in enumerate(cells(table, key, labels)):
        if amounts.numerators[first := rows.setdefault(label, row)] != amounts.numerators[row]:
            raise table.error(
                f"{label!r} has another cost on {table.unit} {lines[first]}. Keep one.", lines[row]
            )
    reading = f"vertices from {table.columns[key]!r}, costs from {table.columns[cost]!r}"
    notes = [f"{table.name}: {note}" for note in table.notes]
    # A first row whose cost is a word, such as 'n/a', cannot be told from a header.
    guessed = getattr(table, "header", None) and not names.playing(names.COST, table.columns)
    if guessed or len(table.columns) > 2:
        notes.append(f"Read {table.name} with {reading}.")
    return hd.Hypergraph.from_csr(
        [0],
        [],
        list(rows),
        costs=amounts.subset(np.fromiter(rows.values(), np.int64)),
        origin=hd.Origin(
            "costs", reading, tuple(notes), table.paths, cost_kind=table.columns[cost]
        ),
    )


def _is_header(table: DelimitedTable) -> bool:
    """A first row with no cost, or with a mistyped one, is a faulty row and not a header."""
    row = table.columns
    if names.playing(names.COST, row):
        return True
    return len(row) > 1 and not any(is_number(cell) or cell[:1].isdigit() for cell in row[1:])


def _columns(table: InputTable, options: CostOptions) -> tuple[int, int]:
    columns = table.columns
    if len(columns) < 2:
        raise table.error("A costs file needs two columns: a vertex and its cost.")
    key, cost = (
        names.playing(role, columns) if given is None else [table.find(given)]
        for given, role in ((options.cost_key, names.VERTEX), (options.cost_column, names.COST))
    )
    filled = [index for index, name in enumerate(columns) if name]
    if len(filled) == 2:
        cost = cost or [index for index in filled if index not in key][-1:]
        key = key or [index for index in filled if index not in cost][:1]
    if len(key) != 1 or len(cost) != 1 or key == cost:
        raise table.ask(
            "which columns hold the vertex and its cost", "--cost-key and --cost-column"
        )
    if table.is_list(key[0]):
        raise table.error(f"The column {columns[key[0]]!r} holds lists, not vertices.")
    return key[0], cost[0]

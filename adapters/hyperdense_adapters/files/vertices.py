"""Files that list vertices and no hyperedges: costs, and names to include or exclude."""

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.reading.joining import joined
from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.delimited import DelimitedTable
from hyperdense_adapters.tables.opening import open_table
from hyperdense_adapters.tables.options import CostOptions, TextOptions
from hyperdense_adapters.tables.table import Table


def read_names(text: Text, options: TextOptions, decimals: int | None) -> hd.Hypergraph:
    labels = list(dict.fromkeys(line for _, line in text.lines()))
    return hd.Hypergraph.from_csr([0], [], labels, origin=hd.Origin("names", "a vertex per line"))


def read_costs(files: list[File], options: CostOptions, decimals: int | None) -> hd.Hypergraph:
    return joined([_costs(file, options, decimals) for file in files])


def _costs(file: File, options: CostOptions, decimals: int | None) -> hd.Hypergraph:
    wanted = [str(name) for name in (options.cost_key, options.cost_column) if name is not None]
    table = open_table(file, options, wanted)
    if isinstance(table, DelimitedTable) and options.header is None:
        table.set_header(_is_header(table))
    key, cost = _columns(table, options)
    (labels, values), lines = table.read([key, cost])
    if labels.null_count:
        raise table.error("The cost has no vertex.", lines[np.argmin(arrow.present(labels))])
    amounts = table.amounts(values.to_pylist(), "cost", decimals, lambda i: table.place(lines[i]))
    rows: dict[hd.Label, int] = {}
    for row, label in enumerate(labels.to_pylist()):
        if amounts.units[first := rows.setdefault(label, row)] != amounts.units[row]:
            raise table.error(
                f"{label!r} has another cost on {table.unit} {lines[first]}. Keep one.", lines[row]
            )
    reading = f"vertices from {table.columns[key]!r}, costs from {table.columns[cost]!r}"
    notes = [f"{table.name}: {note}" for note in table.notes]
    if len(table.columns) > 2:
        notes.append(f"Read {table.name} with {reading}.")
    return hd.Hypergraph.from_csr(
        [0],
        [],
        list(rows),
        costs=amounts.subset(np.fromiter(rows.values(), np.int64)),
        origin=hd.Origin("costs", reading, tuple(notes), table.paths),
    )


def _is_header(table: DelimitedTable) -> bool:
    """A first row with no cost, or with a mistyped one, is a faulty row and not a header."""
    row = table.columns
    if names.playing(names.COST, row):
        return True
    return len(row) > 1 and not any(is_number(cell) or cell[:1].isdigit() for cell in row[1:])


def _columns(table: Table, options: CostOptions) -> tuple[int, int]:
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

"""Tells how a table holds its hyperedges, and asks where it could be read in two ways."""

import re
from collections.abc import Iterator
from typing import Any, Literal

import hyperdense as hd
from hyperdense_adapters.reading.dialect import BLANKS
from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.evidence import marks, regularity
from hyperdense_adapters.tables.evidence.guessing import ways
from hyperdense_adapters.tables.evidence.shops import export_of
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable

Shape = Literal["baskets", "pairs", "onehot", "edges", "graph"]

_PIECE = re.compile(r"[^,;|\s][^,;|]*")


def shape_of(table: InputTable, options: ShapeOptions) -> Shape:
    if options.vertex_column:
        return "pairs"
    if options.matrix:
        return "graph" if options.matrix == "graph" else "onehot"
    header = table.columns
    named = names.name_pairs(header) or export_of(table) is not None
    if names.name_ends(header) and not options.edge_column and not named:
        return "edges"
    if marks.is_adjacency(table):
        raise table.error(
            "Its rows and columns have the same names, so it may be a graph's matrix. For a "
            "hyperedge per row, say --format onehot."
        ).advising({"matrix": "graph"})
    if not named and marks.is_onehot(table, options):
        unsaid = options.row_names is None and not options.need_columns
        if unsaid and marks.starts_with_names(table) is None:
            raise table.error(
                f"The column {header[0]!r} may hold counts of a vertex, or the rows' names. For "
                "names, say --row-names."
            ).advising({"format": "onehot", "row_names": False})
        return "onehot"
    if not isinstance(table, DelimitedTable) or options.need_columns:
        return "pairs"
    if options.row_names is not None or options.header is False:
        return "baskets"
    if heads_baskets(table):
        numbered = names.count_up(header) and header[0]
        if numbered and (reason := regularity.why_columns_differ(table)):
            raise _question(table, options, reason, headed=True)
        return "baskets"
    return "pairs" if named and not _overflows(table) else _by_content(table, options)


def heads_baskets(table: DelimitedTable) -> bool:
    """Whether the first row names the places of a row of vertices, such as 'Item 1, Item 2'."""
    header = table.columns
    labels = {cell for row in table.body for cell in row.cells[not header[0] :]}
    if not table.header or not labels or not labels.isdisjoint(filter(None, header)):
        return False
    if names.number_members(header):
        # Above 'node3 node4', the row 'node1 node2' is data.
        return not any(map(names.is_numbered, labels))
    if names.count_up(header):
        return not all(map(is_number, filter(None, labels))) or not header[0]
    if names.name_one_list(header):
        return sum(map(bool, header)) == 1 or _overflows(table)
    return False


def _overflows(table: DelimitedTable) -> bool:
    """Whether hyperedges with their names first stand below a header such as 'order,items'."""
    body, width = [row.cells for row in table.body], len(table.columns)
    longer = sum(len(row) > width for row in body)
    return longer >= max(0.25 * len(body), 2) and len({row[0] for row in body}) == len(body)


def _by_content(table: DelimitedTable, options: ShapeOptions) -> Shape:
    """For a first row whose words are not known as column names."""
    header, body = table.columns, [row.cells for row in table.body]
    fitting = sum(row.width >= len(header) >= len(row.cells) for row in table.body)
    regular = len(header) > 1 and 0 < 0.9 * len(body) <= fitting
    below = [row for row in body if row != header and not names.is_total(row[0])]
    recurs = any(cell in header for row in below for cell in row if cell) or any(
        set(_PIECE.findall(name)) & set(_PIECE.findall(cell))
        for row in (below if regular and len(header) < 6 else ())
        for name, cell in zip(header, row, strict=False)
    )
    if regular and (options.header or not (recurs or any(map(is_number, header)))):
        known = names.playing(names.EDGE, header) or names.playing(names.VERTEX, header)
        if options.header or known or table.numbers_below_header():
            return "pairs"
        if table.dialect.delimiter != BLANKS:
            raise _question(table, options, "the first row may be a header", headed=True)
    if options.header:
        return "baskets"
    table.set_header(False)
    try:
        if reason := regularity.why_columns_differ(table):
            raise _question(table, options, reason, headed=False)
    finally:
        table.set_header(True)
    return "baskets"


def _question(
    table: DelimitedTable, options: ShapeOptions, why: str, headed: bool
) -> hd.InputError:
    first = table.header or table.sample[0]
    literal = "lines" if table.dialect.delimiter == BLANKS else "baskets"
    return table.error(
        f"Cannot tell whether each row is a hyperedge or this is a table, since {why}. The first "
        f"row is: {', '.join(first.cells[:12])[:200]}. If every cell is a vertex, say --format "
        f"{literal}. For a table give --edge-column and --vertex-column, as numbers if there is "
        "--no-header."
    ).advising(*_advice(table, options, headed))


def _advice(table: DelimitedTable, options: ShapeOptions, headed: bool) -> Iterator[dict[str, Any]]:
    body, said = [row.cells for row in table.body], {} if headed else {"header": False}
    if not headed and marks.is_adjacency(table):
        yield {"matrix": "graph", **said}
    if headed and not regularity.why_columns_differ(table):
        # Columns that share their values are places in a basket, whatever stands above them.
        cells = [cell for row in body for cell in row]
        places = [{row[i] for row in body if i < len(row)} for i in range(len(table.columns))]
        shared = all(2 * len(later & places[0]) >= len(later) for later in places[1:2])
        ragged = len(set(map(len, body))) > 1 and all(cells)
        if len(cells) < 2 * len(set(cells)) and (shared or len(cells) == len(set(cells))):
            yield {"format": "baskets"}
        elif shared and (ragged or len(places) > 2):
            yield {"format": "baskets", "header": True}
    for way in ways(table, options, []):
        yield way.options | ({"header": headed} if "format" in way.options else said)

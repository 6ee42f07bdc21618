"""Tells how a table holds its hyperedges, and asks where it could be read in two ways."""

import re
from typing import Literal

import hyperdense as hd
from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.evidence import marks, regularity
from hyperdense_adapters.tables.evidence.question import question
from hyperdense_adapters.tables.evidence.shops import export_of
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable

Shape = Literal["baskets", "pairs", "onehot", "edges", "graph"]

_MARKS = "".join(mark for mark in hd.SEPARATORS.values() if mark.strip())
_PIECE = re.compile(rf"[^{_MARKS}\s][^{_MARKS}]*")
_DOUBT = "Cannot tell whether each row is a hyperedge or this is a table, since {}."


def shape_of(table: InputTable, options: ShapeOptions) -> Shape:
    if options.vertex_column:
        return "pairs"
    if options.matrix:
        return "graph" if options.matrix == "graph" else "onehot"
    header = table.columns
    named = names.name_pairs(header) or export_of(table) is not None
    if names.name_ends(header) and not options.edge_column and not named:
        return "edges"
    _ask_if_square(table, {})
    if (not named or len(header) > 4) and marks.is_onehot(table, options):
        unsaid = options.row_names is None and not options.need_columns
        if unsaid and marks.starts_with_names(table) is None:
            raise table.error(
                f"The column {header[0]!r} may hold counts of a vertex, or the rows' names."
            ).asking({"counts": {"row_names": False}, "names": {"row_names": True}})
        return "onehot"
    if not isinstance(table, DelimitedTable) or options.need_columns:
        return "pairs"
    if options.row_names is not None or options.header is False:
        return "baskets"
    if heads_baskets(table):
        numbered = names.count_up(header) and header[0]
        if numbered and (reason := regularity.why_columns_differ(table)):
            raise question(table, options, _DOUBT.format(reason))
        return "baskets"
    return "pairs" if named and not _overflows(table) else _by_content(table, options)


def _ask_if_square(table: InputTable, said: dict[str, bool]) -> None:
    if marks.is_adjacency(table):
        error = table.error("Its rows match its columns, so it may be a graph's matrix.")
        graph = {"matrix": "graph", **said}
        ways = {"a graph": graph, "a hyperedge in each row": {"format": "onehot", **said}}
        raise error.asking(ways).advising(*[graph] * marks.names_its_rows_alike(table))


def heads_baskets(table: DelimitedTable) -> bool:
    """Whether the first row names the places of a row of vertices, such as 'Item 1, Item 2'."""
    header = table.columns
    labels = {cell for row in table.body for cell in row.cells[not header[0] :]}
    if not table.header or not labels or not labels.isdisjoint(filter(None, header)):
        return False
    if names.number_members(header):
        # Above 'node3 node4', the row 'node1 node2' is data.
        return not any(names.NUMBERED.fullmatch(names.folded(label)) for label in labels)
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
    below = [row for row in body if row != header and not re.match(names.TOTAL_KEY, row[0])]
    recurs = any(cell in header for row in below for cell in row if cell) or any(
        set(_PIECE.findall(name)) & set(_PIECE.findall(cell))
        for row in (below if regular and len(header) < 6 else ())
        for name, cell in zip(header, row, strict=False)
    )
    if regular and (options.header or not (recurs or any(map(is_number, header)))):
        known = names.playing(names.EDGE, header) or names.playing(names.VERTEX, header)
        if options.header or known or table.numbers_below_header():
            return "pairs"
        if not table.is_spaced:
            raise question(table, options, _DOUBT.format("the first row may be a header"))
    if options.header:
        return "baskets"
    table.set_header(False)
    try:
        if reason := regularity.why_columns_differ(table):
            _ask_if_square(table, {"header": False})
            table.set_header(True)
            table.set_header(regular and not is_number(header[1]) and table.numbers_below_header())
            raise question(table, options, _DOUBT.format(reason))
    finally:
        table.set_header(True)
    return "baskets"
